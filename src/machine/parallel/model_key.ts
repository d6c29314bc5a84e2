/**
 * Decides when the search for an order treats two models as equal. Structure is not enough: a check
 * may depend on the order of a Map, or tell two equal handles apart, and to confuse two such models
 * would be a false alarm.
 * @module
 */
import { isEqual } from "effect/Equal";
import { isObject } from "../../value/properties.ts";

/** The contents of plain data, in order. */
function partsOf(value: object): Iterable<unknown> | undefined {
  if (value instanceof Map) return [...value].flat();
  if (Array.isArray(value) || value instanceof Set) return value;
  return Object.getPrototypeOf(value) === Object.prototype
    ? Object.entries(value).flat()
    : undefined;
}

/** Visits `root` and its parts, going into an object only if `visit` gives its parts. */
function walk(root: unknown, visit: (value: unknown) => Iterable<unknown> | undefined): void {
  const queue = [root];
  for (const value of queue) for (const part of visit(value) ?? []) queue.push(part);
}

/** The objects that can be reached from `root` through plain data, itself included. */
export function objectsIn(root: unknown): Set<unknown> {
  const found = new Set<unknown>();
  walk(
    root,
    (value) =>
      isObject(value) && !found.has(value) ? (found.add(value), partsOf(value)) : undefined,
  );
  return found;
}

/**
 * Makes a function that gives two models the same key only if no check could tell them apart. Class
 * instances, and the objects within `handles`, are the same only as themselves.
 */
export function makeModelKey(handles: ReadonlyArray<unknown>): (model: unknown) => string {
  const ids = new Map<unknown, number>();
  const idOf = (value: unknown): number => ids.get(value) ?? ids.set(value, ids.size).size - 1;
  objectsIn(handles).forEach(idOf);
  const primitive = (value: unknown): string =>
    typeof value === "symbol" || Object.is(value, -0)
      ? `#${typeof value === "symbol" ? idOf(value) : "-0"}`
      : typeof value === "string"
      ? JSON.stringify(value)
      : `${value}${typeof value === "bigint" ? "n" : ""}`;

  return (model) => {
    const seen = new Map<object, number>();
    const words: Array<string> = [];
    walk(model, (value) => {
      if (!isObject(value)) return void words.push(primitive(value));
      if (seen.has(value)) return void words.push(`@${seen.get(value)}`);
      seen.set(value, seen.size);
      const found = ids.has(value) ? undefined : partsOf(value);
      if (found === undefined) words.push(`#${idOf(value)}`);
      // The fields of a model that is an instance show whether `next` has changed it in place.
      // Effect's data types never change, but may rearrange their insides when they are read.
      const parts = [...found ?? (value === model && !isEqual(value) ? Object.values(value) : [])];
      words.push(`${idOf(Object.getPrototypeOf(value))}:${parts.length}`);
      return parts;
    });
    return words.join();
  };
}
