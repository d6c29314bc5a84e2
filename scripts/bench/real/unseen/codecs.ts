/** Binary codecs, escapes and serializers. */

import { isDeepStrictEqual as same } from "node:util";
import { parseExpressionAt } from "acorn";
import { array, int } from "../../shape.ts";
import { bug, law } from "../bug.ts";

const dateRoundTrip = law(
  ({ date }) => date,
  ({ pack, unpack }, date) => same(unpack(pack(date)), date),
);

const jsonRoundTrip = law(
  ({ json }) => json,
  ({ decode, encode }, value) => same(decode(encode(value)), value),
);

/** MessagePack asks for the shortest encoding: a byte for the type, and 0, 1, 2 or 4 more. */
const integerIsShortest = law(() => int(), ({ encode }, n) => {
  const fits = (bits: number) => -(2 ** (bits - 1)) <= n && n < 2 ** bits;
  return encode(n).length === (-32 <= n && n < 128 ? 1 : fits(8) ? 2 : fits(16) ? 3 : 5);
});

const html4RoundTrip = law(
  ({ text }) => text,
  ({ Html4Entities: html }, text) => html.decode(html.encode(text)) === text,
);

const html5RoundTrip = law(
  ({ text }) => text,
  ({ decode, encode }, text) => decode(encode(text, { mode: "nonAsciiPrintable" })) === text,
);

const sourceEvaluatesToTheFloats = law(
  ({ float }) => array(float),
  (exported, xs) => same(new Function(`return ${(exported.stringify ?? exported)(xs)}`)(), xs),
);

/** The template is parsed and not evaluated, because badly escaped text would run as code. */
const templateHoldsTheText = law(({ text }) => text, (jsesc, text) => {
  const source = jsesc(text, { quotes: "backtick", wrap: true });
  const node = parseExpressionAt(source, 0, { ecmaVersion: "latest" });
  return node.type === "TemplateLiteral" && node.quasis[0].value.cooked === text;
});

export const codecs = [
  bug(
    "jsesc: a backtick in a template is not escaped",
    ["2.5.1", "2.5.2"],
    templateHoldsTheText,
    "`",
  ),
  bug(
    "msgpackr: a date between 2106 and 2514 comes back as another",
    ["1.5.6", "1.5.7"],
    dateRoundTrip,
    new Date(2 ** 32 * 1000),
  ),
  bug("@msgpack/msgpack: -128 takes three bytes", ["1.4.0", "1.7.0"], integerIsShortest, -128),
  bug("notepack.io: a large whole float is refused", ["2.1.1", "2.1.2"], jsonRoundTrip, 2 ** 53),
  bug(
    "html-entities: some capital letters come back small",
    ["1.2.0", "1.2.1"],
    html4RoundTrip,
    "\u00d8",
  ),
  bug(
    "html-entities: an entity whose name starts with another is misread",
    ["2.3.3", "2.3.4"],
    html5RoundTrip,
    "\u2209",
  ),
  bug("javascript-stringify: -0 is printed as 0", ["1.6.0", "2.0.0"], sourceEvaluatesToTheFloats, [
    -0,
  ]),
];
