/**
 * Where a fresh schedule switches. As in probabilistic concurrency testing (Burckhardt and others,
 * 2010), a few steps are picked at which a fiber drops below all others. That method needs to know
 * the program's length. Here each case guesses a length, or picks places that are new to the fiber.
 * @module
 */
import type { Rng } from "../picking/rng.ts";
import {
  afterLoops,
  byLength,
  byNovelty,
  byRarity,
  type StepPicker,
} from "../decisions/step_pickers.ts";
import type { TrackedFiber } from "./tracked_fiber.ts";

/** Returns undefined to let the fiber take its step, or else how many `held` fibers it overtakes. */
export type Tactic = (tracked: TrackedFiber, held: number) => number | undefined;

/** Holds a few fibers at most. One more may make the first resume too soon, and few bugs need it. */
const sparingly = (isPicked: StepPicker, mostHeld: number): Tactic => (tracked, held) =>
  held < mostHeld && isPicked(tracked) ? 0 : undefined;

/** Switches at every step of a loop's first rounds, so that fibers in the same code alternate. */
const inLockstep = (rounds: number): Tactic => ({ visit }) => visit < rounds ? 0 : undefined;

/** Starts the fibers in a random order. */
const shuffled = (rng: Rng, rest: Tactic): Tactic => (tracked, held) =>
  tracked.steps === 1 ? rng.int(0, held) : rest(tracked, held);

/** Switches often, and to any fiber. That suits a bug which needs many switches close together. */
const switchingOften = (rng: Rng): Tactic =>
  shuffled(
    rng,
    ({ hasActed, visit }, held) =>
      rng.chance((hasActed ? 0.6 : 0.1) / (visit + 1)) ? rng.int(0, held) : undefined,
  );

/** Switches only just after a fiber has touched state or waited, which is where short calls race. */
export function afterActions(rng: Rng): Tactic {
  const chance = 0.6 * 2 ** -rng.fraction();
  return sparingly(({ hasActed, visit }) => hasActed && rng.chance(chance / (visit + 1)), Infinity);
}

/** Picks no switch. */
export const never: Tactic = () => undefined;

/** Each tactic is listed as often as it is to be used. */
const tactics: ReadonlyArray<(rng: Rng) => Tactic> = [
  (rng) => inLockstep(rng.among([1, 2, Infinity])),
  switchingOften,
  switchingOften,
  (rng) => sparingly(byLength(rng), 1),
  (rng) => sparingly(byLength(rng), 2),
  (rng) => sparingly(byNovelty(rng), 2),
  (rng) => sparingly(byRarity(rng), 1),
  (rng) => sparingly(byRarity(rng), 2),
  (rng) => sparingly(byRarity(rng), 3),
  (rng) => sparingly(afterLoops(rng), 2),
  (rng) => shuffled(rng, sparingly(afterLoops(rng), Infinity)),
  (rng) => shuffled(rng, sparingly(byLength(rng), Infinity)),
];

/** A whole application takes many steps, so half of its cases make only a few switches. */
export const sparseTactic = (rng: Rng): Tactic =>
  sparingly(rng.among([byRarity, byRarity, byNovelty, byLength])(rng), rng.int(1, 2));

/** The tactic of one case. */
export const pickTactic = (rng: Rng): Tactic => rng.among(tactics)(rng);
