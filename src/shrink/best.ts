/**
 * The simplest failing tree so far, and the rule for what counts as simpler than it.
 *
 * Why shrinking ends: most steps leave the tree, as read, smaller in shortlex order, which has no
 * endless descent. A lowering counts even when more is then read, but only if it leads to a tree
 * that was never the best and recurses no more than before, and only {@link MAX_GROWTHS} times. In
 * the last phase, the printed length of the floats is compared before all that.
 * @module
 */
import { layOut, type Spot } from "../tree/layout.ts";
import { compareTrees, fingerprint, type Measured } from "../tree/order.ts";
import { type Tree, walk } from "../tree/tree.ts";

/** Few, because a loop that draws until its values differ grows again with each lowering. */
const MAX_GROWTHS = 24;

/**
 * What a candidate was made for, which decides what counts as an improvement.
 *
 * - A `"lowering"` only moves samples towards their origins, so it counts whatever is then read.
 * - A `"deleting"` must leave fewer nodes. Otherwise the guess was wrong, and is not worth a call.
 * - A `"rearranging"` must be simpler in shortlex order.
 * - A `"probe"` is made to see what the generators read, without a call if possible.
 * - A `"question"` is made to see whether the property fails, and is never accepted.
 */
export type Purpose = "lowering" | "deleting" | "rearranging" | "probe" | "question";

/** What the passes work on. It changes whenever the gate accepts a candidate. */
export class Best {
  /**
   * The samples at which a search has ended, so that another from there is unlikely to get far.
   * One maps to true if the next value further out failed too, which suggests a threshold.
   */
  readonly settled: Map<number, boolean> = new Map();
  /** How many candidates have been tried, and how many since one was accepted. */
  tries = 0;
  misses = 0;
  /**
   * Set for the last phase, in which a float that prints shorter is simpler even if it is larger.
   * Before that it must not count, since a search for a boundary passes through long floats.
   */
  prefersShortFloats = false;
  /** The threshold that was found last. Other samples often have the same. */
  lastThreshold: number | undefined = undefined;
  private layout: ReadonlyArray<Spot> | undefined = undefined;
  private readonly visited = new Set<number>();
  private growths = 0;

  constructor(public measured: Measured) {
    this.visited.add(measured.hash);
  }

  get tree(): Tree {
    return this.measured.tree;
  }

  get spots(): ReadonlyArray<Spot> {
    return this.layout ??= layOut(this.tree);
  }

  /** Whether `read` would be a step forward. It is `repaired` if a generator rejected a part. */
  isImprovedBy(read: Measured, purpose: Purpose, repaired: boolean): boolean {
    const best = this.measured;
    if (purpose !== "lowering" && best.hasMarks && !keepsMarked(best.tree, read.tree)) return false;
    if (purpose === "question") return false;
    const gain = this.prefersShortFloats ? floatLength(best.tree) - floatLength(read.tree) : 0;
    if (gain !== 0) return gain > 0;
    if (purpose === "deleting") return read.size < best.size;
    if (compareTrees(read, best) < 0) return true;
    // Where a recursive choice has its leaf last, every lowering would add recursion.
    return purpose === "lowering" && !repaired && !this.visited.has(read.hash) &&
      this.growths < MAX_GROWTHS && read.recursions <= best.recursions;
  }

  accept(read: Measured): void {
    if (compareTrees(read, this.measured) >= 0) this.growths++;
    this.visited.add(read.hash);
    this.measured = read;
    this.layout = undefined;
    this.misses = 0;
  }
}

/** How many characters all the floats of a tree print as, beyond one each. */
function floatLength(root: Tree): number {
  let length = 0;
  walk(root, ({ scalar }) => {
    if (typeof scalar?.value === "number") length += String(scalar.value).length - 1;
    return scalar === undefined;
  });
  return length;
}

/** Marked subtrees may be dropped with what holds them, but not changed or reordered. */
function keepsMarked(before: Tree, after: Tree): boolean {
  const marked = (root: Tree): Array<number> => {
    const hashes: Array<number> = [];
    walk(root, (tree) => tree.mark === undefined || !hashes.push(fingerprint(tree)));
    return hashes;
  };
  const old = marked(before);
  let from = 0;
  return marked(after).every((hash) => (from = old.indexOf(hash, from) + 1) > 0);
}
