/** Moves a time by the units of the calendar. @module */
import type { Rng } from "../../picking/rng.ts";

const UNITS = ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"];

/** Each unit in UTC and in local time, as named after `get` and `set`. */
const PARTS = UNITS.flatMap((unit) => [`UTC${unit}`, unit]);

const partOf = (time: number, part: string): number =>
  Reflect.get(Date.prototype, `get${part}`).call(new Date(time));

const moved = (time: number, part: string, step: number): number =>
  Reflect.get(Date.prototype, `set${part}`).call(new Date(time), partOf(time, part) + step);

/** The times at which a part of `time` that is `seen` has become `wanted`. */
export function withPart(time: number, seen: number, wanted: number): Set<number> {
  // Months count from 0, and code often adds 1.
  const parts = PARTS.filter((part) =>
    partOf(time, part) === seen || (part.endsWith("Month") && partOf(time, part) + 1 === seen)
  );
  if (partOf(time, "UTCDay") === seen) parts.unshift("UTCDate");
  return new Set(parts.map((part) => moved(time, part, wanted - seen)));
}

/** `time` moved by `step` of each unit, for code that reads the parts of a date made from it. */
export const shifted = (time: number, step: number): Array<number> =>
  UNITS.map((unit) => moved(time, `UTC${unit}`, step));

/** `time` moved by a few of one unit, which leaves the smaller parts as they are. */
export const nearby = (time: number, rng: Rng): number =>
  moved(time, `UTC${rng.chance(0.4) ? "FullYear" : rng.among(UNITS)}`, rng.int(-30, 30));
