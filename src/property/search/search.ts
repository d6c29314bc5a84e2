/** The search for a failing case. Mostly it records nothing: a case can be run again. @module */
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { Discards } from "../../gen/runtime/discards.ts";
import { Picker } from "../../picking/picker.ts";
import { mixKey } from "../../picking/rng.ts";
import { counted } from "../../report/text.ts";
import { Recording } from "../../tree/recording.ts";
import { type Failed, passed } from "../run/outcome.ts";
import type { CasePlan, CaseReport } from "../run/plan.ts";
import type { Readings } from "../run/readings.ts";
import type { Session } from "../run/session.ts";
import { recordingOf } from "../run/trial.ts";
import { LabelCounts } from "./label_counts.ts";
import { freshCase, type Progress, type Proposal, type Strategy } from "./strategy.ts";
import { targeted } from "./targeted.ts";

/** The most cases that `t.cover` runs in order to be sure. */
const MAX_COVER_RUNS = 100_000;

/** The most cases between two readings of the clock. */
const MAX_STRIDE = 256;

/** A failing case. `recording` is one that will read it again. */
interface Found {
  readonly _tag: "Found";
  readonly outcome: Failed;
  readonly readings: Readings | undefined;
  readonly recording: Recording;
  readonly variant: number | undefined;
}

/** Why a search ended. */
type Ending =
  | { readonly _tag: "Done" | "OutOfTime" | "Exhausted" }
  | { readonly _tag: "Misused"; readonly error: Error }
  | Found;

/** One search. It is a plain loop, since an Effect step costs as much as a quick case. */
export class Search implements Progress {
  runs = 0;
  readonly discards: Discards = new Discards();
  readonly labels: LabelCounts = new LabelCounts();
  /** The highest score of a passing case. */
  score: number | undefined = undefined;
  index: number;
  attempt = 0;
  private readonly hash: number;
  private limit: number;
  private recordsAll: boolean;
  /** The proposal of the case that is running. */
  private proposal = freshCase;
  private variant = 0;
  private readonly deadline: number | undefined;
  private stopped = false;
  /** When the clock was last read, how many cases share that reading, and how many of them are left. */
  private clocked = 0;
  private stride = 1;
  private unclocked = 0;
  private end!: (ending: Ending) => void;

  constructor(private readonly session: Session, private readonly strategies: Array<Strategy>) {
    const { seed, shard, runs, timeLimit, observe } = session.settings;
    this.hash = mixKey(0, seed);
    this.index = shard.index;
    this.limit = runs;
    this.recordsAll = observe !== undefined || strategies.some(({ readsTrees }) => readsTrees);
    this.deadline = timeLimit === undefined ? undefined : now() + timeLimit;
  }

  readonly run: Effect.Effect<Ending> = Effect.callback((resume) => {
    this.end = (ending) => resume(Effect.succeed(ending));
    this.loop();
    return Effect.sync(() => void (this.stopped = true));
  });

  private loop(): void {
    const { session: { runner }, deadline, end } = this;
    while (!this.stopped) {
      if (this.index >= this.limit && !this.extend()) return end({ _tag: "Done" });
      if (deadline !== undefined && this.runs + this.discards.count > 0 && now() > deadline) {
        return end({ _tag: this.runs > 0 ? "OutOfTime" : "Exhausted" });
      }
      // Reading the clock costs as much as a quick case, so quick cases share a reading.
      const pause = --this.unclocked <= 0 ? this.pause() : undefined;
      if (pause !== undefined) return void pause.then(() => this.loop());
      const report = runner.run(this.nextPlan());
      if (report instanceof Promise) return void report.then(this.resume);
      const ending = this.tally(report);
      if (ending !== undefined) return end(ending);
    }
  }

  private readonly resume = (report: CaseReport): void => {
    const ending = this.stopped ? undefined : this.tally(report);
    if (ending === undefined) this.loop();
    else this.end(ending);
  };

  private pause(): Promise<void> | undefined {
    const time = now();
    this.stride = time - this.clocked < 1 ? Math.min(2 * this.stride, MAX_STRIDE) : 1;
    [this.clocked, this.unclocked] = [time, this.stride];
    this.session.progress(this.status);
    return this.session.runner.pause();
  }

  private readonly status = (): string =>
    `Searching: ${counted(this.runs, "case")} passed (seed ${this.session.settings.seed})`;

  /** Doubles the number of cases while a required share is in doubt. */
  private extend(): boolean {
    if (this.runs >= MAX_COVER_RUNS || !this.labels.isUnsure(this.runs)) return false;
    const more = Math.min(this.runs, MAX_COVER_RUNS - this.runs);
    this.limit = this.index + more * this.session.settings.shard.count;
    return true;
  }

  private nextPlan(): CasePlan {
    let proposal: Proposal | undefined = this.variant > 0 ? this.proposal : undefined;
    for (let i = 0; proposal === undefined; i++) proposal = this.strategies[i].propose(this);
    const { phase, tree } = this.proposal = proposal;
    const picker = this.picker();
    const isRecorded = this.recordsAll || tree !== undefined;
    const recording = isRecorded ? this.record(picker) : undefined;
    return { phase, picker, recording, variant: tree === undefined ? this.variant : undefined };
  }

  private picker(): Picker {
    return Picker.inRun(this.hash, this.index, this.attempt, this.proposal.dictionary);
  }

  private record(picker: Picker): Recording {
    const { tree } = this.proposal;
    return tree === undefined ? new Recording(picker) : recordingOf(tree, picker);
  }

  private tally(report: CaseReport): Ending | undefined {
    const { strategies } = this;
    const { outcome, readings } = report;
    for (let i = 0; i < strategies.length; i++) strategies[i].observe(report, this.proposal);
    const hasVariant = report.wantsVariant && outcome === passed && !this.proposal.tree;
    this.variant = hasVariant ? this.variant + 1 : 0;
    if (hasVariant) return undefined;
    // Nearly every case ends here, so the other questions are not asked of it.
    if (outcome === passed && readings === undefined) return this.advance();
    for (const text of readings?.warnings ?? []) this.session.warn(text);
    if (outcome._tag === "Misused") return outcome;
    if (outcome._tag === "Discarded") {
      this.attempt++;
      const isTooMany = this.discards.add(outcome.reason, report.cursor.budget, this.runs);
      return isTooMany ? { _tag: "Exhausted" } : undefined;
    }
    if (outcome._tag === "Failed") {
      this.runs++;
      const recording = this.record(this.picker());
      return { _tag: "Found", outcome, readings, recording, variant: report.plan.variant };
    }
    if (readings !== undefined) this.read(readings);
    return this.advance();
  }

  private advance(): undefined {
    this.runs++;
    this.index += this.session.settings.shard.count;
    this.attempt = 0;
  }

  private read(readings: Readings): void {
    this.labels.add(readings);
    const { score } = readings;
    if (score === undefined) return;
    if (this.score === undefined) {
      this.strategies.unshift(targeted(this.session.settings, score));
      this.recordsAll = true;
    }
    this.score = Math.max(this.score ?? score, score);
  }
}
