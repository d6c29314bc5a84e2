/** Cases that are known in advance: given values, the trees in tokens, and numbered cases. @module */
import type * as Effect from "effect/Effect";
import { freeHeap } from "../../host/process.ts";
import { Picker } from "../../picking/picker.ts";
import { counted } from "../../report/text.ts";
import { Recording } from "../../tree/recording.ts";
import { encodeToken, type Replay } from "../../tree/token.ts";
import { Minimal, type Tree } from "../../tree/tree.ts";
import { UsageError } from "../../usage.ts";
import type { Phase } from "../api/observation.ts";
import { LONG_WAIT, SHORT_WAIT } from "../guard/late_errors.ts";
import type { Session, TrialOptions } from "../run/session.ts";
import { hasFailed, recordingOf, type Trial, trialOf } from "../run/trial.ts";
import { caseNumberOf, givenOptions, triesOf } from "./marked_trees.ts";

/** How many more times an example that reads a schedule or faults is run. */
const EXAMPLE_SCHEDULES = 100;

/** The most nodes that a case may have and still be shrunk, and the heap that each then takes. */
const [MAX_NODES, BYTES_PER_NODE] = [2_000_000, 1000];

/** Runs a tree that is known whole. Beyond it lies Minimal, so a function gives its default. */
export const runTree = (
  session: Session,
  phase: Phase,
  tree: Tree,
  options?: TrialOptions,
): Effect.Effect<Trial> => session.run(phase, recordingOf(tree, new Picker(0), Minimal), options);

/** Runs one argument array of an option. Whatever is drawn after its values comes from `seed`. */
export function* runGiven(
  session: Session,
  phase: keyof typeof givenOptions,
  index: number,
  seed: number,
): Effect.fn.Return<Trial> {
  const option = givenOptions[phase];
  const example = session.settings[option][index];
  const run = (picker: Picker) =>
    session.run(phase, new Recording(picker), { example, lateWait: SHORT_WAIT });
  let trial = yield* run(new Picker(seed));
  // An example holds no schedule and no faults, so those are searched for.
  for (let i = 0; i < EXAMPLE_SCHEDULES && trial.hasDecisions && !hasFailed(trial); i++) {
    if (trial.outcome._tag === "Passed") trial = yield* run(Picker.forCase(seed, i));
  }
  const { outcome, draws: { given } } = trial;
  if (outcome._tag === "Discarded") {
    session.warn(`${option}[${index}] was discarded: ${outcome.reason}`);
  } else if (given.length > 0 && !hasFailed(trial)) {
    const [has, drew] = [counted(example.length, "value"), example.length - given.length];
    throw new UsageError(`${option}[${index}] has ${has}, but the property drew ${drew}`);
  }
  return trial;
}

/**
 * Runs a fresh case of the search again, and records it. If its tree would not fit in memory, the
 * trial has `numbered` as its tree.
 */
export function* runFresh(
  session: Session,
  phase: Phase,
  record: () => Recording,
  numbered: Tree,
  options: TrialOptions,
): Effect.fn.Return<Trial> {
  const recorded = yield* runIfRoom(session, phase, record(), options);
  if (recorded !== undefined) return recorded;
  session.warn("The case is too large to shrink in the memory that is left");
  const { picker } = record().cursor;
  const plan = { phase, picker, recording: undefined, values: "listed", ...options } as const;
  const report = yield* session.runPlan(plan);
  const recording = new Recording(picker);
  Object.assign(recording.tree, numbered);
  return trialOf(report, { outcome: report.outcome, recording });
}

function* runIfRoom(
  session: Session,
  phase: Phase,
  recording: Recording,
  options: TrialOptions,
): Effect.fn.Return<Trial | undefined> {
  recording.room = Math.min(recording.room, MAX_NODES, (freeHeap() ?? Infinity) / BYTES_PER_NODE);
  const trial = yield* session.run(phase, recording, options);
  return recording.room < 0 ? undefined : trial;
}

/** The run of a token's case. It `fits` if the generators read the whole tree, and no more. */
interface Replayed {
  readonly trial: Trial;
  readonly fits: boolean;
}

/** Runs a token's case: once, or until it fails if it is known to fail only sometimes. */
export function* runReplay(
  session: Session,
  phase: Phase,
  { tree, seed }: Replay,
): Effect.fn.Return<Replayed> {
  const { key, sample } = tree;
  if ((key === "example" || key === "from") && sample! in session.settings[givenOptions[key]]) {
    return { trial: yield* runGiven(session, key, sample!, seed), fits: true };
  }
  const isSame = (a: Tree, b: Tree): boolean =>
    encodeToken({ seed, tree: a }) === encodeToken({ seed, tree: b });
  const number = caseNumberOf(tree);
  if (number !== undefined) {
    const record = (): Recording =>
      new Recording(Picker.forCase(seed, number.index, number.attempt));
    const options = { variant: number.variant, lateWait: LONG_WAIT };
    return { trial: yield* runFresh(session, phase, record, tree, options), fits: true };
  }
  const tries = triesOf(tree);
  let trial = yield* runTree(session, phase, tree, { lateWait: LONG_WAIT });
  for (let left = (tries ?? 1) - 1; left > 0 && trial.outcome._tag === "Passed"; left--) {
    trial = yield* runTree(session, phase, tree, { lateWait: SHORT_WAIT });
  }
  return { trial, fits: isSame(trial.recording.tree, tries ? { ...tree, key: undefined } : tree) };
}
