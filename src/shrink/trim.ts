/** The search for the fewest items that still fail. @module */
import type { Best } from "./best.ts";
import { type Attempts, shareOfRound } from "./pass.ts";

/** So few items are tried one at a time. */
const FEW = 5;

/**
 * Does away with as many of `count` items as it can. It finds the shortest prefix that still fails,
 * keeps that prefix's last item, and goes on with the items before it: about `k log(count)` tries
 * when `k` items matter. `remove(from, to)` only ever concerns items that are still in place. Where
 * very many matter, it stops at the end of its share of the round.
 */
export function* trim(
  best: Best,
  count: number,
  remove: (from: number, to: number) => Attempts<boolean>,
  isLikeNext: (index: number) => boolean = () => false,
): Attempts {
  const isUsedUp = shareOfRound(best);
  for (let dense = count <= FEW, turn = 0; count > 0; turn++) {
    if (isUsedUp()) return void (yield* remove(0, count));
    // Now and then, all that is left is tried, since items may be able to go only together.
    if (dense && turn > FEW && (turn & (turn - 1)) === 0 && (yield* remove(0, count))) return;
    let [low, high] = [-1, count];
    // Where the last item mattered, this one probably does too, and one try settles it.
    if (dense) {
      if (yield* remove(high - 1, high)) high--;
      else low = high - 1;
    }
    while (low + 1 < high) {
      const half = low + Math.floor((high - low) / 2);
      // Often a short prefix will do at first, and no more items than those kept after that.
      const middle = turn === 0 ? Math.min(half, Math.max(1, 4 * low)) : low < 0 ? 0 : half;
      if (yield* remove(middle, high)) high = middle;
      else low = middle;
    }
    dense = high === count || high <= FEW;
    count = high - 1;
    while (count > 0 && isLikeNext(count - 1)) count--;
  }
}
