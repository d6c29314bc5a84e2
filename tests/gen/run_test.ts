import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { Gen, Property, SampleTree } from "../../mod.ts";
import { assertEndsAt, assertRefuses, check, seeds } from "../outcomes.ts";

const { forAll } = Property;
const upTo = (max) => Gen.int({ min: 0, max });
const run = (gen, tree) => Effect.runSync(Gen.run(gen, tree));
const collect = (stream) => Effect.runSync(Stream.runCollect(stream));

/** Where a greedy walk over the candidates ends, from the first seed from `seed` on that fails. */
function greedy(gen, fails, seed) {
  let best;
  do best = run(gen, SampleTree.fromSeed(seed++)); while (!fails(best.value));
  for (let steps = 0; steps < 1000; steps++) {
    const next = collect(best.candidates).map((tree) => run(gen, tree))
      .find(({ value }) => fails(value));
    if (next === undefined) return best.value;
    best = next;
  }
  assert.fail("the walk did not end");
}

Deno.test("the minimal tree gives the simplest value, and has no candidates", () => {
  const endsLast = Gen.suspend(() => Gen.oneOf(Gen.tuple(endsLast), Gen.constant("end")));
  const simplest = new Map([
    [Gen.int({ min: 3 }), 3],
    [Gen.float(), 0],
    [Gen.bigint(), 0n],
    [Gen.string({ minLength: 2 }), "aa"],
    [Gen.json(), null],
    [Gen.uniqueArray(upTo(9), { minLength: 3 }), [0, 1, 2]],
    [Gen.filter(upTo(9), (n) => n > 2), 3],
    [Gen.permutation([3, 1, 2]), [3, 1, 2]],
    [Gen.shrinkTo(9, [2, 5]), 2],
    [Gen.peek(), SampleTree.minimal],
    [endsLast, "end"],
  ]);
  for (const [gen, expected] of simplest) {
    const { value, candidates } = run(gen, SampleTree.minimal);
    assert.deepEqual([value, collect(candidates)], [expected, []]);
  }
});

Deno.test("a seed's tree gives the same value each time, that of Gen.sample", () => {
  const gen = Gen.tuple(Gen.json(), Gen.filter(upTo(999), (n) => n % 300 === 7));
  for (const seed of [...seeds(10), -1, 2 ** 53 - 1]) {
    const parsing = gen.pipe(Gen.run(SampleTree.fromSeed(seed)));
    const [expected] = Gen.sample(gen, { seed, count: 1 });
    for (const _ of [1, 2]) assert.deepEqual(Effect.runSync(parsing).value, expected);
  }
});

Deno.test("a greedy walk over the candidates ends at the minimum", () => {
  for (const seed of [0, 100, 200, 300]) {
    assert.equal(greedy(upTo(2 ** 40), (n) => n >= 123, seed), 123);
    assert.deepEqual(greedy(Gen.array(upTo(9)), (xs) => xs.length >= 2, seed), [0, 0]);
    assert.equal(greedy(Gen.shrinkTo(9, [2, 5]), (n) => n > 2, seed), 5);
    const f = greedy(Gen.fn(upTo(9)), (f) => f("a") > f("b") + 1, seed);
    assert.deepEqual([f("a"), f("b")], [2, 0]);
  }
});

Deno.test("candidates are made only when they are pulled, and can be pulled again", () => {
  let parses = 0;
  const gen = Gen.map(Gen.array(Gen.int({ origin: 12345 }), { minLength: 20 }), () => parses++);
  const { candidates } = run(gen, SampleTree.fromSeed(1));
  assert.equal(parses, 1);
  collect(Stream.take(candidates, 1));
  assert.equal(parses, 2);
  assert.equal(collect(candidates).length, collect(candidates).length);
});

Deno.test("a generator may use services, fork, wait and fail", async () => {
  const Max = Context.Service("Max");
  const gen = Effect.gen(function* () {
    const part = Effect.andThen(
      Effect.promise(async () => {}),
      Gen.int({ min: 1, max: yield* Max }),
    );
    return yield* Effect.all([part, part], { concurrency: 2 });
  });
  const lowest = Effect.gen(function* () {
    const { candidates } = yield* Gen.run(gen, SampleTree.fromSeed(2));
    return yield* Stream.runCollect(Stream.mapEffect(candidates, (tree) => Gen.run(gen, tree)));
  });
  const simpler = await Effect.runPromise(Effect.provideService(lowest, Max, 1e9));
  assert.ok([0, 1].every((i) => simpler.some(({ value }) => value[i] === 1)));
  assert.equal(Effect.runSync(Effect.flip(Gen.run(Effect.fail("no"), SampleTree.minimal))), "no");
});

Deno.test("bad arguments, and a tree with no value, are named", () => {
  assertRefuses(() => SampleTree.fromSeed(0.5), /seed must be a safe integer, but got 0.5/);
  assertRefuses(() => Gen.run(Gen.int(), 7), /tree must be a SampleTree, but got 7/);
  const never = Gen.filter(Gen.int(), () => false);
  for (const tree of [SampleTree.minimal, SampleTree.fromSeed(1)]) {
    assert.throws(() => run(never, tree), /Gen.run found no value.*Gen.filter/);
  }
});

Deno.test("Gen.branch gives each key a subtree that no other key reads", async () => {
  const [small, large] = [upTo(1000), Gen.int({ min: 2000, max: 3000 })];
  const gen = Gen.branch(Gen.elements([1, "1"]), (key) => key === 1 ? small : large);
  await assertEndsAt(forAll(gen, (n) => n < 2500), [[2500]], { count: 20 });
  await assertEndsAt(forAll(gen, () => false), [[0]], { count: 20 });
  // With `flatMap`, lowering only the key would carry the other generator's offset over.
  const carriesOver = (bind) =>
    seeds(30).filter((seed) => {
      const bound = bind(Gen.elements([1, "1"]), (key) => key === 1 ? small : large);
      const { value, candidates } = run(Gen.uniform(bound), SampleTree.fromSeed(seed));
      return value > 2000 &&
        collect(candidates).some((tree) => run(bound, tree).value === value - 2000);
    }).length;
  assert.ok(carriesOver(Gen.branch) < 3 && carriesOver(Gen.flatMap) > 6);
  assertRefuses(
    () => Gen.sample(Gen.branch(small, () => 1)),
    /the result of f must be a generator/,
  );
});

Deno.test("the paper's list by catMaybes drops elements from anywhere, with local steps", () => {
  const maybes = Gen.tuple(...Array(8).fill(Gen.toNothing(upTo(100))));
  const list = Gen.map(maybes, (items) => items.filter((item) => item !== undefined));
  assert.ok(Gen.sample(list, { count: 100, seed: 1 }).every(({ length }) => length === 8));
  const staysLow = forAll(list, (xs) => xs.every((x) => x < 90));
  return assertEndsAt(staysLow, [[[90]]], { count: 30, shrink: "local" });
});

Deno.test("the article's Count shrinks through the list that it is made from", () => {
  const count = Gen.map(
    Gen.array(upTo(100), { maxLength: 2 }),
    (items) => ({ tag: ["Zero", "One", "Two"][items.length], items }),
  );
  const staysLow = forAll(count, ({ items }) => items.every((x) => x < 50));
  return assertEndsAt(staysLow, [[{ tag: "One", items: [50] }]], { count: 30 });
});

Deno.test("testShrinking can check structural steps", async () => {
  const pairs = Gen.tuple(upTo(99), upTo(99));
  const neitherRises = (before, after) => after.every((n, i) => n <= before[i]);
  const tagOf = async (relation, options) =>
    (await check(Property.testShrinking(pairs, relation, options), { runs: 20 }))._tag;
  const structural = { shrink: "structural" };
  assert.equal(await tagOf(neitherRises), "Passed");
  assert.equal(await tagOf(neitherRises, structural), "Falsified");
  assert.equal(await tagOf(([a], [b]) => b <= a, structural), "Passed");
  assertRefuses(() => Property.testShrinking(pairs, neitherRises, { shrink: "none" }), /shrink/);
});
