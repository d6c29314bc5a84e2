/** What to do when no fiber can run: wait for the world, move a test clock, or give up. @module */
import type * as Effect from "effect/Effect";
import { now } from "../effect_runtime/real_time.ts";

/**
 * In milliseconds: how long a promise or a live timer keeps a test clock from moving, and how long
 * a series of them does. Without that, every timeout on the test clock would beat real work.
 */
const [CLOCK_GRACE, CLOCK_LIMIT] = [50, 250];

/** How often to look again at what gives no notice when it changes, in milliseconds. */
const POLL = 2;

/** A moment at which no fiber can run. */
interface Scene {
  /** How many steps have been taken in all. */
  readonly steps: number;
  /**
   * Whether a fiber waits on a promise or a live timer, or one outside the exploration is awake.
   */
  readonly expecting: boolean;
  /** Wakes the next sleepers on a test clock, if there are any. */
  readonly advance: Effect.Effect<void> | undefined;
  /** How long the standstill must last to count as a deadlock, in milliseconds. */
  readonly deadlockAfter: () => number;
}

/** An Effect to run, how many milliseconds to wait before looking again, or the verdict. */
type Move = Effect.Effect<void> | number | "deadlock";

/** Times the standstills of one exploration. */
export class Standstill {
  private steps = -1;
  /** When anything was last seen to happen, or to be on its way. */
  private stirred = 0;
  /** When the latest wait for the world began, unless it is known to be over. */
  private expected: number | undefined = undefined;
  /** Since when a test clock has been kept from moving. */
  private stalled: number | undefined = undefined;

  /** A fiber has begun to wait on a promise or a live timer. */
  expect(): void {
    this.expected = now();
  }

  nextMove({ steps, expecting, advance, deadlockAfter }: Scene): Move {
    const time = now();
    if (expecting || steps !== this.steps) this.stirred = time;
    this.steps = steps;
    this.expected = expecting ? this.expected ?? time : undefined;
    if (advance !== undefined) {
      this.stalled ??= time;
      const graceEnd = (this.expected ?? -Infinity) + CLOCK_GRACE;
      if (time < Math.min(graceEnd, this.stalled + CLOCK_LIMIT)) return POLL;
      this.stalled = undefined;
      return advance;
    }
    this.stalled = undefined;
    return expecting || time - this.stirred < deadlockAfter() ? POLL : "deadlock";
  }
}
