/** Decides what to do when no fiber can run: wait, move a test clock, or report a deadlock. @module */
import { now } from "../effect_runtime/real_time.ts";

/**
 * In milliseconds: how long one piece of outside work (a promise or a real timer) keeps a test
 * clock from moving, and how long a series of them does. Without this wait, every timeout on the
 * test clock would fire before real work could finish.
 */
const [WAIT_FOR_ONE, WAIT_FOR_SERIES] = [50, 250];

/** The state of an exploration at a moment when no fiber can run. */
interface IdleState {
  /** How many steps have been taken in all. */
  readonly steps: number;
  /** Whether a fiber waits for outside work, or a fiber outside the exploration is running. */
  readonly hasOutsideWork: boolean;
  /** Whether a fiber sleeps on a test clock. */
  readonly hasSleeper: boolean;
  /** How long nothing must happen before that counts as a deadlock, in milliseconds. */
  readonly deadlockAfter: () => number;
}

/** Measures, in real time, how long one exploration has been idle. */
export class IdleTimer {
  private steps = -1;
  /** When a step was last taken, or outside work was last seen. */
  private lastActive = 0;
  /** When the latest outside work began, unless it is known to be over. */
  private workBegan: number | undefined = undefined;
  /** Since when a test clock has been kept from moving. */
  private clockWaiting: number | undefined = undefined;

  /** A fiber has begun to wait for outside work. */
  noteOutsideWork(): void {
    this.workBegan = now();
  }

  decide({ steps, hasOutsideWork, hasSleeper, deadlockAfter }: IdleState) {
    const time = now();
    if (hasOutsideWork || steps !== this.steps) this.lastActive = time;
    this.steps = steps;
    this.workBegan = hasOutsideWork ? this.workBegan ?? time : undefined;
    if (hasSleeper) {
      this.clockWaiting ??= time;
      const workEnd = (this.workBegan ?? -Infinity) + WAIT_FOR_ONE;
      if (time < Math.min(workEnd, this.clockWaiting + WAIT_FOR_SERIES)) return "wait";
      this.clockWaiting = undefined;
      return "moveClock";
    }
    this.clockWaiting = undefined;
    return hasOutsideWork || time - this.lastActive < deadlockAfter() ? "wait" : "deadlock";
  }
}
