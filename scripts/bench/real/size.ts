import { Call } from "./calls.ts";

const total = (values: Iterable<unknown>): number =>
  Array.from(values, sizeOf).reduce((sum, size) => sum + size, 0);

/**
 * The one measure by which counterexamples are compared. A number counts the characters that
 * JavaScript prints for it, and a date those of its timestamp. A string counts 1 and its code
 * points. A collection counts 1 and its keys and members, and a call 1 and its arguments. Any
 * other value counts 1.
 */
export function sizeOf(value: unknown): number {
  if (Object.is(value, -0)) return 2;
  if (typeof value === "number" || typeof value === "bigint") return String(value).length;
  if (typeof value === "string") return 1 + [...value].length;
  if (typeof value !== "object" || value === null) return 1;
  if (value instanceof Date) return sizeOf(value.getTime());
  if (value instanceof Call) return 1 + total(value.args);
  if (Array.isArray(value) || value instanceof Uint8Array) return 1 + total(value);
  return 1 + total(Object.keys(value)) + total(Object.values(value));
}
