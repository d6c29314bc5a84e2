/** Literals from the code under test, which picking offers as values. @module */

/** Longer strings are messages, which the code is unlikely to compare with its input. */
const MAX_WORD_LENGTH = 100;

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
}
