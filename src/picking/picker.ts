/** The source of fresh samples for one fiber of one case. @module */
import {
  type BiasProfile,
  CYCLE as CYCLE_LENGTH,
  ENUMERATING,
  plain,
  type Size,
  sizeAt,
  SLOTS,
  unbiased,
} from "./bias_profile.ts";
import { Budget, FULL } from "./budget.ts";
import type { Dictionary } from "./dictionary.ts";
import { digitOf, EARLY_LIMIT, LATE_LIMIT } from "./enumeration.ts";
import { integers, pickInteger } from "./picking.ts";
import type { PickingState, Range } from "./range.ts";
import { Copies } from "./repeats/copies.ts";
import type { Repeater } from "./repeats/repeater.ts";
import { Runs } from "./repeats/runs.ts";
import { Variants } from "./repeats/variants.ts";
import { mix, mixKey, Rng } from "./rng.ts";
import { slots } from "./slots.ts";

/** The compiler treats a local constant as a literal, and divides by that several times as fast. */
const CYCLE = CYCLE_LENGTH;

/** Irrational fractions of 2^32. The multiples of one, modulo 2^32, never leave a wide gap. */
const STRIDES = Int32Array.from([
  Math.sqrt(13) / 2 - 1.5,
  Math.sqrt(3) - 1,
  Math.sqrt(8) - 2,
  (Math.sqrt(5) - 1) / 2,
], (stride) => stride * 2 ** 32 | 1);

const STRIDE_COUNT = STRIDES.length;

/** A loop may wait for a value that the profile never picks, so a profile lasts this many picks. */
const PICKS_PER_PROFILE = 2048;

/** How many cases in a row have the same profile, late in a long run, and how many are regrouped at once. */
const GROUP = 16, BLOCK = GROUP * CYCLE;

/**
 * How far along the cycles case `index` is. A long run takes the cases of each block after the first
 * by profile. They are the same cases, but the processor predicts the branches of picking better.
 */
function stepOf(index: number): number {
  const within = index % BLOCK;
  return within === index ? index : index - within + within % GROUP * CYCLE + (within / GROUP | 0);
}

/** Picks samples in sequence. It is mutable so that a search allocates nothing for a sample. */
export class Picker implements PickingState {
  rng: Rng;
  readonly budget: Budget = new Budget();
  index = 0;
  place = 0;
  /** How many values have been picked as a whole. */
  wholeCount = 0;
  wholes: Array<unknown> | undefined = undefined;
  /** The latest value that was picked as a whole, and the range that stands for its type. */
  lastWhole: unknown = undefined;
  lastIndexes: Range | undefined = undefined;
  private repeater: Repeater | undefined = undefined;
  /** The samples that the next picks must give, last first. */
  private forced: Array<number> | undefined = undefined;
  private picksLeft = PICKS_PER_PROFILE;
  private forks = 0;
  /** The case's number in its evenly spread sequence, and how many of its picks are yet to be spread. */
  private turn = 0;
  spreadLeft = 0;
  /** How many combinations the enumerated samples have so far, or 0 once the enumeration is over. */
  private combinations = 0;

  constructor(
    readonly seed: number,
    public profile: BiasProfile = plain,
    readonly size: Size = "short",
    readonly dictionary?: Dictionary,
  ) {
    this.rng = new Rng(seed);
  }

  /** The picker of case `index`. A case that is discarded is tried again with the next `attempt`. */
  static forCase(seed: number, index: number, attempt = 0, dictionary?: Dictionary): Picker {
    return Picker.inRun(mixKey(0, seed), index, attempt, dictionary);
  }

  /** {@link forCase}, for a loop that hashes its seed once. */
  static inRun(hash: number, index: number, attempt: number, dictionary?: Dictionary): Picker {
    const runSeed = attempt === 0 ? hash : mix(hash, -attempt);
    const step = stepOf(index);
    const place = step + (runSeed >>> 12) & 0x3fffffff;
    const { profile, rank } = SLOTS[place % CYCLE];
    const size = sizeAt(index, place, profile);
    const picker = new Picker(mix(runSeed, index), profile, size, dictionary);
    picker.index = index;
    picker.place = place;
    picker.turn = mix(runSeed, ~(step / CYCLE | 0)) + rank | 0;
    picker.spreadLeft = STRIDE_COUNT;
    picker.combinations = profile.enumerates ? 1 : 0;
    return picker;
  }

  /** The next sample. */
  pick(range: Range): number {
    if (this.forced !== undefined) return this.takeForced(this.forced);
    if (range.min === range.max) return range.min;
    if (range.repeats === undefined) return range.picking.pick(range, this);
    if (--this.picksLeft === 0) this.changeProfile();
    if (this.combinations > 0 && this.mayEnumerate(range)) return this.enumerate(range);
    if (this.profile.repeat > 0) return this.pickRepeated(range);
    if (this.wantsSimplest()) return range.origin;
    // A direct call, for the commonest picking, can be inlined.
    return range.picking === integers ? pickInteger(range, this) : range.picking.pick(range, this);
  }

  /** The same as `count` picks, with the checks of {@link pick} taken out of the loops. */
  pickMany(range: Range, count: number): Array<number> {
    const { min, max, picking } = range;
    const isBulk = min !== max && range.repeats !== undefined && count > 0 &&
      count < this.picksLeft && this.forced === undefined && this.profile.simplest === 0 &&
      !(this.combinations > 0 && this.mayEnumerate(range));
    if (!isBulk) return this.pickEach(range, count);
    this.picksLeft -= count;
    if (this.profile.repeat > 0) return this.repeating().pickMany(range, this, count);
    const values = slots<number>(count);
    if (picking.fill !== undefined) picking.fill(values, range, this);
    else for (let i = 0; i < count; i++) values[i] = picking.pick(range, this);
    return values;
  }

  private pickEach(range: Range, count: number): Array<number> {
    const values = slots<number>(count);
    for (let i = 0; i < count; i++) values[i] = this.pick(range);
    return values;
  }

  /** Makes the next picks give `samples`. That records a value which was picked as a whole. */
  force(samples: ReadonlyArray<number>): void {
    this.forced = samples.length > 0 ? samples.toReversed() : undefined;
  }

  private takeForced(forced: Array<number>): number {
    if (forced.length === 1) this.forced = undefined;
    return forced.pop()!;
  }

  /** Counts a value that is picked as a whole, and not sample by sample. */
  beginWhole(): void {
    this.wholeCount++;
    this.combinations = 0;
    if (--this.picksLeft === 0) this.changeProfile();
  }

  /** Whether the next pick should be the simplest. A filter that has rejected it gets others. */
  wantsSimplest(): boolean {
    const { simplest } = this.profile;
    return simplest > 0 && this.budget.waste === 0 && this.rng.chance(simplest);
  }

  /** A pick in a profile that repeats. */
  pickRepeated(range: Range): number {
    return this.repeating().pick(range, this);
  }

  /** From now on `repeater` decides which picks repeat, until a filter changes the profile. */
  repeatBy(repeater: Repeater): void {
    // Any chance above 0 sends picks to the repeater. Forks, which do not share it, repeat nothing.
    const repeat = Number.MIN_VALUE;
    this.profile = { ...this.profile, repeat, latest: false, slope: 0, vary: 0, simplest: 0 };
    this.repeater = repeater;
    this.combinations = 0;
  }

  private repeating(): Repeater {
    const { latest, subtrees } = this.profile;
    return this.repeater ??= latest ? new Runs() : subtrees ? new Variants() : new Copies();
  }

  /** The enumeration ends at the first range that does not fit in it. */
  private mayEnumerate(range: Range): boolean {
    const total = range.outcomeCount * this.combinations;
    if (total > 0 && total <= (this.index < CYCLE ? EARLY_LIMIT : LATE_LIMIT)) return true;
    this.combinations = 0;
    return false;
  }

  private enumerate(range: Range): number {
    const { outcomes } = range.picking;
    const { place } = this, size = range.outcomeCount;
    const serial = (place / CYCLE | 0) * ENUMERATING + SLOTS[place % CYCLE].enumerated;
    const digit = digitOf(serial, this.combinations, size);
    const value = outcomes === undefined ? range.min + digit : outcomes[digit];
    this.combinations *= size;
    if (this.profile.repeat > 0) this.repeating().remember(range, value, this);
    return value;
  }

  spreadBits(): number {
    const bits = this.rng.bits();
    if (this.spreadLeft === 0) return bits;
    return Math.imul(this.turn, STRIDES[--this.spreadLeft]) & ~0xfffff | bits & 0xfffff;
  }

  uniform(min: number, max: number): number {
    return this.spreadLeft === 0 || this.profile.edge > 0
      ? this.rng.int(min, max)
      : this.spreadUniform(min, max);
  }

  fillUniform(values: Array<number>, min: number, max: number): void {
    let i = 0;
    while (i < values.length && this.spreadLeft > 0 && max - min >= 16) {
      values[i++] = this.spreadUniform(min, max);
    }
    this.rng.fill(values, i, min, max);
  }

  private spreadUniform(min: number, max: number): number {
    const size = max - min + 1;
    if (size <= 16) return this.rng.int(min, max);
    if (size === 2 ** 32) return min + (this.spreadBits() >>> 0);
    if (size > 2 ** 52) return this.spreadLeft--, this.rng.int(min, max);
    const coarse = this.spreadBits() >>> 0, fine = size > 2 ** 32 ? this.rng.fraction() : 0;
    const value = min + Math.floor((coarse + fine) * size / 2 ** 32);
    return value < max ? value : max;
  }

  get recursionLimit(): number {
    const spread = this.seed >>> 8;
    const bySize = this.size === "short"
      ? 2 + spread % 4
      : this.size === "any"
      ? 4 + spread % 12
      : 64;
    return Math.min(bySize, this.budget.recursionCap);
  }

  get isDeepEnough(): boolean {
    const { recursion, unfolded } = this.budget;
    if (recursion === 0) return false;
    return recursion > this.recursionLimit || unfolded > (this.size === "long" ? 150 : 40);
  }

  isFull(range: Range): boolean {
    return this.budget.load > FULL + 4 * range.max;
  }

  /** When a filter rejects several picks in a row, the profile may be the cause. */
  rejected(attempt: number): void {
    if (attempt % 4 === 0 && this.profile.simplest < 1) this.changeProfile();
  }

  private changeProfile(): void {
    this.picksLeft = PICKS_PER_PROFILE;
    if (this.profile === unbiased) return;
    this.repeater = undefined;
    this.combinations = 0;
    this.place = this.rng.below(2 ** 20);
    this.profile = this.rng.chance(0.4) ? plain : SLOTS[this.place % CYCLE].profile;
  }

  /** Makes the next picks depend on `place` alone, not on what was picked before. */
  moveTo(place: number): void {
    this.rng = new Rng(mix(this.seed, place));
  }

  /** A picker that depends only on this one's seed and `key`. */
  keyed(key: string | number): Picker {
    const picker = new Picker(mixKey(this.seed, key), this.profile, this.size, this.dictionary);
    picker.index = this.index;
    picker.place = this.place;
    picker.wholeCount = picker.seed >>> 12;
    picker.budget.first = this.budget.first ?? this.budget;
    return picker;
  }

  /** A picker that depends only on this one's seed and the number of its earlier forks. */
  fork(): Picker {
    return this.keyed(this.forks++);
  }
}
