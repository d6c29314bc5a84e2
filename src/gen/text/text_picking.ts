/**
 * How fresh strings are picked. Characters that are picked one by one almost never spell a word or
 * an escape, so most strings are made of tokens, in a style that is chosen for the whole case.
 * @module
 */
import { SHORT_CASES, unbiased } from "../../picking/bias_profile.ts";
import type { Dictionary } from "../../picking/dictionary.ts";
import type { Picker } from "../../picking/picker.ts";
import type { Range } from "../../picking/range.ts";
import { type Change, makeIndexes, type Whole } from "../../picking/repeats/whole.ts";
import { isUnder, mix, type Rng } from "../../picking/rng.ts";
import { rotationOf } from "../../picking/rotation.ts";
import { slots } from "../../picking/slots.ts";
import { type Charset, charsets, PRINTABLE } from "./characters.ts";
import { times, TokenList } from "./token_list.ts";
import {
  CLOSING,
  COMMON_AFFIXES,
  FILLERS,
  FORMATS,
  LINES,
  TINY_ALPHABETS,
  WORDS,
} from "./tokens.ts";

type Tokens = ReadonlyArray<string>;

type Style =
  /** Characters of the whole set, one by one. */
  | "characters"
  | "printable"
  /** Two to four tokens, which are the same for all strings of a case. */
  | "tiny"
  | "lines"
  /** One of {@link WORDS}, alone. */
  | "word"
  /** The tokens of one format, with ordinary text between them. */
  | "format"
  /** The tokens of all formats. */
  | "tokens"
  /** A token of any format, or a few punctuation marks, alone. */
  | "mark"
  /** Ordinary text with a token before it, after it, or on both sides. */
  | "affixed"
  | "punctuation";

/** Cases take these in turn. Their number is prime, so that each style meets each profile. */
const STYLES = rotationOf<Style>([
  [4, "characters"],
  [2, "printable"],
  [5, "tiny"],
  [3, "lines"],
  [6, "word"],
  [4, "mark"],
  [8, "format"],
  [6, "tokens"],
  [5, "affixed"],
  [4, "punctuation"],
]);

const STYLE_COUNT = STYLES.length;

/** A prime above the number of words, so that successive turns take words of different kinds. */
const WORD_STRIDE = 211;

const PUNCTUATION = [...PRINTABLE.slice(PRINTABLE.indexOf(" "))];

/** `tokens`, with `others` between them in about the given `share`. */
const blend = (tokens: Tokens, others: Tokens, share: number, size = 900): TokenList =>
  new TokenList([
    ...times(Math.ceil(size * (1 - share) / tokens.length), tokens),
    ...times(Math.round(size * share / others.length), others),
  ]);

/** How long a text is made if it is meant to hold many tokens, and how many such a case may have. */
const [DENSE_LENGTH, DENSE_TEXTS] = [92, 6];

/** How many tiny alphabets there are. It is prime, so that each meets each profile. */
const ALPHABETS = 251;

/** The tokens that one character set can spell. Most lists are made when they are first used. */
class Vocabulary {
  readonly words: Tokens;
  readonly affixes: Tokens;
  /** The tokens of all formats. Those that many formats have are listed as often. */
  readonly all: Tokens;
  readonly ordinary: TokenList;
  readonly lines: TokenList;
  readonly printable: TokenList = new TokenList(times(24, [...PRINTABLE]));
  private allTokens: TokenList | undefined = undefined;
  private marks: TokenList | undefined = undefined;
  private readonly letters: Tokens;
  private readonly formats: ReadonlyArray<Tokens>;
  private readonly blends: Array<TokenList | undefined>;
  private readonly alphabets = slots<TokenList | undefined>(ALPHABETS);

  constructor({ canSpell }: Charset) {
    this.words = WORDS.filter(canSpell);
    this.letters = TINY_ALPHABETS.filter(canSpell);
    this.affixes = COMMON_AFFIXES.filter(canSpell);
    this.formats = FORMATS.map((tokens) => tokens.filter(canSpell))
      .filter(({ length }) => length > 0);
    this.all = this.formats.flat();
    this.ordinary = new TokenList(times(16, FILLERS));
    // Where a line end cannot be spelled, these are words.
    const lines = LINES.map((line) => canSpell(line) ? line : line.replace("\n", " "));
    this.lines = new TokenList(times(32, lines));
    this.blends = slots(5 * this.formats.length);
  }

  /** Each token once, again and again. Those in printable ASCII stay together, as in many texts. */
  get everything(): TokenList {
    if (this.allTokens) return this.allTokens;
    const tokens = [...new Set(this.all)], { canSpell } = charsets.ascii;
    const others = tokens.filter((token) => !canSpell(token));
    // Digits and backslashes change the meaning of an escape that they stand next to.
    const parts = [tokens.filter(canSpell), [...others, ...times(others.length >> 3, [..."01\\"])]];
    return this.allTokens = new TokenList(...times(12, parts));
  }

  /** It is long enough to have every pair of punctuation marks. */
  get punctuation(): TokenList {
    return this.marks ??= blend(PUNCTUATION, FILLERS, 0.1, 8000);
  }

  /** The formats in turn, each blended in one of five ways, of which `way` is one. */
  format(turn: number, way: number): TokenList {
    const { formats } = this;
    const at = turn % formats.length;
    // Line ends and quotes matter inside all the other formats.
    return this.blends[5 * at + way] ??= way < 3
      ? blend(formats[at], FILLERS, 0.2 + 0.25 * way)
      : blend(formats[at], [...formats[way - 3], "a", "a", "b"], 0.4);
  }

  /** Two or three letters, or one letter and up to three tokens of a format. */
  tiny(turn: number): TokenList {
    const number = turn % ALPHABETS;
    return this.alphabets[number] ??= new TokenList(times(32, this.alphabet(number)));
  }

  private alphabet(number: number): Tokens {
    if (number % 4 === 0) return [...this.letters[(number >> 2) % this.letters.length]];
    const format = this.formats[(number >> 2) % this.formats.length];
    const tokenAt = (i: number): string => format[(mix(number, i) >>> 1) % format.length];
    return ["a", tokenAt(0), tokenAt(1), tokenAt(2)].slice(0, 1 + number % 4);
  }
}

/** There is at most one for each built-in character set. They are made on first use. */
const vocabularies = new Map<Charset, Vocabulary>();

function vocabularyOf(charset: Charset): Vocabulary {
  if (!vocabularies.has(charset)) vocabularies.set(charset, new Vocabulary(charset));
  return vocabularies.get(charset)!;
}

function characters(charset: Charset, length: number, picker: Picker): string {
  const { indexes, spell } = charset;
  // In these profiles the picker makes runs of equal or sorted characters.
  if (picker.profile.latest) return spell(picker.pickMany(indexes, length));
  const values = slots<number>(length);
  indexes.picking.fill!(values, indexes, picker);
  return spell(values);
}

/** Ways to make a related text. `at` is a position in it, and `token` is any token. */
const RELATIONS: ReadonlyArray<(text: string, at: number, token: string) => string> = [
  (text, at) => text.slice(0, at),
  (text) => text.slice(0, -1),
  (text, at) => text.slice(at),
  (text, _, token) => text + token,
  (text, _, token) => token + text,
  (text) => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase(),
  (text) => text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase(),
  (text) => text + text,
  (text) => text.endsWith("\n") ? text.slice(0, -1) : `${text}\n`,
  (text) => [...text].reverse().join(""),
  (text, at) => text === text.trim() ? (at % 2 ? ` ${text}` : `${text} `) : text.trim(),
];

/** Ways to make a text that is one edit away. */
const EDITS: typeof RELATIONS = [
  (text, at, token) => text.slice(0, at) + token + text.slice(at),
  (text, at, token) => text.slice(0, at) + token[0] + text.slice(at + 1),
  (text, at) => text.slice(0, at) + text.slice(at + 1),
  // The code unit beside it, which is of the same script, or the same half of a surrogate pair.
  (text, at) =>
    at < text.length
      ? text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ 1) + text.slice(at + 1)
      : text,
  (text, at) => text.slice(0, at) + text.charAt(at + 1) + text.charAt(at) + text.slice(at + 2),
];

const indexes = makeIndexes();

/** The way to pick the strings of one character set and one range of lengths. */
export class Texts implements Whole<string> {
  readonly indexes: Range = indexes;
  readonly hasRelated: boolean;
  private known: Vocabulary | undefined = undefined;

  constructor(private readonly charset: Charset, private readonly lengths: Range) {
    this.hasRelated = lengths.min < lengths.max;
  }

  private get vocabulary(): Vocabulary {
    return this.known ??= vocabularyOf(this.charset);
  }

  get simplest(): string {
    return "a".repeat(this.lengths.min);
  }

  fits(text: string): boolean {
    return this.hasLength(text) && this.charset.canSpell(text);
  }

  fresh(picker: Picker): string {
    const { min, max } = this.lengths;
    const length = min === max ? min : this.pickLength(picker);
    const text = picker.profile === unbiased
      ? characters(this.charset, length, picker)
      : this.inStyle(length, picker);
    return text.length < min ? text.padEnd(min, "a") : text;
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

  private pickLength(picker: Picker): number {
    const length = this.lengths.picking.pick(this.lengths, picker);
    picker.budget.endCollection();
    return length;
  }

  /** A text of about `length`. Its last token may run beyond that, but not beyond the maximum. */
  private inStyle(length: number, picker: Picker): string {
    const { rng, place, wholeCount, dictionary } = picker;
    const { vocabulary, lengths: { max } } = this;
    const literal = dictionary && this.fromLiterals(dictionary, length, rng);
    if (literal !== undefined) return literal;
    const { item, count, rank } = STYLES[place % STYLE_COUNT];
    // Counting the cases of a style lets them take words and formats in turn, so none is missed.
    let turn = (place / STYLE_COUNT | 0) * count + rank, style = item;
    const bits = rng.bits();
    const isFixed = item === "printable" || item === "tiny" || item === "lines";
    if (wholeCount > 1 && !isFixed && isUnder(bits, item === "word" ? 0.5 : 0.3)) {
      style = bits & 0xc0 ? STYLES[(bits >>> 12) % STYLE_COUNT].item : bits < 0 ? "word" : "mark";
      turn = bits >>> 16;
    }
    // A short text of tokens gets a little more room, and half of the empty ones get a token.
    const oneMore = length < max && (length > 0 || bits < 0) ? length + 1 : length;
    // The more tokens a text has, the more bugs it can meet, so some are long even in a short case.
    const isDense = picker.index >= SHORT_CASES && wholeCount <= DENSE_TEXTS;
    const dense = isDense ? Math.max(length, Math.min(DENSE_LENGTH, max)) : oneMore;
    switch (style) {
      case "format":
        return vocabulary.format(turn, (bits >> 8 & 15) % 5).join(oneMore, max, rng);
      case "tokens":
        return isDense && dense <= DENSE_LENGTH
          ? vocabulary.everything.slice(turn + 3 * wholeCount, dense, max)
          : vocabulary.everything.join(dense, max, rng);
      case "tiny":
        return vocabulary.tiny(turn).join(length, max, rng);
      case "lines":
        return vocabulary.lines.join(length, max, rng);
      case "punctuation":
        return vocabulary.punctuation.join(rank > 0 ? dense : oneMore, max, rng);
      case "affixed":
        return this.affixed(length, rng);
      case "word":
      case "mark": {
        // A case that reaches for a stated maximum length keeps it.
        if (length === max) break;
        const word = style === "word"
          ? vocabulary.words[(turn + wholeCount) * WORD_STRIDE % vocabulary.words.length]
          : this.mark(turn + wholeCount, rng);
        if (this.hasLength(word)) return word;
      }
    }
    const isPrintable = style === "printable" || this.charset === charsets.ascii;
    if (!isPrintable) return characters(this.charset, length, picker);
    return picker.profile.latest
      ? characters(charsets.ascii, length, picker)
      : vocabulary.printable.join(length, max, rng);
  }

  private mark(turn: number, rng: Rng): string {
    const mark = PUNCTUATION[turn * WORD_STRIDE % PUNCTUATION.length];
    if (rng.chance(0.65)) return mark;
    return rng.chance(0.5) ? rng.among(this.vocabulary.all) : mark + rng.among(PUNCTUATION);
  }

  private affixed(length: number, rng: Rng): string {
    const { all, affixes, ordinary } = this.vocabulary;
    const affix = rng.among(rng.chance(0.5) ? all : affixes), sides = rng.below(5);
    // Many formats have markers that count only when a space follows.
    const before = sides > 2 ? "" : sides === 0 ? `${affix} ` : affix;
    const after = sides < 2 ? "" : sides === 2 ? CLOSING.get(affix) ?? affix : affix;
    const room = this.lengths.max - before.length - after.length;
    if (room < 0) return ordinary.join(length, length, rng);
    const middle = rng.chance(0.45) ? this.vocabulary.format(0, 2) : ordinary;
    return before + middle.join(Math.min(length, room), room, rng) + after;
  }

  /** Now and then, a literal of the code under test: alone, or joined with a few others. */
  private fromLiterals(dictionary: Dictionary, length: number, rng: Rng): string | undefined {
    const literal = dictionary.word(rng);
    if (literal === undefined || !this.charset.canSpell(literal)) return undefined;
    if (this.hasLength(literal) && rng.chance(0.5)) return literal;
    const literals = [literal, ...dictionary.someWords(rng).filter(this.charset.canSpell)];
    let text = "";
    for (let token = literal; text.length + token.length <= this.lengths.max;) {
      if ((text += token).length >= length + literal.length) break;
      token = rng.among(rng.chance(0.7) ? literals : FILLERS);
    }
    return text;
  }
}
