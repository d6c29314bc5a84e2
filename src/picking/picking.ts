/** The ways in which samples are picked: as integers, lengths or branches. @module */
import { FULL } from "./budget.ts";
import { mix, type Rng } from "./rng.ts";
import { spin } from "./edges.ts";
import { unbiased } from "./bias_profile.ts";
import type { Picker } from "./picker.ts";
import type { Picking, Range } from "./range.ts";

/** Every value is as likely as any other, in every profile. */
export const evenly: Picking = { pick: ({ min, max }, picker) => picker.rng.int(min, max) };

/** Uniform integers, with the edges of the range as often as the profile asks. */
export const integers: Picking = {
  meaning: "integer",
  repeats: "near",
  pick: (range, picker) =>
    picker.profile.edge === 0 ? picker.uniform(range.min, range.max) : pickBiased(range, picker),
  fill(values, range, picker) {
    if (picker.profile.edge === 0) picker.fillUniform(values, range.min, range.max);
    else for (let i = 0; i < values.length; i++) values[i] = pickBiased(range, picker);
  },
};

const pickBiased = (range: Range, picker: Picker): number =>
  spin(picker.profile.wheel, range, picker.rng.bits()) ?? picker.uniform(range.min, range.max);

/** A few more than the minimum: `mean` on average. */
function short({ min, max }: Range, rng: Rng, mean: number): number {
  let length = min;
  while (length < max && rng.chance(mean / (mean + 1))) length++;
  return length;
}

const lengthsUpTo = (longer: (range: Range, picker: Picker) => number): Picking => ({
  repeats: "exact",
  pick(range, picker) {
    const { budget, rng } = picker;
    const fullness = budget.elements / (FULL + budget.longest);
    if (picker.isDeepEnough || fullness > 4) {
      // A filter that is offered only the shortest may never be content.
      const isAsked = budget.waste > 0 && budget.unfolded < 400 && fullness < 16;
      return isAsked ? short(range, rng, 0.8) : range.min;
    }
    if (picker.isFull(range)) return short(range, rng, 0.8);
    if (picker.profile === unbiased) return rng.int(range.min, range.max);
    // One long collection would use up a recursive value's whole budget on a single level.
    if (budget.recursion > 0 && rng.chance(0.9)) return short(range, rng, 2);
    return picker.size === "short" ? short(range, rng, 4) : longer(range, picker);
  },
});

/** Lengths below a maximum that the user stated, and so wants to see reached. */
export const statedLengths: Picking = lengthsUpTo(({ min, max }, picker) => {
  const { rng, size } = picker;
  if (size === "any" || rng.chance(0.1)) return picker.uniform(min, max);
  return rng.chance(0.6) ? max : Math.max(min, max - rng.int(1, 2));
});

/** Lengths below a default maximum, which means nothing to the code under test. */
export const openLengths: Picking = lengthsUpTo(({ min, max }, { rng, size }) =>
  rng.int(min, size === "any" ? Math.min(max, min + 20) : max)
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
  repeats: "exact",
  pick: (range, picker) =>
    picker.profile.swarm ? inSwarm(pick, range, picker) : pick(range, picker),
});

/** Equally likely alternatives, with no order among them. */
export const branches: Picking = swarming(({ min, max }, picker) => picker.uniform(min, max));

/** Successive cases take successive values, so that a run of n cases reaches each of n values. */
export const inTurn: Picking = { pick: ({ min, max }, { place }) => min + place % (max - min + 1) };
