/** The values of `format`: how to build each, and how to tell one. @module */
import { type Gen, map } from "../../../gen/core.ts";
import { ATOM } from "../../../gen/text/internet.ts";
import { base64, date, domain, email, ipv4, ipv6, url, uuid } from "../../../gen/mod.ts";
import type { Hints } from "../../checks.ts";
import { regexSources } from "../../compiler/primitives.ts";
import type { Kind } from "./subschema.ts";

/** What a format demands of values of `kind`. */
interface Format {
  readonly kind: Kind;
  readonly hints: Hints;
  readonly passes: (value: never) => boolean;
}

const whole = (source: string): RegExp => new RegExp(`^(?:${source})$`);

/**
 * Strings that match `grammar` and pass `isValid`. They come from `strings` if those suit the
 * schema's other keywords, and else from the grammar, which can be built to any length.
 */
const text = (
  grammar: string,
  strings?: () => Gen<string>,
  isValid: (text: string) => boolean = () => true,
) =>
(): Format => {
  const regex = whole(grammar);
  const passes = (value: string) => regex.test(value) && isValid(value);
  return { kind: "string", hints: { strings: strings?.(), patterns: [regex] }, passes };
};

/** Strings that only a parser can tell. */
const parsed = (strings: () => Gen<string>, passes: (text: string) => boolean) => (): Format => ({
  kind: "string",
  hints: { strings: strings() },
  passes,
});

const integer = (minimum: number, maximum: number) => (): Format => ({
  kind: "number",
  hints: { number: "integer", minimum, maximum },
  passes: (n: number) => Number.isInteger(n) && n >= minimum && n <= maximum,
});

const any = (kind: Kind, hints: Hints = {}) => (): Format => ({ kind, hints, passes: () => true });

const DATE = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
const TIME = String.raw`${CLOCK}:[0-5]\d(?:\.\d+)?(?:Z|[+-]${CLOCK})`;

const isRealDay = (value: string): boolean =>
  new Date(value.slice(0, 10)).getUTCDate() === Number(value.slice(8, 10));

const instants = (start: number, end?: number) => (): Gen<string> =>
  map(
    date({ min: new Date("0001-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") }),
    (instant) => instant.toISOString().slice(start, end),
  );

const HOURS = String.raw`T(?:\d+H(?:\d+M(?:\d+S)?)?|\d+M(?:\d+S)?|\d+S)`;
const DAYS = String.raw`\d+D|\d+M(?:\d+D)?|\d+Y(?:\d+M(?:\d+D)?)?`;
const DURATION = String.raw`P(?:(?:${DAYS})(?:${HOURS})?|${HOURS}|\d+W)`;

const LABEL = "[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?";
const OCTET = String.raw`(?:\d|[1-9]\d|1\d\d|2[0-4]\d|25[0-5])`;
const HEX = "[0-9a-fA-F]";

const URI_CHAR = String.raw`(?:[\w.~!$&'()*+,;=:@-]|%${HEX}{2})`;
const TAIL = String.raw`(?:\?(?:${URI_CHAR}|[/?])*)?(?:#(?:${URI_CHAR}|[/?])*)?`;
const groups = (most: number): string => `${HEX}{1,4}(?::${HEX}{1,4}){0,${most - 1}}`;
const IP_LITERAL = `(?:${HEX}{1,4}:){7}${HEX}{1,4}|(?:${groups(3)})?::(?:${groups(4)})?`;
const HOST = String.raw`(?:(?:[\w.~:-]|%${HEX}{2})+@)?(?:[\w.~-]*|\[(?:${IP_LITERAL})\])(?::\d*)?`;
const PATH = `(?:/${URI_CHAR}*)*`;
const URI = `[a-zA-Z][a-zA-Z0-9+.-]*:(?://${HOST}${PATH}|/?${URI_CHAR}+${PATH})${TAIL}`;
const RELATIVE = String.raw`(?:[\w.~-]+${PATH}|/(?:${URI_CHAR}+${PATH})?)?${TAIL}`;
const POINTER = "(?:/(?:[^~/]|~[01])*)*";

const isIpv6 = (value: string): boolean =>
  /^[0-9a-f:.]+$/i.test(value) && URL.canParse(`http://[${value}]`);

function isRegExp(source: string): boolean {
  try {
    return new RegExp(source, "u") instanceof RegExp;
  } catch {
    return false;
  }
}

const hostname = text(`${LABEL}(?:\\.${LABEL})*`, () => domain(), ({ length }) => length <= 253);
const mailbox = text(`${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+`, () => email());
const uri = text(URI, () => url());
const uriReference = text(`${RELATIVE}|${URI}`);

/** By name. An international format gives the values of its ASCII one. */
export const formats: ReadonlyMap<string, () => Format> = new Map(Object.entries({
  "date-time": text(`${DATE}T${TIME}`, instants(0), isRealDay),
  date: text(DATE, instants(0, 10), isRealDay),
  time: text(TIME),
  duration: text(DURATION),
  email: mailbox,
  "idn-email": mailbox,
  hostname,
  "idn-hostname": hostname,
  ipv4: text(`${OCTET}(?:\\.${OCTET}){3}`, () => ipv4()),
  ipv6: parsed(() => ipv6(), isIpv6),
  uri,
  iri: uri,
  url: text(String.raw`https?://(?:[a-z0-9]+\.)+[a-z]{2,6}${PATH}`),
  "uri-reference": uriReference,
  "iri-reference": uriReference,
  "uri-template": text(String.raw`(?:[\w./:?&=~-]|\{[+#./;?&]?\w+\*?(?:,\w+\*?)*\})*`),
  uuid: text(`${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`, () => uuid()),
  "json-pointer": text(POINTER),
  "relative-json-pointer": text(String.raw`(?:0|[1-9]\d*)(?:${POINTER}|#)`),
  regex: parsed(regexSources, isRegExp),
  byte: text("(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?", () => base64()),
  binary: any("string"),
  password: any("string"),
  int32: integer(-(2 ** 31), 2 ** 31 - 1),
  int64: integer(-(2 ** 63), 2 ** 63 - 1024),
  float: any("number", { minimum: -3.4e38, maximum: 3.4e38 }),
  double: any("number"),
}));
