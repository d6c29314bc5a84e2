/**
 * Floating-point numbers. A float is read as its rank among all floats, so a binary search ends at
 * the true boundary of a failure. A last sample then rounds a boundary that is hard to read, such
 * as 0.10000000000000002. Each rank has that sample in a branch of its own, where it starts at "do
 * not round", so rounding never misleads the search.
 * @module
 */
import { type Cursor, Unrecorded } from "../../tree/cursor.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Rng } from "../../picking/rng.ts";
import type { Edge } from "../../picking/edges.ts";
import { unbiased } from "../../picking/bias_profile.ts";
import type { Picker } from "../../picking/picker.ts";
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
import { type Gen, make } from "../core.ts";
import { ALL_PLACES, type Format, formats, isReadable, roundOutwards } from "./float_format.ts";
import { treeReadBy } from "./scalar.ts";
import { readWide, rngForWhole } from "./wide.ts";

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

/** The floats from rank `first` to rank `last`, which are `min` and `max`. */
interface Interval {
  readonly format: Format;
  readonly first: bigint;
  readonly last: bigint;
  readonly min: number;
  readonly max: number;
}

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

/** Like `<=`, but -0 lies below 0. */
const inOrder = (a: number, b: number): boolean => a < b || (a === b && 1 / a <= 1 / b);

const holds = ({ min, max }: Interval, x: number): boolean => inOrder(min, x) && inOrder(x, max);

type Pick = (interval: Interval, rng: Rng) => number;

const POWERS_OF_TEN = [1, 10, 100, 1e3, 1e4, 1e6, 1e9];

const eitherSign = (x: number, { min, max }: Interval, rng: Rng): number =>
  min < 0 && (max <= 0 || rng.chance(0.5)) ? -x : x;

const fineFraction = (rng: Rng): number => rng.fraction() + rng.fraction() / 2 ** 32;

const evenByValue: Pick = ({ min, max, format: { largest } }, rng) => {
  const share = fineFraction(rng);
  return Math.max(min, -largest) * (1 - share) + Math.min(max, largest) * share;
};

/** Every order of magnitude is as likely as any other. */
const evenByRank: Pick = ({ first, last, format }, rng) => {
  const coarse = BigInt(Math.floor(Number(last - first) * rng.fraction()));
  return format.atRank(first + (coarse ^ BigInt(rng.int(0, 2 ** 32 - 1))) % (last - first + 1n));
};

const everyday: Pick = (interval, rng) =>
  eitherSign(fineFraction(rng) * rng.among(POWERS_OF_TEN), interval, rng);

/** Integers, prices and the like. */
const fewDecimals: Pick = (interval, rng) => {
  const scale = POWERS_OF_TEN[rng.int(0, 3)];
  const x = (interval.max - interval.min < 1e9 ? evenByValue : everyday)(interval, rng);
  return Math.round(x * scale) / scale;
};

const ordinary = [evenByValue, evenByRank, everyday, fewDecimals];

const edges: Record<Edge, Pick> = {
  bound: ({ min, max, format: { largest } }, rng) =>
    rng.among([min, max, min, max, Math.max(min, -largest), Math.min(max, largest), 0, -0]),
  max: ({ max }) => max,
  nearBound: ({ first, last, format }, rng) =>
    format.atRank(rng.among([first + 1n, last - 1n, 1n, -2n])),
  small: (interval, rng) =>
    eitherSign(rng.among([0, 0, 1, 1, 2, 3, 0.5, 1.5, 0.1, 0.2, 0.3, 1 / 3]), interval, rng),
  power(interval, rng) {
    const { epsilon, leastNormal } = interval.format;
    // `String` turns to scientific notation at 1e-7 and 1e21.
    const x = rng.chance(0.5)
      ? rng.among([epsilon, 2 / epsilon, leastNormal, leastNormal / 2, 2 ** 31, 1e-7, 1e21])
      : 2 ** rng.int(0, 64) / 256;
    return eitherSign(x * rng.among([1, 1, 1 + epsilon, 1 - epsilon / 2]), interval, rng);
  },
};

function pick(interval: Interval, nan: boolean, picker: Picker): number {
  const [rng, { profile }, { round }] = [rngForWhole(picker), picker, interval.format];
  if (nan && rng.chance(0.02 + profile.edge / 6)) return NaN;
  if (profile !== unbiased) {
    const way = rng.chance(profile.edge) ? edges[rng.among(profile.edges)] : rng.among(ordinary);
    const x = round(way(interval, rng));
    if (holds(interval, x)) return x;
  }
  const x = round(evenByValue(interval, rng));
  return holds(interval, x) ? x : interval.min;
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
  const canGive = (x: number): boolean =>
    Number.isNaN(x) ? nan : holds(interval, x) && format.round(x) === x;
  const treeOf = (x: unknown): Tree | undefined =>
    typeof x === "number" && canGive(x) ? treeReadBy((cursor) => read(cursor, x)) : undefined;
  return make((cursor) => {
    const fresh = cursor.supply === "picked" ? pick(interval, nan, cursor.picker) : undefined;
    if (cursor instanceof Unrecorded) return fresh!;
    const x = read(cursor, fresh);
    cursor.gave(x, treeOf);
    return x;
  });
}
