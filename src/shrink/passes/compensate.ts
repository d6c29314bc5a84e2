/**
 * Edit, then compensate. Deleting a child or lowering a sample often makes the property pass only
 * because something else depended on it: an index now points elsewhere, or a total is too small.
 * These passes make the edit, and in the same step change other samples to make up for it.
 * @module
 */
import { type Change, cut, lowerBy, setSample, splice } from "../../tree/edits.ts";
import {
  areAlike,
  around,
  canLower,
  canShorten,
  childrenOf,
  farEnd,
  following,
  holds,
  isLeaf,
  leavesOf,
  slack,
  type Spot,
} from "../../tree/layout.ts";
import type { Best } from "../best.ts";
import {
  type Attempts,
  deleting,
  eachSpot,
  groupBy,
  guessing,
  limited,
  missLimit,
  type Pass,
  rearranging,
} from "../pass.ts";
import { inwards, slide } from "../slide.ts";
import { deleteChildren } from "./delete_children.ts";
import { lowerValues } from "./lower_samples.ts";
import { pairs } from "./lower_together.ts";
import { minimizeEarlyLeaves } from "./minimize_runs.ts";

// Compensating by renumbering indexes.

/** Deletes children, and lowers the indexes of later ones to match. */
function* renumberings(list: Spot, indexes: ReadonlyArray<Spot>): Attempts {
  const last = indexes.reduce((most, { sample }) => Math.max(most, sample), 0);
  for (let from = 0; from < last; from++) {
    // An index whose origin is shifted too moves with it.
    const later = indexes.filter(({ sample, range }) => sample > from && range.origin <= from);
    if (later.length === 0) continue;
    const nearest = later.reduce((least, { sample }) => Math.min(least, sample), list.sample);
    // What lies between two indexes goes whole, by half, or a child at a time.
    const gap = Math.min(nearest - from, slack(list));
    for (const size of new Set([gap, gap >> 1 || 1, 1])) {
      const shifted = later.map((index) => setSample(index, index.sample - size));
      yield deleting([...splice(list, from, from + size), ...shifted]);
    }
  }
}

const mayIndex = (list: Spot, spot: Spot): boolean =>
  isLeaf(spot) && spot.offset > 0 && spot.sample <= list.sample && spot !== list.length;

/** Takes a later sample for an index if its range ends where the list does. */
export const deleteIndexed: Pass = guessing(canShorten, (list, spots) => {
  const ends = [list.sample - 1, list.sample];
  const isIndex = (spot: Spot): boolean => mayIndex(list, spot) && ends.includes(spot.range.max);
  return renumberings(list, following(spots, list).filter(isIndex));
});

/** Takes any small sample for an index, also one inside the list. */
export const deleteAndRenumber: Pass = guessing(
  canShorten,
  (list, spots) => renumberings(list, around(spots, list).filter((spot) => mayIndex(list, spot))),
);

// Compensating by adding the lost amount to one other sample.

function* cutAndAdd(list: Spot, index: number, taker: Spot, amount: number): Attempts {
  const sample = taker.sample + amount;
  if (holds(taker, sample)) yield deleting([...cut(list, index), setSample(taker, sample)]);
}

/** Deletes a child that counts for something even at its origin, and adds that to another. */
export const deleteAndAdd: Pass = guessing(canShorten, function* (list, spots) {
  for (const child of childrenOf(spots, list)) {
    const held = spots[child.end - 1];
    if (!isLeaf(held) || held.sample === 0) continue;
    // `moveAmounts` has offered the others what is beyond the origin, unless a filter forbade it.
    const others = canLower(held)
      ? spots.slice(child.end, Math.min(child.end + 1, list.end))
      : around(spots, held);
    for (const other of others) {
      if (other === held || !isLeaf(other) || !areAlike(held, other)) continue;
      const isInList = other.position > list.position && other.position < list.end;
      yield* cutAndAdd(list, child.index, other, isInList ? held.sample : -held.sample);
    }
  }
  // A special case. `moveAmounts` moves only forwards, so it may have left the last item of the
  // list before at its origin. The first item of this list then fits there.
  const [first, emptied] = [spots[list.position + 1], spots[list.position - 1]];
  if (emptied === undefined || emptied.parent === list.parent) return;
  if (isLeaf(emptied) && isLeaf(first) && areAlike(emptied, first) && !canLower(emptied)) {
    yield* cutAndAdd(list, 0, emptied, first.offset);
  }
});

/** Moves an amount from a sample to a later one, which keeps their sum. */
export const moveAmounts: Pass = limited(function* (best) {
  for (const [from, to] of pairs(best, () => true)) {
    const { sample, range: { min, max } } = to;
    const [side, all] = [Math.sign(from.offset), from.distance];
    const room = side > 0 ? max - sample : sample - min;
    // A special case: in the range of a signed machine integer, the sum may be meant to wrap round.
    if (all > room && min === -max - 1) {
      const wrapped = setSample(to, sample + side * (all - (max - min + 1)));
      if ((yield rearranging([lowerBy(from, all), wrapped])).accepted) continue;
    }
    const descent = { steps: missLimit(best), expectsProgress: false };
    yield* slide(best, [inwards(from), [to, side]], Math.min(all, room), descent);
  }
});

// Compensating by raising all other samples, for a bug that needs only a large enough total.

/** Sends leaves to the far ends of their ranges. */
const raise = (leaves: ReadonlyArray<Spot>): Array<Change> =>
  leaves.filter((leaf) => leaf.sample !== farEnd(leaf))
    .map((leaf) => setSample(leaf, farEnd(leaf)));

/** The children of a list that take its commonest branch. Without branches, that is all. */
const commonest = (children: ReadonlyArray<Spot>): Array<Spot> =>
  groupBy(children, ({ tree }) => tree.kind === "choice" && tree.sample)
    .reduce((most, group) => group.length > most.length ? group : most);

/** Deletes one of a list's like children, and raises the others. */
export const deleteAndRaise: Pass = limited(function* (best: Best): Attempts {
  for (const list of eachSpot(best, (list) => canShorten(list) && list.sample > 2)) {
    const alike = commonest(childrenOf(best.spots, list));
    const raised = raise(alike.flatMap((child) => leavesOf(best.spots, child)).filter(canLower));
    if (raised.length < 2) continue;
    if (!(yield deleting([...raised, ...cut(list, alike[0].index)])).accepted) continue;
    // At once, or the raised samples would be taken for a cluster and lowered evenly.
    yield* deleteChildren(best);
    return yield* lowerValues(best);
  }
});

/** After this many samples that cannot be lowered so, the bug is probably not about a total. */
const MAX_REFUSALS = 2;

/** Lowers a sample, and raises all of its family that come after it. */
export function* lowerAndRaise(best: Best): Attempts {
  let refusals = 0;
  for (const spot of eachSpot(best, (spot) => isLeaf(spot) && canLower(spot))) {
    const later = best.spots.slice(spot.end);
    const raised = raise(later.filter((leaf) => isLeaf(leaf) && areAlike(leaf, spot)));
    if (raised.length === 0) return;
    if ((yield rearranging([lowerBy(spot, 1), ...raised])).accepted) {
      yield* minimizeEarlyLeaves(best);
      return yield* lowerValues(best);
    }
    if (++refusals === MAX_REFUSALS) return;
  }
}
