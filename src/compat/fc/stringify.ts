/** Values as text, in fast-check's notation. Reports use whittle's own printer instead. @module */
import { mixKey } from "../../picking/rng.ts";
import { isObject } from "../../value/properties.ts";

/** The key of a method that gives a value's text. */
export const toStringMethod: unique symbol = Symbol.for("fast-check/toStringMethod");

/** The key of a method that gives a promise of a value's text. */
export const asyncToStringMethod: unique symbol = Symbol.for("fast-check/asyncToStringMethod");

/** A value that gives its own text. */
export type WithToStringMethod = { [toStringMethod]: () => string };

/** A value that gives a promise of its own text. */
export type WithAsyncToStringMethod = { [asyncToStringMethod]: () => Promise<string> };

const hasMethod = (value: unknown, key: PropertyKey): boolean =>
  isObject(value) && typeof Reflect.get(value, key) === "function";

/** Whether the value has a `toStringMethod`. */
export const hasToStringMethod = <T>(value: T): value is T & WithToStringMethod =>
  hasMethod(value, toStringMethod);

/** Whether the value has an `asyncToStringMethod`. */
export const hasAsyncToStringMethod = <T>(value: T): value is T & WithAsyncToStringMethod =>
  hasMethod(value, asyncToStringMethod);

/** A 32-bit hash of a text. */
export const hash = (text: string): number => mixKey(0, text) >>> 0;

function primitiveText(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "symbol") {
    const { description } = value;
    const maker = Symbol.keyFor(value) === undefined ? "Symbol" : "Symbol.for";
    return `${maker}(${JSON.stringify(description) ?? ""})`;
  }
  if (Object.is(value, -0)) return "-0";
  if (typeof value !== "number" || Number.isFinite(value)) return String(value);
  return `Number.${value > 0 ? "POSITIVE_INFINITY" : value < 0 ? "NEGATIVE_INFINITY" : "NaN"}`;
}

function objectText(value: object, show: (part: unknown) => string): string {
  if (Array.isArray(value)) {
    const endsInHole = value.length > 0 && !(value.length - 1 in value);
    return `[${value.map((item) => show(item)).join(",")}${endsInHole ? "," : ""}]`;
  }
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  switch (tag) {
    case "Boolean":
    case "Number":
    case "String":
      return `new ${tag}(${show(value.valueOf())})`;
    case "Date":
      return `new Date(${JSON.stringify(value).replace("null", "NaN")})`;
    case "Map":
    case "Set":
      return `new ${tag}(${show([...value as Set<unknown>])})`;
    case "Error":
      return `new Error(${show((value as Error).message)})`;
  }
  if (ArrayBuffer.isView(value) && Symbol.iterator in value) {
    return `${tag}.from(${show([...value as Uint8Array])})`;
  }
  if (hasMethod(value, "toString") && value.toString !== Object.prototype.toString) {
    const text = String(value.toString());
    if (text !== "[object Object]") return text;
  }
  const fields = Reflect.ownKeys(value)
    .filter((key) => Object.prototype.propertyIsEnumerable.call(value, key))
    .map((key) => {
      const name = typeof key === "symbol" || key === "__proto__" ? `[${show(key)}]` : show(key);
      return `${name}:${show(Reflect.get(value, key))}`;
    });
  return `{${[...Object.getPrototypeOf(value) ? [] : ["__proto__:null"], ...fields].join(",")}}`;
}

/** `known` has the text of objects that have already given it. */
function textOf(root: unknown, known: (value: object) => string | undefined): string {
  const open = new Set<object>();
  function show(value: unknown): string {
    if (!isObject(value)) return primitiveText(value);
    if (open.has(value)) return "[cyclic]";
    open.add(value);
    try {
      return known(value) ??
        (hasToStringMethod(value) ? value[toStringMethod]() : objectText(value, show));
    } catch {
      // A method of the value threw, as a `toString` that was generated may.
      return Object.prototype.toString.call(value);
    } finally {
      open.delete(value);
    }
  }
  return show(root);
}

/** The value as JavaScript source, where it has any. */
export const stringify = <T>(value: T): string =>
  isObject(value) ? textOf(value, () => undefined) : primitiveText(value);

/** As {@link stringify}, but it waits for each `asyncToStringMethod`. */
export async function asyncStringify<T>(value: T): Promise<string> {
  const [waiting, texts] = [new Set<WithAsyncToStringMethod>(), new Map<object, string>()];
  textOf(value, (part) => void (hasAsyncToStringMethod(part) && waiting.add(part)));
  for (const part of waiting) texts.set(part, await part[asyncToStringMethod]());
  return textOf(value, (part) => texts.get(part));
}
