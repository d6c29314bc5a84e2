/**
 * The trees that are one shrink step away, for those who want to look at steps. They are what the
 * shrink loop would give the property if that passed every time: the same passes make them, and the
 * same rule says that they are simpler.
 * @module
 */
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { GaveUp } from "../picking/halt.ts";
import { Picker } from "../picking/picker.ts";
import { dichotomy } from "../shrink_tree/shrink.ts";
import { lowerBy } from "../tree/edits.ts";
import { canLower } from "../tree/layout.ts";
import { measure, nodesOf } from "../tree/order.ts";
import { Recording } from "../tree/recording.ts";
import type { Tree } from "../tree/tree.ts";
import { Best } from "./best.ts";
import { roomFor } from "./gate.ts";
import {
  type Attempts,
  type Candidate,
  eachSpot,
  lowering,
  type Pass,
  type Verdict,
} from "./pass.ts";
import { minimizeRuns } from "./passes/minimize_runs.ts";
import { type Mode, plans } from "./passes.ts";
import { judgeEach } from "./shrink.ts";

/** A simpler tree, and the value that it is read as. */
export interface Step<A> {
  readonly tree: Tree;
  readonly value: A;
}

/** The lower values of each sample. The shrink loop's search tries these only after a success. */
function* bisect(best: Best): Attempts {
  for (const spot of eachSpot(best, canLower)) {
    for (const left of dichotomy(Math.min(spot.distance, Number.MAX_SAFE_INTEGER))) {
      yield lowering([lowerBy(spot, spot.distance - left)]);
    }
  }
}

/** Stands in for the gate. It accepts nothing, and gives each distinct simpler tree as a step. */
class StepFinder {
  private readonly best: Best;
  private readonly seen = new Set<number>();
  private readonly room: number;
  /** Whether the tree holds entries of a function, which parsing alone does not read. */
  private readonly drawsLate: boolean;

  constructor(tree: Tree, private readonly seed: number, private readonly mode: Mode) {
    this.best = new Best(measure(tree));
    this.room = roomFor(tree);
    this.drawsLate = nodesOf(tree).some(({ kind, children }) =>
      kind === "fork" && children[0]?.key !== undefined
    );
  }

  *attempts(): Attempts {
    const { main, fallback } = plans[this.mode];
    // Among local steps the large ones come first, so that a greedy walk does not go a unit at a time.
    const first = this.mode === "local" ? { minimizeRuns, bisect } : {};
    const passes = Object.assign(first, main, fallback, { bisect });
    for (const pass of Object.values<Pass>(passes)) yield* pass(this.best);
  }

  recordingOf({ tree }: Candidate): Recording {
    return Object.assign(new Recording(new Picker(this.seed), tree), { room: this.room });
  }

  judge<A>(
    { purpose, tree: proposed }: Candidate,
    { tree: parsed, repaired }: Recording,
    value: A | GaveUp,
  ): Verdict & { readonly steps: Array<Step<A>> } {
    this.best.tries++;
    const tree = this.drawsLate && purpose === "lowering" ? proposed : parsed;
    const verdict = {
      accepted: false,
      fails: false,
      invalid: value instanceof GaveUp,
      called: false,
      read: tree,
    };
    if (value instanceof GaveUp || purpose === "probe") return { ...verdict, steps: [] };
    const read = measure(tree);
    const isStep = !this.seen.has(read.hash) && this.best.isImprovedBy(read, purpose, repaired);
    if (isStep) this.seen.add(read.hash);
    return { ...verdict, steps: isStep ? [{ tree, value }] : [] };
  }
}

/** The steps from a tree that a recording has read. `seed` fills whatever a step uncovers. */
export const stepsFrom = <A, E, R>(
  tree: Tree,
  seed: number,
  mode: Exclude<Mode, "none">,
  parse: (recording: Recording) => Effect.Effect<A | GaveUp, E, R>,
): Stream.Stream<Step<A>, E, R> =>
  Stream.suspend(() => {
    const finder = new StepFinder(tree, seed, mode);
    const verdicts = judgeEach(finder.attempts(), (candidate) => {
      const recording = finder.recordingOf(candidate);
      return Effect.map(parse(recording), (value) => finder.judge(candidate, recording, value));
    });
    return Stream.flatMap(verdicts, ({ steps }) => Stream.fromIterable(steps));
  });

/** {@link stepsFrom} for a parse that needs no Effect. */
export function* stepsFromSync<A>(
  tree: Tree,
  seed: number,
  mode: Exclude<Mode, "none">,
  parse: (recording: Recording) => A | GaveUp,
): Generator<Step<A>> {
  const finder = new StepFinder(tree, seed, mode);
  const attempts = finder.attempts();
  for (let next = attempts.next(); !next.done;) {
    const recording = finder.recordingOf(next.value);
    const verdict = finder.judge(next.value, recording, parse(recording));
    yield* verdict.steps;
    next = attempts.next(verdict);
  }
}
