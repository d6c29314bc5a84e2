/** The unusual integers of a range, at which bugs are common. @module */
import type { Edge } from "./bias_profile.ts";
import { type Range, valueAtRank } from "./range.ts";
import type { Rng } from "./rng.ts";

/** How many bits a safe integer from 0 up takes. */
const widthOf = (n: number): number =>
  n < 2 ** 32 ? 32 - Math.clz32(n) : 64 - Math.clz32(n / 2 ** 32);

const POWERS_OF_TWO = Array.from({ length: 55 }, (_, exponent) => 2 ** exponent);

/** Positive integers. One that is listed several times is picked more often. */
class Landmarks {
  private readonly values: ReadonlyArray<number>;
  /** For each width in bits, the index of the first value that is at least as wide. */
  private readonly firsts: ReadonlyArray<number>;

  constructor(values: ReadonlyArray<number>) {
    const sorted = this.values = values.toSorted((a, b) => a - b);
    let first = 0;
    this.firsts = Array.from({ length: 56 }, (_, width) => {
      while (first < sorted.length && widthOf(sorted[first]) < width) first++;
      return first;
    });
  }

  /** One that is about as wide as the numbers from `low` to `high`, by the top 16 of `bits`. */
  between(low: number, high: number, bits: number): number {
    const first = this.firsts[widthOf(low)], end = this.firsts[widthOf(high + 1) + 1];
    return first < end ? this.values[first + ((bits >>> 16) * (end - first) >>> 16)] : high;
  }
}

/** The widths of machine integers, and of the usual buffers. */
const COMMON_WIDTHS = [7, 8, 8, 10, 12, 15, 16, 16, 20, 24, 31, 32, 53];

const powers = new Landmarks([
  ...POWERS_OF_TWO.slice(3, 54),
  ...[...COMMON_WIDTHS, ...COMMON_WIDTHS].map((width) => 2 ** width),
]);

/** A minute, an hour, a day, a week, a month and a year, in seconds. */
const SECONDS = [60, 3600, 86_400, 604_800, 2_592_000, 31_536_000];

const rounds = new Landmarks([
  ...Array.from({ length: 15 }, (_, exponent) => 10 ** (exponent + 1)).flatMap((power, i) =>
    // Thousands are where units and separators change.
    [1, 1, ...(i % 3 === 2 ? [1, 1, 1, 1] : []), ...(i < 3 ? [1.5, 2, 5] : [])]
      .map((digit) => digit * power)
  ),
  ...[12, 24, 90, 360, 365, 31_557_600_000],
  ...SECONDS.flatMap((unit) => [unit, ...[1, 1, 1, 2].map((n) => n * unit * 1000)]),
]);

const NEIGHBOURS = [0, 0, 0, -1, -1, -1, 1, 1];

/** A number of up to `width` bits. Half have at most 16, since most numbers in real use do. */
function ofAnyWidth(width: number, bits: number, rng: Rng): number {
  const share = (bits >>> 16) / 2 ** 15;
  const top = share < 1 && width > 16 ? 16 : width;
  const least = top > 4 ? 3 : 0;
  const power = POWERS_OF_TWO[least + ((share < 1 ? share : share - 1) * (top - least) | 0)];
  return power + Math.floor(power * (power > 2 ** 32 ? rng.fineFraction() : rng.fraction()));
}

/** Code that rounds goes wrong on a whole stretch below a unit: 999,500 bytes become "1000 kB". */
function closeTo(round: number, bits: number, rng: Rng): number {
  if (round < 256 || (bits & 0x1800) !== 0) return round + NEIGHBOURS[bits >> 8 & 7];
  const distance = Math.ceil(round / POWERS_OF_TWO[7 + rng.below(10)] * rng.fraction());
  return bits & 0x300 ? round - distance : round + distance;
}

/** One in four is negative, where the range has both signs. */
const isNegative = (min: number, max: number, bits: number): boolean =>
  min < 0 && (max <= 0 || (bits & 0xc0) === 0);

/**
 * An edge value of the given kind, which may lie outside the range. The lowest six of the random
 * `bits` are not used, and the highest have the most say.
 */
export function edgeOf(edge: Edge, range: Range, bits: number, rng: Rng): number {
  const { min, max, origin } = range;
  switch (edge) {
    case "simplest":
      return origin;
    case "max":
      return max;
    case "bound":
      return bits >>> 28 === 0 ? origin : bits & 0x40 ? min : max;
    case "nearBound":
      return bits < 0 ? min + 1 + (bits >> 6 & 1) : max - 1 - (bits >> 6 & 1);
    case "unit":
      return min < 0 && (bits & 0x180) < 0x100 ? -1 : origin + Number((bits & 0x640) < 0x240);
    case "small":
      return valueAtRank(range, bits >>> 30 === 0 ? bits >> 6 & 63 : (bits >> 6 & 1023) % 9);
    case "magnitude":
      return isNegative(min - origin, max - origin, bits)
        ? origin - ofAnyWidth(widthOf(origin - min), bits, rng)
        : origin + ofAnyWidth(widthOf(max - origin), bits, rng);
  }
  const negative = isNegative(min, max, bits);
  const low = negative ? (max < 0 ? -max : 0) : (min > 0 ? min : 0), high = negative ? -min : max;
  const size = edge === "power"
    ? powers.between(low, high, bits) + (bits & 0x100 ? 0 : bits & 0x200 ? 1 : -1)
    : closeTo(rounds.between(low, high, bits), bits, rng);
  return negative ? 0 - size : size;
}
