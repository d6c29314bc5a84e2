/** Dates, durations and formatted numbers. */

import { int, tuple } from "../../shape.ts";
import { bug, type Law, law } from "../bug.ts";

const msReadsSeconds = law(({ float }) => float, (ms, x) => ms(`${x}s`) === x * 1000);

const neverSixtySeconds = (options?: object) =>
  law(() => int(0), (pretty, ms) => !/(^| )60(\.0*)?s/.test(pretty(ms, options)));

const abbreviatesToThreeDigits = law(
  () => int(),
  (numeral, n) => !/\d{4}/.test(numeral(n).format("0a")),
);

const settingTheMonthSetsIt = law(
  ({ date }) => tuple(date, int(0, 11)),
  (dayjs, [date, month]) => dayjs(date).set("month", month).month() === month,
);

const formatsTheYear = law(
  ({ date }) => date,
  (dayjs, date) => dayjs(date).format("YYYY") === `${date.getFullYear()}`.padStart(4, "0"),
);

const withDurations = <A>(property: Law<A>): Law<A> => ({
  ...property,
  load: (require) => require("").extend(require("/plugin/duration")),
});

const durationHasItsSign = withDurations(law(
  () => int(),
  (dayjs, ms) =>
    dayjs.duration(-ms).toISOString().replace("-", "") ===
      dayjs.duration(ms).toISOString().replace("-", ""),
));

const durationHasThreeDecimals = withDurations(law(
  () => int(0),
  (dayjs, ms) => !/\.\d{4}/.test(dayjs.duration(ms).toISOString()),
));

export const units = [
  bug("ms: a negative decimal below -10 does not parse", ["2.1.1", "2.1.2"], msReadsSeconds, -10.5),
  bug(
    "pretty-ms: whole seconds round up to 60",
    ["3.2.0", "4.0.0"],
    neverSixtySeconds({ secDecimalDigits: 0 }),
    59501,
  ),
  bug(
    "pretty-ms: seconds just short of a minute print as 60",
    ["5.1.0", "6.0.0"],
    neverSixtySeconds(),
    59951,
  ),
  bug(
    "numeral: a number that rounds up prints as 1000k",
    ["2.0.3", "2.0.4"],
    abbreviatesToThreeDigits,
    999500,
  ),
  bug(
    "dayjs: setting the month on the 31st skips a month",
    ["1.8.11", "1.8.12"],
    settingTheMonthSetsIt,
    [new Date(-1), 1],
  ),
  bug(
    "dayjs: a negative duration has the wrong parts",
    ["1.10.3", "1.10.4"],
    durationHasItsSign,
    1,
  ),
  bug(
    "dayjs: a year below 1000 is not padded",
    ["1.11.7", "1.11.8"],
    formatsTheYear,
    new Date(-4e13),
  ),
  bug(
    "dayjs: a duration prints a rounding error",
    ["1.11.9", "1.11.10"],
    durationHasThreeDecimals,
    1118,
  ),
];
