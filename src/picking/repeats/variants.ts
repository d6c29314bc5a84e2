/**
 * Copies of whole earlier values, with a few changes, as diffs, merges and comparisons need. There
 * is no tree while picking, so each sample is noted with the depth of the generator that read it.
 * After a length or a branch has changed, the depths show where the copy and its source meet again.
 * @module
 */
import type { PickingState, Range } from "../range.ts";
import { isUnder } from "../rng.ts";
import { slots } from "../slots.ts";
import { isQuantity, mayRepeat, type Repeater, varied } from "./repeater.ts";

/** The chance that an element of a collection is a copy of the one before it. */
const ELEMENT_COPIES = 0.3;

/** The share of changes to a quantity that insert or skip one, and so shift the rest of a list. */
const SHIFTS = 0.3;

/** A sample that was picked, in a list in the order of picking. */
class Picked {
  next: Picked | undefined = undefined;

  constructor(readonly value: number, readonly range: Range, readonly depth: number) {}
}

/** Generators that were made by separate calls have ranges and pickings of their own. */
const fits = ({ value, range: { picking, max } }: Picked, range: Range): boolean =>
  value >= range.min && value <= range.max &&
  (picking === range.picking || picking.kind === "branch" && range.picking.kind === "branch" &&
      max === range.max);

/** All the samples that a case has picked so far. */
export class Variants implements Repeater {
  private last: Picked | undefined = undefined;
  /** For each depth, the latest sample that may be the first of a value: any but a quantity. */
  private readonly starts: Array<Picked | undefined> = [];
  /** The sample that the copy goes on with, and the depth at which the copy began. */
  private source: Picked | undefined = undefined;
  private top = 0;
  /** A sample that the copy has skipped. It comes last in its list, if the copy has room for it. */
  private skipped: Picked | undefined = undefined;

  pick(range: Range, picker: PickingState): number {
    if (this.source === undefined && isQuantity(range)) {
      return this.remember(range, range.picking.pick(range, picker), picker);
    }
    const bits = picker.rng.bits(), depth = depthOf(range, picker);
    if (!isQuantity(range) && (this.source === undefined || depth <= this.top)) {
      const chance = picker.budget.isInCollection ? ELEMENT_COPIES : picker.profile.repeat;
      const start = this.starts[depth];
      if (start && fits(start, range) && isUnder(bits >> 26, chance)) {
        this.source = start;
        this.top = depth;
      } else this.source = undefined;
    }
    const value = this.copy(range, depth, picker, bits) ?? range.picking.pick(range, picker);
    return this.remember(range, value, picker);
  }

  pickMany(range: Range, picker: PickingState, count: number): Array<number> {
    const values = slots<number>(count);
    if (this.source === undefined && isQuantity(range) && range.picking.fill) {
      range.picking.fill(values, range, picker);
      for (let i = 0; i < count; i++) this.remember(range, values[i], picker);
    } else for (let i = 0; i < count; i++) values[i] = this.pick(range, picker);
    return values;
  }

  remember(range: Range, value: number, picker: PickingState): number {
    const picked = new Picked(value, range, depthOf(range, picker));
    if (this.last) this.last.next = picked;
    this.last = picked;
    if (!isQuantity(range)) this.starts[picked.depth] = picked;
    return value;
  }

  /** The counterpart of the next sample, changed as often as the profile asks, if it has one. */
  private copy(
    range: Range,
    depth: number,
    picker: PickingState,
    bits: number,
  ): number | undefined {
    const source = this.take(depth), { vary } = picker.profile;
    if (source === undefined || !fits(source, range) || !mayRepeat(range, picker)) return undefined;
    // Skipping the first element of a list rotates it.
    if (isUnder(bits >> 20, 2 * vary) && isFlatList(source)) {
      this.skipped = this.take(source.next!.depth);
    }
    // A value that is picked as a whole is changed after it has been copied.
    if (!isUnder(bits, vary) || range.picking.kind === "whole") return source.value;
    if (range.max - range.min === 1) return range.min + range.max - source.value;
    if (range.picking.kind === "branch") return undefined;
    if (!isQuantity(range) || !isUnder(bits >> 6, SHIFTS)) {
      return varied(source.value, range, picker, bits >> 12);
    }
    // Either a fresh sample comes before this one, or the next one comes in its place.
    const next = isUnder(bits >> 12, 0.5) ? undefined : this.take(depth);
    if (next === undefined) this.source = source;
    else this.skipped = source;
    return next && fits(next, range) ? next.value : undefined;
  }

  /** Moves on to the source's next sample at `depth`, if the part that is being copied has one. */
  private take(depth: number): Picked | undefined {
    // Deeper samples belong to parts of the source that the copy lacks.
    while (this.source !== undefined && this.source.depth > depth) this.source = this.source.next;
    const { source, skipped } = this;
    if (source?.depth === depth) {
      this.source = source.next;
      return source;
    }
    this.skipped = undefined;
    return skipped?.depth === depth ? skipped : undefined;
  }
}

/** Whether a sample is the length of a list that has several elements of one sample each. */
const isFlatList = ({ depth, next }: Picked): boolean =>
  next !== undefined && next.depth > depth && next.next?.depth === next.depth &&
  next.next.range === next.range;

/** An integer is read without a level of its own, so one is added for it. */
const depthOf = (range: Range, { budget }: PickingState): number =>
  budget.depth + (isQuantity(range) ? 1 : 0);
