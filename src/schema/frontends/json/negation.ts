/** Rewrites "the value does not meet this schema" as a choice among ways to fail it. @module */
import { opposites } from "../../checks.ts";
import { simplestMatch } from "../../compiler/strings.ts";
import {
  type Choice,
  closure,
  KINDS,
  type MakeSubschema,
  type Schemas,
  type Subschema,
} from "./subschema.ts";

/** Makes the negations of one document's subschemas. */
export class Negations {
  private readonly known = new Map<string, Choice>();

  constructor(private readonly make: MakeSubschema) {}

  /**
   * The ways in which a value that meets `context` can fail `schema`. Some rare ways are left out,
   * such as meeting two options of a `oneOf`; values that fail in those are found by filtering.
   */
  of(schema: Subschema, context: Schemas): Choice {
    const parts = closure([schema]);
    // A key that only the context declares may be one that `additionalProperties` rules out.
    const isOpen = parts.every(({ additional, patterns }) => !additional && patterns.length === 0);
    const keys = isOpen ? [] : [...new Set(context.flatMap((one) => [...one.properties.keys()]))];
    const name = JSON.stringify([schema.id, keys]);
    if (!this.known.has(name)) {
      const options = parts.flatMap((part) => this.waysToFail(part, keys));
      this.known.set(name, { keyword: "anyOf", options });
    }
    return this.known.get(name)!;
  }

  private waysToFail(schema: Subschema, otherKeys: ReadonlyArray<string>): Array<Subschema> {
    const make = (parts: Partial<Subschema>) => this.make(schema.pointer, parts);
    const not = (part: Subschema) => make({ not: part });
    const { kinds, checks, required, properties, prefix, items, contains, choices } = schema;
    const withKey = (key: string, value: Subschema, required: Array<string>) =>
      make({ kinds: ["object"], required, properties: new Map([[key, value]]) });
    // An undeclared key can fail too: one for each pattern, and one for `additionalProperties`.
    const undeclared = [
      ...schema.patterns.flatMap(([regex]) => simplestMatch(regex) ?? []),
      "other",
    ];
    const failingAt = (index: number, part: Subschema) => {
      const passes = (array: unknown) => (array as Array<unknown>).length > index;
      const isThere = { name: `minItems ${index + 1}`, hints: { minLength: index + 1 }, passes };
      const before = Array.from({ length: index }, () => make({}));
      return make({
        kinds: ["array"],
        prefix: [...before, not(part)],
        checks: [{ ...isThere, kind: "array" }],
      });
    };
    const containing = (schema: Subschema) => ({ schema, min: 1, max: Infinity, evaluates: false });
    return [
      ...required.map((key) => withKey(key, make({ kinds: [] }), [])),
      ...kinds === KINDS ? [] : [make({ kinds: KINDS.filter((kind) => !kinds.includes(kind)) })],
      ...checks.flatMap(({ kind, ...check }) =>
        opposites(check).map((opposite) =>
          make({ kinds: kind ? [kind] : KINDS, checks: [{ ...opposite, kind }] })
        )
      ),
      ...[...new Set([...properties.keys(), ...otherKeys, ...undeclared])].flatMap((key) =>
        schema.atKey(key).map((part) => withKey(key, not(part), [key]))
      ),
      ...prefix.map((part, index) => failingAt(index, part)),
      ...items && prefix.length > 0 ? [failingAt(prefix.length, items)] : [],
      ...items && prefix.length === 0
        ? [make({ kinds: ["array"], contains: containing(not(items)) })]
        : [],
      ...contains?.min ? [make({ kinds: ["array"], items: not(contains.schema) })] : [],
      ...choices.map(({ options }) => make({ all: options.map(not) })),
      ...schema.not ? [schema.not] : [],
    ];
  }
}
