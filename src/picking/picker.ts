/** The source of fresh samples for one fiber of one case. @module */
import { Budget, FULL } from "./budget.ts";
import { Copies } from "./copies.ts";
import type { Dictionary } from "./dictionary.ts";
import { mix, mixKey, Rng } from "./rng.ts";
import type { Repeater } from "./repeats.ts";
import {
  type BiasProfile,
  plain,
  plainBefore,
  profileAt,
  profiles,
  type Size,
  sizeAt,
  unbiased,
} from "./bias_profile.ts";
import type { Range } from "./range.ts";
import { Runs } from "./runs.ts";
import { slots } from "./slots.ts";

/** Irrational steps round a 32-bit circle. See {@link Picker.uniform}. */
const STRIDES = [(Math.sqrt(5) - 1) / 2, Math.SQRT2 - 1, Math.sqrt(3) - 1, Math.sqrt(13) / 2 - 1.5]
  .map((stride) => stride * 2 ** 32 | 1);

const STRIDE_COUNT = STRIDES.length;

/** How many picks a profile lasts. A loop that waits for a value which the profile never picks must end. */
const PICKS_PER_PROFILE = 2048;

/** Picks samples in sequence. It is mutable so that a search allocates nothing for a sample. */
export class Picker {
  rng: Rng;
  readonly budget: Budget = new Budget();
  private repeater: Repeater | undefined = undefined;
  /** The picks that are left to this profile. */
  private life = PICKS_PER_PROFILE;
  private forks = 0;
  /** The number of the case, counted from a start that depends on the run's seed. */
  place = 0;
  /** For a plain case: its turn among the plain ones, from a random start, and the strides used. */
  private turn = 0;
  private strides = STRIDE_COUNT;

  constructor(
    readonly seed: number,
    public profile: BiasProfile = plain,
    readonly size: Size = "short",
    readonly dictionary?: Dictionary,
  ) {
    this.rng = new Rng(seed);
  }

  /** The former names of `rng` and `profile`, until their users have moved. */
  get dice(): Rng {
    return this.rng;
  }
  get mood(): BiasProfile {
    return this.profile;
  }
  set mood(profile: BiasProfile) {
    this.profile = profile;
  }

  /** The picker of case `index`. A case that is discarded is tried again with the next `attempt`. */
  static forCase(seed: number, index: number, attempt = 0, dictionary?: Dictionary): Picker {
    return Picker.inRun(mixKey(0, seed), index, attempt, dictionary);
  }

  /** {@link forCase}, for a loop that hashes its seed once. */
  static inRun(hash: number, index: number, attempt: number, dictionary?: Dictionary): Picker {
    const runSeed = attempt === 0 ? hash : mix(hash, -attempt);
    const place = index + (runSeed >>> 16);
    const profile = profileAt(place);
    // The first cases are short, so that an easy bug is met on an input that needs little shrinking.
    const picker = new Picker(
      mix(runSeed, index),
      profile,
      index < 16 ? "short" : sizeAt(place),
      dictionary,
    );
    picker.place = place;
    if (profile === plain) {
      picker.turn = runSeed + plainBefore(place) | 0;
      picker.strides = 0;
    }
    return picker;
  }

  pick(range: Range): number {
    const { picking } = range;
    if (range.min === range.max) return range.min;
    if (range.repeats === undefined) return picking.pick(range, this);
    if (--this.life === 0) this.changeProfile();
    if (this.profile.repeat === 0) return picking.pick(range, this);
    return this.repeating().pick(range, this);
  }

  /** The same as `count` picks, with the checks of {@link pick} taken out of the loops. */
  pickMany(range: Range, count: number): Array<number> {
    const { min, max, picking } = range;
    const isBulk = min !== max && range.repeats !== undefined && count > 0 && count < this.life;
    if (!isBulk) return this.pickEach(range, count);
    this.life -= count;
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

  private repeating(): Repeater {
    return this.repeater ??= this.profile.latest ? new Runs() : new Copies();
  }

  /**
   * A uniform integer. The first few of successive plain cases step round their range by an
   * irrational stride, which leaves no wide gap, so a narrow band is hit sooner than by chance.
   */
  uniform(min: number, max: number): number {
    return this.strides === STRIDE_COUNT ? this.rng.int(min, max) : this.stride(min, max);
  }

  /** Fills `values` as {@link uniform} would. */
  fillUniform(values: Array<number>, min: number, max: number): void {
    let i = 0;
    while (i < values.length && this.strides < STRIDE_COUNT) values[i++] = this.stride(min, max);
    this.rng.fill(values, i, min, max);
  }

  private stride(min: number, max: number): number {
    const size = max - min + 1;
    if (size < 16 || size > 2 ** 52) return this.rng.int(min, max);
    const at = Math.imul(this.turn, STRIDES[this.strides++]) + (this.rng.bits() >>> 12) >>> 0;
    const fine = size > 2 ** 32 ? this.rng.fraction() : 0;
    const value = min + Math.floor((at + fine) * size / 2 ** 32);
    return value < max ? value : max;
  }

  /** How many `suspend`s may be open before choices seek a way out. */
  get recursionLimit(): number {
    const spread = this.seed >>> 8;
    return this.size === "short" ? 2 + spread % 4 : this.size === "any" ? 4 + spread % 12 : 64;
  }

  /** Whether a recursive value should now end as soon as it can. */
  get isDeepEnough(): boolean {
    const { recursion, unfolded } = this.budget;
    if (recursion === 0) return false;
    return recursion > this.recursionLimit || unfolded > (this.size === "long" ? 150 : 40);
  }

  /** Whether the case is so big that one more collection in `range` should be short. */
  isFull(range: Range): boolean {
    return this.budget.elements > FULL + 4 * range.max;
  }

  /** When a filter rejects several picks in a row, the profile may be the cause. */
  rejected(attempt: number): void {
    if (attempt % 4 === 0) this.changeProfile();
  }

  private changeProfile(): void {
    this.life = PICKS_PER_PROFILE;
    if (this.profile === unbiased) return;
    this.repeater = undefined;
    this.profile = this.rng.chance(0.6) ? plain : this.rng.among(profiles);
  }

  /** Makes the next picks depend on `place` alone, not on what was picked before. */
  moveTo(place: number): void {
    this.rng = new Rng(mix(this.seed, place));
  }

  /** A picker that depends only on this one's seed and `key`. */
  keyed(key: string | number): Picker {
    const picker = new Picker(mixKey(this.seed, key), this.profile, this.size, this.dictionary);
    picker.budget.first = this.budget.first ?? this.budget;
    return picker;
  }

  /** A picker that depends only on this one's seed and the number of its earlier forks. */
  fork(): Picker {
    return this.keyed(this.forks++);
  }
}
