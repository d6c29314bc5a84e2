/** Dates and durations. */

import { int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const DAY = 86_400_000;

const weekdayAgreesWithDate = law(
  ({ date }) => date,
  ({ DateTime }, date) => DateTime.fromJSDate(date).weekday % 7 === date.getDay(),
);

const differenceAddsBack = law(({ date }) => tuple(date, date), ({ DateTime }, dates) => {
  const [start, end] = dates.toSorted((a, b) => +a - +b).map((date) => DateTime.fromJSDate(date));
  return +start.plus(end.diff(start, ["years", "months", "days", "milliseconds"])) === +end;
});

const countsTheDaysItTouches = law(({ date }) => tuple(date, date), ({ Interval }, dates) => {
  const [start, end] = dates.toSorted((a, b) => +a - +b);
  return Interval.fromDateTimes(start, end).count("days") ===
    Math.ceil(+end / DAY) - Math.floor(+start / DAY);
});

const formatsTheYear = law(
  ({ date }) => date,
  (fecha, date) => fecha.format(date, "YYYY") === `${date.getFullYear()}`.padStart(4, "0"),
);

const roundedUnitsDoNotOverflow = law(
  () => int(0),
  (humanize, ms) =>
    !/\b(60 seconds|60 minutes|24 hours|7 days)/.test(humanize(ms, { round: true })),
);

export const dates = [
  bug(
    "luxon: the weekday is wrong in the years 0 to 99",
    ["2.3.1", "2.3.2"],
    weekdayAgreesWithDate,
    new Date(-6e13),
  ),
  bug(
    "luxon: a difference from a leap day does not add back",
    ["3.1.1", "3.2.0"],
    differenceAddsBack,
    [new Date("1968-02-29"), new Date(0)],
  ),
  bug(
    "luxon: an interval that ends at midnight counts a day too many",
    ["3.2.1", "3.3.0"],
    countsTheDaysItTouches,
    [new Date(0), new Date(0)],
  ),
  bug(
    "fecha: a year below 1000 is not padded",
    ["2.3.2", "2.3.3"],
    formatsTheYear,
    new Date(-4e13),
  ),
  bug(
    "humanize-duration: a rounded unit is not carried",
    ["3.5.0", "3.7.0"],
    roundedUnitsDoNotOverflow,
    59500,
  ),
];
