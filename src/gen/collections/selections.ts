/** Some or all of a list of values, in its order or another. @module */
import { integers, statedLengths } from "../../picking/picking.ts";
import { makeRange, type Picking } from "../../picking/range.ts";
import { expectOrdered, refuse } from "../../usage.ts";
import { type LengthOptions, lengthsFrom, MAX_LENGTH } from "./collections.ts";
import { type Gen, make } from "../core.ts";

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
  });
}

/** Takes the `rank`th of the indices below `count` that are left, in a Fenwick tree's log time. */
function makeTaker(count: number): (rank: number) => number {
  const left = Int32Array.from({ length: count + 1 }, (_, node) => node & -node);
  const widest = 2 ** (31 - Math.clz32(count));
  return (rank) => {
    let index = 0;
    for (let width = widest; width > 0; width >>= 1) {
      const node = index + width;
      if (node > count) continue;
      if (left[node] > rank) left[node]--;
      else [index, rank] = [node, rank - left[node]];
    }
    return index;
  };
}

/**
 * All of `values`, in any order. Shrinks towards the order given, as words do in a dictionary.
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
    const take = makeTaker(all.length);
    return ranks.map((range) => all[take(cursor.next().sample(range))]);
  });
}
