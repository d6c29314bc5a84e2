/** Shrinks a failure, and every distinct one that is met on the way. @module */
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { counted, printValues } from "../../report/text.ts";
import { fingerprint, nodesOf, shortlex } from "../../tree/order.ts";
import type { Recording } from "../../tree/recording.ts";
import { Minimal, type Tree } from "../../tree/tree.ts";
import { simplifyByRedrawing } from "../../decisions/redraw.ts";
import { Picker } from "../../picking/picker.ts";
import { History, type Outcome } from "../../shrink/history.ts";
import { shrink } from "../../shrink/shrink.ts";
import { Bugs } from "./identity.ts";
import { runTree } from "./replay.ts";
import type { Failed } from "../run/outcome.ts";
import { now } from "../../effect_runtime/real_time.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, isGeneratorError, recordingOf, type Trial } from "../run/trial.ts";

/** The most bugs that one check shrinks. */
const MAX_BUGS = 8;

/** The simplest tree on which a bug showed. */
interface Shrunk {
  readonly bug: string;
  readonly tree: Tree;
  /** The input after each step. The texts are empty unless the check is verbose. */
  readonly steps: ReadonlyArray<string>;
}

/** The shrinking of one check's failures. */
export class Minimizer {
  readonly history: History = new History();
  wasCutShort = false;
  private readonly bugs = new Bugs();
  /** The simplest tree that each bug was met on. */
  private readonly met = new Map<string, Tree>();
  /** For a verbose report: the failing inputs, by the fingerprints of their trees. */
  private readonly inputs = new Map<number, string>();

  /**
   * @param onStep Gets each simpler tree of the first bug.
   * @param tries How many times a candidate must pass, for a failure that comes and goes.
   */
  constructor(
    private readonly session: Session,
    private readonly first: Trial<Failed>,
    readonly deadline: number,
    private readonly onStep: (tree: Tree) => Effect.Effect<void>,
    private readonly tries = 1,
  ) {
    this.met.set(this.bugs.nameOf(first), first.recording.tree);
  }

  /** The bug of the first failure, then the others. */
  *run(): Effect.fn.Return<Array<Shrunk>> {
    const all: Array<Shrunk> = [];
    // A Map's iterator also visits the entries that are added while it runs.
    for (const [bug, tree] of this.met) {
      const isFirst = all.length === 0;
      all.push(yield* this.redrawDecisions(yield* this.shrink(bug, tree, isFirst), isFirst));
      if (this.tries > 1) break;
    }
    return all;
  }

  /** For a case with a schedule or faults: picks those again, on the same and on simpler inputs. */
  private *redrawDecisions(shrunk: Shrunk, isFirst: boolean): Effect.fn.Return<Shrunk> {
    const { session, deadline } = this;
    const { bug, steps } = shrunk;
    if (!this.first.hasDecisions || session.settings.shrink !== "structural") return shrunk;
    const options = { shouldSkip: () => false, redrawsDecisions: true };
    const tree = yield* simplifyByRedrawing(shrunk.tree, {
      deadline,
      shrink: (tree) => Effect.map(this.shrink(bug, tree, isFirst), ({ tree }) => tree),
      redraw: (tree, seed) =>
        Effect.map(
          session.run("shrink", recordingOf(tree, new Picker(seed), Minimal), options),
          (trial) => Object(this.review(trial, bug)).bug === bug ? trial.recording.tree : undefined,
        ),
    });
    if (tree === shrunk.tree) return shrunk;
    return { bug, tree, steps: [...steps, this.inputs.get(fingerprint(tree)) ?? ""] };
  }

  /** What a trial means to the shrinker. A broken generator must not hide the body's failure. */
  judge(trial: Trial): Outcome | undefined {
    if (trial.outcome._tag === "Skipped") return undefined;
    if (!hasFailed(trial)) return trial.outcome._tag === "Passed" ? "passed" : "invalid";
    if (isGeneratorError(trial) && !isGeneratorError(this.first)) return "invalid";
    return { bug: this.bugs.nameOf(trial) };
  }

  private shrink(bug: string, tree: Tree, isFirst: boolean): Effect.Effect<Shrunk> {
    const { session, history, first } = this;
    const steps: Array<string> = [];
    const test = (recording: Recording, shouldSkip: () => boolean) => {
      session.progress(() => `Shrinking a failure: ${counted(steps.length, "step")}`);
      const running = session.run("shrink", recording, { shouldSkip });
      const tried = Effect.flatMap(running, (trial) => this.retry(trial, this.tries - 1));
      return Effect.map(tried, (trial) => this.review(trial, bug));
    };
    const problem = { tree, bug, seed: first.recording.cursor.picker.seed, test, history };
    const trees = shrink(problem, session.settings.shrink, this.isOutOfTime);
    const simpler = isFirst ? Stream.tap(trees, this.onStep) : trees;
    return Stream.runFold(simpler, (): Shrunk => ({ bug, tree, steps }), (_, tree) => {
      steps.push(session.settings.verbose ? this.inputs.get(fingerprint(tree)) ?? "" : "");
      return { bug, tree, steps };
    });
  }

  private retry(trial: Trial, left: number): Effect.Effect<Trial> {
    if (left === 0 || trial.outcome._tag !== "Passed" || now() > this.deadline) {
      return Effect.succeed(trial);
    }
    const again = runTree(this.session, "shrink", trial.recording.tree, {
      shouldSkip: () => false,
    });
    return Effect.flatMap(again, (next) => this.retry(next, left - 1));
  }

  private review(trial: Trial, sought: string): Outcome | undefined {
    const { session, met } = this;
    const { tree, warnings } = trial.recording;
    for (const text of warnings) session.warn(`Shrinking fell short: ${text}`);
    const outcome = this.judge(trial);
    if (typeof outcome !== "object") return outcome;
    if (session.settings.verbose) {
      this.inputs.set(fingerprint(tree), printValues(trial.draws.values));
    }
    if (outcome.bug === sought) return outcome;
    const known = met.get(outcome.bug);
    const isBest = known ? shortlex(nodesOf(tree), nodesOf(known)) < 0 : met.size < MAX_BUGS;
    if (isBest) met.set(outcome.bug, tree);
    return outcome;
  }

  private readonly isOutOfTime = (): boolean => {
    if (now() < this.deadline) return false;
    const { settings: { shrinkTimeLimit }, warnings } = this.session;
    const isOwnLimit = this.session.deadline > this.deadline + shrinkTimeLimit / 2;
    const limit = isOwnLimit ? `shrinkTimeLimit (${shrinkTimeLimit} ms)` : "the test's time limit";
    warnings.add(`Shrinking was cut short by ${limit}`);
    return this.wasCutShort = true;
  };
}
