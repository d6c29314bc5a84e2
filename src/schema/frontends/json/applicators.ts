/** The keywords that apply other schemas to a value or to its parts. @module */
import { print } from "../../../value/print.ts";
import type { Keyword, Occurrence } from "./keyword.ts";
import { isTooStrict, type UnevaluatedKeyword } from "./evaluation.ts";
import { type Choice, closure, type Subschema } from "./subschema.ts";

const choice = (keyword: "anyOf" | "oneOf"): Keyword => (at) =>
  void at.schema.choices.push({ keyword, options: at.parts() });

/** Either the property is absent, or what depends on it holds: names or a schema. */
function dependencies(at: Occurrence): void {
  for (const [key, dependent] of at.entries()) {
    const isNames = at.name === "dependentRequired" ||
      (at.name === "dependencies" && Array.isArray(dependent));
    const present = isNames
      ? { required: [key, ...at.names(dependent)] }
      : { required: [key], all: [at.part(key)] };
    const absent = at.make({ properties: new Map([[key, at.make({ kinds: [] })]]) });
    const options = [absent, at.make(present)];
    at.schema.choices.push({ keyword: "dependencies", options, test: absent });
  }
}

/** `$ref`, or with `isDynamic` a reference that an outer resource may redirect to its own anchor. */
const reference = (isDynamic: boolean): Keyword => (at) => {
  const { reading, resource, scope } = at.place;
  const { references } = reading.options;
  let target = references.resolve(at.text(), resource) ?? reading.standIn(at.text()) ??
    at.refuse(
      `points to ${print(at.argument)}, which is not in the document` +
        (at.text().startsWith("#") ? "" : ' or in the option "documents"'),
    );
  const name = at.text().split("#")[1] ?? "";
  if (
    isDynamic && references.dynamicAnchorsOf(target.resource).get(name)?.source === target.source
  ) {
    const anchors = [references.root, ...scope.resources]
      .map((one) => references.dynamicAnchorsOf(one));
    target = anchors.find((one) => one.has(name))?.get(name) ?? target;
  }
  const read = reading.read(target, at.text(), { ...scope, referenced: undefined });
  const schema = isDynamic ? withTargetOfAjv(at, read, target.source) : read;
  at.schema.all.push(schema);
  at.schema.references.push(schema);
};

/**
 * Ajv finds a dynamic anchor only on a schema that it has passed through, so never under `$defs`.
 * Without one, it goes back to where the last reference led. A cautious reading meets both targets.
 */
function withTargetOfAjv(at: Occurrence, schema: Subschema, source: unknown): Subschema {
  const { reading, scope } = at.place;
  const other = scope.anchored.get(at.text().slice(1)) ?? scope.referenced!;
  // Ajv refuses to compile a dynamic reference that has an address.
  const isSame = other.source === source || !at.text().startsWith("#");
  if (isSame || !reading.takesCautiousSide()) return schema;
  const both = at.make({ all: [schema], isAmbiguous: true });
  reading.afterwards(() => {
    const inPlace = new Set([other.schema]);
    for (const one of inPlace) for (const part of one.inPlace) inPlace.add(part);
    // If Ajv comes back here with the same value, it overflows its stack whatever the value is.
    if (inPlace.has(both)) return;
    both.all.push(other.schema);
    reading.options.warn(
      `at ${print(at.schema.pointer)}, Ajv takes ${at.name} ${print(at.text())} to mean ` +
        `${print(other.schema.pointer)}, against the specification. Values meet both schemas ` +
        'if they can, which may leave few. A "$ref" has one meaning.',
    );
  });
  return both;
}

/** Ajv skips the schema of a property named `__proto__`, and takes that for an additional one. */
function property(at: Occurrence, key: string): Subschema {
  const own = at.part(key);
  if (key !== "__proto__" || !at.place.reading.takesCautiousSide()) return own;
  const additional = at.sibling("additionalProperties")?.subschema() ?? at.make({});
  return at.make({ all: [own, additional], isAmbiguous: true });
}

function unevaluated(at: Occurrence): void {
  const [{ schema, place: { reading } }, keyword] = [at, at.name as UnevaluatedKeyword];
  const rest = schema[keyword] = at.subschema();
  schema.followsAjv = reading.takesCautiousSide();
  reading.afterwards(() => {
    if (!schema.followsAjv || rest.isTrue || !isTooStrict(schema, keyword)) return;
    reading.options.warn(
      `at ${print(schema.pointer)}, Ajv loses track of what is evaluated in some options or ` +
        `branches, and so rejects valid values by ${keyword}. Those are left out if there are others.`,
    );
  });
}

/** OpenAPI names the option of a choice in a property. Its schema often allows any string there. */
function discriminator(at: Occurrence): void {
  const { reading, resource, source } = at.place;
  const { propertyName: key, mapping = {} } = Object(at.argument);
  if (!resource.dialect.startsWith("openapi") || typeof key !== "string") return;
  const namesOf = (option: unknown): Array<string> => {
    const { $ref } = Object(option);
    if (typeof $ref !== "string") return [];
    const last = $ref.slice($ref.lastIndexOf("/") + 1);
    const names = Object.keys(Object(mapping)).filter((one) => [$ref, last].includes(mapping[one]));
    return names.length > 0 ? names : [last];
  };
  const tag = ({ keyword, options }: Choice) =>
    options.map((option, i) => {
      const values = namesOf((source[keyword] as Array<unknown>)[i]);
      const own = closure(closure([option]).flatMap(({ properties }) => properties.get(key) ?? []));
      if (values.length === 0 || own.length === 0) return [];
      const isListed = own.some((schema) => schema.values !== undefined);
      const properties = new Map(isListed ? [] : [[key, at.make({ values, kinds: ["string"] })]]);
      return [at.make({ required: [key], properties })];
    });
  reading.afterwards(() => {
    for (const one of at.schema.choices) if (one.test === undefined) one.tags = tag(one);
  });
}

/** By name. */
export const applicators: Readonly<Record<string, Keyword>> = {
  $ref: reference(false),
  $dynamicRef: reference(true),
  $recursiveRef: reference(true),
  allOf: (at) => at.parts().forEach((part) => at.schema.all.push(part)),
  anyOf: choice("anyOf"),
  oneOf: choice("oneOf"),
  discriminator,
  not: (at) => void (at.schema.not = at.subschema()),
  if(at) {
    const condition = at.subschema();
    const [then, otherwise] = ["then", "else"].map((name) => {
      const branch = at.sibling(name);
      return branch === undefined ? [] : [branch.subschema()];
    });
    const holds = at.make({ all: [condition, ...then] });
    const options = [holds, at.make({ not: condition, all: otherwise })];
    at.schema.choices.push({ keyword: "if", options, test: condition });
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
    const evaluates = at.place.resource.dialect !== "2019";
    at.schema.contains = { schema: at.subschema(), min: min ?? 1, max: max ?? Infinity, evaluates };
    const isTuple = at.sibling("prefixItems") || Array.isArray(at.sibling("items")?.argument);
    if (isTuple) at.schema.followsAjv = at.place.reading.takesCautiousSide();
  },
  unevaluatedItems: unevaluated,

  properties(at) {
    at.schema.properties = new Map(at.entries().map(([key]) => [key, property(at, key)]));
  },
  patternProperties(at) {
    at.schema.patterns = at.entries().map(([source]) => [at.regex(source), at.part(source)]);
  },
  additionalProperties: (at) => void (at.schema.additional = at.subschema()),
  propertyNames: (at) => void (at.schema.names = at.subschema()),
  unevaluatedProperties: unevaluated,
};
