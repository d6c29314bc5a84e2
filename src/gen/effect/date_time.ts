/**
 * Effect's DateTime, in UTC and in a zone.
 *
 * The tag below stops `deno doc --lint` from taking Effect's types for private ones.
 * @ignore
 * @module
 */
import * as DateTime from "effect/DateTime";
import { unbiased } from "../../picking/bias_profile.ts";
import type { Range } from "../../picking/range.ts";
import { expectOptions, refuse } from "../../usage.ts";
import { elements, oneOf } from "../choice.ts";
import { tuple } from "../collections/collections.ts";
import { type Gen, make, reversibleMap, within } from "../core.ts";
import { sameAs } from "../runtime/inverse.ts";
import { parse } from "../runtime/parse.ts";
import { int } from "../numbers/integers.ts";
import { DAY, MINUTE, nearChangeOf } from "../numbers/calendar.ts";
import { timeRange } from "../numbers/time.ts";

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
    reversibleMap(elements(ZONES), DateTime.zoneMakeNamedUnsafe, (zone) => zone.id),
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
