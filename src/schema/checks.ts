/** Checks: the common form into which each kind of schema translates its constraints. @module */
import { MAX_LENGTH } from "../gen/collections/collections.ts";
import type { Gen } from "../gen/core.ts";
import { filterWithRetry } from "../gen/filter.ts";
import type { Site } from "./site.ts";

/** A regular expression, as plain data. */
export interface Pattern {
  readonly source: string;
  readonly flags: string;
}

/** What a check says about how to build values that pass it. The names are Effect's. */
export interface Hints {
  readonly minimum?: unknown;
  readonly maximum?: unknown;
  readonly exclusiveMinimum?: boolean | undefined;
  readonly exclusiveMaximum?: boolean | undefined;
  readonly number?: "finite" | "integer" | undefined;
  readonly multipleOf?: number | undefined;
  readonly bigintMultipleOf?: bigint | undefined;
  readonly minLength?: number | undefined;
  readonly maxLength?: number | undefined;
  readonly minCodePoints?: number | undefined;
  readonly maxCodePoints?: number | undefined;
  readonly minSize?: number | undefined;
  readonly maxSize?: number | undefined;
  readonly minProperties?: number | undefined;
  readonly maxProperties?: number | undefined;
  readonly patterns?: ReadonlyArray<Pattern> | undefined;
  /** Strings that are likely to pass. */
  readonly strings?: Gen<string> | undefined;
  /** A pattern to build from if no other way gives strings that pass. */
  readonly lastResort?: Pattern | undefined;
  /** Turns a string into one that passes. */
  readonly mend?: ((text: string) => string) | undefined;
  readonly uniqueBy?: ((element: never) => unknown) | undefined;
}

/** One demand on a value. Values are built from the hints, and then filtered with `passes`. */
export interface Check {
  /** What is demanded, for messages. */
  readonly name: string;
  readonly hints: Hints;
  readonly passes: (value: unknown) => boolean;
  /** Where validators disagree: whether any of them may accept the value. */
  readonly mayPass?: ((value: unknown) => boolean) | undefined;
}

/** A check that gives no hints, and so is met by filtering. */
export const demand = (name: string, passes: Check["passes"]): Check => ({
  name,
  hints: {},
  passes,
});

/** All the checks on one node, in order. */
export type Checks = ReadonlyArray<Check>;

/** What the hints can count. */
export const MEASURES = ["Length", "CodePoints", "Size", "Properties"] as const;

/** Checks for the values that fail `check`: one for each of its bounds, or else a filter. */
export function opposites({ name, hints, passes, mayPass = passes }: Check): Checks {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = hints;
  const beyond: Array<Hints> = [];
  if (minimum !== undefined) beyond.push({ maximum: minimum, exclusiveMaximum: !exclusiveMinimum });
  if (maximum !== undefined) beyond.push({ minimum: maximum, exclusiveMinimum: !exclusiveMaximum });
  for (const measure of MEASURES) {
    const [min, max] = [hints[`min${measure}`], hints[`max${measure}`]];
    if (min) beyond.push({ [`max${measure}`]: min - 1 });
    if (max !== undefined && max < MAX_LENGTH) beyond.push({ [`min${measure}`]: max + 1 });
  }
  const opposite = demand(`the opposite of ${name}`, (value) => !mayPass(value));
  return beyond.length === 0 ? [opposite] : beyond.map((hints) => ({ ...opposite, hints }));
}

/** What each check that has this hint says. */
export const hinted = <Name extends keyof Hints>(
  checks: Checks,
  name: Name,
): Array<NonNullable<Hints[Name]>> =>
  checks.map(({ hints }) => hints[name]).filter((hint) => hint !== undefined && hint !== null);

/** The checks' names, for a message. */
export const listed = (checks: Checks): string => checks.map(({ name }) => name).join(" and ");

/** The generator for checks that contradict each other, or the shape that they are on. */
export const unsatisfiable = (checks: Checks, site: Site): Gen<never> =>
  site.nothing(`no value meets ${listed(checks)}`);

/** The values of `gen` that pass every check. */
export function passing<A>(gen: Gen<A>, checks: Checks, site: Site, attempts?: number): Gen<A> {
  if (checks.length === 0) return gen;
  const tests = checks.map(({ passes }) => passes);
  return filterWithRetry(gen, {
    attempts,
    keep(value) {
      for (let i = 0; i < tests.length; i++) if (!tests[i](value)) return false;
      return true;
    },
    reason(value) {
      const failed = checks.find(({ passes }) => !passes(value));
      return site.say(`no value was found that meets ${failed?.name ?? listed(checks)}`);
    },
  });
}

/** Inclusive bounds on how many of something there are. `max` may be infinite. */
export interface Count {
  readonly min: number;
  readonly max: number;
}

/** The tightest bounds that the checks put on any of the `measures`. */
export function countOf(
  checks: Checks,
  ...measures: ReadonlyArray<typeof MEASURES[number]>
): Count {
  const all = (end: "min" | "max") => measures.flatMap((name) => hinted(checks, `${end}${name}`));
  return { min: Math.ceil(Math.max(0, ...all("min"))), max: Math.floor(Math.min(...all("max"))) };
}

/** A maximum further than this above the minimum is taken for a safety limit, and not aimed at. */
const MAX_REACH = 10_000;

/** The length options of a collection's generator. */
export function lengthsOf(
  { min, max }: Count,
  site: Site,
): { readonly minLength: number; readonly maxLength: number | undefined } {
  if (min > MAX_LENGTH) site.refuse(`a minimum length of ${min} is above ${MAX_LENGTH}`);
  const maxLength = max - min > MAX_REACH ? undefined : Math.min(max, MAX_LENGTH);
  return { minLength: min, maxLength };
}

/** One end of an ordered range. */
export interface Bound<A> {
  readonly value: A;
  readonly open: boolean;
}

/** The checks' lower or upper bounds, as `read` sees them. It leaves out those of another type. */
export const boundsOf = <A>(
  checks: Checks,
  end: "minimum" | "maximum",
  read: (bound: unknown) => A | undefined,
): Array<Bound<A>> =>
  checks.flatMap(({ hints }) => {
    const value = hints[end] === undefined ? undefined : read(hints[end]);
    const open = end === "minimum" ? hints.exclusiveMinimum : hints.exclusiveMaximum;
    return value === undefined ? [] : [{ value, open: open === true }];
  });

/** The bound that leaves the least room. `isTighter` compares two values. */
export const tightest = <A>(
  bounds: ReadonlyArray<Bound<A>>,
  isTighter: (a: A, b: A) => boolean,
): Bound<A> | undefined =>
  bounds.reduce<Bound<A> | undefined>((best, bound) => {
    if (best === undefined || isTighter(bound.value, best.value)) return bound;
    return bound.open && !isTighter(best.value, bound.value) ? bound : best;
  }, undefined);
