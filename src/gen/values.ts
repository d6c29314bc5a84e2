/** Values of no fixed type. @module */
import { branches, byWeight } from "../picking/picking.ts";
import { makeRange } from "../picking/range.ts";
import { expectInteger, expectOneOf, expectOptions, refuse } from "../usage.ts";
import { bigint } from "./numbers/bigint.ts";
import { boolean, choose, elements, oneOf, weighted } from "./choice.ts";
import { array, tuple } from "./collections/collections.ts";
import { sparseArray, toDictionary, toEntries, typedArray } from "./collections/containers.ts";
import { constant, type Gen, make, reversibleMap } from "./core.ts";
import { draw, parse } from "./runtime/parse.ts";
import { float } from "./numbers/float.ts";
import { fn } from "./functions.ts";
import { int } from "./numbers/integers.ts";
import { converted } from "./numbers/scalar.ts";
import { recursive } from "./recursion.ts";
import { sameAs } from "./runtime/inverse.ts";
import { Minimal } from "../tree/tree.ts";
import { ensuring, GaveUp } from "./runtime/step.ts";
import { string } from "./text/text.ts";
import { date } from "./numbers/time.ts";

const MAX_NESTING = 1000;

const full = new GaveUp("the value is big enough");

/** Gives up once the value is big enough. Its collection then ends, and is not filled with leaves. */
const whileSmall = <A>(element: Gen<A>): Gen<A> =>
  make(
    (cursor) =>
      cursor.supply === "picked" && cursor.picker.isDeepEnough ? full : parse(element, cursor),
    sameAs(element),
  );

/** There is no minimum number of keys, so a key that comes twice can simply replace the first. */
const objectsOf = <A>(keys: Gen<string>, values: Gen<A>): Gen<Record<string, A>> =>
  reversibleMap(
    array(tuple(keys, values)),
    toDictionary,
    (object) => Object.getPrototypeOf(object) === null ? undefined : toEntries(object),
  );

/** An array laid out as an object is, with no keys, so that an object can shrink to its values. */
const valuesOf = <A>(element: Gen<A>): Gen<Array<A>> =>
  array(make<A>((cursor) => (cursor.next(), draw(element, cursor)), function* (value) {
    return { children: [Minimal, yield { gen: element, value }] };
  }));

/** A `recursive` value with at most `maxDepth` containers around any leaf. */
function nested<A>(
  where: string,
  leaf: Gen<A>,
  extend: (inner: Gen<A>) => Gen<A>,
  statedDepth: number | undefined,
): Gen<A> {
  const maxDepth = statedDepth === undefined ? 20 : statedDepth;
  expectInteger(where, "maxDepth", maxDepth, 0, MAX_NESTING);
  // The deepest leaves are laid out as all others are, so that they can move up in shrinking.
  let outer = recursive<A>(leaf, () => leaf);
  for (let depth = 0; depth < maxDepth; depth++) {
    outer = recursive<A>(leaf, () => extend(whileSmall(outer)));
  }
  return statedDepth === undefined ? mostlyShallow(outer) : outer;
}

/**
 * Keeps nearly all values of `gen` within a few levels. Printers and comparisons that take time
 * exponential in the depth are common, and harmless on real documents.
 */
const mostlyShallow = <A>(gen: Gen<A>): Gen<A> =>
  make((cursor) => {
    const { budget, picker: { place } } = cursor;
    const { recursionCap } = budget;
    const levels = place % 499 === 0 ? 20 : place % 31 === 0 ? 9 : 5;
    budget.recursionCap = Math.min(recursionCap, budget.recursion + levels);
    return ensuring(() => parse(gen, cursor), { close: () => budget.recursionCap = recursionCap });
  }, sameAs(gen));

/** The keys that objects inherit, or that they sort before the others. */
const SPECIAL_KEYS = ["__proto__", "constructor", "toString", "length", "0", "1"];

/** Unlike `elements`, it records its text, so that shrinking can move the key to a value's place. */
const specialKeys = converted(
  makeRange(0, SPECIAL_KEYS.length - 1, branches),
  (index) => SPECIAL_KEYS[index],
  (key) => SPECIAL_KEYS.indexOf(key as string),
);

const keysFrom = (text: Gen<string>): Gen<string> => weighted([9, text], [1, specialKeys]);

/**
 * What `JSON.parse` can give.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const value: Gen.Json = Gen.sample(Gen.json())[0];
 * assert.deepEqual(JSON.parse(JSON.stringify(value)), value);
 * ```
 */
export type Json = null | boolean | number | string | Array<Json> | { [key: string]: Json };

/**
 * The options of {@link json}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const scalar: Gen.JsonOptions = { maxDepth: 0, charset: "ascii" };
 * assert.ok(Gen.sample(Gen.json(scalar)).every((value) => !Array.isArray(value)));
 * ```
 */
export interface JsonOptions {
  /** How deep arrays and objects may nest, up to 1,000. By default 20, but rarely more than 5. */
  readonly maxDepth?: number | undefined;
  /** The characters of keys and strings, as for `Gen.string`. */
  readonly charset?: "unicode" | "ascii" | "utf16" | undefined;
}

/**
 * A value that `JSON.stringify` and `JSON.parse` give back unchanged, so never -0. Keys such as
 * `__proto__` turn up as own properties. Shrinks to its parts, and at last to `null`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const value of Gen.sample(Gen.json())) {
 *   assert.deepEqual(JSON.parse(JSON.stringify(value)), value);
 * }
 * ```
 */
export function json(options: JsonOptions = {}): Gen<Json> {
  expectOptions("Gen.json", options, ["maxDepth", "charset"]);
  const { maxDepth, charset = "unicode" } = options;
  expectOneOf("Gen.json", "charset", charset, ["unicode", "ascii", "utf16"]);
  const text = string({ charset });
  const finite = reversibleMap(float(), (x) => x + 0, (x) => x);
  const scalars = [constant(null), boolean(), int(), finite, text];
  const leaf = choose<Json>(scalars, byWeight([2, 1, 2, 2, 5]));
  const keys = keysFrom(text);
  const extend = (inner: Gen<Json>) => oneOf(valuesOf(inner), objectsOf(keys, inner));
  return nested<Json>("Gen.json", leaf, extend, maxDepth);
}

/**
 * The kinds of value that {@link anything} gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const without: Array<Gen.Kind> = ["symbol", "function"];
 * assert.ok(Gen.sample(Gen.anything({ without })).every((value) => typeof value !== "function"));
 * ```
 */
export type Kind =
  | "undefined"
  | "null"
  | "boolean"
  | "number"
  | "string"
  | "bigint"
  | "symbol"
  | "function"
  | "boxed"
  | "date"
  | "regExp"
  | "error"
  | "typedArray"
  | "array"
  | "object"
  | "sparseArray"
  | "nullPrototype"
  | "map"
  | "set";

/**
 * The options of {@link anything}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const flat: Gen.AnythingOptions = { maxDepth: 0, without: ["symbol"] };
 * assert.ok(Gen.sample(Gen.anything(flat)).every((value) => typeof value !== "symbol"));
 * ```
 */
export interface AnythingOptions {
  /** How deep containers may nest, up to 1,000. By default 20, but rarely more than 5. */
  readonly maxDepth?: number | undefined;
  /** The kinds to leave out, at every depth. */
  readonly without?: ReadonlyArray<Kind> | undefined;
}

type ByKind<A> = Partial<Record<Kind, A>>;

function leaves(): ByKind<Gen<unknown>> {
  const number = oneOf(int(), float({ nan: true, infinity: true }));
  const text = string({ charset: "utf16" });
  return {
    undefined: constant(undefined),
    null: constant(null),
    boolean: boolean(),
    number,
    string: text,
    bigint: bigint(),
    symbol: elements([Symbol.for("a"), Symbol("b"), Symbol.iterator]),
    function: fn(int()),
    boxed: reversibleMap(oneOf(boolean(), number, text), Object, (boxed) => boxed.valueOf()),
    date: date({ invalid: true }),
    regExp: reversibleMap(
      elements([/a/, /(?:)/g, /^[/\n]+$/imu]),
      (regex) => new RegExp(regex),
      (regex) => regex,
    ),
    error: reversibleMap(text, (message) => new Error(message), ({ message }) => message),
    typedArray: oneOf(typedArray(Uint8Array), typedArray(Int32Array), typedArray(Float64Array)),
  };
}

function containers(inner: Gen<unknown>): ByKind<Gen<unknown>> {
  const object = objectsOf(keysFrom(string({ charset: "utf16" })), inner);
  return {
    array: valuesOf(inner),
    object,
    sparseArray: sparseArray(inner),
    nullPrototype: reversibleMap(
      object,
      (fields) => Object.assign(Object.create(null), fields),
      (fields) => ({ ...fields }),
    ),
    // Keys that are equal by structure are welcome here.
    map: reversibleMap(
      array(tuple(inner, inner)),
      (entries) => new Map(entries),
      (map) => [...Map.prototype.entries.call(map)],
    ),
    set: reversibleMap(
      valuesOf(inner),
      (members) => new Set(members),
      (set) => [...Set.prototype.values.call(set)],
    ),
  };
}

/**
 * Any JavaScript value that has no cycle: primitives with `NaN` and lone surrogates, functions,
 * built-in objects and containers. Shrinks to its parts, and at last to `undefined`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const value of Gen.sample(Gen.anything({ without: ["symbol", "function"] }))) {
 *   assert.doesNotThrow(() => structuredClone(value));
 * }
 * ```
 */
export function anything(options: AnythingOptions = {}): Gen<unknown> {
  expectOptions("Gen.anything", options, ["maxDepth", "without"]);
  const { maxDepth, without = [] } = options;
  if (!Array.isArray(without)) refuse("Gen.anything", "without", "an array", without);
  const plain = leaves();
  const kinds = Object.keys({ ...plain, ...containers(constant(null)) });
  for (const kind of without) expectOneOf("Gen.anything", "each of without", kind, kinds);
  const anyOf = (gens: ByKind<Gen<unknown>>): Gen<unknown> | undefined => {
    const kept = Object.entries(gens).filter(([kind]) => !without.includes(kind));
    return kept.length > 0 ? oneOf(...kept.map(([, gen]) => gen)) : undefined;
  };
  const leaf = anyOf(plain) ??
    refuse("Gen.anything", "without", "a list that leaves a kind which is no container", without);
  return nested("Gen.anything", leaf, (inner) => anyOf(containers(inner)) ?? leaf, maxDepth);
}
