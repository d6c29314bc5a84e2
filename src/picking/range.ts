/** The bounds of one sample, and the way in which it is picked. @module */
import type { BiasProfile, Size } from "./bias_profile.ts";
import type { Budget } from "./budget.ts";
import type { Dictionary } from "./dictionary.ts";
import { LATE_LIMIT } from "./enumeration.ts";
import type { Rng } from "./rng.ts";

/** What a leaf's sample stands for. */
export type Meaning =
  /** The generator's value itself, unless the generator then says that it gave another. */
  | "integer"
  /** The index of a character in its set. */
  | "character"
  /** One part of a float or a bigint. */
  | "digit"
  /** Milliseconds since 1970. */
  | "time";

/** What a {@link Picking} may use of the case's picker. */
export interface PickingState {
  readonly seed: number;
  readonly rng: Rng;
  readonly profile: BiasProfile;
  readonly size: Size;
  readonly budget: Budget;
  readonly dictionary?: Dictionary | undefined;
  /** The number of the case in its run. */
  readonly index: number;
  /** The same, counted from a start that depends on the run's seed. Cycles are indexed by it. */
  readonly place: number;
  /** The values that were picked as a whole and may be repeated. See repeats/whole.ts. */
  readonly wholes: ReadonlyArray<unknown> | undefined;
  /** How many `suspend`s may be open before choices look for a branch that ends. */
  readonly recursionLimit: number;
  /** Whether a recursive value should now end as soon as it can. */
  readonly isDeepEnough: boolean;
  /** Whether the case is so big that one more collection in `range` should be short. */
  isFull(range: Range): boolean;
  /** A sample of another range, with the case's repeats and enumeration applied. */
  pick(range: Range): number;
  /**
   * 32 random bits. For the first few calls of a case, the highest 12 are spread evenly over the
   * cases of its profile, so that a narrow stretch of values is hit sooner than by chance.
   */
  spreadBits(): number;
  /** How many more calls of {@link spreadBits} are spread. */
  readonly spreadLeft: number;
  /** A uniform integer, spread in the same way. */
  uniform(min: number, max: number): number;
  /** Fills `values` as {@link uniform} would, in a profile without edge values. */
  fillUniform(values: Array<number>, min: number, max: number): void;
}

/** How a fresh sample is picked. It has no say in how the sample shrinks. */
export interface Picking {
  /** Set if it is made anew for each generator, so that samples of one kind can still be matched. */
  readonly kind?: string;
  /** Left out where the sample is only an index or a seed. */
  readonly meaning?: Meaning;
  /** Must return an integer within the range. */
  readonly pick: (range: Range, picker: PickingState) => number;
  /** Fills `values` as `pick` would. A loop of its own lets the compiler inline the pick. */
  readonly fill?: (values: Array<number>, range: Range, picker: PickingState) => void;
  /**
   * Whether an earlier sample that was picked the same way may be repeated in place of a pick:
   * `"exact"`, or also `"near"` it and in order with it. If it is left out, `pick` always decides,
   * and neither repeats, nor enumeration, nor the simplest value replace it.
   */
  readonly repeats?: "exact" | "near";
  /** A sample that is related to `sample`, such as its negation. It may lie outside the range. */
  readonly related?: (sample: number, rng: Rng, range: Range) => number;
  /** Set if a sample counts steps or holds bits, so that everyday numbers mean nothing in it. */
  readonly isScaled?: boolean;
  /** The largest range that may be enumerated. None may, if this is left out. */
  readonly enumerateUpTo?: number;
  /** What is enumerated, if not each sample once. A sample is listed as often as its weight. */
  readonly outcomes?: ReadonlyArray<number> | undefined;
}

/**
 * Safe integers from `min` to `max`, of which `origin` is the simplest. It is a class because, in an
 * object literal, one wide range would make V8 store the bounds of all ranges as doubles.
 */
export class Range {
  readonly repeats: Picking["repeats"];
  /** Whether it holds quantities, and is about as wide as a 32-bit integer or wider. */
  readonly isWide: boolean;
  /** How many outcomes an enumeration goes through, or 0 if the range is not enumerated. */
  readonly outcomeCount: number;
  /** How many edge values were worked out, and those that are kept for speed. See edges.ts. */
  edgeCount = 0;
  keptEdges: Int32Array | undefined = undefined;

  constructor(
    readonly min: number,
    readonly max: number,
    readonly origin: number,
    readonly picking: Picking,
  ) {
    this.repeats = picking.repeats;
    this.isWide = max - min > 2 ** 30 && picking.isScaled !== true;
    this.outcomeCount = min === max ? 0 : countOutcomes(max - min + 1, picking);
  }
}

function countOutcomes(size: number, { outcomes, enumerateUpTo = 0 }: Picking): number {
  const count = outcomes?.length ?? size;
  return count <= enumerateUpTo && count <= LATE_LIMIT ? count | 0 : 0;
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
