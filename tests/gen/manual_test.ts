/** Keeps the tables of the two pages on generators true. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Gen, Property } from "../../mod.ts";
import * as Data from "../../src/gen/data.ts";
import { invert } from "../../src/gen/invert.ts";
import { Picker } from "../../src/picking/picker.ts";
import { read as readTree } from "./laws.ts";
import { print } from "../../src/value/print.ts";
import { falsify } from "../outcomes.ts";

const read = (page) => readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
const [generators, moving] = [read("generators.md"), read("from-fast-check.md")];

const digit = Gen.int({ min: 0, max: 9 });
const scope = { Gen, ...Data, digit, gen: digit, min: 1, max: 9 };
const evaluate = (call) =>
  new Function(...Object.keys(scope), `return ${call}`)(...Object.values(scope));

const rows = Array.from(
  generators.matchAll(/^\| `(.+?)` +\| `(.+?)` +\|/gm),
  (row) => row.slice(1),
);

Deno.test("the manual gives the simplest value of each generator", async () => {
  for (const [call, simplest] of rows) {
    const { counterexample } = await falsify(Property.forAll(evaluate(call), () => false));
    assert.equal(print(counterexample[0]), simplest, call);
  }
});

Deno.test("every generator inverts its values, unless it gives or runs a function", () => {
  const opaque = rows.map(([call]) => call).filter((call) => {
    const gen = evaluate(call);
    const inversions = Gen.sample(gen, { count: 12, seed: 1 }).map((
      value,
    ) => [value, invert(gen, value)]);
    for (const [value, { tree }] of inversions.filter(([, { _tag }]) => _tag === "Inverted")) {
      assert.equal(
        print(readTree(gen, new Picker(1), { children: [tree] }).value),
        print(value),
        call,
      );
    }
    return inversions.some(([, { _tag }]) => _tag !== "Inverted");
  });
  assert.deepEqual(opaque.map((call) => call.split(/[.(]/)[1]), [
    ...["infinite", "anything", "fn", "comparator"],
    ...["map", "flatMap", "branch", "gen", "map"],
  ]);
});

Deno.test("the manual has a row for every generator", () => {
  const calls = rows.map(([call]) => call);
  const names = [...Object.keys(Gen).map((name) => `Gen.${name}`), ...Object.keys(Data)];
  const missing = names.filter((name) => !calls.some((call) => call.includes(`${name}(`)));
  assert.deepEqual(missing, ["Gen.peek", "Gen.run", "Gen.sample"]);
});

Deno.test("each call that stands in for an arbitrary of fast-check gives values", () => {
  const calls = Array.from(moving.matchAll(/`(Gen\.\w+\(.*?)`/g), ([, call]) => call);
  assert.ok(calls.length > 50);
  for (const call of calls) {
    assert.equal(Gen.sample(evaluate(call), { count: 3, seed: 1 }).length, 3);
  }
});

Deno.test("the page on moving names every function of fast-check that makes an arbitrary", () => {
  for (const name of ["fast-check", "fast-check-5"]) {
    const path = new URL(`../../node_modules/${name}/lib/fast-check.d.ts`, import.meta.url);
    const makers = readFileSync(path, "utf8").matchAll(
      /declare function (\w+).*\): (?:Arbitrary|Memo|Letrec)/g,
    );
    const names = Array.from(makers, ([, maker]) => maker);
    assert.ok(names.length > 60, `found ${names.length} in ${name}`);
    assert.deepEqual(names.filter((maker) => !moving.includes(`\`${maker}\``)), []);
  }
});
