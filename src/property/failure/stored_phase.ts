/** Runs the failures of earlier checks, and decides which of them may be dropped. @module */
import type * as Effect from "effect/Effect";
import { now } from "../../effect_runtime/real_time.ts";
import { Picker } from "../../picking/picker.ts";
import { decodeToken } from "../../tree/token.ts";
import { isMinimal, Minimal, offset, type Tree, walk } from "../../tree/tree.ts";
import { escapeText } from "../../value/escape.ts";
import { announceRetry } from "../guard/resources.ts";
import type { Failed } from "../run/outcome.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, recordingOf, type Trial, trialOf } from "../run/trial.ts";
import { asItIs, type Counterexample } from "./finding.ts";
import { Bugs } from "./identity.ts";
import { caseNumberOf, failedOtherwise, isUnconfirmed } from "./marked_trees.ts";
import { FoundFailure } from "./found_failure.ts";
import { RELIABLE_RUNS } from "./repetition.ts";
import { runReplay } from "./replay.ts";
import type { Stored, StoredFailures } from "./stored.ts";

type Phase<A = Counterexample | undefined> = Effect.fn.Return<A>;

const ORIGIN = "a stored failure";

/** The fewest schedules and lists of faults that a stored case must pass before it is dropped. */
const MIN_SCHEDULES = 500;

/** The stored failure that still fails, if any. */
export function* tryStored(session: Session, store: StoredFailures): Phase {
  const [bugs, found] = [new Bugs(), new Map<string, Counterexample>()];
  const changed: Array<readonly [Stored, Trial<Failed>, duration: number]> = [];
  for (const stored of yield* store.load()) {
    const started = now();
    let { trial, fits } = yield* runReplay(session, "stored", stored);
    const duration = now() - started;
    const tries = isUnconfirmed(stored.tree) && !trial.hasDecisions ? RELIABLE_RUNS : 1;
    for (let runs = 1; runs < tries && trial.outcome._tag === "Passed"; runs++) {
      ({ trial, fits } = yield* runReplay(session, "stored", stored));
    }
    const failed = hasFailed(trial) ? trial : yield* searchDecisions(session, stored, trial);
    if (failed === undefined) {
      if (hasPassed(stored.tree, trial)) yield* store.drop(stored);
    } else if (failed === trial && fits && !caseNumberOf(stored.tree)) {
      const bug = bugs.nameOf(failed);
      if (!found.has(bug)) found.set(bug, asItIs(failed, ORIGIN, stored));
    } else changed.push([stored, failed, duration]);
  }
  const [simplest, ...others] = found.values();
  if (simplest) return { ...simplest, others: others.map(({ last }) => last) };
  return changed.length > 0 ? yield* shrinkAgain(session, store, ...changed[0]) : undefined;
}

/** A property that returned before its first draw has not run the case. */
const hasPassed = (stored: Tree, { outcome, recording }: Trial): boolean =>
  outcome._tag === "Passed" && (!isMinimal(recording.tree) || isMinimal(stored));

/** Any edit may change what a stored schedule means, so others are tried on the same inputs. */
function* searchDecisions(
  session: Session,
  { tree, seed }: Stored,
  passed: Trial,
): Phase<Trial<Failed> | undefined> {
  if (!passed.hasDecisions) return undefined;
  const inputs = caseNumberOf(tree) ? passed.recording.tree : tree;
  const count = Math.max(session.settings.runs, MIN_SCHEDULES);
  for (let runs = 0, index = 0, variant = 0; runs < count || variant > 0; runs++) {
    const recording = recordingOf(inputs, Picker.forCase(seed ^ session.settings.seed, index));
    const trial = yield* session.run("stored", recording, { redrawsDecisions: true, variant });
    if (hasFailed(trial)) return trial;
    [index, variant] = trial.wantsVariant ? [index, variant + 1] : [index + 1, 0];
  }
}

/** For an entry whose shrinking was unfinished, or whose property has changed since. */
function* shrinkAgain(
  session: Session,
  store: StoredFailures,
  stored: Stored,
  trial: Trial<Failed>,
  duration: number,
): Phase {
  const isShrinkingFatal = session.journal.previous?.stage === "shrink";
  const { tree } = trial.recording;
  const found = isShrinkingFatal
    ? asItIs(trial, ORIGIN, { seed: stored.seed, tree })
    : yield* new FoundFailure(session, store, trial, ORIGIN, duration).run(false);
  if (isShrinkingFatal) {
    session.warn("The last run ended while it shrank this failure, so it is shrunk no further");
    yield* store.keep([tree]);
  }
  if (standsFor(stored.tree, trial, found)) yield* store.replace(stored);
  return found;
}

/**
 * Whether the new entry may replace the old. It may not if the failure could be an outage that hides
 * the old one: it came before all draws, is of another kind, or comes with the simplest input too.
 */
function standsFor(stored: Tree, trial: Trial<Failed>, { last }: Counterexample): boolean {
  const drawsIn = ({ children }: Tree): number =>
    children.filter(({ key }) => key === undefined).length;
  const isReadWhole = caseNumberOf(stored) !== undefined ||
    drawsIn(trial.recording.tree) >= drawsIn(stored);
  let isSimplest = true;
  walk(last.recording.tree, (node) => isSimplest &&= offset(node) === 0);
  return isReadWhole && !isSimplest && !failedOtherwise(stored, trial.outcome);
}

/**
 * The case on which the last check's process died. It is named and run again. If that was done
 * already, and the process died on it a second time, it is reported without being run.
 */
export function* tryFatalCase(session: Session, store: StoredFailures): Phase {
  const { journal, runner } = session;
  const note = journal.previous;
  if (note?.token === undefined) return undefined;
  const replay = decodeToken(note.token);
  if ("problem" in replay) return undefined;
  const [origin, input] = ["the case that killed an earlier run", escapeText(note.input!)];
  if (note.stage === "retry") {
    journal.leave({ ...note, stage: "search" });
    const error = new Error(`The process died twice on ${input}. The next run tries it again.`);
    const drawn = session.drawOnly(recordingOf(replay.tree, new Picker(0), Minimal));
    const outcome: Failed = { _tag: "Failed", how: "death", error };
    return asItIs(trialOf(drawn, { outcome }), origin, replay);
  }
  announceRetry("on", input, runner.caller.limit);
  journal.retries(note);
  const started = now();
  const { trial } = yield* runReplay(session, "stored", replay);
  journal.searches(session.settings.seed);
  if (!hasFailed(trial)) return undefined;
  return yield* new FoundFailure(session, store, trial, origin, now() - started).run(false);
}
