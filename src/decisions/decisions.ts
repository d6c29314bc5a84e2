/**
 * A decision is a sample that is picked while the code under test runs, such as a fiber switch or a
 * fault. It is written to the sample tree at once, so that it shrinks and replays like any other.
 * @module
 */
import { makeRange, type Picking, type Range } from "../picking/range.ts";
import type { Section } from "../report/failure.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { Tree } from "../tree/tree.ts";

/** What decisions need of the running case. */
export interface DecidingCase {
  hasDecisions: boolean;
  readonly redrawsDecisions: boolean;
  readonly isShrinking: boolean;
  readonly witness: { readonly copies: boolean } | undefined;
  attach(section: Section): void;
}

/** Declares that the subtree at `cursor` holds decisions, which the check may have picked again. */
export function decisionsAt(cursor: Cursor, t: DecidingCase | undefined): Cursor {
  if (t !== undefined) t.hasDecisions = true;
  if (t?.redrawsDecisions) cursor.repick();
  return cursor;
}

/** Whether this run of the case may be printed. Other runs keep nothing for the report. */
export const mayBeReported = (t: DecidingCase | undefined): boolean => t?.witness?.copies === true;

/** One kind of sample, from 0 to `max`. The caller picks its value when the tree has none. */
export class Decision implements Picking {
  private picked = 0;
  private readonly range: Range;

  constructor(readonly max: number) {
    this.range = makeRange(0, max, this);
  }

  readonly pick = (): number => this.picked;

  /** What the tree has at `cursor`, or else `picked`. */
  at(cursor: Cursor, picked = 0): number {
    this.picked = picked;
    return cursor.sample(this.range);
  }
}

/** Whether the node's sample was read by a {@link Decision}. */
export const isDecision = ({ range }: Tree): boolean => range?.picking instanceof Decision;

/** Named decisions, each on a child of one node, in the order of `kinds`. */
export class DecisionRecord<Name extends string> {
  readonly values = {} as Record<Name, number>;
  private readonly cursors = {} as Record<Name, Cursor>;

  constructor(
    cursor: Cursor,
    kinds: Readonly<Record<Name, Decision>>,
    picked?: Readonly<Record<NoInfer<Name>, number>>,
  ) {
    for (const name in kinds) {
      this.values[name] = kinds[name].at(this.cursors[name] = cursor.next(), picked?.[name]);
    }
  }

  /** Records other samples in place of those that were read. {@link values} stay as they are. */
  amend(samples: Readonly<Partial<Record<Name, number>>>): void {
    for (const name in samples) this.cursors[name].amend(samples[name]!);
  }
}

/**
 * A list whose length is not known until the case ends. Its node's sample is the number of its
 * children, as an array's is, so the shrinker deletes entries from anywhere.
 */
export class DecisionList {
  /** Whether the entries are to be picked. If not, they are all read from the tree. */
  readonly fresh: boolean;
  private length: number;
  private taken = 0;

  constructor(private readonly cursor: Cursor, private readonly lengths: Decision) {
    this.fresh = cursor.supply === "picked";
    this.length = lengths.at(cursor);
  }

  get hasNext(): boolean {
    return this.taken < (this.fresh ? this.lengths.max : this.length);
  }

  /** The node of the next entry. A fresh list grows by it. */
  next(): Cursor {
    if (++this.taken > this.length) this.length = this.lengths.at(this.cursor, this.taken);
    return this.cursor.next();
  }
}
