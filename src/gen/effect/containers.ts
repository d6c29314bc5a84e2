/**
 * Effect's Option, Result, Exit and collections.
 *
 * The tag below stops `deno doc --lint` from taking Effect's types for private ones.
 * @ignore
 * @module
 */
import * as Cause from "effect/Cause";
import * as Chunk from "effect/Chunk";
import type * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as HashMap from "effect/HashMap";
import * as HashSet from "effect/HashSet";
import * as Option from "effect/Option";
import * as Result from "effect/Result";
import { oneOf, orEmpty, weighted } from "../choice.ts";
import { array, type LengthOptions } from "../collections/collections.ts";
import { entriesOf, listOf, membersOf } from "../collections/containers.ts";
import { type AnyGen, type Derived, type Gen, reversibleMap } from "../core.ts";
import { expectGen } from "../runtime/parse.ts";
import { filterWithRetry } from "../filter.ts";
import { int } from "../numbers/integers.ts";
import { string } from "../text/text.ts";

/** The inverse of a constructor that keeps its argument under `key`. */
const field = (key: string) => (value: unknown): unknown => (value as Record<string, unknown>)[key];

/**
 * `Some` of a value, or one time in five `None`. Shrinks to `None`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Option from "effect/Option";
 * import { Gen } from "@whittle/check";
 * import { option } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(option(Gen.int()), { count: 100, seed: 1 }).some(Option.isNone));
 * ```
 */
export function option<G extends AnyGen>(value: G): Derived<Option.Option<Effect.Success<G>>, G> {
  expectGen("option", "value", value);
  return orEmpty(
    "option",
    reversibleMap(value, Option.some, Option.getOrThrow),
    Option.none(),
  ) as never;
}

/**
 * A `Result`. Shrinks to a success.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Result from "effect/Result";
 * import { Gen } from "@whittle/check";
 * import { result } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(result(Gen.int(), Gen.string())).every(Result.isResult));
 * ```
 */
export function result<S extends AnyGen, F extends AnyGen>(
  success: S,
  failure: F,
): Derived<Result.Result<Effect.Success<S>, Effect.Success<F>>, S | F> {
  expectGen("result", "success", success);
  expectGen("result", "failure", failure);
  return oneOf(
    reversibleMap(success, Result.succeed, field("success")),
    reversibleMap(failure, Result.fail, field("failure")),
  ) as never;
}

/**
 * An `Exit`: a success, or one to three reasons, each a failure, a defect or an interruption.
 * Shrinks to a success, or else to one failure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Exit from "effect/Exit";
 * import { Gen } from "@whittle/check";
 * import { exit } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(exit(Gen.int(), Gen.string()), { count: 100, seed: 1 }).some(Exit.hasDies));
 * ```
 */
export function exit<S extends AnyGen, F extends AnyGen>(
  success: S,
  failure: F,
): Derived<Exit.Exit<Effect.Success<S>, Effect.Success<F>>, S | F> {
  expectGen("exit", "success", success);
  expectGen("exit", "failure", failure);
  const reason = weighted(
    [2, reversibleMap(failure, Cause.makeFailReason, field("error"))],
    [
      1,
      reversibleMap(
        string(),
        (message) => Cause.makeDieReason(new Error(message)),
        ({ defect }) => (defect as Error).message,
      ),
    ],
    [1, reversibleMap(int({ min: 0, max: 99 }), Cause.makeInterruptReason, field("fiberId"))],
  );
  const cause = reversibleMap(
    array(reason, { minLength: 1, maxLength: 3 }),
    Cause.fromReasons,
    field("reasons"),
  );
  return oneOf(
    reversibleMap(success, Exit.succeed, field("value")),
    reversibleMap(cause, Exit.failCause, field("cause")),
  ) as never;
}

/**
 * A `Chunk`. Shrinks as `Gen.array` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { chunk } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(chunk(Gen.int(), { maxLength: 3 })).every(({ length }) => length <= 3));
 * ```
 */
export const chunk = <G extends AnyGen>(
  element: G,
  options?: LengthOptions,
): Derived<Chunk.Chunk<Effect.Success<G>>, G> =>
  reversibleMap(
    listOf("chunk", element, options),
    Chunk.fromArrayUnsafe,
    (items) => Chunk.isChunk(items) && [...items],
  ) as never;

/** Effect's `Equal` may merge what differs by structure, such as objects of two classes. */
const atLeast = <A>(where: string, gen: Gen<A>, size: (value: A) => number, min = 0): Gen<A> =>
  filterWithRetry(gen, {
    keep: (value) => size(value) >= min,
    reason: () => `${where} ran out of values that are not Equal before minLength ${min}`,
  });

/**
 * A `HashSet`. The lengths bound its size. Shrinks as `Gen.array` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as HashSet from "effect/HashSet";
 * import { Gen } from "@whittle/check";
 * import { hashSet } from "@whittle/check/data";
 *
 * assert.ok(HashSet.size(Gen.sample(hashSet(Gen.int(), { minLength: 2 }))[0]) >= 2);
 * ```
 */
export function hashSet<G extends AnyGen>(
  element: G,
  options?: LengthOptions,
): Derived<HashSet.HashSet<Effect.Success<G>>, G> {
  const sets = reversibleMap(
    membersOf("hashSet", element, options),
    HashSet.fromIterable,
    (set) => HashSet.isHashSet(set) && [...set],
  );
  return atLeast("hashSet", sets, HashSet.size, options?.minLength) as never;
}

/**
 * A `HashMap`. The lengths bound its size. Shrinks as `Gen.mapOf` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as HashMap from "effect/HashMap";
 * import { Gen } from "@whittle/check";
 * import { hashMap } from "@whittle/check/data";
 *
 * assert.ok(HashMap.size(Gen.sample(hashMap(Gen.word(), Gen.int(), { minLength: 2 }))[0]) >= 2);
 * ```
 */
export function hashMap<Keys extends AnyGen, Items extends AnyGen>(
  keys: Keys,
  values: Items,
  options?: LengthOptions,
): Derived<HashMap.HashMap<Effect.Success<Keys>, Effect.Success<Items>>, Keys | Items> {
  const maps = reversibleMap(
    entriesOf("hashMap", keys, values, options),
    HashMap.fromIterable,
    (map) => HashMap.isHashMap(map) && [...map],
  );
  return atLeast("hashMap", maps, HashMap.size, options?.minLength) as never;
}
