/** How fresh instants are picked: at the edges of days, months, years and daylight saving. @module */
import { unbiased } from "../../picking/bias_profile.ts";
import { integers } from "../../picking/picking.ts";
import type { Picking, Range } from "../../picking/range.ts";
import type { Rng } from "../../picking/rng.ts";

/** In milliseconds. */
export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

/** The calendar repeats after 400 years. */
const FOUR_CENTURIES = 146_097 * DAY;

/** `Date.UTC` alone would take the years 0 to 99 for 1900 to 1999. */
const startOfDay = (year: number, month: number, day: number): number =>
  year >= 0 && year < 100
    ? Date.UTC(year + 400, month, day) - FOUR_CENTURIES
    : Date.UTC(year, month, day);

/** It may be wrong by one near New Year, but is much faster than making a `Date`. */
const yearOf = (time: number): number => 1970 + Math.floor(400 * time / FOUR_CENTURIES);

/** Years in which the number of digits, the sign, the leap rule or a common epoch changes. */
const EDGE_YEARS = [-1, 0, 0, 1, 99, 100, 999, 1000, 1582, 1600, 1899, 1900, 1969, 1970, 1999]
  .concat([2000, 2000, 2001, 2038, 2100, 2400, 9999, 10_000]);

/** Gives a year that may lie outside the range. */
function pickYear(rng: Rng): number {
  const choice = rng.below(20);
  if (choice < 8) return rng.int(1970, 2040);
  if (choice < 10) return rng.int(1900, 2100);
  if (choice < 15) return rng.among(EDGE_YEARS);
  if (choice < 17) return rng.int(0, 99);
  return Math.floor(10 ** (5.4 * rng.fraction())) * (choice === 17 ? -1 : 1);
}

/** `year` if the range reaches it, or else any year of the range. */
function yearIn({ min, max }: Range, year: number, rng: Rng): number {
  const [first, last] = [yearOf(min), yearOf(max)];
  return year >= first && year <= last ? year : rng.int(first, last);
}

/** A day near the turn of a month. Around New Year, the weeks of ISO 8601 belong to either year. */
function edgeDay(year: number, rng: Rng): number {
  const month = rng.among([0, 0, 2, 2, 12, rng.below(12), rng.below(12), rng.below(12)]);
  // The end of February matters most in a leap year, and at a century, which may not be one.
  if (month === 2) year -= year % rng.among([1, 4, 4, 100]);
  return startOfDay(year, month, rng.among([1, 1, 1, 0, 0, 0, 0, -1, -2, 2, 3]));
}

function timeOfDay(rng: Rng): number {
  const choice = rng.below(8);
  if (choice < 5) return choice < 3 ? 0 : DAY - 1;
  return choice === 5 ? rng.among([12, 12, rng.below(24)]) * HOUR : rng.int(0, DAY - 1);
}

/**
 * When clocks change today: on the first Sunday from a day of a month, at one of some hours of UTC.
 * They are rules, and not the runtime's zone data, so that a seed gives the same dates everywhere.
 */
const CLOCK_CHANGES: ReadonlyArray<readonly [month: number, day: number, hours: Array<number>]> = [
  [2, 8, [7, 7, 8, 9, 10]], // North America
  [10, 1, [6, 6, 7, 8, 9]],
  [2, 25, [1]], // Europe
  [9, 25, [1]],
  [3, 1, [-8, -8, -10]], // Australia and New Zealand
  [9, 1, [-8]],
];

/** An instant at a change of the clocks, in the hour on either side of it, or in the day before. */
function nearChange(change: number, rng: Rng): number {
  const choice = rng.below(8);
  if (choice < 3) return change - rng.among([0, 0, 1]);
  return change + (choice < 7 ? rng.int(-HOUR, HOUR) : rng.int(-DAY, 0));
}

function clockChange(year: number, rng: Rng): number {
  const [month, day, hours] = rng.among(CLOCK_CHANGES);
  const earliest = startOfDay(year, month, day);
  // The first Sunday of 1970 was three days after its start.
  const sunday = earliest + ((3 - earliest / DAY) % 7 + 7) % 7 * DAY;
  return nearChange(sunday + rng.among(hours) * HOUR, rng);
}

/**
 * An instant near a change of a zone's offset, found by bisection in half of a random year. There is
 * none if the offset is the same at both ends, or if the instant lies outside the range.
 */
export function nearChangeOf(
  offsetAt: (time: number) => number,
  range: Range,
  rng: Rng,
): number | undefined {
  const [year, month] = [yearIn(range, rng.int(1970, 2037), rng), rng.among([0, 6])];
  let [before, after] = [startOfDay(year, month, 1), startOfDay(year, month + 6, 1)];
  if (Math.abs(year) > 9999) return undefined;
  const offset = offsetAt(before);
  if (offset === offsetAt(after)) return undefined;
  while (after - before > MINUTE) {
    const middle = before + Math.floor((after - before) / MINUTE / 2) * MINUTE;
    if (offsetAt(middle) === offset) before = middle;
    else after = middle;
  }
  const time = nearChange(after, rng);
  return time >= range.min && time <= range.max ? time : undefined;
}

/** Gives an instant that may lie outside the range. */
function pickInCalendar(range: Range, edgeChance: number, rng: Rng): number {
  if (rng.chance(0.15)) return clockChange(yearIn(range, rng.int(2008, 2037), rng), rng);
  const year = yearIn(range, pickYear(rng), rng);
  if (!rng.chance(edgeChance)) return startOfDay(year, 0, 1) + rng.int(0, 365 * DAY);
  // 32-bit counts of seconds run out here.
  if (rng.chance(0.03)) return rng.among([2 ** 31, -(2 ** 31), 2 ** 32]) * 1000 - rng.int(0, 1);
  return edgeDay(year, rng) + timeOfDay(rng);
}

/** The same time on another day, or a whole number of hours, months or years away. */
function relatedInstant(time: number, rng: Rng): number {
  const count = rng.among([1, 1, -1, -1, rng.int(-12, 12)]);
  if (rng.chance(0.6)) return time + count * rng.among([1000, HOUR, DAY, DAY, 7 * DAY]);
  const date = new Date(time);
  return date.setUTCMonth(date.getUTCMonth() + count * rng.among([1, 12]));
}

/** Milliseconds since 1970. Uniform picks alone would nearly all lie thousands of years away. */
export const instants: Picking = {
  meaning: "time",
  repeats: "near",
  related: relatedInstant,
  pick(range, picker) {
    const { rng, profile } = picker;
    const asInteger = profile === unbiased ||
      rng.chance(profile.edge > 0 && profile.enumerates ? 0.3 : profile.edge > 0 ? 0.8 : 0.2);
    const time = asInteger ? NaN : pickInCalendar(range, profile.edge > 0 ? 0.85 : 0.5, rng);
    return time >= range.min && time <= range.max ? time : integers.pick(range, picker);
  },
};
