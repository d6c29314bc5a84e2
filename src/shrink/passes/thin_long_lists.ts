/** Bulk guesses for long lists. @module */
import { setSample, splice } from "../../tree/edits.ts";
import { canLower, canShorten, childrenOf, leavesOf, slack, type Spot } from "../../tree/layout.ts";
import { type Attempts, deleting, guessing, lowering, type Pass, rearranging } from "../pass.ts";

/** A shorter list is soon dealt with a child at a time. */
const LONG = 24;

function* thinnings(list: Spot, spots: ReadonlyArray<Spot>): Attempts {
  const children = childrenOf(spots, list).map(({ tree }) => tree);
  const branches = new Set(children.map((child) => child.children[0]?.key));
  for (const branch of branches.size > 1 ? branches : []) {
    const kept = children.filter((child) => child.children[0]?.key !== branch);
    if (children.length - kept.length <= slack(list)) {
      yield deleting(splice(list, 0, children.length, kept));
    }
  }
  const lowest = children.reduce((a, b) => (b.sample ?? 0) < (a.sample ?? 0) ? b : a);
  if (branches.size > 1) {
    yield rearranging(splice(list, 0, children.length, children.map(() => lowest)));
  }
  const leaves = leavesOf(spots, list).filter(canLower);
  if (leaves.length === 0) return;
  yield lowering(leaves.map((leaf) => setSample(leaf, leaf.range.origin)));
}

/**
 * Deletes all the children that took one branch, makes them all like the one with the earliest, or
 * sends all values to their origins. Where most of a long list is needed, as to fill a buffer, that
 * leaves equal children, which take one try.
 */
export const thinLongLists: Pass = guessing(
  (spot) => canShorten(spot) && spot.tree.children.length >= LONG,
  thinnings,
);
