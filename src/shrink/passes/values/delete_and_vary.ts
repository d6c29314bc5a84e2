/**
 * Looks for a smaller failure that is not a part of the present one. A parser that fails on `"[a"`
 * may also fail on `"#"`, and a heap that fails on seven numbers, on six in another order.
 * @module
 */
import { Rng } from "../../../picking/rng.ts";
import { type Change, cut, replace, setSample } from "../../../tree/edits.ts";
import {
  canShorten,
  childrenOf,
  layOut,
  leavesOf,
  slack,
  type Spot,
} from "../../../tree/layout.ts";
import { type Attempts, deleting, groupBy, guessing, type Pass, probing } from "../../pass.ts";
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
      const changes = rewrite(texts, (text) => text.split(character).join(other));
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

/** Five or more integers, one to an item, of which sorting has left some out of order. */
function unsortedIn(list: Spot, spots: ReadonlyArray<Spot>): Array<Spot> | undefined {
  const integers = leavesOf(spots, list).filter((leaf) => leaf.range.picking.meaning === "integer");
  return groupBy(integers, ({ range }) => range.max).find((leaves) =>
    leaves.length >= 5 && leaves.length <= list.sample &&
    leaves.some((leaf, i) => leaf.distance > (leaves[i + 1]?.distance ?? Infinity))
  );
}

/** Deletes random items of a list whose order matters, and gives the others random small integers. */
export const deleteAndRedraw: Pass = guessing(canShorten, function* (list, spots) {
  const leaves = spots.length > MAX_SIZE ? undefined : unsortedIn(list, spots);
  const rng = new Rng(list.sample);
  for (
    let tries = 0;
    leaves !== undefined && tries < Math.min(leaves.length ** 2 * 2, MAX_VARIATIONS);
    tries++
  ) {
    const count = Math.min(rng.int(1, rng.int(1, list.sample >> 1)), slack(list));
    const gone = new Set(Array.from({ length: count }, () => rng.int(0, list.sample - 1)));
    const most = rng.int(2, 4 * leaves.length);
    const values = leaves.map((leaf) => setSample(leaf, leaf.range.origin + rng.int(0, most)));
    const deletions = [...gone].sort((a, b) => b - a).flatMap((index) => cut(list, index));
    yield deleting([...values, ...deletions]);
  }
});
