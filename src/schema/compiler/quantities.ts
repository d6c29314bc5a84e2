/** Ordered values that are a whole count of some unit: bigints, dates, durations, decimals. @module */
import * as Duration from "effect/Duration";
import * as Option from "effect/Option";
import { bigint } from "../../gen/numbers/bigint.ts";
import { type Gen, map, reversibleMap } from "../../gen/core.ts";
import { date, duration } from "../../gen/numbers/time.ts";
import { boundsOf, type Checks, hinted, tightest, unsatisfiable } from "../checks.ts";
import type { Site } from "../site.ts";
import { union } from "./unions.ts";

interface Counts {
  readonly min: bigint | undefined;
  readonly max: bigint | undefined;
}

/** What `build` makes of the checks' inclusive bounds, which `read` counts in units. */
function counted<A>(
  read: (bound: unknown) => bigint | undefined,
  checks: Checks,
  site: Site,
  build: (counts: Counts) => Gen<A>,
): Gen<A> {
  const low = tightest(boundsOf(checks, "minimum", read), (a, b) => a > b);
  const high = tightest(boundsOf(checks, "maximum", read), (a, b) => a < b);
  const min = low && low.value + (low.open ? 1n : 0n);
  const max = high && high.value - (high.open ? 1n : 0n);
  return min! > max! ? unsatisfiable(checks, site) : build({ min, max });
}

/** Bigints within the checks' bounds, which are multiples of their first divisor. */
export function bigints(checks: Checks, site: Site): Gen<bigint> {
  const [divisor = 1n] = hinted(checks, "bigintMultipleOf").filter((n) => n !== 0n);
  const step = divisor < 0n ? -divisor : divisor;
  const floor = (n: bigint) => n / step - (n % step < 0n ? 1n : 0n);
  const read = (bound: unknown) => typeof bound === "bigint" ? bound : undefined;
  return counted(read, checks, site, (bounds) => {
    if (step === 1n) return bigint(bounds);
    const [min, max] = [bounds.min && -floor(-bounds.min), bounds.max && floor(bounds.max)];
    if (min! > max!) return unsatisfiable(checks, site);
    return reversibleMap(bigint({ min, max }), (n) => n * step, (n) => n / step);
  });
}

const millisOf = (bound: unknown): bigint | undefined =>
  bound instanceof Date && !Number.isNaN(bound.getTime()) ? BigInt(bound.getTime()) : undefined;

/** Valid dates within the checks' bounds. */
export const dates = (checks: Checks, site: Site): Gen<Date> =>
  counted(millisOf, checks, site, (counts) => {
    const [min, max] = [counts.min, counts.max]
      .map((millis) => millis === undefined ? undefined : new Date(Number(millis)));
    const isBeyond = [min, max].some((bound) => bound && millisOf(bound) === undefined);
    return isBeyond ? unsatisfiable(checks, site) : date({ min, max });
  });

const nanosOf = (bound: unknown): bigint | undefined =>
  Option.getOrUndefined(
    Option.flatMap(Duration.fromInput(bound as Duration.Input), Duration.toNanos),
  );

/** Finite durations within the checks' bounds; negative only if the maximum is. */
export const durations = (checks: Checks, site: Site): Gen<Duration.Duration> =>
  counted(nanosOf, checks, site, ({ min, max }) =>
    duration({
      min: Duration.nanos(min ?? (max! < 0n ? 2n * max! : 0n)),
      max: max === undefined ? undefined : Duration.nanos(max),
    }));

/** A `BigDecimal` of any version of Effect: `value` divided by 10 to the power of `scale`. */
interface Scaled {
  readonly value: bigint;
  readonly scale: number;
}

const scaledOf = (bound: unknown): Scaled | undefined =>
  typeof (bound as Scaled | null)?.value === "bigint" ? bound as Scaled : undefined;

/** How many more places than its bounds a decimal may have. */
const MORE_PLACES = 18;

/** The parts of `BigDecimal`s within the checks' bounds. They shrink to fewer places. */
export function decimals(checks: Checks, site: Site): Gen<Scaled> {
  const bounds = (["minimum", "maximum"] as const).flatMap((end) =>
    boundsOf(checks, end, scaledOf)
  );
  const finest = Math.max(0, ...bounds.map(({ value }) => value.scale));
  const gens = Array.from({ length: MORE_PLACES + 1 }, (_, more) => {
    const scale = finest + more;
    const read = (bound: unknown) => {
      const scaled = scaledOf(bound);
      return scaled && scaled.value * 10n ** BigInt(scale - scaled.scale);
    };
    return map(counted(read, checks, site, bigint), (value) => ({ value, scale }));
  });
  return union(gens, site);
}
