/** Repeats of a case's earlier samples, exact or nearly so. @module */
import { isUnder } from "./rng.ts";
import type { Picker } from "./picker.ts";
import type { Range } from "./range.ts";

/** What a case remembers of its samples, and the way in which it repeats them. */
export interface Repeater {
  /** A repeat if the rng ask for one and one fits, or else a fresh sample. */
  pick(range: Range, picker: Picker): number;
  /** The same as `count` picks. */
  pickMany(range: Range, picker: Picker, count: number): Array<number>;
}

/** How many samples are looked at in search of one to repeat. */
export const REACH = 256;

const MISSES = [1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 2, -2, 2, -2, 3, -3];

/** Whether samples are quantities, which can be near each other or in order. */
export const isQuantity = (range: Range): boolean => range.repeats === "near";

/** In a big case, a repeated length or branch would outgrow the budget. */
export const mayRepeat = (range: Range, picker: Picker): boolean =>
  isQuantity(range) || !(picker.isDeepEnough || picker.isFull(range));

/** `value`, or by `chance` a neighbour. It takes ten random bits. */
export function nearMiss(value: number, range: Range, chance: number, bits: number): number {
  const missed = isUnder(bits, chance) ? value + MISSES[bits >> 6 & 15] : value;
  return missed >= range.min && missed <= range.max ? missed : value;
}
