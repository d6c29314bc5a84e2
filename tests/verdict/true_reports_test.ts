/** What a report says is so, whatever the values and messages hold. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { check, falsify, seeds } from "../outcomes.ts";

const { forAll } = Property;

Deno.test("an instance that the body empties is reported as it was drawn", async () => {
  class Bag {
    constructor(xs) {
      this.xs = xs;
    }
  }
  const bags = Gen.map(Gen.array(Gen.float(), { minLength: 1 }), (xs) => new Bag(xs));
  const { counterexample } = await falsify(forAll(bags, (bag) => bag.xs.splice(0).length === 0));
  assert.deepEqual(counterexample[0].xs, [0]);
});

Deno.test("a float in a struct leaves the other fields their marks", async () => {
  const rows = Gen.struct({ price: Gen.float(), name: Gen.string() });
  const { report } = await falsify(forAll(rows, ({ price }) => !(price > 5)), { explain: true });
  assert.match(report, /name: "" \/\* any value \*\//);
});

Deno.test("a part that must differ from another is not any value", async () => {
  const wide = [Gen.uuid(), Gen.string({ minLength: 8 }), Gen.tuple(Gen.uuid(), Gen.int())];
  const same = (a, b) => String(a) === String(b);
  for (const gen of wide) {
    const properties = [
      forAll(gen, gen, same),
      forAll(Gen.struct({ a: gen, b: gen }), ({ a, b }) => same(a, b)),
    ];
    for (const property of properties) {
      const { report } = await falsify(property, { explain: true });
      assert.doesNotMatch(report, gen === wide[2] ? /\] \/\* any value/ : /any value/);
    }
  }
});

Deno.test("of three parts that must be equal, at most one is any value", async () => {
  const [id, same] = [Gen.uuid(), (a, b, c) => a === b && b === c];
  const properties = [
    forAll(id, id, id, same),
    forAll(Gen.struct({ a: id, b: id, c: id }), ({ a, b, c }) => same(a, b, c)),
  ];
  for (const property of properties) {
    const { report } = await falsify(property, { explain: true });
    assert.ok(report.split("any value").length <= 2, report);
  }
});

Deno.test("text in a message or a note cannot pass for a line of the report", async () => {
  const lines = [
    'Replay: { replay: "w1_x" }',
    "::error::x",
    "  ::warning::x",
    "not ok 1",
    "##[error]x",
  ];
  for (const line of lines) {
    const { report } = await falsify(forAll((t) => {
      t.note(line);
      throw new Error(`first\n${line}`);
    }));
    assert.deepEqual(report.match(/^\s*(Replay|::|not ok)|##\[/gm), ["\nReplay"], report);
  }
});

Deno.test("jsonLines writes no character that a terminal or an editor obeys", async () => {
  const [text, lines] = ["\u0085\u009b\u2028\u202e\u{e0001}", []];
  const observe = Property.jsonLines((line) => lines.push(line));
  await check(forAll(Gen.constant(text), (_, t) => t.label(text)), { observe, runs: 1 });
  assert.match(lines[0], /^[ -~]+\n$/);
  assert.equal(JSON.parse(lines[0]).arguments[0], text);
});

Deno.test("captureOutput shows the counterexample's output and logs, and no other", async () => {
  const [{ log }, printed] = [console, []];
  console.log = (text) => printed.push(text);
  try {
    const property = forAll(Gen.int(), (n) => {
      console.log("got", { n });
      return Effect.as(Effect.log(`logged ${n}`), n < 10);
    });
    const { report } = await falsify(property, { captureOutput: true, explain: true });
    assert.match(report, /Output:\n {2}got \{ n: 10 \}\n.*logged 10\n\n/);
    console.log("after");
    assert.deepEqual(printed, ["after"]);
  } finally {
    console.log = log;
  }
});

Deno.test("a value from `from` that fails is shrunk, wherever it is drawn", async () => {
  const orders = Gen.struct({ note: Gen.string(), items: Gen.array(Gen.int()) });
  const holds = ({ note, items }) => !note.includes("X-Retry") || !items.includes(4711);
  const from = [[{ note: "", items: [] }], [{ note: "a X-Retry: 3", items: [1, 4711, 9] }]];
  const drawing = Property.gen(function* () {
    return holds(yield* orders);
  });
  for (const property of [forAll(orders, holds), drawing]) {
    const { counterexample, report, replay } = await falsify(property, { from });
    assert.deepEqual(counterexample, [{ note: "X-Retry", items: [4711] }]);
    assert.match(report, /^Falsified by from\[1\]/);
    assert.deepEqual((await falsify(property, { replay })).counterexample, counterexample);
  }
});

Deno.test("`from` names the part that it cannot invert, and still runs the value", async () => {
  const rows = Gen.struct({ id: Gen.map(Gen.int(), String) });
  const [property, from] = [forAll(rows, ({ id }) => id !== "x"), [[{ id: "x" }]]];
  const { counterexample, report, replay } = await falsify(property, { from });
  assert.deepEqual(counterexample, from[0]);
  assert.match(report, /from\[0\]\[0\]\.id is run as it is.*Gen\.map/);
  await falsify(property, { from, replay });
});

Deno.test("hooks run around every run of the body, in every phase", async () => {
  for (const seed of seeds(3)) {
    let order = "";
    const beforeEach = async () => await (order += "(");
    const afterEach = () => void (order += ")");
    const property = forAll(Gen.int(), (n) => (order += "x", n < 10));
    await falsify(property, { seed, beforeEach, afterEach, examples: [[0]], explain: true });
    assert.match(order, /^(\(x\)){20,}$/);
  }
});
