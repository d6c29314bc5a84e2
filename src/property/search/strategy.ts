/** How a search chooses its cases. A strategy proposes a case, and observes how each one ended. @module */
import type { Dictionary } from "../../picking/dictionary.ts";
import type { Picker } from "../../picking/picker.ts";
import type { Tree } from "../../tree/tree.ts";
import type { CaseReport } from "../run/plan.ts";

/** Where a search stands. */
export interface Progress {
  /** How many cases have passed. */
  readonly runs: number;
  /** The number of the next case, among those of all shards. */
  readonly index: number;
  /** How many cases of this number were discarded. */
  readonly attempt: number;
}

/** A case to run. It never changes, since a failing case is run again from it. */
export interface Proposal {
  readonly phase: "search" | "target" | "guided";
  /** The tree to read. What it lacks is picked, and without it the whole case is. */
  readonly tree?: Tree | undefined;
  /** Values that the picks should favour. */
  readonly dictionary?: Dictionary | undefined;
  /** Makes the picker, in place of the one that the seed and the case's number give. */
  readonly picker?: (() => Picker) | undefined;
}

/** One way to choose cases. The search asks its strategies in order, and takes the first proposal. */
export interface Strategy {
  /** Whether it needs the tree of every case. Recording makes a quick case several times slower. */
  readonly readsTrees: boolean;
  /** Undefined leaves the choice to the next strategy. */
  propose(progress: Progress): Proposal | undefined;
  /** Called just before every recorded case, whichever strategy proposed it. */
  begin?(proposal: Proposal, progress: Progress): void;
  /** Called just after every case, whichever strategy proposed it. */
  observe(report: CaseReport, proposal: Proposal): void;
}

/** A case whose values depend only on the seed and its number. */
export const freshCase: Proposal = { phase: "search" };

/** Proposes a fresh case each time, and learns nothing. It is the last strategy of every search. */
export const blind: Strategy = { readsTrees: false, propose: () => freshCase, observe() {} };
