/**
 * Looks for a smaller failure that is not a part of the present one. A parser that fails on `"[a"`
 * may also fail on `"#"`, and a heap that fails on seven numbers, on six in another order.
 * @module
 */
import { Rng } from "../../../picking/rng.ts";
import { type Change, cut, replace, setSample, splice } from "../../../tree/edits.ts";
import {
  canShorten,
  childrenOf,
  isLeaf,
  layOut,
  leavesOf,
  slack,
  type Spot,
} from "../../../tree/layout.ts";
import { fingerprint } from "../../../tree/order.ts";
import { fromRanks } from "../../../tree/permutation.ts";
import {
  asking,
  type Attempts,
  deleting,
  groupBy,
  guessing,
  type Pass,
  probing,
} from "../../pass.ts";
import { promotionsOf } from "../promote_descendants.ts";
import { PUNCTUATION, rewrite, textsIn } from "./characters.ts";

/** A larger tree has too many variations for a few of them to be worth trying. */
const MAX_SIZE = 200;

/** How many variations of the punctuation are tried in all. */
const MAX_VARIATIONS = 300;

/** Each other punctuation character in place of one that is neither a letter nor a digit. */
function* otherPunctuation(spots: ReadonlyArray<Spot>): Generator<Array<Change>> {
  const texts = textsIn(spots);
  for (
    const character of new Set(texts.flatMap(({ value }) => value.match(/[^a-z0-9]/giu) ?? []))
  ) {
    for (const other of PUNCTUATION) {
      const changes = rewrite(texts, character, other);
      if (changes.length > 0) yield changes;
    }
  }
}

function* punctuationVariations(spots: ReadonlyArray<Spot>): Attempts {
  if (spots.length > MAX_SIZE || otherPunctuation(spots).next().done) return;
  const queue: Array<Iterator<Array<Change>>> = [];
  for (const spot of spots) {
    const deletions = canShorten(spot)
      ? childrenOf(spots, spot).map(({ index }) => cut(spot, index))
      : [];
    const promotions = promotionsOf(spot, spots).map(({ tree }) => [replace(spot, tree)]);
    for (const changes of [...deletions, ...promotions]) {
      queue.push(otherPunctuation(layOut((yield probing(changes)).read)));
    }
  }
  // The smaller trees take turns, so that none uses up all the tries.
  for (let tries = 0; tries < MAX_VARIATIONS && queue.length > 0; tries++) {
    const [variations] = queue.splice(0, 1);
    const next = variations.next();
    if (next.done) continue;
    queue.push(variations);
    yield deleting(next.value);
  }
}

/** Deletes a part, and in the same step changes the punctuation that is left. */
export const deleteAndRepunctuate: Pass = guessing(
  ({ parent }) => parent === undefined,
  (_, spots) => punctuationVariations(spots),
);

const isInteger = (spot: Spot): boolean => isLeaf(spot) && spot.range.picking.meaning === "integer";

/** A special case: bytes. An encoder treats them by their place, so a shorter list needs other values. */
const areBytes = (leaves: ReadonlyArray<Spot>): boolean =>
  leaves.length > 1 && leaves.every(({ range }) => range.min === 0 && range.max === 255) &&
  leaves.some(({ sample }) => sample > 1);

/** Whether the order of five or more numbers matters: sorting left them unsorted, or reversed they pass. */
function* needsOrder(list: Spot, leaves: ReadonlyArray<Spot>): Attempts<boolean> {
  if (leaves.length < 5) return false;
  if (leaves.some((leaf, i) => leaf.distance > (leaves[i + 1]?.distance ?? Infinity))) return true;
  return !(yield asking(splice(list, 0, list.sample, list.tree.children.toReversed()))).fails;
}

/** Puts a number `distance` above its simplest value, or as near to that as it can be. */
function setSmall(spot: Spot, distance: number): Change {
  const { range: { origin, max }, tree } = spot;
  return isInteger(spot)
    ? setSample(spot, Math.min(origin + distance, max))
    : replace(spot, tree.scalar?.treeOf(distance) ?? tree);
}

/** Deletes random items of a list, and gives random small values to `leaves` and to the `indexes` into it. */
function* redrawings(list: Spot, leaves: Array<Spot>, indexes: Array<Spot>): Attempts {
  const [rng, isBytes] = [new Rng(list.sample), areBytes(leaves)];
  // The list may be one that has no duplicates, so distinct values stay distinct.
  const areDistinct = !isBytes &&
    new Set(leaves.map(({ tree }) => fingerprint(tree))).size === leaves.length;
  for (let byte = 0; isBytes && slack(list) >= list.sample - 1 && byte < 256; byte++) {
    yield deleting([setSample(leaves[0], byte), ...splice(list, 1, list.sample)]);
  }
  for (let left = isBytes ? 100 : Math.min(8 * leaves.length ** 2, 500); left > 0; left--) {
    // A list that is only a little shorter is the likeliest to fail.
    const count = Math.min(rng.int(1, rng.int(1, list.sample >> (isBytes ? 0 : 1))), slack(list));
    const gone = new Set(Array.from({ length: count }, () => rng.int(0, list.sample - 1)));
    const most = isBytes ? 255 : rng.int(2, 4 * leaves.length);
    const values = areDistinct
      ? fromRanks(leaves.map((_, i) => rng.int(0, leaves.length - 1 - i)))
      : leaves.map(() => rng.int(0, most));
    yield deleting([
      ...leaves.map((leaf, i) => setSmall(leaf, values[i])),
      ...indexes.map((index) => setSmall(index, rng.int(0, list.sample - 1))),
      ...[...gone].sort((a, b) => b - a).flatMap((index) => cut(list, index)),
    ]);
  }
}

/** Makes a list of numbers shorter, and in the same step gives its items other values. */
export const deleteAndRedraw: Pass = guessing(canShorten, function* (list, spots) {
  if (spots.length > MAX_SIZE) return;
  const inside = spots.slice(list.position, list.end)
    .filter((spot) => isInteger(spot) || typeof spot.tree.scalar?.value === "number");
  const indexes = leavesOf(spots, spots[0]).filter((leaf) =>
    isInteger(leaf) && !inside.includes(leaf) && leaf !== list.length && leaf.offset > 0 &&
    leaf.sample < list.sample
  );
  for (const leaves of groupBy(inside, ({ range }) => range.max)) {
    if (leaves.length <= list.sample && (areBytes(leaves) || (yield* needsOrder(list, leaves)))) {
      return yield* redrawings(list, leaves, indexes);
    }
  }
});
