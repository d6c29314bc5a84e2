/** Runs generators that need no service and do nothing asynchronous, outside Effect. @module */
import * as Cause from "effect/Cause";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type { Cursor } from "../../tree/cursor.ts";
import { Places, Sampler, watchForks } from "./sampler.ts";
import { UsageError } from "../../usage.ts";
import { type GaveUp, Paused, type Step } from "./step.ts";

/**
 * A generator that needs no service. That it is not asynchronous is checked when it runs.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const first = <A>(gen: Gen.Pure<A>): A => Gen.sample(gen, { count: 1 })[0];
 * assert.equal(typeof first(Gen.word()), "string");
 * ```
 */
export type Pure<A> = Effect.Effect<A, never, Sampler>;

/** Finishes a step that was begun at `cursor`, now. Throws what the generator throws. */
export function finishNow<A>(where: string, step: Step<A>, cursor: Cursor): A | GaveUp {
  if (!(step instanceof Paused)) return step;
  const context = watchForks(Context.make(Sampler, new Places({ cursor })));
  const exit = Effect.runSyncExitWith(context)(step.rest as Pure<A | GaveUp>);
  if (exit._tag === "Success") return exit.value;
  const error = Cause.squash(exit.cause);
  const impure = (what: string): UsageError =>
    new UsageError(`${where} needs a pure generator, but this one ${what}`, { cause: error });
  if (Cause.isAsyncFiberError(error)) {
    error.fiber.interruptUnsafe();
    throw impure("is asynchronous");
  }
  throw Context.isServiceNotFoundError(error) ? impure(`needs the service ${error.key}`) : error;
}
