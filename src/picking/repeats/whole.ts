/**
 * Values that take several samples but are picked in one piece: floats, wide bigints and text. For
 * the sake of repeats, one sample stands for such a value: its index among those of the case.
 * @module
 */
import { type BiasProfile, unbiased } from "../bias_profile.ts";
import type { Picker } from "../picker.ts";
import { makeRange, type Range } from "../range.ts";
import type { Rng } from "../rng.ts";

/** A neighbour, a value such as the negation, or the next of an ascending or a descending run. */
export type Change = "near" | "related" | "up" | "down";

/** How the values of one generator are picked. */
export interface Whole<A> {
  /** From {@link makeIndexes}. Generators that share it repeat each other's values. */
  readonly indexes: Range;
  readonly simplest: A;
  /** Whether related values usually fit. */
  readonly hasRelated: boolean;
  fresh(picker: Picker): A;
  /** The result need not fit. */
  vary(value: A, change: Change, picker: Picker): A;
  /** Whether the generator can give `value`. */
  fits(value: A): boolean;
}

/** The range of indexes for one type of value. A fresh pick is the next index that is free. */
export const makeIndexes = (): Range =>
  makeRange(0, 2 ** 30 - 1, {
    kind: "whole",
    repeats: "exact",
    pick: (_, { wholes }) => wholes!.length,
  });

/** A fresh value, or as often as the profile asks an earlier one, which may be changed. */
export function pickWhole<A>(whole: Whole<A>, picker: Picker): A {
  picker.beginWhole();
  if (picker.profile.repeat > 0) return freshOrRepeated(whole, picker);
  if (picker.wantsSimplest()) return whole.simplest;
  const value = relatedToLast(whole, picker) ?? whole.fresh(picker);
  picker.lastIndexes = whole.indexes;
  return picker.lastWhole = value;
}

/** Now and then, a value that is related to the one before it, also in a profile without repeats. */
function relatedToLast<A>(whole: Whole<A>, picker: Picker): A | undefined {
  const mayRelate = picker.lastIndexes === whole.indexes && whole.hasRelated &&
    picker.profile !== unbiased;
  if (!mayRelate || !picker.rng.chance(0.1)) return undefined;
  const value = whole.vary(picker.lastWhole as A, "related", picker);
  return whole.fits(value) ? value : undefined;
}

function changeOf({ slope, vary, related }: BiasProfile, rng: Rng): Change | undefined {
  // The variation of a sorted run is a tie.
  if (slope !== 0) return rng.chance(vary) ? undefined : slope > 0 ? "up" : "down";
  if (rng.chance(vary)) return rng.chance(related) ? "related" : "near";
}

function freshOrRepeated<A>(whole: Whole<A>, picker: Picker): A {
  const earlier = (picker.wholes ??= []) as Array<A>;
  const { rng, profile } = picker;
  const index = picker.pickRepeated(whole.indexes);
  if (index === earlier.length) return earlier[index] = whole.fresh(picker);
  const change = changeOf(profile, rng);
  const value = change ? whole.vary(earlier[index], change, picker) : earlier[index];
  if (!whole.fits(value)) return whole.fresh(picker);
  // In a run, each value follows from the one before it.
  return profile.latest ? earlier[index] = value : value;
}
