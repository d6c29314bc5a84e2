/** Test clocks under exploration: time moves only while no fiber can run. @module */
import type * as Clock from "effect/Clock";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import type { TestClock } from "effect/testing/TestClock";
import { unobserved } from "../effect_runtime/scheduling/observers.ts";
import {
  isTestClock,
  nextWakeOf,
  silenceWarning,
} from "../effect_runtime/scheduling/test_clock.ts";

/** A move of a clock that is made in parts, one for each instant at which a fiber wakes. */
interface Move {
  isDone: boolean;
  nextPart(): Effect.Effect<void>;
}

function moveTo(clock: TestClock, end: number): Move {
  return {
    isDone: false,
    nextPart() {
      const time = Math.min(nextWakeOf(clock), end);
      this.isDone = !(time < end);
      return clock.setTime(time);
    },
  };
}

/** The move is relative, so that concurrent moves add up. It keeps the nanoseconds exact. */
function moveBy(clock: TestClock, duration: Duration.Duration): Move {
  if (!Duration.isFinite(duration)) return moveTo(clock, Duration.toMillis(duration));
  let nanosLeft = Duration.toNanosUnsafe(duration);
  let reached = clock.currentTimeMillisUnsafe();
  let end = reached + Duration.toMillis(duration);
  return {
    isDone: false,
    nextPart() {
      const [time, nanos] = [clock.currentTimeMillisUnsafe(), clock.currentTimeNanosUnsafe()];
      end += time - reached; // This is 0 unless another fiber has moved the clock.
      reached = Math.min(nextWakeOf(clock), end);
      this.isDone = reached === end;
      const rest = Duration.nanos(nanosLeft);
      if (this.isDone && time + Duration.toMillis(rest) === end) return clock.adjust(rest);
      return Effect.map(clock.setTime(reached), () => {
        nanosLeft -= clock.currentTimeNanosUnsafe() - nanos;
      });
    },
  };
}

/** A TestClock that is built in a simulation takes the clock of the case for the live one. */
const onRealClock = <A, E, R>(effect: Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.clockWith((clock) => isTestClock(clock) ? clock.withLive(effect) : effect);

/** The test clocks that the fibers of one exploration use. */
export class TestTime {
  /** How many clocks are waking their sleepers. */
  private moving = 0;
  private readonly wrappers = new Map<TestClock, TestClock>();

  constructor(
    /** Waits until no other fiber can run. */
    private readonly untilIdle: Effect.Effect<void>,
    private readonly onMoved: () => void,
    private readonly isSimulation: boolean,
  ) {}

  get isMoving(): boolean {
    return this.moving > 0;
  }

  /**
   * For a test clock, a wrapper whose `adjust` lets every other fiber run first. Otherwise a fiber
   * that is held just before its sleep would miss the adjustment, and a correct test would fail.
   */
  wrapperFor(clock: Clock.Clock): TestClock | undefined {
    if (!isTestClock(clock) || "isWrapper" in clock) return undefined;
    // This saves the first sleeper some steps, so it would change the tokens of `Race.explore`.
    if (this.isSimulation) silenceWarning(clock);
    const wrapper: TestClock & { isWrapper?: true } = this.wrappers.get(clock) ?? {
      ...clock,
      isWrapper: true,
      ...this.isSimulation && { withLive: (effect) => clock.withLive(onRealClock(effect)) },
      setTime: (time: number) => this.run(moveTo(clock, time)),
      // Tokens count steps, so the step that reads the time must stay, though its value is unused.
      adjust: (duration: Duration.Input) =>
        Effect.flatMap(
          clock.currentTimeMillis,
          () => this.run(moveBy(clock, Duration.fromInputUnsafe(duration))),
        ),
    };
    this.wrappers.set(clock, wrapper);
    return wrapper;
  }

  /** How to wake the next sleepers, and how many milliseconds ahead they are, if there are any. */
  get nextWake(): { readonly wake: Effect.Effect<void>; readonly distance: number } | undefined {
    const clocks = [...this.wrappers.keys()].filter((clock) => nextWakeOf(clock) < Infinity);
    if (clocks.length === 0) return undefined;
    // In a simulation, a layer that is built beside `TestClock.layer()` sleeps on the clock of the
    // case. The two move together, or a loop on one would keep the other still for ever.
    if (!this.isSimulation) clocks.length = 1;
    const distances = clocks.map((clock) => nextWakeOf(clock) - clock.currentTimeMillisUnsafe());
    const distance = Math.min(...distances);
    const moves = clocks.map((clock, i) => {
      const isNext = distances[i] === distance;
      return moveTo(clock, isNext ? nextWakeOf(clock) : clock.currentTimeMillisUnsafe() + distance);
    });
    const nextPart = () => Effect.forEach(moves, (move) => move.nextPart(), { discard: true });
    return { wake: this.runPart(moves.length === 1 ? moves[0] : { nextPart }), distance };
  }

  private run(move: Move): Effect.Effect<void> {
    const goOn = () => move.isDone ? this.untilIdle : this.run(move);
    return Effect.flatMap(this.untilIdle, () => Effect.flatMap(this.runPart(move), goOn));
  }

  private runPart(move: Pick<Move, "nextPart">): Effect.Effect<void> {
    return unobserved(Effect.acquireUseRelease(
      Effect.sync(() => this.moving++),
      () => move.nextPart(),
      () => Effect.sync(() => (this.moving--, this.onMoved())),
    ));
  }
}
