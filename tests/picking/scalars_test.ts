import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { Gen } from "../../mod.ts";
import { Picker } from "../../src/picking/picker.ts";
import { read } from "../gen/laws.ts";

/** Each generator, with values that it cannot give. */
const SCALARS = {
  fraction: [Gen.fraction(), -0.5, 2, NaN, "0"],
  signedFraction: [Gen.signedFraction(), 1.5],
  float: [Gen.float({ nan: true, infinity: true }), 1n],
  "narrow float": [Gen.float({ min: 0, max: 9, bits: 32 }), 0.1, -0, 10, NaN],
  bigint: [Gen.bigint(), 1, 1n << 255n],
  "narrow bigint": [Gen.bigint({ min: 10n ** 30n, max: 10n ** 30n + 99n }), 0n],
  date: [Gen.date({ min: new Date(0) }), new Date(-1), new Date(NaN), 5],
  string: [Gen.string(), "\ud800", "a".repeat(101), 1],
  "ASCII string": [Gen.string({ charset: "ascii", minLength: 1 }), "", "é", "\n"],
  "UTF-16 string": [Gen.string({ charset: "utf16", minLength: 2, maxLength: 9 }), "a"],
  char: [Gen.char({ category: "L" }), "1", "ab", ""],
  email: [Gen.email(), "a@b", 1],
  uuid: [Gen.uuid(), ""],
  pattern: [Gen.stringMatching(/^[a-f]+!$/), "g!"],
};

for (const [name, [gen, ...impossible]] of Object.entries(SCALARS)) {
  Deno.test(`${name} records its value, and writes the tree of any other that it can give`, () => {
    const values = Gen.sample(gen, { seed: 1, count: 100 });
    const { value, tree } = read(gen, Picker.forCase(2, 0));
    const { scalar } = tree.children[0];
    assert.deepEqual(scalar.value, value);
    for (const other of values) {
      assert.deepEqual(read(gen, new Picker(0), { children: [scalar.treeOf(other)] }).value, other);
    }
    for (const other of impossible) assert.equal(scalar.treeOf(other), undefined, String(other));
  });
}

Deno.test("a Date from another realm is accepted as a bound", () => {
  const [min, max] = runInNewContext("[new Date(5), new Date(6)]");
  const times = Gen.sample(Gen.date({ min, max }), { count: 100 }).map(Number);
  assert.deepEqual(new Set(times), new Set([5, 6]));
  assert.throws(() => Gen.date({ min: Object.create(Date.prototype) }), /min must be a valid Date/);
});
