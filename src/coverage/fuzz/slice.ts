/** The guided search of one property for one slice of time, which reports and saves as it goes. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import type { Settings } from "../../property/api/options.ts";
import { noteFilesOf } from "../../property/guard/journal.ts";
import type { CaseReport } from "../../property/run/plan.ts";
import type { Progress, Proposal, Strategy } from "../../property/search/strategy.ts";
import { directory } from "../../store/directory.ts";
import { encodeToken } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import { Guided } from "../search/guided.ts";
import type { Trace } from "../trace.ts";
import type { Channel } from "./channel.ts";
import { SavedCorpus } from "./saved_corpus.ts";

/** The milliseconds between two reports, and at least between two exchanges with the saved corpus. */
const [REPORT_EVERY, SAVE_EVERY] = [200, 1000];

/** How long the check's own store may take to give or take a corpus. */
const STORE_TIMEOUT = "30 seconds";

/** Wraps the guided strategy. */
export class Slice implements Strategy {
  readonly readsTrees = true;
  private readonly guided: Guided;
  private readonly onDisk: SavedCorpus;
  /** The corpus in the check's own store, unless that is a folder. Other machines may share it. */
  private readonly inStore: SavedCorpus | undefined;
  private cases = 0;
  private isFirstCase = true;
  private hasTicked = false;
  private reportedBranches = 0;
  private savedChanges = 0;
  private lastReport = now();
  private nextSave = now() + SAVE_EVERY;

  constructor(
    private readonly name: string,
    private readonly settings: Settings,
    private readonly trace: Trace,
    private readonly channel: Channel,
    hasOwnStore: boolean,
  ) {
    const { store, seed } = settings;
    this.guided = new Guided(trace, seed, false);
    this.onDisk = new SavedCorpus(directory(channel.job.corpus), name, this.warn);
    this.inStore = hasOwnStore ? new SavedCorpus(store!, name, this.warn) : undefined;
  }

  /** Whether a check's store is one that a corpus should be kept in, besides the folder. */
  static sharesCorpus({ store }: Settings): boolean {
    return store !== undefined && noteFilesOf(store) === undefined;
  }

  /** Takes the trees of the option `from`. */
  withSeeds(seeds: ReadonlyArray<Tree>): this {
    this.guided.addSeeds(seeds);
    return this;
  }

  /** To be run before the check. */
  open(): Effect.Effect<void> {
    return Effect.andThen(this.read(this.onDisk), this.withStore((store) => this.read(store)));
  }

  /** To be run after the check, however it ended. */
  close(): Effect.Effect<void> {
    // The time since a failure went to shrinking, and must not lower the rate.
    if (this.cases > 0) this.report([]);
    this.channel.sendFiles();
    return Effect.andThen(this.write(this.onDisk), this.withStore((store) => this.write(store)));
  }

  /** The dictionary is left out, so that a noted case can be picked again without it. */
  propose(progress: Progress): Proposal | undefined {
    const tree = this.settings.guided ? this.guided.propose(progress)?.tree : undefined;
    return tree && { phase: "guided", tree };
  }

  begin(proposal: Proposal, { index, attempt }: Progress): void {
    const { tree } = proposal;
    const token = tree === undefined ? "" : encodeToken({ seed: 0, tree });
    this.channel.note({ seed: this.settings.seed, index, attempt, token });
    // The microtask runs before the case ends only if the case is asynchronous.
    if (this.isFirstCase) Promise.resolve().then(() => this.hasTicked = true);
    this.guided.begin(proposal);
  }

  observe(report: CaseReport, proposal: Proposal): void {
    const { name, trace } = this;
    this.guided.observe(report, proposal);
    this.cases++;
    if (this.isFirstCase && this.hasTicked) this.channel.send({ type: "waits", name });
    this.isFirstCase = false;
    if (report.outcome._tag === "Failed") {
      this.report(trace.taken.slice(0, trace.takenCount));
      this.channel.send({ type: "shrinking", name });
    }
    const time = now();
    if (time < this.lastReport + REPORT_EVERY) return;
    this.report([]);
    if (time < this.nextSave) return;
    Effect.runSync(this.read(this.onDisk));
    if (this.savedChanges !== this.guided.corpus.changes) Effect.runSync(this.write(this.onDisk));
    // A large corpus is exchanged less often, so that it takes a twentieth of the time at most.
    this.nextSave = now() + Math.max(SAVE_EVERY, 20 * (now() - time));
  }

  private report(more: Iterable<number>): void {
    const { name, cases, channel, guided: { corpus } } = this;
    const branches = channel.locate([...corpus.branches.slice(this.reportedBranches), ...more]);
    channel.send({ type: "progress", name, cases, millis: now() - this.lastReport, branches });
    [this.cases, this.reportedBranches, this.lastReport] = [0, corpus.branches.length, now()];
  }

  private readonly warn = (text: string): void => this.channel.send({ type: "warning", text });

  private read(saved: SavedCorpus): Effect.Effect<void> {
    const adopted = Effect.map(saved.read, (trees) => this.guided.adopt(trees));
    return this.orWarn("A corpus was not read", adopted);
  }

  private write(saved: SavedCorpus): Effect.Effect<void> {
    this.savedChanges = this.guided.corpus.changes;
    return this.orWarn("A corpus was not saved", saved.write(this.guided.trees));
  }

  private withStore(use: (saved: SavedCorpus) => Effect.Effect<void>): Effect.Effect<void> {
    const { inStore } = this;
    if (inStore === undefined) return Effect.void;
    const used = Effect.timeout(Effect.suspend(() => use(inStore)), STORE_TIMEOUT);
    return this.orWarn("The store did not answer", used);
  }

  private orWarn(what: string, work: Effect.Effect<void, unknown>): Effect.Effect<void> {
    return Effect.catchCause(
      work,
      (cause) => Effect.sync(() => this.warn(`${what}: ${Cause.squash(cause)}`)),
    );
  }
}
