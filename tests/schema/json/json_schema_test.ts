import assert from "node:assert/strict";
import Ajv7 from "ajv";
import addFormats from "ajv-formats";
import Ajv2020 from "ajv/dist/2020.js";
import * as S from "effect/Schema";
import { Gen, Property } from "../../../mod.ts";
import { formats } from "../../../src/schema/frontends/json/formats.ts";
import { openDocument } from "../../../src/schema/document.ts";
import { fromJsonSchema } from "../../../src/schema/mod.ts";
import { obeysLaws } from "../../gen/laws.ts";
import { assertRefuses } from "../../outcomes.ts";
import { assertGivesUp, assertShrinksTo, assertValid } from "../expectations.ts";

const options = { strict: false, ownProperties: true, validateSchema: false, logger: false };
const [ajv, ajv7] = [Ajv2020, Ajv7].map((Ajv) => addFormats(new Ajv(options)));

const valid = (document, distinct = 10, validator = ajv) =>
  assertValid(fromJsonSchema(document), validator.compile(document), {
    distinct,
    name: JSON.stringify(document),
  });

const [integer, string] = [{ type: "integer" }, { type: "string" }];
const closed = (properties, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});

const folder = {
  $ref: "#/$defs/folder",
  $defs: {
    folder: closed({ name: string, folders: { type: "array", items: { $ref: "#/$defs/folder" } } }),
  },
};

obeysLaws("fromJsonSchema", fromJsonSchema(folder), {
  valid: ajv.compile(folder),
  count: 16,
  simplest: { name: "", folders: [] },
});

const documents = {
  "no demand": [true, {}, { title: "Anything", "x-owner": "us" }],
  numbers: [
    { type: "integer", exclusiveMinimum: 1e9, maximum: 1e9 + 50 },
    { type: "number", multipleOf: 0.01, minimum: 0, exclusiveMaximum: 1 },
    { type: "integer", minimum: 1e30 },
    { type: ["integer", "null"], allOf: [{ multipleOf: 91 }, { multipleOf: 1.5 }] },
    { type: "integer", nullable: true, not: { multipleOf: 2 } },
  ],
  strings: [
    { type: "string", minLength: 80, maxLength: 80 },
    { type: "string", pattern: "^\\p{Lu}\\d+$", minLength: 30 },
    { type: "string", format: "email", maxLength: 9 },
    { type: "string", format: "email", pattern: "@example\\.com$" },
    { type: "string", format: "uri", pattern: "^https://" },
    { type: "string", oneOf: [{ format: "ipv4" }, { format: "ipv6" }] },
  ],
  arrays: [
    { type: "array", prefixItems: [integer, string], items: false, minItems: 1 },
    { type: "array", items: { enum: [1, 2, 3, [4], { a: 5 }] }, uniqueItems: true, minItems: 5 },
    { type: "array", items: integer, contains: { const: 123456 }, minContains: 2, maxContains: 3 },
    { type: "array", allOf: [{ prefixItems: [{ minimum: 1e6 }] }, { items: integer }] },
  ],
  objects: [
    { properties: { a: integer, ["__proto__"]: integer }, required: ["a", "b"] },
    {
      type: "object",
      patternProperties: { "^x-": integer, "-": { minimum: 0 } },
      additionalProperties: false,
      minProperties: 2,
    },
    {
      type: "object",
      propertyNames: { format: "uuid" },
      additionalProperties: integer,
      minProperties: 1,
    },
    { ...closed({ a: integer, b: integer, c: integer }, []), minProperties: 2, maxProperties: 2 },
    {
      ...closed({ a: integer, b: integer, c: integer }, []),
      dependentRequired: { a: ["b"] },
      dependentSchemas: { b: { properties: { c: { const: 77 } } } },
    },
    {
      allOf: [closed({ a: integer, b: string }, ["a"]), {
        properties: { a: { minimum: 1e9 }, c: integer },
      }],
    },
  ],
  choices: [
    {
      type: "object",
      properties: { a: integer, b: integer },
      oneOf: [{ required: ["a"] }, { required: ["b"] }],
    },
    {
      ...closed({ land: { enum: ["US", "NL"] }, zip: string }),
      if: { properties: { land: { const: "US" } } },
      then: { properties: { zip: { pattern: "^\\d{5}$" } } },
      else: { properties: { zip: { pattern: "^\\d{4}[A-Z]{2}$" } } },
    },
    {
      type: "integer",
      allOf: Array.from({ length: 40 }, (_, i) => ({ anyOf: [{ minimum: i }, { minimum: -i }] })),
    },
    { not: { type: ["object", "array", "null"] } },
  ],
  references: [
    folder,
    {
      anyOf: [{
        type: "array",
        prefixItems: [{ $ref: "#" }, { $ref: "#" }],
        minItems: 2,
        items: false,
      }, integer],
    },
    {
      oneOf: [
        closed({ not: { $ref: "#" } }),
        closed({ and: { type: "array", items: { $ref: "#" } } }),
        integer,
      ],
    },
    { $ref: "#/$defs/a~1b%20c", minimum: 5, $defs: { "a/b c": integer } },
    { $ref: "#count", $defs: { a: { $anchor: "count", ...integer } } },
    {
      $id: "urn:example:root",
      $ref: "urn:example:part",
      $defs: {
        n: string,
        part: {
          $id: "urn:example:part",
          ...closed({ n: { $ref: "#/$defs/n" } }),
          $defs: { n: integer },
        },
      },
    },
  ],
};

for (const [name, list] of Object.entries(documents)) {
  Deno.test(`an independent validator accepts the values for ${name}`, () => {
    for (const document of list) valid(document);
  });
}

Deno.test("an independent validator accepts the values of every format", () => {
  for (const [format, describe] of formats) {
    const ascii = format.replace("idn-", "").replace("iri", "uri");
    const type = describe().kind;
    const gen = fromJsonSchema({ type, format });
    assertValid(gen, ajv.compile({ type, format: ascii }), {
      count: 150,
      distinct: 30,
      name: format,
    });
  }
});

Deno.test("each of many conditions that exclude each other gets its turn", () => {
  const kinds = Array.from({ length: 30 }, (_, i) => `kind${i}`);
  const allOf = kinds.map((kind, i) => ({
    if: { properties: { kind: { const: kind } } },
    then: { properties: { size: { const: 1000 + i } } },
  }));
  const document = { ...closed({ kind: { enum: kinds }, size: integer }), allOf };
  assertValid(fromJsonSchema(document), ajv.compile(document), { count: 400, distinct: 30 });
});

Deno.test("a long chain of dependencies is met", () => {
  const keys = Array.from({ length: 30 }, (_, i) => `key${i}`);
  const dependentRequired = Object.fromEntries(keys.slice(1).map((key, i) => [keys[i], [key]]));
  valid({
    ...closed(Object.fromEntries(keys.map((key) => [key, integer])), []),
    dependentRequired,
  });
});

Deno.test("the keywords of older drafts are honoured", () => {
  valid({ type: "array", items: [integer], additionalItems: string, minItems: 2 }, 10, ajv7);
  valid(
    {
      ...closed({ a: integer, b: integer }, []),
      dependencies: { a: ["b"], b: { required: ["a"] } },
    },
    10,
    ajv7,
  );
  const open = {
    type: "integer",
    minimum: 0,
    exclusiveMinimum: true,
    maximum: 1,
    exclusiveMaximum: false,
  };
  assertValid(fromJsonSchema(open), (n) => n === 1);
});

Deno.test("a document that Effect wrote gives values that Effect decodes", () => {
  const schema = S.Struct({
    id: S.String.check(S.isUUID()),
    n: S.Int,
    tags: S.NonEmptyArray(S.Literals(["a", "b"])),
  });
  assertValid(fromJsonSchema(S.toJsonSchemaDocument(schema).schema), S.is(schema));
});

const small = Gen.int({ min: 0, max: 3 });
const key = Gen.elements(["a", "b", "c"]);
const data = Gen.recursive(
  Gen.oneOf(small, key, Gen.elements([null, true, 0.5, "", "ab"])),
  (self) => Gen.oneOf(Gen.array(self, { maxLength: 3 }), Gen.record(key, self, { maxLength: 3 })),
);

const anyDocument = Gen.recursive(Gen.elements([true, integer, string, false]), (self) => {
  const some = Gen.array(self, { minLength: 1, maxLength: 3 });
  const keywords = Object.entries({
    type: Gen.elements(["integer", "number", "string", "array", "object", ["null", "object"]]),
    enum: Gen.array(data, { minLength: 1, maxLength: 3 }),
    pattern: Gen.elements(["^a", "b$"]),
    multipleOf: Gen.elements([2, 0.5]),
    uniqueItems: Gen.boolean(),
    const: data,
    required: Gen.uniqueArray(key),
    dependentRequired: Gen.record(key, Gen.uniqueArray(key)),
    patternProperties: Gen.record(Gen.elements(["^a", "b"]), self),
    ...Object.fromEntries(
      Object.entries({
        "minimum exclusiveMaximum minLength maxLength minItems maxItems minProperties maxProperties":
          small,
        "not if then else items additionalProperties propertyNames": self,
        "allOf anyOf oneOf": some,
        "properties dependentSchemas": Gen.record(key, self),
      }).flatMap(([names, gen]) => names.split(" ").map((name) => [name, gen])),
    ),
  }).map(([name, gen]) => Gen.tuple(Gen.constant(name), gen));
  return Gen.map(
    Gen.array(Gen.oneOf(...keywords), { minLength: 2, maxLength: 4 }),
    Object.fromEntries,
  );
});

Deno.test("on random documents, verdicts and values agree with an independent validator", () => {
  // The search for a value is not complete, so it may give up on a rare document that has one.
  let missed = 0;
  const property = Property.forAll(
    anyDocument,
    Gen.array(data, { minLength: 12, maxLength: 12 }),
    (document, values) => {
      const [accepts, root] = [
        ajv.compile(document),
        openDocument(document, { where: "test" }).at("#"),
      ];
      for (const value of values) assert.equal(!root.validate(value), accepts(value));
      if (!values.some((value) => accepts(value))) return;
      try {
        assertValid(fromJsonSchema(document), accepts, { count: 8 });
      } catch (error) {
        if (!/gave up/.test(error.message)) throw error;
        missed++;
      }
    },
  );
  Property.assertSync(property, { seed: 1, runs: 80 });
  assert.ok(missed <= 3, `it gave up on ${missed} documents`);
});

Deno.test("values shrink to the smallest valid one", async () => {
  const document = closed({
    code: { type: "string", minLength: 3, pattern: "^[a-f]*$" },
    at: { type: "string", format: "date-time" },
    sizes: { type: "array", items: { type: "integer", minimum: 1 } },
    note: string,
  }, ["code", "at", "sizes"]);
  const smallest = { code: "aaa", at: "1970-01-01T00:00:00.000Z", sizes: [10] };
  const holds = ({ sizes }) => sizes.every((size) => size < 10);
  await assertShrinksTo(fromJsonSchema(document), ajv.compile(document), smallest, holds);
});

Deno.test("a listed value is copied for each case", () => {
  const [first, second] = Gen.sample(fromJsonSchema({ const: { a: [1] } }), { seed: 1 });
  assert.deepEqual(first, { a: [1] });
  assert.notEqual(first.a, second.a);
});

Deno.test("a malformed schema is refused, with its place", () => {
  for (
    const [part, message] of [
      [{ $dynamicRef: "#a" }, /"#a", which is not in the document/],
      [{ $ref: "other.json#/a" }, /"other.json#\/a", which is not in the document/],
      [{ $ref: "#/$defs/missing" }, /not in the document/],
      [{ minLength: -1 }, /"minLength" must be an integer from 0, but got -1/],
      [{ type: "text" }, /"type" must be .* but got "text"/],
      [{ required: true }, /"required" must list names/],
      [{ pattern: "(" }, /invalid pattern "\("/],
      [{ anyOf: [integer, { $ref: "#/properties/a/not" }] }, /refers to itself/],
      [3, /a schema must be an object or a boolean, but got 3/],
    ]
  ) {
    const document = { properties: { a: { not: part } } };
    assertRefuses(
      () => fromJsonSchema(document),
      new RegExp(`"#/properties/a/not.*${message.source}`),
    );
  }
  assertRefuses(() => fromJsonSchema("{}"), /must be an object or a boolean/);
});

Deno.test("a document that nothing satisfies gives up, naming the path and the keywords", () => {
  for (
    const [part, reason] of [
      [false, /no type is allowed/],
      [{ allOf: [integer, string] }, /no type is allowed/],
      [{ type: "integer", minimum: 3, maximum: 2 }, /minimum 3 and maximum 2/],
      [
        {
          type: "integer",
          minimum: 3,
          maximum: 2,
          allOf: Array.from({ length: 40 }, () => ({ anyOf: [{}, {}] })),
        },
        /minimum 3 and maximum 2/,
      ],
      [{ enum: [1, 2], type: "string" }, /no value listed/],
      [
        { type: "array", items: { type: "boolean" }, uniqueItems: true, minItems: 3 },
        /uniqueItems true and minItems 3/,
      ],
      [{ oneOf: [integer, integer] }, /exactly one schema of oneOf/],
      [{ $ref: "#" }, /recurs without end/],
    ]
  ) {
    assertGivesUp(fromJsonSchema(closed({ a: part })), new RegExp(`at \\$\\.a.*${reason.source}`));
  }
});

Deno.test("large documents are served, and those past the limits are refused", () => {
  const next = (i) => ({ $ref: `#/$defs/${(i + 1) % 2000}` });
  const ring = Array.from(
    { length: 2000 },
    (_, i) => closed({ a: next(i), b: next(i * 7), n: integer }, ["n"]),
  );
  const document = { $ref: "#/$defs/0", $defs: { ...ring } };
  const root = openDocument(document, { where: "test" }).at("#");
  assertValid(fromJsonSchema(document), (value) => !root.validate(value), {
    distinct: 10,
  });

  const cyclic = {};
  cyclic.items = cyclic;
  assertRefuses(() => fromJsonSchema(cyclic), /nests more than 512 deep, or holds itself/);
  assertRefuses(
    () => fromJsonSchema({ enum: Array(1_000_001).fill(0) }),
    /more than 1000000 values/,
  );
});
