/**
 * What a JSON value loses when it is sent as text. A header cannot hold every character, and a
 * server cannot tell the number 1 from the string "1". A request that is called valid or invalid
 * must still be so when the server reads it.
 * @module
 */
import type { Schema } from "./document.ts";
import { isRecord } from "./part.ts";
import { delimitersOf, type Field, toText } from "./styles.ts";

/** Every reading of an invalid value is validated, which takes quadratic time in its size. */
const MAX_MEMBERS = 300;

/** Replaces each character that the field cannot carry with a letter, which keeps the length. */
function fitText({ location }: Field, text: string, reserved: string): string {
  // A decoder of UTF-8 drops a byte order mark at the start of a text.
  const unfit = location === "header" ? /^ | $|[^ -~]/gu : /^\ufeff|\p{Cs}/gu;
  const fitted = Array.from(text.replace(unfit, "a"), (one) => reserved.includes(one) ? "a" : one)
    .join("");
  // An empty member would be lost between its delimiters. A URL drops the segments `.` and `..`.
  if (fitted === "" && (reserved !== "" || location === "path")) return "a";
  return location === "path" && /^\.\.?$/.test(fitted) ? fitted.replaceAll(".", "a") : fitted;
}

/**
 * A value close to `value` that the field carries unchanged. Null and empty collections have no
 * text, so they are left out, and give undefined at the top.
 */
export function fit(field: Field, value: unknown, reserved = ""): unknown {
  if (field.isJson) return value;
  if (typeof value === "string") return fitText(field, value, reserved);
  if (value === null) return undefined;
  if (typeof value !== "object") return value;
  const inner = delimitersOf(field);
  const members = Object.entries(value)
    .map(([key, member]) => [fitText(field, key, `${inner}[]`), fit(field, member, inner)])
    .filter(([, member]) => member !== undefined);
  if (members.length === 0) return undefined;
  return Array.isArray(value) ? members.map(([, member]) => member) : Object.fromEntries(members);
}

/** What a lenient server may take a text for. */
export function readingsOfText(text: string): Array<unknown> {
  const readings: Array<unknown> = [text];
  if (Number.isFinite(Number(text))) readings.push(Number(text));
  if (/^(true|false|yes|no|on|off|[01]?)$/i.test(text)) {
    readings.push(/^(true|yes|on|1)$/i.test(text));
  }
  if (text === "") readings.push(null, []);
  try {
    readings.push(JSON.parse(text));
  } catch {
    // Most texts are not JSON.
  }
  return readings;
}

/** The value as it may be read if one member, or the whole, is taken for another type. */
function* readingsOf(value: unknown): Generator<unknown> {
  yield value;
  for (const reading of readingsOfText(toText(value))) yield* [reading, [reading]];
  if (Array.isArray(value)) {
    // A server that expects one value takes the first, the last, or all of them as one text.
    for (const one of [value[0], value.at(-1), value.map(toText).join()]) {
      if (one !== undefined) yield* readingsOfText(toText(one));
    }
    for (const [index, item] of value.entries()) {
      for (const reading of readingsOf(item)) yield value.with(index, reading);
    }
  } else if (isRecord(value)) {
    for (const [key, member] of Object.entries(value)) {
      for (const reading of readingsOf(member)) yield { ...value, [key]: reading };
    }
  } else yield toText(value).split(/[, |]/).flatMap((text) => readingsOfText(text).slice(-1));
}

const countMembers = (value: unknown): number =>
  Object(value) !== value
    ? 1
    : Object.values(value!).reduce((sum: number, member) => sum + countMembers(member), 1);

/** Whether the schema rejects the value however its text is read. */
export function staysInvalid(schema: Schema, value: unknown): boolean {
  if (countMembers(value) > MAX_MEMBERS) return false;
  for (const reading of readingsOf(value)) if (schema.validate(reading) === undefined) return false;
  return true;
}
