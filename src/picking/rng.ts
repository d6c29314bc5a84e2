/** The random source, and the hashing that derives one seed from another. @module */
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

const WORD = 2 ** 32;
const SMALL = 2 ** 20;
const INT32_MIN = -(2 ** 31), INT32_MAX = 2 ** 31 - 1;
/** Multiplying by it scrambles a word and loses no bit. */
const ODD = 0x2c1b3c6d;

/** Hashes two 32-bit words into one. For a fixed `seed`, no two words collide. */
export function mix(seed: number, word: number): number {
  let hash = (Math.imul(seed, ODD) + Math.imul(word + 1 | 0, 0x9e3779b1)) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** {@link mix} for a safe integer or a text. */
export function mixKey(seed: number, key: string | number): number {
  if (typeof key === "number") return mix(mix(seed, key | 0), Math.floor(key / WORD));
  let hash = mix(seed, ~key.length);
  for (let i = 0; i < key.length; i++) hash = mix(hash, key.charCodeAt(i));
  return hash;
}

/** A seed for a run that was given none. */
export const freshSeed = (): number => Math.floor(Math.random() * 2 ** 31);

/** True with the given chance, decided by the lowest six of some random `bits`. */
export const isUnder = (bits: number, chance: number): boolean => (bits & 63) < chance * 64;

/** Uniform random numbers from one seed. */
export class Rng {
  private readonly source: RandomGenerator;

  constructor(seed: number) {
    // No word is left empty: from a sparse state, the first outputs follow the seed closely.
    const a = mix(seed, 0), b = mix(seed, 1);
    this.source = xoroshiro128plusFromState([Math.imul(a, ODD), a, Math.imul(b, ODD), b]);
  }

  /** 32 random bits. They cost more than the rest of a pick, so one call may serve several choices. */
  bits(): number {
    return this.source.next();
  }

  /** From 0 up to, not including, 1, in 2^32 steps. */
  fraction(): number {
    return (this.source.next() >>> 0) / WORD;
  }

  /** A {@link fraction} with all the bits that a double holds. */
  fineFraction(): number {
    return ((this.source.next() >>> 0) + (this.source.next() >>> 11) / 2 ** 21) / WORD;
  }

  /** From `min` to `max`, inclusive. */
  int(min: number, max: number): number {
    const size = max - min + 1;
    if (size <= SMALL) return min + this.below(size);
    return min === INT32_MIN && max === INT32_MAX ? this.source.next() : this.wide(min, max);
  }

  /** Fills `values` from `start` on, as {@link int} would. */
  fill(values: Array<number>, start: number, min: number, max: number): void {
    const { source } = this;
    if (min === INT32_MIN && max === INT32_MAX) {
      for (let i = start; i < values.length; i++) values[i] = source.next();
    } else if (max - min < SMALL) {
      const size = max - min + 1;
      for (let i = start; i < values.length; i++) values[i] = min + this.below(size);
    } else for (let i = start; i < values.length; i++) values[i] = this.wide(min, max);
  }

  /** From 0 up to, not including, a `size` of at most 2^20. Scaling has a bias of under 0.03%. */
  below(size: number): number {
    return (this.source.next() >>> 0) * size / WORD | 0;
  }

  // A method of its own, so that the compiler can inline `int`.
  private wide(min: number, max: number): number {
    return uniformInt(this.source, min, max);
  }

  /** True with the given probability. */
  chance(probability: number): boolean {
    return probability > 0 && (probability >= 1 || this.source.next() >>> 0 < probability * WORD);
  }

  /** One of `values`, which must not be empty. */
  among<A>(values: ReadonlyArray<A>): A {
    return values[values.length === 1 ? 0 : this.below(values.length)];
  }
}
