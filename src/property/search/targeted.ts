/** The strategy that follows `t.target`. @module */
import type { Settings } from "../api/options.ts";
import { Climber } from "./climb.ts";
import type { Strategy } from "./strategy.ts";

/** Proposes neighbours of the case with the highest score so far. */
export function targeted({ seed, runs, shard }: Settings): Strategy {
  const climber = new Climber(seed);
  // Fresh cases first find a place to start. After that, they keep every fourth turn, and take over
  // from a proposal that was discarded.
  const start = Math.min(runs / shard.count / 5, 100);
  return {
    readsTrees: true,
    propose({ runs: passed, index, attempt }) {
      const isOurTurn = passed >= start && index < runs && passed % 4 !== 0 && attempt === 0;
      const tree = isOurTurn ? climber.propose() : undefined;
      return tree && { phase: "target", tree };
    },
    observe({ outcome, recording, readings }) {
      climber.add(recording!.tree, outcome._tag === "Passed" ? readings?.score : undefined);
    },
  };
}
