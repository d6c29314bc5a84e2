/** The option `simulate`: a whole case under one schedule, one clock and one seed. @module */
import * as Clock from "effect/Clock";
import * as Effect from "effect/Effect";
import { type DecidingCase, mayBeReported } from "../decisions/decisions.ts";
import type { Cursor } from "../tree/cursor.ts";
import { type LeakError, Leaks } from "./leaks.ts";
import { makeWaitsInVain } from "./outside_work.ts";
import { SeededRandomness } from "./randomness.ts";
import { explorationAt, runExplored } from "./run_explored.ts";
import { sparseTactic } from "./tactics.ts";
import { VirtualClock } from "./virtual_clock.ts";

/** Runs a case. `onLeak` gives its result if a fiber or a scope has outlived it. */
export const simulate = <A, E, R>(
  whole: Effect.Effect<A, E, R>,
  t: DecidingCase & { readonly cursor: Cursor; shared<State>(make: () => State): State },
  onLeak: (result: A, error: LeakError) => A,
): Effect.Effect<A, E, R> =>
  Effect.withFiber((caller) => {
    const leaks = new Leaks();
    const [cursor, randomness] = [t.cursor.fork(), new SeededRandomness(t.cursor.fork())];
    const exploration = explorationAt(cursor, caller, t, {
      isSimulation: true,
      isQuiet: true,
      onScope: leaks.onScope,
      around: randomness.during,
      waitsInVain: t.shared(makeWaitsInVain),
    });
    // A deadlock beside a fiber that sleeps in a loop cannot be told from a long wait, and times out.
    const text = (): string => exploration.waitsWhenStopped ?? "";
    if (mayBeReported(t)) t.attach({ title: "Fibers when the case was stopped", text });
    const { rng } = cursor.picker;
    if (rng.chance(0.5)) exploration.tactic = sparseTactic(rng);
    return Effect.acquireUseRelease(
      Effect.sync(() => randomness.begin()),
      () => runExplored(whole, exploration, leaks.find(exploration)),
      () => Effect.sync(() => randomness.end()),
    ).pipe(
      Effect.provideService(Clock.Clock, new VirtualClock(caller.getRef(Clock.Clock))),
      Effect.map((result) => leaks.error ? onLeak(result, leaks.error) : result),
    );
  });
