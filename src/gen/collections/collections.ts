/** Arrays, tuples and structs. Each element has a subtree of its own. @module */
import type * as Effect from "effect/Effect";
import { identity } from "effect/Function";
import { isObjectKeyword } from "effect/Predicate";
import type { Cursor } from "../../tree/cursor.ts";
import type { Tree } from "../../tree/tree.ts";
import { openLengths, statedLengths } from "../../picking/picking.ts";
import { makeRange, type Range } from "../../picking/range.ts";
import type { Sampler } from "../runtime/sampler.ts";
import { slots } from "../../picking/slots.ts";
import {
  expectFunction,
  expectInteger,
  expectOptions,
  expectOrdered,
  refuse,
} from "../../usage.ts";
import { print } from "../../value/print.ts";
import { makeKeyOf } from "../../value/key.ts";
import { type AnyGen, type Derived, type Gen, make } from "../core.ts";
import { draw, expectGen, minSizeOf, parse, parserOf, rangeOf } from "../runtime/parse.ts";
import { withOptions } from "../runtime/dual.ts";
import { filterWithRetry } from "../filter.ts";
import type { Inverting } from "../runtime/inverse.ts";
import { noteLeftOut, WatchedFilter } from "../runtime/filter_log.ts";
import { expectSize } from "../runtime/size.ts";
import { andThen, GaveUp, Halt, Paused, type Step, whenDone } from "../runtime/step.ts";

/**
 * Bounds on a length. Both are inclusive, and at most 1,000,000.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const three: Gen.LengthOptions = { minLength: 3, maxLength: 3 };
 * assert.equal(Gen.sample(Gen.array(Gen.int(), three))[0].length, 3);
 * assert.equal(Gen.sample(Gen.hex(three))[0].length, 3);
 * ```
 */
export interface LengthOptions {
  /** 0 by default. */
  readonly minLength?: number | undefined;
  /** By default 100 above `minLength`. One that is stated is reached in ordinary runs. */
  readonly maxLength?: number | undefined;
}

/** The longest collection that can be asked for. */
export const MAX_LENGTH = 1_000_000;

/** The names in {@link LengthOptions}. */
export const LENGTH_OPTIONS: ReadonlyArray<string> = ["minLength", "maxLength"];

/** Checks the bounds, and makes the range of a length from them. */
export function lengthRange(where: string, { minLength = 0, maxLength }: LengthOptions): Range {
  expectInteger(where, "minLength", minLength, 0, MAX_LENGTH);
  if (maxLength === undefined) return makeRange(minLength, minLength + 100, openLengths);
  expectInteger(where, "maxLength", maxLength, 0, MAX_LENGTH);
  expectOrdered(where, "minLength", minLength, "maxLength", maxLength);
  return makeRange(minLength, maxLength, statedLengths);
}

/** The range of a length, from options that hold nothing else. */
export function lengthsFrom(where: string, options: LengthOptions = {}): Range {
  expectOptions(where, options, LENGTH_OPTIONS);
  return lengthRange(where, options);
}

/**
 * Fills `items` from each generator in turn, and from the last one repeatedly. If one gives up
 * after `enough` items, the list ends there.
 */
function collect<A>(
  gens: ReadonlyArray<AnyGen<A>>,
  items: Array<A>,
  enough: number,
  cursor: Cursor,
  from: number,
): Step<Array<A>> {
  const last = gens.length - 1;
  for (let i = from; i < items.length; i++) {
    const step = draw(gens[i < last ? i : last], cursor);
    if (step instanceof Halt) return resume(step, gens, items, enough, cursor, i);
    items[i] = step;
  }
  return items;
}

function resume<A>(step: Step<A>, ...state: Parameters<typeof collect<A>>): Step<Array<A>> {
  const [given, items, enough, cursor, at] = state;
  // The last item lets go of the generators, which in a deep value are most of what is alive.
  const gens = at + 1 < items.length ? given : undefined;
  return whenDone(step, (done) => {
    if (!(done instanceof GaveUp)) {
      items[at] = done;
      return gens ? collect(gens, items, enough, cursor, at + 1) : items;
    }
    if (at < enough || cursor.supply === "tree") return done;
    noteLeftOut(cursor.budget, done, "The element of a collection");
    cursor.amend(items.length = at);
    return items;
  });
}

/** Reads a node's sample as the length of a collection, whose elements have at least `inner` each. */
export function drawLength(cursor: Cursor, lengths: Range, inner = 0): number {
  const length = cursor.length(lengths);
  const { budget } = cursor;
  expectSize((budget.size += length) + length * inner);
  budget.addCollection(length, lengths.min);
  return length;
}

/** The node's sample is the length, and its children are the elements. */
export function repeat<A, E, R>(
  element: Effect.Effect<A, E, R>,
  lengths: Range,
): Gen<Array<A>, E, Exclude<R, Sampler>> {
  const [range, gens, inner] = [rangeOf(element), [element], minSizeOf(element)];
  return make(
    (cursor) => {
      const length = drawLength(cursor, lengths, inner);
      const items = range === undefined
        ? collect(gens, slots(length), lengths.min, cursor, 0)
        : cursor.samples(range, length) as Array<A>;
      if (!(items instanceof Paused)) cursor.budget.endCollection();
      return items;
    },
    (items) => invertList(element, lengths, items),
    lengths.min * (1 + inner),
  );
}

function* invertList(gen: AnyGen, { min, max }: Range, items: unknown): Inverting {
  if (!Array.isArray(items)) return "is not an array";
  const { length } = items;
  if (length < min || length > max) return `has a length of ${length}, not ${min} to ${max}`;
  const children: Array<Tree> = [];
  for (let at = 0; at < length; at++) {
    if (!(at in items)) return "has a hole";
    children.push(yield { gen, value: items[at], at });
  }
  return { sample: length, children };
}

/**
 * An array of `element`s. Shrinks by dropping elements from anywhere, and by shrinking them.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const rows = Gen.array(Gen.int(), { minLength: 1, maxLength: 3 });
 * assert.ok(Gen.sample(rows).every((row) => row.length >= 1 && row.length <= 3));
 * ```
 */
export const array: {
  (
    options?: LengthOptions,
  ): <A, E, R>(element: Effect.Effect<A, E, R>) => Gen<Array<A>, E, Exclude<R, Sampler>>;
  <A, E, R>(
    element: Effect.Effect<A, E, R>,
    options?: LengthOptions,
  ): Gen<Array<A>, E, Exclude<R, Sampler>>;
} = withOptions(<A>(element: AnyGen<A>, options: LengthOptions = {}) => {
  expectGen("Gen.array", "element", element);
  return repeat(element, lengthsFrom("Gen.array", options));
});

/**
 * The options of {@link uniqueArray}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const byParity: Gen.UniqueOptions<number> = { by: (n) => n & 1 };
 * assert.ok(Gen.sample(Gen.uniqueArray(Gen.int(), byParity)).every((list) => list.length <= 2));
 * ```
 */
export interface UniqueOptions<A> extends LengthOptions {
  /** What must differ between elements, compared by structure. By default the whole element. */
  readonly by?: ((element: A) => unknown) | undefined;
}

/** What tells the elements of one list apart. */
export interface Distinctness<K, A> {
  /** The generator of the part that must differ. Only that part is drawn again after a repeat. */
  readonly keys: AnyGen<K>;
  /** Makes the generator of whole elements from one of keys. */
  readonly toElement: (keys: AnyGen<K>) => AnyGen<A>;
  readonly keyOf: (element: A) => K;
  /** Called for each list. Two keys are the same if its result gives them the same identity. */
  readonly makeIdentity: () => (key: K) => unknown;
  /** For the report of a run that gives up. */
  readonly reason: string;
}

/** A {@link repeat} whose elements have different keys. */
export function repeatDistinct<K, A>(lengths: Range, rule: Distinctness<K, A>): Gen<Array<A>> {
  const { keys, toElement, keyOf, makeIdentity } = rule;
  const [withRepeats, reason] = [repeat(toElement(keys), lengths), () => rule.reason];
  const watched = new WatchedFilter(rule.reason);
  return make((cursor) => {
    const [identityOf, seen] = [makeIdentity(), new Set()];
    const keep = (key: K): boolean => seen.size < seen.add(identityOf(key)).size;
    // Running out of keys is ordinary, and ends the list. Only a list that is too short is logged.
    const fresh = filterWithRetry(keys, { keep, reason, taken: () => seen.size }, null);
    const { budget, supply } = cursor;
    return whenDone(parse(repeat(toElement(fresh), lengths), cursor), (done) => {
      if (!(done instanceof GaveUp)) watched.gaveValue(budget);
      else if (supply === "picked" && done.reason === rule.reason) watched.gaveUp(budget, done);
      return done;
    });
  }, function* (value) {
    const tree = yield { gen: withRepeats, value };
    const identities = (value as Array<A>).map(keyOf).map(makeIdentity());
    return new Set(identities).size === identities.length ? tree : "has the same element twice";
  }, minSizeOf(withRepeats));
}

/** A {@link repeat} in which no two elements have the same `by`. */
export const repeatUnique = <A, E, R>(
  element: Effect.Effect<A, E, R>,
  lengths: Range,
  by: (element: A) => unknown,
  reason: string,
): Gen<Array<A>, E, Exclude<R, Sampler>> =>
  repeatDistinct<A, A>(lengths, {
    keys: element,
    toElement: identity,
    keyOf: identity,
    makeIdentity() {
      const keyOf = makeKeyOf();
      return (value) => keyOf(by(value));
    },
    reason,
  });

/**
 * An array in which no two elements are equal by structure. It gives up if `element` has fewer than
 * `minLength` values. Shrinks as {@link array} does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const users = Gen.uniqueArray(Gen.struct({ id: Gen.int() }), { by: (user) => user.id });
 * for (const list of Gen.sample(users)) {
 *   assert.equal(new Set(list.map((user) => user.id)).size, list.length);
 * }
 * ```
 */
export const uniqueArray: {
  <A, E, R>(
    element: Effect.Effect<A, E, R>,
    options?: UniqueOptions<A>,
  ): Gen<Array<A>, E, Exclude<R, Sampler>>;
  <A>(
    options?: UniqueOptions<A>,
  ): <B extends A, E, R>(element: Effect.Effect<B, E, R>) => Gen<Array<B>, E, Exclude<R, Sampler>>;
} = withOptions(<A>(element: AnyGen<A>, options: UniqueOptions<A> = {}) => {
  expectGen("Gen.uniqueArray", "element", element);
  expectOptions("Gen.uniqueArray", options, [...LENGTH_OPTIONS, "by"]);
  const { by = (value) => value } = options;
  expectFunction("Gen.uniqueArray", "by", by);
  const lengths = lengthRange("Gen.uniqueArray", options);
  const reason = `Gen.uniqueArray ran out of distinct values before minLength ${lengths.min}`;
  return repeatUnique(element, lengths, by, reason);
});

/**
 * The values of the generators in `Gens`, under the same keys.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const fields = { name: Gen.word(), age: Gen.int({ min: 0 }) };
 * const user: Gen.Values<typeof fields> = Gen.sample(Gen.struct(fields))[0];
 * assert.ok(user.age >= 0);
 * ```
 */
export type Values<Gens> = { -readonly [K in keyof Gens]: Effect.Success<Gens[K]> };

/** A value of each generator. The arguments are not checked. */
export const all = <A>(gens: ReadonlyArray<AnyGen<A>>): Gen<Array<A>> =>
  make(
    (cursor) => collect(gens, slots(gens.length), gens.length, cursor, 0),
    function* (items) {
      if (!Array.isArray(items) || items.length !== gens.length) {
        return `is not an array of length ${gens.length}`;
      }
      return yield* invertFields(gens, [...gens.keys()], (at) => items[at]);
    },
    gens.reduce((size, gen) => size + minSizeOf(gen), 0),
  );

/** A child for each generator, whose value is under the key at the same index. */
function* invertFields<K extends PropertyKey>(
  gens: ReadonlyArray<AnyGen>,
  keys: ReadonlyArray<K>,
  valueAt: (key: K) => unknown,
): Inverting {
  const children: Array<Tree> = slots(gens.length);
  // Primitives first: a tag shows at once that this is the wrong branch of a union.
  for (const isNested of [false, true]) {
    for (const [i, at] of keys.entries()) {
      const value = valueAt(at);
      if (isObjectKeyword(value) === isNested) children[i] = yield { gen: gens[i], value, at };
    }
  }
  return { children };
}

/**
 * An object that `build` makes from a value for each key. To invert it, a key that is not there is
 * taken to have the value `missing`, if that is given.
 */
export function objectOf<A>(
  keys: ReadonlyArray<string | symbol>,
  gens: ReadonlyArray<AnyGen>,
  build: (values: Array<unknown>) => A,
  missing?: symbol,
): Gen<A> {
  const values = all(gens), readValues = parserOf(values);
  return make((cursor) => andThen(readValues(cursor), build), function* (value) {
    const prototype = isObjectKeyword(value) && Object.getPrototypeOf(value);
    if (!prototype || Object.getPrototypeOf(prototype) !== null) return "is not a plain object";
    const [object, known] = [value as Record<PropertyKey, unknown>, new Set(keys)];
    const extra = Reflect.ownKeys(object).find((key) => !known.has(key));
    if (extra !== undefined) return `has the unknown key ${print(extra)}`;
    const lacking = missing ? undefined : keys.find((key) => !Object.hasOwn(object, key));
    if (lacking !== undefined) return `lacks the key ${print(lacking)}`;
    return yield* invertFields(
      gens,
      keys,
      (key) => Object.hasOwn(object, key) ? object[key] : missing,
    );
  }, minSizeOf(values));
}

/**
 * A value of each generator, in order. Each shrinks on its own.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [[name, age]] = Gen.sample(Gen.tuple(Gen.string(), Gen.int({ min: 0, max: 120 })));
 * assert.ok(name.length + age >= 0);
 * ```
 */
export function tuple<Gens extends ReadonlyArray<AnyGen>>(
  ...gens: Gens
): Derived<Values<Gens>, Gens[number]> {
  gens.forEach((gen, i) => expectGen("Gen.tuple", `argument ${i + 1}`, gen));
  return all(gens) as never;
}

/**
 * An object with a value of each field's generator. Each shrinks on its own.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [user] = Gen.sample(Gen.struct({ name: Gen.string(), admin: Gen.boolean() }));
 * assert.deepEqual(Object.keys(user), ["name", "admin"]);
 * ```
 */
export function struct<Fields extends Readonly<Record<PropertyKey, AnyGen>>>(
  fields: Fields,
): Derived<Values<Fields>, Fields[keyof Fields]> {
  expectFields("Gen.struct", fields);
  const keys = Reflect.ownKeys(fields);
  // Assigning to a copy of this template is fast, and keeps `__proto__` an own property.
  const template: Record<PropertyKey, unknown> = Object.fromEntries(keys.map((key) => [key, null]));
  return objectOf(keys, keys.map((key) => fields[key]), (values) => {
    const object = { ...template };
    for (let i = 0; i < keys.length; i++) object[keys[i]] = values[i];
    return object;
  }) as never;
}

/** Refuses anything but an object of generators. */
export function expectFields(where: string, fields: Readonly<Record<PropertyKey, unknown>>): void {
  if (typeof fields !== "object" || fields === null || Array.isArray(fields)) {
    refuse(where, "fields", "an object of generators", fields);
  }
  for (const key of Reflect.ownKeys(fields)) expectGen(where, `field ${String(key)}`, fields[key]);
}
