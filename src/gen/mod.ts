/**
 * Generators: Effects that parse a tree of random samples, and shrink as the tree does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const users = Gen.struct({ name: Gen.word(), age: Gen.int({ min: 0, max: 120 }) });
 * assert.ok(Gen.sample(users).every(({ age }) => age <= 120));
 * ```
 *
 * @module
 */
export type { Sampler } from "./runtime/sampler.ts";
export { bigint, type BigintOptions } from "./numbers/bigint.ts";
export { boolean, elements, nullable, oneOf, optional, weighted } from "./choice.ts";
export { array, struct, tuple, uniqueArray } from "./collections/collections.ts";
export type { LengthOptions, UniqueOptions, Values } from "./collections/collections.ts";
export {
  mapOf,
  nonEmptyArray,
  partial,
  record,
  setOf,
  sparseArray,
  typedArray,
} from "./collections/containers.ts";
export type { Dictionary, PartialOptions } from "./collections/containers.ts";
export { branch, constant, flatMap, map, prim } from "./core.ts";
export type { AnyGen, Derived, Gen } from "./core.ts";
export { gen } from "./do_notation.ts";
export { filter } from "./filter.ts";
export { float, type FloatOptions } from "./numbers/float.ts";
export { comparator, fn, type Infinite, infinite } from "./functions.ts";
export { fraction, int, type IntOptions, signedFraction } from "./numbers/integers.ts";
export { domain, email, ipv4, ipv6, url } from "./text/internet.ts";
export type { DomainOptions, UrlOptions } from "./text/internet.ts";
export type { Pure } from "./runtime/pure.ts";
export { type Parsed, peek, run } from "./run.ts";
export { recursive, suspend } from "./recursion.ts";
export { stringMatching } from "./text/regex/string_matching.ts";
export { sample, type SampleOptions, uniform } from "./sample.ts";
export { permutation, subset } from "./collections/selections.ts";
export { fromShrinkTree, noShrink, shrinkTo, shrinkWith, toNothing } from "./manual/shrinking.ts";
export { string, type StringOptions } from "./text/text.ts";
export { base64, char, grapheme, hex, ulid, uuid, word, words } from "./text/text_formats.ts";
export type { Base64Options, CharOptions, UuidOptions } from "./text/text_formats.ts";
export { date, type DateOptions, duration, type DurationOptions } from "./numbers/time.ts";
export { toShrinkTree } from "./manual/to_shrink_tree.ts";
export { anything, json } from "./values.ts";
export type { AnythingOptions, Json, JsonOptions, Kind } from "./values.ts";
