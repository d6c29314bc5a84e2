/** Nested values of any type, and JSON. @module */
import type { Arbitrary, Source } from "../arbitrary.ts";
import type { DepthSize, SizeForArbitrary } from "../sizes.ts";
import { stringify } from "../stringify.ts";
import { constant, letrec, oneof } from "./choices.ts";
import { array, dictionary, map, set, sparseArray } from "./collections.ts";
import { bigInt, boolean, date, double, maxSafeInteger } from "./numbers.ts";
import { string, type StringConstraints, unicode } from "./strings.ts";
import * as Typed from "./typed_arrays.ts";

/** The constraints of `anything` and `object`. */
export interface ObjectConstraints {
  depthSize?: DepthSize;
  maxDepth?: number;
  maxKeys?: number;
  size?: SizeForArbitrary;
  key?: Source<string>;
  values?: ReadonlyArray<Source<unknown>>;
  stringUnit?: StringConstraints["unit"];
  withBoxedValues?: boolean;
  withSet?: boolean;
  withMap?: boolean;
  withObjectString?: boolean;
  withNullPrototype?: boolean;
  withBigInt?: boolean;
  withDate?: boolean;
  withTypedArray?: boolean;
  withSparseArray?: boolean;
  withUnicodeString?: boolean;
}

const stringsOf = ({ stringUnit, withUnicodeString, size }: ObjectConstraints): Arbitrary<string> =>
  string({ size, unit: stringUnit ?? (withUnicodeString ? "binary" : undefined) });

const TYPED_ARRAYS = [
  Typed.uint8Array,
  Typed.int8Array,
  Typed.uint8ClampedArray,
  Typed.int16Array,
  Typed.uint16Array,
  Typed.int32Array,
  Typed.uint32Array,
  Typed.float32Array,
  Typed.float64Array,
];

const box = (value: unknown): unknown =>
  ["boolean", "number", "string"].includes(typeof value) ? Object(value) : value;

const ifSo = <T>(isWanted: boolean | undefined, make: () => T): Array<T> =>
  isWanted ? [make()] : [];

function leavesOf(constraints: ObjectConstraints): Arbitrary<unknown> {
  const given = oneof(
    ...constraints.values ??
      [constant(null), constant(undefined), boolean(), maxSafeInteger(), double()]
        .concat(stringsOf(constraints) as never),
  );
  return oneof(
    { weight: 4, arbitrary: given },
    ...ifSo(constraints.withBoxedValues, () => ({ weight: 4, arbitrary: given.map(box) })),
    ...ifSo(constraints.withBigInt, () => bigInt()),
    ...ifSo(constraints.withDate, () => date()),
  );
}

function objectsOf(
  values: Arbitrary<unknown>,
  constraints: ObjectConstraints,
): Arbitrary<Record<string, unknown>> {
  const { key = stringsOf(constraints), maxKeys, size, withNullPrototype } = constraints;
  return dictionary(key, values, { maxKeys, size, noNullPrototype: !withNullPrototype });
}

/** Primitives, in arrays and plain objects; other kinds on request. */
export function anything(constraints: ObjectConstraints = {}): Arbitrary<unknown> {
  const { depthSize, maxDepth, maxKeys, size, key = stringsOf(constraints) } = constraints;
  const lengths = { maxLength: maxKeys, size };
  return letrec<{ any: unknown }>((tie) => {
    const any = tie("any");
    return {
      any: oneof(
        { depthSize, maxDepth },
        leavesOf(constraints),
        array(any, lengths),
        objectsOf(any, constraints),
        ...ifSo(constraints.withMap, () => map(oneof(key, any), any, { maxKeys, size })),
        ...ifSo(constraints.withSet, () => set(any, lengths)),
        ...ifSo(constraints.withObjectString, () => any.map(stringify)),
        ...ifSo(constraints.withTypedArray, () => oneof(...TYPED_ARRAYS.map((of) => of(lengths)))),
        ...ifSo(
          constraints.withSparseArray,
          () => sparseArray(any, { maxNumElements: maxKeys, size }),
        ),
      ),
    };
  }).any;
}

/** An object whose values are those of `anything`. */
export const object = (constraints: ObjectConstraints = {}): Arbitrary<Record<string, unknown>> =>
  objectsOf(anything(constraints), constraints);

/** The constraints of `json` and `jsonValue`. */
export interface JsonSharedConstraints
  extends Pick<ObjectConstraints, "depthSize" | "maxDepth" | "stringUnit"> {
  noUnicodeString?: boolean;
}

/** What `JSON.parse` gives. */
export type JsonValue =
  | (boolean | number | string | null)
  | Array<JsonValue>
  | { [key in string]?: JsonValue };

/** A value that `JSON.parse` could give, -0 included. */
export function jsonValue(constraints: JsonSharedConstraints = {}): Arbitrary<JsonValue> {
  const { depthSize, maxDepth, stringUnit, noUnicodeString } = constraints;
  const key = stringsOf({ stringUnit, withUnicodeString: noUnicodeString === false });
  const values = [constant(null), boolean(), double({ noDefaultInfinity: true, noNaN: true }), key];
  return anything({ depthSize, maxDepth, key, values }) as Arbitrary<JsonValue>;
}

/** The text of a `jsonValue`. */
export const json = (constraints?: JsonSharedConstraints): Arbitrary<string> =>
  jsonValue(constraints).map(
    (value) => JSON.stringify(value),
    (text) => JSON.parse(text as string),
  );

/** A `jsonValue` with Unicode strings. From fast-check 3. */
export const unicodeJsonValue = (constraints?: JsonSharedConstraints): Arbitrary<JsonValue> =>
  jsonValue({ ...constraints, stringUnit: unicode() });

/** A `json` with Unicode strings. From fast-check 3. */
export const unicodeJson = (constraints?: JsonSharedConstraints): Arbitrary<string> =>
  json({ ...constraints, stringUnit: unicode() });
