/** The trees that are one shrink step away, for those who want to look at steps. @module */
import { GaveUp } from "../picking/halt.ts";
import { fingerprint, nodesOf, shortlex } from "../tree/order.ts";
import { Picker } from "../picking/picker.ts";
import { Recording } from "../tree/recording.ts";
import type { Tree } from "../tree/tree.ts";
import { dichotomy } from "../shrink_tree/shrink.ts";
import { distanceOf, isActive, layOut, lowerBy } from "../tree/layout.ts";
import { type Attempts, type Best, eachSpot, lowering } from "./pass.ts";
import { lowerSamples } from "./passes/lower_samples.ts";
import { minimizeRuns } from "./passes/minimize_runs.ts";
import { takeSteps } from "./passes/take_steps.ts";

/** Stands for the values that a search goes on to, which it does only after a success. */
function* bisect(best: Best): Attempts {
  for (const spot of eachSpot(best, isActive)) {
    const distance = distanceOf(spot);
    for (const left of dichotomy(Math.min(distance, Number.MAX_SAFE_INTEGER))) {
      yield lowering([lowerBy(spot, distance - left)]);
    }
  }
}

/** What the local passes propose from `tree` when nothing is accepted, each distinct tree once. */
export function* oneStepFrom<A>(
  tree: Tree,
  seed: number,
  parse: (recording: Recording) => A | GaveUp,
): Generator<{ readonly tree: Tree; readonly value: A }> {
  const [best, nodes, seen] = [
    { spots: layOut(tree), settled: new Map<number, boolean>() },
    nodesOf(tree),
    new Set([fingerprint(tree)]),
  ];
  for (const pass of [minimizeRuns, bisect, lowerSamples, takeSteps]) {
    const attempts = pass(best);
    for (let next = attempts.next(); !next.done;) {
      const recording = new Recording(new Picker(seed), next.value.tree);
      const value = parse(recording);
      const read = recording.tree;
      const invalid = value instanceof GaveUp;
      const isSimpler = !recording.repaired || shortlex(nodesOf(read), nodes) < 0;
      if (!invalid && isSimpler && seen.size < seen.add(fingerprint(read)).size) {
        yield { tree: read, value };
      }
      next = attempts.next({ accepted: false, invalid, called: false, read });
    }
  }
}
