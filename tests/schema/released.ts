/**
 * The schemas whose tokens released.json holds. Version 0.1.0 made those tokens, so neither they
 * nor these schemas may change.
 */
import { inspect } from "node:util";
import * as S from "effect/Schema";
import { Effect3, Schema075 } from "legacy-packages";
import { Gen } from "../../mod.ts";
import * as Legacy from "../../src/schema/legacy/mod.ts";
import { encodedFromSchema, fromJsonSchema, fromSchema, withGen } from "../../src/schema/mod.ts";

const digit = { type: "integer", minimum: 0, maximum: 9 };
const word = { type: "string", maxLength: 3 };
const few = (items) => ({ type: "array", items, maxItems: 3 });
const closed = (properties, required = [], rest = {}) => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
  ...rest,
});
const abc = (rest) => closed({ a: digit, b: word, c: digit }, [], rest);
const needs = (...required) => ({ required });
const kindIs = (kind) => ({ properties: { kind: { const: kind } } });
const formats = (names, rest = {}) =>
  closed(
    Object.fromEntries(names.split(" ").map((format) => [format, { ...word, format, ...rest }])),
    names.split(" "),
  );

const documents = {
  numbers: {
    type: "array",
    prefixItems: [
      { type: "integer", exclusiveMinimum: 1e9, maximum: 1e9 + 50 },
      { type: "number", multipleOf: 0.01, minimum: 0, exclusiveMaximum: 1 },
      { type: "number", minimum: -1, maximum: 1, exclusiveMinimum: true },
      { type: ["integer", "null"], allOf: [{ multipleOf: 91 }, { multipleOf: 1.5 }] },
      { type: "integer", format: "int32", nullable: true },
      { type: "integer", format: "int64" },
      { type: "number", format: "float" },
    ],
    minItems: 5,
    items: false,
  },
  "dates and times": formats("date-time date time duration", { maxLength: undefined }),
  addresses: formats("email hostname ipv4 ipv6 uri uuid", { maxLength: undefined }),
  "short formats": formats("email hostname uri uri-reference url json-pointer byte regex", {
    maxLength: 16,
  }),
  "an email with a pattern": { type: "string", format: "email", pattern: "@example\\.com$" },
  "an email with a least length": { type: "string", format: "email", minLength: 6, maxLength: 254 },
  "a URI with a pattern": { type: "string", format: "uri", pattern: "^https://" },
  "two patterns": { type: "string", maxLength: 9, pattern: "^a", allOf: [{ pattern: "\\d$" }] },
  "code points": { type: "string", minLength: 2, contentEncoding: "base64", maxLength: 8 },
  "listed values": { enum: [1, "a", [2], { b: null }, 2.5], not: { const: 1 } },
  "no type": { minimum: 3, maxLength: 2 },
  "no demand": closed({ any: true }, ["any"]),
  "older tuples": { ...few([digit, word]), additionalItems: { type: "boolean" } },
  contains: { ...few(digit), contains: { const: 7 }, uniqueItems: true },
  "open objects": { type: "object", properties: { a: digit }, additionalProperties: digit },
  "pattern properties": {
    ...abc({ patternProperties: { "^x-[a-z]$": digit } }),
    minProperties: 2,
    maxProperties: 4,
  },
  "property names": {
    type: "object",
    propertyNames: { enum: ["a", "b", "c"] },
    additionalProperties: digit,
  },
  allOf: { allOf: [abc(needs("a")), { properties: { a: { minimum: 5 }, d: digit } }] },
  anyOf: { ...digit, anyOf: [{ maximum: 1 }, { type: "string" }, { minimum: 8 }] },
  "many choices": {
    ...digit,
    allOf: Array.from({ length: 9 }, (_, i) => ({ anyOf: [{ minimum: i }, { minimum: -i }] })),
  },
  "oneOf of types": { oneOf: [digit, word, few(digit)] },
  "oneOf of ranges": { type: "integer", oneOf: [digit, { minimum: 5, maximum: 14 }] },
  "oneOf of formats": { type: "string", oneOf: [{ format: "ipv4" }, { format: "date" }] },
  "oneOf of required keys": abc({ oneOf: [needs("a"), needs("b"), needs("c")] }),
  "oneOf with a tag": {
    oneOf: ["x", "y"].map((kind) => closed({ kind: { const: kind }, n: digit }, ["kind"])),
  },
  "oneOf in oneOf": abc({ oneOf: [{ oneOf: [needs("a"), needs("b")] }, needs("c")] }),
  "not a multiple": { ...digit, not: { multipleOf: 2 } },
  "not a type": { not: { type: ["object", "array", "string"] } },
  "not both keys": abc({ not: needs("a", "b") }),
  "not a pattern": { ...word, not: { pattern: "^$|a" } },
  dependencies: abc({ dependencies: { a: ["b"], c: { properties: { a: { const: 7 } } } } }),
  "dependent keywords": abc({
    dependentRequired: { a: ["b"], b: ["c"] },
    dependentSchemas: { c: { not: needs("a") } },
  }),
  conditions: closed({ kind: { enum: ["x", "y", "z"] }, n: digit }, ["kind", "n"], {
    allOf: ["x", "y"].map((kind, i) => ({
      if: kindIs(kind),
      then: { properties: { n: { const: i } } },
      else: { properties: { n: { maximum: 7 } } },
    })),
  }),
  "recursion with oneOf": {
    oneOf: [closed({ not: { $ref: "#" } }, ["not"]), closed({ and: few({ $ref: "#" }) }), digit],
  },
  "a workflow": closed({ run: word, uses: word, dir: word, steps: few({ $ref: "#" }) }, [], {
    oneOf: [needs("run"), needs("uses")],
    dependencies: { dir: ["run"] },
  }),
  "keywords beside a reference": {
    $schema: "http://json-schema.org/draft-07/schema#",
    ...closed({ a: { $ref: "#/definitions/n", minimum: 5 } }, ["a"]),
    definitions: { n: digit },
  },
  "an id that nothing uses": {
    $schema: "http://json-schema.org/draft-04/schema#",
    ...closed({ a: { id: "a", ...few({ $ref: "#/definitions/n" }) } }, ["a"]),
    definitions: { n: digit },
  },
  anchors: { $ref: "#n", $defs: { n: { $anchor: "n", ...digit } } },
};

const Digit = S.Int.check(S.isBetween({ minimum: 0, maximum: 9 }));
const Word = S.String.check(S.isMaxLength(3));
const short = (schema) => schema.check(S.isMaxLength(3));
const small = (schema) => schema.check(S.isMaxSize(3));
const Folder = S.Struct({ name: Word, folders: short(S.Array(S.suspend(() => Folder))) });
class Point extends S.Class("Point")({ x: Digit, label: S.optionalKey(Word) }) {}

const schemas = {
  scalars: S.Tuple([S.Boolean, S.Number, S.BigInt, S.Date, S.Duration, S.BigDecimal, S.Undefined]),
  literals: S.Tuple([S.Literals(["a", 1]), S.Enum({ A: 0, B: "b" }), S.NullOr(Digit)]),
  checks: S.Tuple([
    S.Finite.check(S.isGreaterThan(0), S.isMultipleOf(0.01)),
    short(S.Trimmed),
    S.String.check(S.isUUID()),
    S.String.check(S.isStartingWith("a"), S.isEndingWith("z"), S.isMaxLength(5)),
    short(S.Union([S.String, S.Array(S.Null)])),
  ]),
  template: S.TemplateLiteral(["a", Digit, "-", Word]),
  tuples: S.Tuple([
    S.Tuple([Digit, S.optionalKey(Word)]),
    short(S.TupleWithRest(S.Tuple([S.Boolean]), [Digit, S.Null])),
    short(S.NonEmptyArray(Digit)),
    short(S.UniqueArray(Digit)),
  ]),
  records: S.Tuple([
    S.Record(Word, Digit).check(S.isMaxProperties(3)),
    S.StructWithRest(S.Struct({ a: Digit, b: S.optional(Digit) }), [S.Record(Word, S.Int)]),
  ]),
  oneOf: S.Union([Digit, S.Int.check(S.isBetween({ minimum: 5, maximum: 14 }))], { mode: "oneOf" }),
  recursion: Folder,
  declarations: S.Tuple([
    Point,
    S.Option(Digit),
    S.Result(Digit, Word),
    small(S.ReadonlyMap(Digit, Word)),
    small(S.ReadonlySet(Digit)),
    short(S.Uint8Array),
    S.RegExp,
  ]),
  override: S.Struct({ n: withGen(Digit, Gen.int({ min: 5, max: 20 })) }),
};

function legacySchemas(L) {
  const digit = L.Int.pipe(L.between(0, 9));
  const word = L.String.pipe(L.maxLength(3));
  const folder = L.Struct({ name: word, in: L.Array(L.suspend(() => folder)).pipe(L.maxItems(2)) });
  return {
    scalars: L.Tuple(L.Boolean, L.Number, L.BigInt, L.Date, L.NumberFromString, L.Literal("a", 1)),
    composites: L.Struct({
      a: L.optional(word.pipe(L.pattern(/^[a-f]*$/))),
      b: L.Tuple([digit, L.optionalElement(word)], L.Boolean).pipe(L.maxItems(4)),
      c: L.Option(digit),
      d: L.Either({ left: word, right: digit }),
      e: L.TemplateLiteral("a", L.Literal("px", "em")),
      f: L.Record({ key: L.Literal("x", "y"), value: L.Union(digit, word) }),
      g: Legacy.withGen(digit, Gen.int({ min: 5, max: 20 })),
    }),
    recursion: folder,
  };
}

const named = (prefix, sources, toGen) =>
  Object.entries(sources).map(([name, source]) => [`${prefix}: ${name}`, () => toGen(source)]);

/** By name, functions that make the generators. */
export const generators = Object.fromEntries([
  ...named("JSON Schema", documents, fromJsonSchema),
  ...named("Effect", schemas, fromSchema),
  ...named(
    "encoded",
    { struct: S.Struct({ at: S.DateFromString, point: Point }) },
    encodedFromSchema,
  ),
  ...named("Effect 3", legacySchemas(Effect3), Legacy.fromSchema),
  ...named("@effect/schema", legacySchemas(Schema075), Legacy.fromSchema),
]);

/** A value as the fixture has it. */
export const textOf = (value) =>
  inspect(value, { depth: Infinity, breakLength: Infinity, compact: true });
