/** Takes earlier branches. @module */
import { setSample } from "../../tree/edits.ts";
import { canLower, isChoice, type Spot } from "../../tree/layout.ts";
import { Minimal } from "../../tree/tree.ts";
import { type Attempts, deleting, guessing, lowering, type Pass, rearranging } from "../pass.ts";

function* switches(spot: Spot): Attempts {
  // On Minimal, a recursive choice takes the branch that ends, which may be a later one.
  if (spot.tree.recurs && !spot.pinned) yield deleting([[spot, () => Minimal]]);
  for (let key = 0; isChoice(spot) && key < spot.sample; key++) {
    for (const content of [spot.tree.children[0], Minimal]) {
      yield rearranging([[
        spot,
        (tree) => ({ ...tree, sample: key, children: [{ ...content, key }] }),
      ]]);
    }
    yield lowering([setSample(spot, key)]);
  }
}

/**
 * Takes an earlier branch, and gives it the present branch's subtree, or Minimal, or else the one
 * that it had before.
 */
export const switchBranches: Pass = guessing(
  (spot) => isChoice(spot) && canLower(spot) || !!spot.tree.recurs,
  switches,
);
