/** Lowers a sample past values that pass. @module */
import { lowerBy } from "../../tree/edits.ts";
import { farEnd, isLeaf, type Spot } from "../../tree/layout.ts";
import type { Best } from "../best.ts";
import { descend } from "../descend.ts";
import { type Attempts, eachSpot, firstOf, lowering } from "../pass.ts";

/** Each is a multiple of many periods, so that one try covers them all. */
const COMMON_MULTIPLES = [44_352_000, 252_000, 12_600, 4200, 840, 420, 84, 60, 12];

const PERIODS = [1024, 1000, 256, 100, 16, 13, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2];

/** The powers of two that add up to `n`, the greatest first. */
const bitsOf = (n: number): Array<number> =>
  [...n.toString(2)].flatMap((bit, i, { length }) => bit === "1" ? [2 ** (length - 1 - i)] : []);

const looksLikeLimit = (n: number): boolean =>
  n < 256 || [n - 1, n, n + 1].some((near) => near % 50 === 0 || bitsOf(near).length === 1);

function* lowerings(spot: Spot, amounts: Iterable<number>): Attempts {
  for (const amount of amounts) {
    if (amount <= spot.distance) yield lowering([lowerBy(spot, amount)]);
  }
}

/** Clears a bit, or shifts a lone one. */
function bitChanges(spot: Spot): Attempts {
  const bits = bitsOf(Math.abs(spot.sample));
  return lowerings(spot, bits.length === 1 ? [Math.ceil(bits[0] / 2)] : bits);
}

/** For a bug that depends on a remainder or on bits, where the next lower value passes. */
export function* lowerByStrides(best: Best): Attempts {
  const isSuspect = (spot: Spot | undefined): boolean =>
    spot !== undefined && isLeaf(spot) && spot.distance > 3 &&
    !(best.settled.get(spot.sample) && looksLikeLimit(Math.abs(spot.sample)));
  const tried = new Set<number | undefined>();
  for (const spot of eachSpot(best, isSuspect)) {
    if (tried.size === tried.add(spot.tree.sample).size) continue;
    const distance = spot.distance;
    const now = (): Spot => best.spots[spot.position];
    const strides = [...COMMON_MULTIPLES.filter((stride) => stride < distance).slice(0, 2), 7, 2];
    if (yield* firstOf(lowerings(spot, strides))) {
      for (const stride of [...COMMON_MULTIPLES, ...PERIODS]) {
        const from = now();
        if (from === undefined || !isLeaf(from)) break;
        const count = Math.floor(from.distance / stride);
        const candidateAt = (left: number) => lowering([lowerBy(from, (count - left) * stride)]);
        yield* descend(count, candidateAt, { steps: 0, hopeful: false });
      }
    } else if (distance > 16 && spot.tree.sample !== farEnd(spot)) {
      while (isSuspect(now()) && (yield* firstOf(bitChanges(now()))));
    }
  }
}
