/** Follows hand-written shrinkers. @module */
import { layOut } from "../../tree/layout.ts";
import { offset, type Tree } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import { type Attempts, eachSpot, lowering } from "../pass.ts";

/** Walks each hand-written shrink tree greedily: the first alternative that fails, again and again. */
export function* takeSteps(best: Best): Attempts {
  for (const { position } of eachSpot(best, ({ tree }) => tree.mark === "steps")) {
    for (let alternative = 0; offset(best.spots[position].tree) > 0;) {
      const spot = best.spots[position];
      const step: Tree = { sample: alternative, children: [] };
      const sample = spot.sample - 1;
      const { accepted, read } = yield lowering([
        [spot, (tree) => ({ ...tree, sample, children: [...tree.children, step] })],
      ]);
      // The step is missing from what was read when there is no such alternative.
      if (layOut(read)[position]?.tree.sample !== sample) break;
      alternative = accepted ? 0 : alternative + 1;
    }
  }
}
