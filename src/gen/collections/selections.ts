/** Some or all of a list of values, in its order or another. @module */
import { integers, statedLengths } from "../../picking/picking.ts";
import { makeRange, type Picking } from "../../picking/range.ts";
import { expectOrdered, refuse } from "../../usage.ts";
import { type LengthOptions, lengthsFrom, MAX_LENGTH } from "./collections.ts";
import { fromRanks, toRanks } from "../../tree/permutation.ts";
import type { Tree } from "../../tree/tree.ts";
import { makeKeyOf } from "../../value/key.ts";
import { type Gen, make } from "../core.ts";

/** The subsets of so few values can all be tried in a default run. */
const FEW = 6;

function copyOf<A>(where: string, values: ReadonlyArray<A>): Array<A> {
  if (!Array.isArray(values) || values.length > MAX_LENGTH) {
    refuse(where, "values", `an array of at most ${MAX_LENGTH} elements`, values);
  }
  return Array.from(values);
}

/**
 * Some of `values`, in their order; by default from none to all. Shrinks to fewer, and to earlier
 * ones.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const rights of Gen.sample(Gen.subset(["r", "w", "x"], { minLength: 1 }))) {
 *   assert.match(rights.join(""), /^(?=.)r?w?x?$/);
 * }
 * ```
 */
export function subset<const A>(values: ReadonlyArray<A>, options?: LengthOptions): Gen<Array<A>> {
  const all = copyOf("Gen.subset", values);
  const { min } = lengthsFrom("Gen.subset", options);
  expectOrdered("Gen.subset", "minLength", min, "the number of values", all.length);
  const max = Math.min(options?.maxLength ?? Infinity, all.length);
  const sizes = makeRange(min, max, statedLengths);
  return make((cursor) => {
    const chosen: Array<A> = [];
    let [left, size] = [all.length, -1];
    // The size is only picked, not recorded, so that one value can be dropped in one step.
    const towardsSize: Picking = {
      ...(all.length <= FEW && { repeats: "exact", enumerateUpTo: 2 }),
      pick(_, picker) {
        if (size < 0) size = picker.pick(sizes);
        return Number(picker.rng.chance((size - chosen.length) / left));
      },
    };
    const isTaken = makeRange(0, 1, towardsSize);
    // From the end, because the simplest tree puts off taking a value for as long as it can.
    for (; left > 0 && chosen.length < max; left--) {
      const isNeeded = chosen.length + left <= min;
      if (cursor.next().sample(isTaken) === 1 || isNeeded) chosen.push(all[left - 1]);
    }
    return chosen.reverse();
  }, (wanted) => {
    if (!Array.isArray(wanted)) return "is not an array";
    const keyOf = makeKeyOf();
    let left = wanted.length;
    const children = all.toReversed().map((value): Tree => {
      const isTaken = left > 0 && keyOf(value) === keyOf(wanted[left - 1]);
      if (isTaken) left--;
      return { sample: Number(isTaken), children: [] };
    });
    return left === 0 ? { children } : "is not some of the values, in their order";
  });
}

/**
 * All of `values`, in any order. Shrinks to fewer pairs that are out of the order given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const order of Gen.sample(Gen.permutation([1, 2, 3]))) {
 *   assert.deepEqual(order.sort(), [1, 2, 3]);
 * }
 * ```
 */
export function permutation<const A>(values: ReadonlyArray<A>): Gen<Array<A>> {
  const all = copyOf("Gen.permutation", values);
  const ranks = all.map((_, taken) => makeRange(0, all.length - 1 - taken, integers));
  return make((cursor) => {
    cursor.permutation();
    return fromRanks(ranks.map((range) => cursor.next().sample(range))).map((index) => all[index]);
  }, (wanted) => {
    if (!Array.isArray(wanted) || wanted.length !== all.length) {
      return `is not an array of length ${all.length}`;
    }
    // The indexes of equal values are listed last first, so that `pop` keeps them in order.
    const [keyOf, indexes] = [makeKeyOf(), new Map<string, Array<number>>()];
    for (let index = all.length - 1; index >= 0; index--) {
      const key = keyOf(all[index]);
      indexes.get(key)?.push(index) ?? indexes.set(key, [index]);
    }
    const order = wanted.map((value) => indexes.get(keyOf(value))?.pop() ?? -1);
    if (order.includes(-1)) return "is not an order of the values";
    return { children: toRanks(order).map((sample) => ({ sample, children: [] })) };
  });
}
