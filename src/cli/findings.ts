/** What the workers have reported so far: the properties, their branches, and their failures. @module */
import type { Branches } from "../coverage/fuzz/protocol.ts";
import type { Span } from "../coverage/outline.ts";

/** One property. Times are in milliseconds, and moments count from the start of the command. */
export class FuzzedProperty {
  cases = 0;
  /** The time that workers have spent on it, in all and since its last new branch. */
  spent = 0;
  spentSinceNew = 0;
  /** The moment of its last new branch. */
  lastNew: number | undefined = undefined;
  /** The branches that its cases have run, by the path of their file. */
  readonly reached: Map<string, Set<number>> = new Map();
  /** The number of those at each moment when it grew. */
  readonly history: Array<readonly [moment: number, branches: number]> = [];
  /** How many workers are running it. */
  workers = 0;
  /** Whether its cases are asynchronous. */
  waits = false;
  isShrinking = false;
  failure: string | undefined = undefined;
  /** How many workers were lost on it, on a case that did no harm when it ran again. */
  losses = 0;
  /** The longest slice that its test runner lets it finish. */
  maxSlice = Infinity;

  constructor(readonly name: string) {}

  get branches(): number {
    return this.history.at(-1)?.[1] ?? 0;
  }

  /** Cases for each second of one worker. */
  get rate(): number {
    return this.spent > 0 ? 1000 * this.cases / this.spent : 0;
  }

  addProgress(cases: number, millis: number, branches: Branches, moment: number): void {
    this.cases += cases;
    this.spent += millis;
    this.spentSinceNew += millis;
    let count = this.branches;
    for (const [path, indexes] of branches) {
      const known = this.reached.get(path) ?? new Set();
      this.reached.set(path, known);
      for (const index of indexes) if (known.size < known.add(index).size) count++;
    }
    if (count === this.branches) return;
    this.history.push([moment, count]);
    [this.lastNew, this.spentSinceNew] = [moment, 0];
  }
}

/** An instrumented file. `ran` has the branches that ran at all, in a case or outside one. */
export interface SourceFile {
  readonly spans: ReadonlyArray<Span>;
  readonly ran: Set<number>;
}

/** All that one run of the command has found. */
export interface Findings {
  readonly properties: ReadonlyArray<FuzzedProperty>;
  /** By path. */
  readonly sources: ReadonlyMap<string, SourceFile>;
  /** The milliseconds since the command began. */
  readonly elapsed: number;
}
