/** Ways to build the subtree that a generator of numbers, dates or text reads as a given value. @module */
import { Picker } from "../../picking/picker.ts";
import type { Range } from "../../picking/range.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { Recording } from "../../tree/recording.ts";
import type { Scalar, Tree } from "../../tree/tree.ts";
import { type Gen, make } from "../core.ts";

/** The leaf that is read as `sample` in `range`, unless the range does not hold it. */
export const leafAt = (range: Range, sample: unknown): Tree | undefined =>
  typeof sample === "number" && Number.isInteger(sample) && sample >= range.min &&
    sample <= range.max
    ? { sample: sample + 0, range, kind: "leaf", children: [] }
    : undefined;

/** The tree that `read` leaves behind. Its samples must not depend on the picker. */
export function treeReadBy(read: (cursor: Cursor) => unknown): Tree {
  const recording = new Recording(new Picker(0));
  read(recording.cursor);
  return recording.tree;
}

/** A generator that converts one sample to a value. `toSample` converts back, if it can. */
export function converted<A extends Scalar["value"]>(
  range: Range,
  toValue: (sample: number) => A,
  toSample: (value: unknown) => number | undefined,
): Gen<A> {
  const treeOf = (value: unknown): Tree | undefined => leafAt(range, toSample(value));
  return make((cursor) => {
    const value = toValue(cursor.sample(range));
    cursor.gave(value, treeOf);
    return value;
  });
}
