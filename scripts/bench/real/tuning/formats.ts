/** Printers and parsers of data formats. */

import { isDeepStrictEqual as same } from "node:util";
import { bug, law } from "../bug.ts";

const yamlRoundTrip = law(
  ({ json }) => json,
  (yaml, value) => same(yaml.safeLoad(yaml.safeDump(value)), value),
);

export const formats = [
  bug(
    "js-yaml: a float with an exponent and no dot loads as text",
    ["3.4.3", "3.4.4"],
    yamlRoundTrip,
    1e-7,
  ),
];
