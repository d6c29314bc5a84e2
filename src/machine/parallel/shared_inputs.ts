/**
 * Makes the calls of one case use the same keys. A race needs two calls on one key, and independent
 * picks from a thousand ids or from all strings almost never give that.
 * @module
 */
import type { AnyGen } from "../../gen/core.ts";
import { draw } from "../../gen/runtime/parse.ts";
import type { Picker } from "../../picking/picker.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import type { PickingState, Range } from "../../picking/range.ts";
import { isQuantity, mayRepeat, type Repeater } from "../../picking/repeats/repeater.ts";

/**
 * Each case gives every range of samples a pool of one value, of two, or no limit. A range that a
 * reading command draws from is probably that of a key. Others are more often amounts, and two
 * writes must differ in those for their order to show.
 */
const POOL_SIZES = {
  key: [1, 1, 1, 1, 1, 1, 1, 2],
  other: [1, 2, Infinity, Infinity, Infinity, Infinity, Infinity, Infinity],
  unknown: [1, 1, 1, 2, Infinity, Infinity],
};

/** Repeats samples among the inputs of commands. Ranges with equal bounds share their values. */
export class SharedInputs implements Repeater {
  /** How often the input that is being drawn has read each range. Undefined between inputs. */
  private reads: Map<string, number> | undefined = undefined;
  private readonly poolSizes = new Map<string, number>();
  private readonly pools = new Map<string, Array<number>>();
  private readonly pickings = new Map<unknown, number>();
  /** The values that ranges with no pool have given, each with the name of its range. */
  private readonly amounts = new Set<string>();
  private keys: ReadonlyArray<string> = [];

  /** Names the ranges that an input reads, by drawing it once. Its value is thrown away. */
  rangesOf(input: () => AnyGen, picker: Picker): Array<string> {
    const reads = new Map<string, number>();
    picker.repeatBy(this);
    try {
      this.during(() => draw(input(), new Unrecorded(picker)), reads);
    } catch {
      // The error is reported when a step draws this input, since only then does a token replay it.
    }
    return [...reads.keys()];
  }

  /** Takes those ranges for the ranges of keys, and forgets what has been drawn so far. */
  takeAsKeys(ranges: ReadonlyArray<string>): void {
    this.keys = ranges;
    this.poolSizes.clear();
    this.pools.clear();
  }

  /** Calls `draw`, which draws one input. */
  during<A>(draw: () => A, reads: Map<string, number> = new Map()): A {
    this.reads = reads;
    try {
      return draw();
    } finally {
      this.reads = undefined;
    }
  }

  pick(range: Range, picker: PickingState): number {
    const { reads, keys, amounts, poolSizes, pools } = this;
    const { min, max, picking } = range;
    if (reads === undefined || !mayRepeat(range, picker)) return picking.pick(range, picker);
    // Each type of value that is picked as a whole has one picking, and all have the same bounds.
    const kind = picking.kind === "whole" ? this.numberOf(picking) : picking.kind;
    const name = `${kind} ${min} ${max}`;
    const read = reads.set(name, (reads.get(name) ?? 0) + 1).get(name)!;
    const key = `${name} ${read}`;
    // The characters of a text must all repeat, or the text does not.
    const group = picking.meaning === "character" ? "text" : key;
    const role = keys.includes(name) ? "key" : keys.length > 0 ? "other" : "unknown";
    const size = poolSizes.get(group) ?? picker.rng.among(POOL_SIZES[role]);
    poolSizes.set(group, size);
    if (size === Infinity) {
      const value = picking.pick(range, picker);
      // Some cases pick the same edge value every time, which would hide the order of two writes.
      const isRepeat = role === "other" && isQuantity(range) &&
        amounts.size === amounts.add(`${name} ${value}`).size;
      return isRepeat ? picker.rng.int(min, max) : value;
    }
    // Two reads share a pool of two, so that `transfer(a, b)` can meet `transfer(b, a)`.
    const poolKey = size === 1 ? key : name;
    const pool = pools.get(poolKey) ?? pools.set(poolKey, []).get(poolKey)!;
    return pool[picker.rng.below(size)] ??= picking.pick(range, picker);
  }

  pickMany(range: Range, picker: PickingState, count: number): Array<number> {
    return Array.from({ length: count }, () => this.pick(range, picker));
  }

  remember(): void {}

  private numberOf(picking: unknown): number {
    const { pickings } = this;
    return pickings.get(picking) ?? pickings.set(picking, pickings.size).size - 1;
  }
}
