/** Tokens whose root has a key, as they were first written. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { memory } from "../../src/store/mod.ts";
import { check, falsify } from "../outcomes.ts";
import { root } from "../scratch.ts";

const tokens = JSON.parse(Deno.readTextFileSync(`${root}tests/fixtures/marked_tokens_v1.json`));
const numbers = Gen.int({ min: 0, max: 1e9 });
const rare = Property.forAll(numbers, (n) => n < 900 || n > 901);

Deno.test("the token of a value in `from` runs that value", async () => {
  const { counterexample } = await falsify(rare, { replay: tokens.from, from: [[901]] });
  assert.deepEqual(counterexample, [901]);
});

Deno.test("an unfinished entry is shrunk, and replaced", async () => {
  const store = memory();
  Effect.runSync(store.save("rare", tokens.unfinished));
  const { original, replay } = await falsify(rare, { store, name: "rare" });
  assert.deepEqual([original, Effect.runSync(store.load("rare"))], [[901], [replay]]);
});

Deno.test("a flaky token runs its case as many times as it says", async () => {
  const seen = [];
  const { _tag } = await check(Property.forAll(numbers, (n) => seen.push(n)), {
    replay: tokens.flaky,
  });
  assert.deepEqual([_tag, seen], ["Stale", Array(30).fill(901)]);
});

Deno.test("a numbered token runs that case of its seed", async () => {
  const seen = [];
  await check(Property.forAll(numbers, (n) => seen.push(n)), { seed: 7, runs: 8 });
  const never = Property.forAll(numbers, () => false);
  assert.deepEqual((await falsify(never, { replay: tokens.case })).counterexample, [seen[7]]);
});
