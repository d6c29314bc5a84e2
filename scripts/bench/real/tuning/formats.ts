/** Printers and parsers of data formats. */

import { isDeepStrictEqual as same } from "node:util";
import { array, int } from "../../shape.ts";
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

const floatsRoundTrip = law(({ float }) => array(float), roundTrip.holds);

const tableRoundTrip = law(
  ({ textRecord }) => textRecord,
  (format, table) => same({ ...format.parse(format.stringify(table)) }, table),
);

const sectionRoundTrip = law(
  ({ text }) => text,
  (ini, name) => ini.parse(ini.stringify({ [name]: { a: "b" } }))[name].a === "b",
);

const textsRoundTrip = law(({ json }) => json, (json, value) => {
  const text = JSON.stringify(value);
  return json.stringify(json.parse(text)) === text;
});

const plistRoundTrip = law(
  ({ textRecord }) => textRecord,
  (plist, table) => same(plist.parse(plist.build(table)), table),
);

const listsRoundTrip = law(
  ({ text }) => array(text),
  (toml, list) => same(toml.parse(toml.stringify({ list })).list, list),
);

const base32RoundTrip = law(
  ({ text }) => text,
  (base32, text) => base32.decode(base32.encode(text)) === text,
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
  bug(
    "json5: a null character before a digit does not parse",
    ["2.1.0", "2.1.1"],
    roundTrip,
    "\x000",
  ),
  bug("devalue: control characters are not escaped", ["4.2.2", "4.2.3"], roundTrip, "\x01"),
  bug("devalue: -0 after 0 comes back as 0", ["5.2.0", "5.3.1"], floatsRoundTrip, [0, -0]),
  bug(
    "lossless-json: a string that is a delimiter does not parse",
    ["1.0.1", "1.0.2"],
    textsRoundTrip,
    "[",
  ),
  bug("lossless-json: keys are not escaped", ["1.0.4", "1.0.5"], textsRoundTrip, { "\\": 0 }),
  bug("ini: a dot in a section's name nests it", ["1.0.2", "1.0.3"], sectionRoundTrip, "."),
  bug("ini: a semicolon in a value starts a comment", ["1.0.4", "1.0.5"], tableRoundTrip, {
    "": ";",
  }),
  bug("plist: an empty key throws", ["1.2.0", "2.0.0"], plistRoundTrip, { "": "" }),
  bug("smol-toml: an empty array is left out", ["1.1.3", "1.1.4"], listsRoundTrip, []),
  bug("hi-base32: the empty string does not decode", ["0.5.0", "0.5.1"], base32RoundTrip, ""),
];
