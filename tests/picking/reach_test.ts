/** Values that a run must reach, whatever its seed. */
import assert from "node:assert/strict";
import * as DateTime from "effect/DateTime";
import { Gen } from "../../mod.ts";
import { zonedDateTime } from "../../src/gen/data.ts";
import { Dictionary } from "../../src/picking/dictionary.ts";
import { Picker } from "../../src/picking/picker.ts";
import { print } from "../../src/value/print.ts";
import { read } from "../gen/laws.ts";

const SEEDS = 20;

const runsOf = (gen, count) =>
  Array.from({ length: SEEDS }, (_, seed) => Gen.sample(gen, { seed, count }));

/** Each of `wanted`, a value, a pattern or a predicate, is met in that `share` of the runs. */
function assertReaches(gen, count, wanted, share = 1) {
  const runs = runsOf(gen, count);
  for (const one of wanted) {
    const isIt = typeof one === "function"
      ? one
      : (value) => one instanceof RegExp ? one.test(value) : Object.is(value, one);
    const met = runs.filter((run) => run.some(isIt)).length;
    const name = typeof one === "function" ? one : print(one);
    assert.ok(met >= share * SEEDS, `${name} was met in ${met} runs of ${SEEDS}`);
  }
}

const between = (min, max) => (n) => n >= min && n <= max;
const shareOf = (values, counts) => values.filter(counts).length / values.length;

Deno.test("integers of every size, round numbers and units of time come in 1,000 cases", () => {
  assertReaches(Gen.int(), 1000, [between(140, 250), between(300, 499), between(600, 999)], 0.95);
  const nearUnits = [between(1900, 2030), between(59_500, 59_999), between(999_500, 999_999)];
  assertReaches(Gen.int(), 1000, [...nearUnits, 1000, 1e6, 60_000, 86_400_000], 0.7);
});

Deno.test("every field has its simplest value in every default run", () => {
  const record = Gen.struct({
    int: Gen.int(),
    float: Gen.float(),
    bigint: Gen.bigint(),
    string: Gen.string(),
    array: Gen.array(Gen.int()),
    date: Gen.date(),
  });
  assertReaches(record, 100, [
    ({ int }) => int === 0,
    ({ float }) => Object.is(float, 0),
    ({ bigint }) => bigint === 0n,
    ({ string }) => string === "",
    ({ array }) => array.length === 0,
    ({ array }) => array.includes(0),
    ({ date }) => date.getTime() === 0,
  ]);
});

Deno.test("the last field of a wide value reaches its full length as the first does", () => {
  const twenty = (gen) => Gen.tuple(...Array(20).fill(gen));
  const isFull = (at) => (fields) => fields[at].length === 255;
  assertReaches(twenty(Gen.string({ maxLength: 255 })), 100, [isFull(0), isFull(19)]);
  const rows = Gen.array(Gen.boolean(), { maxLength: 255 });
  const nested = Gen.map(Gen.tuple(rows, twenty(rows)), ([, fields]) => fields);
  assertReaches(nested, 100, [isFull(0), isFull(19)]);
});

Deno.test("a small domain is covered in a default run", () => {
  const record = Gen.struct({
    admin: Gen.boolean(),
    role: Gen.elements(["a", "b", "c"]),
    level: Gen.int({ min: 1, max: 4 }),
    active: Gen.boolean(),
  });
  for (const run of runsOf(record, 100)) assert.equal(new Set(run.map(print)).size, 48);
  for (const run of runsOf(Gen.int({ min: 1, max: 70 }), 100)) assert.equal(new Set(run).size, 70);
});

Deno.test("words, line ends and escapes come in 1,000 cases, as strings and as keys", () => {
  const words = ["constructor", "__proto__", "null", "true", "NaN"];
  const tokens = [/\r\n/, /\\"/, /\$&/, /%20/, /&amp;/, /\.\.\//, /^[!-/:-@]{3}$/, /^\s+$/];
  assertReaches(Gen.string(), 1000, words);
  assertReaches(Gen.string(), 1000, ["toString", "-0", "1e3", ...tokens], 0.85);
  const keys = Gen.map(Gen.record(Gen.string(), Gen.constant(0)), Object.keys);
  assertReaches(keys, 200, words.slice(0, 4).map((word) => (all) => all.includes(word)));
});

Deno.test("a default run has every control character, and most marks twice in a row", () => {
  const controls = Array.from({ length: 32 }, (_, code) => String.fromCharCode(code));
  const having = (token) => (text) => text.includes(token);
  assertReaches(Gen.string(), 100, controls.map(having), 0.9);
  assertReaches(Gen.string(), 100, ["''", "//", "&&", "::", "${", "]]>"].map(having), 0.7);
});

Deno.test("a default run has every subset of five values", () => {
  for (const run of runsOf(Gen.subset([1, 2, 3, 4, 5]), 100)) {
    assert.equal(new Set(run.map(String)).size, 32);
  }
});

Deno.test("a long run has the same mix of cases throughout", () => {
  const numbers = Gen.sample(Gen.int(), { seed: 1, count: 4800 });
  const [early, late] = [numbers.slice(0, 1600), numbers.slice(3200)];
  for (const isOfKind of [between(0, 0), between(-1000, 1000), between(2 ** 28, 2 ** 31 - 9)]) {
    assert.ok(Math.abs(shareOf(early, isOfKind) - shareOf(late, isOfKind)) < 0.03, `${isOfKind}`);
  }
});

Deno.test("each punctuation mark comes alone", () => {
  assertReaches(Gen.string(), 1000, [..."[]{}()<>,;:=!?&|"], 0.75);
});

Deno.test("two documents differ in one place, also if their generators were made apart", () => {
  const differences = (a, b) =>
    a && b && typeof a === "object" && typeof b === "object"
      ? Object.keys({ ...a, ...b }).reduce((sum, key) => sum + differences(a[key], b[key]), 0)
      : Number(a !== b);
  const isNearCopy = ([a, b]) => JSON.stringify(a).length > 20 && differences(a, b) === 1;
  assertReaches(Gen.tuple(Gen.json(), Gen.json()), 300, [isNearCopy], 0.85);
});

Deno.test("a list comes beside a copy in which an element has moved", () => {
  const ids = Gen.array(Gen.int());
  const isMoved = ([a, b]) =>
    new Set(a).size > 2 && `${a}` !== `${b}` && `${a.toReversed()}` !== `${b}` &&
    `${a.toSorted()}` === `${b.toSorted()}`;
  assertReaches(Gen.tuple(ids, ids), 1000, [isMoved], 0.85);
});

Deno.test("a bigint comes beside its negation as a number", () => {
  const isNegation = ([big, n]) => Math.abs(n) > 1 && big === BigInt(-n);
  assertReaches(Gen.tuple(Gen.bigint(), Gen.int()), 500, [isNegation], 0.85);
});

Deno.test("whole cases are printable ASCII, or keep to a tiny alphabet", () => {
  const texts = Gen.map(Gen.array(Gen.string(), { minLength: 8 }), (all) => all.join(""));
  assertReaches(texts, 100, [
    (text) => new Set(text).size > 30 && /^[ -~]*$/.test(text),
    (text) => text.length > 30 && new Set(text).size <= 4,
  ]);
});

Deno.test("one case holds related values", () => {
  const pairs = (gen) => Gen.tuple(gen, gen);
  assertReaches(pairs(Gen.int()), 300, [([a, b]) => a > 9 && a === -b], 0.9);
  assertReaches(pairs(Gen.bigint()), 300, [([a, b]) => a > 9n && a === -b], 0.9);
  const hasBothZeros = (xs) => [0, -0].every((zero) => xs.some((x) => Object.is(x, zero)));
  assertReaches(Gen.array(Gen.float()), 100, [hasBothZeros], 0.9);
  assertReaches(pairs(Gen.string()), 300, [
    ([a, b]) => a.length > 2 && a !== b && b.startsWith(a),
    ([a, b]) => a !== b && a.toLowerCase() === b.toLowerCase(),
  ], 0.9);
});

Deno.test("dates come at the edges of calendars", () => {
  const isoDates = Gen.map(Gen.date(), (date) => date.toISOString());
  const edges = [
    /^00\d\d/,
    /-02-29T/,
    /12-31T23:59:59.999/,
    /^\d\d00-01-01/,
    /^20..-03-(0[89]|1[0-4])T0[67]/,
  ];
  assertReaches(isoDates, 1000, edges, 0.9);
});

Deno.test("a zoned time comes within an hour of a change in its own zone", () => {
  const offsetAfter = (time, hours) => DateTime.zonedOffset(DateTime.add(time, { hours }));
  const isAtChange = (time) =>
    Math.abs(time.epochMilliseconds) < 1e13 && offsetAfter(time, -2) !== offsetAfter(time, 2);
  const times = Gen.sample(zonedDateTime(), { seed: 1, count: 300 }).filter(isAtChange);
  assert.ok(times.length > 25 && new Set(times.map(({ zone }) => zone.id)).size >= 5);
});

Deno.test("deep JSON is rare, unless a depth is stated", () => {
  const depthOf = (value) =>
    typeof value === "object" && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  const depths = (options, count) => Gen.sample(Gen.json(options), { seed: 1, count }).map(depthOf);
  const byDefault = depths({}, 2000);
  assert.ok(shareOf(byDefault, (depth) => depth > 5) < 0.03);
  assert.ok(shareOf(byDefault, (depth) => depth > 9) < 0.003);
  assert.ok(shareOf(byDefault, (depth) => depth >= 4) > 0.1);
  assert.ok(depths({ maxDepth: 20 }, 100).includes(20));
});

Deno.test("the literals of a dictionary are picked, within the generator's bounds", () => {
  const dictionary = new Dictionary(["magic", "né", 48_879, 0.617, 77n ** 20n]);
  const picked = (gen) =>
    Array.from({ length: 300 }, (_, i) => read(gen, Picker.forCase(1, i, 0, dictionary)).value);
  assert.ok(picked(Gen.int()).includes(48_879));
  assert.ok(picked(Gen.float()).includes(0.617));
  assert.ok(picked(Gen.bigint()).includes(77n ** 20n));
  assert.ok(picked(Gen.string()).includes("magic"));
  assert.ok(
    picked(Gen.string({ charset: "ascii", maxLength: 4 })).every((s) => /^[ -~]{0,4}$/.test(s)),
  );
});

Deno.test("every string keeps to its lengths and its character set", () => {
  const allowed = { ascii: /^[ -~]*$/, unicode: /^\P{Surrogate}*$/u, utf16: /^/ };
  for (const [charset, pattern] of Object.entries(allowed)) {
    for (const [minLength, maxLength] of [[0, 0], [1, 1], [2, 3], [0, 9], [40, 40]]) {
      const texts = Gen.array(Gen.string({ charset, minLength, maxLength }), { maxLength: 8 });
      for (const text of Gen.sample(texts, { seed: 1, count: 1500 }).flat()) {
        assert.ok(between(minLength, maxLength)(text.length) && pattern.test(text), print(text));
      }
    }
  }
});

Deno.test("two texts have characters that differ in only one half of a surrogate pair", () => {
  const pairsIn = (text) => [...text].filter(({ length }) => length === 2);
  const shareOnly = (half) => ([left, right]) =>
    pairsIn(left).some((a) => pairsIn(right).some((b) => a !== b && a[half] === b[half]));
  assertReaches(Gen.tuple(Gen.string(), Gen.string()), 1000, [0, 1].map(shareOnly));
});
