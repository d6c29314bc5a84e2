/** Deletions that work only in pairs. @module */
import { cut, filterChildren, splice } from "../../tree/edits.ts";
import { canShorten, following, slack, type Spot } from "../../tree/layout.ts";
import { fingerprint } from "../../tree/order.ts";
import { type Attempts, deleting, eachSpot, guessing, limited, type Pass } from "../pass.ts";
import type { Best } from "../best.ts";
import { trim } from "../trim.ts";

/** How many later lists each one is paired with. */
const PARTNERS = 4;

const LONGEST_RUN = 16;

function* withinOne(list: Spot): Attempts {
  const count = list.sample;
  const longest = Math.min(slack(list), LONGEST_RUN);
  for (let from = 0; from + 1 < count; from++) {
    // A filter may accept only some lengths.
    for (let to = from + 2; to <= Math.min(count, from + longest); to++) {
      const { invalid, called } = yield deleting(splice(list, from, to));
      if (!invalid || called) break;
    }
  }
  if (count > 3 && longest > 1) yield deleting([...cut(list, count - 1), ...cut(list, 0)]);
}

/** The next few lists that can be shortened apart from this one. */
const partnersOf = (list: Spot, spots: ReadonlyArray<Spot>): Array<Spot> =>
  following(spots, list).filter((other) => canShorten(other) && other.length !== list.length)
    .slice(0, PARTNERS);

function* acrossTwo(list: Spot, spots: ReadonlyArray<Spot>): Attempts {
  const hashes = list.tree.children.map(fingerprint);
  for (const other of partnersOf(list, spots)) {
    const others = other.tree.children.map(fingerprint);
    for (let i = 0; i < hashes.length; i++) {
      const twins = new Set([others.length === hashes.length ? i : -1, others.indexOf(hashes[i])]);
      for (const j of twins) if (j >= 0) yield deleting([...cut(list, i), ...cut(other, j)]);
    }
  }
}

/**
 * Deletes children that only go together: neighbours such as a push and its pop, or the
 * counterparts in two lists.
 */
export const deleteTogether: Pass = guessing(canShorten, function* (list, spots) {
  yield* withinOne(list);
  yield* acrossTwo(list, spots);
});

/**
 * The indexes of equal children in two lists: a value's first with its first, and so on, or with
 * its last if one list mirrors the other.
 */
function counterparts(list: Spot, other: Spot): Array<readonly [number, number]> {
  const [ours, theirs] = [list, other].map(({ tree }) => tree.children.map(fingerprint));
  const isMirror = ours.every((hash, i) => hash === theirs.at(-1 - i));
  const places = new Map<number, Array<number>>();
  for (const [j, hash] of isMirror ? theirs.entries() : [...theirs.entries()].reverse()) {
    (places.get(hash) ?? places.set(hash, []).get(hash)!).push(j);
  }
  return ours.flatMap((hash, i) => {
    const j = places.get(hash)?.pop();
    return j === undefined ? [] : [[i, j] as const];
  });
}

/** Deletes equal children in pairs. If the last pair must stay, it assumes that all must, and gives false. */
function* deleteShared(best: Best, list: Spot, other: Spot): Attempts<boolean> {
  const pairs = counterparts(list, other);
  const most = Math.min(slack(list), slack(other));
  let gone: typeof pairs = [];
  function* remove(from: number, to: number): Attempts<boolean> {
    const tried = [...gone, ...pairs.slice(from, to)];
    if (tried.length > most) return false;
    const [ours, theirs] = [0, 1].map((side) => new Set(tried.map((pair) => pair[side])));
    const { accepted } = yield deleting([
      ...filterChildren(list, (_, i) => !ours.has(i)),
      ...filterChildren(other, (_, j) => !theirs.has(j)),
    ]);
    if (accepted) gone = tried;
    return accepted;
  }
  if (pairs.length < 3 || !(yield* remove(pairs.length - 1, pairs.length))) return false;
  yield* trim(best, pairs.length - 1, remove);
  return true;
}

/** Deletes from two lists what they have in common, for a bug that needs them to agree. */
export const deleteCounterparts: Pass = limited(function* (best) {
  // A list inside a long list is likely to be deleted whole.
  const isWanted = (spot: Spot): boolean =>
    slack(spot) > 2 && !spot.wideAncestor && !(spot.parent && slack(spot.parent) > 2);
  for (const list of eachSpot(best, isWanted)) {
    for (const other of partnersOf(list, best.spots)) {
      if (yield* deleteShared(best, list, other)) break;
    }
  }
});
