/** Decides what to do when no fiber can run: wait, move a test clock, or report a deadlock. @module */
import { now } from "../effect_runtime/real_time.ts";

/**
 * In milliseconds: how long one piece of outside work (a promise or a real timer) keeps a test
 * clock from moving, and how long a series of them does. Without this wait, every timeout on the
 * test clock would fire before real work could finish.
 */
const [WAIT_FOR_ONE, WAIT_FOR_SERIES] = [50, 250];

/**
 * In a simulation the clock is not the user's choice, so real work is given as much real time as
 * the clock is about to skip, up to these limits.
 */
const [SIMULATED_WAIT_FOR_ONE, SIMULATED_WAIT_FOR_SERIES] = [1000, 5000];

/** The state of an exploration at a moment when no fiber can run. */
interface IdleState {
  /** How many steps have been taken in all. */
  readonly steps: number;
  /** When the newest outside work that is still pending began, if there is any. */
  readonly workBegan: number | undefined;
  /** How many milliseconds ahead the next sleeper of a test clock is, if there is one. */
  readonly distance: number | undefined;
  /** How long nothing must happen before that counts as a deadlock, in milliseconds. */
  readonly deadlockAfter: () => number;
}

/** Measures, in real time, how long one exploration has been idle. */
export class IdleTimer {
  private steps = -1;
  /** When a step was last taken, or outside work was last seen. */
  private lastActive = 0;
  /** Since when a test clock has been kept from moving. */
  private clockWaiting: number | undefined = undefined;

  constructor(private readonly isSimulation: boolean) {}

  decide({ steps, workBegan, distance, deadlockAfter }: IdleState) {
    const time = now();
    if (workBegan !== undefined || steps !== this.steps) this.lastActive = time;
    this.steps = steps;
    if (distance === undefined) {
      this.clockWaiting = undefined;
      return time - this.lastActive < deadlockAfter() ? "wait" : "deadlock";
    }
    const skipped = this.isSimulation ? distance : 0;
    const forOne = Math.max(WAIT_FOR_ONE, Math.min(skipped, SIMULATED_WAIT_FOR_ONE));
    const forSeries = Math.max(WAIT_FOR_SERIES, Math.min(skipped, SIMULATED_WAIT_FOR_SERIES));
    this.clockWaiting ??= time;
    const end = Math.min((workBegan ?? -Infinity) + forOne, this.clockWaiting + forSeries);
    if (time < end) return "wait";
    this.clockWaiting = undefined;
    return "moveClock";
  }
}
