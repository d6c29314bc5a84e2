/** Sets, maps, records, and the kinds of array and struct that derive from the plain ones. @module */
import * as Effect from "effect/Effect";
import { branches } from "../../picking/picking.ts";
import type { Sampler } from "../runtime/sampler.ts";
import { expectInteger, expectOptions, refuse } from "../../usage.ts";
import { makeKeyOf } from "../../value/key.ts";
import { bigint } from "../numbers/bigint.ts";
import { choose } from "../choice.ts";
import {
  all,
  expectFields,
  LENGTH_OPTIONS,
  type LengthOptions,
  lengthsFrom,
  objectOf,
  repeat,
  repeatDistinct,
  repeatUnique,
  type Values,
} from "./collections.ts";
import { type AnyGen, constant, type Derived, type Gen, make, reversibleMap } from "../core.ts";
import { expectGen, minSizeOf, parserOf } from "../runtime/parse.ts";
import { withOptions } from "../runtime/dual.ts";
import { float } from "../numbers/float.ts";
import { int } from "../numbers/integers.ts";

/** Arrays of `element`s, with the arguments checked in the name of `where`. */
export function listOf<A>(where: string, element: AnyGen<A>, options?: LengthOptions): Gen<A[]> {
  expectGen(where, "element", element);
  return repeat(element as Gen<A>, lengthsFrom(where, options));
}

/** A {@link listOf} elements that differ by structure. */
export function membersOf<A>(where: string, element: AnyGen<A>, options?: LengthOptions): Gen<A[]> {
  expectGen(where, "element", element);
  const lengths = lengthsFrom(where, options);
  const reason = `${where} ran out of distinct values before minLength ${lengths.min}`;
  return repeatUnique(element as Gen<A>, lengths, (value) => value, reason);
}

/**
 * Pairs whose keys differ in what `makeIdentity()` makes of them. Only the key of a pair is drawn
 * again, or the retries of nested maps would multiply.
 */
export function entriesOf<K, V>(
  where: string,
  keys: AnyGen<K>,
  values: AnyGen<V>,
  options?: LengthOptions,
  makeIdentity: () => (key: K) => unknown = makeKeyOf,
): Gen<Array<[K, V]>> {
  expectGen(where, "keys", keys);
  expectGen(where, "values", values);
  const lengths = lengthsFrom(where, options);
  return repeatDistinct(lengths, {
    keys,
    toElement: (key) => all<unknown>([key, values]) as Gen<[K, V]>,
    keyOf: ([key]) => key,
    makeIdentity,
    reason: `${where} ran out of distinct keys before minLength ${lengths.min}`,
  });
}

/** The inverse of making a collection from an array. An iterable with no size may have no end. */
const toArray = <A>(items: Iterable<A>): Array<A> =>
  "size" in items || "length" in items ? [...items] : [];

/**
 * An array of at least one element, typed as such. Shrinks as `Gen.array` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.nonEmptyArray(Gen.int())).every(([head]) => Number.isInteger(head)));
 * ```
 */
export const nonEmptyArray: {
  (
    options?: LengthOptions,
  ): <A, E, R>(element: Effect.Effect<A, E, R>) => Gen<[A, ...Array<A>], E, Exclude<R, Sampler>>;
  <A, E, R>(
    element: Effect.Effect<A, E, R>,
    options?: LengthOptions,
  ): Gen<[A, ...Array<A>], E, Exclude<R, Sampler>>;
} = withOptions((element: AnyGen, options: LengthOptions = {}) => {
  expectOptions("Gen.nonEmptyArray", options, LENGTH_OPTIONS);
  const { minLength = 1 } = options;
  expectInteger("Gen.nonEmptyArray", "minLength", minLength, 1);
  return listOf("Gen.nonEmptyArray", element, { ...options, minLength });
});

/**
 * A `Set` whose members differ by structure. The lengths bound its size; it gives up if `element`
 * has fewer than `minLength` values. Shrinks as `Gen.array` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.setOf(Gen.int(), { minLength: 2 })).every(({ size }) => size >= 2));
 * ```
 */
export const setOf: {
  (
    options?: LengthOptions,
  ): <A, E, R>(element: Effect.Effect<A, E, R>) => Gen<Set<A>, E, Exclude<R, Sampler>>;
  <A, E, R>(
    element: Effect.Effect<A, E, R>,
    options?: LengthOptions,
  ): Gen<Set<A>, E, Exclude<R, Sampler>>;
} = withOptions((element: AnyGen, options?: LengthOptions) =>
  reversibleMap(membersOf("Gen.setOf", element, options), (members) => new Set(members), toArray)
);

/**
 * A `Map` whose keys differ by structure. The lengths bound its size. Shrinks by dropping entries,
 * and by shrinking keys and values.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const stock = Gen.mapOf(Gen.string(), Gen.int({ min: 0 }), { maxLength: 3 });
 * assert.ok(Gen.sample(stock).every(({ size }) => size <= 3));
 * ```
 */
export function mapOf<Keys extends AnyGen, Items extends AnyGen>(
  keys: Keys,
  values: Items,
  options?: LengthOptions,
): Derived<Map<Effect.Success<Keys>, Effect.Success<Items>>, Keys | Items> {
  const entries = entriesOf("Gen.mapOf", keys, values, options);
  return reversibleMap(entries, (pairs) => new Map(pairs), toArray) as never;
}

/**
 * An object that may have any of the keys `K`. Where they can be listed, each is optional.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const stocks = Gen.record(Gen.elements(["ash", "elm"]), Gen.int({ min: 1 }));
 * const stock: Gen.Dictionary<"ash" | "elm", number> = Gen.sample(stocks)[0];
 * assert.ok(stock.ash === undefined || stock.ash >= 1);
 * ```
 */
export type Dictionary<K extends PropertyKey, V> = Record<never, never> extends Record<K, V>
  ? Record<K, V>
  : Partial<Record<K, V>>;

function asPropertyKey(key: unknown): string | symbol {
  if (typeof key === "string" || typeof key === "symbol") return key;
  if (typeof key === "number") return String(key);
  return refuse("Gen.record", "a value of keys", "a string, number or symbol", key);
}

/** A key that was a number has become a string, so the inverse tries both. */
function asPropertyKeys(gen: AnyGen<PropertyKey>): Gen<PropertyKey> {
  return make(parserOf(gen), function* (value) {
    const isNumeral = typeof value === "string" && String(Number(value)) === value;
    const tree = yield { gen, value, isOptional: isNumeral };
    return tree ?? (yield { gen, value: Number(value) });
  }, minSizeOf(gen));
}

/** The inverse of {@link toDictionary}. */
export const toEntries = <A>(object: Record<PropertyKey, A>): Array<[PropertyKey, A]> =>
  Reflect.ownKeys(object).map((key) => [key, object[key]]);

/**
 * The object gets its prototype last. Until then `__proto__` is an ordinary key, and the engine does
 * not make a new hidden class for each key.
 */
export function toDictionary<A>(entries: ReadonlyArray<[PropertyKey, A]>): Record<string, A> {
  if (entries.length === 0) return {};
  const object = Object.create(null);
  for (const [key, value] of entries) object[key] = value;
  return Object.setPrototypeOf(object, Object.prototype);
}

/**
 * A plain object with generated keys, each an own property, `__proto__` too. The lengths bound the
 * number of keys. Shrinks as {@link mapOf} does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [headers] = Gen.sample(Gen.record(Gen.word(), Gen.string(), { minLength: 2 }));
 * assert.ok(Object.keys(headers).length >= 2);
 * ```
 */
export function record<Keys extends AnyGen<PropertyKey>, Items extends AnyGen>(
  keys: Keys,
  values: Items,
  options?: LengthOptions,
): Derived<
  Dictionary<Effect.Success<Keys> & PropertyKey, Effect.Success<Items>>,
  Keys | Items
> {
  if (!Effect.isEffect(keys)) {
    refuse("Gen.record", "keys", "a generator (for fixed keys, use Gen.struct)", keys);
  }
  const entries = entriesOf<PropertyKey, unknown>(
    "Gen.record",
    asPropertyKeys(keys),
    values,
    options,
    () => asPropertyKey,
  );
  return reversibleMap(entries, toDictionary, toEntries) as never;
}

const absent = Symbol("absent");

const orAbsent = (gen: AnyGen): Gen<unknown> => choose([constant(absent), gen], branches);

/**
 * The options of {@link partial}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const withId: Gen.PartialOptions<"id"> = { required: ["id"] };
 * const patches = Gen.partial({ id: Gen.int(), name: Gen.word() }, withId);
 * assert.ok(Gen.sample(patches).every((patch) => "id" in patch));
 * ```
 */
export interface PartialOptions<Key> {
  /** The keys that are always there. None by default. */
  readonly required?: ReadonlyArray<Key> | undefined;
}

/**
 * A struct whose keys may be missing, but for the `required` ones. Shrinks by dropping keys.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const patch = Gen.partial({ id: Gen.int(), name: Gen.string() }, { required: ["id"] });
 * const patches = Gen.sample(patch, { count: 100, seed: 1 });
 * assert.ok(patches.every((one) => "id" in one) && patches.some((one) => !("name" in one)));
 * ```
 */
export function partial<
  Fields extends Readonly<Record<PropertyKey, AnyGen>>,
  Key extends keyof Fields = never,
>(
  fields: Fields,
  options: PartialOptions<Key> = {},
): Derived<Values<Pick<Fields, Key>> & Partial<Values<Omit<Fields, Key>>>, Fields[keyof Fields]> {
  expectFields("Gen.partial", fields);
  expectOptions("Gen.partial", options, ["required"]);
  const { required = [] } = options;
  if (!Array.isArray(required) || !required.every((key) => Object.hasOwn(fields, key))) {
    refuse("Gen.partial", "required", "an array of keys of the fields", required);
  }
  const [keys, kept] = [Reflect.ownKeys(fields), new Set(required.map(asPropertyKey))];
  const gens = keys.map((key) => kept.has(key) ? fields[key] : orAbsent(fields[key]));
  return objectOf(keys, gens, (values) =>
    Object.fromEntries(
      keys.map((key, i) => [key, values[i]]).filter(([, value]) => value !== absent),
    ), absent) as never;
}

function withHoles(items: ReadonlyArray<unknown>): Array<unknown> {
  const sparse = new Array(items.length);
  items.forEach((item, i) => item === absent || (sparse[i] = item));
  return sparse;
}

/**
 * An array with holes, which count in its length. Shrinks by dropping places, and by turning
 * elements into holes.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const rows = Gen.sample(Gen.sparseArray(Gen.int()), { seed: 1 });
 * assert.ok(rows.some((row) => Object.keys(row).length < row.length));
 * ```
 */
export const sparseArray: {
  (
    options?: LengthOptions,
  ): <A, E, R>(
    element: Effect.Effect<A, E, R>,
  ) => Gen<Array<A | undefined>, E, Exclude<R, Sampler>>;
  <A, E, R>(
    element: Effect.Effect<A, E, R>,
    options?: LengthOptions,
  ): Gen<Array<A | undefined>, E, Exclude<R, Sampler>>;
} = withOptions((element: AnyGen, options?: LengthOptions) => {
  expectGen("Gen.sparseArray", "element", element);
  const places = listOf("Gen.sparseArray", orAbsent(element), options);
  return reversibleMap(
    places,
    withHoles,
    (sparse) => Array.from(sparse, (item, i) => i in sparse ? item : absent),
  );
});

/** A class such as `Uint8Array`. */
interface TypedArrayClass<A> {
  /** Tells it from `Array` and `DataView`. */
  readonly BYTES_PER_ELEMENT: number;
  /** Copies the elements. */
  new (elements: Iterable<never>): A;
}

const LARGEST_FLOAT16 = 65504;

/** All the finite values that an element of the typed array called `name` can hold. */
function elementOf(name: string): Gen<number | bigint> | undefined {
  const [, kind, width] = /^(?:Big)?(Int|Uint|Float)(\d+)(?:Clamped)?Array$/.exec(name) ?? [];
  if (kind === undefined) return undefined;
  const bits = Number(width);
  if (kind === "Float") {
    return float(
      bits === 32 || bits === 64 ? { bits } : {
        min: -LARGEST_FLOAT16,
        max: LARGEST_FLOAT16,
      },
    );
  }
  const min = kind === "Int" ? -(1n << BigInt(bits - 1)) : 0n;
  const max = min + (1n << BigInt(bits)) - 1n;
  return bits === 64 ? bigint({ min, max }) : int({ min: Number(min), max: Number(max) });
}

/**
 * A typed array, with elements from the whole finite range of its `type`. Shrinks as `Gen.array`
 * does, and each element to 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [key] = Gen.sample(Gen.typedArray(Uint8Array, { minLength: 32, maxLength: 32 }));
 * assert.equal(key.byteLength, 32);
 * ```
 */
export function typedArray<A extends ArrayBufferView>(
  type: TypedArrayClass<A>,
  options?: LengthOptions,
): Gen<A> {
  const element = (typeof type === "function" ? elementOf(type.name) : undefined) ??
    refuse("Gen.typedArray", "type", "a built-in class such as Uint8Array", type);
  const elements = listOf("Gen.typedArray", element, options);
  return reversibleMap(elements, (items) => new type(items as never), toArray as never);
}
