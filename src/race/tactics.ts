/**
 * Where a fresh schedule switches. As in probabilistic concurrency testing (Burckhardt and others,
 * 2010), a few steps are picked at which a fiber drops below all others. That method needs to know
 * the program's length; here each case bets on a length, or goes by what is new to the fiber.
 * @module
 */
import type { Dice } from "../picking/dice.ts";
import { afterLoops, byLength, byNovelty, byRarity, type Odds } from "../decisions/odds.ts";
import type { Strand } from "./strand.ts";

/** To hold the fiber before its next step, gives how many of the `held` ones it overtakes. */
export type Tactic = (strand: Strand, held: number) => number | undefined;

/** Holding one more fiber may let the first go too soon, and most bugs need one or two held. */
const sparingly = (odds: Odds, mostHeld: number): Tactic => (strand, held) =>
  held < mostHeld && odds(strand) ? 0 : undefined;

/**
 * Switches at every step of a loop's first rounds. Fibers that run the same code meet at every
 * line.
 */
const inLockstep = (rounds: number): Tactic => ({ visit }) => visit < rounds ? 0 : undefined;

/** Starts the fibers in a random order. */
const shuffled = (dice: Dice, rest: Tactic): Tactic => (strand, held) =>
  strand.steps === 1 ? dice.int(0, held) : rest(strand, held);

/** Switches often, and to any fiber. That suits a bug which needs many switches close together. */
const restless = (dice: Dice): Tactic =>
  shuffled(
    dice,
    ({ hasActed, visit }, held) =>
      dice.chance((hasActed ? 0.6 : 0.1) / (visit + 1)) ? dice.int(0, held) : undefined,
  );

/** Each tactic is listed as often as it is to be used. */
const tactics: ReadonlyArray<(dice: Dice) => Tactic> = [
  (dice) => inLockstep(dice.among([1, 2, Infinity])),
  restless,
  restless,
  (dice) => sparingly(byLength(dice), 1),
  (dice) => sparingly(byLength(dice), 2),
  (dice) => sparingly(byNovelty(dice), 2),
  (dice) => sparingly(byRarity(dice), 1),
  (dice) => sparingly(byRarity(dice), 2),
  (dice) => sparingly(byRarity(dice), 3),
  (dice) => sparingly(afterLoops(dice), 2),
  (dice) => shuffled(dice, sparingly(afterLoops(dice), Infinity)),
  (dice) => shuffled(dice, sparingly(byLength(dice), Infinity)),
];

/** The tactic of one case. */
export const pickTactic = (dice: Dice): Tactic => dice.among(tactics)(dice);
