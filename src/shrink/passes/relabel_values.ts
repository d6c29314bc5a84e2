/** Changes values and keeps their relations. @module */
import { setSample } from "../../tree/edits.ts";
import { holds, isLeaf, type Spot } from "../../tree/layout.ts";
import { compareSamples } from "../../tree/order.ts";
import type { Best } from "../best.ts";
import { type Attempts, firstOf, groupBy, limited, type Pass, rearranging } from "../pass.ts";

const gcd = (a: number, b: number): number => b === 0 ? Math.abs(a) : gcd(b, a % b);

/** Replaces every sample by its image, if all the ranges hold them. */
function* mapping(leaves: ReadonlyArray<Spot>, image: (sample: number) => number): Attempts {
  if (!leaves.every((leaf) => holds(leaf, image(leaf.sample)))) return;
  const moved = leaves.filter(({ sample }) => image(sample) !== sample);
  if (moved.length === 0) return;
  yield rearranging(moved.map((leaf) => setSample(leaf, image(leaf.sample) + 0)));
}

function* relabellings(leaves: ReadonlyArray<Spot>, { settled }: Best): Attempts {
  if (leaves.length < 2) return;
  const [first] = leaves;
  const { origin } = first.range;
  const distinct = new Map(leaves.map((leaf) => [leaf.sample, leaf]));
  const samples = [...distinct.keys()];
  const sorted = [...distinct.values()].sort((a, b) => compareSamples(a.tree, b.tree));
  const names = new Map(samples.map((sample, i) => [sample, sorted[i].sample]));
  const isThreshold = settled.get(first.sample);
  yield* mapping(leaves, (sample) => names.get(sample)!);
  if (!isThreshold) yield* mapping(leaves, (sample) => sample - first.offset);
  yield* mapping(leaves, (sample) => 2 * origin - sample);
  const divisor = samples.reduce(gcd);
  if (divisor > 1 && !isThreshold) yield* mapping(leaves, (sample) => sample / divisor);
  if (samples.length < 4) return;
  // Consecutive values in the same order, for a bug that depends only on comparisons.
  const ranks = new Map(samples.sort((a, b) => a - b).map((sample, rank) => [sample, rank]));
  const lowest = Math.max(origin - ranks.get(first.sample)!, first.range.min);
  yield* mapping(leaves, (sample) => lowest + ranks.get(sample)!);
}

/**
 * Changes all the samples of one range in a way that keeps their relations: renames them in order
 * of appearance, as with ids, or shifts, mirrors or divides them, or closes the gaps between them.
 */
export const relabelValues: Pass = limited(function* (best) {
  const groups = groupBy(best.spots.filter(isLeaf), ({ range }) => `${range.min} ${range.max}`);
  for (const leaves of groups) if (yield* firstOf(relabellings(leaves, best))) return;
});
