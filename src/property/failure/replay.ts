/** Cases that are known in advance: examples, and the trees in tokens. @module */
import type * as Effect from "effect/Effect";
import { counted } from "../../report/text.ts";
import { Picker } from "../../picking/picker.ts";
import { Recording } from "../../tree/recording.ts";
import { encodeToken, type Replay } from "../../tree/token.ts";
import { Minimal, type Tree } from "../../tree/tree.ts";
import { UsageError } from "../../usage.ts";
import type { Phase } from "../api/observation.ts";
import type { Session } from "../run/session.ts";
import { hasFailed, recordingOf, type Trial } from "../run/trial.ts";

/** No generator gives a root a key, so these mark the tokens that are not of a shrunk case. */
const [EXAMPLE, UNFINISHED] = ["example", "unfinished"];

/** What is stored of a case that could shrink further. It never fits, so the next check goes on. */
export const unfinished = (tree: Tree): Tree => ({ ...tree, key: UNFINISHED });

/** What the token of `examples[index]` holds. */
export const exampleTree = (index: number): Tree => ({ key: EXAMPLE, sample: index, children: [] });

/** Runs a tree that is known whole. Beyond it lies Minimal, so a function gives its default. */
export const runTree = (session: Session, phase: Phase, tree: Tree): Effect.Effect<Trial> =>
  session.run(phase, recordingOf(tree, new Picker(0), Minimal));

/** Runs `examples[index]`. Whatever is drawn after its values comes from `seed`. */
export function* runExample(
  session: Session,
  index: number,
  seed: number,
): Effect.fn.Return<Trial> {
  const example = session.settings.examples[index];
  const trial = yield* session.run("example", new Recording(new Picker(seed)), { example });
  const { outcome, draws: { given } } = trial;
  if (outcome._tag === "Discarded") {
    session.warn(`examples[${index}] was discarded: ${outcome.reason}`);
  } else if (given.length > 0 && !hasFailed(trial)) {
    const [has, drew] = [counted(example.length, "value"), example.length - given.length];
    throw new UsageError(`examples[${index}] has ${has}, but the property drew ${drew}`);
  }
  return trial;
}

/** The run of a token's case. It `fits` if the generators read the whole tree, and no more. */
export function* runReplay(
  session: Session,
  phase: Phase,
  { tree, seed }: Replay,
): Effect.fn.Return<{ readonly trial: Trial; readonly fits: boolean }> {
  if (tree.key === EXAMPLE && tree.sample! in session.settings.examples) {
    return { trial: yield* runExample(session, tree.sample!, seed), fits: true };
  }
  const trial = yield* runTree(session, phase, tree);
  const fits = encodeToken({ seed, tree: trial.recording.tree }) === encodeToken({ seed, tree });
  return { trial, fits };
}
