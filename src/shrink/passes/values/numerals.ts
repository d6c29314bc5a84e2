/** Guesses at smaller numbers that may fail as a given one does. @module */
import { mix } from "../../../picking/rng.ts";

const [MINUTE, DAY] = [60_000, 86_400_000];

/** The periods of clocks and calendars, in their own unit, in seconds and in milliseconds. */
const TIME_PERIODS = [60, 360, 1440, 3600, 86_400, MINUTE, 60 * MINUTE]
  .concat([1, 7, 365, 1461, 146_097].map((days) => days * DAY));

/** Each is a multiple of many short periods, so that one try covers them all. The greatest is first. */
export const COMMON_MULTIPLES: ReadonlyArray<bigint> = [
  44_352_000,
  252_000,
  12_600,
  4200,
  840,
  420,
  84,
  60,
  12,
]
  .map(BigInt);

/** Every number up to this one is tried, which finds any period that is no longer. */
export const SHORT_PERIOD = 128;

/** How many random numbers of each length are tried, for failures that are scattered. */
const RANDOM_PER_LENGTH = 12;

/** Beyond so many digits, only a number's ends are edited. */
const MAX_DIGITS = 24;

export const abs = (n: bigint): bigint => n < 0n ? -n : n;

const upTo = (count: number): Array<number> => Array.from({ length: count }, (_, i) => i + 1);

/** The powers of ten, and the powers of two that are widths of machine words or their parts. */
export function unitsBelow(n: bigint): Array<bigint> {
  const [digits, bits] = [`${n}`.length, n.toString(2).length];
  const tens = [...upTo(MAX_DIGITS), digits >> 1, digits - 2, digits - 1];
  const twos = [1, 4, 8, 10, 12, 16, 20, 24, 26, 31, 32, 53, 64, 128, bits >> 1, bits - 1];
  return [...tens.map((k) => 10n ** BigInt(Math.max(k, 1))), ...twos.map((k) => 1n << BigInt(k))]
    .filter((unit) => unit > 1n && unit <= n);
}

/** The greatest of the powers of two that add up to `n`, at most `count` of them. */
export function topBits(n: bigint, count: number): Array<bigint> {
  const bits: Array<bigint> = [];
  for (; n > 0n && bits.length < count; n -= bits[bits.length - 1]) {
    bits.push(1n << BigInt(n.toString(2).length - 1));
  }
  return bits;
}

/** The distinct positive numbers below `n`, in rising order. */
export const sortedBelow = (n: bigint, numbers: Iterable<bigint>): Array<bigint> =>
  [...new Set(numbers)].filter((one) => one > 0n && one < n).sort((a, b) => a < b ? -1 : 1);

/** Numbers below `n` that share a remainder or some digits with it, small ones, and random ones. */
export function smallerThan(n: bigint): Array<bigint> {
  const [text, units] = [`${n}`, unitsBelow(n)];
  const lengths = upTo(Math.min(text.length, MAX_DIGITS));
  const periods = [...units, ...TIME_PERIODS.map(BigInt), ...COMMON_MULTIPLES];
  const random = lengths.slice(2, 12).flatMap((length) =>
    upTo(RANDOM_PER_LENGTH).map((i) =>
      BigInt(Math.floor(10 ** (length - (mix(length, i) >>> 0) / 2 ** 32)))
    )
  );
  return sortedBelow(n, [
    ...upTo(SHORT_PERIOD).map(BigInt),
    ...periods.flatMap((period) => [n % period, n % period + period]),
    ...units.flatMap((unit) => [unit - 1n, unit, unit + 1n, n / unit, n - n % unit]),
    ...lengths.map((i) => BigInt(text.slice(0, i - 1) + text.slice(i))),
    ...topBits(n, MAX_DIGITS).map((bit) => n - bit),
    ...random,
    n - 1n,
  ]);
}
