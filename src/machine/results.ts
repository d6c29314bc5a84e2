/** Awaits the promises and runs the Effects that a machine's parts return. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Fiber from "effect/Fiber";
import type { AnyGen } from "../gen/core.ts";
import { isAwaitable } from "../property/run/case_fibers.ts";
import { isLegacyEffect } from "../property/run/verdict.ts";
import { Misuse } from "../usage.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Sampler } from "../gen/runtime/sampler.ts";
import type { Coroutine } from "./coroutine.ts";

/**
 * Makes the fiber draw below the next child of `cursor`, so that the faults and random numbers of a
 * step stay with it when others are deleted. The old place is not restored, because the machine
 * itself draws through cursors that it holds.
 */
export function moveBelow(fiber: Fiber.Fiber<unknown, unknown>, cursor: Cursor): void {
  Context.getUnsafe(fiber.context, Sampler).move(fiber, { cursor: cursor.next() });
}

/** Whether a result is an Effect. One that this runtime cannot run ends the check. */
export function isRunnable(result: unknown): result is AnyGen {
  // The class of a service is an Effect too.
  if (typeof result === "function") return Effect.isEffect(result);
  if (typeof result !== "object" || result === null) return false;
  if (Effect.isEffect(result)) return true;
  if (!isLegacyEffect(result)) return false;
  throw new Misuse("A machine cannot run an Effect 3 value; run it with Effect.runPromise");
}

/** The Effect, run below `cursor`. */
export const below = (cursor: Cursor, effect: AnyGen): AnyGen =>
  Effect.withFiber((fiber) => (moveBelow(fiber, cursor), effect));

/** Awaits a promise, and runs an Effect below `cursor`. */
export function* perform(result: unknown, cursor: Cursor): Coroutine<unknown> {
  if (isAwaitable(result)) result = yield Promise.resolve(result);
  return isRunnable(result) ? yield below(cursor, result) : result;
}
