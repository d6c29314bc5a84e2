/** What the phases of one check share: the runner, the status line, the journal, warnings. @module */
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import type { StatusLine } from "../../report/terminal.ts";
import { printValues } from "../../report/text.ts";
import type { Recording } from "../../tree/recording.ts";
import { encodeToken } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Phase } from "../api/observation.ts";
import type { Settings } from "../api/options.ts";
import type { Journal } from "../guard/journal.ts";
import type { CasePlan, CaseReport } from "./plan.ts";
import type { Runner } from "./runner.ts";
import type { Trial } from "./trial.ts";

/** How long a check runs before it shows its progress, and how often it then does. */
const [QUIET, REFRESH] = [1000, 100];

/** The most warnings in a report. */
const MAX_WARNINGS = 8;

/** What a recorded case may be told besides its tree. */
export type TrialOptions = Pick<
  CasePlan,
  "shouldSkip" | "example" | "variant" | "redrawsDecisions" | "lateWait"
>;

/** What the caller of a check, not the user, decides. */
export interface RunMode {
  /** Whether a body must not return work to wait for. */
  readonly sync?: boolean | undefined;
  readonly statusLine?: StatusLine | undefined;
  /** The milliseconds until a test runner gives up. A failure must be reported before that. */
  readonly timeLeft?: number | undefined;
  /** Gets the seed and the input that was running, if the check is interrupted. */
  readonly onInterrupt?: ((running: string) => void) | undefined;
  /** Replaces the rule for how many cases may be discarded. */
  readonly maxDiscards?: number | undefined;
  /** How many milliseconds a case may wait without the option `timeout`. */
  readonly defaultTimeout?: number | undefined;
  /** Aborted when a runner that keeps uncaught errors to itself has failed the test for one. */
  readonly failedByRunner?: AbortSignal | undefined;
  /** Leaves unhandled rejections and uncaught errors to the listeners of the process. */
  readonly ignoresUncaught?: boolean | undefined;
}

/** One check. */
export class Session {
  /** What the report should say besides the result. */
  readonly warnings: Set<string> = new Set();
  /** When the test runner gives up. */
  readonly deadline: number;
  /** How long every case waits for late errors. Set once one is known to cause them. */
  lateWait: number | undefined = undefined;
  /** Makes a recording that reads the search's last case again. */
  recordAgain: (() => Recording) | undefined = undefined;
  /** The token of the failure that is being shrunk. */
  found: (() => string) | undefined = undefined;
  private nextStatus = now() + QUIET;

  constructor(
    readonly runner: Runner,
    readonly settings: Settings,
    readonly journal: Journal,
    readonly mode: RunMode,
  ) {
    this.deadline = now() + (mode.timeLeft ?? Infinity);
  }

  warn(text: string): void {
    if (this.warnings.size < MAX_WARNINGS) this.warnings.add(text);
  }

  /** Shows how far a long check has come. */
  progress(status: () => string): void {
    const { statusLine } = this.mode;
    if (statusLine === undefined || now() < this.nextStatus) return;
    this.nextStatus = now() + REFRESH;
    statusLine.show(status());
  }

  /** The token that replays `tree`. */
  tokenOf(tree: Tree, seed = this.settings.seed): string {
    return encodeToken({ seed, tree, name: this.settings.name });
  }

  /** Runs a recorded case. */
  run(phase: Phase, recording: Recording, options: TrialOptions = {}): Effect.Effect<Trial> {
    const isShown = options.shouldSkip === undefined || this.settings.verbose;
    const values = isShown ? "copied" : "listed";
    const plan = { phase, recording, values, ...options } as const;
    return this.runPlan(plan) as Effect.Effect<Trial>;
  }

  /** A misuse ends the check, unless a failure would be lost by that. */
  runPlan(plan: CasePlan): Effect.Effect<CaseReport> {
    const lateWait = this.lateWait ?? plan.lateWait;
    return Effect.flatMap(this.runner.runEffect({ ...plan, lateWait }), (report) => {
      for (const text of report.readings?.warnings ?? []) this.warn(text);
      return report.outcome._tag === "Misused" && this.found === undefined
        ? Effect.die(report.outcome.error)
        : Effect.succeed(report);
    });
  }

  /** The draws that come before the body, which is not called. */
  drawOnly(recording: Recording): Trial {
    return this.runner.drawOnly({ phase: "confirm", recording, values: "listed" }) as Trial;
  }

  /** The seed, and the input of the case that is running. */
  describeRunning(): string {
    const { runner: { current }, recordAgain, found } = this;
    const draws = current?.draws ?? (recordAgain && this.drawOnly(recordAgain()).draws);
    const values = draws?.values ?? [];
    const input = values.length > 0 ? `; the last input was ${printValues(values)}` : "";
    const failure = found ? `\nIt had found a failure: { replay: "${found()}" }` : "";
    return `seed ${this.settings.seed}${input}${failure}`;
  }
}
