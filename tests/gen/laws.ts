/** The laws that every generator obeys. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { draw } from "../../src/gen/runtime/parse.ts";
import { invert } from "../../src/gen/invert.ts";
import { finishNow } from "../../src/gen/runtime/pure.ts";
import { GaveUp } from "../../src/gen/runtime/step.ts";
import { Picker } from "../../src/picking/picker.ts";
import { Recording } from "../../src/tree/recording.ts";
import { Minimal } from "../../src/tree/tree.ts";
import { print } from "../../src/value/print.ts";

export const anyTree = Gen.recursive(
  Gen.constant(Minimal),
  (self) =>
    Gen.struct({
      sample: Gen.oneOf(Gen.int({ min: -2, max: 6 }), Gen.int(), Gen.constant(undefined)),
      children: Gen.array(self, { maxLength: 5 }),
      key: Gen.elements([undefined, undefined, undefined, 0, 1, 2]),
    }),
);

export function read(gen, picker, tree) {
  const recording = new Recording(picker, tree);
  const value = finishNow("a law", draw(gen, recording.cursor), recording.cursor);
  return { value, tree: recording.tree };
}

/**
 * Registers a test of the laws. `valid` says whether a value is one that `gen` may give; `view`
 * makes values comparable where they are not, as for functions. With `inverts`, every value must
 * turn back into a tree; without it, only those trees that are found must be right.
 */
export function obeysLaws(name, gen, laws) {
  const { simplest, valid, view = (value) => value, count = 40, inverts = false } = laws;
  Deno.test(`${name} obeys the laws of generators`, () => {
    const sample = (from) => Gen.sample(from, { count, seed: 7 });
    const values = sample(gen);
    for (const value of values) assert.ok(valid(value), `picked ${print(value)}`);
    const views = sample(gen).map(view);
    assert.deepEqual(sample(gen).map(view), views, "same seed, same values");
    assert.deepEqual(sample(Effect.suspend(() => gen)).map(view), views, "as a plain Effect");
    assert.deepEqual(view(read(gen, new Picker(0), Minimal).value), simplest, "on Minimal");

    for (let index = 0; index < count; index += 4) {
      const { value, tree } = read(gen, Picker.forCase(7, index));
      if (value instanceof GaveUp) continue;
      assert.deepEqual(view(value), views[index], "a recorded case is the searched one");
      assert.deepEqual(
        view(read(gen, new Picker(1), tree).value),
        views[index],
        "a tree reads back",
      );
    }

    for (const value of values) {
      const inversion = invert(gen, value);
      if (inversion._tag === "Inverted") {
        const again = read(gen, new Picker(2), { children: [inversion.tree] }).value;
        assert.deepEqual(view(again), view(value), "an inverted value reads back");
      } else assert.ok(!inverts, `${print(value)} is not inverted: ${print(inversion)}`);
    }

    const parses = Property.forAll(anyTree, (tree) => {
      const { value } = read(gen, new Picker(0), { children: [{ ...tree, key: undefined }] });
      assert.ok(value instanceof GaveUp || valid(value), `parsed ${print(value)}`);
    });
    Property.assertSync(parses, { seed: 7, runs: count, explain: false });
  });
}
