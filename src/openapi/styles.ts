/** Writes the value of a parameter or of a form's field in its style. @module */
import { isRecord } from "./part.ts";

export const LOCATIONS = ["path", "query", "header", "cookie"] as const;
export type Location = typeof LOCATIONS[number];

/** What comes first, what joins the members of an exploded value, and what joins them otherwise. */
const STYLES = {
  simple: { prefix: "", separator: ",", delimiter: ",", isNamed: false },
  label: { prefix: ".", separator: ".", delimiter: ",", isNamed: false },
  matrix: { prefix: ";", separator: ";", delimiter: ",", isNamed: true },
  form: { prefix: "", separator: "&", delimiter: ",", isNamed: true },
  spaceDelimited: { prefix: "", separator: "&", delimiter: "%20", isNamed: true },
  pipeDelimited: { prefix: "", separator: "&", delimiter: "%7C", isNamed: true },
  deepObject: { prefix: "", separator: "&", delimiter: ",", isNamed: true },
};
type Style = keyof typeof STYLES;

/** The styles that each location allows. The first is its default. */
export const STYLES_AT: Readonly<Record<Location, ReadonlyArray<Style>>> = {
  path: ["simple", "label", "matrix"],
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  header: ["simple"],
  cookie: ["form"],
};

/** A named value that is sent as text. The fields of a form are written as query parameters are. */
export interface Field {
  readonly name: string;
  readonly location: Location;
  readonly style: Style;
  readonly explode: boolean;
  /** Whether the whole value is written as one JSON text. */
  readonly isJson: boolean;
}

/** JSON in printable ASCII, which is the same in a header, in a terminal and in a shell. */
export const toJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** A large integer is written in full, since few parsers of integers read `1e+21`. */
export function toText(value: unknown): string {
  if (typeof value === "string") return value;
  return Number.isInteger(value) ? String(BigInt(value as number)) : toJson(value);
}

/** Escapes all but the unreserved characters, so that no value can add to a URL's structure. */
export const percentEncode = (text: string): string =>
  encodeURIComponent(text.replace(/\p{Cs}/gu, "\ufffd"))
    .replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

/** The characters that would be read as structure inside a member of an array or an object. */
export function delimitersOf({ style, explode, location }: Field): string {
  if (style === "deepObject") return "";
  if (!explode) return decodeURIComponent(STYLES[style].delimiter);
  return location === "query" || location === "cookie" ? "" : `${STYLES[style].separator}=`;
}

function deepPairs(name: string, value: unknown): Array<string> {
  if (typeof value !== "object" || value === null) {
    return [`${name}=${percentEncode(toText(value))}`];
  }
  return Object.entries(value)
    .flatMap(([key, member]) => deepPairs(`${name}%5B${percentEncode(key)}%5D`, member));
}

/** The text for a path, a query, a header's value or the cookie header. */
export function serialize(field: Field, given: unknown): string {
  const { location, style, explode } = field;
  const { prefix, separator, delimiter, isNamed } = STYLES[style];
  const value = field.isJson ? toJson(given) : given;
  const encode = (member: unknown) =>
    location === "header" ? toText(member) : percentEncode(toText(member));
  const name = encode(field.name);
  if (style === "deepObject") return deepPairs(name, value).join(separator);
  const named = (text: string) => isNamed ? `${name}=${text}` : text;
  const members = isRecord(value)
    ? Object.entries(value).map((entry) => entry.map(encode))
    : (Array.isArray(value) ? value : [value]).map((item) => [encode(item)]);
  if (!explode) return prefix + named(members.flat().join(delimiter));
  return prefix + members.map((member) => member.length === 1 ? named(member[0]) : member.join("="))
    .join(location === "cookie" ? "; " : separator);
}
