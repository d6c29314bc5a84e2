/** A JSON Schema after reading, and what it accepts. @module */
import type { Check } from "../../checks.ts";

/** The kinds of JSON value, simplest first. An integer is a number with a check. */
export const KINDS = ["null", "boolean", "number", "string", "array", "object"] as const;

/** One of {@link KINDS}. */
export type Kind = typeof KINDS[number];

/** The kind of a JSON value. */
export const kindOf = (value: unknown): Kind =>
  value === null ? "null" : Array.isArray(value) ? "array" : typeof value as Kind;

/** Some or exactly one of the options must hold. */
export interface Choice {
  readonly options: ReadonlyArray<Subschema>;
  readonly isExclusive?: boolean;
  /** The options are that an `if` holds, and that it does not. */
  readonly isCondition?: boolean;
}

/** What a schema demands. Conditions and dependencies have been rewritten as choices. */
export class Subschema {
  kinds: ReadonlyArray<Kind> = KINDS;
  /** The only values allowed, if they are listed. */
  values: ReadonlyArray<unknown> | undefined;
  /** A check with a `kind` says nothing of other kinds. */
  readonly checks: Array<Check & { readonly kind: Kind | undefined }> = [];

  readonly all: Array<Subschema> = [];
  readonly choices: Array<Choice> = [];
  not: Subschema | undefined;

  prefix: ReadonlyArray<Subschema> = [];
  items: Subschema | undefined;
  contains: { readonly schema: Subschema; readonly min: number; readonly max: number } | undefined;

  properties: ReadonlyMap<string, Subschema> = new Map();
  patterns: ReadonlyArray<readonly [RegExp, Subschema]> = [];
  additional: Subschema | undefined;
  names: Subschema | undefined;
  required: ReadonlyArray<string> = [];

  /** `pointer` is its place in the document. */
  constructor(readonly id: number, readonly pointer: string) {}

  /** The kinds that its keywords speak of, whatever its `type`. */
  get subjects(): Array<Kind | undefined> {
    const { prefix, items, contains, properties, patterns, additional, names, required } = this;
    const ofArrays = prefix.length > 0 || items || contains;
    const ofObjects = properties.size + patterns.length + required.length > 0 || additional ||
      names;
    return [
      ...this.checks.map(({ kind }) => kind),
      ...ofArrays ? ["array" as const] : [],
      ...ofObjects ? ["object" as const] : [],
    ];
  }

  /** Whether it demands anything beyond what `all` does. */
  get isDemanding(): boolean {
    const { kinds, subjects, choices, not } = this;
    return kinds !== KINDS || subjects.length + choices.length > 0 || not !== undefined;
  }

  /** The schemas that apply to the very value that this one does. */
  get inPlace(): Array<Subschema> {
    const options = this.choices.flatMap(({ options }) => options);
    return [...this.all, ...options, ...this.not ? [this.not] : []];
  }

  /** The schema of an array's element. */
  atIndex(index: number): Subschema | undefined {
    return this.prefix[index] ?? this.items;
  }

  /** The schemas of an object's property. */
  atKey(key: string): Array<Subschema> {
    const found = this.patterns.filter(([regex]) => regex.test(key)).map(([, schema]) => schema);
    const own = this.properties.get(key) ?? (found.length === 0 ? this.additional : undefined);
    return own === undefined ? found : [own, ...found];
  }
}

/** Validates values. It remembers its verdicts, since schemas that share parts would double its work. */
export class Judge {
  private readonly verdicts = new Map<Subschema, Map<unknown, boolean>>();

  accepts(schema: Subschema, value: unknown): boolean {
    const known = this.verdicts.get(schema) ?? new Map<unknown, boolean>();
    this.verdicts.set(schema, known);
    if (!known.has(value)) known.set(value, this.decide(schema, value));
    return known.get(value)!;
  }

  /** Whether the choice holds. */
  allows({ options, isExclusive }: Choice, value: unknown): boolean {
    const holds = (option: Subschema) => this.accepts(option, value);
    return isExclusive ? options.filter(holds).length === 1 : options.some(holds);
  }

  /** Whether the array has as many elements as `contains` asks for. */
  isContained({ contains }: Subschema, array: ReadonlyArray<unknown>): boolean {
    if (contains === undefined) return true;
    const { length } = array.filter((element) => this.accepts(contains.schema, element));
    return length >= contains.min && length <= contains.max;
  }

  private decide(schema: Subschema, value: unknown): boolean {
    const kind = kindOf(value);
    return schema.kinds.includes(kind) &&
      schema.checks.every((check) => (check.kind ?? kind) !== kind || check.passes(value)) &&
      (kind !== "array" || this.acceptsArray(schema, value as Array<unknown>)) &&
      (kind !== "object" || this.acceptsObject(schema, value as Record<string, unknown>)) &&
      schema.all.every((part) => this.accepts(part, value)) &&
      schema.choices.every((choice) => this.allows(choice, value)) &&
      (schema.not === undefined || !this.accepts(schema.not, value));
  }

  private acceptsArray(schema: Subschema, array: ReadonlyArray<unknown>): boolean {
    return this.isContained(schema, array) && array.every((element, index) => {
      const part = schema.atIndex(index);
      return part === undefined || this.accepts(part, element);
    });
  }

  private acceptsObject(schema: Subschema, object: Record<string, unknown>): boolean {
    return schema.required.every((key) => Object.hasOwn(object, key)) &&
      Object.keys(object).every((key) =>
        (schema.names === undefined || this.accepts(schema.names, key)) &&
        schema.atKey(key).every((part) => this.accepts(part, object[key]))
      );
  }
}
