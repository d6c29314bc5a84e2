/** What the phases of one check share: the runner, the status line, warnings. @module */
import * as Effect from "effect/Effect";
import type { StatusLine } from "../../report/terminal.ts";
import type { Recording } from "../../tree/recording.ts";
import type { Phase } from "../api/observation.ts";
import type { Settings } from "../api/options.ts";
import type { CasePlan } from "./plan.ts";
import { now } from "../../effect_runtime/real_time.ts";
import type { Runner } from "./runner.ts";
import type { Trial } from "./trial.ts";

/** How long a check runs before it shows its progress, and how often it then does. */
const [QUIET, REFRESH] = [1000, 100];

/** The most warnings in a report. */
const MAX_WARNINGS = 8;

type TrialOptions = Pick<CasePlan, "shouldSkip" | "example" | "variant" | "redrawsDecisions">;

/** One check. */
export class Session {
  /** What the report should say besides the result. */
  readonly warnings: Set<string> = new Set();
  private nextStatus = now() + QUIET;

  constructor(
    readonly runner: Runner,
    readonly settings: Settings,
    private readonly statusLine: StatusLine | undefined,
  ) {}

  warn(text: string): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(text);
  }

  /** Shows how far a long check has come. */
  progress(status: () => string): void {
    if (this.statusLine === undefined || now() < this.nextStatus) return;
    this.nextStatus = now() + REFRESH;
    this.statusLine.show(status());
  }

  /** Runs a recorded case. A misuse ends the check, unless there is a failure to be lost by that. */
  run(phase: Phase, recording: Recording, options: TrialOptions = {}): Effect.Effect<Trial> {
    const isCandidate = options.shouldSkip !== undefined;
    const values = isCandidate && !this.settings.verbose ? "listed" : "copied";
    const plan = { phase, picker: recording.cursor.picker, recording, values, ...options } as const;
    return Effect.flatMap(this.runner.runEffect(plan), (report) => {
      for (const text of report.readings?.warnings ?? []) this.warn(text);
      return report.outcome._tag === "Misused" && !isCandidate
        ? Effect.die(report.outcome.error)
        : Effect.succeed(report as Trial);
    });
  }
}
