/** Reads the values that the probes saw. It runs no getter, proxy trap or other user code. @module */
import { types } from "node:util";
import type { Literal, Pattern } from "../outline.ts";

/** How many members of a collection are read. */
const MAX_MEMBERS = 256;

/** Longer text is left alone, since every comparison that is kept holds on to its operands. */
const MAX_TEXT = 4096;

/** Whether `value` is an object whose properties can be looked at without running code. */
export const isInspectable = (value: unknown): value is object =>
  Object(value) === value && !types.isProxy(value);

/** Whether `value` is an object that could be given another key. */
export const isKeyed = (value: unknown): value is object =>
  isInspectable(value) && !Array.isArray(value);

/** The built-in getter `key` of `prototype`, applied to `value`, whatever its class overrides. */
const builtIn = (prototype: object, key: string, value: unknown): unknown =>
  Object.getOwnPropertyDescriptor(prototype, key)!.get!.call(value);

/** An operand as a string, number or bigint. A date is its time, and bytes are Latin-1 text. */
export function literalOf(value: unknown): Literal | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "string") return value.length <= MAX_TEXT ? value : undefined;
  if (typeof value !== "object") return undefined;
  if (types.isDate(value)) return Date.prototype.getTime.call(value);
  if (!types.isUint8Array(value)) return undefined;
  const length = builtIn(Object.getPrototypeOf(Uint8Array.prototype), "length", value) as number;
  let text = "";
  for (let i = 0; i < length && i < MAX_TEXT; i++) text += String.fromCharCode(value[i]);
  return text;
}

/** A number or a bigint as it is, and a text of digits as the number that it spells. */
export const numberOf = (value: Literal | undefined): number | bigint | undefined =>
  typeof value !== "string" ? value : /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : undefined;

/** The source and the flags of a regular expression, and undefined for any other value. */
export function patternOf(value: unknown): Pattern | undefined {
  if (!types.isRegExp(value)) return undefined;
  const flags = Object.entries({ i: "ignoreCase", s: "dotAll", u: "unicode", v: "unicodeSets" })
    .filter(([, name]) => builtIn(RegExp.prototype, name, value)).map(([flag]) => flag);
  return [builtIn(RegExp.prototype, "source", value) as string, flags.join("")];
}

/** Where a path of properties led. `missing` is the first key that `value` does not have. */
export interface Reached {
  readonly value: unknown;
  readonly missing?: string | number | undefined;
  /** How many properties were found. */
  readonly depth: number;
}

/** Follows `path` from `root`. Behind a getter or a proxy, the value is undefined. */
export function follow(root: unknown, path: ReadonlyArray<string | number> = []): Reached {
  let [value, depth] = [root, 0];
  for (const key of path) {
    let [holder, found] = [value, undefined as PropertyDescriptor | undefined];
    for (; found === undefined && isInspectable(holder); holder = Object.getPrototypeOf(holder)) {
      found = Object.getOwnPropertyDescriptor(holder, key);
    }
    if (found === undefined) return { value, missing: key, depth };
    value = found.value;
    depth++;
  }
  return { value, depth };
}

/** Whether a map or a set holds `key`, or another object has it as its own property. */
export function hasMember(collection: object, key: Literal): boolean {
  if (types.isMap(collection)) return Map.prototype.has.call(collection, key);
  if (types.isSet(collection)) return Set.prototype.has.call(collection, key);
  return Object.hasOwn(collection, String(key));
}

/** The first keys of a map or a plain object, or the first members of a set or an array. */
export function membersOf(collection: unknown): Array<Literal> {
  const members: Array<Literal> = [];
  let count = 0;
  for (const member of iterate(collection)) {
    if (count++ === MAX_MEMBERS) break;
    const literal = literalOf(member);
    if (literal !== undefined) members.push(literal);
  }
  return members;
}

function* iterate(collection: unknown): Iterable<unknown> {
  if (!isInspectable(collection) || types.isTypedArray(collection)) return;
  if (types.isMap(collection)) {
    yield* Map.prototype.keys.call(collection);
    // In `a.get(x).get(y)`, the probe of the second look-up is shown `a` too.
    for (const inner of Map.prototype.values.call(collection)) {
      if (types.isMap(inner)) yield* Map.prototype.keys.call(inner);
      else if (types.isSet(inner)) yield* iterate(inner);
      else return;
    }
  } else if (types.isSet(collection)) yield* Set.prototype.keys.call(collection);
  else if (!Array.isArray(collection)) yield* Object.getOwnPropertyNames(collection);
  else {
    for (let i = 0; i < collection.length; i++) {
      yield Object.getOwnPropertyDescriptor(collection, i)?.value;
    }
  }
}
