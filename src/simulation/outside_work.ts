/**
 * The promises and real timers that fibers wait for. A test clock waits for them too. Otherwise
 * every timeout on it would fire before real work could finish.
 * @module
 */
import { now } from "../effect_runtime/real_time.ts";
import { type AnyFiber, isInterrupted } from "../effect_runtime/scheduling/fibers.ts";
import type { TrackedFiber } from "./tracked_fiber.ts";

/**
 * How many milliseconds one piece of work keeps a test clock from moving. In a simulation the clock
 * is not the user's choice, so it also keeps pace with real time, up to the second limit.
 */
export const [WAIT_FOR_ONE, SIMULATED_WAIT_FOR_ONE] = [50, 1000];

/**
 * For each place in the code, how many milliseconds a check has waited there for work that was
 * interrupted in the end. It is -Infinity once work at that place has finished.
 */
export type WaitsInVain = Map<number, number>;

/** Makes the {@link WaitsInVain} that the cases of one check share. */
export const makeWaitsInVain = (): WaitsInVain => new Map();

interface Work {
  /** When it was first waited for. A process that stalls before then does not use up the wait. */
  began: number | undefined;
  readonly place: number;
  /** The work of a finalizer runs to its end, although its fiber has been interrupted. */
  readonly isFinalizer: boolean;
  /** How many milliseconds a test clock has moved since. */
  skipped: number;
}

/** The pending work of one exploration. */
export class OutsideWork {
  private readonly pending = new Map<AnyFiber, Work>();

  /** Only a simulation gives `inVain`. */
  constructor(private readonly inVain: WaitsInVain | undefined) {}

  has(fiber: AnyFiber): boolean {
    return this.pending.has(fiber);
  }

  begin({ fiber, place }: TrackedFiber): void {
    this.pending.set(fiber, {
      began: undefined,
      place,
      isFinalizer: isInterrupted(fiber),
      skipped: 0,
    });
  }

  end(fiber: AnyFiber): void {
    const work = this.pending.get(fiber);
    if (work === undefined) return;
    this.pending.delete(fiber);
    const [time, isInVain] = [now(), isInterrupted(fiber) && !work.isFinalizer];
    const waited = isInVain ? time - (work.began ?? time) : -Infinity;
    this.inVain?.set(work.place, (this.inVain.get(work.place) ?? 0) + waited);
  }

  noteSkip(distance: number): void {
    for (const work of this.pending.values()) work.skipped += distance;
  }

  /** Since when the newest work has been waited for, or -Infinity if there is none. */
  get newest(): number {
    return this.latest((began) => began);
  }

  /**
   * The real time until which a test clock must not move by `distance`. Work that has never
   * finished, such as a server that listens, gets the short wait, or each case would take a second.
   */
  holdsClockUntil(distance: number): number {
    const { inVain } = this;
    return this.latest((began, { place, skipped }) => {
      const keepsPace = inVain !== undefined && (inVain.get(place) ?? 0) < SIMULATED_WAIT_FOR_ONE;
      const pace = keepsPace ? Math.min(skipped + distance, SIMULATED_WAIT_FOR_ONE) : 0;
      return began + Math.max(WAIT_FOR_ONE, pace);
    });
  }

  private latest(timeOf: (began: number, work: Work) => number): number {
    let latest = -Infinity;
    for (const work of this.pending.values()) {
      latest = Math.max(latest, timeOf(work.began ??= now(), work));
    }
    return latest;
  }
}
