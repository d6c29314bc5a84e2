/** The type of a shrink tree. @module */

/**
 * A value and the trees of the simpler values to try in its place, the simplest first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ShrinkTree } from "@whittle/check";
 *
 * const tree: ShrinkTree.ShrinkTree<number> = { value: 1, children: [ShrinkTree.of(0)] };
 * assert.equal(ShrinkTree.draw(tree), "1\n└─ 0");
 * ```
 */
export interface ShrinkTree<A> {
  /** The value at the root. */
  readonly value: A;
  /** Lazy, perhaps endless, and readable any number of times. */
  readonly children: Iterable<ShrinkTree<A>>;
}
