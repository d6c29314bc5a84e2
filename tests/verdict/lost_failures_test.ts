/** When a stored failure stays, and failures that come and go. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Ref from "effect/Ref";
import { Gen, Property, Race } from "../../mod.ts";
import { Rng } from "../../src/picking/rng.ts";
import { memory } from "../../src/store/mod.ts";
import { check, falsify, seeds } from "../outcomes.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 1_000_000 });
const tokensIn = ({ store, name = "" }) => Effect.runSync(store.load(name));
const down = () => assert.fail(new Error("the database is down"));

/** A store with the one input on which `rare` fails, which no search finds. */
async function storeWithRare(options = {}) {
  const stored = { store: memory(), name: "rare", ...options };
  await falsify(rare, { ...stored, from: [[765_432]] });
  return stored;
}
const rare = forAll(numbers, (n) => n !== 765_432);

const outages = {
  "the layer fails": [rare, { layer: Layer.effectDiscard(Effect.sync(down)) }],
  "the body throws before it draws": [Property.gen(function* () {
    down();
    yield* numbers;
  })],
  "the body throws after it draws": [forAll(numbers, down)],
  "beforeEach throws": [rare, { beforeEach: down }],
  "the body returns before it draws": [forAll(() => true)],
  "the case is discarded": [forAll(numbers, (n, t) => t.assume(n !== 765_432))],
};

for (const [name, [property, options]] of Object.entries(outages)) {
  Deno.test(`a stored failure survives a run in which ${name}`, async () => {
    for (const shrink of ["structural", "none"]) {
      const stored = await storeWithRare({ shrink });
      await check(property, { ...stored, ...options, shrink: "structural" });
      assert.deepEqual((await falsify(rare, stored)).counterexample, [765_432]);
    }
  });
}

Deno.test("a check without a name drops nothing", async () => {
  const stored = await storeWithRare({ name: undefined });
  assert.equal((await check(forAll(numbers, () => true), stored))._tag, "Passed");
  await falsify(forAll(numbers, numbers, (n) => n < 5), stored);
  assert.deepEqual((await falsify(rare, stored)).counterexample, [765_432]);
});

Deno.test("a stored race keeps its inputs when the code gains steps, until it is mended", async () => {
  const race = (padding, isMended) =>
    forAll(numbers, (amount) =>
      Race.explore(Effect.gen(function* () {
        const total = yield* Ref.make(0);
        const add = Effect.gen(function* () {
          for (let i = 0; i < padding; i++) yield* Effect.yieldNow;
          if (isMended || amount !== 765_432) return yield* Ref.update(total, (n) => n + amount);
          yield* Ref.set(total, (yield* Ref.get(total)) + amount);
        });
        yield* Effect.all([add, add], { concurrency: 2 });
        return (yield* Ref.get(total)) === 2 * amount;
      })));
  const stored = { store: memory(), name: "race" };
  await falsify(race(0), { ...stored, from: Array(200).fill([765_432]) });
  for (const padding of [1, 3, 0]) {
    assert.deepEqual((await falsify(race(padding), stored)).counterexample, [765_432]);
  }
  assert.equal((await check(race(0, true), stored))._tag, "Passed");
  assert.deepEqual(tokensIn(stored), []);
});

Deno.test("a failure is in the store at every run after its first, and ends as one entry", async () => {
  const stored = { store: memory(), name: "early" };
  const sizes = [];
  let hasFailed = false;
  const property = forAll(numbers, (n) => {
    if (hasFailed) sizes.push(tokensIn(stored).length);
    hasFailed ||= n > 1000;
    return n <= 1000;
  });
  const { replay } = await falsify(property, stored);
  assert.deepEqual([[...new Set(sizes)], tokensIn(stored)], [[1], [replay]]);
});

Deno.test("a check that is interrupted at any run after the failure leaves it to the next", async () => {
  for (const runs of [1, 2, 5]) {
    const [stored, stop] = [{ store: memory(), name: "stopped" }, new AbortController()];
    let left = Infinity;
    const stopping = forAll(numbers, (n) => {
      if (--left === 0) return stop.abort(), new Promise(() => {});
      if (n > 1000) left = Math.min(left, runs);
      return n <= 1000;
    });
    await assert.rejects(Effect.runPromise(Property.check(stopping, { ...stored, seed: 1 }), stop));
    const { report, counterexample } = await falsify(forAll(numbers, (n) => n <= 1000), stored);
    assert.match(report, /by a stored failure/);
    assert.deepEqual([counterexample, tokensIn(stored).length], [[1001], 1]);
  }
});

Deno.test("a failure that comes and goes is shrunk, and has a token and a rate", async () => {
  for (const seed of seeds(10)) {
    const [rng, stored] = [new Rng(seed), { store: memory(), name: "flaky" }];
    const property = forAll(
      Gen.array(Gen.int()),
      (xs) => xs.filter((x) => x >= 100).length < 2 || rng.below(10) >= 7,
    );
    const { _tag, counterexample, rate, replay, report } = await check(property, {
      ...stored,
      seed,
    });
    assert.deepEqual([_tag, counterexample[0].length <= 3], ["Flaky", true], report);
    assert.ok(rate > 0.2 && rate < 1, report);
    assert.match(report, /failed in \d+ of \d+ runs/);
    for (const options of [{ replay }, stored, stored, stored]) {
      assert.deepEqual((await falsify(property, options)).counterexample, counterexample);
    }
    await check(forAll(Gen.array(Gen.int()), () => true), stored);
    assert.deepEqual(tokensIn(stored), []);
  }
});

Deno.test("without explain, a case is repeated only if it may come and go", async () => {
  const { random } = Math;
  const uses = [
    () => {},
    () => Math.random(),
    () => Date.now(),
    () => clearTimeout(setTimeout(Date)),
  ];
  const tags = [];
  for (const use of uses) {
    let calls = 0;
    const property = forAll(() => (use(), ++calls % 10 === 0));
    tags.push((await check(property, { explain: false }))._tag);
  }
  assert.deepEqual(tags, ["Falsified", "Flaky", "Flaky", "Flaky"]);
  assert.equal(Math.random, random);
});

Deno.test("a failure that was never repeated is not dropped after one pass", async () => {
  const stored = { store: memory(), name: "unshrunk", runs: 1 };
  await falsify(forAll(numbers, () => false), { ...stored, shrink: "none" });
  let calls = 0;
  const { report } = await check(forAll(numbers, () => ++calls % 5 !== 0), stored);
  assert.match(report, /by a stored failure/);
});

Deno.test("a store that gives something else than tokens costs one note", async () => {
  for (const loaded of [[null], [{ token: "w1_" }, { token: "w1_" }], undefined, "w1_", 7]) {
    const store = { ...memory(), load: () => Effect.succeed(loaded) };
    const { _tag, report } = await check(forAll(numbers, () => true), { store, name: "odd" });
    assert.deepEqual([_tag, report.match(/load gave/g).length], ["Passed", 1]);
  }
});
