/**
 * Runs one case at a time. A case stays plain synchronous code for as long as it can; a promise is
 * awaited directly, and only an Effect gets a fiber.
 * @module
 */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Layer from "effect/Layer";
import * as Scheduler from "effect/Scheduler";
import type { RunningCase } from "./case.ts";
import { type CaseFiber, CaseFibers, isAwaitable, isWork } from "./case_fibers.ts";
import { type Failed, type Outcome, passed } from "./outcome.ts";
import { type Property, type Start, startOf } from "../api/property.ts";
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
export interface RunnerSettings {
  readonly layer: Layer.Layer<never, unknown, unknown> | undefined;
  /** In milliseconds. */
  readonly timeout: number | undefined;
  /** Whether the body must not return a promise or an Effect. */
  readonly sync: boolean;
}

/** The runner of one check. */
export class Runner {
  /** What the check's own fiber runs on. */
  readonly scheduler: Scheduler.Scheduler;
  private readonly start: Start;
  private readonly limit: number;
  private readonly queue: SyncQueue | undefined;
  private readonly fibers: CaseFibers;
  private waiter: Waiter | undefined = undefined;
  private sliceEnd = now() + TIME_SLICE;
  private turn: Promise<void> | undefined = undefined;
  private isClosed = false;

  constructor(
    private readonly property: Property<unknown>,
    private readonly settings: RunnerSettings,
    outer: Context.Context<never>,
  ) {
    const given = Context.get(outer, Scheduler.Scheduler);
    this.start = startOf(property)!;
    this.limit = settings.timeout ?? DEFAULT_TIMEOUT;
    this.queue = given.executionMode === "sync" ? new SyncQueue(given) : undefined;
    this.scheduler = this.queue ? given : realScheduler();
    // Effect's default scheduler stops under fake timers. Any other, like a TestClock's, is kept.
    const forCases = given instanceof Scheduler.MixedScheduler ? this.scheduler : given;
    this.fibers = new CaseFibers(outer, this.queue ?? forCases, settings.sync);
  }

  /** Runs a case. The promise never rejects. */
  run(t: RunningCase): Outcome | Promise<Outcome> {
    const { layer, timeout, sync } = this.settings;
    const started = timeout === undefined ? undefined : now();
    if (layer !== undefined) {
      return this.join(t, this.fibers.fork(t, this.property, layer), started);
    }
    let result: unknown;
    try {
      result = this.start(t);
      if (result === true || result === undefined) return conclude(t, passed, started, this.limit);
      for (let start = startOf(result); start; start = startOf(result)) result = start(t);
      if (!isWork(result)) return conclude(t, judgeResult(result), started, this.limit);
    } catch (error) {
      return conclude(t, judgeError(error), started, this.limit);
    }
    return !sync && isAwaitable(result)
      ? this.unlessClosed(this.freeWaiter().forPromise(t, result, started))
      : this.join(t, this.fibers.fork(t, result), started);
  }

  /** {@link run} as an Effect, which now and then lets the event loop turn. */
  runEffect(t: RunningCase): Effect.Effect<Outcome> {
    const run = Effect.suspend(() => {
      const outcome = this.run(t);
      return outcome instanceof Promise ? Effect.promise(() => outcome) : Effect.succeed(outcome);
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

  /** The outcome of the fiber: at once, if it needs nothing asynchronous. */
  private join(t: RunningCase, fiber: CaseFiber, started?: number): Outcome | Promise<Outcome> {
    const { queue, limit } = this;
    const isInTime = queue?.drain(limit) ?? true;
    const exit = fiber.pollUnsafe();
    if (exit !== undefined) return conclude(t, judgeExit(exit), started, limit);
    if (isInTime && !this.settings.sync) {
      return this.unlessClosed(this.freeWaiter().forFiber(t, fiber, started));
    }
    fiber.interruptUnsafe();
    queue?.drain(limit);
    return isInTime ? refusedBySync("something asynchronous") : timedOut(limit);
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
  private unlessClosed(outcome: Promise<Outcome>): Promise<Outcome> {
    if (this.isClosed) this.waiter?.cutOff(interrupted());
    return outcome;
  }
}

const interrupted = (): Failed => ({
  _tag: "Failed",
  how: "error",
  error: new Error("The check was interrupted"),
});
