/** Maps the gaps of each number generator: stretches of values that no pick falls in. */
import assert from "node:assert/strict";
import * as Duration from "effect/Duration";
import { Gen } from "../../mod.ts";

const SAFE = { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER };

/** The widest ratio between neighbours among the picks from `low` to `high`, and where it starts. */
function widestGap(numbers, low, high) {
  const sorted = Float64Array.from([low, high, ...numbers.filter((n) => n > low && n < high)])
    .sort();
  const ratios = sorted.slice(1).map((n, i) => n / sorted[i]);
  const ratio = ratios.reduce((a, b) => Math.max(a, b));
  return { ratio, from: sorted[ratios.indexOf(ratio)] };
}

const lengthOf = ({ length }) => length;
const ofLength = (gen, maxLength) => Gen.map(gen({ maxLength }), lengthOf);

/** A generator of numbers, the magnitudes to map, the widest gap allowed, and the signs. */
const MAPS = {
  int: [Gen.int(), 4, 2 ** 31, 1.6, [1, -1]],
  "safe int": [Gen.int(SAFE), 4, 2 ** 53, 2, [1, -1]],
  "int up to a million": [Gen.int({ min: 0, max: 1e6 }), 4, 1e6, 1.5, [1]],
  bigint: [Gen.map(Gen.bigint(), Number), 4, 2 ** 255, 10, [1, -1]],
  "64-bit bigint": [Gen.map(Gen.bigint({ min: 0n, max: 2n ** 64n }), Number), 4, 2 ** 64, 2, [1]],
  "everyday float": [Gen.float(), 1e-20, 1e25, 4, [1, -1]],
  "any float": [Gen.float(), 1e-307, 1e308, 1e12, [1, -1]],
  "float up to 1": [Gen.float({ min: 0, max: 1 }), 1e-20, 1, 2, [1]],
  fraction: [Gen.fraction(), 1e-15, 1, 3, [1]],
  "date, in milliseconds": [Gen.map(Gen.date(), Number), 4, 8e15, 10, [1, -1]],
  "date, in years": [Gen.map(Gen.date(), (date) => date.getUTCFullYear()), 4, 250_000, 2, [1, -1]],
  duration: [Gen.map(Gen.duration(), Duration.toMillis), 4, 3e10, 1.6, [1]],
  "length of a string": [ofLength(Gen.string, 2000), 4, 2000, 1.3, [1]],
  "length of an array": [ofLength((of) => Gen.array(Gen.int(), of), 500), 4, 500, 1.3, [1]],
};

for (const [name, [gen, low, high, allowed, signs]] of Object.entries(MAPS)) {
  Deno.test(`${name}: no gap among 25,000 picks is wider than a factor of ${allowed}`, () => {
    const numbers = Gen.sample(gen, { seed: 1, count: 25_000 });
    for (const sign of signs) {
      const { ratio, from } = widestGap(numbers.map((n) => sign * n), low, high);
      assert.ok(ratio <= allowed, `nothing from ${sign * from} to ${sign * from * ratio}`);
    }
  });
}
