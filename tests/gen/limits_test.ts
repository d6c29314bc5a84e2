import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { FilterLog } from "../../src/gen/runtime/filter_log.ts";
import { draw } from "../../src/gen/runtime/parse.ts";
import { finishNow } from "../../src/gen/runtime/pure.ts";
import { Picker } from "../../src/picking/picker.ts";
import { Unrecorded } from "../../src/tree/cursor.ts";
import { assertEndsAt, assertRefuses, check } from "../outcomes.ts";

const digit = Gen.int({ min: 0, max: 9 });
const never = Gen.filter(digit, (n) => n > 9);

function warningsOf(gen) {
  const log = new FilterLog();
  for (let index = 0; index < 100; index++) {
    const cursor = new Unrecorded(Picker.forCase(1, index));
    cursor.budget.filterLog = log;
    finishNow("a test", draw(gen, cursor), cursor);
  }
  return log.warnings();
}

Deno.test("a part that never gives a value is named, once", () => {
  const above = (least) => Gen.filter(digit, (n) => n > least);
  const isHuge = (n) => n > 9;
  const expected = new Map([
    [Gen.array(never), /^The element of a collection never gave a value.*Gen\.filter.*n > 9/],
    [Gen.setOf(never), /^The element of a collection/],
    [Gen.nullable(never), /^Branch 2 of a choice/],
    [Gen.oneOf(Gen.tuple(never), digit, digit), /^Branch 1 of a choice/],
    [Gen.partial({ a: Gen.filter(digit, isHuge) }), /"isHuge"/],
    [Gen.nullable(Effect.map(never, String)), /^Branch 2/],
    [Gen.flatMap(digit, (n) => n > 4 ? never : digit), /^A generator never/],
    [Gen.flatMap(digit, (n) => Gen.array(above(n + 9))), /n > least/],
    [Gen.oneOf(above(1), above(9)), /^Branch 2/],
    [Gen.nullable(Gen.uniqueArray(Gen.boolean(), { minLength: 3 })), /^Branch 2.*minLength 3/],
  ]);
  for (const [gen, pattern] of expected) {
    const warnings = warningsOf(gen);
    assert.equal(warnings.length, 1, `${pattern}: ${warnings}`);
    assert.match(warnings[0], pattern);
  }
});

Deno.test("a part that gives up only at times causes no warning", () => {
  const ordinary = [
    Gen.array(Gen.filter(Gen.int({ min: 0, max: 999 }), (n) => n % 200 === 77)),
    Gen.flatMap(digit, (least) => Gen.nullable(Gen.filter(digit, (n) => n > least))),
    Gen.uniqueArray(Gen.boolean()),
    Gen.record(Gen.constant("k"), digit),
    Gen.anything(),
    Gen.recursive(digit, (self) => Gen.filter(Gen.array(self), ({ length }) => length > 0)),
  ];
  for (const gen of ordinary) assert.deepEqual(warningsOf(gen), []);
});

Deno.test("a body cannot catch a giving-up, but a generator can", async () => {
  const tagOf = async (property) => (await check(property))._tag;
  assert.equal(
    await tagOf(Property.forAll(digit, () => Effect.asVoid(Effect.exit(never)))),
    "Exhausted",
  );
  const recovering = [
    Effect.catchCause(never, () => digit),
    Gen.oneOf(Effect.all([never, digit], { concurrency: 2 }), digit),
  ];
  for (const gen of recovering) {
    const result = await check(Property.forAll(gen, () => true), { runs: 20 });
    assert.deepEqual([result._tag, result.discards], ["Passed", 0]);
  }
});

Deno.test("a value of over 50 million elements is refused", () => {
  const limit = /the limit on the total size of a case is 50,000,000/;
  const many = (gen) => Gen.array(gen, { minLength: 100_000 });
  const row = many(digit);
  for (const inner of [row, Gen.struct({ row }), Gen.oneOf(row, row), Gen.map(row, String)]) {
    assertRefuses(() => many(inner), limit);
  }
  assertRefuses(() => Gen.mapOf(Gen.int(), row, { minLength: 1000 }), limit);
  assertRefuses(() => Gen.tuple(...Array(600).fill(row)), limit);
  const hidden = Gen.suspend(() => Gen.map(many(Gen.int({ min: 0, max: 0 })), () => 0));
  assertRefuses(() => Gen.sample(many(hidden)), limit);
});

Deno.test("Gen.recursive reaches maxDepth, never passes it, and shrinks from it", async () => {
  const depthOf = (value) => Array.isArray(value) ? 1 + Math.max(...value.map(depthOf)) : 0;
  const pairs = (maxDepth) => Gen.recursive(digit, (self) => Gen.tuple(self, self), { maxDepth });
  for (const maxDepth of [0, 1, 4]) {
    const depths = Gen.sample(pairs(maxDepth), { count: 100, seed: 1 }).map(depthOf);
    assert.equal(Math.max(...depths), maxDepth);
  }
  assert.equal(Gen.sample(pairs(1e9)).length, 10);
  const staysLow = Property.forAll(pairs(3), (tree) => Math.max(...[tree].flat(3)) < 8);
  await assertEndsAt(staysLow, [[8]], { count: 30 });
  assertRefuses(() => pairs(-1), /maxDepth must be at least 0, but got -1/);
});
