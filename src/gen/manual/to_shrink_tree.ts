/** The shrink steps of a generator, as a tree of values. @module */
import { Picker } from "../../picking/picker.ts";
import { stepsFromSync } from "../../shrink/steps.ts";
import type { ShrinkTree } from "../../shrink_tree/shrink_tree.ts";
import { Recording } from "../../tree/recording.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Gen, make } from "../core.ts";
import { frozenSeeds } from "../run.ts";
import { draw, expectGen } from "../runtime/parse.ts";
import { finishNow, type Pure } from "../runtime/pure.ts";
import { andThen, GaveUp } from "../runtime/step.ts";

/**
 * A value of `gen` with every way in which the local passes could shrink it, as a lazy tree. The
 * tree itself does not shrink. `gen` must be pure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [tree] = Gen.sample(Gen.toShrinkTree(Gen.int({ min: 0, max: 99 })));
 * assert.ok([...tree.children].every((child) => child.value < tree.value));
 * ```
 */
export function toShrinkTree<A>(gen: Pure<A>): Gen<ShrinkTree<A>> {
  expectGen("Gen.toShrinkTree", "the argument", gen);
  return shrinkTreesOf(gen, "local");
}

/** {@link toShrinkTree}, with the steps of either mode. */
export function shrinkTreesOf<A>(gen: Pure<A>, mode: "local" | "structural"): Gen<ShrinkTree<A>> {
  const read = ({ cursor }: Recording): A | GaveUp =>
    finishNow("Gen.toShrinkTree", draw(gen, cursor), cursor);
  const grow = (value: A, tree: Tree, seed: number): ShrinkTree<A> => ({
    value,
    children: {
      *[Symbol.iterator](): Generator<ShrinkTree<A>> {
        for (const step of stepsFromSync(tree, seed, mode, read)) {
          yield grow(step.value, step.tree, seed);
        }
      },
    },
  });
  return make((cursor) =>
    andThen(draw(frozenSeeds, cursor), (seed) => {
      const recording = new Recording(Picker.forCase(seed, 0));
      const value = read(recording);
      return value instanceof GaveUp ? value : grow(value, recording.tree, seed);
    })
  );
}
