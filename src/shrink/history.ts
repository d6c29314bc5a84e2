/** What the property did on the trees that it has been run on. @module */
import { fingerprint } from "../tree/order.ts";
import { isMinimal, Minimal, sampleIn, type Tree } from "../tree/tree.ts";

/** How a run ended. Runs that fail in the same way have the same `bug`. */
export type Outcome = "passed" | "invalid" | { readonly bug: string };

/** A finished run. */
interface PastRun {
  readonly read: Tree;
  readonly outcome: Outcome;
}

/** How many earlier runs, and samples in all, are kept and so searched for each candidate. */
const [KEPT_RUNS, KEPT_SAMPLES] = [200, 100_000];

/** Keeps the property from being called twice on one tree, however many bugs are shrunk. */
export class History {
  /** Whether the property has been seen to draw after it was called. */
  drawsLate = false;
  private readonly outcomes = new Map<number, Outcome>();
  private readonly recent: Array<PastRun & { readonly size: number; readonly source: number }> = [];
  private kept = 0;

  /** The outcome on a tree that has been read, by its fingerprint. */
  outcomeOf(hash: number): Outcome | undefined {
    return this.outcomes.get(hash);
  }

  /** For a property that draws late, which cannot be parsed without being called. */
  predict(candidate: Tree): PastRun | undefined {
    if (!this.drawsLate) return undefined;
    const hash = fingerprint(candidate);
    return this.recent.findLast(({ read, source }) => source === hash || agrees(candidate, read));
  }

  add(candidate: Tree, run: PastRun, hash: number, size: number): void {
    this.outcomes.set(hash, run.outcome);
    if (!this.drawsLate) return;
    this.recent.push({ ...run, size, source: fingerprint(candidate) });
    this.kept += size;
    while (this.kept > KEPT_SAMPLES || this.recent.length > KEPT_RUNS) {
      this.kept -= this.recent.shift()!.size;
    }
  }
}

/** Whether `candidate` gives every sample that the run `read` got, and so would repeat that run. */
function agrees(candidate: Tree, read: Tree): boolean {
  const stack: Array<[Tree | undefined, Tree]> = [[candidate, read]];
  for (let pair = stack.pop(); pair !== undefined; pair = stack.pop()) {
    const [given, { sample, range, children }] = pair;
    if (range !== undefined && (given === undefined || sampleIn(given, range) !== sample)) {
      return false;
    }
    for (let i = children.length - 1; i >= 0; i--) {
      const known = given && isMinimal(given) ? Minimal : given?.children[i];
      const fits = known === Minimal && isMinimal(given!) || known?.key === children[i].key;
      stack.push([fits ? known : undefined, children[i]]);
    }
  }
  return true;
}
