/** Tokens, examples and stored failures: the cases that a check knows in advance. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Random from "effect/Random";
import { Gen, Property } from "../../mod.ts";
import { memory } from "../../src/store/mod.ts";
import { print } from "../../src/value/print.ts";
import { assertRefuses, check, falsify, seeds } from "../outcomes.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 10_000 });
const below = (limit, seen = []) => forAll(numbers, (n) => seen.push(n) && n < limit);
const tokensIn = (store, name = "") => Effect.runSync(store.load(name));

Deno.test("a token or a stored failure takes one call to reach the shrunk case", async () => {
  const store = memory();
  const { replay } = await falsify(below(500), { store, seed: 7 });
  for (const options of [{ replay }, { store }]) {
    const seen = [];
    const again = await check(below(500, seen), { ...options, seed: 8 });
    assert.deepEqual([seen, again.counterexample, again.seed], [[500], [500], 7]);
    assert.equal(again.replay, replay);
  }
});

const tree = Gen.recursive(numbers, (self) => Gen.array(self));
const replayed = {
  "a filter": forAll(Gen.array(Gen.filter(numbers, (n) => n % 7 === 3)), (xs) => xs.length < 3),
  "a unique array": forAll(Gen.uniqueArray(numbers), (xs) => xs.length < 4),
  "a recursive value": forAll(tree, (value) => !print(value).includes("[[[")),
  "a bind": forAll(Gen.flatMap(numbers, (min) => Gen.int({ min, max: min + 9 })), (n) => n < 50),
  "a function": forAll(Gen.fn(Gen.boolean()), Gen.string(), (f, text) => f(text) === f("x")),
  "an infinite list": forAll(Gen.infinite(numbers), (xs) => xs.at(1e6) <= xs.at(3)),
  "a hand-written shrinker": forAll(
    Gen.shrinkWith(numbers, (n) => n ? [n >> 1] : []),
    (n) => n < 9,
  ),
  "Random and fibers": forAll(() =>
    Effect.map(
      Effect.all([numbers, Random.next], { concurrency: 2 }),
      ([n, fraction]) => n * fraction < 10,
    )
  ),
};

for (const [title, property] of Object.entries(replayed)) {
  Deno.test(`a token replays ${title}, shrunk or not`, async () => {
    for (const seed of seeds(8)) {
      const found = await falsify(property, { seed, shrink: seed % 2 ? "none" : "structural" });
      const again = await falsify(property, { replay: found.replay });
      assert.equal(print(again.counterexample), print(found.counterexample));
    }
  });
}

Deno.test("a token that no longer fails, or no longer fits, is Stale and says which", async () => {
  const { replay } = await falsify(below(500));
  const stale = async (property) => {
    const { _tag, report } = await check(property, { replay });
    assert.equal(_tag, "Stale");
    return report;
  };
  assert.match(await stale(below(Infinity)), /case no longer fails/);
  assert.match(await stale(forAll(Gen.string(), numbers, numbers, () => true)), /no longer fits/);
  assert.match(await stale(forAll(() => false)), /no longer fits/);
  assert.match(await stale(forAll(Gen.int({ max: 9 }), () => false)), /fits[^]*Counterexample: 9/);
  assert.throws(() => Property.assertSync(below(Infinity), { replay }), { message: /^Stale/ });
});

Deno.test("examples run first and in order, besides the generated cases", async () => {
  const seen = [];
  const result = await check(below(Infinity, seen), { examples: [[-1], [-2]], runs: 5 });
  assert.deepEqual([seen.slice(0, 2), seen.length, result.runs], [[-1, -2], 7, 5]);
});

Deno.test("a failing example is reported as it was given, has a token, and is not stored", async () => {
  const property = forAll(Gen.array(numbers), (xs) => xs.splice(0).at(0) !== -7);
  const [store, examples] = [memory(), () => [[[1]], [[-7, 8]]]];
  const { counterexample, replay, report } = await falsify(property, {
    examples: examples(),
    store,
  });
  assert.deepEqual([counterexample, tokensIn(store)], [[[-7, 8]], []]);
  assert.match(report, /^Falsified by examples\[1\]/);
  const again = await falsify(property, { examples: examples(), replay });
  assert.deepEqual(again.counterexample, counterexample);
  assert.equal((await check(property, { replay }))._tag, "Stale");
});

Deno.test("an example stands in for nested and yielded draws, and the rest are generated", async () => {
  const seen = [];
  const property = forAll(numbers, (a) =>
    Property.gen(function* () {
      seen.push([a, yield* numbers, yield* Effect.map(Gen.constant("drawn"), String)]);
    }));
  await check(property, { examples: [[-1, -2, "given"], [-1, -2]], runs: 1 });
  assert.deepEqual(seen.slice(0, 2), [[-1, -2, "given"], [-1, -2, "drawn"]]);
});

Deno.test("an example that is too short, too long or discarded does not pass unseen", async () => {
  const pair = forAll(numbers, numbers, (a, _, t) => t.assume(a >= 0));
  assertRefuses(
    () => Property.check(pair, { examples: [[1, 2], [1]] }),
    /examples\[1\] must be an array of 2 arguments, but got \[1\]/,
  );
  assertRefuses(
    () => Property.assertSync(pair, { examples: [[1, 2, 3]] }),
    /examples\[0\] has 3 values, but the property drew 2/,
  );
  assert.match((await check(pair, { examples: [[-1, 0]] })).report, /examples\[0\] was discarded/);
});

Deno.test("each distinct failure is stored, and reported by the next check", async () => {
  const store = memory();
  const property = forAll(numbers, (n) => n < 1000 ? n < 10 : assert.fail());
  for (const seed of seeds(5)) await falsify(property, { store, seed, name: `${seed}` });
  const name = seeds(5).map(String).find((name) => tokensIn(store, name).length === 2);
  const { counterexample, others, report } = await falsify(property, { store, name });
  assert.deepEqual([counterexample, others.map((other) => other.counterexample)], [[10], [[1000]]]);
  assert.match(report, /^Falsified by a stored failure/);
});

Deno.test("a stored failure that was not fully shrunk is shrunk by the next check", async () => {
  const [store, seen] = [memory(), []];
  const { counterexample } = await falsify(below(500), { store, name: "", shrink: "none" });
  await falsify(below(500), { store, name: "", shrink: "none" });
  const { replay, ...next } = await falsify(below(500, seen), { store, name: "", seed: 2 });
  assert.ok(counterexample[0] > 500);
  assert.deepEqual([[seen[0]], next.counterexample], [counterexample, [500]]);
  assert.deepEqual(tokensIn(store), [replay]);
});

Deno.test("a stored failure of changed generators is no false failure, and shrinks if it is a true one", async () => {
  const store = memory();
  await falsify(below(500), { store, name: "" });
  const wider = forAll(numbers, Gen.string(), (n) => n < 20);
  const { counterexample, replay } = await falsify(wider, { store, name: "", runs: 1 });
  assert.deepEqual([counterexample, tokensIn(store)], [[20, ""], [replay]]);
  const result = await check(forAll(Gen.string(), Gen.int(), Gen.int(), () => true), {
    store,
    name: "",
  });
  assert.deepEqual([result._tag, result.runs, tokensIn(store)], ["Passed", 100, []]);
});

Deno.test("a store that fails, dies or throws costs one note and not the result", async () => {
  const full = new Error("the disk is full");
  const ways = [() => Effect.fail(full), () => Effect.die(full), () => assert.fail(full)];
  for (const broken of ways) {
    const store = { load: broken, save: broken, remove: broken };
    const { counterexample, report } = await falsify(below(5), { store });
    assert.deepEqual(counterexample, [5]);
    assert.deepEqual(report.match(/.*disk.*/g), [
      "The failure was not saved: Error: the disk is full",
    ]);
  }
});

Deno.test("an entry that cannot be read is named, and left in place", async () => {
  const store = {
    load: () => Effect.succeed(["w9_new", { problem: "a.txt: it is not a file" }]),
    save: assert.fail,
    remove: assert.fail,
  };
  const { _tag, report } = await check(below(Infinity), { store });
  assert.equal(_tag, "Passed");
  assert.match(report, /\n\n.*skipped: the token "w9_new".*\n.*skipped: a\.txt: it is not a file$/);
});

Deno.test("assertSync refuses a store that is asynchronous", () => {
  const store = { ...memory(), load: () => Effect.never };
  assertRefuses(() => Property.assertSync(below(5), { store }), /asynchronous store/);
});
