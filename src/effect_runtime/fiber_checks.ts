/** Notices fibers that cannot be watched, and repairs those that were stopped midway. @module */
import * as Fiber from "effect/Fiber";
import * as Scheduler from "effect/Scheduler";
import { isSupported } from "./unseen_defects.ts";

/** A fiber of any type. */
export type AnyFiber = Fiber.Fiber<unknown, unknown>;

/**
 * A scheduler that calls `onUnsupported` for a fiber that cannot be supervised, such as one of an
 * older copy of Effect. Such a fiber tells no supervisor of itself, but it does ask the scheduler.
 */
export function checkingFibers(
  scheduler: Scheduler.Scheduler,
  onUnsupported: (fiber: AnyFiber) => void,
): Scheduler.Scheduler {
  let supported: unknown;
  const checking: Scheduler.Scheduler = Object.create(scheduler);
  checking.makeDispatcher = () => scheduler.makeDispatcher();
  checking.shouldYield = (fiber) => {
    if (fiber.constructor !== supported) {
      if (isSupported(fiber)) supported = fiber.constructor;
      else onUnsupported(fiber);
    }
    return scheduler.shouldYield(fiber);
  };
  return checking;
}

/** The scheduler for cases: the caller's, such as a TestClock's, unless it is Effect's default. */
export function schedulerOr(
  given: Scheduler.Scheduler,
  otherwise: Scheduler.Scheduler,
): Scheduler.Scheduler {
  return given instanceof Scheduler.MixedScheduler ? otherwise : given;
}

/** Passes each stretch of the fiber's work, from a start or a wait to the next wait, to `around`. */
export function aroundEachRun(fiber: AnyFiber, around: (run: () => void) => void): void {
  const internals = fiber as unknown as { evaluate(effect: unknown): void };
  const { evaluate } = internals;
  internals.evaluate = (effect) => around(() => evaluate.call(fiber, effect));
}

/** Where every copy of Effect keeps the fiber that is running. */
const CURRENT_FIBER = "~effect/Fiber/currentFiber";

/**
 * Gives a function to call after code was stopped in the middle of a fiber, whose `finally` blocks
 * then did not run. It makes that fiber and `root` interruptible again.
 */
export function markCurrentFiber(): (root: AnyFiber | undefined) => void {
  const before = Fiber.getCurrent();
  return (root) => {
    for (const fiber of [Fiber.getCurrent(), root]) {
      if (fiber !== undefined && fiber !== before) Object.assign(fiber, { _running: false });
    }
    Object.assign(globalThis, { [CURRENT_FIBER]: before });
  };
}
