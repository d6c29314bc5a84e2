/** One timer for all the cases of a check: a timer for each would cost more than a quick case. @module */
import { after, now } from "../../effect_runtime/real_time.ts";

/** How often, within the limit, a wait whose start is not known is looked for. */
const LOOKS = 20;

/** Calls back when a wait has lasted too long. It watches one wait at a time. */
export class Watchdog {
  private isWatching = false;
  private started: number | undefined = undefined;
  private cancel: (() => void) | undefined = undefined;

  constructor(private readonly limit: number, private readonly onExpiry: () => void) {}

  /** Without `started`, no clock is read: the wait counts from when the timer first sees it. */
  watch(started: number | undefined): void {
    this.isWatching = true;
    this.started = started;
    if (this.cancel === undefined) this.sleep();
  }

  /** Lets the wait last that much longer. */
  extend(millis: number): void {
    if (this.started !== undefined) this.started += millis;
  }

  /** The wait is over. The timer runs on, for the next one. */
  release(): void {
    this.isWatching = false;
  }

  stop(): void {
    this.cancel?.();
    this.cancel = undefined;
  }

  private sleep(): void {
    const { limit, started } = this;
    const left = started === undefined ? Infinity : started + limit - now();
    this.cancel = after(Math.min(left, limit / LOOKS), this.wake);
  }

  private readonly wake = (): void => {
    this.cancel = undefined;
    if (!this.isWatching) return;
    if (now() < (this.started ??= now()) + this.limit) this.sleep();
    else this.onExpiry();
  };
}
