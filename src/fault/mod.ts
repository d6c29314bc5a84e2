/**
 * Makes Effects fail, stall or be interrupted, and shrinks a failure to the faults that matter.
 *
 * @example
 * ```ts
 * import * as Effect from "effect/Effect";
 * import { Fault, Property } from "@whittle/check";
 *
 * const save = Fault.inject(Effect.void, "disk full");
 * await Property.assert(Property.forAll(() => Effect.eventually(save)));
 * ```
 *
 * @module
 */
export { delay, inject, interrupt, interruptEverywhere } from "./faults.ts";
export { layer } from "./layer.ts";
