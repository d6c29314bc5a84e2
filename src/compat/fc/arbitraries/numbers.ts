/** Numbers and dates, with fast-check's default ranges. @module */
import { boolean as booleans } from "../../../gen/choice.ts";
import { bigint } from "../../../gen/numbers/bigint.ts";
import { float as floats } from "../../../gen/numbers/float.ts";
import { int } from "../../../gen/numbers/integers.ts";
import { date as dates } from "../../../gen/numbers/time.ts";
import { type Arbitrary, arbitrary } from "../arbitrary.ts";

/** Inclusive bounds. */
export type IntegerConstraints = { min?: number; max?: number };

/** An inclusive upper bound. */
export type NatConstraints = { max?: number };

/** Inclusive bounds. */
export type BigIntConstraints = { min?: bigint; max?: bigint };

/** The constraints of `double`. `NaN` lies outside the bounds, and only `noNaN` excludes it. */
export interface DoubleConstraints {
  min?: number;
  max?: number;
  minExcluded?: boolean;
  maxExcluded?: boolean;
  noDefaultInfinity?: boolean;
  noNaN?: boolean;
  noInteger?: boolean;
}

/** The constraints of `float`. */
export type FloatConstraints = DoubleConstraints;

/** The constraints of `date`. */
export type DateConstraints = { min?: Date; max?: Date; noInvalidDate?: boolean };

/** `false` or `true`. */
export const boolean = (): Arbitrary<boolean> => arbitrary(booleans());

/** An integer; 32-bit signed by default. */
export function integer(
  { min = -(2 ** 31), max = 2 ** 31 - 1 }: IntegerConstraints = {},
): Arbitrary<number> {
  const isUnsafe = (bound: number) => Number.isInteger(bound) && !Number.isSafeInteger(bound);
  if (!isUnsafe(min) && !isUnsafe(max)) return arbitrary(int({ min, max }));
  return bigInt(BigInt(min), BigInt(max)).map(Number, (value) => BigInt(value as number));
}

/** An integer from 0; below 2^31 by default. */
export const nat = (max?: number | NatConstraints): Arbitrary<number> =>
  integer({ min: 0, max: typeof max === "number" ? max : max?.max });

/** Any safe integer. */
export const maxSafeInteger = (): Arbitrary<number> =>
  integer({ min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });

/** Any safe integer from 0. */
export const maxSafeNat = (): Arbitrary<number> => nat(Number.MAX_SAFE_INTEGER);

/** A bigint; 256-bit signed by default. */
export function bigInt(...args: [] | [bigint, bigint] | [BigIntConstraints?]): Arbitrary<bigint> {
  const { min, max } = args.length === 2 ? { min: args[0], max: args[1] } : args[0] ?? {};
  const reach = 2n ** 255n;
  return arbitrary(bigint({
    min: min ?? (max !== undefined && max < 0n ? max : 0n) - reach,
    max: max ?? (min !== undefined && min > 0n ? min : 0n) + reach - 1n,
  }));
}

/** A signed bigint of `bits` bits. From fast-check 3. */
export const bigIntN = (bits: number): Arbitrary<bigint> =>
  bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n);

/** An unsigned bigint of `bits` bits. From fast-check 3. */
export const bigUintN = (bits: number): Arbitrary<bigint> => bigInt(0n, 2n ** BigInt(bits) - 1n);

/** The constraints of {@link bigUint}. */
export type BigUintConstraints = { max?: bigint };

/** A bigint from 0; below 2^256 by default. From fast-check 3. */
export const bigUint = (max?: bigint | BigUintConstraints): Arbitrary<bigint> =>
  bigInt(0n, (typeof max === "bigint" ? max : max?.max) ?? 2n ** 256n - 1n);

function floatsOf(bits: 32 | 64, constraints: DoubleConstraints): Arbitrary<number> {
  const largest = bits === 32 ? 3.4028234663852886e38 : Number.MAX_VALUE;
  const limit = constraints.noDefaultInfinity ? largest : Infinity;
  const { min = -limit, max = limit, minExcluded, maxExcluded, noNaN, noInteger } = constraints;
  // Every float beyond this is an integer.
  const reach = !noInteger ? Infinity : bits === 32 ? 2 ** 23 : 2 ** 52;
  const values = arbitrary(floats({
    bits,
    min: Math.max(min, -reach),
    max: Math.min(max, reach),
    minExclusive: !!minExcluded,
    maxExclusive: !!maxExcluded,
    nan: !noNaN,
    infinity: true,
  }));
  return noInteger ? values.filter((value) => !Number.isInteger(value)) : values;
}

/** A 64-bit float, with `NaN` and the infinities by default. */
export const double = (constraints: DoubleConstraints = {}): Arbitrary<number> =>
  floatsOf(64, constraints);

/** A 32-bit float, with `NaN` and the infinities by default. */
export const float = (constraints: FloatConstraints = {}): Arbitrary<number> =>
  floatsOf(32, constraints);

/** A date. As in fast-check 3, only `noInvalidDate: false` gives invalid ones. */
export const date = ({ min, max, noInvalidDate }: DateConstraints = {}): Arbitrary<Date> =>
  arbitrary(dates({ min, max, invalid: noInvalidDate === false }));
