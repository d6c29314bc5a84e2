import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { Gen, Property } from "../../mod.ts";
import { print } from "../../src/value/print.ts";
import { assertRefuses, falsify } from "../outcomes.ts";
import { obeysLaws } from "./laws.ts";
import { assertAll, assertPicks, assertShrinksTo, sample } from "./picks.ts";

const digit = Gen.int({ min: 0, max: 9 });
const isObject = (value) => typeof value === "object" && value !== null;
const roundTrips = (value) => isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value);

const partsOf = (value) =>
  value instanceof Map
    ? [...value].flat()
    : value instanceof Set
    ? [...value]
    : Object.values(value);
const everyPart = (value) => [value, ...isObject(value) ? partsOf(value).flatMap(everyPart) : []];
const depthOf = (value) => isObject(value) ? 1 + Math.max(0, ...partsOf(value).map(depthOf)) : 0;

obeysLaws("nullable", Gen.nullable(digit), { simplest: null, valid: (n) => n === null || n <= 9 });
obeysLaws("optional", Gen.optional(digit), { simplest: undefined, valid: (n) => n !== null });
obeysLaws("json", Gen.json(), { simplest: null, valid: roundTrips });
obeysLaws("anything", Gen.anything({ without: ["symbol", "function"] }), {
  simplest: "undefined",
  valid: (value) => print(structuredClone(value)) !== "",
  view: (value) => print(value),
});
obeysLaws("comparator", Gen.comparator(), {
  simplest: [0, 0],
  valid: (compare) => compare({ a: 1 }, { a: 1 }) === 0 && compare(1, 2) + compare(2, 1) === 0,
  view: (compare) => [compare(1, 2), compare("a", [])],
});

Deno.test("JSON values survive a round trip, nest, and have awkward keys", () => {
  assertAll(Gen.json(), roundTrips, 300);
  assertPicks(Gen.json(), [
    (value) => depthOf(value) >= 5,
    (value) => JSON.stringify(value).includes('"__proto__":'),
    (value) => everyPart(value).some((part) => typeof part === "number" && part % 1 !== 0),
    (value) => typeof value === "string",
  ], 300);
  assertAll(Gen.json({ charset: "ascii" }), (value) => /^[ -~]+$/.test(JSON.stringify(value)), 50);
});

Deno.test("maxDepth is reached and never passed", () => {
  for (const maxDepth of [0, 1, 3]) {
    assert.equal(Math.max(...sample(Gen.json({ maxDepth }), 100).map(depthOf)), maxDepth);
  }
  assertAll(Gen.json({ maxDepth: 1000 }), roundTrips, 20);
});

Deno.test("JSON shrinks to the smallest value that fails", async () => {
  await assertShrinksTo(Gen.json(), (value) => !everyPart(value).includes(true), true);
  await assertShrinksTo(Gen.json(), (value) => depthOf(value) < 3, [[[]]]);
  const survivesAssigning = (value) =>
    everyPart(value).filter(isObject).every((part) => !Object.hasOwn(part, "__proto__"));
  await assertShrinksTo(Gen.json(), survivesAssigning, { ["__proto__"]: null });
});

Deno.test("anything gives every kind of value, but for those left out", () => {
  const kindsIn = (options) =>
    new Set(
      sample(Gen.anything(options), 100).flatMap(everyPart).map((part) =>
        isObject(part) ? Object.getPrototypeOf(part)?.constructor.name : typeof part
      ),
    );
  const kinds = kindsIn();
  const wanted = "undefined boolean number string bigint symbol function " +
    "Number Date RegExp Error Uint8Array Array Object Map Set";
  for (const kind of [...wanted.split(" "), undefined]) assert.ok(kinds.has(kind), `no ${kind}`);
  const fewer = kindsIn({ without: ["map", "bigint"] });
  assert.deepEqual([...kinds].filter((kind) => !fewer.has(kind)).sort(), ["Map", "bigint"]);
});

Deno.test("anything shrinks to the part that matters", async () => {
  await assertShrinksTo(Gen.anything(), (value) => !everyPart(value).some(Number.isNaN), NaN, 5);
});

Deno.test("a comparator is transitive, with and without ties", () => {
  const lists = Gen.array(Gen.int(), { maxLength: 8 });
  const sorts = Property.forAll(
    Gen.comparator(),
    lists,
    (compare, list) =>
      list.sort(compare).every((a, i) => list.slice(i).every((b) => compare(a, b) <= 0)),
  );
  Property.assertSync(sorts, { seed: 1 });
  assertPicks(Gen.map(Gen.comparator(), (compare) => compare("a", "b")), [-1, 0, 1], 100);
});

Deno.test("a comparator prints the ranks that matter", async () => {
  const { report } = await falsify(Property.forAll(Gen.comparator(), (by) => by("a", "b") <= 0));
  assert.match(report, /compareBy\(\{"a" -> 1, _ -> 0\}\)|compareBy\(\{"b" -> 0, _ -> 1\}\)/);
});

Deno.test("bad arguments for values are refused at the call", () => {
  assertRefuses(() => Gen.nullable(1), /Gen.nullable: the argument must be a generator/);
  assertRefuses(() => Gen.json({ maxDepth: 1001 }), /Gen.json: maxDepth must be at most 1000/);
  assertRefuses(() => Gen.json({ charset: "latin1" }), /Gen.json: charset must be one of/);
  assertRefuses(() => Gen.anything({ without: ["Map"] }), /must be one of .*"map".*got "Map"/);
});
