/**
 * With a `timeout`, stops a loop that begins after a case has waited. The limit of `node:vm` covers
 * only what is called inside it, and the runtime calls promise callbacks when a task has ended. So
 * each task of a case calls them itself, inside the limit: its start, a timer, a turn of its fibers,
 * and under Node an answer from a file or a socket.
 * @module
 */
import { aroundEachRun } from "../../effect_runtime/fiber_checks.ts";
import { now, soon } from "../../effect_runtime/real_time.ts";
import type { AnyFiber } from "../../effect_runtime/scheduling/fibers.ts";
import { watchPromises } from "../../host/promises.ts";
import { cut, microtaskRunner } from "../../host/time_limit.ts";
import type { Callback } from "../../host/timers.ts";
import type { RunningCase } from "../run/case.ts";
import type { LoopGuard } from "./loop_guard.ts";

/** How many tasks of one case get a limit. Setting one costs as much as 200 quick cases. */
const MAX_TASKS = 100;

type Ending = RunningCase | Promise<RunningCase>;

/** What the guard needs of whoever calls the user's code. */
export interface Calls {
  /** Fails the last call of `t`. Gives its end, unless the call's own promise will. */
  stop(t: RunningCase): Ending | undefined;
  /** Reports a loop of a case that has ended. */
  stopLate(t: RunningCase): void;
  /** Adds time to the limit of the call that is waiting. */
  extend(millis: number): void;
}

/** The limits on the tasks of one check's cases. */
export class TaskGuard {
  private readonly counts = new WeakMap<RunningCase, number>();
  private first: RunningCase | undefined = undefined;
  private hasWaited = false;
  private isClosed = false;
  /** The call whose end the engine has not heard of yet. */
  private open: { readonly t: RunningCase; end(ending: Ending): void } | undefined = undefined;
  private cancelStart: (() => void) | undefined = undefined;
  private unwatch: (() => void) | undefined = undefined;
  /** The case whose task is running. It may have ended long ago. */
  private owner: RunningCase | undefined = undefined;

  /** `canWait` is false where the event loop never turns. */
  constructor(
    private readonly loops: LoopGuard,
    private readonly canWait: boolean,
    private readonly calls: Calls,
  ) {}

  /**
   * Makes a call of the user's code. It gets a task of its own if the case is the first, or if any
   * call has waited. Other calls stay synchronous, so that they can share a limit.
   */
  call(t: RunningCase, run: () => Ending): Ending {
    const mayWait = this.hasWaited || (this.first ??= t) === t;
    if (mayWait && this.canWait && !this.isClosed && microtaskRunner()) return this.start(t, run);
    const ending = this.loops.guardsCallsOf(t) ? this.limited(run) : run();
    this.hasWaited ||= ending instanceof Promise;
    return ending === cut ? this.calls.stop(t) ?? t : ending;
  }

  /** The callback of a timer that is being set. It gets a limit if a case is setting it. */
  readonly wrap = (callback: Callback): Callback => {
    const t = this.owner ?? this.loops.guardedCase;
    if (t === undefined || !this.canWait) return callback;
    const run = (work: () => void): void => this.mayLimit(t) ? this.task(t, work) : work();
    return function (...args) {
      run(() => callback.apply(this, args));
    };
  };

  /** Limits a fiber of `t` also where it is resumed from outside a task that has a limit. */
  readonly guardFiber = (t: RunningCase, fiber: AnyFiber): void =>
    aroundEachRun(fiber, (run) => {
      if (!this.mayLimit(t)) run();
      else if (this.limited(run) === cut) this.stop(t);
    });

  /** Sets no more limits. `end` gets the case of a call that was still to begin. */
  close(end: (t: RunningCase) => RunningCase): void {
    this.isClosed = true;
    this.unwatch?.();
    if (this.cancelStart === undefined) return;
    this.cancelStart();
    this.open?.end(end(this.open.t));
  }

  private start(t: RunningCase, run: () => Ending): Promise<RunningCase> {
    this.unwatch ??= watchPromises(() => this.owner, this.resume) ?? (() => {});
    return new Promise((resolve) => {
      // The engine goes on in a later task, so that no limit of a case ever stops the engine.
      const end = (ending: Ending): void => {
        if (ending instanceof Promise) return void ending.then(end);
        if (this.loops.guardedCase) return void soon(() => end(ending));
        if (this.open === open) this.open = undefined;
        resolve(ending);
      };
      const open = this.open = { t, end };
      this.cancelStart = soon(() => {
        this.cancelStart = undefined;
        let ending: Ending | undefined;
        try {
          this.task(t, () => void (ending = run()));
        } finally {
          this.hasWaited ||= ending instanceof Promise;
          if (ending !== undefined) end(ending);
        }
      });
    });
  }

  /** Runs the callbacks of a promise of `t` that something else, such as a socket, has settled. */
  private readonly resume = (t: RunningCase): void => {
    if (!t.isOver && this.mayLimit(t)) this.withCallbacks(t, () => {});
  };

  private task(t: RunningCase, work: () => void): void {
    // The callbacks that are pending already are not this case's.
    microtaskRunner()?.();
    this.withCallbacks(t, work);
  }

  private withCallbacks(t: RunningCase, work: () => void): void {
    this.owner = t;
    try {
      if (this.limited(() => (work(), microtaskRunner()?.())) !== cut) return;
    } finally {
      this.owner = undefined;
    }
    this.stop(t);
  }

  private mayLimit(t: RunningCase): boolean {
    if (this.loops.guardedCase !== undefined || this.isClosed) return false;
    const count = this.counts.get(t) ?? 0;
    this.counts.set(t, count + 1);
    return count < MAX_TASKS;
  }

  /** A limit needs a thread, which a busy machine is slow to give. The case is not charged for that. */
  private limited<A>(work: () => A): A | typeof cut {
    let since = now();
    const result = this.loops.call(() => {
      this.calls.extend(now() - since);
      const result = work();
      since = now();
      return result;
    });
    if (result !== cut) this.calls.extend(now() - since);
    return result;
  }

  private stop(t: RunningCase): void {
    const { open } = this;
    if (t.isOver && (open?.t !== t || this.cancelStart)) {
      this.calls.extend(this.loops.limit);
      return this.calls.stopLate(t);
    }
    // A stop drops the pending promise callbacks, so the call's own promise may never be heard of.
    const ending = this.calls.stop(t);
    if (ending !== undefined && open?.t === t) open.end(ending);
  }
}
