/** Printers and parsers of text formats. */

import { isDeepStrictEqual as same } from "node:util";
import { array, exactly, int } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const rowsRoundTrip = law(
  ({ text }) => array(array(text, { minLength: 1 }), { minLength: 1 }),
  ({ csvFormatRows, csvParseRows }, rows) => same(csvParseRows(csvFormatRows(rows)), rows),
);

const validJsonIsLeftAlone = law(({ json }) => json, ({ jsonrepair }, value) => {
  const text = JSON.stringify(value);
  return jsonrepair(text) === text;
});

const argumentsRoundTrip = law(
  ({ text }) => array(text),
  ({ parse, quote }, words) => same(parse(quote(words)), words),
);

const xmlTextRoundTrip = law(({ text }) => text, ({ XMLBuilder, XMLParser }, text) => {
  const parser = new XMLParser({ parseTagValue: false, trimValues: false });
  return parser.parse(new XMLBuilder({}).build({ text })).text === text;
});

const printsAsUrlDoes = law(
  () => array(int(0, 0xffff), exactly(8)),
  ({ IPv6 }, groups) =>
    `[${new IPv6(groups)}]` ===
      new URL(`http://[${groups.map((group) => group.toString(16)).join(":")}]`).hostname,
);

export const formats = [
  bug("d3-dsv: a carriage return is not quoted", ["1.0.3", "1.0.4"], rowsRoundTrip, [["\r"]]),
  bug(
    "jsonrepair: a Unicode escape with a 9 is refused",
    ["3.0.1", "3.0.2"],
    validJsonIsLeftAlone,
    "\x19",
  ),
  bug(
    "jsonrepair: a curly quote ends a string",
    ["3.0.2", "3.0.3"],
    validJsonIsLeftAlone,
    "\u201c",
  ),
  bug(
    "shell-quote: a backslash in single quotes is doubled",
    ["1.8.2", "1.8.3"],
    argumentsRoundTrip,
    ["\\ "],
  ),
  bug(
    "shell-quote: a backslash hides a closing single quote",
    ["1.9.0", "1.10.0"],
    argumentsRoundTrip,
    ["\\", ""],
  ),
  bug(
    "fast-xml-parser: entities are decoded twice",
    ["4.0.10", "4.0.11"],
    xmlTextRoundTrip,
    "&lt;",
  ),
  bug(
    "ipaddr.js: of two equal runs of zeros, the later is shortened",
    ["2.4.0", "2.5.0"],
    printsAsUrlDoes,
    [0, 0, 1, 0, 0, 1, 0, 0],
  ),
];
