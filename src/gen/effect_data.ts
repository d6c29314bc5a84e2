/**
 * Generators of Effect's data types. Their entry is data.ts, so that this file can have the tag that
 * stops `deno doc --lint` from taking Effect's types for private ones.
 * @ignore
 * @module
 */
import * as BigDecimal from "effect/BigDecimal";
import * as Cause from "effect/Cause";
import * as Chunk from "effect/Chunk";
import * as DateTime from "effect/DateTime";
import type * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as HashMap from "effect/HashMap";
import * as HashSet from "effect/HashSet";
import * as Option from "effect/Option";
import * as Result from "effect/Result";
import { unbiased } from "../picking/bias_profile.ts";
import type { Range } from "../picking/range.ts";
import { expectInteger, expectOptions, refuse, UsageError } from "../usage.ts";
import { print } from "../value/print.ts";
import { bigint } from "./numbers/bigint.ts";
import { elements, oneOf, orEmpty, weighted } from "./choice.ts";
import { array, type LengthOptions, tuple } from "./collections/collections.ts";
import { entriesOf, listOf, membersOf } from "./collections/containers.ts";
import {
  type AnyGen,
  type Derived,
  flatMap,
  type Gen,
  make,
  reversibleMap,
  within,
} from "./core.ts";
import { sameAs } from "./runtime/inverse.ts";
import { expectGen, parse, parserOf } from "./runtime/parse.ts";
import { filterWithRetry } from "./filter.ts";
import { int } from "./numbers/integers.ts";
import { string } from "./text/text.ts";
import { DAY, MINUTE, nearChangeOf } from "./numbers/calendar.ts";
import { timeRange } from "./numbers/time.ts";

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

/**
 * The options of {@link dateTime} and {@link zonedDateTime}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as DateTime from "effect/DateTime";
 * import { Gen } from "@whittle/check";
 * import { dateTime, type DateTimeOptions } from "@whittle/check/data";
 *
 * const year: DateTimeOptions = { min: "2024-01-01", max: "2024-12-31" };
 * assert.match(DateTime.formatIso(Gen.sample(dateTime(year))[0]), /^2024-/);
 * ```
 */
export interface DateTimeOptions {
  /** Inclusive. By default a day after the earliest `Date`, so that every zone can show it. */
  readonly min?: DateTime.DateTime.Input | undefined;
  /** Inclusive. By default a day before the latest `Date`. */
  readonly max?: DateTime.DateTime.Input | undefined;
}

const LATEST_EVERYWHERE = 8.64e15 - DAY;

function rangeOf(where: string, options: DateTimeOptions): Range {
  expectOptions(where, options, ["min", "max"]);
  const bound = (name: "min" | "max", byDefault: number): Date => {
    const input = options[name] ?? byDefault;
    const time = DateTime.make(input);
    return time._tag === "Some"
      ? DateTime.toDateUtc(time.value)
      : refuse(where, name, "a time", input);
  };
  const bounds = { min: bound("min", -LATEST_EVERYWHERE), max: bound("max", LATEST_EVERYWHERE) };
  return timeRange(where, bounds);
}

const utc = (range: Range): Gen<DateTime.Utc> =>
  reversibleMap(within(range), (millis) => DateTime.makeUnsafe(millis), DateTime.toEpochMillis);

/**
 * A `DateTime.Utc`, picked and shrunk as `Gen.date` is.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as DateTime from "effect/DateTime";
 * import { Gen } from "@whittle/check";
 * import { dateTime } from "@whittle/check/data";
 *
 * const [time] = Gen.sample(dateTime({ min: "2024-01-01", max: "2024-12-31" }));
 * assert.match(DateTime.formatIso(time), /^2024/);
 * ```
 */
export const dateTime = (options: DateTimeOptions = {}): Gen<DateTime.Utc> =>
  utc(rangeOf("dateTime", options));

/** Summer time in each hemisphere and by half an hour, odd offsets, and both sides of the date line. */
const ZONES = [
  "Europe/London",
  "America/New_York",
  "America/Sao_Paulo",
  "Australia/Lord_Howe",
  "Asia/Tehran",
  "Pacific/Chatham",
  "Pacific/Apia",
  "Pacific/Kiritimati",
  "Pacific/Pago_Pago",
];

/**
 * A `DateTime.Zoned`, at a fixed offset or in a named zone with awkward rules, often close to a
 * change of that zone's offset. Shrinks as {@link dateTime} does, and to the offset 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as DateTime from "effect/DateTime";
 * import { Gen } from "@whittle/check";
 * import { zonedDateTime } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(zonedDateTime()).every(DateTime.isZoned));
 * ```
 */
export function zonedDateTime(options: DateTimeOptions = {}): Gen<DateTime.Zoned> {
  const quarters = int({ min: -12 * 4, max: 14 * 4 });
  const range = rangeOf("zonedDateTime", options);
  const zone = oneOf(
    reversibleMap(
      quarters,
      (count) => DateTime.zoneMakeOffset(count * 15 * MINUTE),
      ({ offset }) => offset / 15 / MINUTE,
    ),
    reversibleMap(elements(ZONES), DateTime.zoneMakeNamedUnsafe, field("id")),
  );
  const zoned = reversibleMap(
    tuple(utc(range), zone),
    ([time, zone]) => DateTime.setZone(time, zone),
    (time) => [DateTime.toUtc(time), time.zone],
  );
  return make((cursor) => {
    const { picker, picker: { rng, profile } } = cursor;
    if (cursor.supply === "picked" && profile !== unbiased && rng.chance(0.4)) {
      const index = rng.below(ZONES.length);
      const timeZone = DateTime.zoneMakeNamedUnsafe(ZONES[index]);
      const offsetAt = (time: number): number =>
        DateTime.zonedOffset(DateTime.makeZonedUnsafe(time, { timeZone }));
      const time = nearChangeOf(offsetAt, range, rng);
      // The samples are the instant, the branch of named zones, and the zone.
      if (time !== undefined) picker.force([time, 1, index]);
    }
    return parse(zoned, cursor);
  }, sameAs(zoned));
}

/**
 * The options of {@link bigDecimal}. A bound is a `BigDecimal`, or text such as `"0.01"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as BigDecimal from "effect/BigDecimal";
 * import { Gen } from "@whittle/check";
 * import { bigDecimal, type BigDecimalOptions } from "@whittle/check/data";
 *
 * const price: BigDecimalOptions = { min: "0.01", max: "9.99", maxScale: 2 };
 * assert.match(BigDecimal.format(Gen.sample(bigDecimal(price))[0]), /^\d(\.\d\d?)?$/);
 * ```
 */
export interface BigDecimalOptions {
  /** Inclusive. By default, values have up to 77 digits. */
  readonly min?: BigDecimal.BigDecimal | string | undefined;
  /** Inclusive. */
  readonly max?: BigDecimal.BigDecimal | string | undefined;
  /** The most decimal places, up to 1,000. By default 20, or as many as a bound has. */
  readonly maxScale?: number | undefined;
}

const MAX_SCALE = 1000;

function decimalBound(name: string, input: BigDecimalOptions["min"]) {
  if (input === undefined) return undefined;
  const bound = typeof input === "string" ? Option.getOrNull(BigDecimal.fromString(input)) : input;
  return BigDecimal.isBigDecimal(bound) && Math.abs(bound.scale) <= MAX_SCALE
    ? bound
    : refuse("bigDecimal", name, `a decimal with a scale within ±${MAX_SCALE}`, input);
}

/**
 * A `BigDecimal`. Shrinks to fewer decimal places, and then to the value nearest 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as BigDecimal from "effect/BigDecimal";
 * import { Gen } from "@whittle/check";
 * import { bigDecimal } from "@whittle/check/data";
 *
 * for (const price of Gen.sample(bigDecimal({ min: "0.01", max: "99.99", maxScale: 2 }))) {
 *   assert.match(BigDecimal.format(price), /^\d\d?(\.\d\d?)?$/);
 * }
 * ```
 */
export function bigDecimal(options: BigDecimalOptions = {}): Gen<BigDecimal.BigDecimal> {
  expectOptions("bigDecimal", options, ["min", "max", "maxScale"]);
  const [low, high] = [decimalBound("min", options.min), decimalBound("max", options.max)];
  const { maxScale = Math.max(20, low?.scale ?? 0, high?.scale ?? 0) } = options;
  expectInteger("bigDecimal", "maxScale", maxScale, 0, MAX_SCALE);
  const byScale: Array<Gen<BigDecimal.BigDecimal>> = [];
  for (let scale = 0; scale <= maxScale; scale++) {
    const min = low && BigDecimal.scale(BigDecimal.ceil(low, scale), scale).value;
    const max = high && BigDecimal.scale(BigDecimal.floor(high, scale), scale).value;
    if (min !== undefined && max !== undefined && min > max) continue;
    byScale.push(
      reversibleMap(
        bigint({ min, max }),
        (digits) => BigDecimal.make(digits, scale),
        (decimal) => BigDecimal.scale(decimal, scale).value,
      ),
    );
  }
  if (byScale.length === 0) throw new UsageError(`bigDecimal: no value meets ${print(options)}`);
  const decimals = flatMap(int({ min: 0, max: byScale.length - 1 }), (index) => byScale[index]);
  return make(parserOf(decimals), function* (value) {
    // Equal decimals may differ in scale, so the value's own scale is tried first.
    const own = (value as BigDecimal.BigDecimal).scale - (maxScale + 1 - byScale.length);
    for (const sample of [own, ...byScale.keys()].filter((at) => at in byScale)) {
      const gen = byScale[sample];
      const digits = yield { gen, value, isOptional: true };
      if (digits !== undefined) return { children: [{ sample, children: [] }, digits] };
    }
  });
}
