/** Ways to pick a few of a fiber's steps as they come, without knowing how many will. @module */
import type { Dice } from "../picking/dice.ts";
import type { Trail } from "./trail.ts";

/** Whether the step that the fiber is about to take is picked. */
export type Odds = (trail: Trail) => boolean;

/** Most primitives only lead to the next, so the gaps round them are much alike. */
const weight = ({ hasActed }: Trail): number => hasActed ? 1 : 1 / 6;

/** Bets on a length, as likely near 10 steps as near 1,000, and picks about one step in it. */
export function byLength(dice: Dice): Odds {
  const chance = 2 ** -(1 + 9 * dice.fraction());
  return (trail) => dice.chance(chance * weight(trail));
}

/** Long programs are mostly loops. This skips their later rounds, and so gets to what follows. */
export function byNovelty(dice: Dice): Odds {
  const chance = 2 ** -(4 * dice.fraction());
  return (trail) => trail.visit === 0 && dice.chance(chance * weight(trail));
}

/** Picks among the first steps after a loop. */
export function afterLoops(dice: Dice): Odds {
  return (trail) => {
    const { fresh, steps } = trail;
    return fresh > 0 && fresh < steps && dice.chance(weight(trail) * 3 / (fresh + 5));
  };
}

/** Picks where no fiber has been yet, so that one odd fiber is not lost in a crowd. */
export function byRarity(dice: Dice): Odds {
  const isPicked = byNovelty(dice);
  const seen = new Set<number>();
  return (trail) => seen.size < seen.add(trail.place).size && isPicked(trail);
}
