/** Printers and parsers of data formats. */

import { isDeepStrictEqual as same } from "node:util";
import { bug, law } from "../bug.ts";

const json5RoundTrip = law(
  ({ json }) => json,
  (json5, value) => same(json5.parse(json5.stringify(value)), value),
);

export const formats = [
  bug(
    "json5: a null character before a digit does not parse",
    ["2.1.0", "2.1.1"],
    json5RoundTrip,
    "\x000",
  ),
];
