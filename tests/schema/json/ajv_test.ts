/** Where Ajv departs from the specification, values suit both. */
import assert from "node:assert/strict";
import { Gen, Property } from "../../../mod.ts";
import { openDocument } from "../../../src/schema/document.ts";
import { fromJsonSchema, invalidFromJsonSchema } from "../../../src/schema/mod.ts";
import { check } from "../../outcomes.ts";
import { compile, inDraft, integer, needs, object, string, warningsOf } from "./drafts.ts";
import { assertValid } from "../expectations.ts";

/** Valid values, after checking that Ajv and the draft agree on them and on the invalid ones. */
function agreed(schema, draft = 2020, count = 60) {
  const [document, byAjv] = [inDraft(draft, schema), compile(draft, schema)];
  let values;
  warningsOf(() => {
    const at = openDocument(document, { where: "test" }).at("#");
    const byDraft = (value) => at.validate(value) === undefined;
    const isInvalid = (value) => !byAjv(value) && !byDraft(value);
    assertValid(invalidFromJsonSchema(document), isInvalid, { count });
    values = assertValid(fromJsonSchema(document), (one) => byAjv(one) && byDraft(one), { count });
  });
  return values;
}

const array = (rest) => ({ type: "array", ...rest });

Deno.test("a dynamic anchor that Ajv cannot find gives values for both targets, and a warning", () => {
  const $defs = { item: { $dynamicAnchor: "item", type: ["integer", "array"], maxItems: 1 } };
  const schema = array({ items: { $dynamicRef: "#item" }, $defs });
  assert.ok(agreed(schema).some(({ length }) => length > 0));
  const [warning] = warningsOf(() => fromJsonSchema(inDraft(2020, schema)));
  assert.match(warning, /at "#\/items", Ajv takes \$dynamicRef "#item" to mean "#"/);
});

Deno.test("a recursive reference in a resource without the anchor suits both", () => {
  const inner = { $id: "inner", anyOf: [integer, array({ items: { $recursiveRef: "#" } })] };
  const root = { $id: "https://example.test/root", $recursiveAnchor: true };
  agreed({ ...root, anyOf: [string, array({ items: inner })] }, 2019);
});

Deno.test("where no value suits Ajv, a dynamic reference follows the specification", () => {
  const item = { $dynamicAnchor: "item" };
  const generic = (rest) => ({
    $ref: "generic",
    $defs: { generic: { $id: "generic", ...rest, $defs: { item } }, item: { ...item, ...integer } },
  });
  const list = generic(array({ items: { $dynamicRef: "#item" }, minItems: 1 }));
  warningsOf(() => assertValid(fromJsonSchema(list), (all) => all.every(Number.isInteger)));
  assertValid(fromJsonSchema(generic({ $dynamicRef: "#item" })), Number.isInteger);
});

Deno.test("properties that Ajv forgets after a failed option are left out", () => {
  const options = ["b", "c"].map((key) => object({ [key]: integer }, needs(key)));
  const closed = { type: "object", unevaluatedProperties: false };
  const $defs = { base: object({ a: integer }) };
  const values = agreed({ ...closed, $ref: "#/$defs/base", oneOf: options, $defs });
  assert.deepEqual(new Set(values.flatMap(Object.keys)), new Set("abc"));
  agreed({ ...closed, allOf: [$defs.base], if: options[0], then: options[1] });
  agreed({ ...closed, ...object({ a: integer, b: integer }), dependentSchemas: { b: options[1] } });
});

Deno.test("a warning says where valid values are left out for Ajv's sake", () => {
  const warnings = (draft, schema) =>
    warningsOf(() => fromJsonSchema(inDraft(draft, schema))).join();
  const [a, b] = [object({ a: integer }), object({ b: integer })];
  const closed = { unevaluatedProperties: false, if: needs("a"), then: b };
  assert.match(warnings(2020, { ...closed, allOf: [a] }), /at "#", Ajv loses track/);
  assert.equal(warnings(2020, { ...closed, ...a }), "");
  const list = (rest) => array({ items: beside(rest), definitions });
  assert.match(warnings(7, list(string)), /at "#\/items", the keywords beside "\$ref" contradict/);
  assert.equal(warnings(7, list({ minimum: 1 })), "");
});

Deno.test("a rule in a branch can be broken beside unevaluatedProperties", () => {
  const then = object({ b: { ...integer, minimum: 3 } });
  const schema = object({ a: integer }, { if: needs("a"), then, unevaluatedProperties: false });
  assert.ok(
    Gen.sample(invalidFromJsonSchema(schema), { count: 40, seed: 1 }).some((x) => x?.b === 2),
  );
});

Deno.test("items that Ajv does not take for evaluated meet unevaluatedItems", () => {
  agreed(array({ anyOf: [{ items: string }, true], unevaluatedItems: integer }));
  agreed(array({ contains: string, minContains: 0, unevaluatedItems: false }));
  agreed(array({ contains: string, unevaluatedItems: integer }));
  agreed(array({ if: { prefixItems: [string] }, then: true, unevaluatedItems: false }));
});

Deno.test("an array that ends before its tuple is not called invalid for contains", () => {
  agreed(array({ prefixItems: [string], contains: integer }));
});

Deno.test("a property named __proto__ also suits Ajv, which takes it for an additional one", () => {
  const properties = Object.fromEntries([["__proto__", integer], ["a", integer]]);
  agreed(object(properties));
  agreed(object(properties, { additionalProperties: false }));
});

const definitions = { n: integer };
const beside = (rest) => ({ $ref: "#/definitions/n", ...rest });

Deno.test("keywords beside a $ref count for Ajv only, also under not and oneOf", () => {
  agreed({ type: "number", not: beside({ minimum: 5 }), definitions }, 7);
  agreed({ oneOf: [beside({ minimum: 5 }), { type: "number", maximum: 9 }], definitions }, 7);
});

Deno.test("keywords beside a $ref are met also where few values meet both readings", async () => {
  const items = { type: "number", minimum: 0, maximum: 9, if: beside({ minimum: 5 }), then: false };
  const schema = array({ items: beside({ not: items }), minItems: 8, definitions });
  const gen = fromJsonSchema(inDraft(7, schema));
  const result = await check(Property.forAll(gen, compile(7, schema)), { runs: 30 });
  assert.equal(result._tag, "Passed", result.report);
});

Deno.test("if the keywords beside a $ref leave no value, invalid values break the draft's rules", () => {
  const properties = { a: beside(string), b: { ...integer, minimum: 3 } };
  const schema = inDraft(7, object(properties, { ...needs("a", "b"), definitions }));
  assert.ok(
    Gen.sample(invalidFromJsonSchema(schema), { count: 30, seed: 1 }).some((x) => x?.b === 2),
  );
});
