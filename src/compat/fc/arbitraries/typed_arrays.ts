/** Typed arrays. @module */
import { expectOrdered } from "../../../usage.ts";
import type { Arbitrary } from "../arbitrary.ts";
import type { LengthConstraints } from "../sizes.ts";
import { array } from "./collections.ts";
import {
  bigInt,
  type BigIntConstraints,
  double,
  type DoubleConstraints,
  float,
  integer,
  type IntegerConstraints,
} from "./numbers.ts";

/** Bounds on the length and on each element. */
export type IntArrayConstraints = LengthConstraints & IntegerConstraints;

/** Bounds on the length and on each element. */
export type BigIntArrayConstraints = LengthConstraints & BigIntConstraints;

/** Bounds on the length and on each element. */
export type Float32ArrayConstraints = LengthConstraints & DoubleConstraints;

/** Bounds on the length and on each element. */
export type Float64ArrayConstraints = Float32ArrayConstraints;

type Class<T, A> = new (items: Array<T>) => A;

/** An arbitrary of the typed arrays that `Class.of` gives. */
type Maker<Constraints, Class extends { of(): unknown }> = (
  constraints?: Constraints,
) => Arbitrary<ReturnType<Class["of"]>>;

const typed = <T, A>(Class: Class<T, A>, items: Arbitrary<T>, lengths?: LengthConstraints) =>
  array(items, lengths).map((list) => new Class(list), (list) => [...list as Iterable<T>]);

/** Checks the bounds of an element against those of its type. */
function within<N extends number | bigint>(name: string, low: N, high: N, given?: Bounds<N>) {
  const { min = low, max = high } = given ?? {};
  expectOrdered(`fc: ${name}`, "the lowest value", low, "min", min);
  expectOrdered(`fc: ${name}`, "max", max, "the highest value", high);
  return { min, max };
}

type Bounds<N> = { min?: N; max?: N };

const ints =
  <A>(Class: Class<number, A>, min: number, max: number) => (given?: IntArrayConstraints) =>
    typed(Class, integer(within(Class.name, min, max, given)), given);

const bigInts =
  <A>(Class: Class<bigint, A>, min: bigint, max: bigint) => (given?: BigIntArrayConstraints) =>
    typed(Class, bigInt(within(Class.name, min, max, given)), given);

/** An `Int8Array`. */
export const int8Array: Maker<IntArrayConstraints, typeof Int8Array> = ints(Int8Array, -0x80, 0x7f);

/** A `Uint8Array`. */
export const uint8Array: Maker<IntArrayConstraints, typeof Uint8Array> = ints(Uint8Array, 0, 0xff);

/** A `Uint8ClampedArray`. */
export const uint8ClampedArray: Maker<IntArrayConstraints, typeof Uint8ClampedArray> = ints(
  Uint8ClampedArray,
  0,
  0xff,
);

/** An `Int16Array`. */
export const int16Array: Maker<IntArrayConstraints, typeof Int16Array> = ints(
  Int16Array,
  -0x8000,
  0x7fff,
);

/** A `Uint16Array`. */
export const uint16Array: Maker<IntArrayConstraints, typeof Uint16Array> = ints(
  Uint16Array,
  0,
  0xffff,
);

/** An `Int32Array`. */
export const int32Array: Maker<IntArrayConstraints, typeof Int32Array> = ints(
  Int32Array,
  -(2 ** 31),
  2 ** 31 - 1,
);

/** A `Uint32Array`. */
export const uint32Array: Maker<IntArrayConstraints, typeof Uint32Array> = ints(
  Uint32Array,
  0,
  2 ** 32 - 1,
);

/** A `BigInt64Array`. */
export const bigInt64Array: Maker<BigIntArrayConstraints, typeof BigInt64Array> = bigInts(
  BigInt64Array,
  -(2n ** 63n),
  2n ** 63n - 1n,
);

/** A `BigUint64Array`. */
export const bigUint64Array: Maker<BigIntArrayConstraints, typeof BigUint64Array> = bigInts(
  BigUint64Array,
  0n,
  2n ** 64n - 1n,
);

/** A `Float32Array`. */
export const float32Array: Maker<Float32ArrayConstraints, typeof Float32Array> = (given) =>
  typed(Float32Array, float(given), given);

/** A `Float64Array`. */
export const float64Array: Maker<Float64ArrayConstraints, typeof Float64Array> = (given) =>
  typed(Float64Array, double(given), given);
