/** The sample tree as users hold it. @module */
import { printAs } from "../value/properties.ts";
import type { Tree } from "./tree.ts";

/**
 * An infinite tree of samples, which `Gen.run` parses. It is opaque and immutable.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * const read = (tree: SampleTree.SampleTree) => Effect.runSync(Gen.run(Gen.int(), tree)).value;
 * assert.equal(read(SampleTree.minimal), 0);
 * ```
 */
export interface SampleTree {
  /** Private: tells a sample tree from any other value. */
  readonly "~whittle/SampleTree": true;
}

/** The part of a tree that is `known`, if any, and the seed from which the rest is picked. */
export class SeededTree implements SampleTree {
  readonly "~whittle/SampleTree" = true;

  constructor(readonly seed: number, readonly known?: Tree) {}

  [printAs](): string {
    return this.known ? "[SampleTree]" : `SampleTree.fromSeed(${this.seed})`;
  }
}
