import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { charsMatching } from "../../src/gen/text/char_set.ts";
import { charsets } from "../../src/gen/text/characters.ts";
import { Picker } from "../../src/picking/picker.ts";
import { branches, integers } from "../../src/picking/picking.ts";
import { makeRange } from "../../src/picking/range.ts";

const anyCase = Gen.tuple(Gen.int(), Gen.int({ min: 0, max: 999 }));
const anyRange = Gen.oneOf(
  Gen.map(
    Gen.tuple(
      Gen.int(),
      Gen.oneOf(Gen.int({ min: 0, max: 99 }), Gen.int({ min: 0, max: 2 ** 52 })),
    ),
    ([min, width]) => makeRange(min, min + width, integers),
  ),
  Gen.elements([
    makeRange(-(2 ** 31), 2 ** 31 - 1, integers),
    makeRange(0, 2 ** 32, integers),
    makeRange(0, 3, branches),
    ...Object.values(charsets).map(({ indexes }) => indexes),
    ...["[a-f]", "\\s", "\\p{L}"].map((source) => charsMatching(source, "u").range),
  ]),
);

Deno.test("picking many at once gives what single picks do, all in range", () => {
  const lengths = Gen.weighted([9, Gen.int({ min: 0, max: 3 })], [
    1,
    Gen.int({ min: 0, max: 1500 }),
  ]);
  const runs = Gen.flatMap(
    Gen.array(anyRange, { minLength: 1, maxLength: 3 }),
    (ranges) => Gen.array(Gen.tuple(Gen.elements(ranges), lengths), { maxLength: 12 }),
  );
  Property.assertSync(
    Property.forAll(anyCase, runs, (where, runs) => {
      const [together, apart] = [Picker.forCase(...where), Picker.forCase(...where)];
      for (const [range, length] of runs) {
        const values = together.pickMany(range, length);
        assert.deepEqual(values, Array.from({ length }, () => apart.pick(range)));
        assert.ok(values.every((n) => Number.isInteger(n) && n >= range.min && n <= range.max));
      }
    }),
    { seed: 1, runs: 3000 },
  );
});

Deno.test("a case depends only on the seed and its number", () => {
  const rows = Gen.array(Gen.tuple(Gen.string(), Gen.int()));
  const sample = (seed, count) => Gen.sample(rows, { seed, count });
  assert.deepEqual(sample(3, 50).slice(0, 20), sample(3, 20));
  assert.notDeepEqual(sample(3, 20).slice(1), sample(4, 19));
});

Deno.test("a generator that has been used much picks what a new one does", () => {
  // With an origin, the default range is not the one that all generators share.
  for (const bounds of [{ origin: 0 }, { min: 3, max: 9 }, { min: -(2 ** 53) + 1, max: -1 }]) {
    const lists = () => Gen.array(Gen.int(bounds));
    const used = lists();
    Gen.sample(used, { seed: 2, count: 5000 });
    const options = { seed: 1, count: 100 };
    assert.deepEqual(Gen.sample(used, options), Gen.sample(lists(), options));
  }
});

Deno.test("every power of two from 2^14 is picked, with its neighbours and either sign", () => {
  const wide = Gen.int({ min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });
  const picked = new Set(Gen.sample(Gen.array(wide), { seed: 1, count: 20_000 }).flat());
  for (let exponent = 14; exponent < 53; exponent++) {
    for (const n of [2 ** exponent - 1, 2 ** exponent, 2 ** exponent + 1]) {
      assert.ok(picked.has(n) && picked.has(-n), `${n}`);
    }
  }
});

Deno.test("records come sorted by a field, although a field of another range lies between", () => {
  const event = Gen.struct({
    at: Gen.int({ min: 0, max: 1e9 }),
    kind: Gen.int({ min: 0, max: 3 }),
  });
  const logs = Gen.array(event, { minLength: 15, maxLength: 15 });
  for (let seed = 0; seed < 20; seed++) {
    const isSorted = (log) => log.every(({ at }, i) => i === 0 || log[i - 1].at < at);
    assert.ok(Gen.sample(logs, { seed, count: 100 }).some(isSorted));
  }
});

Deno.test("uniform picks are evenly spread, and the default ones favour the bounds", () => {
  const counts = (gen) => {
    const values = Gen.sample(gen, { count: 20_000, seed: 1 });
    return Array.from({ length: 100 }, (_, n) => values.filter((value) => value === n).length);
  };
  const percent = Gen.int({ min: 0, max: 99 });
  assert.ok(counts(Gen.uniform(percent)).every((count) => count > 140 && count < 260));
  const biased = counts(percent);
  assert.ok(biased[0] > 600 && biased[99] > 600 && biased.every((count) => count > 80));
});
