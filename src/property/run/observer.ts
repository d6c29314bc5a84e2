/** Turns the report of a case into a record for the option `observe`. @module */
import type { Settings } from "../api/options.ts";
import type { Observer } from "./runner.ts";

const statuses = { Passed: "passed", Failed: "failed", Discarded: "discarded" } as const;

/** The observer of a check that starts now, if it has the option. */
export function observerFor({ observe, name, seed }: Settings): Observer | undefined {
  const startedAt = Date.now();
  return observe && (({ plan, outcome, draws, readings }, duration) => {
    if (outcome._tag === "Skipped" || outcome._tag === "Misused") return;
    const { labels = [], notes = [], score } = readings ?? {};
    observe({
      name,
      seed,
      startedAt,
      phase: plan.phase,
      status: statuses[outcome._tag],
      reason: "error" in outcome ? outcome.error : "reason" in outcome ? outcome.reason : undefined,
      values: draws!.values,
      labels: [...labels],
      notes,
      score,
      duration,
    });
  });
}
