/** Query strings. */

import { isDeepStrictEqual as same } from "node:util";
import { array, constant, oneOf } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const qsRoundTrip = (written: object, read = written) =>
  law(
    ({ textRecord }) => textRecord,
    (qs, query) => same(qs.parse(qs.stringify(query, written), read), query),
  );

const listRoundTrip = (arrayFormat: string) =>
  law(
    ({ text }) => array(oneOf(text, constant(null)), { minLength: 1 }),
    (qs, list) =>
      same(qs.parse(qs.stringify({ list }, { arrayFormat }), { arrayFormat }).list, list),
  );

const parsesAsThePlatformDoes = law(
  ({ text }) => text,
  (qs, value) => qs.parse(`a=${value}`).a === new URLSearchParams(`a=${value}`).get("a"),
);

const extractsTheQuery = law(
  ({ text }) => text,
  (qs, query) => qs.extract(`/path?${query}`) === query,
);

export const queries = [
  bug(
    "qs: an encoded comma splits a value",
    ["6.9.2", "6.9.3"],
    qsRoundTrip({ arrayFormat: "comma" }, { comma: true }),
    { a: "," },
  ),
  bug(
    "qs: a dot in a top-level key is not encoded",
    ["6.15.2", "6.16.0"],
    qsRoundTrip({ allowDots: true, encodeDotInKeys: true }, {
      allowDots: true,
      decodeDotInKeys: true,
    }),
    { ".a": "" },
  ),
  bug(
    "qs: a plus sign in ISO 8859-1 comes back as a space",
    ["6.16.0", "6.16.1"],
    qsRoundTrip({ charset: "iso-8859-1" }),
    { "+": "" },
  ),
  bug(
    "query-string: extract stops at a second question mark",
    ["5.0.0", "5.0.1"],
    extractsTheQuery,
    "?",
  ),
  bug("query-string: null in a list with brackets", ["6.0.0", "6.1.0"], listRoundTrip("bracket"), [
    null,
  ]),
  bug(
    "query-string: a value is cut at an equals sign",
    ["6.4.0", "6.4.2"],
    parsesAsThePlatformDoes,
    "=",
  ),
];
