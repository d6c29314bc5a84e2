/**
 * Copies of earlier samples. As in LZ77, a copy may run on through the samples that followed its
 * source, which repeats a stretch of a list, or through those before it, which mirrors one.
 * @module
 */
import { isUnder } from "../rng.ts";
import { isQuantity, mayRepeat, REACH, type Repeater, varied } from "./repeater.ts";
import type { BiasProfile } from "../bias_profile.ts";
import type { Picking, PickingState, Range } from "../range.ts";
import { slots } from "../slots.ts";

/** A mirror image starts at the length of a list. */
const mayStart = (range: Range, { mirrors }: BiasProfile): boolean =>
  !mirrors || !(isQuantity(range) || range.picking.kind === "branch");

/** All the samples that a case has picked so far. */
export class Copies implements Repeater {
  private values: Array<number> = slots(4);
  private pickings: Array<Picking> = slots(4);
  private count = 0;
  /** The position of the sample that a copy would go on with, or -1. */
  private next = -1;

  pick(range: Range, picker: PickingState): number {
    this.extend(range, picker, 1);
    return this.values[this.count - 1];
  }

  pickMany(range: Range, picker: PickingState, count: number): Array<number> {
    this.extend(range, picker, count);
    return this.values.slice(this.count - count, this.count);
  }

  remember(range: Range, value: number): void {
    if (this.count === this.values.length) this.grow(2 * this.count + 32);
    this.values[this.count] = value;
    this.pickings[this.count++] = range.picking;
  }

  private extend(range: Range, picker: PickingState, more: number): void {
    const start = this.count, end = start + more;
    if (end > this.values.length) this.grow(start + end + 32);
    const { values, pickings } = this;
    const { rng, profile } = picker;
    const repeats = mayRepeat(range, picker);
    const follow = repeats ? profile.follow : 0;
    const repeat = repeats && mayStart(range, profile) ? profile.repeat : 0;
    const vary = isQuantity(range) ? profile.vary : 0;
    const step = profile.mirrors ? -1 : 1;
    let { next } = this;
    for (let at = start; at < end; at++) {
      const bits = rng.bits();
      // A sample that this loop added needs no check that it fits.
      const goesOn = next >= 0 && isUnder(bits, follow) &&
        (next >= start || this.fits(next, range));
      const starts = !goesOn && at > 0 && isUnder(bits >> 6, repeat);
      const source = goesOn ? next : starts ? this.find(range, at, bits) : -1;
      if (source < 0) values[at] = range.picking.pick(range, picker);
      else if (!isUnder(bits >> 12, vary)) values[at] = values[source];
      else values[at] = varied(values[source], range, picker, rng.bits());
      pickings[at] = range.picking;
      next = source < 0 ? -1 : goesOn || step > 0 ? source + step : at - 1;
    }
    this.count = end;
    this.next = next;
  }

  /** Growing in one go keeps every store within bounds, which is much faster than `push`. */
  private grow(room: number): void {
    const { values, pickings, count } = this;
    this.values = slots(room);
    this.pickings = slots(room);
    for (let i = 0; i < count; i++) {
      this.values[i] = values[i];
      this.pickings[i] = pickings[i];
    }
  }

  private fits(position: number, range: Range): boolean {
    if (this.pickings[position] !== range.picking) return false;
    const value = this.values[position];
    return value >= range.min && value <= range.max;
  }

  /** Looks back from a position before `end` that the top 14 `bits` choose, and wraps round. */
  private find(range: Range, end: number, bits: number): number {
    const start = (bits >>> 18) * end / 2 ** 14 | 0;
    for (let back = 0; back < end && back < REACH; back++) {
      const position = back <= start ? start - back : start - back + end;
      if (this.fits(position, range)) return position;
    }
    return -1;
  }
}
