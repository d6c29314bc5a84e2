/** How reliably a case fails, found by running it again. @module */
import type * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import type { Failed } from "../run/outcome.ts";
import { hasFailed, type Trial } from "../run/trial.ts";
import { MAX_TRIES } from "./marked_trees.ts";

/** How many runs of one case there were, and how many of them failed. */
export interface Rate {
  readonly failures: number;
  readonly runs: number;
}

/** A rate, with the last of its runs that failed. */
export interface Repeated extends Rate {
  readonly failed: Trial<Failed> | undefined;
}

/** How many runs show that a failure is reliable. One that fails 7 times in 10 is missed 1 in 1,000. */
export const RELIABLE_RUNS = 20;

/** How many runs a case gets in which to fail again. */
const MAX_RUNS = 200;

/** Runs a case until `isEnough`, or until `deadline`. The rate includes the runs in `before`. */
export function* repeat(
  run: () => Effect.Effect<Trial>,
  before: Repeated,
  deadline: number,
  isEnough: (rate: Rate) => boolean = isMeasured,
): Effect.fn.Return<Repeated> {
  let rate = before;
  while (!isEnough(rate) && now() < deadline) {
    const trial = yield* run();
    const runs = rate.runs + 1;
    rate = hasFailed(trial)
      ? { failed: trial, failures: rate.failures + 1, runs }
      : { ...rate, runs };
  }
  return rate;
}

const isMeasured = ({ failures, runs }: Rate): boolean =>
  runs >= MAX_RUNS || (runs >= RELIABLE_RUNS && failures >= 5);

/** How many runs of a case that fails at this rate all pass with no more than `chance`. */
export function triesFor({ failures, runs }: Rate, chance: number): number {
  // The true rate may well be lower than the one that was seen.
  const low = 0.6 * failures / runs;
  return Math.min(Math.ceil(Math.log(chance) / Math.log(1 - low)), MAX_TRIES);
}
