/** Dates, durations and formatted numbers. */

import { bug, law } from "../bug.ts";

const msReadsSeconds = law(({ float }) => float, (ms, x) => ms(`${x}s`) === x * 1000);

export const units = [
  bug("ms: a negative decimal below -10 does not parse", ["2.1.1", "2.1.2"], msReadsSeconds, -10.5),
];
