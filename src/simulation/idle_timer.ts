/** Decides what to do when no fiber can run: wait, move a test clock, or report a deadlock. @module */
import { now } from "../effect_runtime/real_time.ts";

/**
 * How many milliseconds a series of promises or real timers keeps a test clock from moving. In a
 * simulation it is as long as the clock is about to skip, up to the second limit.
 */
const [WAIT_FOR_SERIES, SIMULATED_WAIT_FOR_SERIES] = [250, 5000];

/** The state of an exploration at a moment when no fiber can run. */
interface IdleState {
  /** How many steps have been taken in all. */
  readonly steps: number;
  /** The real time until which outside work keeps a test clock still. -Infinity if there is none. */
  readonly heldUntil: number;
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

  decide({ steps, heldUntil, distance, deadlockAfter }: IdleState) {
    const time = now();
    if (heldUntil > -Infinity || steps !== this.steps) this.lastActive = time;
    this.steps = steps;
    if (distance === undefined) {
      this.clockWaiting = undefined;
      return time - this.lastActive < deadlockAfter() ? "wait" : "deadlock";
    }
    const skipped = this.isSimulation ? distance : 0;
    const forSeries = Math.max(WAIT_FOR_SERIES, Math.min(skipped, SIMULATED_WAIT_FOR_SERIES));
    this.clockWaiting ??= time;
    if (time < Math.min(heldUntil, this.clockWaiting + forSeries)) return "wait";
    this.clockWaiting = undefined;
    return "moveClock";
  }
}
