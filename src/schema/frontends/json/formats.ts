/** The values of `format`: how to build each, and how to tell one. @module */
import { type Gen, reversibleMap } from "../../../gen/core.ts";
import { ATOM } from "../../../gen/text/internet.ts";
import { base64, date, domain, email, ipv4, ipv6, url, uuid } from "../../../gen/mod.ts";
import type { Hints } from "../../checks.ts";
import { regexSources } from "../../compiler/primitives.ts";
import type { Kind } from "./subschema.ts";

/** What a format demands of values of `kind`. */
interface Format {
  readonly kind: Kind;
  readonly hints: Hints;
  /** True only for values that every validator accepts. */
  readonly passes: (value: never) => boolean;
  /** False only for values that every validator of formats rejects. */
  readonly mayPass?: (value: never) => boolean;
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

const signed = (bits: number) => integer(-(2 ** (bits - 1)), below(2 ** (bits - 1)));
const unsigned = (bits: number) => integer(0, below(2 ** bits));

/** The greatest integer below a power of two that a float can hold. */
const below = (power: number): number => power - Math.max(1, power / 2 ** 53);

/** A format that validators also accept other spellings of: those that pass `test`. */
const loosely =
  (format: () => Format, test: RegExp | ((value: never) => boolean)) => (): Format => ({
    ...format(),
    mayPass: test instanceof RegExp ? (value) => test.test(value) : test,
  });

/** A format that few validators know, so that no value is sure to be rejected. */
const unchecked = (format: () => Format) => loosely(format, () => true);

const any = (kind: Kind, hints: Hints = {}) => (): Format => ({ kind, hints, passes: () => true });

const DATE = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const CLOCK = String.raw`(?:[01]\d|2[0-3]):[0-5]\d`;
const TIME = String.raw`${CLOCK}:[0-5]\d(?:\.\d+)?(?:Z|[+-]${CLOCK})`;

const isRealDay = (value: string): boolean =>
  new Date(value.slice(0, 10)).getUTCDate() === Number(value.slice(8, 10));

/** Read as a float, 59 seconds with very many nines is 60. */
const isInMinute = (value: string): boolean => !/:59\.9{14}/.test(value);

const instants = (start: number, end?: number) => (): Gen<string> =>
  reversibleMap(
    date({ min: new Date("0001-01-01T00:00:00Z"), max: new Date("9999-12-31T23:59:59.999Z") }),
    (instant) => instant.toISOString().slice(start, end),
    (text) => new Date(start > 0 ? `2000-01-01T${text}` : text),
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

function isIpv6(value: string): boolean {
  try {
    return /^[0-9a-f:.]+$/i.test(value) && new URL(`http://[${value}]`).host !== "";
  } catch {
    return false;
  }
}

function isRegExp(source: string, flags = "u"): boolean {
  try {
    return new RegExp(source, flags) instanceof RegExp;
  } catch {
    return false;
  }
}

const hostname = text(`${LABEL}(?:\\.${LABEL})*`, () => domain(), ({ length }) => length <= 253);
const mailbox = (): Format => {
  // RFC 5321 allows 64 characters before the "@" and 254 in all.
  const isShort = (value: string) => value.indexOf("@") <= 64 && value.length <= 254;
  const format = text(`${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.${LABEL})+`, () => email(), isShort)();
  const lastResort = /^[a-z0-9]{1,64}@(?:[a-z0-9]{1,60}\.){1,3}[a-z]{2,6}$/;
  return { ...format, hints: { ...format.hints, lastResort } };
};
const uri = text(URI, () => url());
const uriReference = text(`${RELATIVE}|${URI}`);

const dateTime = text(
  `${DATE}T${TIME}`,
  instants(0),
  (value) => isRealDay(value) && isInMinute(value),
);
const time = text(TIME, undefined, isInMinute);
const base64Text = text(
  "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?",
  () => base64(),
);

const ANY_TIME = String.raw`${CLOCK}:(?:[0-5]\d|60)(?:\.\d+)?(?:Z|[+-]\d\d(?::?\d\d)?)`;
const ANY_DATE_TIME = new RegExp(String.raw`^${DATE}[T\s]${ANY_TIME}$`, "i");
const [WITH_SCHEME, NO_SPACE] = [/^[a-z][a-z0-9+.-]*:[^ ]*$/i, /^[^ ]*$/];

/** By name. An international format gives the values of its ASCII one. */
export const formats: ReadonlyMap<string, () => Format> = new Map(Object.entries({
  "date-time": loosely(dateTime, (value) => ANY_DATE_TIME.test(value) && isRealDay(value)),
  date: text(DATE, instants(0, 10), isRealDay),
  time: loosely(time, new RegExp(`^${ANY_TIME}$`, "i")),
  "iso-date-time": unchecked(dateTime),
  "iso-time": unchecked(time),
  duration: loosely(text(DURATION), /^[+-]?P[\dYMWDTHS.,]+$/i),
  email: loosely(mailbox, /^.+@[^\s@]+$/s),
  "idn-email": unchecked(mailbox),
  hostname: loosely(hostname, /^[\w.-]+$/),
  "idn-hostname": unchecked(hostname),
  ipv4: text(`${OCTET}(?:\\.${OCTET}){3}`, () => ipv4()),
  ipv6: loosely(parsed(() => ipv6(), isIpv6), /^[0-9a-f.]*:[0-9a-f:.]+$/i),
  uri: loosely(uri, WITH_SCHEME),
  iri: unchecked(uri),
  url: loosely(text(String.raw`https?://(?:[a-z0-9]+\.)+[a-z]{2,6}${PATH}`), WITH_SCHEME),
  "uri-reference": loosely(uriReference, NO_SPACE),
  "iri-reference": unchecked(uriReference),
  "uri-template": loosely(
    text(String.raw`(?:[\w./:?&=~-]|\{[+#./;?&]?\w+\*?(?:,\w+\*?)*\})*`),
    NO_SPACE,
  ),
  uuid: loosely(
    text(`${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`, () => uuid()),
    /^(?:urn:uuid:)?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i,
  ),
  "json-pointer": text(POINTER),
  "json-pointer-uri-fragment": unchecked(text(String.raw`#(?:/(?:[\w.-]|~[01])*)*`)),
  "relative-json-pointer": text(String.raw`(?:0|[1-9]\d*)(?:${POINTER}|#)`),
  regex: loosely(parsed(regexSources, isRegExp), (value) => isRegExp(value) || isRegExp(value, "")),
  byte: loosely(base64Text, /^[\w+/=-]*$|[\n\r\u2028\u2029]/),
  binary: any("string"),
  password: any("string"),
  int32: signed(32),
  int64: loosely(signed(64), Number.isInteger),
  ...Object.fromEntries([8, 16, 128].map((bits) => [`int${bits}`, unchecked(signed(bits))])),
  ...Object.fromEntries(
    [8, 16, 32, 64, 128].map((bits) => [`uint${bits}`, unchecked(unsigned(bits))]),
  ),
  int: unchecked(signed(64)),
  uint: unchecked(unsigned(64)),
  float: any("number", { minimum: -3.4e38, maximum: 3.4e38 }),
  double: any("number"),
}));
