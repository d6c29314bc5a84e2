/** One keyword of one schema, while it is read: its argument, checked for its type. @module */
import { UsageError } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import type { Hints } from "../../checks.ts";
import type { References } from "./references.ts";
import { type Kind, kindOf, type Subschema } from "./subschema.ts";

/** The reading of one document. */
export interface Reading {
  readonly references: References;
  /** The subschema for a part of the document. Its keywords are read later. */
  readonly read: (source: unknown, pointer: string) => Subschema;
  /** A subschema that is not in the document. */
  readonly make: (pointer: string, parts: Partial<Subschema>) => Subschema;
}

/** Adds what a keyword demands to its schema. */
export type Keyword = (at: Occurrence) => void;

/** The keyword `name` in `source`, which is being read into `schema`. */
export class Occurrence {
  readonly argument: unknown;

  constructor(
    readonly name: string,
    readonly source: Readonly<Record<string, unknown>>,
    readonly schema: Subschema,
    readonly reading: Reading,
  ) {
    this.argument = source[name];
  }

  get pointer(): string {
    return `${this.schema.pointer}/${this.name}`;
  }

  /** Another keyword of the same schema, if it is there. */
  sibling(name: string): Occurrence | undefined {
    const { source, schema, reading } = this;
    return source[name] === undefined ? undefined : new Occurrence(name, source, schema, reading);
  }

  refuse(problem: string): never {
    const [place, keyword] = [print(this.schema.pointer), print(this.name)];
    throw new UsageError(`fromJsonSchema: at ${place}, the keyword ${keyword} ${problem}`);
  }

  /** The argument, which must be as `expected`. */
  expect<A>(expected: string, isValid: (argument: never) => boolean): A {
    if (isValid(this.argument as never)) return this.argument as A;
    return this.refuse(`must be ${expected}, but got ${print(this.argument)}`);
  }

  text(): string {
    return this.expect("a string", (text) => typeof text === "string");
  }

  flag(): boolean {
    return this.expect("a boolean", (flag) => typeof flag === "boolean");
  }

  count(): number {
    return this.expect("an integer from 0", (n) => Number.isInteger(n) && n >= 0);
  }

  entries(): Array<[string, unknown]> {
    return Object.entries(this.expect<object>("an object", (value) => kindOf(value) === "object"));
  }

  /** Property names: the argument, or a part of it. */
  names(list: unknown = this.argument): Array<string> {
    if (Array.isArray(list) && list.every((name) => typeof name === "string")) return list;
    return this.refuse(`must list names, but got ${print(list)}`);
  }

  regex(source: string): RegExp {
    // Many documents have patterns, such as `\_`, that are valid only without the flag `u`.
    for (const flags of ["u", ""]) {
      try {
        return new RegExp(source, flags);
      } catch {
        continue;
      }
    }
    return this.refuse(`has the invalid pattern ${print(source)}`);
  }

  /** The argument as a schema. */
  subschema(): Subschema {
    return this.reading.read(this.argument, this.pointer);
  }

  /** The schema under `key` in the argument. */
  part(key: string | number): Subschema {
    const source = (this.argument as Record<string, unknown>)[key];
    const step = String(key).replaceAll("~", "~0").replaceAll("/", "~1");
    return this.reading.read(source, `${this.pointer}/${step}`);
  }

  /** The argument as a list of schemas. */
  parts(): Array<Subschema> {
    return Array.from(
      this.expect<Array<unknown>>("an array", Array.isArray),
      (_, i) => this.part(i),
    );
  }

  /** A schema that stands for a part of this keyword's meaning. */
  make(parts: Partial<Subschema>): Subschema {
    return this.reading.make(this.pointer, parts);
  }

  /** Adds a check on the values of `kind`. */
  check<A>(kind: Kind | undefined, hints: Hints, passes: (value: A) => boolean): void {
    const name = kindOf(this.argument) === "array" || kindOf(this.argument) === "object"
      ? this.name
      : `${this.name} ${print(this.argument)}`;
    this.schema.checks.push({ kind, name, hints, passes: passes as (value: unknown) => boolean });
  }
}
