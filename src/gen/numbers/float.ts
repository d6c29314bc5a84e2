/**
 * Floating-point numbers. A float is read as its rank among all floats, so a binary search ends at
 * the true boundary of a failure. A last sample then rounds a boundary that is hard to read, such
 * as 0.10000000000000002. Each rank has that sample in a branch of its own, where it starts at "do
 * not round", so rounding never misleads the search.
 * @module
 */
import type { Cursor } from "../../tree/cursor.ts";
import { makeRange } from "../../picking/range.ts";
import {
  expectBoolean,
  expectOneOf,
  expectOptions,
  expectOrdered,
  refuse,
  UsageError,
} from "../../usage.ts";
import { print } from "../../value/print.ts";
import type { Gen } from "../core.ts";
import {
  ALL_PLACES,
  formats,
  holds,
  type Interval,
  isReadable,
  roundOutwards,
} from "./float_format.ts";
import { floatsIn } from "./float_picking.ts";
import { pickedWhole } from "./scalar.ts";
import { readWide } from "./wide.ts";

/**
 * The options of {@link float}. As a bound, -0 lies below 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const share: Gen.FloatOptions = { min: 0, max: 1, maxExclusive: true };
 * assert.ok(Gen.sample(Gen.float(share)).every((x) => x >= 0 && x < 1));
 * ```
 */
export interface FloatOptions {
  /** Inclusive, unless `minExclusive`. No bound by default. */
  readonly min?: number | undefined;
  /** Inclusive, unless `maxExclusive`. No bound by default. */
  readonly max?: number | undefined;
  /** Leaves out `min` itself. */
  readonly minExclusive?: boolean | undefined;
  /** Leaves out `max` itself. */
  readonly maxExclusive?: boolean | undefined;
  /** Adds `NaN`, whatever the bounds. */
  readonly nan?: boolean | undefined;
  /** Adds the infinities that lie within the bounds. */
  readonly infinity?: boolean | undefined;
  /** 64 by default. With 32, `Math.fround` changes no value. */
  readonly bits?: 32 | 64 | undefined;
}

const FLAGS = ["minExclusive", "maxExclusive", "nan", "infinity"] as const;

function intervalOf(options: FloatOptions): Interval {
  const { min = -Infinity, max = Infinity, minExclusive, maxExclusive, bits = 64 } = options;
  for (const [name, bound] of Object.entries({ min, max })) {
    if (typeof bound !== "number" || Number.isNaN(bound)) {
      refuse("Gen.float", name, "a number", bound);
    }
  }
  expectOrdered("Gen.float", "min", min, "max", max);
  expectOneOf("Gen.float", "bits", bits, [32, 64]);
  const format = formats[bits];
  const { rankOf, atRank } = format;
  const limit = options.infinity ? Infinity : format.largest;
  let first = rankOf(Math.max(min, -limit));
  let last = rankOf(Math.min(max, limit));
  while (atRank(first) < min || (minExclusive && atRank(first) === min)) first++;
  while (atRank(last) > max || (maxExclusive && atRank(last) === max)) last--;
  if (first <= last) return { format, first, last, min: atRank(first), max: atRank(last) };
  throw new UsageError(`Gen.float: no ${bits}-bit float meets ${print(options)}`);
}

const decimalPlaces = makeRange(0, ALL_PLACES, { pick: () => ALL_PLACES });

/** `x` with as few places as the interval allows, from `places` on. */
function shorten(x: number, places: number, interval: Interval): number {
  if (places === ALL_PLACES || isReadable(x, interval.format)) return x;
  const rounded = roundOutwards(x, places, interval.format);
  return Number.isFinite(rounded) && holds(interval, rounded)
    ? rounded
    : shorten(x, places + 1, interval);
}

/**
 * A floating-point number, -0 and subnormals included; finite unless asked otherwise. Shrinks to
 * the value nearest 0. Where that takes many digits, it ends at a short one just beyond: `x < 1.5`
 * fails at 1.5, and `x <= 0.1` at 1.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const shares = Gen.float({ min: 0, max: 1, maxExclusive: true });
 * assert.ok(Gen.sample(shares).every((x) => x >= 0 && x < 1));
 * ```
 */
export function float(options: FloatOptions = {}): Gen<number> {
  expectOptions("Gen.float", options, ["min", "max", ...FLAGS, "bits"]);
  for (const flag of FLAGS) expectBoolean("Gen.float", flag, options[flag] ?? false);
  const { nan = false } = options;
  const interval = intervalOf(options);
  const { first, last, format } = interval;
  // NaN takes the rank beyond the end that is further from 0.
  const nanRank = last >= 0n ? last + 1n : first - 1n;
  const low = nan && nanRank < first ? nanRank : first;
  const high = nan && nanRank > last ? nanRank : last;
  const rankOf = (x: number): bigint => Number.isNaN(x) ? nanRank : format.rankOf(x);
  function read(cursor: Cursor, fresh: number | undefined): number {
    const rank = readWide(cursor.next(), low, high, fresh === undefined ? fresh : rankOf(fresh));
    const places = cursor.branch(`${rank}`).sample(decimalPlaces);
    return rank === nanRank ? NaN : shorten(format.atRank(rank), places, interval);
  }
  return pickedWhole("number", floatsIn(interval, nan), read);
}
