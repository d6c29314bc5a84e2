/** A recorded run of one case. @module */
import type { Picker } from "../../picking/picker.ts";
import { Recording } from "../../tree/recording.ts";
import { type Tree, walk } from "../../tree/tree.ts";
import type { Draws } from "./draws.ts";
import type { Failed, Outcome } from "./outcome.ts";
import type { CaseReport } from "./plan.ts";

/** A case that has ended, with all that it read and drew. */
export interface Trial<O extends Outcome = Outcome> extends CaseReport<O> {
  readonly recording: Recording;
  readonly draws: Draws;
}

/** Whether the trial broke the property. */
export const hasFailed = (trial: Trial): trial is Trial<Failed> => trial.outcome._tag === "Failed";

/** Whether the error was a generator's, and not the body's. */
export const isGeneratorError = ({ draws, outcome }: Trial<Failed>): boolean =>
  draws.errors.has(outcome.error);

/** The report with some of its parts replaced. */
export function trialOf<O extends Outcome>(
  { plan, cursor, recording, draws, readings, hasDecisions, wantsVariant, bugName }: CaseReport,
  parts: Partial<Trial<O>> & { readonly outcome: O },
): Trial<O> {
  const own = { plan, cursor, recording: recording!, draws: draws!, readings };
  return { ...own, hasDecisions, wantsVariant, bugName, ...parts };
}

/** A recording of `tree` that gives up if far more is read than the tree holds. */
export function recordingOf(tree: Tree, picker: Picker, beyond?: Tree): Recording {
  const recording = new Recording(picker, tree, beyond);
  recording.room = 100_000;
  walk(tree, () => (recording.room += 2) > 0);
  return recording;
}
