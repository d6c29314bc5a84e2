/** Printers and parsers of data formats, and codecs. */

import { isDeepStrictEqual as same } from "node:util";
import { array } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const roundTrip = law(
  ({ json }) => json,
  (format, value) => same(format.parse(format.stringify(value)), value),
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
