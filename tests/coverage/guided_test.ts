import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Schema from "effect/Schema";
import { Gen, Machine, Property } from "../../mod.ts";
import { Guided } from "../../src/coverage/search/guided.ts";
import { GUIDE } from "../../src/property/search/guide.ts";
import { fromSchema } from "../../src/schema/mod.ts";
import { load, trace } from "./load.ts";

const SEEDS = [1, 2, 3, 4, 5];

const check = (gen, body, options) =>
  Effect.runPromise(
    Property.check(Property.forAll(gen, body), { explain: false, seed: 1, ...options }),
  );

const bytes = Gen.typedArray(Uint8Array);

/** A generator, a body that is false only behind a condition, and the least input that gets there. */
const bugs = {
  "a magic number": [Gen.int(), "(n) => n !== 0x5eed1234", 0x5eed1234],
  "a computed number": [Gen.int(), "(n) => 7 * n + 3 !== 8641972", 1234567],
  "a float": [Gen.float(), "(x) => x * 4 !== 1234.5", 308.625],
  "a bigint": [Gen.bigint(), "(n) => n - 1n !== 12345678901234567n", 12345678901234568n],
  "a date": [Gen.date(), "(d) => +d !== Date.UTC(2077, 6, 7)", new Date("2077-07-07")],
  "a prefix": [Gen.string(), "(s) => !s.startsWith('X-' + 'Retry:')", "X-Retry:"],
  "a pattern": [Gen.string(), "(s) => !/^id-a{4}$/.test(s)", "id-aaaa"],
  "bytes": [bytes, "(b) => (b[0] << 8 | b[1]) !== 0xcafe", Uint8Array.of(0xca, 0xfe)],
  "a key": [Gen.record(Gen.string(), Gen.int()), "(o) => o.port !== 8443", { port: 8443 }],
  "a difference that is false": [Gen.int(), "(n) => !!(n - 37 * 1024 * 1024)", 38797312],
  "two equations": [
    Gen.tuple(Gen.int(), Gen.int()),
    "([a, b]) => a + b !== 100003 || a - b !== 39999",
    [70001, 30002],
  ],
  "digits of a quotient": [Gen.int(), "(n) => String(n / 1000) !== '1234' + 56", 123456000],
  "a destructured key": [
    Gen.record(Gen.string(), Gen.int()),
    "(o) => { const { port, ttl } = o; return !port || ttl !== 8443 || port !== 1 }",
    { ttl: 8443, port: 1 },
  ],
  "JSON in a string": [
    Gen.string(),
    "(s) => { try { return JSON.parse(s).role !== 'admin' } catch { return true } }",
    '{"role":"admin"}',
  ],
  "a chain of steps": [
    Gen.array(Gen.string()),
    `(lines) => {
      const steps = ["HELO", "MAIL", "RCPT", "DATA", "QUIT"];
      return lines.reduce((at, line) => line === steps[at] ? at + 1 : 0, 0) < 5;
    }`,
    ["HELO", "MAIL", "RCPT", "DATA", "QUIT"],
  ],
  "a promise": [Gen.int(), "async (n) => (await n) !== 7654321", 7654321],
  "a schema": [fromSchema(Schema.Struct({ a: Schema.Int })), "(o) => o.a !== 918273", {
    a: 918273,
  }],
};

for (const [name, [gen, source, least]] of Object.entries(bugs)) {
  Deno.test(`guidance reaches ${name}, and the failure shrinks and replays without it`, async () => {
    for (const seed of SEEDS) {
      const result = await check(gen, load(source), { seed, runs: 20_000 });
      assert.deepEqual(result.counterexample, [least], result.report);
      const again = await check(gen, eval(source), { replay: result.replay, guided: false });
      assert.deepEqual(again.counterexample, [least]);
    }
  });
}

Deno.test("guidance reaches into an Effect that draws, and into a machine", async () => {
  const isMagic = load("(n) => n === 31415926");
  const draws = () => Effect.map(Gen.int(), (n) => !isMagic(n));
  const machine = Machine.make({ initial: 0, setup: () => ({}) }).pipe(
    Machine.command("put", {
      input: () => Gen.int(),
      run: (_system, n) => isMagic(n),
      check: (_model, _n, output) => !output,
    }),
  );
  for (const seed of SEEDS) {
    for (const property of [Property.forAll(draws), Machine.sequential(machine)]) {
      const { report } = await Effect.runPromise(Property.check(property, { seed, runs: 20_000 }));
      assert.match(report, /^Falsified[^]*31415926/);
    }
  }
});

Deno.test("a default run gains, and guided: false keeps it blind", () => {
  const body = load("(text, n) => !(text.startsWith('X-Retry:') && n === 86401)");
  const property = Property.forAll(Gen.string(), Gen.int(), body);
  const tags = (guided) =>
    SEEDS.map((seed) => Effect.runSync(Property.check(property, { seed, guided }))._tag);
  assert.deepEqual(new Set(tags(undefined)), new Set(["Falsified"]));
  assert.deepEqual(new Set(tags(false)), new Set(["Passed"]));
});

const PARSER = `(text) => {
  let depth = 0;
  for (const char of String(text)) if (char === "(") depth++; else if (char === ")") depth--;
  return depth > 3 || text === "never" + depth;
}`;

async function valuesOf(gen, run, options) {
  const values = [];
  const result = await check(gen, (value) => void (values.push(value), run(value)), options);
  assert.equal(result._tag, "Passed", result.report);
  return values;
}

Deno.test("a seed gives the same cases again, whatever ran in between", async () => {
  const run = load(PARSER);
  const first = await valuesOf(Gen.string(), run, { seed: 1, runs: 1500 });
  await valuesOf(Gen.json(), load(PARSER.replace("String", "JSON.stringify")), { runs: 300 });
  assert.deepEqual(await valuesOf(Gen.string(), run, { seed: 1, runs: 1500 }), first);
  const shard = { index: 1, count: 2 };
  assert.notDeepEqual(await valuesOf(Gen.string(), run, { seed: 1, runs: 3000, shard }), first);
});

Deno.test("every value is one that its generator can give", async () => {
  const gen = Gen.struct({
    n: Gen.filter(Gen.int({ min: 10, max: 999 }), (n) => n % 2 === 1),
    x: Gen.float({ min: 0, max: 1 }),
    text: Gen.string({ charset: "ascii", minLength: 2, maxLength: 5 }),
    any: Gen.string(),
    list: Gen.uniqueArray(Gen.int({ min: 0, max: 200 }), { minLength: 1, maxLength: 3 }),
    code: Gen.stringMatching(/^[A-F]{3}$/),
    first: Gen.shrinkTo("first", ["only shrunk"]),
  });
  const lure = load(`({ n, x, text, any, list, code }) => [n === 1000, n === 500, x > 1.5, x === -1,
    text === "", text === "too long", text.includes("é"), any === "\\ud800", list.length === 9,
    list[0] === list[1], list.includes(255), code === "xyz"]`);
  for (const { n, x, text, any, list, code, first } of await valuesOf(gen, lure, { runs: 3000 })) {
    assert.ok(n >= 10 && n <= 999 && n % 2 === 1 && x >= 0 && x <= 1 && any.isWellFormed());
    assert.match(`${text} ${code}`, /^[ -~]{2,5} [A-F]{3}$/);
    assert.ok(list.length >= 1 && list.length <= 3 && new Set(list).size === list.length);
    assert.equal(first, "first");
    assert.ok(list.every((item) => item >= 0 && item <= 200));
  }
});

Deno.test("the values of from are mutated", async () => {
  // No probe sees the text, so only a mutant of the given text can have most of its characters.
  const given = "kq7#vz!p0w^x9m";
  const overlap = (text) => [...new Set(given)].filter((char) => text.includes(char)).length;
  const options = { runs: 1000, from: [[given]] };
  const values = await valuesOf(Gen.string({ maxLength: 20 }), load("() => {}"), options);
  assert.ok(values.filter((text) => text !== given && overlap(text) >= 12).length > 10);
});

Deno.test("guidance changes neither the shares of t.cover nor the limit on discards", async () => {
  const covers = load(`(n, t) => t.cover("low", n < 500, 0.45)`);
  const assumes = load("(n, t) => { t.assume(n % 8 === 0); return n !== 5 }");
  for (const seed of SEEDS) {
    const gen = Gen.uniform(Gen.int({ min: 0, max: 999 }));
    const [guided, blind] = await Promise.all(
      [true, false].map((guided) => check(gen, covers, { seed, guided })),
    );
    assert.deepEqual([guided._tag, guided.labels], ["Passed", blind.labels]);
    assert.equal((await check(gen, assumes, { seed, runs: 500 }))._tag, "Passed");
  }
});

Deno.test("a comparison that is first met late in a search is still followed", async () => {
  // Only some operands are logged by then, so the case has to run again for its hints.
  const isMagic = load("(text) => text === 'X-' + 'Retry:'");
  for (const seed of SEEDS) {
    let cases = 0;
    const result = await check(Gen.string(), (text) => ++cases < 1500 || !isMagic(text), {
      seed,
      runs: 2000,
    });
    assert.deepEqual(result.counterexample, ["X-Retry:"]);
  }
});

Deno.test("the corpus stays as small as the code, however many cases run", async () => {
  const guide = globalThis[Symbol.for(GUIDE)];
  const strategy = new Guided(trace, 1);
  guide.strategy = () => strategy;
  try {
    await valuesOf(Gen.string(), load(PARSER), { runs: 20_000 });
  } finally {
    delete guide.strategy;
  }
  assert.ok(strategy.corpus.changes > 100);
  assert.ok(strategy.corpus.entries.size < 50, `${strategy.corpus.entries.size} entries`);
});
