/** Integers, and the fractions that scale them. @module */
import { integers, scaledIntegers } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import { leafAt, type Tree } from "../../tree/tree.ts";
import { expectInteger, expectOptions, expectOrdered } from "../../usage.ts";
import { type Gen, make, within } from "../core.ts";

/**
 * The options of {@link int}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const years: Gen.IntOptions = { min: 1900, max: 2100, origin: 2000 };
 * const never = Property.forAll(Gen.int(years), () => false);
 * assert.throws(() => Property.assertSync(never), /Counterexample: 2000/);
 * ```
 */
export interface IntOptions {
  /** Inclusive. By default -2^31, or the least safe integer if `max` is below that. */
  readonly min?: number | undefined;
  /** Inclusive. By default 2^31 - 1, or the greatest safe integer if `min` is above that. */
  readonly max?: number | undefined;
  /** The value to shrink to. By default the one nearest 0. */
  readonly origin?: number | undefined;
}

const INT_OPTIONS = ["min", "max", "origin"];
const [INT32_MIN, INT32_MAX] = [-(2 ** 31), 2 ** 31 - 1];

/** Shared, so that a `Gen.int()` that is made in each case still gets a table of edge values. */
const anyInt32 = makeRange(INT32_MIN, INT32_MAX, integers);

/**
 * An integer in any safe range; 32-bit signed by default. Shrinks to `origin`, in the order 0, 1,
 * -1, 2, -2.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.int({ min: 1, max: 6 })).every((n) => n >= 1 && n <= 6));
 * ```
 */
export function int(options: IntOptions = {}): Gen<number> {
  expectOptions("Gen.int", options, INT_OPTIONS);
  const {
    min = options.max! < INT32_MIN ? Number.MIN_SAFE_INTEGER : INT32_MIN,
    max = min > INT32_MAX ? Number.MAX_SAFE_INTEGER : INT32_MAX,
    origin,
  } = options;
  expectInteger("Gen.int", "min", min);
  expectInteger("Gen.int", "max", max);
  expectOrdered("Gen.int", "min", min, "max", max);
  if (origin !== undefined) expectInteger("Gen.int", "origin", origin, min, max);
  const isDefault = min === INT32_MIN && max === INT32_MAX && origin === undefined;
  return within(isDefault ? anyInt32 : makeRange(min, max, integers, origin));
}

const STEPS = 2 ** 52;

/** The shortest decimal that lies nearer to so many steps than to any other number of them. */
function shortestAt(steps: number): number {
  for (let digits = 1;; digits++) {
    const x = Number((steps / STEPS).toPrecision(digits));
    if (Math.round(x * STEPS) === steps) return x;
  }
}

/**
 * Multiples of 2^-52 up to 1. A child named "short" stands for the decimal next to the multiple, as
 * 0.1 is none. Only shrinking and inverting add that child.
 */
function fractionsFrom(min: number): Gen<number> {
  const range = makeRange(min * STEPS, STEPS, scaledIntegers);
  function treeOf(x: unknown): Tree | undefined {
    if (typeof x !== "number") return undefined;
    const leaf = leafAt(range, Math.round(x * STEPS));
    const isMultiple = Number.isInteger(x * STEPS);
    return !leaf || isMultiple ? leaf : { ...leaf, children: [{ key: "short", children: [] }] };
  }
  return make((cursor) => {
    const steps = cursor.sample(range);
    const x = cursor.has("short") ? (cursor.branch("short"), shortestAt(steps)) : steps / STEPS;
    cursor.gave(x, treeOf);
    return x;
  }, treeOf);
}

/**
 * A number from 0 to 1, evenly spaced. Shrinks to 0, always by getting smaller.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.fraction()).every((x) => x >= 0 && x <= 1));
 * ```
 */
export const fraction = (): Gen<number> => fractionsFrom(0);

/**
 * A number from -1 to 1, evenly spaced. Shrinks to 0 from either side: 0.4 can become -0.2, which
 * a sign drawn apart from the magnitude would never allow.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.signedFraction()).every((x) => Math.abs(x) <= 1));
 * ```
 */
export const signedFraction = (): Gen<number> => fractionsFrom(-1);
