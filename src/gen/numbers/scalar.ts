/** Generators of one number or character, which record their value and can be inverted. @module */
import { Picker } from "../../picking/picker.ts";
import type { Range } from "../../picking/range.ts";
import { pickWhole, type Whole } from "../../picking/repeats/whole.ts";
import { type Cursor, Unrecorded } from "../../tree/cursor.ts";
import { Recording } from "../../tree/recording.ts";
import { leafAt, type Scalar, type Tree } from "../../tree/tree.ts";
import { type Gen, make } from "../core.ts";

/** The tree that `read` leaves behind. Its samples must not depend on the picker's seed. */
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
  }, treeOf);
}

/**
 * A generator whose value is picked in one piece and takes several samples. `read` gets the value
 * to write into a fresh node, and otherwise reads the tree. It must not use the picker.
 */
export function pickedWhole<A extends number | bigint>(
  type: "number" | "bigint",
  whole: Whole<A>,
  read: (cursor: Cursor, fresh: A | undefined) => A,
): Gen<A> {
  function treeOf(value: unknown): Tree | undefined {
    if (typeof value !== type || !whole.fits(value as A)) return undefined;
    return treeReadBy((cursor) => read(cursor, value as A));
  }
  return make((cursor) => {
    const fresh = cursor.supply === "picked" ? pickWhole(whole, cursor.picker) : undefined;
    if (cursor instanceof Unrecorded) return fresh!;
    const value = read(cursor, fresh);
    cursor.gave(value, treeOf);
    return value;
  }, treeOf);
}
