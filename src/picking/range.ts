/** The bounds of one sample. @module */
import type { Picker } from "./picker.ts";

/** What a leaf's sample is to its generator. */
export type Meaning =
  /** The generator's value itself, unless the generator then says that it gave another. */
  | "integer"
  /** The index of a character in its set. */
  | "character"
  /** One part of a float or a bigint. */
  | "digit"
  /** Milliseconds since 1970. */
  | "time";

/** How a fresh sample is picked. It has no say in how the sample shrinks. */
export interface Picking {
  /** Set if it is made anew for each generator, so that samples of one kind can still be told. */
  readonly kind?: string;
  /** Left out where the sample is only an index or a seed. */
  readonly meaning?: Meaning;
  /** Must return an integer within the range. */
  readonly pick: (range: Range, picker: Picker) => number;
  /** Fills `values` as `pick` would. A loop of its own lets the compiler inline the pick. */
  readonly fill?: (values: Array<number>, range: Range, picker: Picker) => void;
  /**
   * Whether an earlier sample that was picked the same way may be repeated in place of a pick:
   * `"exact"`, or also `"near"` it and in order with it. Never, if left out.
   */
  readonly repeats?: "exact" | "near";
  /** The former name of `repeats`, until its users have moved. */
  readonly echo?: "exact" | "near";
}

/**
 * Safe integers from `min` to `max`, of which `origin` is the simplest. In an object literal, one
 * wide range would make the engine keep the bounds of all as doubles, and with them every sample.
 */
export class Range {
  /** What edges.ts has worked out, once it has been asked often enough. */
  edges: Array<number | undefined> | undefined = undefined;
  spins = 0;
  readonly repeats: Picking["repeats"];

  constructor(
    readonly min: number,
    readonly max: number,
    readonly origin: number,
    readonly picking: Picking,
  ) {
    this.repeats = picking.repeats ?? picking.echo;
  }
}

/** The origin is, by default, the value nearest 0. */
export const makeRange = (
  min: number,
  max: number,
  picking: Picking,
  origin = min > 0 ? min : max < 0 ? max : 0,
): Range => new Range(min + 0, max + 0, origin + 0, picking); // `+ 0` turns -0 into 0

/** The value that comes `rank` places after the origin, in the order 0, 1, -1, 2, -2. */
export function valueAtRank({ min, max, origin }: Range, rank: number): number {
  const bothSides = Math.min(origin - min, max - origin);
  if (rank <= 2 * bothSides) return origin + (rank % 2 === 1 ? (rank + 1) / 2 : -rank / 2);
  return max - origin > bothSides ? origin + rank - bothSides : origin - rank + bothSides;
}
