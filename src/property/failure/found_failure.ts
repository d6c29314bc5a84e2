/** What is done with a new failure: it is saved, shrunk, run again, and explained. @module */
import * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { watchForChance } from "../../host/chance.ts";
import type { Tree } from "../../tree/tree.ts";
import { LONG_WAIT } from "../guard/late_errors.ts";
import type { Failed } from "../run/outcome.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, type Trial } from "../run/trial.ts";
import { Explainer } from "./explain.ts";
import { asItIs, type Counterexample, type Origin } from "./finding.ts";
import { caseNumberOf, flaky, unfinished } from "./marked_trees.ts";
import { Minimizer } from "./minimize.ts";
import { RELIABLE_RUNS, repeat, type Repeated, triesFor } from "./repetition.ts";
import { runTree } from "./replay.ts";
import type { StoredFailures } from "./stored.ts";

/** How often the stored failure is replaced while it shrinks, in milliseconds. */
const SAVE_EVERY = 100;

/** The most time that each count of a case's failures takes, in milliseconds. */
const COUNTING_TIME = 2000;

/** The chance that a flaky failure is missed: by a shrink step, and by the run of its token. */
const [MISSED_STEP, MISSED_REPLAY] = [0.01, 1e-6];

/** One failure, from when it is found to its report. */
export class FoundFailure {
  private readonly deadline: number;
  private savedAt = now();
  private usesChance = false;

  /** @param duration How long one run of the case takes, in milliseconds. */
  constructor(
    private readonly session: Session,
    private readonly store: StoredFailures,
    private readonly first: Trial<Failed>,
    private readonly origin: Origin,
    duration: number,
  ) {
    // The last candidate may start just in time, and the shrunk case is then run once more.
    const reserve = 2.2 * duration + 100 + (session.mode.timeLeft ?? 0) / 10;
    this.deadline = Math.min(now() + session.settings.shrinkTimeLimit, session.deadline - reserve);
  }

  /** `hasPassed` says that the case has also passed once. */
  *run(hasPassed: boolean): Effect.fn.Return<Counterexample> {
    const { session, first } = this;
    const { tree } = first.recording;
    if (caseNumberOf(tree)) {
      return asItIs(first, this.origin, { seed: session.settings.seed, tree });
    }
    yield* this.save(tree);
    if (first.outcome.isLate) session.lateWait = LONG_WAIT;
    session.journal.shrinks(session.settings.seed);
    const found = yield* (hasPassed ? this.shrinkFlaky(tree, []) : this.shrink());
    const others = found.others.map(({ recording: { tree }, outcome }) =>
      found.isUnfinished ? unfinished(tree, outcome) : tree
    );
    const own = found.isUnfinished ? unfinished(found.tree, found.last.outcome) : found.tree;
    yield* this.store.keep([own, ...others]);
    return found;
  }

  private *shrink(): Effect.fn.Return<Counterexample> {
    const { session, first, origin } = this;
    const minimizer = new Minimizer(session, first, this.deadline, this.onStep);
    const [{ bug, tree, steps }, ...rest] = yield* minimizer.run();
    const isUnfinished = minimizer.wasCutShort || session.settings.shrink === "none";
    // With no step taken and no time left, the first run stands for the last.
    const skipsRerun = steps.length === 0 && (minimizer.wasCutShort || now() > this.deadline);
    const again = skipsRerun ? first : yield* this.rerunWatched(tree);
    if (!hasFailed(again)) return yield* this.shrinkFlaky(tree, steps);
    // Each run of a case that times out would take the whole timeout.
    const mayRunMore = !isUnfinished && again.outcome.how !== "timeout";
    const mayExplain = mayRunMore && session.settings.explain;
    const mayRepeat = mayExplain || (mayRunMore && this.usesChance);
    const { failed: last = again, failures, runs } = yield* repeat(
      () => this.rerun(tree),
      { failed: again, failures: 1, runs: 1 },
      this.countingDeadline(),
      ({ failures, runs }) => !mayRepeat || failures < runs || runs >= RELIABLE_RUNS,
    );
    if (failures < runs) return yield* this.shrinkFlaky(tree, steps);
    const others = yield* Effect.forEach(rest, ({ tree }) => this.rerun(tree));
    return {
      ...asItIs(last, origin, { seed: session.settings.seed, tree: last.recording.tree }),
      first,
      steps,
      remarks: mayExplain ? yield* new Explainer(session, minimizer, last, bug).run() : [],
      isUnfinished,
      others: others.filter(hasFailed),
    };
  }

  /** Shrinks a case that has both failed and passed. Each candidate gets several tries. */
  private *shrinkFlaky(
    shrunk: Tree,
    earlier: ReadonlyArray<string>,
  ): Effect.fn.Return<Counterexample> {
    const { session, first, origin } = this;
    let [tree, steps] = [shrunk, earlier];
    let rate = yield* this.count(tree, 2);
    if (rate.failed === undefined && earlier.length > 0) {
      [tree, steps] = [first.recording.tree, []];
      rate = yield* this.count(tree, 1);
    }
    if (rate.failed !== undefined) {
      const tries = triesFor(rate, MISSED_STEP);
      const minimizer = new Minimizer(session, rate.failed, this.deadline, this.onStep, tries);
      const [simpler] = yield* minimizer.run();
      const simplerRate = simpler.steps.length > 0 && (yield* this.count(simpler.tree, 1));
      if (simplerRate && simplerRate.failed) {
        [tree, steps, rate] = [simpler.tree, [...steps, ...simpler.steps], simplerRate];
      }
    }
    const marked = flaky(tree, triesFor(rate, MISSED_REPLAY));
    const found = asItIs(rate.failed ?? first, origin, {
      seed: session.settings.seed,
      tree: marked,
    });
    return { ...found, first, steps, rate };
  }

  /** The rate of a case that has failed in one of `runs` runs so far. */
  private count(tree: Tree, runs: number): Effect.fn.Return<Repeated> {
    const before = { failed: undefined, failures: 1, runs };
    return repeat(() => this.rerun(tree), before, this.countingDeadline());
  }

  private countingDeadline(): number {
    const { deadline } = this.session;
    return Math.min(now() + COUNTING_TIME, deadline === Infinity ? deadline : this.deadline);
  }

  private rerun(tree: Tree): Effect.Effect<Trial> {
    return runTree(this.session, "confirm", tree);
  }

  /** `explain: false` asks for few runs, so a case is then repeated only if it may be flaky. */
  private rerunWatched(tree: Tree): Effect.Effect<Trial> {
    if (this.session.settings.explain) return this.rerun(tree);
    return Effect.acquireUseRelease(
      Effect.sync(watchForChance),
      () => this.rerun(tree),
      (stop) => Effect.sync(() => void (this.usesChance = stop())),
    );
  }

  private save(tree: Tree): Effect.Effect<void> {
    const { session, store, first } = this;
    session.found = () => session.tokenOf(tree);
    const saving = Effect.gen(() => store.keep([unfinished(tree, first.outcome)]));
    return Effect.map(saving, () => void (this.savedAt = now()));
  }

  private readonly onStep = (tree: Tree): Effect.Effect<void> =>
    now() < this.savedAt + SAVE_EVERY ? Effect.void : this.save(tree);
}
