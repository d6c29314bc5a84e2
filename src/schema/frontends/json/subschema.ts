/** A JSON Schema after reading. @module */
import type { Gen } from "../../../gen/core.ts";
import type { Check } from "../../checks.ts";

/** The kinds of JSON value, simplest first. An integer is a number with a check. */
export const KINDS = ["null", "boolean", "number", "string", "array", "object"] as const;

/** One of {@link KINDS}. */
export type Kind = typeof KINDS[number];

/** The kind of a JSON value. */
export const kindOf = (value: unknown): Kind =>
  value === null ? "null" : Array.isArray(value) ? "array" : typeof value as Kind;

/** Subschemas that all apply to one value. */
export type Schemas = ReadonlyArray<Subschema>;

/** At least one of the options must hold, or for `oneOf` exactly one. */
export interface Choice {
  readonly keyword: "anyOf" | "oneOf" | "if" | "dependencies";
  readonly options: Schemas;
  /** For `if` and dependencies: the first option applies if this holds, and else the second. */
  readonly test?: Subschema;
  /** For OpenAPI's `discriminator`: what each option's tag property must be. */
  tags?: ReadonlyArray<Schemas>;
}

/** What a schema demands. Conditions and dependencies have been rewritten as choices. */
export class Subschema {
  /** It was written as `true`. */
  isTrue = false;
  kinds: ReadonlyArray<Kind> = KINDS;
  /** The only values allowed, if they are listed. */
  values: ReadonlyArray<unknown> | undefined;
  /** A check with a `kind` says nothing of other kinds. */
  checks: Array<Check & { readonly kind: Kind | undefined }> = [];
  /** The user's generator for its `format`. */
  generator: Gen<unknown> | undefined;
  /** OpenAPI's `nullable`, which tools read in different ways unless it stands beside `type`. */
  mayBeNull = false;
  /** It is `readOnly` in a request, or `writeOnly` in a response. */
  omitted: "readOnly" | "writeOnly" | undefined;

  /** Its `unevaluated*` keywords and its `contains` are also judged as Ajv applies them. */
  followsAjv = false;
  /** Validators disagree on which one schema of `all` applies here. */
  isAmbiguous = false;

  all: Array<Subschema> = [];
  /** Those of `all` that come from a reference, and not from `allOf`. */
  references: Array<Subschema> = [];
  choices: Array<Choice> = [];
  not: Subschema | undefined;

  prefix: Schemas = [];
  items: Subschema | undefined;
  contains: Contains | undefined;
  unevaluatedItems: Subschema | undefined;

  properties: ReadonlyMap<string, Subschema> = new Map();
  patterns: ReadonlyArray<readonly [RegExp, Subschema]> = [];
  additional: Subschema | undefined;
  unevaluatedProperties: Subschema | undefined;
  names: Subschema | undefined;
  required: ReadonlyArray<string> = [];

  private knownOmittedKeys: ReadonlyArray<string> | undefined;

  /** `pointer` is its place in the document. */
  constructor(readonly id: number, readonly pointer: string) {}

  /** The kinds that its keywords speak of, whatever its `type`. */
  get subjects(): Array<Kind | undefined> {
    const { prefix, items, contains, properties, patterns, additional, names, required } = this;
    const ofArrays = prefix.length > 0 || items || contains || constrains(this.unevaluatedItems);
    const ofObjects = properties.size + patterns.length + required.length > 0 || additional ||
      names || constrains(this.unevaluatedProperties);
    return [
      ...this.checks.map(({ kind }) => kind),
      ...ofArrays ? ["array" as const] : [],
      ...ofObjects ? ["object" as const] : [],
    ];
  }

  /** Whether it demands anything beyond what `all` does. */
  get isDemanding(): boolean {
    const { kinds, choices, not, generator } = this;
    return kinds !== KINDS || choices.length + this.subjects.length > 0 ||
      (not ?? generator) !== undefined;
  }

  /** The schemas that apply to the same value as this one. */
  get inPlace(): Array<Subschema> {
    const options = this.choices.flatMap(({ options }) => options);
    return [...this.all, ...options, ...this.not ? [this.not] : []];
  }

  /** The properties that it, or a schema in `all`, leaves out. Ask only after reading has ended. */
  get omittedKeys(): ReadonlyArray<string> {
    return this.knownOmittedKeys ??= closure([this]).flatMap(({ properties }) => [...properties])
      .flatMap(([key, part]) => omittedBy([part]) ? [key] : []);
  }

  /** The schema of an array's element. */
  atIndex(index: number): Subschema | undefined {
    return this.prefix[index] ?? this.items;
  }

  /** The schemas of an object's property. */
  atKey(key: string): Array<Subschema> {
    const found: Array<Subschema> = [];
    for (const [regex, schema] of this.patterns) if (regex.test(key)) found.push(schema);
    const own = this.properties.get(key) ?? (found.length === 0 ? this.additional : undefined);
    return own === undefined ? found : [own, ...found];
  }
}

const constrains = (schema: Subschema | undefined): boolean => schema?.isTrue === false;

/** From `min` to `max` elements must meet `schema`. */
interface Contains {
  readonly schema: Subschema;
  readonly min: number;
  readonly max: number;
  /** Whether those elements count as evaluated, which they do from draft 2020-12. */
  readonly evaluates: boolean;
}

/** Makes a subschema that is not in the document, but stands for a part of the one at `pointer`. */
export type MakeSubschema = (pointer: string, parts: Partial<Subschema>) => Subschema;

/** The schemas, with all that they refer to by `$ref` and `allOf`. */
export function closure(schemas: Schemas): Array<Subschema> {
  const all = new Set(schemas);
  for (const schema of all) for (const part of schema.all) all.add(part);
  return [...all];
}

/** The schemas that all of `schemas` give a property. */
export function atKey(schemas: Schemas, key: string): Array<Subschema> {
  const found: Array<Subschema> = [];
  for (const schema of schemas) found.push(...schema.atKey(key));
  return found;
}

/** The keyword that leaves a property with these schemas out of a request or a response, if any. */
export const omittedBy = (schemas: Schemas): Subschema["omitted"] =>
  closure(schemas).find(({ omitted }) => omitted)?.omitted;
