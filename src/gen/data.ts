/**
 * Generators of Effect's data types. They have an entry of their own, so that the main one need not
 * load these modules of Effect.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Option from "effect/Option";
 * import { Gen } from "@whittle/check";
 * import { option } from "@whittle/check/data";
 *
 * assert.ok(Gen.sample(option(Gen.int())).every(Option.isOption));
 * ```
 *
 * @module
 */
export * from "./effect/big_decimal.ts";
export * from "./effect/containers.ts";
export * from "./effect/date_time.ts";
