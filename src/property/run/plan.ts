/** What the runner is told of a case, and what it tells of the case afterwards. @module */
import type { Picker } from "../../picking/picker.ts";
import type { Cursor } from "../../tree/cursor.ts";
import type { Recording } from "../../tree/recording.ts";
import type { Phase } from "../api/observation.ts";
import type { Draws } from "./draws.ts";
import type { Outcome } from "./outcome.ts";
import type { Readings } from "./readings.ts";

/** The description of one case. */
export interface CasePlan {
  readonly phase: Phase;
  /** Picks the samples of a case that has no recording. */
  readonly picker?: Picker | undefined;
  /** Reads a tree, and records what was read. Without it, the case builds no tree at all. */
  readonly recording: Recording | undefined;
  /** Counts the runs of one fresh case, for a body that tries each of several options in turn. */
  readonly variant?: number | undefined;
  /** Whether a recorded case lists its values. The body cannot mutate `"copied"` ones. */
  readonly values?: "listed" | "copied" | undefined;
  /** Asked just before the user's code is called, which true prevents. */
  readonly shouldSkip?: (() => boolean) | undefined;
  /** Values that stand in for the first draws. */
  readonly example?: ReadonlyArray<unknown> | undefined;
  /** How many milliseconds to wait for errors that come after the body has ended. */
  readonly lateWait?: number | undefined;
  /** Whether schedules and faults are picked afresh, whatever the tree holds of them. */
  readonly redrawsDecisions?: boolean | undefined;
}

/** A case that has ended. */
export interface CaseReport<O extends Outcome = Outcome> {
  readonly plan: CasePlan;
  readonly outcome: O;
  readonly cursor: Cursor;
  readonly recording: Recording | undefined;
  readonly draws: Draws | undefined;
  readonly readings: Readings | undefined;
  /** Whether it read a schedule, an order of promises or a list of faults. */
  readonly hasDecisions: boolean;
  readonly bugName?: string | undefined;
  /** Whether the search should run it again, as its next variant. */
  readonly wantsVariant: boolean;
}
