/** Replaces a node by a descendant. @module */
import { areInterchangeable, familyOf, type Spot } from "../../tree/layout.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Candidate, deleting, guessing, type Pass } from "../pass.ts";

/** How far below a node its first sample may lie, and how many nodes are searched for its like. */
const [REACH, SEARCHED] = [3, 20_000];

/** The node that holds the first sample, if it is close by. */
function opening(tree: Tree | undefined): { depth: number; tree: Tree } | undefined {
  for (let depth = 0; tree !== undefined && depth <= REACH; depth++, tree = tree.children[0]) {
    if (tree.range !== undefined) return { depth, tree };
  }
  return undefined;
}

/** Whether two nodes open with the same choice, so that one generator may have read both. */
function openAlike(a: Tree, b: Tree): boolean {
  const [ours, theirs] = [opening(a), opening(b)];
  if (ours === undefined || ours.depth !== theirs?.depth) return false;
  const [x, y] = [ours.tree, theirs.tree];
  if (!areInterchangeable(x, y)) return false;
  const [first, second] = [x.children[0], y.children[0]];
  return !first || !second || first.key !== undefined ||
    familyOf(first) === familyOf(second);
}

/** The descendants like `spot` that have no other such between them and it. */
function nearestAlike(spots: ReadonlyArray<Spot>, spot: Spot): Array<Spot> {
  const alike: Array<Spot> = [];
  for (let at = spot.position + 1; at < spot.end && at < spot.position + SEARCHED;) {
    const isAlike = openAlike(spot.tree, spots[at].tree);
    if (isAlike) alike.push(spots[at]);
    at = isAlike ? spots[at].end : at + 1;
  }
  return alike.sort((a, b) => size(b) - size(a));
}

const size = ({ position, end }: Spot): number => end - position;

const promoting = (spot: Spot, { tree }: Spot): Candidate => deleting([[spot, () => tree]]);

/** A node that opens at its origin is as a rule no recursive one, but a pair or a chain of binds. */
function mayRecur(spot: Spot): boolean {
  const { tree, depth } = opening(spot.tree) ?? {};
  return size(spot) > 1 && tree !== undefined &&
    (depth === 0 || tree.sample !== tree.range!.origin);
}

/** Replaces a node by the like of it one level down, as in a recursive value. */
export const promoteChildren: Pass = guessing(mayRecur, function* (spot, spots) {
  const nearest = nearestAlike(spots, spot);
  // One of half the size goes first, so that a long chain takes few steps.
  let [half, levels] = [nearest[0], 1];
  for (; half !== undefined && size(half) > size(spot) / 2; levels++) {
    half = nearestAlike(spots, half)[0];
  }
  if (half !== undefined && levels > 2) yield promoting(spot, half);
  for (const child of nearest) yield promoting(spot, child);
});

/** The same two levels down, for a wrapper that only goes in pairs, such as a negation. */
export const promoteGrandchildren: Pass = guessing(mayRecur, function* (spot, spots) {
  for (const child of nearestAlike(spots, spot)) {
    for (const below of nearestAlike(spots, child)) {
      if (below.lowerable > 0) yield promoting(spot, below);
    }
  }
});
