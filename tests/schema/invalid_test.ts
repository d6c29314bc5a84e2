import assert from "node:assert/strict";
import addFormats from "ajv-formats";
import Ajv2020 from "ajv/dist/2020.js";
import { type } from "arktype";
import * as S from "effect/Schema";
import * as v from "valibot";
import * as z from "zod";
import * as z3 from "zod-3";
import { Gen, Property } from "../../mod.ts";
import { invalidFromJsonSchema, invalidFromSchema, withGen } from "../../src/schema/mod.ts";
import { assertEndsAt, assertRefuses, check, falsify } from "../outcomes.ts";
import { assertGivesUp } from "./expectations.ts";

const ajv = addFormats(new Ajv2020({ strict: false, allErrors: true, ownProperties: true }));
const sample = (gen, count = 100) => Gen.sample(gen, { count, seed: 1 });

/** The rules that Ajv finds broken, by value. Each value must break exactly one. */
function brokenRules(document, count) {
  const accepts = ajv.compile(document);
  const rules = sample(invalidFromJsonSchema(document), count).map((value) => {
    assert.ok(!accepts(value), `${JSON.stringify(value)} is valid`);
    // Ajv lists the errors inside these keywords too.
    const outer = accepts.errors.findLast(({ keyword }) =>
      ["anyOf", "oneOf", "contains", "propertyNames"].includes(keyword)
    );
    const errors = outer ? [outer] : accepts.errors.filter(({ keyword }) => keyword !== "if");
    assert.equal(errors.length, 1, JSON.stringify([value, errors]));
    const [{ instancePath, keyword, params }] = errors;
    return [instancePath.replace(/\d+/g, "*"), keyword, params.missingProperty].filter(Boolean)
      .join(" ");
  });
  return [...new Set(rules)].sort();
}

const assertBreaks = (document, rules, count) =>
  assert.deepEqual(brokenRules(document, count), rules.split(", ").sort());

const integer = { type: "integer" };
const order = {
  type: "object",
  properties: {
    count: { type: "integer", minimum: 10, exclusiveMaximum: 100, multipleOf: 5 },
    code: { type: "string", minLength: 3, maxLength: 5, pattern: "^[a-f]*$" },
    email: { type: "string", format: "email" },
    size: { enum: ["S", "M"] },
    tags: { type: "array", items: { const: 1 }, minItems: 1, maxItems: 3 },
  },
  required: ["count", "code"],
  additionalProperties: false,
};

Deno.test("a default run breaks every rule of a JSON Schema, one at a time", () => {
  assertBreaks(
    order,
    "type, required count, required code, additionalProperties, /count type, /count minimum, " +
      "/count exclusiveMaximum, /count multipleOf, /code type, /code minLength, /code maxLength, " +
      "/code pattern, /email type, /email format, /size enum, /tags type, /tags minItems, " +
      "/tags maxItems, /tags/* const",
  );
});

Deno.test("each applicator of JSON Schema is broken", () => {
  const [array, object] = [{ type: "array" }, { type: "object" }];
  for (
    const [document, rules] of [
      [{ ...array, items: integer, uniqueItems: true }, "type, uniqueItems, /* type"],
      [{ ...array, prefixItems: [integer], items: false }, "type, items, /* type"],
      [{ ...array, prefixItems: [true], unevaluatedItems: false }, "type, unevaluatedItems"],
      [{ ...array, contains: { const: 7 }, maxContains: 2 }, "type, contains"],
      [{ ...object, minProperties: 1, maxProperties: 2 }, "type, minProperties, maxProperties"],
      [{ ...object, propertyNames: { maxLength: 2 } }, "type, propertyNames"],
      [{ ...object, patternProperties: { "^a$": integer } }, "type, /a type"],
      [{ ...object, patternProperties: { "^a$": false } }, "type, /a false schema"],
      [{ ...array, prefixItems: [true, false] }, "type, /* false schema"],
      [{ ...object, dependentRequired: { a: ["b"] } }, "type, dependentRequired b"],
      [{ ...object, unevaluatedProperties: false }, "type, unevaluatedProperties"],
      [{ ...integer, not: { const: 123456 } }, "type, not"],
      [{ enum: [1, 2, 30], maximum: 9, not: { const: 1 } }, "enum, maximum, not"],
      [{ anyOf: [{ ...integer, minimum: 5 }, { type: "null" }] }, "anyOf"],
      [{ ...object, oneOf: [{ required: ["a"] }, { required: ["b"] }] }, "oneOf"],
      [
        { ...integer, if: { minimum: 0 }, then: { multipleOf: 7 }, else: { minimum: -9 } },
        "type, multipleOf, minimum",
      ],
      [
        { ...object, properties: { next: { $ref: "#" } }, maxProperties: 1 },
        "type, maxProperties, /next type, /next maxProperties",
      ],
    ]
  ) {
    assertBreaks(document, rules, 40);
  }
});

Deno.test("a oneOf is broken both by meeting no option and by meeting two", () => {
  const document = { type: "object", oneOf: [{ required: ["a"] }, { required: ["b"] }] };
  const objects = sample(invalidFromJsonSchema(document)).filter((one) =>
    one?.constructor === Object
  );
  assert.deepEqual(new Set(objects.map((one) => ("a" in one) + ("b" in one))), new Set([0, 2]));
});

Deno.test("values lie just past their bound", () => {
  const of = (document, type) =>
    sample(invalidFromJsonSchema(document), 20).filter((value) => value?.constructor === type);
  const numbers = (document) => new Set(of(document, Number));
  assert.deepEqual(
    numbers({ type: "number", minimum: 0, exclusiveMaximum: 1 }),
    new Set([-Number.MIN_VALUE, 1]),
  );
  assert.deepEqual(numbers({ type: "number", maximum: 1 }), new Set([1 + Number.EPSILON]));
  const fives = of(order.properties.count, Number).filter((n) => n % 5 === 0);
  assert.deepEqual(new Set(fives), new Set([5, 100]));
  const texts = of({ type: "string", minLength: 3, maxLength: 300 }, String);
  assert.deepEqual(new Set(texts.map((text) => [...text].length)), new Set([2, 301]));
});

Deno.test("every format is broken in a way that an independent validator sees", () => {
  const formats = "date date-time time duration email hostname ipv4 ipv6 uri uri-reference " +
    "uri-template url uuid json-pointer relative-json-pointer regex byte";
  for (const format of formats.split(" ")) {
    assertBreaks({ type: "string", format }, "type, format", 30);
  }
});

Deno.test("the report names the rule, and the value stays invalid while it shrinks", async () => {
  const accepts = ajv.compile(order);
  let valid = 0;
  const property = Property.forAll(invalidFromJsonSchema(order), (value) => {
    valid += accepts(value);
    return !(value?.code?.length > 5 && /^[a-f]+$/.test(value.code));
  });
  assert.match((await falsify(property)).report, /\$\.code breaks maxLength 5/);
  await assertEndsAt(property, [[{ count: 10, code: "aaaaaa" }]], { count: 10 });
  assert.equal(valid, 0);
});

Deno.test("a rule that cannot be broken alone is left out without a warning", async () => {
  const document = { type: "integer", format: "int32", minimum: 0, maximum: 9 };
  const result = await check(Property.forAll(invalidFromJsonSchema(document), () => true));
  assert.equal(result.report, "Passed 100 cases (seed 1)");
});

Deno.test("a schema that accepts everything gives up", () => {
  assertGivesUp(invalidFromJsonSchema({ title: "Any" }), /no value was found that breaks/);
  assertGivesUp(invalidFromSchema(S.Unknown), /no value was found that breaks/);
});

/** The schema of each library gives values for all of these, and none that it accepts. */
const expected = {
  "not an object": (user) => user?.constructor !== Object,
  "no age": (user) => typeof user?.name === "string" && !("age" in user),
  "too young": (user) => user?.age === 17,
  "too old": (user) => user?.age === 121,
  "a fraction": (user) => user?.age % 1 === 0.5,
  "no name": (user) => user?.name === "",
  "a long name": (user) => user?.name?.length === 9,
  "another role": (user) => typeof user?.role === "string" && !["a", "b"].includes(user.role),
  "too many tags": (user) => user?.tags?.length === 3,
  "an odd tag": (user) => Array.isArray(user?.tags) && user.tags.some((n) => n % 2 === 1),
};

const isEven = (n) => n % 2 === 0;
const zodUser = (z) =>
  z.object({
    age: z.number().int().min(18).max(120),
    name: z.string().min(1).max(8),
    role: z.enum(["a", "b"]).optional(),
    tags: z.array(z.number().int().refine(isEven)).max(2),
  });

const users = {
  Effect: S.Struct({
    age: S.Int.check(S.isBetween({ minimum: 18, maximum: 120 })),
    name: S.NonEmptyString.check(S.isMaxLength(8)),
    role: S.optionalKey(S.Literals(["a", "b"])),
    tags: S.Array(S.Int.check(S.makeFilter(isEven))).check(S.isMaxLength(2)),
  }),
  "Zod 3": zodUser(z3),
  "Zod 4": zodUser(z),
  Valibot: v.object({
    age: v.pipe(v.number(), v.integer(), v.minValue(18), v.maxValue(120)),
    name: v.pipe(v.string(), v.nonEmpty(), v.maxLength(8)),
    role: v.optional(v.picklist(["a", "b"])),
    tags: v.pipe(v.array(v.pipe(v.number(), v.integer(), v.check(isEven))), v.maxLength(2)),
  }),
  ArkType: type({
    age: "18 <= number.integer <= 120",
    name: "1 <= string <= 8",
    "role?": "'a' | 'b'",
    tags: type("number.integer").narrow(isEven).array().atMostLength(2),
  }),
};

for (const [library, schema] of Object.entries(users)) {
  Deno.test(`a default run breaks every rule of a schema of ${library}`, () => {
    const { validate } = (S.isSchema(schema) ? S.toStandardSchemaV1(schema) : schema)["~standard"];
    const values = sample(invalidFromSchema(schema));
    for (const value of values) {
      assert.equal(validate(value).issues?.length, 1, JSON.stringify(value));
    }
    assert.deepEqual(Object.keys(expected).filter((name) => !values.some(expected[name])), []);
  });
}

Deno.test("invalid input for a transformation breaks the rules of either side", () => {
  class Line extends S.Class("Line")({
    count: S.FiniteFromString.check(S.isInt(), S.isGreaterThan(0)),
    at: S.DateFromString,
    note: withGen(S.String.check(S.isMaxLength(2)), Gen.constant("ok")),
  }) {}
  const { validate } = S.toStandardSchemaV1(S.Array(Line))["~standard"];
  const values = sample(invalidFromSchema(S.Array(Line)));
  for (const value of values) {
    assert.equal(new Set(validate(value).issues.map(({ path }) => String(path))).size, 1);
  }
  const lines = values.flat();
  assert.ok(lines.some((line) => line?.count === "0"));
  assert.ok(lines.some((line) => line?.note?.length === 3));
  assert.ok(lines.some((line) => typeof line?.at === "string" && isNaN(new Date(line.at))));
  assert.ok(lines.some((line) => line?.count && !("at" in line)));
});

Deno.test("what is no schema is refused", () => {
  assertRefuses(() => invalidFromSchema({}), /invalidFromSchema: schema must be/);
  assertRefuses(() => invalidFromJsonSchema({ type: "text" }), /invalidFromJsonSchema: at "#"/);
});
