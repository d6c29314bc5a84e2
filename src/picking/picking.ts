/** The ways in which samples are picked: as integers, lengths or branches. @module */
import { unbiased } from "./bias_profile.ts";
import { FULL } from "./budget.ts";
import { edgeOf, edgeOrUniform, fillWithEdges } from "./edges.ts";
import type { Picking, PickingState, Range } from "./range.ts";
import { mix, type Rng } from "./rng.ts";

/** Every value is as likely as any other, in every profile. */
export const evenly: Picking = { pick: ({ min, max }, picker) => picker.rng.int(min, max) };

/** Successive cases take successive values, so that a run of n cases reaches each of n values. */
export const inTurn: Picking = { pick: ({ min, max }, { place }) => min + place % (max - min + 1) };

/** An edge value as often as `edges` has one, and now and then a literal of the dictionary. */
function pickBiased(edges: Int8Array, range: Range, picker: PickingState): number {
  const literal = picker.dictionary?.numberIn(range.min, range.max, picker.rng);
  if (literal !== undefined && Number.isInteger(literal)) return literal;
  return edgeOrUniform(edges, range, picker.spreadBits(), picker.rng);
}

function fillBiased(edges: Int8Array, values: Array<number>, range: Range, picker: PickingState) {
  // Only the first picks are spread, so the others can do without the picker.
  const slow = picker.dictionary ? values.length : Math.min(values.length, picker.spreadLeft);
  for (let i = 0; i < slow; i++) values[i] = pickBiased(edges, range, picker);
  fillWithEdges(values, slow, edges, range, picker.rng);
}

const edgesFor = (range: Range, { profile }: PickingState): Int8Array | undefined =>
  range.isWide || profile.edge > 0 ? profile.integerEdges : undefined;

/** One of {@link integers}. */
export function pickInteger(range: Range, picker: PickingState): number {
  const edges = edgesFor(range, picker);
  return edges ? pickBiased(edges, range, picker) : picker.uniform(range.min, range.max);
}

/**
 * Mostly the negation, if the range has both signs. Otherwise a multiple, a quotient, a number at a
 * round distance, the complement, or the same low bits.
 */
function relatedInteger(n: number, rng: Rng, { min, max }: Range): number {
  const hasBothSigns = min < 0 && max > 0;
  if (hasBothSigns && rng.chance(0.7)) return rng.chance(0.92) ? 0 - n : -1 - n;
  const choice = rng.below(8), factor = rng.among(FACTORS);
  if (choice === 0 && max - min > 256) return n + (256 << 8 * rng.below(3));
  if (choice < 4) return n * factor <= max && choice < 2 ? n * factor : Math.trunc(n / factor) + 0;
  const distance = 10 * rng.int(1, 6);
  return n + distance <= max && choice < 6 ? n + distance : n - distance;
}

const FACTORS = [2, 2, 3, 3, 4, 5, 10];

/** Uniform integers, with edge values as often as the profile asks. */
export const integers: Picking = {
  meaning: "integer",
  repeats: "near",
  related: relatedInteger,
  enumerateUpTo: Infinity,
  pick: pickInteger,
  fill(values, range, picker) {
    const edges = edgesFor(range, picker);
    if (edges === undefined) picker.fillUniform(values, range.min, range.max);
    else fillBiased(edges, values, range, picker);
  },
};

/** The steps of a fraction, or the bits of an identifier. More of their picks are uniform. */
export const scaledIntegers: Picking = { ...integers, isScaled: true };

/** A length that is, on average, `mean` above the minimum. */
function short({ min, max }: Range, rng: Rng, mean: number): number {
  let length = min;
  while (length < max && rng.chance(mean / (mean + 1))) length++;
  return length;
}

/** Lengths that keep a case within its budget. `longer` picks them in a case that is not short. */
const lengths = (longer: Picking["pick"]): Picking => ({
  repeats: "exact",
  enumerateUpTo: 6,
  pick(range, picker) {
    const { budget, rng } = picker;
    const isInner = budget.beginCollection();
    const fullness = budget.load / (FULL + budget.longest);
    if (picker.isDeepEnough || fullness > 4) {
      // A filter that is offered only the shortest value may reject it every time.
      const isRetrying = budget.waste > 0 && budget.unfolded < 400 && fullness < 16;
      return isRetrying ? short(range, rng, 0.8) : range.min;
    }
    if (picker.isFull(range)) return short(range, rng, 0.8);
    if (picker.profile === unbiased) return rng.int(range.min, range.max);
    // One long collection would use up a recursive value's whole budget on a single level.
    if (budget.recursion > 0 && rng.chance(0.9)) return short(range, rng, 2);
    if (picker.size === "short" || (isInner && isHeldBack(picker))) return short(range, rng, 4);
    return longer(range, picker);
  },
});

/**
 * In one case of four, most inner collections stay short. The budget then lasts to the end of the
 * outer one, so that its last elements can be long too.
 */
const isHeldBack = ({ seed, rng }: PickingState): boolean => (seed & 3) === 0 && rng.chance(0.85);

/** A length at the size of a block or a buffer, or at a round number, if the profile asks for it. */
function edgeLength(range: Range, { profile, rng, dictionary }: PickingState): number | undefined {
  const bits = rng.bits();
  const edge = profile.edgeAt[bits & 63];
  if (edge !== "power" && edge !== "round") return undefined;
  const length = dictionary?.numberIn(range.min, range.max, rng) ?? edgeOf(edge, range, bits, rng);
  return Number.isInteger(length) && length >= range.min && length <= range.max
    ? length
    : undefined;
}

/** Lengths below a maximum that the user stated, and so wants to see reached. */
export const statedLengths: Picking = lengths((range, picker) => {
  const { min, max } = range;
  const { rng, size } = picker;
  if (size === "long" && rng.chance(0.9)) {
    return rng.chance(0.6) ? max : Math.max(min, max - rng.int(1, 2));
  }
  // Uniform picks below a high maximum would nearly all have its order of magnitude.
  return edgeLength(range, picker) ??
    (max - min > 128 && rng.chance(0.5)
      ? min + Math.floor(8 * ((max - min) / 8) ** rng.fraction())
      : picker.uniform(min, max));
});

/** Lengths below a default maximum, which means nothing to the code under test. */
export const openLengths: Picking = lengths((range, picker) => {
  const { min, max } = range;
  if (picker.size === "any") return picker.rng.int(min, Math.min(max, min + 20));
  return edgeLength(range, picker) ?? picker.rng.int(min, max);
});

/** Picks again, a few times at most, until it has a branch from the subset of this case. */
function inSwarm(pick: Picking["pick"], range: Range, picker: PickingState): number {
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
export const branches: Picking = {
  ...swarming(({ min, max }, picker) => picker.uniform(min, max)),
  enumerateUpTo: Infinity,
};

/** Alternatives in proportion to `weights`, which are all above 0. */
export function byWeight(weights: ReadonlyArray<number>): Picking {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const picking = swarming(({ max }, { rng }) => {
    let [index, rest] = [0, rng.fraction() * total];
    while (index < max && (rest -= weights[index]) >= 0) index++;
    return index;
  });
  if (total > 100 || !weights.every(Number.isInteger)) return picking;
  const outcomes = weights.flatMap((weight, index) => Array<number>(weight).fill(index));
  return { ...picking, enumerateUpTo: Infinity, outcomes };
}
