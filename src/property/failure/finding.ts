/** What a check has found, before it is put into a result and a report. @module */
import type { Tree } from "../../tree/tree.ts";
import type { Remark } from "../../value/print.ts";
import type { Failed } from "../run/outcome.ts";
import type { Trial } from "../run/trial.ts";
import type { Rate } from "./repetition.ts";

/** Where a failure came from, in the words of the report. Undefined for the search. */
export type Origin = string | undefined;

/** A failure. */
export interface Counterexample {
  readonly _tag: "Falsified";
  readonly origin: Origin;
  /** The seed of the check that found it, if that was an earlier one. */
  readonly seed?: number;
  readonly first: Trial<Failed>;
  readonly last: Trial<Failed>;
  /** What its token holds. */
  readonly tree: Tree;
  readonly steps: ReadonlyArray<string>;
  /** Whether shrinking was turned off or cut short. */
  readonly isUnfinished?: boolean;
  /** How often it fails, if it has also been seen to pass. */
  readonly rate?: Rate;
  readonly remarks: ReadonlyArray<Remark>;
  readonly others: ReadonlyArray<Trial<Failed>>;
}

/** The end of a check. */
export type Finding =
  | Counterexample
  | { readonly _tag: "Stale"; readonly why: string; readonly seed?: number; readonly trial?: Trial }
  | { readonly _tag: "Done" | "OutOfTime" | "Exhausted" };

/** A failure that is reported as it is. */
export const asItIs = (
  trial: Trial<Failed>,
  origin: Origin,
  { seed, tree }: { readonly seed: number; readonly tree: Tree },
): Counterexample => ({
  _tag: "Falsified",
  origin,
  seed,
  tree,
  first: trial,
  last: trial,
  steps: [],
  remarks: [],
  others: [],
});
