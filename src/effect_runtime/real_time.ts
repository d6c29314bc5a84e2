/**
 * Time that fake timers cannot stop. The platform's functions are captured at import, before a test
 * can replace them, and are not called until a check runs.
 * @module
 */
import * as Scheduler from "effect/Scheduler";
import { wrapCallback } from "../host/timers.ts";

interface Timers {
  readonly setTimeout: (task: () => void, millis: number) => unknown;
  readonly clearTimeout: (handle: unknown) => void;
  readonly setImmediate?: (task: () => void) => unknown;
  readonly clearImmediate?: (handle: unknown) => void;
  readonly performance: { readonly now: () => number };
}

/** The fakes of Vitest, Jest and Sinon may be in place already. Their clock keeps the originals. */
function original<Name extends keyof Timers>(name: Name): Timers[Name] {
  const { clock }: { clock?: Record<string, Timers[Name]> } = Object(globalThis.setTimeout);
  return clock?.[`_${name}`] ?? (globalThis as unknown as Timers)[name];
}

const [setTimeout, clearTimeout] = [original("setTimeout"), original("clearTimeout")];
const [setImmediate, clearImmediate] = [original("setImmediate"), original("clearImmediate")];
const clock = original("performance");
// Sinon also puts a fake `now` on the real object, which still inherits the original.
const readClock: () => number = Object.getPrototypeOf(clock)?.now ?? clock.now;

/** The longest delay that a timer takes. */
const MAX_DELAY = 2 ** 31 - 1;

/** Milliseconds since some fixed moment. */
export const now = (): number => readClock.call(clock);

/** Runs `task` after `millis`, or after 24 days if that is sooner. Returns how to cancel it. */
export function after(millis: number, task: () => void): () => void {
  const handle = setTimeout(task, Math.min(Math.max(millis, 0), MAX_DELAY));
  return () => clearTimeout(handle);
}

/** Runs `task` in the next turn of the event loop. Returns how to cancel it. */
export function soon(task: () => void): () => void {
  if (setImmediate === undefined || clearImmediate === undefined) return after(0, task);
  const handle = setImmediate(task);
  return () => clearImmediate(handle);
}

/** {@link soon} for a task that runs a case's code, which a `timeout` must be able to stop. */
export const soonInCase = (task: () => void): () => void => soon(wrapCallback(task));

/** Effect's own scheduler, on the real timers. */
export const realScheduler = (schedule: typeof soon = soon): Scheduler.Scheduler =>
  new Scheduler.MixedScheduler("async", schedule);
