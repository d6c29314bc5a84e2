/** The ways in which samples are picked: as integers, lengths or branches. @module */
import { FULL } from "./budget.ts";
import { type Dice, mix } from "./dice.ts";
import { spin } from "./edges.ts";
import { unbiased } from "./bias_profile.ts";
import type { Picker } from "./picker.ts";
import type { Picking, Range } from "./range.ts";

/** Every value is as likely as any other, in every mood. */
export const evenly: Picking = { pick: ({ min, max }, picker) => picker.dice.int(min, max) };

/** Uniform integers, with the edges of the range as often as the mood asks. */
export const integers: Picking = {
  meaning: "integer",
  echo: "near",
  pick: (range, picker) =>
    picker.mood.edge === 0 ? picker.uniform(range.min, range.max) : pickBiased(range, picker),
  fill(values, range, picker) {
    if (picker.mood.edge === 0) picker.fillUniform(values, range.min, range.max);
    else for (let i = 0; i < values.length; i++) values[i] = pickBiased(range, picker);
  },
};

const pickBiased = (range: Range, picker: Picker): number =>
  spin(picker.mood.wheel, range, picker.dice.bits()) ?? picker.uniform(range.min, range.max);

/** A few more than the minimum: `mean` on average. */
function short({ min, max }: Range, dice: Dice, mean: number): number {
  let length = min;
  while (length < max && dice.chance(mean / (mean + 1))) length++;
  return length;
}

const lengthsUpTo = (longer: (range: Range, picker: Picker) => number): Picking => ({
  echo: "exact",
  pick(range, picker) {
    const { budget, dice } = picker;
    const fullness = budget.elements / (FULL + budget.longest);
    if (picker.isDeepEnough || fullness > 4) {
      // A filter that is offered only the shortest may never be content.
      const isAsked = budget.waste > 0 && budget.unfolded < 400 && fullness < 16;
      return isAsked ? short(range, dice, 0.8) : range.min;
    }
    if (picker.isFull(range)) return short(range, dice, 0.8);
    if (picker.mood === unbiased) return dice.int(range.min, range.max);
    // One long collection would use up a recursive value's whole budget on a single level.
    if (budget.recursion > 0 && dice.chance(0.9)) return short(range, dice, 2);
    return picker.size === "short" ? short(range, dice, 4) : longer(range, picker);
  },
});

/** Lengths below a maximum that the user stated, and so wants to see reached. */
export const statedLengths: Picking = lengthsUpTo(({ min, max }, picker) => {
  const { dice, size } = picker;
  if (size === "any" || dice.chance(0.1)) return picker.uniform(min, max);
  return dice.chance(0.6) ? max : Math.max(min, max - dice.int(1, 2));
});

/** Lengths below a default maximum, which means nothing to the code under test. */
export const openLengths: Picking = lengthsUpTo(({ min, max }, { dice, size }) =>
  dice.int(min, size === "any" ? Math.min(max, min + 20) : max)
);

/** In a swarm case, picks again a few times until it has a branch of that case's subset. */
function inSwarm(pick: Picking["pick"], range: Range, picker: Picker): number {
  const subset = mix(picker.seed, range.max);
  let branch = pick(range, picker);
  for (let i = 0; i < 12 && mix(subset, branch) < 0; i++) branch = pick(range, picker);
  return branch;
}

/** Branches as `pick` gives them, of which a swarm case keeps to a subset. */
export const swarming = (pick: Picking["pick"]): Picking => ({
  kind: "branch",
  echo: "exact",
  pick: (range, picker) => picker.mood.swarm ? inSwarm(pick, range, picker) : pick(range, picker),
});

/** Equally likely alternatives, with no order among them. */
export const branches: Picking = swarming(({ min, max }, picker) => picker.uniform(min, max));
