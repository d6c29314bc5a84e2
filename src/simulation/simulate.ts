/** The option `simulate`: a whole case under one schedule, one clock and one seed. @module */
import * as Clock from "effect/Clock";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type { DecidingCase } from "../decisions/decisions.ts";
import { withRandomBytes } from "../effect_runtime/scheduling/web_crypto.ts";
import { evenly } from "../picking/picking.ts";
import { makeRange } from "../picking/range.ts";
import { Rng } from "../picking/rng.ts";
import type { Cursor } from "../tree/cursor.ts";
import { type LeakError, Leaks } from "./leaks.ts";
import { explorationAt, runExplored } from "./run_explored.ts";
import { sparseTactic } from "./tactics.ts";
import { VirtualClock } from "./virtual_clock.ts";

const seeds = makeRange(0, 2 ** 31 - 1, evenly);

/**
 * Only the seed of the bytes is in the tree. If each byte were, shrinking would make them all 0,
 * and identifiers that never collide in production would collide.
 */
function randomBytesAt(cursor: Cursor): () => number {
  let rng: Rng | undefined;
  return () => (rng ??= new Rng(cursor.sample(seeds))).below(256);
}

/** Runs a case. `onLeak` gives its result if a fiber or a scope has outlived it. */
export const simulate = <A, E, R>(
  whole: Effect.Effect<A, E, R>,
  t: DecidingCase & { readonly cursor: Cursor },
  onLeak: (result: A, error: LeakError) => A,
): Effect.Effect<A, E, R> =>
  Effect.withFiber((caller) => {
    const leaks = new Leaks();
    const settings = { isSimulation: true, isQuiet: true, onScope: leaks.onScope };
    const cursor = t.cursor.fork();
    const exploration = explorationAt(cursor, caller, t, settings);
    const { rng } = cursor.picker;
    if (rng.chance(0.5)) exploration.tactic = sparseTactic(rng);
    const clock = Context.make(Clock.Clock, new VirtualClock(caller.getRef(Clock.Clock)));
    return runExplored(whole, exploration, leaks.find(exploration)).pipe(
      Effect.provideContext(withRandomBytes(clock, caller.context, randomBytesAt(t.cursor.fork()))),
      Effect.map((result) => leaks.error ? onLeak(result, leaks.error) : result),
    );
  });
