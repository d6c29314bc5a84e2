/** Stops a search through a shrinker that cycles or does not end. @module */
import { print } from "../value/print.ts";

/** Thrown in place of the next candidate when a shrinker cycles or does not end. */
export class RunawayShrinkerError extends Error {
  override readonly name = "RunawayShrinkerError";
}

/** Bounds on one search through a shrinker's candidates. */
export interface Limits {
  readonly maxCandidates: number;
  /** Catches values that grow, which make each candidate slower than the last. */
  readonly milliseconds: number;
}

/** In a mapped tree a value may equal its parent, so one repeat does not prove a cycle. */
const MAX_REPEATS = 1_000;

/** Saved at import, because a test may install fake timers. */
const now = Date.now;

/** Watches a search, and throws a `RunawayShrinkerError` once it cannot be expected to end. */
export class RunawayGuard {
  private readonly seen = new Set<string>();
  private candidates = 0;
  private repeats = 0;
  private since = now();

  constructor(private readonly search: string, private readonly limits: Limits) {}

  /** Counts a candidate that the search is about to look at. */
  count(): void {
    const { maxCandidates, milliseconds } = this.limits;
    if (++this.candidates > maxCandidates) this.giveUp(`${maxCandidates} candidates`);
    if (now() - this.since > milliseconds) this.giveUp(`${milliseconds} ms`);
  }

  /** Notes that the search goes down into a value, and says whether that value is new. */
  descend(value: unknown, key: string): boolean {
    this.repeats = this.seen.has(key) ? this.repeats + 1 : 0;
    this.seen.add(key);
    if (this.repeats <= MAX_REPEATS) return this.repeats === 0;
    throw new RunawayShrinkerError(
      `the shrinker returns its input or cycles: it keeps coming back to ${print(value)}`,
    );
  }

  /** Starts the time limit again, after time that the search did not spend itself. */
  restartClock(): void {
    this.since = now();
  }

  private giveUp(spent: string): never {
    throw new RunawayShrinkerError(
      `the shrinker may never end: ${this.search} gave up after ${spent}`,
    );
  }
}
