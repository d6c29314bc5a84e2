/** One keyword of one schema, while it is read: its argument, checked for its type. @module */
import type { Gen } from "../../../gen/core.ts";
import { print } from "../../../value/print.ts";
import type { Check, Hints } from "../../checks.ts";
import type { References, Resource, Target } from "./references.ts";
import { type Kind, kindOf, type MakeSubschema, type Subschema } from "./subschema.ts";

/** A schema as it was written, and as it is read. */
export interface Visited {
  readonly source: unknown;
  readonly schema: Subschema;
}

/** What lies on the way to a schema, as far as the meaning of a dynamic reference depends on it. */
export interface Scope {
  /** The resources that add a dynamic anchor, outermost first. */
  readonly resources: ReadonlyArray<Resource>;
  /** For each name, the first schema on the way that has this dynamic anchor itself. */
  readonly anchored: ReadonlyMap<string, Visited>;
  /** The schema that the last reference led to, or else the first. Undefined within a reference. */
  readonly referenced: Visited | undefined;
}

/** How a document is read. */
export interface ReadingOptions {
  /** The public function, for messages. */
  readonly where: string;
  readonly references: References;
  readonly formats: Readonly<Record<string, Gen<unknown>>>;
  /** The keyword that leaves a property out. */
  readonly omitted: Subschema["omitted"];
  /** Whether to follow the schema's draft alone, also where Ajv departs from it. */
  readonly isExact: boolean;
  readonly warn: (message: string) => void;
}

/** The reading of one document. */
export interface Reading {
  readonly options: ReadingOptions;
  readonly make: MakeSubschema;
  /** The subschema for a part of the document. Its keywords are read later. */
  read(target: Target, pointer: string, scope: Scope): Subschema;
  /** Notes a point on which validators differ. False in an exact reading, which follows the draft. */
  takesCautiousSide(): boolean;
  /** What to read in place of a well-known document that was not handed in. */
  standIn(reference: string): Target | undefined;
  /** Runs `step` when all keywords have been read. */
  afterwards(step: () => void): void;
  refuse(pointer: string, problem: string): never;
}

/** A schema that is being read. */
interface Place {
  /** The schema as it was written, and those of its keywords that apply. */
  readonly written: object;
  readonly source: Readonly<Record<string, unknown>>;
  readonly schema: Subschema;
  readonly resource: Resource;
  readonly scope: Scope;
  readonly reading: Reading;
}

/** Adds what a keyword demands to its schema. */
export type Keyword = (at: Occurrence) => void;

/** The keyword `name` of a schema that is being read. */
export class Occurrence {
  readonly argument: unknown;
  readonly schema: Subschema;

  constructor(readonly name: string, readonly place: Place) {
    this.argument = place.source[name];
    this.schema = place.schema;
  }

  get pointer(): string {
    return `${this.schema.pointer}/${this.name}`;
  }

  /** Another keyword of the same schema, if it is there. */
  sibling(name: string): Occurrence | undefined {
    return this.place.source[name] === undefined ? undefined : new Occurrence(name, this.place);
  }

  refuse(problem: string): never {
    const { reading, schema } = this.place;
    return reading.refuse(schema.pointer, `the keyword ${print(this.name)} ${problem}`);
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
    return this.read(this.argument, this.pointer);
  }

  private read(source: unknown, pointer: string): Subschema {
    const { reading, resource, scope } = this.place;
    const target = { source, resource: reading.options.references.enter(source, resource) };
    return reading.read(target, pointer, scope);
  }

  /** The schema under `key` in the argument. */
  part(key: string | number): Subschema {
    const source = (this.argument as Record<string, unknown>)[key];
    const step = String(key).replaceAll("~", "~0").replaceAll("/", "~1");
    return this.read(source, `${this.pointer}/${step}`);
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
    return this.place.reading.make(this.pointer, parts);
  }

  /** Adds a check on the values of `kind`. */
  check<A>(
    kind: Kind | undefined,
    hints: Hints,
    passes: (value: A) => boolean,
    mayPass?: (value: A) => boolean,
  ): void {
    const isShort = typeof this.argument !== "object" || this.argument === null;
    const name = isShort ? `${this.name} ${print(this.argument)}` : this.name;
    this.schema.checks.push({
      kind,
      name,
      hints,
      ...{ passes, mayPass } as Omit<Check, "name" | "hints">,
    });
  }
}
