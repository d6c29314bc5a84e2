/** Changes values and keeps their relations. @module */
import { setSample } from "../../tree/edits.ts";
import { holds, isLeaf, type Spot } from "../../tree/layout.ts";
import { compareSamples } from "../../tree/order.ts";
import { offset } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import { type Attempts, firstOf, impatient, type Pass, rearranging } from "../pass.ts";

const gcd = (a: number, b: number): number => b === 0 ? Math.abs(a) : gcd(b, a % b);

function* mapping(kind: ReadonlyArray<Spot>, image: (sample: number) => number): Attempts {
  if (!kind.every((leaf) => holds(leaf, image(leaf.sample)))) return;
  const moved = kind.filter(({ tree }) => image(tree.sample!) !== tree.sample);
  if (moved.length === 0) return;
  yield rearranging(moved.map((leaf) => setSample(leaf, image(leaf.sample) + 0)));
}

function* relabellings(kind: ReadonlyArray<Spot>, { settled }: Best): Attempts {
  const distinct = new Map(kind.map(({ tree }) => [tree.sample ?? 0, tree]));
  if (kind.length < 2) return;
  const [first, sorted] = [kind[0].tree, [...distinct.values()].sort(compareSamples)];
  const names = new Map([...distinct.keys()].map((sample, i) => [sample, sorted[i].sample!]));
  yield* mapping(kind, (sample) => names.get(sample)!);
  if (!settled.get(first.sample!)) yield* mapping(kind, (sample) => sample - offset(first));
  yield* mapping(kind, (sample) => 2 * first.range!.origin - sample);
  const divisor = [...distinct.keys()].reduce(gcd);
  if (divisor > 1 && !settled.get(first.sample!)) {
    yield* mapping(kind, (sample) => sample / divisor);
  }
}

/**
 * Changes all the samples of one range in a way that keeps their relations: renames them in order
 * of appearance, as with ids, or shifts, mirrors or divides them.
 */
export const relabelValues: Pass = impatient(function* (best) {
  const kinds = new Map<string, Array<Spot>>();
  for (const leaf of best.spots.filter(isLeaf)) {
    const bounds = `${leaf.range.min} ${leaf.range.max}`;
    (kinds.get(bounds) ?? kinds.set(bounds, []).get(bounds)!).push(leaf);
  }
  for (const kind of kinds.values()) if (yield* firstOf(relabellings(kind, best))) return;
});
