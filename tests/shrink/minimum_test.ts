import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { assertEndsAt, check, falsify, seeds } from "../outcomes.ts";

const { forAll } = Property;
const upTo = (max) => Gen.int({ min: 0, max });
const exactly = (gen, length) => Gen.array(gen, { minLength: length, maxLength: length });

for (const shrink of ["structural", "local"]) {
  const endsAt = (name, property, ...smallest) =>
    Deno.test(`${shrink}: ${name}`, () => assertEndsAt(property, smallest, { shrink }));

  endsAt("a limit is found exactly", forAll(upTo(100), (n) => n < 12), [12]);

  endsAt("x < y ends at zeros", forAll(upTo(100), upTo(100), (x, y) => x < y), [0, 0]);

  endsAt(
    "x < y ends at zeros when y is drawn inside a flatMap",
    forAll(Gen.flatMap(upTo(100), (x) => Gen.map(upTo(100), (y) => [x, y])), ([x, y]) => x < y),
    [[0, 0]],
  );

  const gcd = (a, b) => b === 0 ? a : gcd(b, a % b);
  endsAt(
    "nested properties shrink together",
    forAll(Gen.int({ min: 1, max: 1000 }), (a) => forAll(upTo(1000), (b) => gcd(a, b) > 1)),
    [1, 0],
  );

  const towardsJust = Gen.flatMap(
    Gen.boolean(),
    (isMissing) => isMissing ? Gen.constant(null) : Gen.prim(),
  );
  Deno.test(`${shrink}: a step may read samples that the first run never did`, async () => {
    const starts = new Set();
    for (const seed of seeds(100)) {
      const result = await falsify(forAll(towardsJust, () => false), { seed, shrink });
      starts.add(result.original[0]);
      assert.deepEqual(result.counterexample, [0]);
    }
    assert.ok(starts.has(null));
  });
}

Deno.test("a length and then that many integers end at two that differ", () =>
  assertEndsAt(
    forAll(Gen.flatMap(upTo(10), (n) => exactly(upTo(100), n)), (xs) => new Set(xs).size < 2),
    [[[0, 1]], [[1, 0]]],
  ));

Deno.test("a draw after a promise shrinks with the draw that it depends on", () =>
  assertEndsAt(
    Property.gen(function* () {
      const low = yield* upTo(100);
      yield* Effect.promise(() => Promise.resolve());
      return low < 5 || (yield* Gen.int({ min: low, max: 2 * low })) < low + 3;
    }),
    [[5, 8]],
  ));

Deno.test("so does a property that an async body returns", () =>
  assertEndsAt(
    forAll(upTo(100), async (high) => {
      await Promise.resolve();
      return forAll(upTo(high), (low) => low < 7);
    }),
    [[7, 7]],
  ));

Deno.test("a body that mutates its input is reported with the input as it was drawn", () =>
  assertEndsAt(
    forAll(Gen.array(Gen.struct({ n: upTo(100) })), (rows) => {
      const holds = rows.every(({ n }) => n < 50);
      for (const row of rows.splice(0)) row.n = -1;
      return holds;
    }),
    [[[{ n: 50 }]]],
  ));

Deno.test("a dependent bound holds in every candidate", async () => {
  const span = Gen.flatMap(upTo(1_000_000), (hi) => Gen.map(upTo(hi), (lo) => ({ hi, lo })));
  const seen = [];
  const property = forAll(span, ({ hi, lo }) => (seen.push({ hi, lo }), hi - lo < 10));
  await assertEndsAt(property, [[{ hi: 10, lo: 0 }]]);
  assert.deepEqual(seen.filter(({ hi, lo }) => lo > hi), []);
});

Deno.test("shrinking steps over what a filter rejects, and the body never sees it", async () => {
  const seen = [];
  const even = Gen.filter(upTo(1000), (n) => n % 2 === 0);
  await assertEndsAt(forAll(even, (n) => (seen.push(n), n < 101)), [[102]]);
  assert.deepEqual(seen.filter((n) => n % 2 === 1), []);
});

Deno.test("shrinking steps over what an assumption rejects", () =>
  assertEndsAt(forAll(upTo(1000), (n, t) => (t.assume(n % 3 === 0), n < 100)), [[102]]));

Deno.test("integers shrink to their origin, from either side and at any width", async () => {
  const { MAX_SAFE_INTEGER: max } = Number;
  const options = { count: 20 };
  await assertEndsAt(forAll(Gen.int(), (n) => n > -7), [[-7]], options);
  await assertEndsAt(forAll(Gen.int(), (n) => Math.abs(n) < 7), [[7]], options);
  const year = Gen.int({ min: 1900, max: 2100, origin: 2000 });
  await assertEndsAt(forAll(year, (n) => n > 1990), [[1990]], options);
  const widest = Gen.int({ min: -max, max });
  await assertEndsAt(forAll(widest, (n) => n < 2 ** 52 + 1), [[2 ** 52 + 1]], options);
});

Deno.test("a signed fraction crosses zero on its way down", async () => {
  const crossed = [];
  for (const seed of seeds(20)) {
    const property = forAll(Gen.signedFraction(), (x) => x > -0.2 && x < 0.4);
    const { original: [from], counterexample: [to] } = await falsify(property, { seed });
    assert.ok(Math.abs(to + 0.2) < 1e-12, `${from} ended at ${to}`);
    crossed.push(from > 0);
  }
  assert.ok(crossed.includes(true));
});

Deno.test("the mode none reports the first failing input", async () => {
  const result = await falsify(forAll(Gen.uniform(Gen.int()), (n) => n < 9), { shrink: "none" });
  assert.deepEqual([result.counterexample, result.shrinks], [result.original, 0]);
  assert.ok(result.counterexample[0] > 9);
});

Deno.test("the mode local moves no sample, so the first of two stays where it is", async () => {
  const property = forAll(Gen.uniform(exactly(upTo(1000), 2)), ([a, b]) => a + b < 1000);
  const endings = new Set();
  for (const seed of seeds(20)) {
    const { original, counterexample } = await falsify(property, { seed, shrink: "local" });
    assert.ok(counterexample[0].every((n, i) => n <= original[0][i]));
    endings.add(counterexample[0][0]);
  }
  assert.ok(endings.size > 1);
  await assertEndsAt(property, [[[0, 1000]]], { count: 20 });
});

Deno.test("apart from recording and confirming, no input is tried twice", async () => {
  const rows = Gen.array(Gen.tuple(upTo(50), Gen.array(upTo(9), { maxLength: 4 })));
  const fails = (list) => list.filter(([n, tags]) => n > 9 && tags.length > 0).length > 1;
  const shapes = [
    (body) => forAll(rows, body),
    (body) =>
      Property.gen(function* () {
        return body(yield* rows);
      }),
  ];
  for (const [shape, seed] of shapes.flatMap((shape) => seeds(10).map((seed) => [shape, seed]))) {
    const seen = [];
    const body = (list) => {
      if (seen.length > 0 || fails(list)) seen.push(JSON.stringify(list));
      return !fails(list);
    };
    await check(shape(body), { seed, explain: false });
    const tried = seen.slice(1, -1);
    assert.ok(tried.length > 10);
    assert.deepEqual(tried.filter((text, i) => tried.indexOf(text) !== i), []);
  }
});

Deno.test("an amount moves back into an earlier list, if that frees a place", () => {
  const amounts = Gen.array(upTo(500));
  const isLight = (xs, ys) =>
    xs.length === 0 || ys.length === 0 || [...xs, ...ys].reduce((a, b) => a + b) <= 800;
  return assertEndsAt(forAll(amounts, amounts, isLight), [[[301], [500]]]);
});

Deno.test("a list and its mirror image are found, and shrink together", () => {
  const long = Gen.array(Gen.int(), { maxLength: 60 });
  const differ = (xs, ys) => `${xs}` === `${ys}` || `${xs}` !== `${ys.toReversed()}`;
  return assertEndsAt(forAll(long, long, differ), [[[0, 1], [1, 0]]], { runs: 1000 });
});

Deno.test("a pass that gains a unit a round does not starve the one that would finish", async () => {
  for (const seed of seeds(30)) {
    let calls = 0;
    const areApart = (a, b) => (calls++, a < 10 || a === b || Math.abs(a - b) > 4);
    const result = await falsify(forAll(upTo(200), upTo(200), areApart), { seed, explain: false });
    assert.deepEqual(result.counterexample, [10, 6]);
    assert.ok(calls < 200, `seed ${seed} took ${calls} calls`);
  }
});
