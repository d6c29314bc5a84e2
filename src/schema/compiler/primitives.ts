/** Values that no check steers, and that several kinds of schema need. @module */
import { all } from "../../gen/collections/collections.ts";
import { type Gen, map } from "../../gen/core.ts";
import { anything, filter, string, stringMatching } from "../../gen/mod.ts";
import { isObject } from "../../value/properties.ts";

/** Registered symbols, because no others can be encoded. */
export const symbols = (): Gen<symbol> => map(string(), Symbol.for);

/** Values of TypeScript's `object`. */
export const anyObject = (): Gen<unknown> => filter(anything(), isObject);

/** The values of the parts, as a template literal joins them. */
export const templates = (parts: ReadonlyArray<Gen<unknown>>): Gen<string> =>
  map(all(parts), (values) => values.map(String).join(""));

/** Sources of regular expressions that are valid with any flags. */
export const regexSources = (): Gen<string> =>
  stringMatching(/^(?:(?:[a-z0-9.]|\\[dsw]|\[a-z\]|\([a-z]\|[a-z]\))[*+?]?){0,6}$/);
