/** The passes of each mode, in the order they run. @module */
import type { Pass } from "./pass.ts";
import {
  deleteAndAdd,
  deleteAndRaise,
  deleteAndRenumber,
  deleteIndexed,
  lowerAndRaise,
  moveAmounts,
} from "./passes/compensate.ts";
import { deleteChildren } from "./passes/delete_children.ts";
import { deleteRounds } from "./passes/delete_rounds.ts";
import { deleteCounterparts, deleteTogether } from "./passes/delete_together.ts";
import { lowerSamples, lowerValues } from "./passes/lower_samples.ts";
import { lowerClusters, lowerPairs } from "./passes/lower_together.ts";
import { mergeLists } from "./passes/merge_lists.ts";
import { minimizeRuns, minimizeValues } from "./passes/minimize_runs.ts";
import {
  promoteAcrossKinds,
  promoteChildren,
  promoteGrandchildren,
  promoteTogether,
} from "./passes/promote_descendants.ts";
import { relabelValues } from "./passes/relabel_values.ts";
import { reorderSiblings } from "./passes/reorder_siblings.ts";
import { switchBranches } from "./passes/switch_branches.ts";
import { takeSteps } from "./passes/take_steps.ts";
import { thinLongLists } from "./passes/thin_long_lists.ts";
import { sortPermutations } from "./passes/sort_permutations.ts";
import { simplifyCharacters } from "./passes/values/characters.ts";
import { deleteAndRedraw, deleteAndRepunctuate } from "./passes/values/delete_and_vary.ts";
import { shortenFloats } from "./passes/values/floats.ts";
import { lowerPastGaps, lowerRelatedIntegers } from "./passes/values/integers.ts";

/** How far a failure is shrunk. */
export type Mode = "structural" | "local" | "none";

/** The passes of a mode, by name, in the order they run. */
export interface Plan {
  /** Those that do most of the work. The ones that cut away the most come first. */
  readonly main: Record<string, Pass>;
  /** Those that change several things at once, for a tree that the main ones cannot improve. */
  readonly fallback: Record<string, Pass>;
  /** Costly searches that run when no other helps. They may make a float larger to make it shorter. */
  readonly last: Record<string, Pass>;
}

export const plans: Readonly<Record<Mode, Plan>> = {
  none: { main: {}, fallback: {}, last: {} },
  local: { main: { minimizeRuns, lowerSamples, takeSteps }, fallback: {}, last: {} },
  structural: {
    main: {
      thinLongLists,
      promoteChildren,
      deleteIndexed,
      deleteCounterparts,
      deleteChildren,
      // Again, for the inner lists that are left.
      deleteInnerCounterparts: deleteCounterparts,
      deleteRounds,
      deleteAndRaise,
      mergeLists,
      sortPermutations,
      lowerClusters,
      minimizeValues,
      lowerValues,
      takeSteps,
      reorderSiblings,
    },
    fallback: {
      deleteAndRenumber,
      deleteTogether,
      moveAmounts,
      relabelValues,
      lowerAndRaise,
      switchBranches,
      lowerPairs,
      deleteAndAdd,
      promoteGrandchildren,
      promoteTogether,
      promoteAcrossKinds,
      lowerRelatedIntegers,
    },
    last: {
      lowerPastGaps,
      simplifyCharacters,
      shortenFloats,
      deleteAndRedraw,
      deleteAndRepunctuate,
    },
  },
};
