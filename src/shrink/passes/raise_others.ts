/** For a bug that needs enough in all, as a sum does: others carry what one gives up. @module */
import {
  areAlike,
  canShorten,
  type Change,
  childrenOf,
  cut,
  farEnd,
  isActive,
  isLeaf,
  leavesOf,
  lowerBy,
  setSample,
  type Spot,
} from "../../tree/layout.ts";
import {
  type Attempts,
  type Best,
  deleting,
  eachSpot,
  impatient,
  type Pass,
  rearranging,
} from "../pass.ts";
import { deleteChildren } from "./delete_children.ts";
import { lowerValues } from "./lower_samples.ts";
import { minimizeEarlyLeaves } from "./minimize_runs.ts";

/** Sends leaves to the far ends of their ranges. */
const raise = (leaves: ReadonlyArray<Spot>): Array<Change> =>
  leaves.filter((leaf) => leaf.tree.sample !== farEnd(leaf))
    .map((leaf) => setSample(leaf, farEnd(leaf)));

/** The children of a list that take its commonest branch. Without branches, that is all. */
function commonest(children: ReadonlyArray<Spot>): Array<Spot> {
  const groups = new Map<unknown, Array<Spot>>();
  for (const child of children) {
    const branch = child.tree.children[0]?.key;
    (groups.get(branch) ?? groups.set(branch, []).get(branch)!).push(child);
  }
  return [...groups.values()].reduce((most, group) => group.length > most.length ? group : most);
}

/** Deletes one of a list's like children, and raises the others. */
export const deleteAndRaise: Pass = impatient(function* (best: Best): Attempts {
  const isLong = (list: Spot): boolean => canShorten(list) && list.tree.sample! > 2;
  for (const list of eachSpot(best, isLong)) {
    const alike = commonest(childrenOf(best.spots, list));
    const raised = raise(alike.flatMap((child) => leavesOf(best.spots, child)).filter(isActive));
    if (raised.length < 2) continue;
    if (!(yield deleting([...raised, ...cut(list, alike[0].index)])).accepted) continue;
    // At once, or the raised samples would be taken for a cluster and lowered evenly.
    yield* deleteChildren(best);
    return yield* lowerValues(best);
  }
});

/** How many samples may refuse before the bug is taken to be of another kind. */
const REFUSALS = 2;

/** Lowers a sample, and raises all of its kind that come after it. */
export function* lowerAndRaise(best: Best): Attempts {
  let refusals = 0;
  for (const spot of eachSpot(best, (spot) => isLeaf(spot) && isActive(spot))) {
    const later = best.spots.slice(spot.end);
    const raised = raise(later.filter((leaf) => isLeaf(leaf) && areAlike(leaf, spot)));
    if (raised.length === 0) return;
    if ((yield rearranging([lowerBy(spot, 1), ...raised])).accepted) {
      yield* minimizeEarlyLeaves(best);
      return yield* lowerValues(best);
    }
    if (++refusals === REFUSALS) return;
  }
}
