/** The source of fresh samples for one fiber of one case. @module */
import { Budget, FULL } from "./budget.ts";
import { Copies } from "./copies.ts";
import { Dice, mix, mixKey } from "./dice.ts";
import type { Echoes } from "./echo.ts";
import {
  type BiasProfile,
  moodAt,
  moods,
  plain,
  plainBefore,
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

/** How many picks a mood lasts. A loop that waits for a value which the mood never picks must end. */
const MOOD_LIFE = 2048;

/** Picks samples in sequence. It is mutable so that a search allocates nothing for a sample. */
export class Picker {
  dice: Dice;
  readonly budget: Budget = new Budget();
  private echoes: Echoes | undefined = undefined;
  /** The picks that are left to this mood. */
  private life = MOOD_LIFE;
  private forks = 0;
  /** For a plain case: its turn among the plain ones, from a random start, and the strides used. */
  private turn = 0;
  private strides = STRIDE_COUNT;

  constructor(
    readonly seed: number,
    public mood: BiasProfile = plain,
    readonly size: Size = "short",
  ) {
    this.dice = new Dice(seed);
  }

  /** The picker of case `index`. A case that is discarded is tried again with the next `attempt`. */
  static forCase(seed: number, index: number, attempt = 0): Picker {
    return Picker.inRun(mixKey(0, seed), index, attempt);
  }

  /** {@link forCase}, for a loop that hashes its seed once. */
  static inRun(hash: number, index: number, attempt: number): Picker {
    const runSeed = attempt === 0 ? hash : mix(hash, -attempt);
    const place = index + (runSeed >>> 16);
    const mood = moodAt(place);
    // The first cases are short, so that an easy bug is met on an input that needs little shrinking.
    const picker = new Picker(mix(runSeed, index), mood, index < 16 ? "short" : sizeAt(place));
    if (mood === plain) {
      picker.turn = runSeed + plainBefore(place) | 0;
      picker.strides = 0;
    }
    return picker;
  }

  pick(range: Range): number {
    const { picking } = range;
    if (range.min === range.max) return range.min;
    if (picking.echo === undefined) return picking.pick(range, this);
    if (--this.life === 0) this.changeMood();
    if (this.mood.echo === 0) return picking.pick(range, this);
    return this.echoing().pick(range, this);
  }

  /** The same as `count` picks, with the checks of {@link pick} taken out of the loops. */
  pickMany(range: Range, count: number): Array<number> {
    const { min, max, picking } = range;
    const isBulk = min !== max && picking.echo !== undefined && count > 0 && count < this.life;
    if (!isBulk) return this.pickEach(range, count);
    this.life -= count;
    if (this.mood.echo > 0) return this.echoing().pickMany(range, this, count);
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

  private echoing(): Echoes {
    return this.echoes ??= this.mood.latest ? new Runs() : new Copies();
  }

  /**
   * A uniform integer. The first few of successive plain cases step round their range by an
   * irrational stride, which leaves no wide gap, so a narrow band is hit sooner than by chance.
   */
  uniform(min: number, max: number): number {
    return this.strides === STRIDE_COUNT ? this.dice.int(min, max) : this.stride(min, max);
  }

  /** Fills `values` as {@link uniform} would. */
  fillUniform(values: Array<number>, min: number, max: number): void {
    let i = 0;
    while (i < values.length && this.strides < STRIDE_COUNT) values[i++] = this.stride(min, max);
    this.dice.fill(values, i, min, max);
  }

  private stride(min: number, max: number): number {
    const size = max - min + 1;
    if (size < 16 || size > 2 ** 52) return this.dice.int(min, max);
    const at = Math.imul(this.turn, STRIDES[this.strides++]) + (this.dice.bits() >>> 12) >>> 0;
    const fine = size > 2 ** 32 ? this.dice.fraction() : 0;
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

  /** When a filter rejects several picks in a row, the mood may be the cause. */
  rejected(attempt: number): void {
    if (attempt % 4 === 0) this.changeMood();
  }

  private changeMood(): void {
    this.life = MOOD_LIFE;
    if (this.mood === unbiased) return;
    this.echoes = undefined;
    this.mood = this.dice.chance(0.6) ? plain : this.dice.among(moods);
  }

  /** Makes the next picks depend on `place` alone, not on what was picked before. */
  moveTo(place: number): void {
    this.dice = new Dice(mix(this.seed, place));
  }

  /** A picker that depends only on this one's seed and `key`. */
  keyed(key: string | number): Picker {
    const picker = new Picker(mixKey(this.seed, key), this.mood, this.size);
    picker.budget.first = this.budget.first ?? this.budget;
    return picker;
  }

  /** A picker that depends only on this one's seed and the number of its earlier forks. */
  fork(): Picker {
    return this.keyed(this.forks++);
  }
}
