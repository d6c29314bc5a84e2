/** The search for the least number that still fails. @module */
import type { Attempts, Candidate, Verdict } from "./pass.ts";

const decade = (n: number): number => String(n).length - 1;

/**
 * The next try between a distance that passes and one that fails. Limits in programs tend to be
 * small or round, so this finds the number of digits, and then one digit after another.
 */
function between(low: number, high: number): number {
  if (low === 1 && high <= 10) return 2;
  const [fewest, most] = [decade(low) + 1, decade(high - 1)];
  if (fewest <= most) return 10 ** Math.min(Math.max(2 * fewest - 2, 1), (fewest + most + 1) >> 1);
  const gap = 10 ** decade(high - low + 1);
  if (gap > 1 && low % gap === 0 && high <= (gap > 10 ? 100 : 10) * gap) {
    // Between neighbouring round numbers, the limit is likeliest at either end.
    if (high - low === gap) return high - 1;
    if (high - low === gap - 1) return low + 1;
  }
  const middle = low + (high - low) / 2;
  for (let unit = 10 ** most; unit > 1; unit /= 10) {
    const round = Math.round(middle / unit) * unit;
    if (round > low && round < high) return round;
  }
  return Math.floor(middle);
}

/** How many invalid candidates in a row may be stepped over when each costs a call. */
const MAX_STEPS_WITH_CALLS = 24;

/** The settings of one search. */
export interface Descent {
  /** How many invalid candidates in a row it steps over. */
  readonly steps: number;
  /** If so, it first tries the distances 0 and 1. If not, it first tries one less than it has. */
  readonly expectsProgress: boolean;
  /** The magnitude of the value at distance 0. The search prefers round values, not round distances. */
  readonly base?: number;
  /** A distance to try early, because another search ended there. */
  readonly guess?: number;
}

/** Where a search ended, and whether two neighbouring distances were seen to fail. */
interface DescentResult {
  readonly distance: number;
  readonly isThreshold: boolean;
}

/**
 * Finds the least distance below `high` whose candidate is accepted. It stops early if the one just
 * below `high` passes.
 */
export function* descend(
  high: number,
  candidateAt: (distance: number) => Candidate,
  { steps, expectsProgress, base = 0, guess = NaN }: Descent,
): Attempts<DescentResult> {
  let [low, found] = [-1, high];
  const next = (): number => low < 1 ? low + 1 : between(base + low, base + high) - base;

  /** Tries from `start` on, and narrows the interval by the first valid candidate. */
  function* narrow(start: number, direction: 1 | -1): Attempts {
    let [at, left] = [start, steps];
    let verdict: Verdict = yield candidateAt(at);
    while (verdict.invalid && at + direction > low && at + direction < high && left > 0) {
      left -= verdict.called ? Math.max(1, steps / MAX_STEPS_WITH_CALLS) : 1;
      verdict = yield candidateAt(at += direction);
    }
    // Every value in this stretch was rejected, so it probably lies outside a bound. Try fewer steps
    // next time.
    if (left <= 0) steps = Math.min(steps, 4);
    if (verdict.accepted) [found, high] = [at, Math.min(at, start)];
    else if (verdict.invalid && left > 0) high = direction > 0 ? start : at;
    else if (!verdict.invalid || direction > 0) low = Math.max(at, start);
  }

  while (expectsProgress && low < 1 && low + 1 < high) yield* narrow(next(), 1);
  const before = found;
  if (low + 1 < high) yield* narrow(high - 1, -1);
  const isThreshold = found < before;
  if (guess > low && guess < high) yield* narrow(guess, 1);
  if (high === guess && low + 1 < high) yield* narrow(high - 1, -1);
  while (low + 1 < high) {
    const middle = next();
    if (middle <= low || middle >= high) break; // Beyond 2^53, neighbours cannot be told apart.
    yield* narrow(middle, 1);
  }
  return { distance: found, isThreshold };
}
