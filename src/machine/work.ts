/** The values that the results of a machine's parts stand for. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Fiber from "effect/Fiber";
import * as MutableRef from "effect/MutableRef";
import type { AnyGen } from "../gen/core.ts";
import { isAwaitable } from "../property/run/case_fibers.ts";
import { isLegacyEffect, Misuse } from "../property/run/verdict.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Sampler } from "../gen/runtime/sampler.ts";
import type { Routine } from "./routine.ts";

/**
 * Makes the fiber draw below the next child of `cursor`, so that the faults and random numbers of a
 * step stay with it when others are deleted. There is no way back: a machine draws by its cursors.
 */
export function moveBelow(fiber: Fiber.Fiber<unknown, unknown>, cursor: Cursor): void {
  const place = Context.getUnsafe(fiber.context, Sampler).of(fiber);
  MutableRef.set(place.ref, { cursor: cursor.next() });
}

/** Whether a result is an Effect. One that this runtime cannot run ends the check. */
export function isRunnable(result: unknown): result is AnyGen {
  if (typeof result !== "object" || result === null) return false;
  if (Effect.isEffect(result)) return true;
  if (!isLegacyEffect(result)) return false;
  throw new Misuse("A machine cannot run an Effect 3 value; run it with Effect.runPromise");
}

/** The Effect, run below `cursor`. */
export const below = (cursor: Cursor, effect: AnyGen): AnyGen =>
  Effect.withFiber((fiber) => (moveBelow(fiber, cursor), effect));

/** Awaits a promise, and runs an Effect below `cursor`. */
export function* perform(result: unknown, cursor: Cursor): Routine<unknown> {
  if (isAwaitable(result)) result = yield Promise.resolve(result);
  return isRunnable(result) ? yield below(cursor, result) : result;
}
