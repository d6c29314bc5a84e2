/** Moves samples that depend on each other. @module */
import { lowerBy } from "../../tree/edits.ts";
import {
  areAlike,
  canLower,
  familyOf,
  isChoice,
  isLeaf,
  isRank,
  type Spot,
} from "../../tree/layout.ts";
import type { Best } from "../best.ts";
import { type Attempts, eachSpot, limited, lowering, missLimit, type Pass } from "../pass.ts";
import { inwards, slide } from "../slide.ts";
import { minimizeValues } from "./minimize_runs.ts";

function* lowerAll(
  best: Best,
  group: ReadonlyArray<Spot>,
  expectsProgress: boolean,
): Attempts<number> {
  const least = group.reduce((least, spot) => Math.min(least, spot.distance), Infinity);
  return yield* slide(best, group.map(inwards), least, { steps: missLimit(best), expectsProgress });
}

/** Whether two samples are equal, or large and nearly equal. The bug probably needs them to be. */
function areClose(a: Spot, b: Spot): boolean {
  const gap = Math.abs(a.sample - b.sample);
  return gap === 0 || (gap <= 16 && a.distance > 64 * gap);
}

function clustersOf(spots: ReadonlyArray<Spot>): Array<Array<Spot>> {
  const rising = spots.filter((spot) => canLower(spot) && !isChoice(spot) && !isRank(spot))
    .sort((a, b) => a.sample - b.sample);
  const clusters: Array<Array<Spot>> = [];
  const latest = new Map<unknown, Array<Spot>>();
  for (const spot of rising) {
    const cluster = latest.get(familyOf(spot.tree));
    if (cluster && areClose(cluster.at(-1)!, spot)) cluster.push(spot);
    else {
      clusters.push([spot]);
      latest.set(familyOf(spot.tree), clusters.at(-1)!);
    }
  }
  return clusters.filter((cluster) => cluster.length > 1);
}

const lowerEachCluster: Pass = limited(function* (best) {
  for (let [i, all] = [0, clustersOf(best.spots)]; i < all.length; i++) {
    const { spots } = best;
    yield* lowerAll(best, all[i], !best.settled.has(all[i][0].sample));
    if (best.spots !== spots) all = clustersOf(best.spots);
  }
});

const MANY = 16;

/** Lowers each group of equal or close samples by one amount. */
export function* lowerClusters(best: Best): Attempts {
  // So many close samples are probably close by chance, and most can go to their origins at once.
  if (clustersOf(best.spots).flat().length > MANY) yield* minimizeValues(best);
  yield* lowerEachCluster(best);
}

/** How many later samples each one is paired with. */
const PARTNERS = 6;

/** Each leaf that can be lowered, paired with the next few `wanted` leaves of its family. */
export function* pairs(best: Best, wanted: (spot: Spot) => boolean): Generator<[Spot, Spot]> {
  const isFirst = (spot: Spot | undefined): boolean => !!spot && isLeaf(spot) && canLower(spot);
  for (const { position } of eachSpot(best, isFirst)) {
    for (let at = position + 1, left = PARTNERS; left > 0 && at < best.spots.length; at++) {
      const [first, second] = [best.spots[position], best.spots[at]];
      if (!isFirst(first)) break;
      if (!isLeaf(second) || !areAlike(first, second) || !wanted(second)) continue;
      // A sample with a far narrower range, such as an index, is another kind of thing.
      if (first.distance > 16 * (second.range.max - second.range.min)) continue;
      left--;
      yield [first, second];
    }
  }
}

/** Lowers two samples by one amount, which keeps their difference; or flips a small difference. */
export const lowerPairs: Pass = limited(function* (best) {
  const tried = new Set<string>();
  for (const [first, second] of pairs(best, canLower)) {
    // In a run of equal samples, one pair stands for all.
    if (tried.size === tried.add(`${first.tree.sample} ${second.tree.sample}`).size) continue;
    if ((yield* lowerAll(best, [first, second], false)) > 0) continue;
    const gap = second.distance - first.distance;
    if (gap > 0 && gap <= 16 && gap < first.distance) yield lowering([lowerBy(second, 2 * gap)]);
  }
});
