/** Shortens loops. @module */
import type { Change } from "../../tree/edits.ts";
import { areInterchangeable, counterpart, type Spot, width } from "../../tree/layout.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import { type Attempts, deleting, eachSpot, limited, type Pass, probing } from "../pass.ts";
import { trim } from "../trim.ts";

/** How many draws may come before a loop. */
const PREAMBLE = 8;

/** The children that open the rounds of a loop, if the one at `first` is its condition. */
function roundsFrom({ children }: Tree, first: number): Array<number> {
  const condition = children[first];
  if (condition.range === undefined) return [];
  const starts = [...children.keys()].filter((i) => areInterchangeable(children[i], condition));
  return starts[0] === first ? starts : [];
}

function* deleteRoundsOf(best: Best, spot: Spot, starts: ReadonlyArray<number>): Attempts<boolean> {
  let { children } = spot.tree;
  const without = (from: number, to: number): ReadonlyArray<Tree> =>
    children.toSpliced(starts[from], starts[to] - starts[from]);
  const holding = (children: ReadonlyArray<Tree>): Array<Change> => [
    [spot, (tree) => ({ ...tree, children })],
  ];

  // A loop stops before the rounds that are moved to its end, where other code reads on.
  const moved = [...without(0, 1), ...children.slice(starts[0], starts[1])];
  const { read, accepted } = yield probing(holding(moved));
  if (accepted) return true;
  if (width(counterpart(spot, read) ?? spot.tree) >= children.length) return false;
  yield* trim(best, starts.length - 1, function* (from, to) {
    const fewer = without(from, to);
    const { accepted } = yield deleting(holding(fewer));
    if (accepted) children = fewer;
    return accepted;
  });
  return true;
}

/** Deletes rounds of a loop that draws whether to go on, and so has no length. */
export const deleteRounds: Pass = limited(function* (best: Best) {
  const mayLoop = ({ tree }: Spot): boolean =>
    tree.mark === undefined && width(tree) > 2 && tree.kind !== "list" &&
    tree.kind !== "permutation";
  for (const spot of eachSpot(best, mayLoop)) {
    const { children } = spot.tree;
    for (let first = 0; first < Math.min(PREAMBLE, children.length); first++) {
      const starts = roundsFrom(spot.tree, first);
      const ending = children[starts.at(-1)!]?.sample;
      const endsOnce = starts.length > 1 &&
        starts.filter((i) => children[i].sample === ending).length === 1;
      if (endsOnce && (yield* deleteRoundsOf(best, spot, starts))) break;
    }
  }
});
