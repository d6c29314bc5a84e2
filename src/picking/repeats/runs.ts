/** Runs, in which each sample follows the one before it: constant, a random walk, or sorted. @module */
import { isUnder } from "../rng.ts";
import { isQuantity, mayRepeat, REACH, type Repeater, varied } from "./repeater.ts";
import type { PickingState, Range } from "../range.ts";
import { slots } from "../slots.ts";

/** The samples of one range. */
class Run {
  constructor(readonly range: Range, public last: number | undefined, readonly earlier?: Run) {}
}

/** A run for each range, so that the fields of a list of records each keep their own. */
export class Runs implements Repeater {
  private latest: Run | undefined = undefined;

  pick(range: Range, picker: PickingState): number {
    const run = this.runOf(range);
    return run.last = follow(mayRepeat(range, picker) ? run.last : undefined, range, picker);
  }

  pickMany(range: Range, picker: PickingState, count: number): Array<number> {
    const values = slots<number>(count);
    const run = this.runOf(range);
    const repeats = mayRepeat(range, picker);
    let { last } = run;
    for (let i = 0; i < count; i++) {
      values[i] = last = follow(repeats ? last : undefined, range, picker);
    }
    run.last = last;
    return values;
  }

  remember(range: Range, value: number): void {
    this.runOf(range).last = value;
  }

  /** A new run starts from the latest one whose last sample fits it. */
  private runOf(range: Range): Run {
    const { picking, min, max } = range;
    let start: number | undefined;
    for (let run = this.latest, back = 0; run && back < REACH; run = run.earlier, back++) {
      if (run.range.picking !== picking) continue;
      if (run.range.min === min && run.range.max === max) return run;
      if (run.last! >= min && run.last! <= max) start ??= run.last;
    }
    return this.latest = new Run(range, start, this.latest);
  }
}

function follow(last: number | undefined, range: Range, picker: PickingState): number {
  const { repeat, vary, slope } = picker.profile;
  const bits = picker.rng.bits();
  if (last === undefined || !isUnder(bits, repeat)) return range.picking.pick(range, picker);
  if (!isQuantity(range)) return last;
  const isVaried = isUnder(bits >> 6, vary);
  if (slope === 0) return isVaried ? varied(last, range, picker, bits >> 12) : last;
  // The variation of a sorted run is a tie.
  if (isVaried) return last;
  // At most a sixteenth of the room that is left, so that a long run stays strictly in order.
  const room = slope > 0 ? range.max - last : last - range.min;
  return last + slope * Math.ceil(room * ((bits >>> 12) + 1) / 2 ** 24);
}
