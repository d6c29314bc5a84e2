/** Literals from the code under test, which picking offers as values. @module */
import type { Rng } from "./rng.ts";

/** Longer strings are messages, which the code is unlikely to compare with its input. */
const MAX_WORD_LENGTH = 100;

/** The share of edge values, and of strings, that the dictionary supplies when it can. */
const SHARE = 0.3;

const NEIGHBOURS = [0, 0, 0, 0, 1, -1];

/** The index of the first of the sorted `numbers` that `isBeyond` accepts, or their count. */
function firstIndex(numbers: ReadonlyArray<number>, isBeyond: (n: number) => boolean): number {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = low + high >> 1;
    if (isBeyond(numbers[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Strings and numbers that the code under test mentions. It never changes once it is made. */
export class Dictionary {
  readonly words: ReadonlyArray<string>;
  readonly numbers: ReadonlyArray<number>;
  readonly bigints: ReadonlyArray<bigint>;

  /** The order of `literals` does not matter, so the order in which modules load does not either. */
  constructor(literals: Iterable<string | number | bigint>) {
    const all = [...new Set(literals)];
    this.words = all.filter((literal) => typeof literal === "string")
      .filter(({ length }) => length > 0 && length <= MAX_WORD_LENGTH).sort();
    this.numbers = all.filter((literal) => typeof literal === "number")
      .filter(Number.isFinite).sort((a, b) => a - b);
    this.bigints = all.filter((literal) => typeof literal === "bigint")
      .sort((a, b) => a < b ? -1 : 1);
  }

  /** Now and then, a number from `min` to `max` that is a literal, or one away from a literal. */
  numberIn(min: number, max: number, rng: Rng): number | undefined {
    if (!rng.chance(SHARE)) return undefined;
    // In source text, the minus sign is an operator and no part of the literal.
    const sign = min < 0 && (max <= 0 || rng.chance(0.2)) ? -1 : 1;
    const [low, high] = sign > 0 ? [min, max] : [-max, -min];
    const first = firstIndex(this.numbers, (n) => n >= low);
    const end = firstIndex(this.numbers, (n) => n > high);
    if (first === end) return undefined;
    const literal = this.numbers[rng.int(first, end - 1)];
    const near = literal + rng.among(NEIGHBOURS);
    return sign * (near >= low && near <= high ? near : literal) + 0;
  }

  /** The same for a bigint, which may lie outside any bounds. */
  bigint(rng: Rng): bigint | undefined {
    if (this.bigints.length === 0 || !rng.chance(SHARE)) return undefined;
    return (rng.among(this.bigints) + BigInt(rng.among(NEIGHBOURS))) * (rng.chance(0.2) ? -1n : 1n);
  }

  /** A few of the strings, of which there must be some. */
  someWords(rng: Rng): Array<string> {
    return Array.from({ length: rng.int(0, 7) }, () => rng.among(this.words));
  }

  /** Now and then, one of the strings. */
  word(rng: Rng): string | undefined {
    return this.words.length > 0 && rng.chance(SHARE) ? rng.among(this.words) : undefined;
  }
}
