/** The clock of a simulation. @module */
import * as Clock from "effect/Clock";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import { waitOn } from "../effect_runtime/scheduling/fibers.ts";

const toNanos = (millis: number): bigint =>
  BigInt(Math.floor(millis)) * 1_000_000n + BigInt(Math.round((millis - Math.floor(millis)) * 1e6));

/**
 * A clock that starts at 0, and that `TestClock`'s functions and an exploration can move. Effect's
 * own TestClock would cost every user its import, and each case a fiber and a real timer for its
 * warning. The members are own properties, because an exploration copies them into a wrapper.
 */
export class VirtualClock implements Clock.Clock {
  /** Keeps the report of a timeout from saying that nothing moves this clock. */
  readonly isSimulated = true;
  private time = 0;
  private nanos = 0n;
  private monotonicNanos = 0n;
  /** Sorted so that the next to wake is last. */
  private readonly sleeps: Array<{ readonly time: number; readonly wake: () => void }> = [];

  constructor(private readonly outer: Clock.Clock) {}

  readonly currentTimeMillisUnsafe = (): number => this.time;
  readonly currentTimeNanosUnsafe = (): bigint => this.nanos;
  readonly monotonicTimeNanosUnsafe = (): bigint => this.monotonicNanos;
  readonly currentTimeMillis: Effect.Effect<number> = Effect.sync(this.currentTimeMillisUnsafe);
  readonly currentTimeNanos: Effect.Effect<bigint> = Effect.sync(this.currentTimeNanosUnsafe);
  readonly monotonicTimeNanos: Effect.Effect<bigint> = Effect.sync(this.monotonicTimeNanosUnsafe);

  readonly sleep = (duration: Duration.Duration): Effect.Effect<void> => {
    const { sleeps } = this;
    const millis = Duration.toMillis(duration);
    return millis <= 0 ? Effect.yieldNow : waitOn(this, (resume) => {
      const sleep = { time: this.time + millis, wake: () => resume(Effect.void) };
      sleeps.splice(sleeps.findLastIndex(({ time }) => time > sleep.time) + 1, 0, sleep);
      return Effect.sync(() => {
        const index = sleeps.lastIndexOf(sleep);
        if (index >= 0) sleeps.splice(index, 1);
      });
    });
  };

  /** Only the first sleeper is listed, since an exploration reads no other. */
  readonly stateUnsafe = (): { timestamp: number; sleeps: Array<[number]> } => ({
    timestamp: this.time,
    sleeps: this.sleeps.slice(-1).map(({ time }) => [time]),
  });

  readonly setTime = (time: number): Effect.Effect<void> =>
    Effect.sync(() => this.moveTo(time, Number.isFinite(time) ? toNanos(time) : this.nanos));

  readonly adjust = (input: Duration.Input): Effect.Effect<void> =>
    Effect.suspend(() => {
      const duration = Duration.fromInputUnsafe(input);
      const time = this.time + Duration.toMillis(duration);
      if (!Number.isFinite(time)) return this.setTime(time);
      return Effect.sync(() => this.moveTo(time, this.nanos + Duration.toNanosUnsafe(duration)));
    });

  readonly withLive = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> => {
    const outer: Clock.Clock & Partial<Pick<VirtualClock, "withLive">> = this.outer;
    return outer.withLive?.(effect) ?? Effect.provideService(effect, Clock.Clock, outer);
  };

  private moveTo(time: number, nanos: bigint): void {
    const { sleeps } = this;
    if (nanos > this.nanos) this.monotonicNanos += nanos - this.nanos;
    [this.time, this.nanos] = [time, nanos];
    // One sleeper may interrupt another as it wakes, so all are taken out first.
    const due = sleeps.splice(sleeps.findLastIndex((sleep) => sleep.time > time) + 1);
    for (const { wake } of due.reverse()) wake();
  }
}
