/** Edits a text that holds JSON. No probe sees inside `JSON.parse`, so its syntax is known here. @module */
import type { Rng } from "../../picking/rng.ts";
import type { Literal } from "../outline.ts";

/** The values that a new key is given: one of each type. */
const VALUES = ["q", 7, true, {}, [7]];

/** How many of a document's values are tried. */
const MAX_PLACES = 6;

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Texts in which one value has `wanted` as a key or, unless `isKey`, is replaced by it. There are
 * none if `text` is not JSON.
 */
export function jsonWith(text: string, wanted: Literal, isKey: boolean, rng: Rng): Array<string> {
  // Most texts are not JSON, and the error of a failed parse is slow to make.
  if (!/^\s*([{["\d-]|true|false|null)/.test(text) || typeof wanted === "bigint") return [];
  const changes: Array<(old: unknown) => unknown> = isKey
    ? VALUES.map((value) => (old) => ({ ...isObject(old) ? old : {}, [wanted]: value }))
    : [() => wanted];
  try {
    let count = 0;
    JSON.parse(text, (_, value) => (count++, value));
    const places = Array.from(
      { length: Math.min(count, MAX_PLACES) },
      (_, i) => count <= MAX_PLACES ? count - 1 - i : rng.below(count),
    );
    return places.flatMap((place) =>
      changes.map((change) => {
        let at = 0;
        return JSON.stringify(JSON.parse(text, (_, old) => at++ === place ? change(old) : old));
      })
    );
  } catch {
    return [];
  }
}
