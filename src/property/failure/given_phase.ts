/** Runs the argument arrays of the options `examples` and `from`. @module */
import type * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { invert } from "../../gen/invert.ts";
import { printPath } from "../../report/error.ts";
import type { Tree } from "../../tree/tree.ts";
import { LONG_WAIT } from "../guard/late_errors.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, type Trial } from "../run/trial.ts";
import { asItIs, type Counterexample } from "./finding.ts";
import { givenCase } from "./marked_trees.ts";
import { FoundFailure } from "./found_failure.ts";
import { runGiven, runTree } from "./replay.ts";
import type { StoredFailures } from "./stored.ts";

type Phase = Effect.fn.Return<Counterexample | undefined>;

/** The first example of this shard that fails, as it is. */
export function* tryExamples(session: Session): Phase {
  const { examples, shard, seed } = session.settings;
  for (let index = shard.index; index < examples.length; index += shard.count) {
    const trial = yield* runGiven(session, "example", index, seed);
    if (!hasFailed(trial)) continue;
    return asItIs(trial, `examples[${index}]`, { seed, tree: givenCase("example", index) });
  }
}

/** The first array of `from` that fails, shrunk. The trees of those before it go to `seeds`. */
export function* tryFrom(session: Session, store: StoredFailures, seeds: Array<Tree>): Phase {
  const { from, seed } = session.settings;
  for (const index of from.keys()) {
    const [origin, started] = [`from[${index}]`, now()];
    // The run shows which generator each value stands in for, also where the body draws.
    const given = yield* runGiven(session, "from", index, seed);
    const duration = now() - started;
    const tree = treeOf(session, given, index);
    if (!hasFailed(given)) {
      if (tree !== undefined) seeds.push(tree);
      continue;
    }
    const trial = tree && (yield* runTree(session, "from", tree, { lateWait: LONG_WAIT }));
    return trial && hasFailed(trial)
      ? yield* new FoundFailure(session, store, trial, origin, duration).run(false)
      : asItIs(given, origin, { seed, tree: givenCase("from", index) });
  }
}

/** The tree that the trial read, with a subtree in the place of each given value. */
function treeOf(session: Session, { draws, recording }: Trial, index: number): Tree | undefined {
  const children = [...recording.tree.children];
  for (const [position, entry] of draws.entries.entries()) {
    if (!("gen" in entry) || entry.gen === undefined) continue;
    const inversion = invert(entry.gen, entry.value);
    if (inversion._tag === "NotInverted") {
      const part = `from[${index}][${position}]${printPath(inversion.path)}`;
      return void session.warn(`${part} is run as it is, and not shrunk: ${inversion.reason}`);
    }
    children[position] = { ...inversion.tree, key: children[position]?.key };
  }
  return { ...recording.tree, children };
}
