/** Failures whose smallest input lies beyond values that pass. */
import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { assertEndsAt, falsify, seeds } from "../outcomes.ts";

const upTo = (max) => Gen.int({ min: 0, max });
const indexes = (length) => Array.from({ length }, (_, i) => i);
const failingOn = (gen, fails) => Property.forAll(gen, (value) => !fails(value));

function endsAt(name, gen, fails, ...smallest) {
  const endings = smallest.map((value) => [value]);
  Deno.test(name, () => assertEndsAt(failingOn(gen, fails), endings, { count: 8, runs: 20_000 }));
}

const float = Gen.float();
endsAt("a whole float above 7", float, (x) => Number.isInteger(x) && x > 7, 8);
endsAt("a whole float above 1234", float, (x) => Number.isInteger(x) && x > 1234, 1235);
endsAt("an exact half", float, (x) => Math.abs(x % 1) === 0.5, 0.5, -0.5);
endsAt("an exact half above 100", float, (x) => x % 1 === 0.5 && x > 100, 100.5);
endsAt("an exact half of 32 bits", Gen.float({ bits: 32 }), (x) => x % 1 === 0.5, 0.5);
endsAt("a readable boundary stays", float, (x) => x >= 1234.5 && x < 1300, 1234.5);
endsAt("a fraction from 1e-11 up", Gen.fraction(), (x) => x >= 1e-11, 1e-11);
endsAt("a fraction from 0.37 up", Gen.fraction(), (x) => x >= 0.37, 0.37);
endsAt("a fraction in a band", Gen.signedFraction(), (x) => x < -0.31 && x > -0.39, -0.32);

endsAt("an even float, in a range", Gen.float({ min: 5, max: 500 }), (x) => x % 2 === 0, 6);
endsAt("a float and its negation", Gen.tuple(float, float), ([a, b]) => a > 0 && a === -b, [1, -1]);

const json = Gen.json();
endsAt(
  "an inherited key becomes the value",
  json,
  (value) => JSON.stringify(value).includes('"constructor"'),
  "constructor",
);

const losesObject = (a, b) =>
  a !== null && typeof a === "object" && (b === null ? !Array.isArray(a) : typeof b === "object" &&
    Object.keys(a).some((key) => Object.hasOwn(b, key) && losesObject(a[key], b[key])));
endsAt(
  "two documents lose the same nesting",
  Gen.tuple(Gen.record(Gen.constant("k"), json), Gen.record(Gen.constant("k"), json)),
  ([a, b]) => losesObject(a, b),
  [{ k: {} }, { k: null }],
);

endsAt(
  "two bigints with a large sum",
  Gen.tuple(Gen.bigint({ min: 2n, max: 2n ** 80n }), Gen.bigint({ min: 2n, max: 2n ** 80n })),
  ([a, b]) => a + b > 2n ** 60n,
  [2n, 2n ** 60n - 1n],
);

Deno.test("a large quotient is shrunk in few calls", async () => {
  for (const seed of seeds(8)) {
    let calls = 0;
    const isLarge = ([a, b]) => (calls++, b > 10n ** 7n && a / b > 10n ** 7n);
    const pairs = Gen.tuple(Gen.bigint(), Gen.bigint());
    const result = await falsify(failingOn(pairs, isLarge), { seed, runs: 2000, explain: false });
    assert.deepEqual(result.counterexample, [[(10n ** 7n + 1n) ** 2n, 10n ** 7n + 1n]]);
    assert.ok(calls < 5000, `seed ${seed} took ${calls} calls`);
  }
});

const digits = Gen.array(upTo(9));
endsAt("a length of 2 modulo 3", digits, (xs) => xs.length % 3 === 2, [0, 0]);
endsAt("a length of 15 modulo 16", Gen.string(), (s) => s.length % 16 === 15, "a".repeat(15));
endsAt("a periodic length and a value", digits, (xs) => xs.length % 5 === 3 && xs.includes(9), [
  0,
  0,
  9,
]);
endsAt(
  "a periodic number of members",
  Gen.setOf(upTo(999)),
  ({ size }) => size % 5 === 3,
  new Set([0, 1, 2]),
);

endsAt("13 modulo 97", upTo(2e9), (n) => n % 97 === 13, 13);
endsAt("the last hours of a day", upTo(1e6), (n) => n % 24 >= 22, 22);
endsAt("the last half minute of an hour", upTo(2e9), (n) => n % 3600 >= 3570, 3570);
endsAt("a period above a threshold", upTo(2e9), (n) => n > 200 && n % 97 === 41, 235);
endsAt("a short period, away from 0", Gen.int({ min: 1000, max: 9e4 }), (n) => n % 11 === 3, 1004);
endsAt(
  "a periodic bigint, far from 0",
  Gen.bigint({ min: 10n ** 30n, max: 10n ** 40n }),
  (n) => n % 7n === 3n,
  10n ** 30n + 2n,
);
endsAt("a periodic bigint", Gen.bigint({ min: 0n }), (n) => n % 1000n === 999n, 999n);
endsAt("the 31st of a month", Gen.date(), (date) => date.getUTCDate() === 31, new Date(-1));
endsAt(
  "a bigint and its negation as a number",
  Gen.tuple(Gen.bigint(), Gen.int()),
  ([a, b]) => b > 0 && a === -BigInt(b),
  [-1n, 1],
);

const text = Gen.string();
endsAt("an upper-case letter", text, (s) => s !== s.toLowerCase(), "A");
endsAt("an upper-case character", Gen.char(), (s) => s !== s.toLowerCase(), "A");
endsAt("white space", text, (s) => s.trim() !== s, " ");
endsAt("a letter outside ASCII", text, (s) => /(?![a-z])\p{L}/iu.test(s), "ª");
endsAt("a character that needs an escape", text, (s) => /["\\]/.test(s), '"');
endsAt("an inherited name", text, (s) => s in {}, "valueOf");
endsAt(
  "other punctuation in a shorter text",
  Gen.string({ charset: "ascii" }),
  (s) => /.\[/.test(s) || s === "~",
  "~",
);

const hasText = (json, part) => JSON.stringify(json).includes(part);
endsAt("a key becomes the whole value", Gen.json(), (json) => hasText(json, "&"), "&");
const hasKey = (value) =>
  typeof value === "object" && value !== null &&
  Object.entries(value).some(([key, inner]) => key.includes("#") || hasKey(inner));
endsAt("an inner object becomes the outer record", Gen.record(text, Gen.json()), hasKey, {
  "#": null,
});
const hasPair = (value) => Array.isArray(value) && (value[1] === true || value.some(hasPair));
endsAt("an inner array becomes the outer one", Gen.array(Gen.json()), hasPair, [null, true]);

const nodes = Gen.flatMap(
  Gen.int({ min: 1, max: 15 }),
  (count) => Gen.array(upTo(count - 1), { minLength: count, maxLength: count }),
);
const hasTriangle = (next) => next.some((to, from) => to !== from && next[next[to]] === from);
endsAt("nodes that refer to each other by index", nodes, hasTriangle, [1, 2, 0], [2, 0, 1]);

const inversions = (order) =>
  order.reduce((sum, item, i) => sum + order.slice(i).filter((later) => later < item).length, 0);

Deno.test("a permutation ends at the fewest inversions", async () => {
  const fewest = [
    [(order) => order.indexOf(3) > order.indexOf(7), 4],
    [(order) => order[0] > order[9], 9],
    [(order) => order.indexOf(0) >= 6, 6],
    [(order) => Math.abs(order.indexOf(2) - order.indexOf(8)) === 1, 5],
    [(order) => order.some((item, i) => item > order[i + 1] && order[i + 1] > order[i + 2]), 3],
  ];
  for (const [fails, expected] of fewest) {
    for (const seed of seeds(8)) {
      const { counterexample } = await falsify(failingOn(Gen.permutation(indexes(10)), fails), {
        seed,
      });
      assert.equal(inversions(counterexample[0]), expected, `${fails}: ${counterexample}`);
    }
  }
});

const isSameNested = ([a, b]) =>
  Array.isArray(a) && hasText(a, "true") && JSON.stringify(a) === JSON.stringify(b);
const nested = Gen.recursive(Gen.boolean(), (self) => Gen.array(self, { maxLength: 2 }));
endsAt("two equal values lose their nesting together", Gen.tuple(nested, nested), isSameNested, [[
  true,
], [true]]);

const hasPlus = (bytes) => btoa(String.fromCharCode(...bytes)).includes("+");
endsAt("fewer bytes with other values", Gen.typedArray(Uint8Array), hasPlus, Uint8Array.of(248));
endsAt("a literal word", text, (s) => /^(null|true|false|no)$/i.test(s), "no");
