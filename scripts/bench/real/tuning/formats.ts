/** Printers and parsers of data formats. */

import { isDeepStrictEqual as same } from "node:util";
import { int } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const jsYamlRoundTrip = law(
  ({ json }) => json,
  (yaml, value) => same(yaml.safeLoad(yaml.safeDump(value)), value),
);

const jsYamlHexRoundTrip = law(
  () => int(),
  (yaml, n) => yaml.safeLoad(yaml.safeDump(n, { styles: { "!!int": "hexadecimal" } })) === n,
);

const roundTrip = law(
  ({ json }) => json,
  (format, value) => same(format.parse(format.stringify(value)), value),
);

const objectRoundTrip = law(({ jsonRecord }) => jsonRecord, roundTrip.holds);

/** TOML has no null, and its parser gives objects with symbol keys. */
const tomlRoundTrip = law(
  ({ textRecord }) => textRecord,
  (toml, table) =>
    same(Object.fromEntries(Object.entries(toml.parse(toml.stringify(table)))), table),
);

const sortKeys = (_key: string, value: unknown) =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1))
    : value;

const indentsAsJsonDoes = law(
  ({ json }) => json,
  (stringify, value) => stringify(value, null, 2) === JSON.stringify(value, sortKeys, 2),
);

export const formats = [
  bug(
    "js-yaml: line ends in keys and at the start of a text are dumped wrongly",
    ["3.3.1", "3.4.0"],
    jsYamlRoundTrip,
    "\n",
  ),
  bug(
    "js-yaml: a float with an exponent and no dot loads as text",
    ["3.4.3", "3.4.4"],
    jsYamlRoundTrip,
    1e-7,
  ),
  bug("js-yaml: trailing line ends are lost", ["3.5.5", "3.6.0"], jsYamlRoundTrip, ["\n"]),
  bug(
    "js-yaml: a negative integer in hexadecimal loads as text",
    ["3.10.0", "3.11.0"],
    jsYamlHexRoundTrip,
    -1,
  ),
  bug(
    "yaml: a key that starts with a document marker is not quoted",
    ["2.2.0", "2.2.1"],
    roundTrip,
    { "--- a": 0 },
  ),
  bug(
    "hjson: a key that holds a comment marker is not quoted",
    ["1.7.6", "1.8.4"],
    objectRoundTrip,
    { "#": null },
  ),
  bug("hjson: some strings that need quotes get none", ["1.8.4", "2.0.7"], objectRoundTrip, {
    "": "\u00a0",
  }),
  bug(
    "@iarna/toml: a string of several lines that ends in a quote",
    ["2.0.0", "2.1.0"],
    tomlRoundTrip,
    { "": '\n"' },
  ),
  bug("@iarna/toml: control characters are not escaped", ["2.1.1", "2.2.0"], tomlRoundTrip, {
    "": "\x00",
  }),
  bug("@iarna/toml: a key that objects inherit does not parse", ["2.2.0", "2.2.1"], tomlRoundTrip, {
    valueOf: "",
  }),
  bug(
    "safe-stable-stringify: empty arrays and objects are indented",
    ["1.1.0", "1.1.1"],
    indentsAsJsonDoes,
    [[], [0]],
  ),
  bug(
    "safe-stable-stringify: paired surrogates are escaped",
    ["2.2.0", "2.3.0"],
    indentsAsJsonDoes,
    "\u{10000}",
  ),
];
