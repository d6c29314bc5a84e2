/** Describes what blocked fibers wait on. @module */
import * as Effect from "effect/Effect";
import { isFiber } from "effect/Fiber";
import { counted } from "../report/text.ts";
import { type AnyFiber, spanOf } from "../effect_runtime/scheduling/fibers.ts";
import { kindOf, partsOf } from "../effect_runtime/scheduling/primitives.ts";
import { activityOf } from "../decisions/code_names.ts";
import type { TrackedFiber } from "./tracked_fiber.ts";
import { VirtualClock } from "./virtual_clock.ts";

/** The most fibers that are listed, as waiting or as waited for. */
const [MAX_WAITING, MAX_AWAITED] = [20, 8];

/** Everything waits, and nothing is left that could end a wait. */
export class DeadlockError extends Error {
  override readonly name = "DeadlockError";
}

/**
 * Whether no plain callback is likely to end the waits: the fibers wait only for each other, or
 * also for several semaphores. A single semaphore may be a signal that a callback releases.
 */
export function waitOnEachOther(fibers: ReadonlyMap<AnyFiber, TrackedFiber>): boolean {
  const awaited = [...fibers.values()].flatMap(({ wait }) => wait?.on ? partsOf(wait.on) : []);
  const isInside = (part: object): boolean =>
    part === Effect.never || (isFiber(part) && (fibers.has(part) || !!part.pollUnsafe()));
  const others = new Set(awaited.filter((part) => !isInside(part)));
  return others.size !== 1 && [...others].every((part) => kindOf(part) === "Semaphore");
}

/** A line for each fiber. Primitives are numbered in the order they are mentioned. */
export function describeWaits(fibers: ReadonlyMap<AnyFiber, TrackedFiber>): string {
  const numbers = new Map<object, number>();
  const nameOf = (part: object): string => {
    if (isFiber(part)) return fibers.get(part)?.name ?? "a fiber outside Race.explore";
    if (part === Effect.never) return "Effect.never";
    if (part instanceof VirtualClock) return "the clock";
    if (!numbers.has(part)) numbers.set(part, numbers.size + 1);
    return `${kindOf(part)} #${numbers.get(part)}`;
  };
  const describe = ({ name, fiber, wait }: TrackedFiber): string => {
    const parts = wait?.on && partsOf(wait.on).filter((one) => !isFiber(one) || !one.pollUnsafe());
    const what = parts && firstFew(parts, MAX_AWAITED, nameOf, "other").join(", ");
    const activity = activityOf(spanOf(fiber));
    const state = wait ? `waits on ${what ?? "a promise or a timer"}` : "is still running";
    return `${name}${activity && `, in ${activity},`} ${state}`;
  };
  // Of the fibers that share a name, only the one at the end of their waits is worth a line.
  const blocked = [...fibers.values()].filter(({ name, wait }) =>
    !wait?.on ||
    !partsOf(wait.on).some((one) => isFiber(one) && fibers.get(one)?.givenName === name)
  );
  return firstFew(blocked, MAX_WAITING, describe, "more fiber").join("\n");
}

function firstFew<A>(
  items: ReadonlyArray<A>,
  most: number,
  describe: (item: A) => string,
  thing: string,
): Array<string> {
  const texts = items.slice(0, most).map(describe);
  return items.length > most ? [...texts, `and ${counted(items.length - most, thing)}`] : texts;
}
