/** Runs an Effect with its fiber switches drawn from the sample tree. @module */
import type * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import { withOptions } from "../gen/runtime/dual.ts";
import { caseOf } from "../property/run/case.ts";
import { placeOf } from "../gen/runtime/sampler.ts";
import { expectEffect, expectOptions, Misuse, toMillis } from "../usage.ts";
import { Current } from "../simulation/exploration.ts";
import { explorationAt, runExplored, runNested } from "../simulation/run_explored.ts";
import { loopOf } from "./promise_loop.ts";

/**
 * The options of `Race.explore` and `Race.promises`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Property, Race } from "@whittle/check";
 *
 * const impatient: Race.ExploreOptions = { deadlockAfter: 1 };
 * const stuck = Property.forAll(() => Race.explore(Effect.never, impatient));
 * await assert.rejects(Property.assert(stuck), /DeadlockError/);
 * ```
 */
export interface ExploreOptions {
  /**
   * How long everything must have been blocked before that counts as a deadlock; 250 ms by default.
   * Raise it if a plain callback, which the schedule knows nothing of, may end a wait after that.
   */
  readonly deadlockAfter?: Duration.Input | undefined;
}

/**
 * Runs an Effect, and all that it forks, with its fiber switches drawn from the sample tree.
 * Shrinks to Effect's default order, so a failure is reported with only the switches that it needs.
 *
 * When no fiber can run, a TestClock is moved to its next sleeper. If there is none, and no fiber
 * waits on a promise or a live timer, the Effect dies with an error named `DeadlockError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import * as Ref from "effect/Ref";
 * import { Property, Race } from "@whittle/check";
 *
 * const countsBoth = Property.gen(function* () {
 *   const count = yield* Ref.make(0);
 *   const increment = Effect.flatMap(Ref.get(count), (n) => Ref.set(count, n + 1));
 *   yield* Race.explore(Effect.all([increment, increment], { concurrency: 2 }));
 *   return (yield* Ref.get(count)) === 2;
 * });
 * await assert.rejects(Property.assert(countsBoth, { seed: 1 }), /1 switch from/);
 * ```
 */
export const explore: {
  (options?: ExploreOptions): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>;
  <A, E, R>(effect: Effect.Effect<A, E, R>, options?: ExploreOptions): Effect.Effect<A, E, R>;
} = withOptions(<A, E, R>(effect: Effect.Effect<A, E, R>, options: ExploreOptions = {}) => {
  expectEffect("Race.explore", effect);
  expectOptions("Race.explore", options, ["deadlockAfter"]);
  const deadlockAfter = toMillis("Race.explore", "deadlockAfter", options.deadlockAfter);
  return Effect.withFiber<A, E, R>((caller) => {
    const outer = caller.getRef(Current);
    if (outer?.isOver === false) {
      if (!outer.isSimulation) return effect;
      outer.deadlockAfter = deadlockAfter ?? outer.deadlockAfter;
      loopOf(caseOf(caller))?.explorations.add(outer);
      return runNested(effect, outer);
    }
    const place = placeOf(caller);
    if (place === undefined) {
      throw new Misuse("Race.explore must run in an Effect that a check runs");
    }
    const t = caseOf(caller);
    if (t?.layerFibers?.some((fiber) => fiber !== caller && !fiber.pollUnsafe())) {
      t.warn(
        "The layer forks fibers that Race.explore cannot schedule, so their races are not " +
          "searched; set the option simulate to true",
      );
    }
    const exploration = explorationAt(place.cursor.fork(), caller, t, {
      deadlockAfter,
      isQuiet: loopOf(t) !== undefined,
    });
    loopOf(t)?.explorations.add(exploration);
    return runExplored(effect, exploration);
  });
});
