/**
 * The API of fast-check 3, 4 and 5, on whittle's engine. It does not need fast-check. Its
 * arbitraries are generators too, and it takes a generator wherever it takes an arbitrary.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import fc from "@whittle/check/fc";
 *
 * const small = fc.property(fc.array(fc.nat()), (list) => list.every((n) => n < 100));
 * assert.throws(() => fc.assert(small), /\[100\]/);
 * ```
 *
 * @module
 */
import * as fc from "./api.ts";

export * from "./api.ts";
// Are the Types Wrong does not follow `export *`, and would take the default for the only export.
export { assert } from "./api.ts";
export default fc;
