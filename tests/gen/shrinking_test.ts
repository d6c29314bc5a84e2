import assert from "node:assert/strict";
import { Gen, Property, Shrink, ShrinkTree } from "../../mod.ts";
import { Picker } from "../../src/picking/picker.ts";
import { assertEndsAt, falsify, seeds } from "../outcomes.ts";
import { read } from "./laws.ts";

const { forAll } = Property;
const upTo = (max) => Gen.int({ min: 0, max });
const few = { count: 20 };

Deno.test("a branch keeps its subtree while another is in use", () => {
  const first = Gen.map(Gen.int(), (n) => ["first", n]);
  const second = Gen.map(Gen.int(), (n) => ["second", n]);
  for (const choice of [Gen.oneOf(first, second), Gen.weighted([1, first], [3, second])]) {
    const taking = (sample, { children: [node] }) =>
      read(choice, new Picker(sample), { children: [{ ...node, sample }] });
    const start = { children: [{ children: [{ key: 1, sample: 77, children: [] }] }] };
    const away = taking(0, taking(1, start).tree);
    assert.equal(away.value[0], "first");
    assert.deepEqual(taking(1, away.tree).value, ["second", 77]);
  }
});

Deno.test("a branch that is not in use is not shrunk", async () => {
  const seen = [];
  const unused = Gen.map(Gen.int(), (n) => void seen.push(n));
  const choice = Gen.weighted([1, upTo(1000)], [1e-9, unused]);
  await assertEndsAt(forAll(choice, (n) => !(n >= 500)), [[500]], few);
  assert.deepEqual(seen, []);
});

Deno.test("a choice shrinks to the earliest branch that fails", async () => {
  const tagged = ["a", "b", "c", "d"].map((tag) => Gen.tuple(Gen.constant(tag), upTo(100)));
  const holds = ([tag, n]) => tag === "a" || n < 60;
  await assertEndsAt(forAll(Gen.oneOf(...tagged), holds), [[["b", 60]]]);
  await assertEndsAt(forAll(Gen.weighted(...tagged.map((gen, i) => [i + 1, gen])), holds), [[[
    "b",
    60,
  ]]]);
});

for (const shrink of ["structural", "local"]) {
  Deno.test(`${shrink}: no pass changes a frozen value, or swaps it with another`, async () => {
    const frozen = Gen.noShrink(upTo(1000));
    const mixed = Gen.tuple(
      frozen,
      upTo(1000),
      Gen.tuple(frozen, frozen),
      Gen.noShrink(Gen.string()),
    );
    for (const seed of seeds(30)) {
      const result = await falsify(forAll(mixed, ([, n]) => n < 100), { seed, shrink });
      assert.deepEqual(result.counterexample[0], result.original[0].with(1, 100));
    }
  });

  Deno.test(`${shrink}: a hand-written shrinker is followed, and nothing else`, async () => {
    const options = { ...few, shrink };
    const sizes = Gen.shrinkTo(4096, [1, 64, 512]);
    await assertEndsAt(forAll(sizes, (n) => n < 10), [[64]], options);
    await assertEndsAt(forAll(sizes, (n) => n < 1000), [[4096]], options);
    const tens = Gen.shrinkWith(Gen.constant(95), (n) => n >= 10 ? [n - 10] : []);
    await assertEndsAt(forAll(tens, upTo(99), (a, b) => a < 30 || b < 9), [[35, 9]], options);
    const halves = Gen.fromShrinkTree(ShrinkTree.unfold(2048, Shrink.dichotomy));
    await assertEndsAt(forAll(halves, (n) => n < 777), [[777]], options);
  });
}

Deno.test("frozen elements are dropped from a list, but never altered", async () => {
  const list = Gen.array(Gen.noShrink(upTo(1000)));
  for (const seed of seeds(30)) {
    const result = await falsify(forAll(list, (xs) => xs.every((x) => x < 500)), { seed });
    assert.equal(result.counterexample[0].length, 1);
    assert.ok(result.original[0].includes(result.counterexample[0][0]));
  }
});

const runaways = {
  "returned its own input": (n) => [n],
  "went round in a cycle": (n) => [n === 50 ? 51 : 50],
  "had not ended after 2000 steps": (n) => [n + 1],
  "had not ended after 10000 alternatives": function* () {
    for (let n = 0;; n--) yield n;
  },
  "threw": (n) => n === 50 ? [40] : JSON.parse("{"),
};

for (const [cause, shrinker] of Object.entries(runaways)) {
  Deno.test(`a shrinker that ${cause} leaves a failure, and is named`, async () => {
    const property = forAll(Gen.shrinkWith(Gen.constant(50), shrinker), (n) => n < 10);
    const { counterexample: [n], report } = await falsify(property);
    assert.ok(cause === "threw" ? n === 40 : n >= 50);
    assert.ok(report.includes(cause), report);
  });
}

Deno.test("toShrinkTree gives values that the generator can make, down to the minimum", () => {
  const even = Gen.map(Gen.int({ min: 5, max: 500 }), (n) => 2 * n);
  for (const tree of Gen.sample(Gen.toShrinkTree(even), { count: 20, seed: 1 })) {
    const values = () => Array.from(tree.children, ({ value }) => value);
    assert.ok(values().every((n) => n % 2 === 0 && n >= 10 && n < tree.value));
    assert.equal(values()[0] ?? tree.value, 10);
    assert.deepEqual(values(), values());
  }
});

Deno.test("toShrinkTree offers steps of every size", () => {
  for (const tree of Gen.sample(Gen.toShrinkTree(upTo(1_000_000)), { count: 20, seed: 1 })) {
    const values = Array.from(tree.children, ({ value }) => value);
    assert.deepEqual([...Shrink.dichotomy(tree.value)].filter((n) => !values.includes(n)), []);
  }
});
