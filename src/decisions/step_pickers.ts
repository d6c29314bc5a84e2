/** Ways to pick a few of a fiber's steps as they happen, without knowing their number. @module */
import type { Rng } from "../picking/rng.ts";
import type { FiberPosition } from "./position.ts";

/** Whether the step that the fiber is about to take is picked. */
export type StepPicker = (position: FiberPosition) => boolean;

/** Most primitives have no side effect, so a step after one of them is picked less often. */
const weight = ({ hasActed }: FiberPosition): number => hasActed ? 1 : 1 / 6;

/** Guesses the program's length, from 2 to 1,024 steps, and picks about one step in that many. */
export function byLength(rng: Rng): StepPicker {
  const chance = 2 ** -(1 + 9 * rng.fraction());
  return (position) => rng.chance(chance * weight(position));
}

/** Picks only a fiber's first visit to a place, so that a long loop does not use up the picks. */
export function byNovelty(rng: Rng): StepPicker {
  const chance = 2 ** -(4 * rng.fraction());
  return (position) => position.visit === 0 && rng.chance(chance * weight(position));
}

/** Picks among the first steps after a loop. */
export function afterLoops(rng: Rng): StepPicker {
  return (position) => {
    const { newPlaces, steps } = position;
    return newPlaces > 0 && newPlaces < steps && rng.chance(weight(position) * 3 / (newPlaces + 5));
  };
}

/** Picks where no fiber has been yet, so that one unusual fiber among many alike gets picks. */
export function byRarity(rng: Rng): StepPicker {
  const isPicked = byNovelty(rng);
  const seen = new Set<number>();
  return (position) => seen.size < seen.add(position.place).size && isPicked(position);
}
