/** The search for a failing case. Mostly it records nothing: a case can be run again. @module */
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { FilterLog } from "../../gen/runtime/filter_log.ts";
import { cut } from "../../host/time_limit.ts";
import type { Tree } from "../../tree/tree.ts";
import type { CaseNumber } from "../failure/marked_trees.ts";
import { LONG_WAIT } from "../guard/late_errors.ts";
import { Discards } from "../../gen/runtime/discards.ts";
import { MAX_WASTE } from "../../picking/budget.ts";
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

/** How long before a late error its case may have run, and how long that case is looked for. */
const [LOOK_BACK, MAX_LOOKING] = [2 * LONG_WAIT, 30_000];

/** A failing case. */
export interface Found {
  readonly _tag: "Found";
  readonly outcome: Failed;
  readonly readings: Readings | undefined;
  /** Makes a recording that will read it again. */
  readonly record: () => Recording;
  /** Its tree, if the search recorded that. */
  readonly tree: Tree | undefined;
  readonly number: CaseNumber;
  /** Whether it was picked whole, and not made from another case. */
  readonly isFresh: boolean;
}

/** Why a search ended. */
export type Ending =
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
  private deadline: number | undefined;
  private readonly filters = new FilterLog();
  /** How long each case waits for its late errors. */
  private lateWait: number | undefined = undefined;
  /** The number of the next case at each pause of the last {@link LOOK_BACK} milliseconds. */
  private readonly pauses: Array<{ readonly time: number; readonly index: number }>;
  private stopsAtLateError = false;
  private stopped = false;
  /** Whether a case has waited since the last pause. Such cases cannot share one time limit. */
  private hasWaited = false;
  /** When the clock was last read, how many cases share that reading, and how many of them are left. */
  private clocked = 0;
  private stride = 1;
  private unclocked = 0;
  private end!: (ending: Ending | undefined) => void;

  constructor(private readonly session: Session, private readonly strategies: Array<Strategy>) {
    const { seed, shard, runs, timeLimit, observe } = session.settings;
    this.hash = mixKey(0, seed);
    this.index = shard.index;
    this.limit = runs;
    this.lateWait = session.lateWait;
    this.recordsAll = observe !== undefined || session.journal.wantsCases ||
      strategies.some(({ readsTrees }) => readsTrees);
    this.deadline = timeLimit === undefined ? undefined : now() + timeLimit;
    this.pauses = [{ time: now(), index: this.index }];
  }

  /** Goes on to the end, or with `stopsAtLateError` until one comes. It then gives undefined. */
  run(stopsAtLateError: boolean): Effect.Effect<Ending | undefined> {
    return Effect.callback((resume) => {
      this.stopsAtLateError = stopsAtLateError;
      this.session.recordAgain = this.recordAgain;
      this.end = (ending) => resume(Effect.succeed(ending));
      this.loop();
      return Effect.sync(() => void (this.stopped = true));
    });
  }

  /** A search of the cases that may have caused a late error. Each waits for its own. */
  lastCases(strategies: Array<Strategy>): Search {
    const { shard } = this.session.settings;
    const again = new Search(this.session, strategies);
    // A strategy that learns from cases gives the same ones again only from the start.
    again.index = this.strategies.length > 1 ? shard.index : this.pauses[0].index;
    again.runs = (again.index - shard.index) / shard.count;
    again.limit = Math.min(this.index + 1, this.limit);
    again.deadline = now() + MAX_LOOKING;
    again.lateWait = LONG_WAIT;
    return again;
  }

  /** Warnings about what a search that found nothing has not tested. */
  untested(): Array<string> {
    const { shard: { index, count }, runs } = this.session.settings;
    if (this.runs > 0) return this.filters.warnings();
    return [`No case ran: runs is ${runs}, which leaves none for shard ${index}/${count}`];
  }

  private loop(): void {
    const { runner } = this.session;
    while (!this.stopped) {
      const isBatch = !this.hasWaited && !runner.loops.guardsEachCase;
      const next = isBatch ? runner.loops.batch(this.runUntilPause) : this.runUntilPause();
      const report = next === cut ? runner.endOfCutBatch() : next;
      if (report instanceof Promise) return this.wait(report);
      const ending = report !== undefined && "plan" in report ? this.tally(report) : report;
      if (ending !== undefined) return this.end(ending);
      if (this.stopsAtLateError && runner.late.hasNews) return this.end(undefined);
      const pause = this.pause();
      if (pause !== undefined) return void pause.then(() => this.loop());
    }
  }

  private readonly runUntilPause = (): Ending | Promise<CaseReport> | undefined => {
    const { session: { runner }, deadline } = this;
    while (!this.stopped) {
      if (this.index >= this.limit && !this.extend()) return { _tag: "Done" };
      if (deadline !== undefined && this.runs + this.discards.count > 0 && now() > deadline) {
        return { _tag: this.runs > 0 ? "OutOfTime" : "Exhausted" };
      }
      // Reading the clock costs as much as a quick case, so quick cases share a reading.
      if (--this.unclocked <= 0 && this.isPauseDue()) return undefined;
      const report = this.isBlind
        ? runner.runFresh(this.watched(Picker.inRun(this.hash, this.index, this.attempt)))
        : runner.run(this.nextPlan());
      if (report instanceof Promise) return report;
      const ending = this.tally(report);
      if (ending !== undefined) return ending;
    }
  };

  private wait(report: Promise<CaseReport>): void {
    // With a `timeout`, the first case waits whatever its body does.
    this.hasWaited = this.runs > 0;
    report.then(this.resume);
  }

  private readonly resume = (report: CaseReport): void => {
    const ending = this.stopped ? undefined : this.tally(report);
    if (ending === undefined) this.loop();
    else this.end(ending);
  };

  private isPauseDue(): boolean {
    const time = now();
    this.stride = time - this.clocked < 1 ? Math.min(2 * this.stride, MAX_STRIDE) : 1;
    [this.clocked, this.unclocked] = [time, this.session.journal.reaches(this.runs, this.stride)];
    return this.session.runner.isPauseDue(time);
  }

  private pause(): Promise<void> | undefined {
    const [{ pauses, session }, time] = [this, now()];
    pauses.push({ time, index: this.index });
    // The errors of the cases since the last pause have not come yet, however long those took.
    while (pauses.length > 3 && pauses[1].time < time - LOOK_BACK) pauses.shift();
    this.hasWaited = false;
    session.progress(this.status);
    return session.runner.pause();
  }

  private readonly status = (): string =>
    `Searching: ${counted(this.runs, "case")} passed (seed ${this.session.settings.seed})`;

  /** Doubles the number of cases while a required share is in doubt. */
  private extend(): boolean {
    if (this.lateWait !== undefined) return false;
    if (this.runs >= MAX_COVER_RUNS || !this.labels.isUnsure(this.runs)) return false;
    const more = Math.min(this.runs, MAX_COVER_RUNS - this.runs);
    this.limit = this.index + more * this.session.settings.shard.count;
    return true;
  }

  /** Whether the next case is a fresh one that no strategy needs to hear of. */
  private get isBlind(): boolean {
    return this.strategies.length === 1 && !this.recordsAll && this.variant === 0 &&
      this.lateWait === undefined;
  }

  private watched(picker: Picker): Picker {
    picker.budget.filterLog = this.filters;
    return picker;
  }

  private nextPlan(): CasePlan {
    let proposal: Proposal | undefined = this.variant > 0 ? this.proposal : undefined;
    for (let i = 0; proposal === undefined; i++) proposal = this.strategies[i].propose(this);
    const { phase, tree } = this.proposal = proposal;
    const picker = this.watched(this.picker());
    const isRecorded = this.recordsAll || tree !== undefined;
    const recording = isRecorded ? this.record(picker) : undefined;
    if (isRecorded) { for (const strategy of this.strategies) strategy.begin?.(proposal, this); }
    const variant = tree === undefined ? this.variant : undefined;
    return { phase, picker, recording, variant, lateWait: this.lateWait };
  }

  private picker(): Picker {
    const { picker, dictionary } = this.proposal;
    return picker?.() ?? Picker.inRun(this.hash, this.index, this.attempt, dictionary);
  }

  private record(picker: Picker): Recording {
    const { tree } = this.proposal;
    return tree === undefined ? new Recording(picker) : recordingOf(tree, picker);
  }

  private readonly recordAgain = (): Recording => this.record(this.picker());

  /** Nearly every case ends in the first way, so the other questions are not asked of it. */
  private tally(report: CaseReport): Ending | undefined {
    const isPlain = report.outcome === passed && report.readings === undefined &&
      !report.wantsVariant && this.isBlind;
    return isPlain ? this.advance() : this.review(report);
  }

  private review(report: CaseReport): Ending | undefined {
    const { strategies } = this;
    const { outcome, readings } = report;
    for (let i = 0; i < strategies.length; i++) strategies[i].observe(report, this.proposal);
    const hasVariant = report.wantsVariant && outcome === passed && !this.proposal.tree;
    this.variant = hasVariant ? this.variant + 1 : 0;
    if (hasVariant) return undefined;
    for (const text of readings?.warnings ?? []) this.session.warn(text);
    if (outcome._tag === "Misused") return outcome;
    if (outcome._tag === "Discarded") {
      this.attempt++;
      // A mutant says nothing about the generators, and a fresh case always follows it.
      if (this.proposal.phase === "guided") return undefined;
      const isTooMany = this.discards.add(outcome.reason, report.cursor.budget, this.runs);
      const { maxDiscards } = this.session.mode;
      const isOver = maxDiscards === undefined || report.cursor.budget.waste > MAX_WASTE
        ? isTooMany
        : this.discards.count > maxDiscards;
      return isOver ? { _tag: "Exhausted" } : undefined;
    }
    if (outcome._tag === "Failed") {
      this.runs++;
      const { index, attempt, recordAgain: record } = this;
      const { plan: { variant }, recording } = report;
      const number = { index, attempt, variant: variant ?? 0 };
      const isFresh = variant !== undefined;
      return { _tag: "Found", outcome, readings, record, tree: recording?.tree, number, isFresh };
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
      this.strategies.unshift(targeted(this.session.settings));
      this.recordsAll = true;
    }
    this.score = Math.max(this.score ?? score, score);
  }
}
