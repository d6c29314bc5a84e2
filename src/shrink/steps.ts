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
import { measure } from "../tree/order.ts";
import { Recording } from "../tree/recording.ts";
import type { Tree } from "../tree/tree.ts";
import { Best } from "./best.ts";
import { roomFor } from "./gate.ts";
import { type Attempts, type Candidate, eachSpot, lowering, type Verdict } from "./pass.ts";
import { type Mode, plans } from "./passes.ts";
import { judgeEach } from "./shrink.ts";

/** A simpler tree, and the value that it is read as. */
export interface Step<A> {
  readonly tree: Tree;
  readonly value: A;
}

/** Stands for the values that a search goes on to, which it does only after a success. */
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

  constructor(tree: Tree, private readonly seed: number, private readonly mode: Mode) {
    this.best = new Best(measure(tree));
    this.room = roomFor(tree);
  }

  *attempts(): Attempts {
    const { main, rescue } = plans[this.mode];
    for (const pass of Object.values({ ...main, bisect, ...rescue })) yield* pass(this.best);
  }

  recordingOf({ tree }: Candidate): Recording {
    return Object.assign(new Recording(new Picker(this.seed), tree), { room: this.room });
  }

  judge<A>(
    { purpose }: Candidate,
    { tree, repaired }: Recording,
    value: A | GaveUp,
  ): Verdict & { readonly steps: Array<Step<A>> } {
    const verdict = {
      accepted: false,
      invalid: value instanceof GaveUp,
      called: false,
      read: tree,
    };
    if (value instanceof GaveUp || purpose === "probe") return { ...verdict, steps: [] };
    const read = measure(tree);
    const isStep = !this.seen.has(read.print) && this.best.isImprovedBy(read, purpose, repaired);
    if (isStep) this.seen.add(read.print);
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
