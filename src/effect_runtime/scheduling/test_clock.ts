/** Reads the state of Effect's TestClock, without loading its module. @module */
import * as Clock from "effect/Clock";
import type { TestClock } from "effect/testing/TestClock";
import type { AnyFiber } from "./fibers.ts";

/** Whether the clock moves only when it is told to. */
export const isTestClock = (clock: Clock.Clock): clock is TestClock => "stateUnsafe" in clock;

/** When the first sleeper wakes, or Infinity if there is none. */
export const nextWakeOf = (clock: TestClock): number =>
  clock.stateUnsafe().sleeps[0]?.[0] ?? Infinity;

/** Keeps the clock from warning that nobody advances it. Only `adjust` does that publicly. */
export function silenceWarning(clock: TestClock): void {
  const state = clock as { warningState?: { readonly _tag: string } };
  if (state.warningState?._tag === "Start") state.warningState = { _tag: "Done" };
}

/** Whether the fiber has a test clock on which something sleeps, and it is not a simulation's. */
export function hasSleeperOnTestClock(fiber: AnyFiber): boolean {
  const clock = fiber.getRef(Clock.Clock);
  return isTestClock(clock) && !("isSimulated" in clock) && nextWakeOf(clock) < Infinity;
}
