/**
 * Finds races between fibers or promises, and shrinks them to the switches that matter.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Property, Race } from "@whittle/check";
 *
 * const first = Race.explore(Effect.race(Effect.succeed("hare"), Effect.succeed("tortoise")));
 * const hareWins = Property.forAll(() => Effect.map(first, (winner) => winner === "hare"));
 * await assert.rejects(Property.assert(hareWins, { seed: 1 }), /1 switch from/);
 * ```
 *
 * @module
 */
export { explore, type ExploreOptions } from "./explore.ts";
export type { Scheduler } from "./promise_scheduler.ts";
export { promises } from "./promises.ts";
