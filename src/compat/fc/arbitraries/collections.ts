/** Arrays, tuples, records, maps and sets. @module */
import * as Collections from "../../../gen/collections/collections.ts";
import * as Containers from "../../../gen/collections/containers.ts";
import { permutation, subset } from "../../../gen/collections/selections.ts";
import type { Pure } from "../../../gen/runtime/pure.ts";
import { expectOneOf, expectOrdered } from "../../../usage.ts";
import { type Arbitrary, arbitrary, type Source, type Sources, toGen } from "../arbitrary.ts";
import { type LengthConstraints, lengthsOf } from "../sizes.ts";
import type { DepthIdentifier } from "./choices.ts";
import { boolean, nat } from "./numbers.ts";

/** The constraints of `array`. */
export interface ArrayConstraints extends LengthConstraints {
  depthIdentifier?: DepthIdentifier | string;
}

/** An array; of at most 10 elements by default. */
export const array = <T>(source: Source<T>, constraints?: ArrayConstraints): Arbitrary<Array<T>> =>
  arbitrary(Collections.array(toGen("fc.array", source), lengthsOf(constraints)));

/** A value of each arbitrary. */
export const tuple = <Ts extends Array<unknown>>(...sources: Sources<Ts>): Arbitrary<Ts> =>
  arbitrary(Collections.tuple(...sources.map((one) => toGen("fc.tuple", one)))) as never;

/** What every form of `uniqueArray` takes. */
export type UniqueArraySharedConstraints = ArrayConstraints;

/** Compares by a named rule. */
export type UniqueArrayConstraintsRecommended<T, U> = ArrayConstraints & {
  comparator?: "SameValue" | "SameValueZero" | "IsStrictlyEqual";
  selector?: (value: T) => U;
};

/** Compares whole elements by a function. */
export type UniqueArrayConstraintsCustomCompare<T> = ArrayConstraints & {
  comparator: (a: T, b: T) => boolean;
  selector?: undefined;
};

/** Compares a part of each element by a function. */
export type UniqueArrayConstraintsCustomCompareSelect<T, U> = ArrayConstraints & {
  comparator: (a: U, b: U) => boolean;
  selector: (value: T) => U;
};

/** The constraints of `uniqueArray`. */
export type UniqueArrayConstraints<T, U> =
  | UniqueArrayConstraintsRecommended<T, U>
  | UniqueArrayConstraintsCustomCompare<T>
  | UniqueArrayConstraintsCustomCompareSelect<T, U>;

const NEGATIVE_ZERO = Symbol("-0");

/** For each rule, a value that a `Set` tells apart as that rule does. */
const identities: Record<string, (key: unknown) => unknown> = {
  SameValue: (key) => Object.is(key, -0) ? NEGATIVE_ZERO : key,
  SameValueZero: (key) => key,
  IsStrictlyEqual: (key) => Number.isNaN(key) ? {} : key,
};

/** Numbers the keys of one array, with one number for those that `isSame` finds equal. */
function numbering(isSame: (a: unknown, b: unknown) => boolean): (key: unknown) => number {
  const keys: Array<unknown> = [];
  return (key) => {
    const index = keys.findIndex((other) => isSame(other, key));
    return index < 0 ? keys.push(key) - 1 : index;
  };
}

/** An array in which no two elements are the same; by `Object.is` by default. */
export function uniqueArray<T, U>(
  source: Source<T>,
  constraints?: UniqueArrayConstraintsRecommended<T, U>,
): Arbitrary<Array<T>>;
export function uniqueArray<T>(
  source: Source<T>,
  constraints: UniqueArrayConstraintsCustomCompare<T>,
): Arbitrary<Array<T>>;
export function uniqueArray<T, U>(
  source: Source<T>,
  constraints: UniqueArrayConstraintsCustomCompareSelect<T, U>,
): Arbitrary<Array<T>>;
export function uniqueArray<T, U>(
  source: Source<T>,
  constraints: UniqueArrayConstraints<T, U>,
): Arbitrary<Array<T>>;
export function uniqueArray<T>(
  source: Source<T>,
  constraints: UniqueArrayConstraints<T, unknown> = {},
): Arbitrary<Array<T>> {
  const where = "fc.uniqueArray";
  const { comparator = "SameValue", selector = (value: T): unknown => value } = constraints;
  const isNamed = typeof comparator !== "function";
  if (isNamed) expectOneOf(where, "comparator", comparator, Object.keys(identities));
  const lengths = Collections.lengthRange(where, lengthsOf(constraints));
  return arbitrary(Collections.repeatDistinct<T, T>(lengths, {
    keys: toGen(where, source),
    toElement: (keys) => keys,
    keyOf: (element) => element,
    makeIdentity() {
      const identityOf = isNamed ? identities[comparator] : numbering(comparator as never);
      return (element) => identityOf(selector(element));
    },
    reason: `${where} ran out of distinct values before minLength ${lengths.min}`,
  }));
}

/** The constraints of `set`. */
export type SetConstraints = ArrayConstraints;

/** A `Set`. */
export const set = <T>(source: Source<T>, constraints?: SetConstraints): Arbitrary<Set<T>> =>
  uniqueArray(source, { ...constraints, comparator: "SameValueZero" })
    .map((items) => new Set(items), (items) => [...items as Set<T>]);

/** The constraints of `map`. */
export interface MapConstraints extends Pick<ArrayConstraints, "size" | "depthIdentifier"> {
  minKeys?: number;
  maxKeys?: number;
}

const keyCounts = ({ minKeys, maxKeys, size }: MapConstraints): LengthConstraints => ({
  minLength: minKeys,
  maxLength: maxKeys,
  size,
});

/** A `Map`. */
export const map = <K, V>(
  keys: Source<K>,
  values: Source<V>,
  constraints: MapConstraints = {},
): Arbitrary<Map<K, V>> =>
  uniqueArray(tuple<[K, V]>(keys, values), {
    ...keyCounts(constraints),
    comparator: "SameValueZero",
    selector: ([key]) => key,
  }).map((entries) => new Map(entries), (entries) => [...entries as Map<K, V>]);

/** As in fast-check 3, only `noNullPrototype: false` gives objects without a prototype. */
function withPrototypes<T>(objects: Pure<T>, noNullPrototype: boolean | undefined): Arbitrary<T> {
  if (noNullPrototype !== false) return arbitrary(objects);
  return tuple<[T, boolean]>(objects, boolean()).map(
    ([object, isBare]) => isBare ? Object.setPrototypeOf(object, null) : object,
    (object) => [{ ...object as T }, Object.getPrototypeOf(object) === null],
  );
}

/** The constraints of `dictionary`. */
export interface DictionaryConstraints extends MapConstraints {
  noNullPrototype?: boolean;
}

/** An object with generated keys. */
export function dictionary<V>(
  keys: Source<string>,
  values: Source<V>,
  constraints?: DictionaryConstraints,
): Arbitrary<Record<string, V>>;
export function dictionary<K extends PropertyKey, V>(
  keys: Source<K>,
  values: Source<V>,
  constraints?: DictionaryConstraints,
): Arbitrary<Record<K, V>>;
export function dictionary(
  keys: Source<PropertyKey>,
  values: Source<unknown>,
  constraints: DictionaryConstraints = {},
): Arbitrary<object> {
  const [where, lengths] = ["fc.dictionary", lengthsOf(keyCounts(constraints))];
  const objects = Containers.record(toGen(where, keys), toGen(where, values), lengths);
  return withPrototypes(objects, constraints.noNullPrototype);
}

/** The constraints of `record`. `withDeletedKeys` is from fast-check 3. */
export type RecordConstraints<K = unknown> = {
  requiredKeys?: ReadonlyArray<K>;
  withDeletedKeys?: boolean;
  noNullPrototype?: boolean;
};

/** `T`, of whose keys only `K` are required. */
export type RecordValue<T, K> = Flattened<Partial<T> & Pick<T, K & keyof T>>;

type Flattened<T> = { [K in keyof T]: T[K] } & unknown;

/** An object with fixed keys. */
export function record<T>(
  model: Sources<T>,
  constraints: RecordConstraints<never> & { withDeletedKeys: true },
): Arbitrary<Partial<T>>;
export function record<T, K extends keyof T = keyof T>(
  model: Sources<T>,
  constraints?: RecordConstraints<K>,
): Arbitrary<RecordValue<T, K>>;
export function record(
  model: Record<PropertyKey, Source<unknown>>,
  { requiredKeys, withDeletedKeys, noNullPrototype }: RecordConstraints<PropertyKey> = {},
): Arbitrary<unknown> {
  const fields = Object.fromEntries(
    Reflect.ownKeys({ ...model }).map((
      key,
    ) => [key, toGen(`fc.record: ${String(key)}`, model[key])]),
  );
  const required = (requiredKeys ?? (withDeletedKeys ? [] : undefined)) as Array<string>;
  const objects = required ? Containers.partial(fields, { required }) : Collections.struct(fields);
  return withPrototypes<unknown>(objects, noNullPrototype);
}

/** The constraints of `subarray`. */
export type SubarrayConstraints = { minLength?: number; maxLength?: number };

/** The constraints of `shuffledSubarray`. */
export type ShuffledSubarrayConstraints = SubarrayConstraints;

/** Some of `values`, in their order. */
export const subarray = <T>(
  values: ReadonlyArray<T>,
  { minLength, maxLength }: SubarrayConstraints = {},
): Arbitrary<Array<T>> => arbitrary(subset(values, { minLength, maxLength }));

/** Some of `values`, in any order. */
export const shuffledSubarray = <T>(
  values: ReadonlyArray<T>,
  constraints?: ShuffledSubarrayConstraints,
): Arbitrary<Array<T>> => subarray(values, constraints).chain((some) => permutation<T>(some));

/** The constraints of `sparseArray`. */
export interface SparseArrayConstraints extends Omit<ArrayConstraints, "minLength"> {
  minNumElements?: number;
  maxNumElements?: number;
  noTrailingHole?: boolean;
}

/** An array with holes. */
export function sparseArray<T>(
  source: Source<T>,
  constraints: SparseArrayConstraints = {},
): Arbitrary<Array<T>> {
  const { minNumElements = 0, maxLength = 2 ** 31 - 1, noTrailingHole, size } = constraints;
  expectOrdered("fc.sparseArray", "minNumElements", minNumElements, "maxLength", maxLength);
  const most = Math.min(constraints.maxNumElements ?? Infinity, maxLength);
  const counts = lengthsOf({ minLength: minNumElements, maxLength: most, size });
  const longest = lengthsOf({ minLength: counts.maxLength, maxLength, size }).maxLength;
  const entries = uniqueArray(tuple<[number, T]>(nat(Math.max(longest - 1, 0)), source), {
    ...counts,
    size: "max",
    selector: ([index]) => index,
  });
  return tuple(entries, nat(noTrailingHole ? 0 : longest)).map(([entries, length]) =>
    Object.assign(new Array<T>(length), Object.fromEntries(entries))
  );
}
