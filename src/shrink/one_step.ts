import type { GaveUp } from "../picking/halt.ts";
import type { Recording } from "../tree/recording.ts";
import type { Tree } from "../tree/tree.ts";
import { type Step, stepsFromSync } from "./steps.ts";

/** @deprecated Use {@link stepsFromSync}. */
export const oneStepFrom = <A>(
  tree: Tree,
  seed: number,
  parse: (recording: Recording) => A | GaveUp,
  mode: "local" | "structural" = "local",
): Generator<Step<A>> => stepsFromSync(tree, seed, mode, parse);
