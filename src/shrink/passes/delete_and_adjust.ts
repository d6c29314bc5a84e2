/** Deletions that need another sample to change with them. @module */
import { offset } from "../../tree/tree.ts";
import {
  areAlike,
  around,
  canShorten,
  childrenOf,
  cut,
  following,
  holds,
  isActive,
  isLeaf,
  setSample,
  slack,
  splice,
  type Spot,
} from "../../tree/layout.ts";
import { type Attempts, deleting, guessing, lowering, type Pass } from "../pass.ts";

/** Deletes children, and lowers the indexes of later ones to match. */
function* shifts(list: Spot, indexes: ReadonlyArray<Spot>): Attempts {
  const count = list.tree.sample!;
  const last = indexes.reduce((most, { tree }) => Math.max(most, tree.sample!), 0);
  for (let from = 0; from < last; from++) {
    // An index whose origin is shifted too moves with it.
    const later = indexes.filter(({ tree }) => tree.sample! > from && tree.range!.origin <= from);
    if (later.length === 0) continue;
    const nearest = later.reduce((least, { tree }) => Math.min(least, tree.sample!), count);
    // What lies between two indexes goes whole, by half, or a child at a time.
    const gap = Math.min(nearest - from, slack(list));
    for (const size of new Set([gap, gap >> 1 || 1, 1])) {
      const shifted = later.map((index) => setSample(index, index.tree.sample! - size));
      yield deleting([...splice(list, from, from + size), ...shifted]);
    }
  }
}

const mayIndex = (list: Spot, spot: Spot): boolean =>
  isLeaf(spot) && offset(spot.tree) > 0 && spot.tree.sample! <= list.tree.sample! &&
  spot !== list.length;

/** Takes a later sample for an index if its range ends where the list does. */
export const deleteIndexed: Pass = guessing(canShorten, (list, spots) => {
  const ends = [list.tree.sample! - 1, list.tree.sample!];
  const isIndex = (spot: Spot): boolean =>
    mayIndex(list, spot) && ends.includes(spot.tree.range!.max);
  return shifts(list, following(spots, list).filter(isIndex));
});

/** Takes any small sample for an index, in the list itself too, or a big one modulo the length. */
export const deleteAndShift: Pass = guessing(canShorten, function* (list, spots) {
  yield* shifts(list, around(spots, list).filter((spot) => mayIndex(list, spot)));
  const count = list.tree.sample!;
  const hasPadding = childrenOf(spots, list).some(({ active }) => active === 0);
  const next = spots[list.end];
  if (hasPadding && next !== undefined && isLeaf(next) && next.tree.sample! > count) {
    yield lowering([setSample(next, next.tree.sample! % count)]);
  }
});

function* compensations(list: Spot, spots: ReadonlyArray<Spot>): Attempts {
  for (const child of childrenOf(spots, list)) {
    const held = spots[child.end - 1];
    const amount = held.tree.sample!;
    if (!isLeaf(held) || amount === 0) continue;
    // What is not at its origin has been offered to the others already, unless a filter forbade it.
    const others = isActive(held)
      ? spots.slice(child.end, Math.min(child.end + 1, list.end))
      : around(spots, held);
    for (const other of others) {
      if (other === held || !isLeaf(other) || !areAlike(held, other)) continue;
      const isInList = other.position > list.position && other.position < list.end;
      yield* cutAndAdd(list, child.index, other, isInList ? amount : -amount);
    }
  }
  // Amounts move only forwards, and so may have left a place at its origin in the list before.
  const [first, emptied] = [spots[list.position + 1], spots[list.position - 1]];
  if (emptied?.parent !== list.parent && couldTake(emptied, first)) {
    yield* cutAndAdd(list, 0, emptied, offset(first.tree));
  }
  // The last child may be there only to make the list differ from another.
  const before = spots[list.end - 2];
  if (before.parent === list && isLeaf(before) && !isActive(before)) {
    yield* cutAndAdd(list, before.index + 1, before, 1);
  }
}

const couldTake = (taker: Spot | undefined, giver: Spot): boolean =>
  taker !== undefined && isLeaf(taker) && isLeaf(giver) && areAlike(taker, giver) &&
  !isActive(taker) && isActive(giver);

function* cutAndAdd(list: Spot, index: number, taker: Spot, amount: number): Attempts {
  const sample = taker.tree.sample! + amount;
  if (holds(taker, sample)) yield deleting([...cut(list, index), setSample(taker, sample)]);
}

/** Deletes a child that counts for something even at its origin, and makes up for it elsewhere. */
export const deleteAndCompensate: Pass = guessing(canShorten, compensations);
