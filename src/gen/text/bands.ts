/** Picks from stretches of integers, each with a share of its own. @module */
import type { Rng } from "../../picking/rng.ts";

/** A whole percentage of the picks, for at most 2^21 integers from `first` to `last`. */
export type Band = readonly [percent: number, first: number, last: number];

/** Bands whose percentages come to 100. */
export class Bands {
  /** One for each percent, so that a pick costs one random number and no search. */
  private readonly slices: ReadonlyArray<Band>;

  constructor(bands: ReadonlyArray<Band>) {
    this.slices = bands.flatMap((band) => Array<Band>(band[0]).fill(band));
  }

  pick(rng: Rng): number {
    const at = 100 * rng.fraction();
    const slice = at | 0;
    const band = this.slices[slice];
    return band[1] + ((at - slice) * (band[2] - band[1] + 1) | 0);
  }
}
