/**
 * How fresh strings are picked. Characters that are picked one by one almost never spell a word or
 * an escape, so most strings are made of tokens, in a style that is chosen for the whole case.
 * @module
 */
import { unbiased } from "../../picking/bias_profile.ts";
import type { Picker } from "../../picking/picker.ts";
import type { Range } from "../../picking/range.ts";
import { type Change, makeIndexes, type Whole } from "../../picking/repeats/whole.ts";
import { mix, type Rng } from "../../picking/rng.ts";
import { rotationOf } from "../../picking/rotation.ts";
import { slots } from "../../picking/slots.ts";
import { type Charset, charsets, PRINTABLE } from "./characters.ts";
import { COMMON_AFFIXES, FILLERS, FORMATS, WORDS } from "./tokens.ts";

type Tokens = ReadonlyArray<string>;

type Style =
  /** Characters of the whole set, one by one. */
  | "characters"
  | "printable"
  /** Two to four tokens, which are the same for all strings of a case. */
  | "tiny"
  /** One of {@link WORDS}, alone. */
  | "word"
  /** The tokens of one format, with ordinary text between them. */
  | "format"
  /** The same with the tokens of all formats. */
  | "tokens"
  /** Ordinary text with a token before it, after it, or on both sides. */
  | "affixed"
  | "punctuation";

/** Cases take these in turn. Their number is prime, so that each style meets each profile. */
const STYLES = rotationOf<Style>([
  [6, "characters"],
  [2, "printable"],
  [5, "tiny"],
  [5, "word"],
  [10, "format"],
  [6, "tokens"],
  [4, "affixed"],
  [3, "punctuation"],
]);

const STYLE_COUNT = STYLES.length;

const PUNCTUATION = [...PRINTABLE.slice(PRINTABLE.indexOf(" "))];

/** The tokens that one character set can spell. */
class Vocabulary {
  readonly words: Tokens;
  readonly formats: ReadonlyArray<Tokens>;
  /** The tokens of all formats. Those that many formats have are listed as often. */
  readonly all: Tokens;
  readonly distinct: Tokens;

  constructor({ canSpell }: Charset) {
    this.words = WORDS.filter(canSpell);
    this.formats = FORMATS.map((tokens) => tokens.filter(canSpell))
      .filter(({ length }) => length > 0);
    this.all = this.formats.flat();
    this.distinct = [...new Set(this.all)];
  }
}

/** There is at most one for each built-in character set. They are made on first use. */
const vocabularies = new Map<Charset, Vocabulary>();

function vocabularyOf(charset: Charset): Vocabulary {
  if (!vocabularies.has(charset)) vocabularies.set(charset, new Vocabulary(charset));
  return vocabularies.get(charset)!;
}

/** The first `length` code units. A surrogate pair that would be cut in two becomes a letter. */
const cut = (text: string, length: number): string =>
  text.codePointAt(length - 1)! > 0xffff ? text.slice(0, length - 1) + "a" : text.slice(0, length);

/** Text of at least `length`, from `tokens` and a `share` of `others`. Some tokens come in runs. */
function joinTokens(
  tokens: Tokens,
  others: Tokens,
  share: number,
  length: number,
  rng: Rng,
): string {
  let text = "";
  while (text.length < length) {
    const bits = rng.bits();
    const from = (bits & 63) < 64 * share ? others : tokens;
    const token = from[(bits >>> 16) * from.length >>> 16];
    text += token;
    if ((bits & 0x3c0) !== 0) continue;
    const count = bits & 0xc00 ? 1 + (bits >> 12 & 1) : rng.int(2, 40);
    for (let i = 0; i < count && text.length < length; i++) text += token;
  }
  return text;
}

/** A few tokens that depend on `seed` alone: letters, or one letter and the syntax of a format. */
function tinyAlphabet(formats: ReadonlyArray<Tokens>, seed: number): Tokens {
  const bits = mix(seed, 1) >>> 0;
  if (bits % 4 === 0) return bits & 4 ? ["a", "b"] : bits & 8 ? ["a", "b", "c"] : ["a", "A", "b"];
  const format = formats[(bits >>> 8) % formats.length];
  const tokenAt = (i: number): string => format[(mix(bits, i) >>> 1) % format.length];
  return ["a", tokenAt(0), tokenAt(1), tokenAt(2)].slice(0, 1 + bits % 4);
}

function characters({ indexes, spell }: Charset, length: number, picker: Picker): string {
  // In these profiles the picker makes runs of equal or sorted characters.
  if (picker.profile.latest) return spell(picker.pickMany(indexes, length));
  const values = slots<number>(length);
  indexes.picking.fill!(values, indexes, picker);
  return spell(values);
}

/** `text` with each letter in the other case. */
const swapCase = (text: string): string =>
  text.replace(/\p{L}/gu, (c) => c === c.toLowerCase() ? c.toUpperCase() : c.toLowerCase());

/** Ways to make a related text. `at` is a position in it, and `token` is any token. */
const RELATIONS: ReadonlyArray<(text: string, at: number, token: string) => string> = [
  (text, at) => text.slice(0, at),
  (text) => text.slice(0, -1),
  (text, at) => text.slice(at),
  (text, _, token) => text + token,
  (text, _, token) => token + text,
  swapCase,
  (text) => text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase(),
  (text) => text + text,
  (text) => [...text].reverse().join(""),
  (text, at) => text === text.trim() ? (at % 2 ? ` ${text}` : `${text} `) : text.trim(),
];

/** Ways to make a text that is one edit away. */
const EDITS: typeof RELATIONS = [
  (text, at, token) => text.slice(0, at) + token + text.slice(at),
  (text, at, token) => text.slice(0, at) + token[0] + text.slice(at + 1),
  (text, at) => text.slice(0, at) + text.slice(at + 1),
  (text, at) => text.slice(0, at) + text.charAt(at + 1) + text.charAt(at) + text.slice(at + 2),
];

const indexes = makeIndexes();

/** The way to pick the strings of one character set and one range of lengths. */
export class Texts implements Whole<string> {
  readonly indexes: Range = indexes;
  private readonly vocabulary: Vocabulary;

  constructor(private readonly charset: Charset, private readonly lengths: Range) {
    this.vocabulary = vocabularyOf(charset);
  }

  get simplest(): string {
    return "a".repeat(this.lengths.min);
  }

  fits(text: string): boolean {
    return this.hasLength(text) && this.charset.canSpell(text);
  }

  fresh(picker: Picker): string {
    const { lengths } = this;
    const { min, max } = lengths;
    const length = min === max ? min : lengths.picking.pick(lengths, picker);
    picker.budget.endCollection();
    const text = picker.profile === unbiased
      ? characters(this.charset, length, picker)
      : this.inStyle(length, picker);
    return text.length > max ? cut(text, max) : text.length < min ? text.padEnd(min, "a") : text;
  }

  vary(text: string, change: Change, { rng }: Picker): string {
    const token = rng.among(rng.chance(0.7) ? FILLERS : this.vocabulary.all);
    // A text sorts after each of its prefixes.
    if (change === "up" || change === "down") {
      return change === "up" ? text + token : text.slice(0, -1);
    }
    const edit = rng.among(change === "related" ? RELATIONS : EDITS);
    return edit(text, rng.below(text.length), token);
  }

  private hasLength({ length }: string): boolean {
    return length >= this.lengths.min && length <= this.lengths.max;
  }

  /** A text of about `length`. Its last token may run beyond that. */
  private inStyle(length: number, picker: Picker): string {
    const { rng, place, wholeCount, dictionary } = picker;
    const { words, formats, all, distinct } = this.vocabulary;
    const literal = dictionary?.word(rng);
    if (literal !== undefined && this.charset.canSpell(literal)) {
      return rng.chance(0.5) ? literal : joinTokens(
        [
          literal,
          ...dictionary!.someWords(rng)
            .filter(this.charset.canSpell),
        ],
        FILLERS,
        0.3,
        length,
        rng,
      );
    }
    const { item, count, rank } = STYLES[place % STYLE_COUNT];
    // Counting the cases of a style lets them take words and formats in turn, so none is missed.
    let turn = (place / STYLE_COUNT | 0) * count + rank;
    let style = item;
    const isUniform = item === "printable" || item === "tiny" || item === "punctuation";
    if (wholeCount > 1 && !isUniform && rng.chance(item === "word" ? 0.5 : 0.3)) {
      style = rng.chance(0.3) ? "word" : rng.among(STYLES).item;
      turn = rng.below(2 ** 20);
    }
    switch (style) {
      case "word": {
        const word = words[(turn + wholeCount) * WORD_STRIDE % words.length];
        // A case that reaches for a stated maximum length keeps it.
        if (this.hasLength(word) && length < this.lengths.max) return word;
        return characters(this.charset, length, picker);
      }
      case "characters":
        return characters(this.charset, length, picker);
      case "printable":
        return characters(charsets.ascii, length, picker);
      case "tiny":
        return joinTokens(tinyAlphabet(formats, picker.seed), FILLERS, 0, length, rng);
      case "format": {
        const format = formats[turn % formats.length];
        // The first formats, line ends and quotes, matter inside all the others.
        const others = rng.chance(0.3) ? formats[rng.chance(0.5) ? 0 : 2] : FILLERS;
        return joinTokens(format, others, rng.among([0.2, 0.4, 0.6]), length + 1, rng);
      }
      case "tokens":
        return joinTokens(distinct, all, 0.3, length + 1, rng);
      case "affixed": {
        const [token, sides] = [rng.among(rng.chance(0.5) ? all : COMMON_AFFIXES), rng.below(5)];
        const affix = this.charset.canSpell(token) ? token : " ";
        const middle = joinTokens(FILLERS, all, 0.1, length, rng);
        return (sides < 3 ? affix : "") + middle + (sides > 1 ? affix : "");
      }
      case "punctuation":
        return joinTokens(PUNCTUATION, FILLERS, 0.2, length + 1, rng);
    }
  }
}

/** A prime above the number of words, so that successive turns take words of different kinds. */
const WORD_STRIDE = 211;
