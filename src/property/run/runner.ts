/**
 * Runs one case at a time. A case stays plain synchronous code for as long as it can; a promise is
 * awaited directly, and only an Effect gets a fiber.
 * @module
 */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Scheduler from "effect/Scheduler";
import { GaveUp, Paused } from "../../gen/runtime/step.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { RunningCase } from "./case.ts";
import { Draws } from "./draws.ts";
import { type Environment, needsFiber } from "./environment.ts";
import type { CasePlan, CaseReport } from "./plan.ts";
import { type CaseFiber, CaseFibers, isAwaitable, isWork } from "./case_fibers.ts";
import { type Failed, passed, skipped } from "./outcome.ts";
import {
  callWhenDrawn,
  type Definition,
  definitionOf,
  drawAndCall,
  type Property,
} from "../api/property.ts";
import { now, realScheduler, soon } from "../../effect_runtime/real_time.ts";
import { SyncQueue } from "../../effect_runtime/sync_queue.ts";
import {
  conclude,
  judgeError,
  judgeExit,
  judgeResult,
  refusedBySync,
  timedOut,
} from "./verdict.ts";
import { Waiter } from "./waiter.ts";

/** How long a case may wait when no `timeout` is given, so that no check hangs. */
const DEFAULT_TIMEOUT = 10_000;

/** How long the event loop may be kept waiting. */
const TIME_SLICE = 50;

/** What the runner needs of a check's options. */
export interface RunnerSettings extends Environment {
  /** In milliseconds. */
  readonly timeout: number | undefined;
  /** Whether the body must not return a promise or an Effect. */
  readonly sync: boolean;
  readonly beforeEach?: (() => unknown) | undefined;
  readonly afterEach?: (() => unknown) | undefined;
}

/** Gets each case that has ended. What it throws ends the check. */
export type Observer = (report: CaseReport, duration: number) => void;

/** A case that has ended, or the promise of that. */
type Ending = RunningCase | Promise<RunningCase>;

const andThen = (ending: Ending, next: (t: RunningCase) => Ending): Ending =>
  ending instanceof Promise ? ending.then(next) : next(ending);

/** The runner of one check. */
export class Runner {
  /** What the check's own fiber runs on. */
  readonly scheduler: Scheduler.Scheduler;
  private readonly definition: Definition;
  private readonly limit: number;
  private readonly queue: SyncQueue | undefined;
  private readonly fibers: CaseFibers;
  private readonly shared = new Map<() => unknown, unknown>();
  private waiter: Waiter | undefined = undefined;
  private sliceEnd = now() + TIME_SLICE;
  private turn: Promise<void> | undefined = undefined;
  private isClosed = false;

  constructor(
    private readonly property: Property<unknown>,
    private readonly settings: RunnerSettings,
    outer: Context.Context<never>,
    private readonly observer: Observer | undefined,
  ) {
    const given = Context.get(outer, Scheduler.Scheduler);
    this.definition = definitionOf(property)!;
    this.limit = settings.timeout ?? DEFAULT_TIMEOUT;
    this.queue = given.executionMode === "sync" ? new SyncQueue(given) : undefined;
    this.scheduler = this.queue ? given : realScheduler();
    // Effect's default scheduler stops under fake timers. Any other, like a TestClock's, is kept.
    const forCases = given instanceof Scheduler.MixedScheduler ? this.scheduler : given;
    this.fibers = new CaseFibers(outer, this.queue ?? forCases, settings.sync);
  }

  /** Runs a case. The promise never rejects. */
  run(plan: CasePlan): CaseReport | Promise<CaseReport> {
    const { recording } = plan;
    const t = recording === undefined
      ? new RunningCase(plan, new Unrecorded(plan.picker), undefined, this.shared)
      : new RunningCase(plan, recording.cursor, this.drawsFor(plan), this.shared);
    return this.observer === undefined ? this.runCase(t) : this.runObserved(t, this.observer);
  }

  /** {@link run} as an Effect, which now and then lets the event loop turn. */
  runEffect(plan: CasePlan): Effect.Effect<CaseReport> {
    const run = Effect.suspend(() => {
      const report = this.run(plan);
      return report instanceof Promise ? Effect.promise(() => report) : Effect.succeed(report);
    });
    return Effect.suspend(() => {
      const pause = this.pause();
      return pause === undefined ? run : Effect.andThen(Effect.promise(() => pause), run);
    });
  }

  /** A turn of the event loop, if one is due. Timers and interruption depend on it. */
  pause(): Promise<void> | undefined {
    if (this.queue !== undefined || now() < this.sliceEnd) return undefined;
    return this.turn = new Promise((resolve) =>
      soon(() => {
        this.sliceEnd = now() + TIME_SLICE;
        resolve();
      })
    );
  }

  /** Cuts off the case that is running, and waits until no fiber or timer is left. */
  readonly close: Effect.Effect<void> = Effect.suspend(() => {
    this.isClosed = true;
    this.waiter?.cutOff(interrupted());
    if (this.queue !== undefined && this.waiter === undefined) return Effect.void;
    // Waiting also renews the fiber's budget of operations. If that were spent, it would next yield
    // to the caller's scheduler, which fake timers stop.
    return Effect.promise(async () => {
      await this.turn;
      await this.waiter?.wound;
    });
  });

  private drawsFor({ values, example = [] }: CasePlan): Draws | undefined {
    const copies = values === "copied" || this.observer !== undefined;
    return copies || values !== undefined ? new Draws(copies, [...example]) : undefined;
  }

  private runObserved(t: RunningCase, observer: Observer): Ending {
    const started = now();
    return andThen(this.runCase(t), () => {
      try {
        observer(t, now() - started);
        return t;
      } catch (error) {
        return t.end({ _tag: "Misused", error: error as Error });
      }
    });
  }

  /** Draws first if it can, so that no hook runs for a case that is skipped or has no values. */
  private runCase(t: RunningCase): Ending {
    const { definition, settings } = this;
    if (needsFiber(settings)) return this.withHooks(t, this.runInEnvironment, undefined);
    let drawn: unknown;
    try {
      drawn = definition.draw(t);
      if (drawn instanceof GaveUp) return t.end(judgeError(drawn));
      if (drawn instanceof Paused) return this.withHooks(t, this.finishDrawing, drawn);
      if (t.shouldSkip()) return t.end(skipped);
    } catch (error) {
      return t.end(conclude(t, judgeError(error), undefined, this.limit));
    }
    return this.withHooks(t, this.callBody, drawn);
  }

  /** `afterEach` runs however the case ended, and an earlier failure comes before its own. */
  private withHooks<A>(
    t: RunningCase,
    run: (t: RunningCase, value: A) => Ending,
    value: A,
  ): Ending {
    const { beforeEach, afterEach } = this.settings;
    if (beforeEach === undefined && afterEach === undefined) return run(t, value);
    const ran = andThen(
      this.runHook(t, beforeEach),
      () => t.outcome === passed ? run(t, value) : t,
    );
    return andThen(ran, ({ outcome }) =>
      andThen(
        this.runHook(t, afterEach),
        () => outcome._tag === "Failed" || t.outcome === passed ? t.end(outcome) : t,
      ));
  }

  /** A hook fails only by an error, so `() => cache.delete(key)` may return false. */
  private runHook(t: RunningCase, hook: (() => unknown) | undefined): Ending {
    return hook === undefined ? t.end(passed) : this.perform(t, callHook, hook);
  }

  private readonly callBody = (t: RunningCase, drawn: unknown): Ending =>
    this.perform(t, this.definition.call, drawn);

  private readonly finishDrawing = (t: RunningCase, paused: Paused<unknown>): Ending =>
    this.perform(t, () => callWhenDrawn(this.definition, paused, t), undefined);

  private readonly runInEnvironment = (t: RunningCase): Ending => {
    const started = this.begin(t);
    return this.join(t, this.fibers.fork(t, this.property, this.settings), started);
  };

  /** Reading the clock costs as much as a quick case, so only the option `timeout` asks for it. */
  private begin(t: RunningCase): number | undefined {
    t.isOver = false;
    return this.settings.timeout === undefined ? undefined : now();
  }

  /** Calls the user's code, and runs what it returns to its end. */
  private perform<A>(
    t: RunningCase,
    call: (value: A, t: RunningCase) => unknown,
    value: A,
  ): Ending {
    const { limit } = this;
    const started = this.begin(t);
    let result: unknown;
    try {
      result = call(value, t);
      if (result === true || result === undefined) {
        return t.end(conclude(t, passed, started, limit));
      }
      for (let inner = definitionOf(result); inner; inner = definitionOf(result)) {
        result = drawAndCall(inner, t);
      }
      if (!isWork(result)) return t.end(conclude(t, judgeResult(result), started, limit));
    } catch (error) {
      return t.end(conclude(t, judgeError(error), started, limit));
    }
    return !this.settings.sync && isAwaitable(result)
      ? this.unlessClosed(this.freeWaiter().forPromise(t, result, started))
      : this.join(t, this.fibers.fork(t, result), started);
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

function callHook(hook: () => unknown): unknown {
  const result = hook();
  if (Effect.isEffect(result)) return Effect.asVoid(result);
  return isAwaitable(result) ? Promise.resolve(result).then(() => {}) : undefined;
}
