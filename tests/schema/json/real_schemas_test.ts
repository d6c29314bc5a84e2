/** What real JSON Schemas use: each draft's own rules, annotations, and hard combinations. */
import assert from "node:assert/strict";
import { Gen, Property } from "../../../mod.ts";
import { describe, openDocument } from "../../../src/schema/document.ts";
import { fromJsonSchema } from "../../../src/schema/mod.ts";
import { assertRefuses, check, falsify } from "../../outcomes.ts";
import { compile, drafts, inDraft, integer, needs, object, string, warningsOf } from "./drafts.ts";
import { assertShrinksTo, assertValid } from "../expectations.ts";

/** 30 values that Ajv accepts, with no case discarded. */
async function valuesOf(schema, draft = 2020, accepts = compile(draft, schema)) {
  const values = [];
  const gen = fromJsonSchema(inDraft(draft, schema));
  const property = Property.forAll(gen, (value) => values.push(value) && accepts(value));
  const result = await check(property, { runs: 30 });
  assert.ok(result._tag === "Passed" && result.discards === 0, result.report);
  return values;
}

const range = (length) => Array.from({ length }, (_, i) => i);

Deno.test("in draft 4, id sets the base and names anchors", async () => {
  const part = { id: "part.json", ...object({ n: { $ref: "#/definitions/n" } }, needs("n")) };
  const parts = { part: { ...part, definitions: { n: integer } } };
  await valuesOf(object(parts, { ...needs("part"), definitions: { n: string } }), 4);
  await valuesOf({ allOf: [{ $ref: "#a" }], definitions: { a: { id: "#a", ...integer } } }, 4);
});

Deno.test("an $id inside data or under an unknown keyword is no identifier", async () => {
  const $defs = { a: { const: { $id: "n.json", ...string } }, b: { $id: "n.json", ...integer } };
  await valuesOf(
    { unknown: { $id: "n.json", ...string }, $ref: "n.json", $defs },
    2020,
    Number.isInteger,
  );
});

Deno.test("before 2019, keywords beside $ref are met if they can be, and else ignored", async () => {
  const beside = (rest) =>
    object({ a: { $ref: "#/definitions/n", ...rest } }, {
      ...needs("a"),
      definitions: { n: integer },
    });
  await valuesOf(beside(string), 7, ({ a }) => Number.isInteger(a));
  await valuesOf(beside({ minimum: 5, maximum: 4 }), 4, ({ a }) => Number.isInteger(a));
  await valuesOf(beside({ minimum: 5 }), 7, ({ a }) => a >= 5);
  assert.throws(
    () => Gen.sample(fromJsonSchema(inDraft(2019, beside(string))), { seed: 1 }),
    /no type is allowed/,
  );
});

Deno.test("a keyword of a later draft does not make a value invalid in its own", async () => {
  await valuesOf({ type: "array", prefixItems: [string], items: integer, minItems: 1 }, 7);
});

Deno.test("unknown keywords and formats are annotations", () => {
  const warnings = warningsOf(() => {
    for (const format of ["snowflake", "cuid", "unix-time"]) {
      const gen = fromJsonSchema({
        type: "string",
        format,
        pattern: "^\\d+$",
        enumDescriptions: [],
      });
      assertValid(gen, (text) => /^\d+$/.test(text), { distinct: 10 });
    }
    const rest = { contentMediaType: "text/html", contentEncoding: "7bit", constructor: 1 };
    assertValid(fromJsonSchema({ ...string, ...rest }), (text) => typeof text === "string");
  });
  assert.deepEqual(warnings, []);
});

Deno.test("the integer formats have their ranges", () => {
  for (
    const [format, min, max] of [["uint8", 0, 255], ["int16", -32768, 32767], [
      "uint32",
      0,
      2 ** 32 - 1,
    ]]
  ) {
    const values = Gen.sample(fromJsonSchema({ ...integer, format }), { count: 500, seed: 1 });
    assert.deepEqual([Math.min(...values), Math.max(...values)], [min, max]);
  }
});

Deno.test("a likely typo gets a warning with its place", () => {
  const typos = { minimun: "minimum", maxlength: "maxLength", requried: "required", ref: "$ref" };
  for (const [typo, meant] of Object.entries(typos)) {
    assert.deepEqual(warningsOf(() => fromJsonSchema(object({ a: { [typo]: 1 } }))), [
      `fromJsonSchema: at "#/properties/a", the unknown keyword "${typo}" is ignored. Did you mean "${meant}"?`,
    ]);
  }
  assert.match(warningsOf(() => fromJsonSchema({ format: "datetime" }))[0], /mean "date-time"/);
});

Deno.test("the option formats supplies generators, whose values meet the other keywords", () => {
  const formats = { email: Gen.elements(["me", "too long"]), port: Gen.constant(80) };
  const properties = {
    a: { type: ["string", "null"], format: "email", maxLength: 3 },
    b: { ...integer, format: "port" },
  };
  const gen = fromJsonSchema(object(properties, needs("a", "b")), { formats });
  const pairs = Gen.sample(gen, { count: 50, seed: 1 }).map(({ a, b }) => `${a} ${b}`);
  assert.deepEqual(new Set(pairs), new Set(["me 80", "null 80"]));
  assertRefuses(() => fromJsonSchema({}, { formats: { a: 1 } }), /format "a" must be a generator/);
  assertRefuses(() => fromJsonSchema({}, { format: {} }), /unknown option "format"/);
});

Deno.test("other documents are handed in, by their address or their $id", () => {
  const documents = {
    "https://example.test/a/list.json": { type: "array", items: { $ref: "n.json#/$defs/n" } },
    other: { $id: "https://example.test/a/n.json", $defs: { n: integer } },
  };
  const gen = fromJsonSchema({ $id: "https://example.test/root", $ref: "a/list.json" }, {
    documents,
  });
  assertValid(gen, (list) => list.every(Number.isInteger), { distinct: 10 });
  assertRefuses(() => fromJsonSchema({ $ref: "list.json" }), /or in the option "documents"/);
});

Deno.test("a reference to the metaschema gives schemas", async () => {
  for (const draft of [4, 7, 2020]) {
    await valuesOf(object({ schema: { $ref: drafts[draft][0] } }, needs("schema")), draft);
  }
});

Deno.test("unevaluated properties and items are those that no subschema looked at", async () => {
  const values = await valuesOf({
    ...object({ a: integer }),
    allOf: [{ properties: { b: integer } }],
    anyOf: [object({ c: integer }, needs("c")), { patternProperties: { "^d$": string } }],
    unevaluatedProperties: false,
  });
  assert.deepEqual(new Set(values.flatMap(Object.keys)), new Set("abcd"));
  await valuesOf({
    allOf: [object({ a: integer }, { unevaluatedProperties: string })],
    properties: { b: {} },
  });
  await valuesOf({ if: object({ a: integer }, needs("a")), unevaluatedProperties: false });
  const lists = await valuesOf({
    type: "array",
    allOf: [{ prefixItems: [string] }],
    unevaluatedItems: integer,
  });
  assert.ok(lists.some(({ length }) => length > 1));
});

Deno.test("dynamic and recursive references go to the outermost anchor", async () => {
  for (
    const [draft, anchor, reference] of [
      [2019, { $recursiveAnchor: true }, { $recursiveRef: "#" }],
      [2020, { $dynamicAnchor: "node" }, { $dynamicRef: "#node" }],
    ]
  ) {
    const tree = { $id: "tree", ...anchor, ...object({ next: reference }) };
    const named = { $id: "https://example.test/named", ...anchor, $ref: "tree", $defs: { tree } };
    const values = await valuesOf({ ...named, ...object({ name: string }, needs("name")) }, draft);
    assert.ok(values.some(({ next }) => next !== undefined));
  }
});

const keys = range(20).map((i) => `key${i}`);
const oneKey = object(Object.fromEntries(keys.map((key) => [key, integer])), {
  oneOf: keys.map((key) => needs(key)),
});

Deno.test("a oneOf of 20 required keys is built, and shrinks and replays", async () => {
  const values = await valuesOf(oneKey);
  assert.ok(new Set(values.flatMap(Object.keys).filter((key) => keys.includes(key))).size > 5);
  const [gen, holds] = [fromJsonSchema(oneKey), (value) => !(value.key3 >= 10)];
  const property = Property.forAll(gen, holds);
  const { replay, counterexample } = await falsify(property, { shrink: "none" });
  assert.deepEqual(
    (await check(property, { replay, shrink: "none" })).counterexample,
    counterexample,
  );
  await assertShrinksTo(gen, compile(2020, oneKey), { key3: 10 }, holds, 5);
});

Deno.test("a negation that filtering would hardly meet is built", async () => {
  await valuesOf({ ...integer, not: { minimum: -1e15, maximum: 2 ** 53 }, minimum: -1e15 - 9 });
  await valuesOf({ ...string, not: { maxLength: 500 } });
  await valuesOf({ ...oneKey, oneOf: undefined, not: { anyOf: oneKey.oneOf } });
  await valuesOf({ type: "object", not: { properties: { rare: { not: { const: 123456 } } } } });
});

Deno.test("a negation is built through a pattern of keys, and a position of a tuple", async () => {
  await valuesOf({ type: "object", not: { patternProperties: { "^x-\\d{9}$": string } } });
  const rare = { not: { const: 123456 } };
  await valuesOf({ type: "object", not: { additionalProperties: rare } });
  await valuesOf({ type: "array", not: { prefixItems: [true, rare] } });
  await valuesOf({ type: "array", not: { prefixItems: [true], items: rare } });
});

Deno.test("a way to fail an option that leads nowhere causes no warning", async () => {
  const gen = fromJsonSchema({ oneOf: [2, 3].map((multipleOf) => ({ ...integer, multipleOf })) });
  const { report } = await check(Property.forAll(gen, (n) => n % 6 !== 0));
  assert.equal(report, "Passed 100 cases (seed 1)");
});

Deno.test("a value that is no object can meet several options of a oneOf", async () => {
  await valuesOf({
    oneOf: ["a", "b"].map((is) => ({ properties: { is: { const: is } }, ...needs("is") })),
  });
});

Deno.test("a workflow's oneOf, dependencies and recursion are met together", async () => {
  const steps = { type: "array", items: { $ref: "#" }, minItems: 1 };
  const values = await valuesOf(
    object({ run: string, uses: string, shell: string, dir: string, steps }, {
      oneOf: [needs("run"), needs("uses")],
      dependencies: { shell: ["run"], dir: ["run"], name: { not: needs("name") } },
    }),
    7,
  );
  assert.ok(values.some(({ steps }) => steps !== undefined));
});

Deno.test("no value is drawn for an option that a dependency puts in conflict with its oneOf", () => {
  let draws = 0;
  const formats = { counted: Gen.map(Gen.word(), (word) => (draws++, word)) };
  const schema = object({ run: string, shell: string }, {
    required: ["shell"],
    dependencies: { shell: ["run"] },
    oneOf: [object({ uses: { ...string, format: "counted" } }, needs("uses")), needs("run")],
  });
  assertValid(fromJsonSchema(schema, { formats }), (step) => "run" in step && !("uses" in step));
  assert.equal(draws, 0);
});

Deno.test("many conditions with recursive properties end", async () => {
  for (const count of [4, 9]) {
    const allOf = range(count).map((i) => ({
      if: { properties: { is: { const: i } } },
      then: { properties: { [`left${i}`]: { $ref: "#" }, [`right${i}`]: { $ref: "#" } } },
    }));
    await valuesOf({ type: "object", allOf });
    await valuesOf({ allOf });
  }
});

Deno.test("a long email address keeps to RFC 5321", async () => {
  for (const address of await valuesOf({ ...string, format: "email", minLength: 200 })) {
    assert.ok(address.indexOf("@") <= 64 && address.length <= 254, address);
  }
});

Deno.test("an OpenAPI document is read by its dialect and direction, and only where it is used", () => {
  const named = (name) => ({ $ref: `#/components/schemas/${name}` });
  const schemas = {
    Base: object({ id: { ...integer, readOnly: true }, secret: { ...string, writeOnly: true } }),
    Cat: { allOf: [named("Base"), object({ is: string }, needs("id", "secret"))] },
    Pet: { oneOf: [named("Cat")], discriminator: { propertyName: "is" } },
    Age: { ...integer, nullable: true, minimum: 0, exclusiveMinimum: true },
    Broken: { type: "text" },
  };
  const at = (name, direction, dialect = "openapi-3.0") =>
    openDocument({ components: { schemas } }, { where: "test", dialect }).at(
      named(name).$ref,
      direction,
    );
  assertValid(
    at("Pet", "request").valid(),
    (pet) => !("id" in pet) && "secret" in pet && pet.is === "Cat",
  );
  assertValid(at("Pet", "response").valid(), (pet) => "id" in pet && !("secret" in pet));
  assert.equal(at("Cat", "response").validate({ id: 1 }), undefined);
  assert.equal(
    describe(at("Cat", "response").validate({ id: 1, secret: "" })),
    "$.secret breaks writeOnly",
  );
  assert.equal(describe(at("Cat", "request").validate({})), "$.secret breaks required");
  assert.equal(describe(at("Age").validate(0)), "$ breaks minimum 0, exclusive");
  assert.ok(assertValid(at("Age").valid(), (age) => age === null || age > 0).includes(null));
  assertValid(at("Age", undefined, "openapi-3.1").valid(), (age) => age > 0);
  assertRefuses(() => at("Broken").valid(), /test: at "#\/components\/schemas\/Broken"/);
});
