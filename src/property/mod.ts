/**
 * Properties, and the ways to check them.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * const keepsLength = Property.forAll(Gen.array(Gen.int()), (xs) => xs.toSorted().length === xs.length);
 * await Property.assert(keepsLength, { runs: 500 });
 * ```
 *
 * @module
 */
export { assert, assertEffect, assertSync, PropertyError } from "./api/assert.ts";
export type { Case } from "./run/case.ts";
export { check } from "./api/check.ts";
export { jsonLines, type Observation, type Phase } from "./api/observation.ts";
export type { Options } from "./api/options.ts";
export { forAll, gen, type Property } from "./api/property.ts";
export type * from "./api/result.ts";
export type { Store } from "./api/store.ts";
export { testMinimum, testShrinking } from "./api/test_shrinking.ts";
