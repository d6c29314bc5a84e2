/** Stops synchronous code that does not end, and puts right what that leaves half done. @module */
import { markCurrentFiber } from "../../effect_runtime/fiber_checks.ts";
import { markWatchers } from "../../host/events.ts";
import { cut, within } from "../../host/time_limit.ts";
import type { RunningCase } from "../run/case.ts";

/** How long synchronous code may run when no `timeout` is given, in milliseconds. */
const DEFAULT_LIMIT = 60_000;

/** How much longer than `timeout` a batch of cases may take, and a case with its draws. */
const [BATCH_ALLOWANCE, DRAW_ALLOWANCE] = [1000, 10_000];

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

  /** The current case, if the code that is running is under the limit of a batch or a call. */
  get guardedCase(): RunningCase | undefined {
    return this.isInBatch || this.isInCall ? this.currentCase() : undefined;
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

  private run<A>(millis: number, work: () => A): A | typeof cut {
    const [repairFibers, dropWatchers] = [markCurrentFiber(), markWatchers()];
    const result = within(millis, work);
    if (result !== cut) return result;
    repairFibers(this.currentCase()?.fibers?.root);
    dropWatchers();
    return cut;
  }
}
