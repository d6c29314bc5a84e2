/** Waits for the cases of a check that do not end at once, and cuts them off. @module */
import { after } from "../../effect_runtime/real_time.ts";
import type { RunningCase } from "../run/case.ts";
import type { CaseFiber } from "../run/fibers_of_case.ts";
import type { Failed, Outcome } from "../run/outcome.ts";
import { conclude, judgeError, judgeExit, judgeResult, timedOut } from "../run/verdict.ts";
import { Watchdog } from "./watchdog.ts";

/** How long a case that was cut off may take over its finalizers. */
const GRACE = 5000;

/**
 * Waits for one case at a time. Its fields and callbacks are reused, so that a wait allocates only
 * its promises. A case that was cut off may still call back, so the waiter is then spent.
 */
export class Waiter {
  isSpent = false;
  /** Settles when the finalizers of the case that was cut off have run. */
  finalized: Promise<void> | undefined = undefined;
  readonly watchdog: Watchdog;
  private t: RunningCase | undefined = undefined;
  private started: number | undefined = undefined;
  private fiber: CaseFiber | undefined = undefined;
  private resolve!: (t: RunningCase) => void;

  /** `forkIfWork` starts what a promise gave, if that stands for more work. */
  constructor(
    private readonly limit: number,
    private readonly forkIfWork: (t: RunningCase, result: unknown) => CaseFiber | undefined,
  ) {
    this.watchdog = new Watchdog(limit, () => this.cutOff(timedOut(limit, this.fiber)));
  }

  get isWaiting(): boolean {
    return this.t !== undefined;
  }

  /** Gives the case that is waiting that much more time. */
  extend(millis: number): void {
    if (this.started !== undefined) this.started += millis;
    this.watchdog.extend(millis);
  }

  forPromise(
    t: RunningCase,
    promise: PromiseLike<unknown>,
    started?: number,
  ): Promise<RunningCase> {
    // `Promise.resolve` gives a real promise back as it is, and wraps any other thenable.
    Promise.resolve(promise).then(this.onValue, this.onError);
    return this.begin(t, started);
  }

  forFiber(t: RunningCase, fiber: CaseFiber, started?: number): Promise<RunningCase> {
    const outcome = this.begin(t, started);
    this.follow(fiber);
    return outcome;
  }

  /** Ends the case that is waiting, if any, with `failed`, once its finalizers have run. */
  cutOff(failed: Failed): void {
    const { t, fiber, resolve } = this;
    this.isSpent = true;
    this.t = undefined;
    this.watchdog.stop();
    if (t === undefined) return;
    t.abort(failed.error);
    t.end(failed);
    if (fiber === undefined) return resolve(t);
    this.finalized = new Promise((finalized) => {
      const end = (): void => (cancel(), resolve(t), finalized());
      const cancel = after(GRACE, end);
      fiber.addObserver(end);
    });
    fiber.interruptUnsafe();
  }

  private begin(t: RunningCase, started: number | undefined): Promise<RunningCase> {
    this.t = t;
    this.started = started;
    this.watchdog.watch(started);
    return new Promise(this.keepResolve);
  }

  private follow(fiber: CaseFiber): void {
    this.fiber = fiber;
    fiber.addObserver((exit) => this.end(judgeExit(exit)));
  }

  private end(outcome: Outcome): void {
    const { t } = this;
    if (t === undefined) return;
    this.t = this.fiber = undefined;
    this.watchdog.release();
    this.resolve(t.end(conclude(t, outcome, this.started, this.limit)));
  }

  private readonly keepResolve = (resolve: (t: RunningCase) => void): void => {
    this.resolve = resolve;
  };

  private readonly onValue = (result: unknown): void => {
    if (this.t === undefined) return;
    try {
      const fiber = this.forkIfWork(this.t, result);
      if (fiber === undefined) this.end(judgeResult(result));
      else this.follow(fiber);
    } catch (error) {
      this.onError(error);
    }
  };

  private readonly onError = (error: unknown): void => this.end(judgeError(error));
}
