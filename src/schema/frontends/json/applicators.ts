/** The keywords that apply other schemas to a value or to its parts. @module */
import { print } from "../../../value/print.ts";
import type { Keyword, Occurrence } from "./keyword.ts";
import type { Choice, Subschema } from "./subschema.ts";

const choice = (at: Occurrence, options: Array<Subschema>, kind: Partial<Choice> = {}): void =>
  void at.schema.choices.push({ ...kind, options });

/** Either the property is absent, or what depends on it holds: names or a schema. */
function dependencies(at: Occurrence): void {
  for (const [key, dependent] of at.entries()) {
    const isNames = at.name === "dependentRequired" ||
      (at.name === "dependencies" && Array.isArray(dependent));
    const present = isNames
      ? { required: [key, ...at.names(dependent)] }
      : { required: [key], all: [at.part(key)] };
    const absent = { properties: new Map([[key, at.make({ kinds: [] })]]) };
    choice(at, [at.make(absent), at.make(present)]);
  }
}

/** What no other keyword looked at can be left free, but not constrained. */
const unevaluated: Keyword = (at) => void (at.argument === true || at.refuse("is not supported"));

/** By name. */
export const applicators: Readonly<Record<string, Keyword>> = {
  $ref(at) {
    const { references, read } = at.reading;
    const target = references.resolve(at.text(), at.source) ??
      at.refuse(`points to ${print(at.argument)}, which is not in the document`);
    at.schema.all.push(read(target, at.text()));
  },
  allOf: (at) => at.parts().forEach((part) => at.schema.all.push(part)),
  anyOf: (at) => choice(at, at.parts()),
  oneOf: (at) => choice(at, at.parts(), { isExclusive: true }),
  not: (at) => void (at.schema.not = at.subschema()),
  if(at) {
    const condition = at.subschema();
    const [then, otherwise] = ["then", "else"].map((name) => {
      const branch = at.sibling(name);
      return branch === undefined ? [] : [branch.subschema()];
    });
    const holds = at.make({ all: [condition, ...then] });
    choice(at, [holds, at.make({ not: condition, all: otherwise })], { isCondition: true });
  },
  dependencies,
  dependentRequired: dependencies,
  dependentSchemas: dependencies,

  prefixItems: (at) => void (at.schema.prefix = at.parts()),
  items(at) {
    if (!Array.isArray(at.argument)) return void (at.schema.items = at.subschema());
    if (at.sibling("prefixItems")) at.refuse('cannot be an array beside "prefixItems"');
    at.schema.prefix = at.parts();
    at.schema.items = at.sibling("additionalItems")?.subschema();
  },
  contains(at) {
    const [min, max] = ["minContains", "maxContains"].map((name) => at.sibling(name)?.count());
    at.schema.contains = { schema: at.subschema(), min: min ?? 1, max: max ?? Infinity };
  },
  unevaluatedItems: unevaluated,

  properties(at) {
    at.schema.properties = new Map(at.entries().map(([key]) => [key, at.part(key)]));
  },
  patternProperties(at) {
    at.schema.patterns = at.entries().map(([source]) => [at.regex(source), at.part(source)]);
  },
  additionalProperties: (at) => void (at.schema.additional = at.subschema()),
  propertyNames: (at) => void (at.schema.names = at.subschema()),
  unevaluatedProperties: unevaluated,
};
