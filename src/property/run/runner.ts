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
import { type AnyFiber, schedulerOr } from "../../effect_runtime/fiber_checks.ts";
import { cut } from "../../host/time_limit.ts";
import { LateErrors } from "../guard/late_errors.ts";
import { LoopGuard } from "../guard/loop_guard.ts";
import { RunningCase } from "./case.ts";
import type { CaseFiber } from "./fibers_of_case.ts";
import { Draws } from "./draws.ts";
import { type Environment, needsFiber } from "./environment.ts";
import type { CasePlan, CaseReport } from "./plan.ts";
import { CaseFibers, isAwaitable, isWork } from "./case_fibers.ts";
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
  failureAside,
  judgeError,
  judgeExit,
  judgeResult,
  refusedBySync,
  timedOut,
} from "./verdict.ts";
import { Waiter } from "../guard/waiter.ts";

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
  readonly late: LateErrors = new LateErrors();
  readonly loops: LoopGuard;
  /** The case that is running, or that ran last. */
  current: RunningCase | undefined = undefined;
  /** Called after each outermost draw of a recorded case. */
  onDraw: (() => void) | undefined = undefined;
  readonly definition: Definition;
  /** How long a case may wait, in milliseconds. */
  readonly limit: number;
  private readonly queue: SyncQueue | undefined;
  private readonly fibers: CaseFibers;
  private readonly shared = new Map<() => unknown, unknown>();
  /** When the user's code was last called, and in which case. Only `timeout` asks for it. */
  private began: { readonly t: RunningCase; readonly time: number } | undefined = undefined;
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
    const forCases = this.queue ?? schedulerOr(given, this.scheduler);
    this.fibers = new CaseFibers(outer, forCases, settings.sync, {
      guard: settings.timeout === undefined ? undefined : this.guardFiber,
      takesLate: (t, defect) => t.isOver && this.late.takeDefect(t, defect),
    });
    this.loops = new LoopGuard(settings.timeout, () => this.current);
  }

  /** False under `Effect.runSync`, where the event loop never turns. */
  get canWait(): boolean {
    return this.queue === undefined;
  }

  /** Runs a case. The promise never rejects. */
  run(plan: CasePlan): CaseReport | Promise<CaseReport> {
    const t = this.current = this.newCase(plan);
    if (this.observer !== undefined) return this.runObserved(t, this.observer);
    return this.runFollowed(t);
  }

  /** The case with only the draws that come before its body, which is not called. */
  drawOnly(plan: CasePlan): CaseReport {
    const t = this.newCase(plan);
    try {
      this.loops.wholeCase(() => this.definition.draw(t));
    } catch {
      // The case keeps the values that were drawn before the error.
    }
    return t.end(skipped);
  }

  /** The case that ran when a batch was stopped. Nothing, if its body did not have all its time. */
  endOfCutBatch(): CaseReport | Promise<CaseReport> | undefined {
    const { current: t, began } = this;
    const isGuilty = t?.isOver === false &&
      (this.settings.timeout === undefined || (began?.t === t && now() - began.time >= this.limit));
    if (isGuilty) return andThen(this.stop(t), () => this.runAfterEach(t));
    this.loops.guardsEachCase = true;
    t?.fibers?.root?.interruptUnsafe();
  }

  /** Waits for the late errors of all cases so far. */
  drain(patience: number): Effect.Effect<void> {
    if (!this.canWait) return Effect.void;
    return Effect.promise(() => (this.stopTimers(), this.late.drain(patience)));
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

  /** Whether {@link pause} is due at `time`. */
  isPauseDue(time: number): boolean {
    return time >= this.sliceEnd;
  }

  /** A turn of the event loop, if one is due. Timers and interruption depend on it. */
  pause(): Promise<void> | undefined {
    if (!this.isPauseDue(now())) return undefined;
    if (!this.canWait) return void (this.sliceEnd = now() + TIME_SLICE);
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
      await this.waiter?.finalized;
    });
  });

  private newCase(plan: CasePlan): RunningCase {
    const cursor = plan.recording?.cursor ?? new Unrecorded(plan.picker);
    return new RunningCase(plan, cursor, this.drawsFor(plan), this.shared);
  }

  private drawsFor({ values, example }: CasePlan): Draws | undefined {
    const copies = values === "copied" || this.observer !== undefined;
    if (!copies && values === undefined && this.onDraw === undefined) return undefined;
    return new Draws(copies, [...example ?? []], this.onDraw);
  }

  private readonly guardFiber = (t: RunningCase, fiber: AnyFiber): void =>
    this.loops.guardFiber(t, fiber, () => t.isOver || this.waiter?.cutOff(timedOut(this.limit)));

  private readonly stopTimers = (): void => this.waiter?.watchdog.stop();

  /** Runs the case and, if its plan says so, waits for the errors that come after its end. */
  private runFollowed(t: RunningCase): Ending {
    const { patience } = t.plan;
    if (patience === undefined || !this.canWait) return this.runLimited(t);
    return this.late.follow(t, patience, () => this.runLimited(t), this.stopTimers)
      .then((late) => t.outcome === passed ? t.end(failureAside(t, true, late) ?? passed) : t);
  }

  /** The search and the shrinker run too many cases to limit the draws of each. */
  private runLimited(t: RunningCase): Ending {
    const { plan: { values, shouldSkip } } = t;
    const isOneOfMany = values === undefined || shouldSkip !== undefined;
    if (isOneOfMany && !this.loops.guardsEachCase) return this.runCase(t);
    return this.unlessCut(t, this.loops.wholeCase(() => this.runCase(t)));
  }

  private unlessCut(t: RunningCase, ending: Ending | typeof cut): Ending {
    return ending === cut ? this.stop(t) : ending;
  }

  /** Ends a case whose code was stopped. Its fiber is interrupted, so that its finalizers run. */
  private stop(t: RunningCase): Ending {
    const [fiber, failed] = [t.fibers?.root, timedOut(this.loops.limit)];
    t.abort(failed.error);
    t.end(failed);
    if (fiber === undefined) return t;
    this.loops.call(() => (fiber.interruptUnsafe(), this.queue?.drain(this.limit)));
    if (fiber.pollUnsafe() !== undefined || !this.canWait) return t;
    const waiter = this.freeWaiter();
    const ending = waiter.forFiber(t, fiber);
    waiter.cutOff(failed);
    return ending;
  }

  private runObserved(t: RunningCase, observer: Observer): Ending {
    const started = now();
    return andThen(this.runFollowed(t), () => {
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
    return andThen(ran, () => this.runAfterEach(t));
  }

  private runAfterEach(t: RunningCase): Ending {
    const { outcome } = t;
    return andThen(
      this.runHook(t, this.settings.afterEach),
      () => outcome._tag === "Failed" || t.outcome === passed ? t.end(outcome) : t,
    );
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
    const run = (): Ending => {
      const started = this.begin(t);
      return this.join(t, this.fibers.fork(t, this.property, this.settings), started);
    };
    return this.loops.guardsCallsOf(t) ? this.unlessCut(t, this.loops.call(run)) : run();
  };

  /** Reading the clock costs as much as a quick case, so only the option `timeout` asks for it. */
  private begin(t: RunningCase): number | undefined {
    t.isOver = false;
    return this.settings.timeout === undefined ? undefined : (this.began = { t, time: now() }).time;
  }

  /** Calls the user's code, and runs what it returns to its end. */
  private perform<A>(
    t: RunningCase,
    call: (value: A, t: RunningCase) => unknown,
    value: A,
  ): Ending {
    return this.loops.guardsCallsOf(t)
      ? this.performLimited(t, call, value)
      : this.performNow(t, call, value);
  }

  private performLimited<A>(
    t: RunningCase,
    call: (value: A, t: RunningCase) => unknown,
    value: A,
  ): Ending {
    return this.unlessCut(t, this.loops.call(() => this.performNow(t, call, value)));
  }

  private performNow<A>(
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
