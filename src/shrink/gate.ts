/** The one place where a candidate is accepted: it must fail in the same way, and be simpler. @module */
import * as Effect from "effect/Effect";
import { Picker } from "../picking/picker.ts";
import { measure, type Measured } from "../tree/order.ts";
import { Recording } from "../tree/recording.ts";
import { type Tree, walk } from "../tree/tree.ts";
import { Best } from "./best.ts";
import type { History, Outcome } from "./history.ts";
import type { Candidate, Verdict } from "./pass.ts";

/**
 * Runs the property on a recording. Just before it calls the user's code it asks `shouldSkip`, and
 * if so ends with no outcome.
 */
export type Test = (
  recording: Recording,
  shouldSkip: () => boolean,
) => Effect.Effect<Outcome | undefined>;

/** What to shrink. */
export interface Problem {
  /** A failing tree, as it was read. */
  readonly tree: Tree;
  readonly bug: string;
  /** Fills whatever a step uncovers. */
  readonly seed: number;
  readonly test: Test;
  readonly history: History;
}

/** How many nodes a candidate may read. A loop that waits for a value may never get it. */
export function roomFor(tree: Tree): number {
  let room = 10_000;
  walk(tree, () => (room += 10) > 0);
  return room;
}

/**
 * How many candidates may be tried while a tree does not halve. Each costs a parse, so this keeps
 * the time linear where every part of a large input matters. A small tree hardly has a limit.
 */
const maxTries = (size: number): number => Math.max(2000, 2_000_000 / size);

/** Tries candidates, and keeps the best. */
export class Gate {
  readonly best: Best;
  private readonly room: number;
  /** The size of the best tree when it last halved, and the number of tries before that. */
  private halved: { readonly size: number; readonly tries: number };

  constructor(private readonly problem: Problem) {
    const { tree, bug, history } = problem;
    this.best = new Best(measure(tree));
    this.room = roomFor(tree);
    const { hash, size } = this.best.measured;
    this.halved = { size, tries: 0 };
    history.add(tree, { read: tree, outcome: { bug } }, hash, size);
  }

  get isOutOfTries(): boolean {
    return this.best.tries - this.halved.tries >= maxTries(this.best.measured.size);
  }

  /** Tries a candidate, calling the property only if its outcome is unknown and could matter. */
  judge(candidate: Candidate): Effect.Effect<Verdict> {
    const { history, seed, test } = this.problem;
    this.best.tries++;
    this.best.misses++;
    const known = history.predict(candidate.tree);
    if (known && !this.isOutOfTries) {
      return Effect.succeed(this.decide(candidate, measure(known.read), known.outcome));
    }

    const recording = new Recording(new Picker(seed), candidate.tree);
    recording.room = this.room;
    // After very many misses in a row, more tries would hardly have helped.
    if (this.isOutOfTries && this.best.misses < 1000) {
      recording.warnings.add("it reached the limit of tries for so large an input");
    }
    let beforeCall: { read: Measured; room: number } | undefined;
    const shouldSkip = (): boolean => {
      const read = measure(recording.tree);
      beforeCall = { read, room: recording.room };
      if (history.outcomeOf(read.hash) !== undefined) return true;
      if (candidate.purpose === "question") return false;
      return (candidate.purpose === "probe" && !history.drawsLate) ||
        !this.best.isImprovedBy(read, candidate.purpose, recording.repaired);
    };
    return Effect.map(test(recording, shouldSkip), (outcome) => {
      const read = beforeCall?.room === recording.room ? beforeCall.read : measure(recording.tree);
      const called = beforeCall !== undefined && outcome !== undefined;
      if (called) {
        history.drawsLate ||= read.hash !== beforeCall?.read.hash;
        history.add(candidate.tree, { read: read.tree, outcome }, read.hash, read.size);
      }
      const result = outcome ?? history.outcomeOf(read.hash);
      return { ...this.decide(candidate, read, result, recording.repaired), called };
    });
  }

  private decide(
    { purpose }: Candidate,
    read: Measured,
    outcome?: Outcome,
    repaired = false,
  ): Verdict {
    const fails = typeof outcome === "object" && outcome.bug === this.problem.bug;
    const accepted = fails && this.best.isImprovedBy(read, purpose, repaired);
    if (accepted) this.best.accept(read);
    if (accepted && 2 * read.size <= this.halved.size) {
      this.halved = { size: read.size, tries: this.best.tries };
    }
    return { accepted, fails, invalid: outcome === "invalid", called: false, read: read.tree };
  }
}
