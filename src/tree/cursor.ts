/** A place in the sample tree. @module */
import type { Budget } from "../picking/budget.ts";
import type { Picker } from "../picking/picker.ts";
import type { Range } from "../picking/range.ts";
import type { Key, Mark, Scalar } from "./tree.ts";

/** All that a generator can do at its node. */
export interface Cursor {
  readonly picker: Picker;
  readonly budget: Budget;
  /** Where this node's samples come from. A generator never replaces one that the tree gave. */
  readonly supply: "picked" | "minimal" | "tree";
  /** This node's one sample. */
  sample(range: Range): number;
  /** A {@link sample} that is the number of children to be read. */
  length(range: Range): number;
  /** A {@link sample} that names the {@link branch} to be read. */
  choose(range: Range): number;
  /** The samples of the next `count` children, which read nothing else. */
  samples(range: Range, count: number): Array<number>;
  /** Notes that each child picks one of the items that are left, by its rank among them. */
  permutation(): void;
  /** Whether the tree has a child named `key`. A fresh node has none. */
  has(key: Key): boolean;
  /** The next child. */
  next(): Cursor;
  /** The child named `key`, which keeps its samples while other branches are read. */
  branch(key: Key): Cursor;
  /** A subtree that may be read at any time, without changing what is read elsewhere. */
  fork(): Cursor;
  /** A {@link fork} that depends on `key`, not on the order in which entries are asked for. */
  entry(key: Key): Cursor;
  /** Forgets the last child, which gave no value, and records `sample` in place of the one read. */
  amend(sample: number): void;
  /** Forgets this node's content to read another. Under Minimal, that is the one at `rank`. */
  retry(attempt: number, rank: number): void;
  /** Ignores what the tree has at and below this node, so that it is picked afresh. */
  repick(): void;
  /** Records the value that this node was read as, and how to write another. */
  gave(value: Scalar["value"], treeOf: Scalar["treeOf"]): void;
  /** Closes this node to the ordinary passes. */
  mark(mark: Mark): void;
  /** Notes that a generator which refers to itself begins here. */
  recur(): void;
  /** Says something about the drawn value, in the report of a failure. */
  note(text: string): void;
  /** Tells the user, in the report, why shrinking fell short. */
  warn(text: string): void;
}

/** The search's cursor. It builds no tree, so it can stand for every node at once. */
export class Unrecorded implements Cursor {
  readonly budget: Budget;

  constructor(readonly picker: Picker) {
    this.budget = picker.budget;
  }

  get supply(): "picked" {
    return "picked";
  }
  sample(range: Range): number {
    return this.picker.pick(range);
  }
  length(range: Range): number {
    return this.picker.pick(range);
  }
  choose(range: Range): number {
    return this.picker.pick(range);
  }
  samples(range: Range, count: number): Array<number> {
    return this.picker.pickMany(range, count);
  }
  has(): boolean {
    return false;
  }
  next(): Cursor {
    return this;
  }
  branch(): Cursor {
    return this;
  }
  fork(): Cursor {
    return new Unrecorded(this.picker.fork());
  }
  entry(key: Key): Cursor {
    return new Unrecorded(this.picker.keyed(key));
  }
  retry(attempt: number): void {
    this.picker.rejected(attempt);
  }
  permutation(): void {}
  amend(): void {}
  repick(): void {}
  gave(): void {}
  mark(): void {}
  recur(): void {}
  note(): void {}
  warn(): void {}
}
