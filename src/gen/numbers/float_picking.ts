/** How fresh floats are picked. @module */
import { type Edge, unbiased } from "../../picking/bias_profile.ts";
import { edgeOf } from "../../picking/edges.ts";
import type { Picker } from "../../picking/picker.ts";
import { integers } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import { type Change, makeIndexes, type Whole } from "../../picking/repeats/whole.ts";
import type { Rng } from "../../picking/rng.ts";
import { holds, type Interval } from "./float_format.ts";

/** Gives a number that may lie outside the interval. */
type Pick = (interval: Interval, rng: Rng) => number;

const EVERYDAY_DECADES = [0.01, 0.1, 1, 1, 10, 10, 100, 100, 1e3, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];

const NATURALS = makeRange(0, Number.MAX_SAFE_INTEGER, integers);

const eitherSign = (x: number, { min, max }: Interval, rng: Rng): number =>
  min < 0 && (max <= 0 || rng.chance(0.4)) ? -x : x;

/** Whether the bounds say what size of number the user expects. */
const isNarrow = ({ min, max }: Interval): boolean => max - min < 1e16;

const evenByValue: Pick = ({ min, max, format: { largest } }, rng) => {
  const share = rng.fineFraction();
  return Math.max(min, -largest) * (1 - share) + Math.min(max, largest) * share;
};

/** Every order of magnitude is as likely as any other. */
const evenByRank: Pick = ({ first, last, format }, rng) => {
  const coarse = BigInt(Math.floor(Number(last - first) * rng.fraction()));
  return format.atRank(first + (coarse ^ BigInt(rng.bits() >>> 0)) % (last - first + 1n));
};

/** From 1e-45 to 1e24. They are parsed, because engines differ in the last bit of `10 ** x`. */
const DECADES = Array.from({ length: 70 }, (_, i) => Number(`1e${i - 45}`));

/** The square favours low first digits, which makes the picks about even on a logarithmic scale. */
function inDecade(decade: number, rng: Rng): number {
  const share = rng.fineFraction();
  return decade * (1 + 9 * share * share);
}

/** The orders of magnitude that programs work with, with all digits or only a few. */
const anyMagnitude: Pick = (interval, rng) => {
  const reach = Math.max(-interval.min, interval.max);
  const top = Math.max(DECADES.findLastIndex((decade) => decade < reach), 0);
  const x = inDecade(DECADES[rng.int(Math.max(Math.min(top - 20, 25), 0), top)], rng);
  return eitherSign(rng.chance(0.4) ? Number(x.toPrecision(rng.int(1, 3))) : x, interval, rng);
};

const everyday: Pick = (interval, rng) =>
  eitherSign(inDecade(rng.among(EVERYDAY_DECADES), rng), interval, rng);

/** Integers, prices and the like. */
const fewDecimals: Pick = (interval, rng) => {
  const scale = rng.among([1, 10, 100, 1000]);
  const x = (interval.max - interval.min < 1e9 ? evenByValue : everyday)(interval, rng);
  return Math.round(x * scale) / scale;
};

const common = [evenByValue, evenByRank, anyMagnitude, everyday, fewDecimals, fewDecimals];

/** `x`, or the float just above or below it. */
const orAdjacent = (x: number, { format: { epsilon } }: Interval, rng: Rng): number =>
  x * rng.among([1, 1, 1, 1 + epsilon, 1 - epsilon / 2]);

/** Differences from a round number that decide which way it is rounded. */
const OFFSETS = [0, 0, 0, 0, 0.5, -0.5, -0.5, -0.05, 0.005, -0.005, -0.001, -1e-4, -1e-7];

/** The exponents of round floats: any, those near 1, and those that `String` prints with an "e". */
const EXPONENTS: ReadonlyArray<[number, number]> = [[-9, 22], [-1, 3], [-1, 3], [-9, -7], [21, 23]];

const edges: Record<Edge, Pick> = {
  simplest: (_, rng) => rng.chance(0.5) ? 0 : -0,
  unit: (_, rng) => rng.among([0, -0, 1, -1]),
  bound: ({ min, max, format: { largest } }, rng) =>
    rng.among([min, max, min, max, Math.max(min, -largest), Math.min(max, largest), 0, -0]),
  max: ({ max }) => max,
  nearBound: ({ first, last, format }, rng) =>
    format.atRank(rng.among([first + 1n, last - 1n, 1n, -2n])),
  small: (interval, rng) =>
    eitherSign(rng.among([0, 0, 1, 1, 2, 3, 0.5, 1.5, 2.5, 0.1, 0.2, 0.3, 1 / 3]), interval, rng),
  power(interval, rng) {
    const { epsilon, leastNormal } = interval.format;
    // `String` turns to scientific notation at 1e-7 and 1e21.
    const x = rng.chance(0.5)
      ? rng.among([epsilon, 2 / epsilon, leastNormal, leastNormal / 2, 2 ** 31, 1e-7, 1e21, 1e21])
      : 2 ** rng.int(0, 72) / 256;
    return eitherSign(orAdjacent(x, interval, rng), interval, rng);
  },
  round(interval, rng) {
    const reach = Math.min(
      Math.max(-interval.min, interval.max),
      rng.chance(0.7) ? 2 ** 21 : NATURALS.max,
    );
    const x = reach < 10 || rng.chance(0.45)
      ? Number(
        `${rng.among([1, 1, 1, 5])}e${
          reach < 10 ? rng.int(-9, 0) : rng.int(...rng.among(EXPONENTS))
        }`,
      )
      : edgeOf("round", makeRange(0, Math.floor(reach), integers), rng.bits(), rng);
    // Just below a round number, rounding to a few digits carries into a new one: 9.996 gives 10.00.
    const near = rng.chance(0.3)
      ? x - x * rng.fraction() / rng.among([200, 2000, 20_000])
      : x + (x < 1 ? 0 : rng.among(OFFSETS));
    return eitherSign(orAdjacent(near, interval, rng), interval, rng);
  },
  magnitude: (interval, rng) =>
    rng.chance(0.6)
      ? anyMagnitude(interval, rng)
      : eitherSign(edgeOf("magnitude", NATURALS, rng.bits(), rng), interval, rng),
};

/** The ways to pick a float that is no edge value. Each is as likely as it is often listed. */
const inNarrow = [...common, evenByValue, evenByValue];
const inWide = [
  ...common,
  evenByRank,
  evenByRank,
  anyMagnitude,
  everyday,
  edges.magnitude,
  edges.round,
  edges.round,
  edges.round,
];

function pickFresh(interval: Interval, nan: boolean, { rng, profile, dictionary }: Picker): number {
  const { round } = interval.format;
  if (nan && rng.chance(0.02 + profile.edge / 6)) return NaN;
  if (profile !== unbiased) {
    const edge = profile.edgeAt[rng.bits() & 63];
    const pick = edge ? edges[edge] : rng.among(isNarrow(interval) ? inNarrow : inWide);
    const x = round(dictionary?.numberIn(interval.min, interval.max, rng) ?? pick(interval, rng));
    if (holds(interval, x)) return x;
  }
  const x = round(evenByValue(interval, rng));
  return holds(interval, x) ? x : interval.min;
}

function changed(x: number, change: Change, interval: Interval, rng: Rng): number {
  if (change === "related") return rng.among([-x, -x, -x, -x, 1 / x, 2 * x, Math.trunc(x)]);
  if (change === "near") return rng.chance(0.5) ? orAdjacent(x, interval, rng) : x + rng.int(-1, 1);
  const room = change === "up" ? interval.max - x : x - interval.min;
  const step = Math.min(room, Math.abs(x) + 16) * rng.fraction() / 16;
  return change === "up" ? x + step : x - step;
}

const indexes = makeIndexes();

/** The way to pick the floats of an interval, and `NaN` too if `nan` is set. */
export const floatsIn = (interval: Interval, nan: boolean): Whole<number> => ({
  indexes,
  simplest: holds(interval, 0) ? 0 : interval.first > 0n ? interval.min : interval.max,
  hasRelated: true,
  fresh: (picker) => pickFresh(interval, nan, picker),
  vary: (x, change, { rng }) => interval.format.round(changed(x, change, interval, rng)),
  fits: (x) => Number.isNaN(x) ? nan : holds(interval, x) && interval.format.round(x) === x,
});
