/** Reads a tree, fills what it lacks, and records what was read as a new tree. @module */
import type { Budget } from "../picking/budget.ts";
import type { Cursor } from "./cursor.ts";
import { mix, mixKey } from "../picking/rng.ts";
import { GaveUp } from "../picking/halt.ts";
import type { Picker } from "../picking/picker.ts";
import { type Range, valueAtRank } from "../picking/range.ts";
import {
  isMinimal,
  type Key,
  type Mark,
  Minimal,
  type NodeKind,
  sampleIn,
  type Scalar,
  type Tree,
} from "./tree.ts";

/** How many of the values next to Minimal a filter is offered, before random ones. */
const NEAR_MINIMAL = 32;

/** One pass of a generator or a property over a tree. */
export class Recording {
  readonly cursor: Recorder;
  /** Whether a generator rejected what the tree gave, and took something else. */
  repaired = false;
  /** Whether a sample was missing from the tree, or out of its range. */
  strayed = false;
  /**
   * After a filter has rejected the simplest value, the next samples under Minimal are moved so many
   * places from their origins, in all. That offers the filter the next simplest value.
   */
  nudge = 0;
  /** How many more nodes may be read. A loop that waits for a 1 would read Minimal for ever. */
  room = 10_000_000;
  readonly warnings: Set<string> = new Set();
  /** What generators said about their values. */
  readonly notes: Array<string> = [];

  /**
   * Without a `source`, the picks are exactly those of an unrecorded case. With one, what it lacks
   * is picked by its place in the tree, or is `beyond` if that is given.
   */
  constructor(picker: Picker, source?: Tree, readonly beyond?: Tree) {
    this.cursor = new Recorder(this, picker, source, 0, undefined);
  }

  /** The tree as read so far. */
  get tree(): Tree {
    return this.cursor.node;
  }
}

type Node = { -readonly [K in keyof Tree]: Tree[K] };

/** Shared by all nodes without children, and never changed. */
const NO_CHILDREN: ReadonlyArray<Tree> = [];

/** Up to this many children are copied to add one, because `push` reserves room for 16 more. */
const FEW_CHILDREN = 8;

/** Whether to read `tree` as one sample in `range` would record a node that is just like it. */
const isLeafIn = (tree: Tree, range: Range): boolean =>
  tree.range === range && tree.sample! >= range.min && tree.sample! <= range.max &&
  tree.kind === "leaf" && tree.children.length === 0 &&
  (tree.key ?? tree.scalar ?? tree.mark ?? tree.recurs ?? tree.dormant) === undefined;

/** The cursor of a {@link Recording}, at one node. */
export class Recorder implements Cursor {
  readonly node: Node;
  readonly budget: Budget;
  private positions = 0;
  private forks = 0;
  private lookup: Map<Key | undefined, Tree> | undefined = undefined;

  constructor(
    private readonly recording: Recording,
    readonly picker: Picker,
    /** What the tree that is being read has at this node. */
    public source: Tree | undefined,
    /** A hash of the path from the root. */
    private readonly place: number,
    key: Key | undefined,
  ) {
    this.budget = picker.budget;
    // The common fields are always set, so that most nodes have one shape and are fast to read.
    const none = undefined;
    this.node = { sample: none, range: none, children: NO_CHILDREN, key, kind: none, scalar: none };
  }

  get supply(): Cursor["supply"] {
    return this.source === undefined ? "picked" : isMinimal(this.source) ? "minimal" : "tree";
  }

  sample(range: Range, kind: NodeKind = "leaf"): number {
    const { source, recording } = this;
    let value = source === undefined ? this.picker.pick(range) : sampleIn(source, range);
    if (recording.nudge > 0 && this.supply === "minimal") {
      const rank = Math.min(recording.nudge, range.max - range.min);
      recording.nudge -= rank;
      value = valueAtRank(range, rank);
    }
    if (value !== source?.sample) recording.strayed = true;
    this.node.range = range;
    this.node.kind ??= kind;
    return this.node.sample = value;
  }

  length(range: Range): number {
    // A list that was one branch of a choice may be moved to where there is no choice.
    while (this.source?.kind === "choice" && this.source.children[0]?.kind !== undefined) {
      this.source = this.source.children[0];
    }
    return this.sample(range, "list");
  }

  choose(range: Range): number {
    const { source } = this;
    // A leaf that has moved up from the last level of a recursive value becomes the first branch.
    if (source && !isMinimal(source) && source.children.every(({ key }) => key === undefined)) {
      this.source = { children: [{ ...source, key: range.origin }] };
    }
    return this.sample(range, "choice");
  }

  samples(range: Range, count: number): Array<number> {
    const values = this.shareLeaves(range, count);
    for (let i = values.length; i < count; i++) values.push(this.next().sample(range));
    return values;
  }

  /** Records the source's own leaves for as long as they would be read unchanged, which is quicker. */
  private shareLeaves(range: Range, count: number): Array<number> {
    const { source, recording, node } = this;
    const values: Array<number> = [];
    if (source === undefined || node.children.length > 0 || recording.nudge > 0) return values;
    const most = Math.min(count, source.children.length, recording.room);
    while (values.length < most && isLeafIn(source.children[values.length], range)) {
      values.push(source.children[values.length].sample!);
    }
    if (values.length === 0) return values;
    recording.room -= this.positions = values.length;
    node.children = source.children.slice(0, values.length);
    if (node.kind === "leaf") node.kind = "list";
    return values;
  }

  permutation(): void {
    this.node.kind = "permutation";
  }

  has(key: Key): boolean {
    return this.source?.children.some((child) => child.key === key) ?? false;
  }

  next(): Recorder {
    const position = this.positions++;
    const known = this.source?.children[position];
    const child = this.child(known?.key === undefined ? known : undefined, position, this.picker);
    if (this.node.kind === "leaf") this.node.kind = "list";
    this.adopt(child.node, position);
    return child;
  }

  branch(key: Key): Cursor {
    const { children = [], dormant = [] } = this.source ?? {};
    const known = [...children, ...dormant].filter((child) => child.key !== undefined);
    const others = known.filter((child) => child.key !== key);
    if (others.length > 0 || this.node.dormant) this.node.dormant = others;
    if (key === this.node.sample) this.node.kind = "choice";
    return this.keyed(known.find((child) => child.key === key), key, this.picker);
  }

  fork(): Cursor {
    const key = `fork ${this.forks++}`;
    const child = this.keyed(this.find(key), key, this.picker.fork());
    child.node.kind = "fork";
    return child;
  }

  entry(key: Key): Cursor {
    // An entry whose key has just been shrunk takes over the subtree that was read in its turn.
    const inTurn = this.recording.beyond
      ? undefined
      : this.source?.children[this.node.children.length];
    return this.keyed(this.find(key) ?? inTurn, key, this.picker.keyed(key));
  }

  amend(sample: number): void {
    if (this.node.children.at(-1)?.key === undefined) this.positions--;
    this.node.children = this.node.children.slice(0, -1);
    this.node.sample = sample;
    if (this.source !== undefined) this.recording.repaired = true;
  }

  retry(attempt: number, rank: number): void {
    this.node.sample = this.node.range = this.node.scalar = undefined;
    if (this.node.mark) this.node.mark = undefined;
    if (this.node.kind !== "fork") this.node.kind = undefined;
    this.node.children = NO_CHILDREN;
    this.positions = this.forks = 0;
    if (this.source === undefined) return this.picker.rejected(attempt);
    this.recording.repaired = true;
    this.recording.nudge = attempt <= NEAR_MINIMAL ? rank : 0;
    if (attempt > NEAR_MINIMAL) this.source = undefined;
  }

  repick(): void {
    this.source = this.lookup = undefined;
    this.picker.moveTo(this.place);
  }

  gave(value: Scalar["value"], treeOf: Scalar["treeOf"]): void {
    this.node.scalar = { value, treeOf };
  }

  mark(mark: Mark): void {
    this.node.mark = mark;
  }

  recur(): void {
    this.node.recurs = true;
  }

  note(text: string): void {
    this.recording.notes.push(text);
  }

  warn(text: string): void {
    this.recording.warnings.add(text);
  }

  private find(key: Key): Tree | undefined {
    if (this.source === undefined) return undefined;
    this.lookup ??= new Map(this.source.children.map((child) => [child.key, child]));
    return this.lookup.get(key);
  }

  private keyed(known: Tree | undefined, key: Key, picker: Picker): Recorder {
    const child = this.child(known, mixKey(0, key), picker, key);
    this.adopt(child.node, this.node.children.length);
    return child;
  }

  private adopt(child: Tree, index: number): void {
    const { children } = this.node;
    if (index === children.length && index >= FEW_CHILDREN) (children as Array<Tree>).push(child);
    else this.node.children = children.toSpliced(index, 0, child);
  }

  private child(known: Tree | undefined, step: number, picker: Picker, key?: Key): Recorder {
    if (--this.recording.room < 0) throw new GaveUp("the case never stopped drawing");
    const place = mix(this.place, step);
    if (known === undefined && this.source !== undefined) {
      known = isMinimal(this.source) ? Minimal : this.recording.beyond;
      if (known === undefined) picker.moveTo(place);
    }
    return new Recorder(this.recording, picker, known, place, key);
  }
}
