/** Stops synchronous code that does not end, and puts right what that leaves half done. @module */
import { aroundEachRun, markCurrentFiber } from "../../effect_runtime/fiber_checks.ts";
import type { AnyFiber } from "../../effect_runtime/scheduling/fibers.ts";
import { markWatchers } from "../../host/events.ts";
import { cut, within } from "../../host/time_limit.ts";
import type { RunningCase } from "../run/case.ts";

/** How long synchronous code may run when no `timeout` is given, in milliseconds. */
const DEFAULT_LIMIT = 60_000;

/** How much longer than `timeout` a batch of cases may take, and a case with its draws. */
const [BATCH_ALLOWANCE, DRAW_ALLOWANCE] = [1000, 10_000];

/** After how many waits of one case its fibers get a new limit. */
const MAX_GUARDED_RUNS = 100;

/** The limits on the synchronous code of one check. Setting one costs as much as 200 quick cases. */
export class LoopGuard {
  /** Whether a batch was stopped outside a body. From then on, each case has a limit of its own. */
  guardsEachCase = false;
  private isInBatch = false;
  private isInCall = false;
  /** The limit on one call of the user's code. */
  readonly limit: number;

  constructor(
    private readonly timeout: number | undefined,
    private readonly currentCase: () => RunningCase | undefined,
  ) {
    this.limit = timeout ?? DEFAULT_LIMIT;
  }

  /** Runs many cases under one limit. `work` must start none after the first few milliseconds. */
  batch<A>(work: () => A): A | typeof cut {
    this.isInBatch = true;
    try {
      return this.run(this.limit + BATCH_ALLOWANCE, work);
    } finally {
      this.isInBatch = false;
    }
  }

  /** Runs a whole case, with its draws and hooks. */
  wholeCase<A>(work: () => A): A | typeof cut {
    return this.run(this.limit + (this.timeout === undefined ? 0 : DRAW_ALLOWANCE), work);
  }

  /** Whether a call in the case needs its own limit. By default, those of the search get none. */
  guardsCallsOf({ plan }: RunningCase): boolean {
    return !this.isInBatch && (this.timeout !== undefined || plan.shouldSkip !== undefined);
  }

  /** Runs one call of the user's code. */
  call<A>(work: () => A): A | typeof cut {
    const wasInCall = this.isInCall;
    this.isInCall = true;
    try {
      return this.run(this.limit, work);
    } finally {
      this.isInCall = wasInCall;
    }
  }

  /** With a `timeout`, limits a fiber of `t` also after each of the case's first waits. */
  guardFiber(t: RunningCase, fiber: AnyFiber, onCut: () => void): void {
    if (this.timeout === undefined) return;
    // Setting the limits must not use up a short timeout.
    const most = Math.min(MAX_GUARDED_RUNS, this.limit);
    aroundEachRun(fiber, (run) => {
      if (this.isInBatch || this.isInCall || t.fibers!.guardedRuns++ >= most) return run();
      if (this.call(run) === cut) onCut();
    });
  }

  private run<A>(millis: number, work: () => A): A | typeof cut {
    const [repairFibers, dropWatchers] = [markCurrentFiber(), markWatchers()];
    const result = within(millis, work);
    if (result !== cut) return result;
    repairFibers(this.currentCase()?.fibers?.root);
    dropWatchers();
    return cut;
  }
}
