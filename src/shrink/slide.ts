/** Moves several samples by the same amount, as far as the property still fails. @module */
import { edit, setSample } from "../tree/edits.ts";
import type { Spot } from "../tree/layout.ts";
import type { Best } from "./best.ts";
import { descend, type Descent } from "./descend.ts";
import type { Attempts, Candidate } from "./pass.ts";

/** A sample, and the direction in which it moves. */
type Move = readonly [spot: Spot, direction: number];

/** The move towards the origin. */
export const inwards = (spot: Spot): Move => [spot, -Math.sign(spot.offset)];

/** Moves each sample by one amount, of at most `most`. Returns that amount. */
export function* slide(
  best: Best,
  moves: ReadonlyArray<Move>,
  most: number,
  descent: Descent,
): Attempts<number> {
  const purpose = moves.every(([spot, direction]) => direction === inwards(spot)[1])
    ? "lowering"
    : "rearranging";
  // Counted back from the far end, which is exact even when `most` is beyond 2^53.
  const samplesAt = (left: number): Array<number> =>
    moves.map(([{ distance, range, sample }, direction]) => {
      const end = most === distance && purpose === "lowering"
        ? range.origin
        : sample + direction * most;
      return end - direction * left;
    });
  const candidateAt = (left: number): Candidate => ({
    tree: edit(samplesAt(left).map((sample, i) => setSample(moves[i][0], sample))),
    purpose,
  });
  const base = -moves[0][1] * samplesAt(0)[0];
  const { distance, isThreshold } = yield* descend(most, candidateAt, {
    ...descent,
    base: base > 0 && base < most ? base : 0,
    guess: -moves[0][1] * (best.lastThreshold ?? NaN) - base,
  });
  if (isThreshold && distance > 0) best.lastThreshold = samplesAt(distance)[0];
  if (distance < most || moves.length === 1) {
    for (const sample of samplesAt(distance)) {
      best.settled.set(sample, isThreshold || !!best.settled.get(sample));
    }
  }
  return most - distance;
}
