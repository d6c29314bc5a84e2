/** What the phases of one check share: the runner, the observer, the status line, warnings. @module */
import * as Effect from "effect/Effect";
import type { StatusLine } from "../../report/terminal.ts";
import type { Recording } from "../../tree/recording.ts";
import { RunningCase } from "./case.ts";
import { Draws } from "./draws.ts";
import type { Phase } from "../api/observation.ts";
import type { Settings } from "../api/options.ts";
import type { Outcome } from "./outcome.ts";
import { now } from "../../effect_runtime/real_time.ts";
import type { Runner } from "./runner.ts";
import type { Trial } from "./trial.ts";

/** How long a check runs before it shows its progress, and how often it then does. */
const [QUIET, REFRESH] = [1000, 100];

/** The most warnings in a report. */
const MAX_WARNINGS = 8;

const statuses = { Passed: "passed", Failed: "failed", Discarded: "discarded" } as const;

function reasonFor(outcome: Outcome): unknown {
  if (outcome._tag === "Failed") return outcome.error;
  return outcome._tag === "Discarded" ? outcome.reason : undefined;
}

/** How a recorded case is run. */
interface TrialOptions {
  /** Asked just before the body is called. With it, values are kept only if someone looks on. */
  readonly shouldSkip?: () => boolean;
  /** Values that stand in for the first draws. */
  readonly example?: ReadonlyArray<unknown>;
}

/** One check. */
export class Session {
  /** What the report should say besides the result. */
  readonly warnings: Set<string> = new Set();
  private readonly startedAt = Date.now();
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
    const { shouldSkip, example = [] } = options;
    const { verbose, observe } = this.settings;
    const draws = new Draws(shouldSkip === undefined || verbose || !!observe, [...example]);
    const t = new RunningCase(recording.cursor, draws, shouldSkip);
    const started = now();
    return Effect.flatMap(this.runner.runEffect(t), (ended) => {
      const outcome = this.observe(phase, t, ended, started);
      return outcome._tag === "Misused" && shouldSkip === undefined
        ? Effect.die(outcome.error)
        : Effect.succeed({ outcome, recording, draws, readings: t.readings });
    });
  }

  /** Tells the observer of a case, and gives its outcome back unless the observer throws. */
  observe(phase: Phase, t: RunningCase, outcome: Outcome, started: number): Outcome {
    const { observe, name, seed } = this.settings;
    if (!observe || outcome._tag === "Skipped" || outcome._tag === "Misused") return outcome;
    const { labels = [], notes = [], score } = t.readings ?? {};
    try {
      observe({
        name,
        seed,
        startedAt: this.startedAt,
        phase,
        status: statuses[outcome._tag],
        reason: reasonFor(outcome),
        values: t.witness!.values,
        labels: [...labels],
        notes,
        score,
        duration: now() - started,
      });
      return outcome;
    } catch (error) {
      return { _tag: "Misused", error: error as Error };
    }
  }
}
