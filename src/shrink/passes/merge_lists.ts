/** Joins lists. @module */
import { cut, splice } from "../../tree/edits.ts";
import { areAlike, canShorten, childrenOf, isList, slack, type Spot } from "../../tree/layout.ts";
import { type Attempts, guessing, type Pass, rearranging } from "../pass.ts";

/** The first list in a subtree, as in a record that holds one. */
function listIn(spots: ReadonlyArray<Spot>, { position, end }: Spot): Spot | undefined {
  return spots.slice(position, Math.min(end, position + 8)).find((spot) =>
    isList(spot) && spot.sample > 0
  );
}

/** How many more children a list may have. */
const space = ({ length }: Spot): number => length ? length.range.max - length.sample : 0;

function* merges(outer: Spot, spots: ReadonlyArray<Spot>): Attempts {
  const lists = childrenOf(spots, outer).map((child) => listIn(spots, child));
  for (const [i, first] of lists.entries()) {
    if (first === undefined) continue;
    const [second, { children }] = [lists[i + 1], first.tree];
    // In a recursive value, the outer list can take the children itself.
    if (first.tree.range === outer.tree.range && children.length <= space(outer) + 1) {
      yield rearranging(splice(outer, i, i + 1, children));
    }
    if (!second || !areAlike(first, second) || first.length === second.length) continue;
    const count = Math.min(children.length, space(second));
    const from = children.length - count;
    const goesWhole = from === 0 && canShorten(outer);
    if (count === 0 || (!goesWhole && count > slack(first))) continue;
    yield rearranging([
      ...splice(second, 0, 0, children.slice(from)),
      ...goesWhole ? cut(outer, i) : splice(first, from, from + count),
    ]);
  }
}

/** Moves a list's children into the next list or its own parent, and deletes it once it is empty. */
export const mergeLists: Pass = guessing(({ tree }) => tree.children.length > 1, merges);
