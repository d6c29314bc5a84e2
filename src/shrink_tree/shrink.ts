/**
 * Hand-written shrinkers, in the manner of QuickCheck. Generators shrink without them; they serve
 * `Gen.shrinkWith` and `ShrinkTree.unfold`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * assert.deepEqual([...Shrink.dichotomy(8)], [0, 4, 6, 7]);
 * ```
 *
 * @module
 */

import { dual, identity } from "effect/Function";
import { expectFunction, expectInteger } from "../usage.ts";
import { kept, keptThrough } from "./filtering.ts";

/**
 * Lists values that are simpler than the given one, the simplest first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * const dropLast: Shrink.Shrinker<string> = (text) => text === "" ? [] : [text.slice(0, -1)];
 * assert.deepEqual([...dropLast("abc")], ["ab"]);
 * ```
 */
export type Shrinker<A> = (value: A) => Iterable<A>;

/**
 * Shrinks nothing.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * assert.deepEqual([...Shrink.tuple(Shrink.none, Shrink.boolean)(["id", true])], [["id", false]]);
 * ```
 */
export function none<A>(_value: A): Iterable<A> {
  return [];
}

/**
 * Shrinks `true` to `false`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * assert.deepEqual([...Shrink.boolean(true)], [false]);
 * ```
 */
export function boolean(value: boolean): Iterable<boolean> {
  return value ? [false] : [];
}

/**
 * Shrinks an integer to its half, then by one towards 0. Where the half passes, it goes on one
 * at a time, so prefer `dichotomy` for large numbers.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * assert.deepEqual([...Shrink.halveOrDecrement(9)], [4, 8]);
 * ```
 */
export function halveOrDecrement(value: number): Iterable<number> {
  expectInteger("Shrink.halveOrDecrement", "value", value);
  if (value === 0) return [];
  const decremented = value - Math.sign(value);
  return Math.abs(value) > 2 ? [Math.trunc(value / 2), decremented] : [decremented];
}

/**
 * Shrinks an integer to its absolute value, to 0, and then to values that each halve the way
 * back. A walk with it is a binary search.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * assert.deepEqual([...Shrink.dichotomy(-16)], [16, 0, -8, -12, -14, -15]);
 * ```
 */
export function dichotomy(value: number): Iterable<number> {
  expectInteger("Shrink.dichotomy", "value", value);
  const candidates = value < 0 ? [-value] : [];
  for (let gap = value; gap !== 0; gap = Math.trunc(gap / 2)) candidates.push(value - gap);
  return candidates;
}

/**
 * Shrinks a pair, or a longer tuple, one item at a time from the left.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * const pair = Shrink.tuple(Shrink.boolean, Shrink.halveOrDecrement);
 * assert.deepEqual([...pair([true, 2])], [[false, 2], [true, 1]]);
 * ```
 */
export function tuple<Items extends Array<unknown>>(
  ...shrinkers: { [Index in keyof Items]: Shrinker<Items[Index]> }
): (items: Readonly<Items>) => Iterable<Items> {
  shrinkers.forEach((shrinker, index) =>
    expectFunction("Shrink.tuple", `shrinkers[${index}]`, shrinker)
  );
  return (items) => withOneShrunk(items, (index) => shrinkers[index]) as Iterable<Items>;
}

/**
 * Shrinks an array by dropping one item, and then by shrinking one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * const candidates = Shrink.array(Shrink.halveOrDecrement)([1, 2]);
 * assert.deepEqual([...candidates], [[2], [1], [0, 2], [1, 1]]);
 * ```
 */
export function array<A>(shrinker: Shrinker<A>): (items: ReadonlyArray<A>) => Iterable<Array<A>> {
  expectFunction("Shrink.array", "shrinker", shrinker);
  return function* (items) {
    for (const index of items.keys()) yield items.toSpliced(index, 1);
    yield* withOneShrunk(items, () => shrinker);
  };
}

function* withOneShrunk<A>(
  items: ReadonlyArray<A>,
  shrinkerAt: (index: number) => Shrinker<A>,
): Iterable<Array<A>> {
  for (const [index, item] of items.entries()) {
    for (const simpler of shrinkerAt(index)(item)) yield items.with(index, simpler);
  }
}

/**
 * Drops the candidates that `keep` rejects, and so all that lies beyond them. Reading the
 * candidates throws after 100,000 rejections, or two seconds of nothing else.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * const even = Shrink.filter(Shrink.halveOrDecrement, (n) => n % 2 === 0);
 * assert.deepEqual([...even(44)], [22]);
 * assert.deepEqual([...even(22)], []);
 * ```
 */
export const filter: {
  <A>(keep: (value: NoInfer<A>) => boolean): (shrinker: Shrinker<A>) => Shrinker<A>;
  <A>(shrinker: Shrinker<A>, keep: (value: A) => boolean): Shrinker<A>;
} = dual(2, <A>(shrinker: Shrinker<A>, keep: (value: A) => boolean): Shrinker<A> => {
  expectFunction("Shrink.filter", "shrinker", shrinker);
  expectFunction("Shrink.filter", "keep", keep);
  return (value) => kept(shrinker(value), keep);
});

/**
 * Shrinks a candidate that `keep` rejects again, to find kept ones beyond it. It goes through each
 * rejected value once. It has the limits of `filter`, and also throws if the shrinker cycles.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink } from "@whittle/check";
 *
 * const even = Shrink.filterThrough(Shrink.halveOrDecrement, (n) => n % 2 === 0);
 * assert.deepEqual([...even(22)], [2, 4, 10, 10, 20]);
 * ```
 */
export const filterThrough: typeof filter = dual(
  2,
  <A>(shrinker: Shrinker<A>, keep: (value: A) => boolean): Shrinker<A> => {
    expectFunction("Shrink.filterThrough", "shrinker", shrinker);
    expectFunction("Shrink.filterThrough", "keep", keep);
    return (value) => keptThrough(shrinker(value), keep, identity, shrinker);
  },
);
