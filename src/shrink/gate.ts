/**
 * The one place where a candidate is accepted: it must fail in the same way, and be simpler.
 *
 * Why shrinking ends: most steps leave the tree, as read, smaller in shortlex order, which has no
 * endless descent. A lowering counts even when more is then read, but only if it leads to a tree
 * that was never the best and recurses no more than before, and only {@link MAX_GROWTHS} times.
 * @module
 */
import * as Effect from "effect/Effect";
import { fingerprint, nodesOf, shortlex } from "../tree/order.ts";
import { Picker } from "../picking/picker.ts";
import { Recording } from "../tree/recording.ts";
import { type Tree, walk } from "../tree/tree.ts";
import type { History, Outcome } from "./history.ts";
import { layOut, type Spot } from "../tree/layout.ts";
import type { Best, Candidate, Verdict } from "./pass.ts";

/** Few, because a loop that draws until its values differ grows again with each lowering. */
const MAX_GROWTHS = 24;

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

/** A tree with what the gate compares it by. */
interface Measured {
  readonly tree: Tree;
  readonly print: number;
  readonly nodes: ReadonlyArray<Tree>;
}

const measure = (tree: Tree): Measured => ({
  tree,
  print: fingerprint(tree),
  nodes: nodesOf(tree),
});

/** Holds the best tree so far. */
export class Gate implements Best {
  readonly settled: Map<number, boolean> = new Map();
  private best: Measured;
  private layout: ReadonlyArray<Spot> | undefined = undefined;
  private readonly visited = new Set<number>();
  private growths = 0;
  /** How many nodes a candidate may read. */
  private readonly room: number;

  constructor(private readonly problem: Problem) {
    const { tree, bug, history } = problem;
    this.best = measure(tree);
    this.room = 10_000 + 10 * sizeOf(tree);
    this.visited.add(this.best.print);
    history.add(tree, { read: tree, outcome: { bug } }, this.best.print, this.best.nodes.length);
  }

  get tree(): Tree {
    return this.best.tree;
  }

  get spots(): ReadonlyArray<Spot> {
    return this.layout ??= layOut(this.best.tree);
  }

  /** Tries a candidate, calling the property only if its outcome is unknown and could matter. */
  judge(candidate: Candidate): Effect.Effect<Verdict> {
    const { history, seed, test } = this.problem;
    const known = history.predict(candidate.tree);
    if (known) return Effect.succeed(this.decide(candidate, measure(known.read), known.outcome));

    const recording = new Recording(new Picker(seed), candidate.tree);
    recording.room = this.room;
    let early: { read: Measured; room: number } | undefined;
    const shouldSkip = (): boolean => {
      const read = measure(recording.tree);
      early = { read, room: recording.room };
      return history.outcomeOf(read.print) !== undefined ||
        (candidate.kind === "probe" && !history.drawsLate) ||
        !this.isSimpler(read, candidate, recording.repaired);
    };
    return Effect.map(test(recording, shouldSkip), (outcome) => {
      const read = early?.room === recording.room ? early.read : measure(recording.tree);
      const called = early !== undefined && outcome !== undefined;
      if (called) {
        history.drawsLate ||= read.print !== early!.read.print;
        history.add(candidate.tree, { read: read.tree, outcome }, read.print, read.nodes.length);
      }
      const result = outcome ?? history.outcomeOf(read.print);
      return { ...this.decide(candidate, read, result, recording.repaired), called };
    });
  }

  private decide(
    candidate: Candidate,
    read: Measured,
    outcome?: Outcome,
    repaired = false,
  ): Verdict {
    const accepted = typeof outcome === "object" && outcome.bug === this.problem.bug &&
      this.isSimpler(read, candidate, repaired);
    if (accepted) {
      if (shortlex(read.nodes, this.best.nodes) >= 0) this.growths++;
      this.visited.add(read.print);
      this.best = read;
      this.layout = undefined;
    }
    return { accepted, invalid: outcome === "invalid", called: false, read: read.tree };
  }

  private isSimpler(read: Measured, { kind }: Candidate, repaired: boolean): boolean {
    if (kind !== "lowering" && this.spots[0].pinned && !keepsMarked(this.best.tree, read.tree)) {
      return false;
    }
    if (kind === "deleting") return read.nodes.length < this.best.nodes.length;
    if (shortlex(read.nodes, this.best.nodes) < 0) return true;
    return kind === "lowering" && !repaired && !this.visited.has(read.print) &&
      this.growths < MAX_GROWTHS && recursionsIn(read) <= recursionsIn(this.best);
  }
}

/** Where a recursive choice has its leaf last, every lowering would add to these. */
const recursionsIn = ({ nodes }: Measured): number => nodes.filter(({ recurs }) => recurs).length;

function sizeOf(tree: Tree): number {
  let size = 0;
  walk(tree, () => ++size > 0);
  return size;
}

/** Marked subtrees may be dropped with what holds them, but not changed or reordered. */
function keepsMarked(before: Tree, after: Tree): boolean {
  const marked = (root: Tree): Array<number> => {
    const prints: Array<number> = [];
    walk(root, (tree) => tree.mark === undefined || !prints.push(fingerprint(tree)));
    return prints;
  };
  const old = marked(before);
  let from = 0;
  return marked(after).every((print) => (from = old.indexOf(print, from) + 1) > 0);
}
