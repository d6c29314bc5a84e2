/**
 * Integers too wide for one sample, laid out so that lowering one sample at a time still ends at an
 * exact threshold.
 *
 * One sample for each digit would not do. Suppose that the test fails from 17 up, and the value is
 * 20. Lowering the first digit gives 10, which passes, and the last digit is 0 already. So several
 * successive values of a sample stand for the same digit. The lowest of them keeps the digits that
 * follow. Each of the others reads them from a branch of its own, in which they start at or near
 * their greatest. So 20 can become 19, or 18 if a filter rejects 19.
 * @module
 */
import type { Cursor } from "../../tree/cursor.ts";
import type { Rng } from "../../picking/rng.ts";
import { evenly } from "../../picking/picking.ts";
import { makeRange, type Picking, type Range } from "../../picking/range.ts";

const [DIGIT_BITS, SAMPLES_PER_DIGIT] = [45n, 128];

/** `value`, or the bound that it lies beyond. */
export const clamp = (value: bigint, min: bigint, max: bigint): bigint =>
  value < min ? min : value > max ? max : value;

/** How many bits the magnitude of `value` takes. */
export const bitLength = (value: bigint): number =>
  value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;

/** A range whose sample was picked beforehand, as part of a whole value. */
interface Preset extends Range {
  readonly fresh: number;
}

/** All digits share this picking, because the shrinker moves only samples of the same picking together. */
const preset: Picking = { meaning: "digit", pick: (range) => (range as Preset).fresh };

/** Reads one sample, which is `fresh` unless the tree says otherwise. */
function sampleOr(cursor: Cursor, min: number, max: number, fresh: number): number {
  const range: Preset = Object.assign(makeRange(min, max, preset), { fresh });
  return cursor.sample(range);
}

/** Reads an integer that shrinks to the one nearest 0. It is `fresh` unless the tree has one. */
export function readWide(cursor: Cursor, min: bigint, max: bigint, fresh?: bigint): bigint {
  let value = clamp(0n, min, max);
  let [low, high, wanted] = [min - value, max - value, (fresh ?? value) - value];
  const bits = BigInt(Math.max(bitLength(low), bitLength(high), 1));
  for (let unit = 1n << ((bits - 1n) / DIGIT_BITS * DIGIT_BITS); unit > 1n; unit >>= DIGIT_BITS) {
    const firstSample = (n: bigint): number => Number(n / unit) * SAMPLES_PER_DIGIT;
    const lastSample = (n: bigint): number =>
      firstSample(n) + Math.sign(Number(n)) * (SAMPLES_PER_DIGIT - 1);
    const sample = sampleOr(cursor, lastSample(low), lastSample(high), firstSample(wanted));
    const base = BigInt(Math.trunc(sample / SAMPLES_PER_DIGIT)) * unit;
    value += base;
    low = base > 0n ? 0n : clamp(low - base, 1n - unit, 0n);
    high = base < 0n ? 0n : clamp(high - base, 0n, unit - 1n);
    const place = Math.abs(sample % SAMPLES_PER_DIGIT);
    const short = BigInt(SAMPLES_PER_DIGIT - 1 - place);
    wanted = clamp(
      place === 0 ? wanted % unit : sample > 0 ? high - short : low + short,
      low,
      high,
    );
    cursor = cursor.branch(place === 0 ? "rest" : `rest of ${sample}`);
  }
  return value + BigInt(sampleOr(cursor, Number(low), Number(high), Number(wanted)));
}

/** The seed of a value that another library makes. */
export const seeds: Range = makeRange(0, 2 ** 32 - 1, { ...evenly, repeats: "exact" });

/** So many random 32-bit words. Joining halves keeps the cost near linear. */
function randomWords(count: number, rng: Rng): bigint {
  if (count === 1) return BigInt(rng.bits() >>> 0);
  const half = count >> 1;
  return randomWords(count - half, rng) << BigInt(32 * half) | randomWords(half, rng);
}

/** An integer from `min` to `max`, each as likely as any other, to one part in 2^32. */
export function uniformBigint(min: bigint, max: bigint, rng: Rng): bigint {
  const size = max - min + 1n;
  return min + randomWords(Math.ceil(size.toString(16).length / 8) + 1, rng) % size;
}
