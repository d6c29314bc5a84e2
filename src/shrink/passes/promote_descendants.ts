/** Replaces a node by a descendant. @module */
import { replace, splice } from "../../tree/edits.ts";
import {
  areInterchangeable,
  childrenOf,
  counterpart,
  familyOf,
  following,
  isChoice,
  isList,
  type Spot,
} from "../../tree/layout.ts";
import { fingerprint } from "../../tree/order.ts";
import { Minimal, type Tree } from "../../tree/tree.ts";
import {
  type Attempts,
  type Candidate,
  deleting,
  guessing,
  lowering,
  type Pass,
  probing,
} from "../pass.ts";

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

/** The descendants of `spot` that are like it, and have no other such between them and it. */
function nearestAlike(spots: ReadonlyArray<Spot>, spot: Spot): Array<Spot> {
  const alike: Array<Spot> = [];
  for (let at = spot.position + 1; at < spot.end && at < spot.position + SEARCHED;) {
    const isAlike = openAlike(spot.tree, spots[at].tree);
    if (isAlike) alike.push(spots[at]);
    at = isAlike ? spots[at].end : at + 1;
  }
  return alike.sort((a, b) => b.size - a.size);
}

const promoting = (spot: Spot, { tree }: Spot): Candidate => deleting([replace(spot, tree)]);

/** A node whose first sample lies below it, at its origin, is probably a pair or a chain of binds. */
function mayRecur(spot: Spot): boolean {
  const { tree, depth } = opening(spot.tree) ?? {};
  return spot.size > 1 && tree !== undefined &&
    (depth === 0 || tree.sample !== tree.range?.origin);
}

/** Replaces a node by the like of it one level down, as in a recursive value. */
export const promoteChildren: Pass = guessing(mayRecur, function* (spot, spots) {
  const nearest = nearestAlike(spots, spot);
  // One of half the size goes first, so that a long chain takes few steps.
  let [half, levels] = [nearest[0], 1];
  for (; half !== undefined && half.size > spot.size / 2; levels++) {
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

/** Larger subtrees are not compared, since hashing every level of a deep one takes quadratic time. */
const MAX_PAIRED_SIZE = 200;

/** How many unequal later subtrees each one is paired with. */
const PARTNERS = 4;

/**
 * Replaces several subtrees by their descendants at the same place, for a bug that compares values:
 * all those that are equal, or else two that are of the same kind.
 */
export const promoteTogether: Pass = guessing(
  (spot) => !!spot.tree.recurs && spot.size <= MAX_PAIRED_SIZE,
  function* (spot, spots) {
    const partsOf = (whole: Spot): Array<Spot> =>
      promotionsOf(whole, spots).sort((a, b) => a.position - b.position);
    const [parts, hash] = [partsOf(spot), fingerprint(spot.tree)];
    if (parts.length === 0) return;
    const others = following(spots, spot).filter(({ tree, size }) =>
      tree.recurs && size <= MAX_PAIRED_SIZE && tree.sample === spot.tree.sample
    );
    const twins = others.filter(({ size, tree }) =>
      size === spot.size && fingerprint(tree) === hash
    );
    for (const group of [twins, ...others.slice(0, PARTNERS).map((other) => [other])]) {
      const theirs = group.length > 0 ? partsOf(group[0]) : [];
      for (const [i, { tree }] of parts.slice(0, theirs.length).entries()) {
        const changes = group.map((other) => replace(other, theirs[i].tree));
        yield deleting([replace(spot, tree), ...changes]);
      }
    }
  },
);

/** How many branches are looked into, to find one that can read a descendant. */
const MAX_BRANCHES = 40;

/** The choices that take these branches, one inside the other, and then read `content`. */
const along = (path: ReadonlyArray<number>, content: Tree): Tree =>
  path.reduceRight((tree, key) => ({ sample: key, children: [{ ...tree, key }] }), content);

/** Finds by parsing which branch of a choice reads the like of a descendant, and puts that there. */
function* intoBranches(spot: Spot, spots: ReadonlyArray<Spot>): Attempts {
  const values = spots.slice(spot.position + 1, spot.end)
    .filter(({ tree, lowerable }) => tree.scalar && (lowerable > 0 || tree.scalar.value));
  const paths = values.length === 0
    ? []
    : Array.from({ length: spot.sample + 1 }, (_, key) => [key]);
  for (let i = 0; i < Math.min(paths.length, MAX_BRANCHES); i++) {
    const path = paths[i];
    const { read } = yield probing([replace(spot, along(path, Minimal))]);
    const end = path.reduce((tree) => tree?.children[0], counterpart(spot, read));
    for (let key = 0; end?.kind === "choice" && key <= (end.range?.max ?? 0); key++) {
      paths.push([...path, key]);
    }
    for (const { tree } of values) {
      const written = end?.scalar?.treeOf(tree.scalar?.value);
      // An earlier branch is simpler even if it has more nodes, as a key that is now spelled out has.
      const proposing = path[0] < spot.sample ? lowering : deleting;
      if (written !== undefined) yield proposing([replace(spot, along(path, written))]);
    }
  }
}

/** Replaces a child of a list by all the parts of it that are like it. */
function* flattenings(list: Spot, spots: ReadonlyArray<Spot>): Attempts {
  for (const child of childrenOf(spots, list).filter((child) => child.tree.recurs)) {
    const parts = nearestAlike(spots, child).sort((a, b) => a.position - b.position);
    if (parts.length < 2) continue;
    yield deleting(splice(list, child.index, child.index + 1, parts.map(({ tree }) => tree)));
  }
}

/**
 * Moves a part up to a place where another generator reads it: the key of an object becomes the
 * whole value, or the items of an inner array become those of the outer one.
 */
export const promoteAcrossKinds: Pass = guessing(
  (spot) => isList(spot) || isChoice(spot) && !!spot.tree.recurs,
  (spot, spots) => isList(spot) ? flattenings(spot, spots) : intoBranches(spot, spots),
);

/** The descendants that could take a node's place. */
export const promotionsOf = (spot: Spot, spots: ReadonlyArray<Spot>): Array<Spot> =>
  mayRecur(spot) ? nearestAlike(spots, spot) : [];
