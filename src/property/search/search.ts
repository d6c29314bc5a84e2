/** The search for a failing case. Mostly it records nothing: a case can be run again. @module */
import * as Effect from "effect/Effect";
import { counted } from "../../report/text.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { mixKey } from "../../picking/dice.ts";
import { Discards } from "../../gen/runtime/discards.ts";
import { Picker } from "../../picking/picker.ts";
import { Recording } from "../../tree/recording.ts";
import type { Tree } from "../../tree/tree.ts";
import { RunningCase } from "../run/case.ts";
import { Climber } from "./climb.ts";
import { Coverage } from "./coverage.ts";
import { Draws } from "../run/draws.ts";
import { type Failed, type Outcome, passed } from "../run/outcome.ts";
import type { Readings } from "../run/readings.ts";
import { now } from "../../effect_runtime/real_time.ts";
import type { Session } from "../run/session.ts";
import { recordingOf } from "../run/trial.ts";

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
}

/** Why a search ended. */
type Ending =
  | { readonly _tag: "Done" | "OutOfTime" | "Exhausted" }
  | { readonly _tag: "Misused"; readonly error: Error }
  | Found;

/** A case that is recorded, for the observer or for the climber. */
interface Watched {
  /** What the climber proposed, if the case is one of its own. */
  readonly source: Tree | undefined;
  readonly recording: Recording;
  readonly started: number;
}

/** One search. It is a plain loop, since an Effect step costs as much as a quick case. */
export class Search {
  runs = 0;
  readonly discards: Discards = new Discards();
  readonly coverage: Coverage = new Coverage();
  /** Made when a case first gives a score. */
  climber: Climber | undefined = undefined;
  private readonly hash: number;
  private index: number;
  private limit: number;
  private attempt = 0;
  private watched: Watched | undefined = undefined;
  private readonly deadline: number | undefined;
  private stopped = false;
  /** When the clock was last read, how many cases share that reading, and how many of them are left. */
  private clocked = 0;
  private stride = 1;
  private unclocked = 0;
  private end!: (ending: Ending) => void;
  /** The case that is being waited for. A closure for each would cost more than a quick case. */
  private pending!: RunningCase;

  constructor(private readonly session: Session) {
    const { seed, shard, runs, timeLimit } = session.settings;
    this.hash = mixKey(0, seed);
    this.index = shard.index;
    this.limit = runs;
    this.deadline = timeLimit === undefined ? undefined : now() + timeLimit;
  }

  readonly run: Effect.Effect<Ending> = Effect.callback((resume) => {
    this.end = (ending) => resume(Effect.succeed(ending));
    this.loop();
    return Effect.sync(() => void (this.stopped = true));
  });

  private loop(): void {
    const { session: { runner, settings: { observe } }, deadline, end } = this;
    while (!this.stopped) {
      if (this.index >= this.limit && !this.extend()) return end({ _tag: "Done" });
      if (deadline !== undefined && this.runs + this.discards.count > 0 && now() > deadline) {
        return end({ _tag: this.runs > 0 ? "OutOfTime" : "Exhausted" });
      }
      // Reading the clock costs as much as a quick case, so quick cases share a reading.
      const pause = --this.unclocked <= 0 ? this.pause() : undefined;
      if (pause !== undefined) return void pause.then(() => this.loop());
      const t = observe === undefined && this.climber === undefined
        ? new RunningCase(new Unrecorded(this.picker()))
        : this.watch();
      const outcome = runner.run(t);
      if (outcome instanceof Promise) {
        this.pending = t;
        return void outcome.then(this.resume);
      }
      const ending = this.tally(t, outcome);
      if (ending !== undefined) return end(ending);
    }
  }

  private readonly resume = (outcome: Outcome): void => {
    const ending = this.stopped ? undefined : this.tally(this.pending, outcome);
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
    if (this.runs >= MAX_COVER_RUNS || !this.coverage.isUnsure(this.runs)) return false;
    const more = Math.min(this.runs, MAX_COVER_RUNS - this.runs);
    this.limit = this.index + more * this.session.settings.shard.count;
    return true;
  }

  private picker(): Picker {
    return Picker.inRun(this.hash, this.index, this.attempt);
  }

  private record(source: Tree | undefined): Recording {
    return source === undefined ? new Recording(this.picker()) : recordingOf(source, this.picker());
  }

  private watch(): RunningCase {
    const { runs, shard, observe } = this.session.settings;
    // Fresh cases first find a place to start. After that, they keep every fourth turn, and take
    // over from a proposal that was discarded.
    const mayClimb = this.runs >= Math.min(runs / shard.count / 5, 100) && this.index < runs &&
      this.runs % 4 !== 0 && this.attempt === 0;
    const source = mayClimb ? this.climber?.propose() : undefined;
    const recording = this.record(source);
    this.watched = { source, recording, started: now() };
    return new RunningCase(recording.cursor, observe && new Draws(true));
  }

  private tally(t: RunningCase, outcome: Outcome): Ending | undefined {
    const { watched } = this;
    const { readings } = t;
    // Nearly every case ends here, so the other questions are not asked of it.
    if (outcome === passed && watched === undefined && readings === undefined) {
      return this.advance();
    }
    if (watched !== undefined) outcome = this.review(watched, t, outcome);
    if (outcome._tag === "Misused") return outcome;
    if (outcome._tag === "Discarded") {
      this.attempt++;
      const isTooMany = this.discards.add(outcome.reason, t.cursor.budget, this.runs);
      return isTooMany ? { _tag: "Exhausted" } : undefined;
    }
    if (outcome._tag === "Failed") {
      this.runs++;
      return { _tag: "Found", outcome, readings, recording: this.record(watched?.source) };
    }
    if (readings !== undefined) this.read(readings);
    return this.advance();
  }

  private advance(): undefined {
    this.runs++;
    this.index += this.session.settings.shard.count;
    this.attempt = 0;
  }

  private review({ source, recording, started }: Watched, t: RunningCase, ended: Outcome): Outcome {
    this.climber?.add(recording.tree, ended._tag === "Passed" ? t.readings?.score : undefined);
    return this.session.observe(source ? "target" : "search", t, ended, started);
  }

  private read(readings: Readings): void {
    this.coverage.add(readings);
    if (readings.score === undefined || this.climber !== undefined) return;
    this.climber = new Climber(this.session.settings.seed, readings.score);
  }
}
