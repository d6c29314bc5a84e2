/** Runs async code with the order of its calls drawn from the sample tree. @module */
import * as Effect from "effect/Effect";
import { soon } from "../effect_runtime/real_time.ts";
import { waitOn } from "../effect_runtime/scheduling/fibers.ts";
import { Paused } from "../gen/runtime/step.ts";
import {
  definitionOf,
  drawAndCall,
  makeProperty,
  type Needs,
  type Property,
} from "../property/api/property.ts";
import type { RunningCase } from "../property/run/case.ts";
import { skipped } from "../property/run/outcome.ts";
import { expectFunction, expectOptions, Misuse, refuse, toMillis } from "../usage.ts";
import type { ExploreOptions } from "./explore.ts";
import { makeLoop, type PromiseLoop } from "./promise_loop.ts";
import { makeScheduler, type Scheduler } from "./promise_scheduler.ts";

/**
 * The property that `body` holds in whatever order its asynchronous calls start and settle. Check
 * it, or return it from a property's body. Calls come under the order through `s.wrap`,
 * `s.schedule` and `s.sleep`, and `body` just awaits them. Shrinks to the order of calling, so a
 * failure is reported with only the reorderings that it needs.
 *
 * The result of `body` is judged as that of any body. If it is a property, such as
 * `Machine.parallel`, that runs under the same order. If `body` waits for ever, the case fails with
 * an error named `DeadlockError`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Property, Race } from "@whittle/check";
 *
 * const showsLatest = Race.promises(async (s) => {
 *   const search = s.wrap((text: string) => Promise.resolve(`results for ${text}`));
 *   let shown = "";
 *   await Promise.all(["wh", "whittle"].map(async (text) => shown = await search(text)));
 *   return shown === "results for whittle";
 * });
 * await assert.rejects(Property.assert(showsLatest, { seed: 1 }), /1 switch from/);
 * ```
 */
export function promises<Result>(
  body: (s: Scheduler) => Result,
  options: ExploreOptions = {},
): Property<Needs<Result>> {
  expectFunction("Race.promises", "the first argument", body);
  if (Object.prototype.toString.call(body).includes("Generator")) {
    refuse("Race.promises", "the first argument", "a function that is not a function*", body);
  }
  expectOptions("Race.promises", options, ["deadlockAfter"]);
  const deadlockAfter = toMillis("Race.promises", "deadlockAfter", options.deadlockAfter);
  return refusingAwait((t) => t.shouldSkip() ? skipped : run(body, makeLoop(t, deadlockAfter), t));
}

/**
 * A property that raises a usage error if it is awaited and then dropped, which would test nothing.
 * An async body that returns it also awaits it, and then hands the result to the runner.
 */
function refusingAwait<R>(start: (t: RunningCase) => unknown): Property<R> {
  const then = (resolve: (property: Property<R>) => void): void => {
    let isTaken = false;
    const property = makeProperty<R>(start);
    const definition = definitionOf(property);
    resolve(Object.defineProperty(property, "~whittle/Property", {
      get: () => (isTaken = true, definition),
    }));
    const error = new Misuse("Race.promises was awaited, which does not run it; return it instead");
    soon(() => isTaken || void Promise.reject(error));
  };
  return Object.defineProperty(makeProperty<R>(start), "then", { value: then });
}

async function run(body: (s: Scheduler) => unknown, loop: PromiseLoop, t: RunningCase) {
  // The runner starts its timer first, so that the loop does not take that for the body's work.
  await undefined;
  const deadlock = new Promise((_, reject) => loop.onDeadlock = reject);
  let rest: Effect.Effect<unknown, unknown, unknown> | undefined;
  try {
    loop.start();
    let result = await Promise.race([body(makeScheduler(loop, t)), deadlock]);
    for (let inner = definitionOf(result); inner; inner = definitionOf(result)) {
      result = await Promise.race([drawAndCall(inner, t), deadlock]);
    }
    rest = result instanceof Paused ? result.rest : Effect.isEffect(result) ? result : undefined;
    return rest === undefined ? result : new Paused(underLoop(rest, loop));
  } finally {
    if (rest === undefined) loop.end();
  }
}

/** Keeps the loop running until `effect` ends, and dies in a deadlock. */
function underLoop<A, E, R>(effect: Effect.Effect<A, E, R>, loop: PromiseLoop) {
  const end = Effect.sync(() => loop.end());
  const deadlock = waitOn<never>(loop, (resume) => {
    loop.onDeadlock = (error) => resume(Effect.die(error));
  });
  return Effect.ensuring(Effect.raceFirst(deadlock, effect), end);
}
