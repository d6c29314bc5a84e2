/**
 * Calls the user's code, and runs what it returns to its end, within the time limit. A call stays
 * synchronous for as long as it can; a promise is awaited directly, and only an Effect gets a fiber.
 * @module
 */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Scheduler from "effect/Scheduler";
import { schedulerOr } from "../../effect_runtime/fiber_checks.ts";
import { now, realScheduler, soonInCase } from "../../effect_runtime/real_time.ts";
import { SyncQueue } from "../../effect_runtime/sync_queue.ts";
import { cut } from "../../host/time_limit.ts";
import { definitionOf, drawAndCall } from "../api/property.ts";
import type { LateErrors } from "../guard/late_errors.ts";
import type { LoopGuard } from "../guard/loop_guard.ts";
import { TaskGuard } from "../guard/task_guard.ts";
import { Waiter } from "../guard/waiter.ts";
import type { RunningCase } from "./case.ts";
import { CaseFibers, isAwaitable, isWork } from "./case_fibers.ts";
import type { Environment } from "./environment.ts";
import type { CaseFiber } from "./fibers_of_case.ts";
import { type Failed, passed } from "./outcome.ts";
import {
  conclude,
  judgeError,
  judgeExit,
  judgeResult,
  refusedBySync,
  timedOut,
} from "./verdict.ts";

/** How long a case may wait when no `timeout` is given, so that no check hangs. */
const DEFAULT_TIMEOUT = 10_000;

/** What the caller needs of a check's options. */
export interface CallerSettings {
  /** In milliseconds. */
  readonly timeout: number | undefined;
  /** How long a case may wait without `timeout`. */
  readonly defaultTimeout?: number | undefined;
  /** Whether the body must not return a promise or an Effect. */
  readonly sync: boolean;
}

/** A case that has ended, or the promise of that. */
export type Ending = RunningCase | Promise<RunningCase>;

type UserCode<A> = (value: A, t: RunningCase) => unknown;

/** The calls of one check, one at a time. */
export class Caller {
  /** How long a call may wait, in milliseconds. */
  readonly limit: number;
  /** What the check's own fiber runs on. */
  readonly scheduler: Scheduler.Scheduler;
  readonly fibers: CaseFibers;
  /** Only the option `timeout` asks for it. */
  readonly tasks: TaskGuard | undefined;
  private readonly queue: SyncQueue | undefined;
  /** When the last call began, and in which case. Only the option `timeout` asks for it. */
  private began: { readonly t: RunningCase; readonly time: number } | undefined = undefined;
  private waiter: Waiter | undefined = undefined;
  private isClosed = false;

  constructor(
    private readonly settings: CallerSettings,
    outer: Context.Context<never>,
    private readonly loops: LoopGuard,
    late: LateErrors,
  ) {
    const given = Context.get(outer, Scheduler.Scheduler);
    this.limit = settings.timeout ?? settings.defaultTimeout ?? DEFAULT_TIMEOUT;
    this.queue = given.executionMode === "sync" ? new SyncQueue(given) : undefined;
    this.scheduler = this.queue ? given : realScheduler();
    this.tasks = settings.timeout === undefined ? undefined : new TaskGuard(loops, this.canWait, {
      stop: (t) =>
        this.waiter?.isWaiting
          ? void this.waiter.cutOff(timedOut(this.limit))
          : this.unlessCut(t, cut),
      stopLate: (t) => late.raise(t, timedOut(this.limit).error),
      extend: (millis) => this.waiter?.extend(millis),
    });
    // Effect's default scheduler stops under fake timers. Any other, like a TestClock's, is kept.
    const forCases = this.queue ?? schedulerOr(given, realScheduler(soonInCase));
    this.fibers = new CaseFibers(outer, forCases, settings.sync, {
      guard: this.tasks?.guardFiber,
      takesLate: (t, defect) => t.isOver && late.takeDefect(t, defect),
    });
  }

  /** False under `Effect.runSync`, where the event loop never turns. */
  get canWait(): boolean {
    return this.queue === undefined;
  }

  /** Ends the case with the outcome of `code`. */
  call<A>(t: RunningCase, code: UserCode<A>, value: A): Ending {
    return this.tasks === undefined && !this.loops.guardsCallsOf(t)
      ? this.callNow(t, code, value)
      : this.guarded(t, this.callNow.bind(this, t, code as UserCode<unknown>, value));
  }

  /** Ends the case with the outcome of a whole property, which runs on a fiber in `environment`. */
  callWithin(t: RunningCase, property: unknown, environment: Environment): Ending {
    return this.guarded(t, () => {
      const started = this.begin(t);
      return this.join(t, this.fibers.fork(t, property, environment), started);
    });
  }

  /** Whether the case's last call has had all the time that it may take. */
  isOverdue(t: RunningCase): boolean {
    const { began, settings, limit } = this;
    return settings.timeout === undefined || (began?.t === t && now() - began.time >= limit);
  }

  /** Ends a case whose code was stopped. Its fiber is interrupted, so that its finalizers run. */
  unlessCut(t: RunningCase, ending: Ending | typeof cut): Ending {
    if (ending !== cut) return ending;
    const [fiber, failed] = [t.fibers?.root, timedOut(this.loops.limit)];
    t.abort(failed.error);
    t.end(failed);
    if (fiber === undefined) return t;
    this.loops.call(() => (fiber.interruptUnsafe(), this.queue?.drain(this.limit)));
    if (fiber.pollUnsafe() !== undefined || !this.canWait) return t;
    const waiter = this.freeWaiter();
    const finalized = waiter.forFiber(t, fiber);
    waiter.cutOff(failed);
    return finalized;
  }

  /** Stops the timer that the calls share, until the next one that waits. */
  readonly stopTimer = (): void => this.waiter?.watchdog.stop();

  /** Cuts off the call that is waiting. Gives the end of its finalizers, unless no call has waited. */
  close(): Promise<void> | undefined {
    this.isClosed = true;
    this.tasks?.close((t) => t.end(interrupted()));
    this.waiter?.cutOff(interrupted());
    return this.waiter && Promise.resolve(this.waiter.finalized);
  }

  private guarded(t: RunningCase, run: () => Ending): Ending {
    if (this.tasks !== undefined) return this.tasks.call(t, run);
    return this.loops.guardsCallsOf(t) ? this.unlessCut(t, this.loops.call(run)) : run();
  }

  private callNow<A>(t: RunningCase, code: UserCode<A>, value: A): Ending {
    const { limit } = this;
    const started = this.begin(t);
    let result: unknown;
    try {
      result = code(value, t);
      if (result === true || result === undefined) {
        return t.end(conclude(t, passed, started, limit));
      }
      if (result instanceof Promise || Effect.isEffect(result)) {
        return this.follow(t, result, started);
      }
      for (let inner = definitionOf(result); inner; inner = definitionOf(result)) {
        result = drawAndCall(inner, t);
      }
      if (!isWork(result)) return t.end(conclude(t, judgeResult(result), started, limit));
    } catch (error) {
      return t.end(conclude(t, judgeError(error), started, limit));
    }
    return this.follow(t, result, started);
  }

  private follow(t: RunningCase, result: unknown, started: number | undefined): Ending {
    return !this.settings.sync && isAwaitable(result)
      ? this.unlessClosed(this.freeWaiter().forPromise(t, result, started))
      : this.join(t, this.fibers.fork(t, result), started);
  }

  /** Reading the clock costs as much as a quick case, so only the option `timeout` asks for it. */
  private begin(t: RunningCase): number | undefined {
    t.isOver = false;
    return this.settings.timeout === undefined ? undefined : (this.began = { t, time: now() }).time;
  }

  /** Ends the case as the fiber ends: at once, if it needs nothing asynchronous. */
  private join(t: RunningCase, fiber: CaseFiber, started?: number): Ending {
    const { queue, limit } = this;
    const isInTime = queue?.drain(limit) ?? true;
    const exit = fiber.pollUnsafe();
    if (exit !== undefined) return t.end(conclude(t, judgeExit(exit), started, limit));
    if (isInTime && !this.settings.sync) {
      return this.unlessClosed(this.freeWaiter().forFiber(t, fiber, started));
    }
    fiber.interruptUnsafe();
    queue?.drain(limit);
    return t.end(isInTime ? refusedBySync("something asynchronous") : timedOut(limit));
  }

  private freeWaiter(): Waiter {
    return this.waiter === undefined || this.waiter.isSpent ? this.newWaiter() : this.waiter;
  }

  private newWaiter(): Waiter {
    return this.waiter = new Waiter(
      this.limit,
      (t, result) => isWork(result) ? this.fibers.fork(t, result) : undefined,
    );
  }

  /** A body may itself have interrupted the check, before there was a wait to cut off. */
  private unlessClosed(ending: Promise<RunningCase>): Promise<RunningCase> {
    if (this.isClosed) this.waiter?.cutOff(interrupted());
    return ending;
  }
}

const interrupted = (): Failed => ({
  _tag: "Failed",
  how: "error",
  error: new Error("The check was interrupted"),
});

/** A hook fails only by an error, so `() => cache.delete(key)` may return false. */
export function callHook(hook: () => unknown): unknown {
  const result = hook();
  if (Effect.isEffect(result)) return Effect.asVoid(result);
  return isAwaitable(result) ? Promise.resolve(result).then(() => {}) : undefined;
}
