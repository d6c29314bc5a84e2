/** Effect's TestClock under exploration: time moves only while nothing else can run. @module */
import type * as Clock from "effect/Clock";
import type * as Context from "effect/Context";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import type { TestClock } from "effect/testing/TestClock";

/** When the first sleeper wakes. */
const nextWake = (clock: TestClock): number => clock.stateUnsafe().sleeps[0]?.[0] ?? Infinity;

/** The test clocks that the fibers of one exploration use. */
export class TestTime {
  /** How many clocks are waking their sleepers. */
  private moving = 0;
  /** The stand-in for each clock. */
  private readonly standIns = new Map<TestClock, TestClock>();

  constructor(
    /** Waits until no other fiber can run. */
    private readonly settle: Effect.Effect<void>,
    /** What the clock's own work runs under. */
    private readonly backstage: Context.Context<never>,
    private readonly onMoved: () => void,
  ) {}

  get isMoving(): boolean {
    return this.moving > 0;
  }

  /**
   * For a test clock, one whose `adjust` lets every other fiber run first. Otherwise a fiber that
   * is held just before its sleep would miss the adjustment, and a sound test would fail.
   */
  standInFor(clock: Clock.Clock): TestClock | undefined {
    if (!("stateUnsafe" in clock) || "standsIn" in clock) return undefined;
    const real = clock as TestClock;
    const standIn = this.standIns.get(real) ?? {
      ...real,
      standsIn: true,
      setTime: (time: number) => this.runUntil(real, time),
      adjust: (duration: Duration.Input) =>
        Effect.flatMap(
          real.currentTimeMillis,
          (time) => this.runUntil(real, time + Duration.toMillis(duration)),
        ),
    };
    this.standIns.set(real, standIn);
    return standIn;
  }

  /** Wakes the next sleepers, if there are any. */
  get advance(): Effect.Effect<void> | undefined {
    for (const clock of this.standIns.keys()) {
      const time = nextWake(clock);
      if (time < Infinity) return this.moveTo(clock, time);
    }
    return undefined;
  }

  /** Stops at each instant at which a fiber wakes. */
  private runUntil(clock: TestClock, end: number): Effect.Effect<void> {
    return Effect.flatMap(this.settle, () => {
      const time = Math.min(nextWake(clock), end);
      const rest = time < end ? this.runUntil(clock, end) : this.settle;
      return Effect.andThen(this.moveTo(clock, time), rest);
    });
  }

  private moveTo(clock: TestClock, time: number): Effect.Effect<void> {
    return Effect.acquireUseRelease(
      Effect.sync(() => this.moving++),
      () => clock.setTime(time),
      () => Effect.sync(() => (this.moving--, this.onMoved())),
    ).pipe(Effect.provideContext(this.backstage));
  }
}
