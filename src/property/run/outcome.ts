/** How one case ends. @module */
import type * as Cause from "effect/Cause";

/** A case that broke the property. */
export interface Failed {
  readonly _tag: "Failed";
  readonly how: "false" | "error" | "timeout" | "death";
  /** What was thrown or failed with; for the other ways, an error that says what happened. */
  readonly error: unknown;
  /** The whole of an Effect's failure. */
  readonly cause?: Cause.Cause<unknown> | undefined;
  /** Where the error came from, if it was not the body's result. The report begins with it. */
  readonly source?: string | undefined;
  /** Whether the error came after the body had ended, and so shows only if it is waited for. */
  readonly isLate?: boolean | undefined;
}

/** The end of a case. */
export type Outcome =
  | Failed
  /** With a `warning`, the result looks like a failure that was not meant to pass. */
  | { readonly _tag: "Passed"; readonly warning?: string }
  /** The shrinker knew the outcome already, so the body was not called. */
  | { readonly _tag: "Skipped" }
  | { readonly _tag: "Discarded"; readonly reason: string }
  /** The property is not one that can be run. */
  | { readonly _tag: "Misused"; readonly error: Error };

/** The outcome of most cases. */
export const passed: Outcome = { _tag: "Passed" };

/** What a property gives in place of its body's result when it does not call the body. */
export const skipped: Outcome = { _tag: "Skipped" };
