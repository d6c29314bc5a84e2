/** What a pass is. @module */
import { type Change, edit } from "../tree/edits.ts";
import type { Spot } from "../tree/layout.ts";
import type { Tree } from "../tree/tree.ts";
import type { Best, Purpose } from "./best.ts";

/** A tree to try. */
export interface Candidate {
  readonly tree: Tree;
  readonly purpose: Purpose;
}

/** What became of a candidate. */
export interface Verdict {
  readonly accepted: boolean;
  /** Whether the property is known to fail on it, in the way that is being shrunk. */
  readonly fails: boolean;
  /** Whether a filter or an assumption rejected it, so that it says nothing about the bug. */
  readonly invalid: boolean;
  /** Whether it cost a call of the property. */
  readonly called: boolean;
  /** The candidate as the generators read it. */
  readonly read: Tree;
}

/** Candidates, made one at a time: each may depend on the verdicts on those before. */
export type Attempts<A = void> = Generator<Candidate, A, Verdict>;

/** Proposes simpler trees. It knows nothing of generators. */
export type Pass = (best: Best) => Attempts;

const proposing = (purpose: Purpose): Proposing => (changes) => ({ tree: edit(changes), purpose });

type Proposing = (changes: ReadonlyArray<Change>) => Candidate;

/** Each makes a candidate with its own purpose from changes to the best tree. */
export const lowering: Proposing = proposing("lowering");
export const deleting: Proposing = proposing("deleting");
export const probing: Proposing = proposing("probe");
export const rearranging: Proposing = proposing("rearranging");
export const asking: Proposing = proposing("question");

/** How many guesses in a row may fail. Each costs a parse, so a big tree gets fewer. */
export const missLimit = ({ measured }: Best): number =>
  Math.max(12, Math.floor(40_000 / measured.size));

/** The fewest misses in a row that a search is allowed, since one binary search may have that many. */
const SEARCH_MISSES = 40;

/**
 * Makes a check of whether a pass that begins now has used up its share of a round: by missing too
 * often in a row, or by trying too many candidates, whether they helped or not.
 */
export function shareOfRound(best: Best, misses = SEARCH_MISSES): () => boolean {
  const start = best.tries;
  return () => {
    const tries = best.tries - start;
    return tries > Math.max(120, 200_000 / best.measured.size) ||
      Math.min(tries, best.misses) >= Math.max(misses, missLimit(best));
  };
}

/**
 * Each spot of the best tree in turn. After a success it goes on from there, not from the root. Once
 * the pass has used up its share, the rest of each wide node is left for the next round.
 */
export function* eachSpot(
  best: Best,
  wanted: (spot: Spot) => boolean,
  isUsedUp = shareOfRound(best),
): Generator<Spot> {
  for (let position = 0; position < best.spots.length; position++) {
    const spot = best.spots[position];
    if (spot.wideAncestor && isUsedUp()) {
      position = spot.wideAncestor.end - 1;
    } else if (wanted(spot)) yield spot;
  }
}

/** The items that have the same key, in the order in which the keys first come. */
export function groupBy<A>(items: Iterable<A>, keyOf: (item: A) => unknown): Array<Array<A>> {
  const groups = new Map<unknown, Array<A>>();
  for (const item of items) {
    const key = keyOf(item);
    groups.get(key)?.push(item) ?? groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Stops at the first candidate that is accepted, and says whether there was one. */
export function* firstOf(guesses: Attempts): Attempts<boolean> {
  for (let next = guesses.next(); !next.done;) {
    const verdict = yield next.value;
    if (verdict.accepted) return true;
    next = guesses.next(verdict);
  }
  return false;
}

/** The pass that makes guesses at each wanted spot, and stays there as long as one is accepted. */
export const guessing = (
  wanted: (spot: Spot) => boolean,
  guesses: (spot: Spot, spots: ReadonlyArray<Spot>) => Attempts,
): Pass =>
  limited(function* (best) {
    for (let position = 0; position < best.spots.length;) {
      const spot = best.spots[position];
      if (!(wanted(spot) && (yield* firstOf(guesses(spot, best.spots))))) position++;
    }
  });

/** Ends a pass that could go on guessing for quadratic time, once it has used up its share. */
export const limited = (pass: Pass): Pass =>
  function* (best) {
    const [attempts, isUsedUp] = [pass(best), shareOfRound(best, 0)];
    for (let next = attempts.next(); !next.done && !isUsedUp();) {
      next = attempts.next(yield next.value);
    }
  };
