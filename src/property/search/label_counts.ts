/** The labels of a search, and the sequential test that decides `t.cover`. @module */
import type { Readings } from "../run/readings.ts";

/** A true share below this part of the required one must fail. Between the two, either may happen. */
const TOLERANCE = 0.9;

/** Bounds, for each look at the counts, on the chances of failing and of passing by mistake. */
const [FALSE_FAILURE, FALSE_PASS] = [1e-9, 1e-6];

/** A required share, beside the one that was seen. */
export interface Share {
  readonly label: string;
  readonly observed: number;
  readonly required: number;
  /** Whether enough cases have run to be sure of `isMet`. */
  readonly isSure: boolean;
  readonly isMet: boolean;
}

/** Chernoff's bound on the chance that `cases` with a true `share` stray as far as `observed`. */
function chanceOf(observed: number, share: number, cases: number): number {
  const term = (p: number, q: number): number => p === 0 ? 0 : p * Math.log(p / q);
  return Math.exp(-cases * (term(observed, share) + term(1 - observed, 1 - share)));
}

function judge(label: string, observed: number, required: number, cases: number): Share {
  const floor = TOLERANCE * required;
  const isLow = observed < required && chanceOf(observed, required, cases) < FALSE_FAILURE;
  const isHigh = floor === 0 || (observed > floor && chanceOf(observed, floor, cases) < FALSE_PASS);
  return { label, observed, required, isSure: isLow || isHigh, isMet: !isLow && observed >= floor };
}

/** How many of the passing cases had each label. */
export class LabelCounts {
  readonly counts: Map<string, number> = new Map();
  private readonly required = new Map<string, number>();

  add({ labels, required }: Readings): void {
    for (const label of labels) this.counts.set(label, (this.counts.get(label) ?? 0) + 1);
    for (const [label, share] of required) {
      if (!this.counts.has(label)) this.counts.set(label, 0);
      this.required.set(label, Math.max(share, this.required.get(label) ?? 0));
    }
  }

  /** The required shares, as they stand after `cases`. */
  shares(cases: number): Array<Share> {
    return Array.from(
      this.required,
      ([label, share]) => judge(label, this.counts.get(label)! / cases, share, cases),
    );
  }

  /** Whether more cases could change the result. */
  isUnsure(cases: number): boolean {
    const shares = this.shares(cases);
    return shares.some(({ isSure }) => !isSure) && shares.every((one) => one.isMet || !one.isSure);
  }
}
