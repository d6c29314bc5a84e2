/** Dates and durations. @module */
import * as Duration from "effect/Duration";
import * as Option from "effect/Option";
import { makeRange, type Range } from "../../picking/range.ts";
import { expectBoolean, expectOptions, expectOrdered, refuse } from "../../usage.ts";
import { print } from "../../value/print.ts";
import { bigint } from "./bigint.ts";
import { weighted } from "../choice.ts";
import { type Gen, make, reversibleMap, within } from "../core.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { leafAt, Minimal, type Tree } from "../../tree/tree.ts";
import { DAY, instants } from "./calendar.ts";

/**
 * The options of {@link date}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const year: Gen.DateOptions = { min: new Date("2024-01-01"), max: new Date("2024-12-31") };
 * assert.equal(Gen.sample(Gen.date(year))[0].getUTCFullYear(), 2024);
 * ```
 */
export interface DateOptions {
  /** Inclusive. By default the earliest `Date`, in the year -271821. */
  readonly min?: Date | undefined;
  /** Inclusive. By default the latest `Date`, in the year 275760. */
  readonly max?: Date | undefined;
  /** Adds the invalid date, whose time is `NaN`. */
  readonly invalid?: boolean | undefined;
}

const LATEST = 8.64e15;

/** The time of a `Date` of any realm, where `instanceof` would accept only those of this one. */
function timeOf(value: unknown): number | undefined {
  try {
    return Date.prototype.getTime.call(value);
  } catch {
    return undefined;
  }
}

/** Checks the bounds, and makes the range of milliseconds since 1970 from them. */
export function timeRange(where: string, options: Omit<DateOptions, "invalid">): Range {
  const { min = new Date(-LATEST), max = new Date(LATEST) } = options;
  const [first, last] = Object.entries({ min, max }).map(([name, bound]) => {
    const time = timeOf(bound) ?? NaN;
    return Number.isNaN(time) ? refuse(where, name, "a valid Date", bound) : time;
  });
  expectOrdered(where, "min", new Date(first), "max", new Date(last));
  return makeRange(first, last, instants);
}

/** Milliseconds since 1970, between the bounds, which are checked. */
export const instant = (where: string, options: Omit<DateOptions, "invalid">): Gen<number> =>
  within(timeRange(where, options));

const invalidDate: Gen<Date> = make(
  () => new Date(NaN),
  (value) => Number.isNaN(timeOf(value)) ? Minimal : undefined,
);

function datesIn(range: Range): Gen<Date> {
  const treeOf = (value: unknown): Tree | undefined => leafAt(range, timeOf(value));
  return make((cursor) => {
    const time = cursor.sample(range);
    // The tree gets a `Date` of its own, because the code under test may change the other.
    if (!(cursor instanceof Unrecorded)) cursor.gave(new Date(time), treeOf);
    return new Date(time);
  }, treeOf);
}

/**
 * A `Date`, valid unless asked otherwise. Favours recent years, the edges of months, years and
 * centuries, and changes of daylight saving. Shrinks to the date nearest 1970-01-01T00:00:00.000Z.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const dates = Gen.date({ min: new Date("2024-01-01"), max: new Date("2024-12-31") });
 * assert.ok(Gen.sample(dates).every((date) => date.getUTCFullYear() === 2024));
 * ```
 */
export function date(options: DateOptions = {}): Gen<Date> {
  expectOptions("Gen.date", options, ["min", "max", "invalid"]);
  const { invalid = false } = options;
  expectBoolean("Gen.date", "invalid", invalid);
  const valid = datesIn(timeRange("Gen.date", options));
  return invalid ? weighted([15, valid], [1, invalidDate]) : valid;
}

/**
 * The options of {@link duration}. A number is milliseconds.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Duration from "effect/Duration";
 * import { Gen } from "@whittle/check";
 *
 * const brief: Gen.DurationOptions = { min: 1, max: "2 seconds" };
 * assert.ok(Gen.sample(Gen.duration(brief)).every((time) => Duration.toMillis(time) <= 2000));
 * ```
 */
export interface DurationOptions {
  /** Inclusive. Zero by default. */
  readonly min?: Duration.Input | undefined;
  /** Inclusive. By default 365 days above `min`. */
  readonly max?: Duration.Input | undefined;
}

const MILLISECOND = 1_000_000n;

function nanosOf(name: string, input: Duration.Input): bigint {
  const nanos = Option.flatMap(Duration.fromInput(input), Duration.toNanos);
  return Option.isSome(nanos) && !Number.isNaN(input)
    ? nanos.value
    : refuse("Gen.duration", name, "a finite duration", input);
}

/**
 * A finite Effect `Duration`, in whole milliseconds unless a bound is finer. Shrinks to the one
 * nearest zero.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Duration from "effect/Duration";
 * import { Gen } from "@whittle/check";
 *
 * const delays = Gen.sample(Gen.duration({ max: "2 seconds" }));
 * assert.ok(delays.every((delay) => Duration.toMillis(delay) <= 2000));
 * ```
 */
export function duration(options: DurationOptions = {}): Gen<Duration.Duration> {
  expectOptions("Gen.duration", options, ["min", "max"]);
  const min = nanosOf("min", options.min ?? 0);
  const max = options.max === undefined
    ? min + BigInt(365 * DAY) * MILLISECOND
    : nanosOf("max", options.max);
  if (min > max) {
    refuse("Gen.duration", "min", `at most max (${print(options.max)})`, options.min ?? 0);
  }
  const isWhole = (nanos: bigint): boolean =>
    nanos % MILLISECOND === 0n && Number.isSafeInteger(Number(nanos / MILLISECOND));
  if (!isWhole(min) || !isWhole(max)) {
    return reversibleMap(bigint({ min, max }), Duration.nanos, Duration.toNanosUnsafe);
  }
  const millis = bigint({ min: min / MILLISECOND, max: max / MILLISECOND });
  return reversibleMap(
    millis,
    (count) => Duration.millis(Number(count)),
    (time) => BigInt(Duration.toMillis(time)),
  );
}
