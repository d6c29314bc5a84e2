/** Random changes to a tree, which the search strategies share. They know no generator. @module */
import type { Rng } from "../picking/rng.ts";
import { type Change, setSample, splice } from "./edits.ts";
import { holds, isChoice, isList, type Spot } from "./layout.ts";
import { hole, type Tree } from "./tree.ts";

/**
 * Whether the node has a sample that can take another value. A picking that has no parameter has no
 * random source either. It always gives one sample, and the others are only for shrinking.
 */
export const isMovable = ({ tree, range }: Spot): boolean =>
  tree.mark === undefined && range.min < range.max && range.picking.pick.length > 0;

/** Moves a sample by `step`. It stops at a bound, and turns back if it is there already. */
export function moveSample(spot: Spot, step: number): Change {
  const { sample, range: { min, max } } = spot;
  const within = (value: number): number => Math.min(Math.max(value, min), max);
  const moved = within(sample + step);
  return setSample(spot, moved === sample ? within(sample - step) : moved);
}

/** Has a subtree picked afresh when the tree is next read. */
export function repick(spot: Spot): Change {
  const { parent, index } = spot;
  if (parent === undefined) return [spot, () => ({ children: [hole] })];
  return [parent, (node) => ({ ...node, children: node.children.toSpliced(index, 1, hole) })];
}

/** Takes another branch of a choice, and has that branch picked afresh. */
export function switchBranch(choice: Spot, rng: Rng): Change {
  const { min, max } = choice.range;
  const other = rng.int(min, max - 1);
  const sample = other < choice.sample ? other : other + 1;
  return [choice, () => ({ sample, children: [hole] })];
}

/** Picks a subtree around `spot` afresh or, if it is an item of a list, deletes or doubles it. */
export function reshape(spot: Spot, rng: Rng): Array<Change> {
  while (spot.parent && !isList(spot.parent) && rng.chance(0.3)) spot = spot.parent;
  const { parent, index, tree } = spot;
  if (!parent || !isList(parent) || tree.key !== undefined || rng.chance(0.3)) {
    return [repick(spot)];
  }
  return splice(parent, index, index + 1, rng.chance(0.3) ? [] : [tree, tree]);
}

/** Makes `change` to a new copy of the list item that it lies in, if it lies in one. */
export function onCopy(change: Change): Array<Change> {
  let [item] = change;
  while (item.parent && !isList(item.parent)) item = item.parent;
  const { parent, index, tree } = item;
  return parent ? [change, ...splice(parent, index, index, [tree])] : [change];
}

/** A run among `length` items, as its start and its end. Short runs are the likeliest. */
export function pickRun(length: number, rng: Rng): [from: number, to: number] {
  const size = Math.floor((length + 1) ** (rng.fraction() * Math.sqrt(rng.fraction())));
  const from = rng.int(0, Math.max(0, length - size));
  return [from, Math.min(length, from + size)];
}

/** Gives a list `length` items, by dropping items or by adding fresh ones or copies. */
export function resize(list: Spot, length: number, rng: Rng): Array<Change> {
  const { sample, tree: { children } } = list;
  if (length <= sample) {
    const from = rng.chance(0.6) ? length : rng.int(0, length);
    return splice(list, from, from + sample - length);
  }
  const filler = children.length > 0 && rng.chance(0.5) ? rng.among(children) : hole;
  return splice(list, sample, sample, new Array(length - sample).fill(filler));
}

/**
 * Deletes, repeats or moves a run of a list's items, or inserts a run of `donor`, or a fresh item.
 * The list may end up outside its bounds, which the generator corrects as it reads the tree.
 */
export function editList(list: Spot, donor: ReadonlyArray<Tree>, rng: Rng): Array<Change> {
  const { children } = list.tree;
  const [from, to] = pickRun(children.length, rng);
  const at = rng.chance(0.3) ? children.length : rng.int(0, children.length);
  const run = children.slice(from, to);
  const given = donor.slice(...pickRun(donor.length, rng));
  switch (run.length === 0 ? rng.int(0, 1) : rng.below(8)) {
    case 0:
      return splice(list, at, at, [hole]);
    case 1:
      return splice(list, at, at, given.length > 0 ? given : [hole]);
    case 2:
      return splice(list, from, to, given);
    case 3:
      return splice(list, at, at, run);
    case 4:
      return splice(list, to, to, new Array(rng.int(1, 8)).fill(run).flat());
    case 5: {
      const rest = children.toSpliced(from, run.length);
      return splice(list, 0, children.length, [...rest.slice(0, at), ...run, ...rest.slice(at)]);
    }
    default:
      return splice(list, from, to);
  }
}

/** Sets a sample to a bound, to its origin, to a value nearby, or to any value in its range. */
export function editSample(spot: Spot, rng: Rng): Change {
  if (isChoice(spot)) return switchBranch(spot, rng);
  const { min, max, origin } = spot.range;
  if (rng.chance(0.15)) return setSample(spot, rng.among([min, max, origin]));
  if (rng.chance(0.4)) return max - min < 256 ? setSample(spot, rng.int(min, max)) : repick(spot);
  // Every order of magnitude is as likely, up to a few steps or up to the whole range.
  const step = Math.round((rng.chance(0.6) ? 8 : max - min) ** rng.fraction());
  const negated = 2 * origin - spot.sample;
  if (rng.chance(0.05) && holds(spot, negated)) return setSample(spot, negated);
  return moveSample(spot, rng.chance(0.5) ? step : -step);
}
