/** Notices fibers that cannot be watched, and repairs those that were stopped midway. @module */
import * as Fiber from "effect/Fiber";
import * as Scheduler from "effect/Scheduler";
import type { AnyFiber } from "./scheduling/fibers.ts";
import { isSupported } from "./unseen_defects.ts";

/**
 * A scheduler that calls `onUnsupported` for a fiber that cannot be supervised, such as one of an
 * older copy of Effect. Such a fiber tells no supervisor of itself, but it does ask the scheduler.
 */
export class CheckingScheduler implements Scheduler.Scheduler {
  readonly executionMode: Scheduler.Scheduler["executionMode"];
  private supported: unknown = undefined;

  constructor(
    readonly inner: Scheduler.Scheduler,
    private readonly onUnsupported: (fiber: AnyFiber) => void,
  ) {
    this.executionMode = inner.executionMode;
  }

  makeDispatcher(): Scheduler.SchedulerDispatcher {
    return this.inner.makeDispatcher();
  }

  shouldYield(fiber: AnyFiber): boolean {
    if (fiber.constructor !== this.supported) {
      if (isSupported(fiber)) this.supported = fiber.constructor;
      else this.onUnsupported(fiber);
    }
    return this.inner.shouldYield(fiber);
  }
}

/** The scheduler for cases: the caller's, such as a TestClock's, unless it is Effect's default. */
export function schedulerOr(
  given: Scheduler.Scheduler,
  otherwise: Scheduler.Scheduler,
): Scheduler.Scheduler {
  const inner = given instanceof CheckingScheduler ? given.inner : given;
  return inner instanceof Scheduler.MixedScheduler ? otherwise : inner;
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
