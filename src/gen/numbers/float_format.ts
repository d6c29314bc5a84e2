/** The floats of one width: their order, and which of them are easy to read. @module */

/** Floats of 32 or 64 bits. */
export interface Format {
  /** The nearest float of this width. */
  readonly round: (x: number) => number;
  /** The place of a float among all, in order: 0 is at 0, and -0 at -1. */
  readonly rankOf: (x: number) => bigint;
  readonly atRank: (rank: bigint) => number;
  readonly largest: number;
  readonly leastNormal: number;
  /** The gap between 1 and the next float. */
  readonly epsilon: number;
  /** A float with more significant digits than this is unlikely to come from a person. */
  readonly readableDigits: number;
}

/** The floats from rank `first` to rank `last`, which are `min` and `max`. */
export interface Interval {
  readonly format: Format;
  readonly first: bigint;
  readonly last: bigint;
  readonly min: number;
  readonly max: number;
}

/** Like `<=`, but -0 lies below 0. */
const inOrder = (a: number, b: number): boolean => a < b || (a === b && 1 / a <= 1 / b);

/** Whether `x` lies between the bounds. */
export const holds = ({ min, max }: Interval, x: number): boolean =>
  inOrder(min, x) && inOrder(x, max);

const bytes = new DataView(new ArrayBuffer(8));

/** Magnitudes are in the order of their bits. Negative floats are in the opposite order. */
const signed = (
  bitsOf: (magnitude: number) => bigint,
  fromBits: (bits: bigint) => number,
): Pick<Format, "rankOf" | "atRank"> => ({
  rankOf: (x) => x < 0 || Object.is(x, -0) ? ~bitsOf(-x) : bitsOf(x),
  atRank: (rank) => rank < 0n ? -fromBits(~rank) : fromBits(rank),
});

/** The formats, by their number of bits. */
export const formats: Readonly<Record<32 | 64, Format>> = {
  32: {
    ...signed(
      (x) => (bytes.setFloat32(0, x), BigInt(bytes.getUint32(0))),
      (bits) => (bytes.setUint32(0, Number(bits)), bytes.getFloat32(0)),
    ),
    round: Math.fround,
    largest: 3.4028234663852886e38,
    leastNormal: 1.1754943508222875e-38,
    epsilon: 1.1920928955078125e-7,
    readableDigits: 6,
  },
  64: {
    ...signed(
      (x) => (bytes.setFloat64(0, x), bytes.getBigUint64(0)),
      (bits) => (bytes.setBigUint64(0, bits), bytes.getFloat64(0)),
    ),
    round: (x) => x,
    largest: Number.MAX_VALUE,
    leastNormal: 2.2250738585072014e-308,
    epsilon: Number.EPSILON,
    readableDigits: 12,
  },
};

/** Whether `x` is an exact integer, or a number that someone might have typed. */
export function isReadable(x: number, format: Format): boolean {
  const size = Math.abs(x);
  if (!Number.isFinite(x) || (Number.isInteger(x) && size <= 2 / format.epsilon)) return true;
  return size >= format.leastNormal &&
    format.round(Number(x.toPrecision(format.readableDigits))) === x;
}

/** With this many places, {@link roundOutwards} changes no float. */
export const ALL_PLACES = 340;

/**
 * Rounds away from 0, to so many decimal places. Where floats are all integers, the places are
 * those of scientific notation.
 */
export function roundOutwards(x: number, places: number, format: Format): number {
  const [mantissa, power] = Math.abs(x).toExponential().split("e");
  const [digits, exponent] = [mantissa.replace(".", ""), Number(power)];
  const unit = (Math.abs(x) > 2 / format.epsilon ? exponent : 0) - places;
  const kept = Math.max(exponent - unit + 1, 0);
  if (kept >= digits.length) return x;
  return Math.sign(x) * format.round(Number(`${BigInt(digits.slice(0, kept)) + 1n}e${unit}`));
}
