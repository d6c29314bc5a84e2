/** The kinds of fault. @module */
import type * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import type { Rng } from "../picking/rng.ts";
import { expectEffect, refuse, toMillis } from "../usage.ts";
import { Decision } from "../decisions/decisions.ts";
import { momentInTurn, randomMoment, runInterruptibly } from "./interruption.ts";
import { caseOfFault, hasFault, nextFaultSlot, printOnOneLine } from "./fault_list.ts";

/**
 * Sometimes fails with `error` in place of running the Effect: singly, and in bursts. Shrinks to
 * running it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Fault, Property } from "@whittle/check";
 *
 * const fetchPage = Fault.inject(Effect.succeed("<html>"), "offline");
 * const getsThrough = Property.forAll(() => Effect.retry(fetchPage, { times: 2 }));
 * await assert.rejects(Property.assert(getsThrough, { seed: 1 }), /3 faults in 3 calls/);
 * ```
 */
export const inject: {
  <E2>(error: E2): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | E2, R>;
  <A, E, R, E2>(effect: Effect.Effect<A, E, R>, error: E2): Effect.Effect<A, E | E2, R>;
} = dual(2, <A, E, R, E2>(effect: Effect.Effect<A, E, R>, error: E2) => {
  expectEffect("Fault.inject", effect);
  return Effect.withFiber<A, E | E2, R>((fiber) => {
    const slot = nextFaultSlot("Fault.inject", fiber, effect);
    if (slot === undefined || hasFault.at(slot.cursor, slot.rng ? 1 : 0) === 0) return effect;
    slot.note(() => `failed with ${printOnOneLine(error)}`);
    return Effect.fail(error);
  });
});

/** The longest delay is the likeliest to cause a timeout, and a short one to reorder two calls. */
export const pickDelay = (rng: Rng, max: number): number =>
  rng.among([max, rng.int(1, max), Math.round(max ** rng.fraction())]);

/** The decision of a delay, in whole milliseconds up to the argument `max`. */
export function delaysUpTo(where: string, name: string, max: Duration.Input): Decision {
  const longest = Math.floor(toMillis(where, name, max) ?? 0);
  if (longest >= 1 && Number.isSafeInteger(longest)) return new Decision(longest);
  return refuse(where, name, "a finite duration of at least 1 ms", max);
}

/**
 * Sometimes sleeps for up to `max`, in whole milliseconds, before it runs the Effect. Shrinks to
 * the shortest sleep that still fails. The sleep is on the fiber's clock, so a TestClock under
 * `Race.explore` makes it free.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import * as TestClock from "effect/testing/TestClock";
 * import { Fault, Property, Race } from "@whittle/check";
 *
 * const query = Fault.delay(Effect.succeed("rows"), "1 minute");
 * const inTime = Property.forAll(() => Race.explore(Effect.timeout(query, "5 seconds")));
 * await assert.rejects(
 *   Property.assert(inTime, { layer: TestClock.layer(), seed: 1 }),
 *   /was delayed by 500[01] ms/,
 * );
 * ```
 */
export const delay: {
  (max: Duration.Input): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>;
  <A, E, R>(effect: Effect.Effect<A, E, R>, max: Duration.Input): Effect.Effect<A, E, R>;
} = dual(2, <A, E, R>(effect: Effect.Effect<A, E, R>, max: Duration.Input) => {
  expectEffect("Fault.delay", effect);
  const delays = delaysUpTo("Fault.delay", "max", max);
  return Effect.withFiber<A, E, R>((fiber) => {
    const slot = nextFaultSlot("Fault.delay", fiber, effect);
    const millis = slot &&
      delays.at(slot.cursor, slot.rng && pickDelay(slot.rng, delays.max));
    if (!millis) return effect;
    slot.note(() => `was delayed by ${millis} ms`);
    return Effect.delay(effect, millis);
  });
});

/**
 * Runs the Effect on a fiber of its own, and sometimes interrupts that fiber, between any two steps
 * or while it waits. The result is the fiber's, so wrap it in `Effect.exit` to go on after an
 * interruption. Shrinks to not interrupting.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Fault, Property } from "@whittle/check";
 *
 * const closesAll = Property.gen(function* () {
 *   let open = 0;
 *   const use = Effect.andThen(Effect.sync(() => open++), Effect.sync(() => open--));
 *   yield* Effect.exit(Fault.interrupt(use));
 *   return open === 0;
 * });
 * await assert.rejects(Property.assert(closesAll, { seed: 1 }), /call 1 was interrupted/);
 * ```
 */
export function interrupt<A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> {
  expectEffect("Fault.interrupt", effect);
  return Effect.withFiber((fiber) => {
    const slot = nextFaultSlot("Fault.interrupt", fiber, effect, true);
    return runInterruptibly(fiber, effect, slot, randomMoment);
  });
}

/**
 * As {@link interrupt}, but it tries every point in turn: each case is run again for each step and
 * wait of the Effect, with one interruption each time. Those runs count as one case.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Fault, Property } from "@whittle/check";
 *
 * const closesAll = Property.gen(function* () {
 *   let open = 0;
 *   const use = Effect.andThen(Effect.sync(() => open++), Effect.sync(() => open--));
 *   yield* Effect.exit(Fault.interruptEverywhere(use));
 *   return open === 0;
 * });
 * await assert.rejects(Property.assert(closesAll, { runs: 1 }), /call 1 was interrupted/);
 * ```
 */
export function interruptEverywhere<A, E, R>(
  effect: Effect.Effect<A, E, R>,
): Effect.Effect<A, E, R> {
  const where = "Fault.interruptEverywhere";
  expectEffect(where, effect);
  return Effect.withFiber((fiber) => {
    const [t, slot] = [caseOfFault(where, fiber), nextFaultSlot(where, fiber, effect, true)];
    return runInterruptibly(fiber, effect, slot, (fresh) => momentInTurn(fresh, t));
  });
}
