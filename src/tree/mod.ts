/**
 * Trees of samples, which generators parse. `Gen.run` gives a tree's value and the simpler trees.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * const { value } = Effect.runSync(Gen.run(Gen.int({ min: 1, max: 6 }), SampleTree.fromSeed(7)));
 * assert.ok(value >= 1 && value <= 6);
 * ```
 *
 * @module
 */
import { expectInteger } from "../usage.ts";
import { type SampleTree, SeededTree } from "./sample_tree.ts";
import { Minimal } from "./tree.ts";

export type { SampleTree };

/**
 * The tree on which every generator gives its simplest value.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * assert.deepEqual(Effect.runSync(Gen.run(Gen.array(Gen.int()), SampleTree.minimal)).value, []);
 * ```
 */
export const minimal: SampleTree = new SeededTree(0, Minimal);

/**
 * The random tree of a seed, which is any safe integer. On it, a generator gives the first value of
 * `Gen.sample` with that seed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * const { value } = Effect.runSync(Gen.run(Gen.string(), SampleTree.fromSeed(7)));
 * assert.equal(value, Gen.sample(Gen.string(), { seed: 7 })[0]);
 * ```
 */
export function fromSeed(seed: number): SampleTree {
  expectInteger("SampleTree.fromSeed", "seed", seed);
  return new SeededTree(seed);
}
