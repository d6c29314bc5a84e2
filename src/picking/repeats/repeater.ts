/** Repeats of a case's earlier samples, exact or changed. @module */
import type { PickingState, Range } from "../range.ts";
import { isUnder } from "../rng.ts";

/** What a case remembers of its samples, and the way in which it repeats them. */
export interface Repeater {
  /** A repeat, as often as the profile asks and if one fits, or else a fresh sample. */
  pick(range: Range, picker: PickingState): number;
  /** The same as `count` picks. */
  pickMany(range: Range, picker: PickingState, count: number): Array<number>;
  /** Notes a sample that was picked elsewhere, so that it can be repeated. */
  remember(range: Range, value: number, picker: PickingState): void;
}

/** How many samples are looked at in search of one to repeat. */
export const REACH = 256;

const NEIGHBOURS = [1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 2, -2, 2, -2, 3, -3];

/** Whether samples are quantities, which can be near each other or in order. */
export const isQuantity = (range: Range): boolean => range.repeats === "near";

/** In a big case, a repeated length or branch would outgrow the budget. */
export const mayRepeat = (range: Range, picker: PickingState): boolean =>
  isQuantity(range) || !(picker.isDeepEnough || picker.isFull(range));

/** A neighbour of `value`, or a related sample, if the range holds it. It takes ten random bits. */
export function varied(value: number, range: Range, picker: PickingState, bits: number): number {
  const { related } = range.picking;
  // In a narrow range, neighbours come often enough by chance.
  const share = Math.max(picker.profile.related, range.max - range.min < 256 ? 0.6 : 0);
  const other = related !== undefined && isUnder(bits, share)
    ? related(value, picker.rng, range)
    : value + NEIGHBOURS[bits >> 6 & 15];
  return other >= range.min && other <= range.max ? other : value;
}
