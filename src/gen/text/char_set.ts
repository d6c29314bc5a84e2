/**
 * Sets of characters. The runtime's own regular expressions say what a set holds, so case folding
 * and Unicode properties need no table here, and agree with the code under test.
 * @module
 */
import { Bands } from "./bands.ts";
import { unbiased } from "../../picking/bias_profile.ts";
import { makeRange, type PickingState, type Range } from "../../picking/range.ts";
import { PRINTABLE, spellIn } from "./characters.ts";

/** ASCII in the order in which it shrinks. Beyond it, a character's rank is its code point. */
const ASCII = PRINTABLE + "\0\x01\x02\x03\x04\x05\x06\x07\b\t\n\v\f\r\x0e\x0f" +
  "\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1a\x1b\x1c\x1d\x1e\x1f\x7f";

const ASCII_CODES = Array.from(ASCII, (char) => char.charCodeAt(0));

const [PLANE, END] = [0x10000, 0x110000];

const charAtRank = (rank: number): string =>
  rank < ASCII.length ? ASCII[rank] : String.fromCodePoint(rank);

/** The ranks from `start` up to, not including, `end`. */
type Span = readonly [start: number, end: number];

/** The percentage of picks that each span of ranks gets. */
const BANDS: ReadonlyArray<readonly [percent: number, ...Span]> = [
  [68, 0, 95], // Printable ASCII
  [3, 104, 109], // The tab and the line breaks
  [9, 95, 0x250], // Controls and Latin
  [2, 0x2000, 0x2030], // Odd spaces, joiners and marks of direction
  [10, 0x250, PLANE],
  [4, 0x1f300, 0x1f650], // Emoji
  [4, PLANE, END],
];

/** Characters, in the order in which they shrink. */
export class CharSet {
  readonly size: number;
  /** The indexes of the members. */
  readonly range: Range;
  /** The index of each span's first member. */
  private readonly firsts: Array<number> = [];
  /** The codes of the members that are ASCII, which come first. */
  private readonly ascii: ReadonlyArray<number>;
  private readonly isPrintable: boolean;
  private bands: Bands | undefined = undefined;
  private readonly overlaps = new WeakMap<CharSet, CharSet>();

  constructor(private readonly spans: ReadonlyArray<Span>) {
    this.size = spans.reduce((sum, [start, end]) => (this.firsts.push(sum), sum + end - start), 0);
    this.ascii = spans.flatMap(([start, end]) => ASCII_CODES.slice(start, end));
    this.isPrintable = this.countBelow(PRINTABLE.length) === this.size;
    this.range = makeRange(0, this.size - 1, {
      meaning: "character",
      kind: "character",
      repeats: "near",
      pick: (_, picker) => this.pick(picker),
      fill: (values, _, picker) => this.fill(values, picker),
    });
  }

  /** The set of one character. */
  static of(char: string): CharSet {
    const rank = char < "\x80" ? ASCII.indexOf(char) : char.codePointAt(0)!;
    return new CharSet([[rank, rank + 1]]);
  }

  at(index: number): string {
    if (index < this.ascii.length) return String.fromCharCode(this.ascii[index]);
    let [low, high] = [0, this.firsts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.firsts[middle] <= index) low = middle;
      else high = middle - 1;
    }
    return charAtRank(this.spans[low][0] + index - this.firsts[low]);
  }

  /** The index of a code point, or -1 if it is no member. */
  indexOf(point: number): number {
    const rank = point < ASCII.length ? ASCII_CODES.indexOf(point) : point;
    const span = this.spans.findIndex(([start, end]) => rank >= start && rank < end);
    return span < 0 ? -1 : this.firsts[span] + rank - this.spans[span][0];
  }

  /** The members at `indexes`, which it may overwrite. */
  spell(indexes: Array<number>): string {
    if (this.size === this.ascii.length) return spellIn(this.ascii, indexes);
    return indexes.reduce((text, index) => text + this.at(index), "");
  }

  /** The characters that are in both sets. */
  and(other: CharSet): CharSet {
    let overlap = this.overlaps.get(other);
    if (overlap !== undefined) return overlap;
    const spans: Array<Span> = [];
    for (let i = 0, j = 0; i < this.spans.length && j < other.spans.length;) {
      const [a, b] = [this.spans[i], other.spans[j]];
      const [start, end] = [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
      if (start < end) spans.push([start, end]);
      if (a[1] === end) i++;
      else j++;
    }
    overlap = new CharSet(spans);
    this.overlaps.set(other, overlap);
    return overlap;
  }

  /** The members whose `.length` is `width`. */
  ofWidth(width: 1 | 2): CharSet {
    return this.and(
      (byWidth ??= [new CharSet([[0, PLANE]]), new CharSet([[PLANE, END]])])[width - 1],
    );
  }

  private countBelow(rank: number): number {
    return this.spans.reduce(
      (sum, [start, end]) => sum + Math.max(Math.min(end, rank) - start, 0),
      0,
    );
  }

  private pick({ rng, profile }: PickingState): number {
    if (rng.chance(profile.edge / 2)) {
      const span = rng.int(0, this.firsts.length - 1);
      return rng.chance(0.5) ? this.firsts[span] : (this.firsts[span + 1] ?? this.size) - 1;
    }
    if (profile === unbiased || this.isPrintable) return rng.int(0, this.size - 1);
    return (this.bands ??= this.makeBands()).pick(rng);
  }

  private fill(values: Array<number>, picker: PickingState): void {
    if (picker.profile.edge === 0 && this.isPrintable) picker.rng.fill(values, 0, 0, this.size - 1);
    else for (let i = 0; i < values.length; i++) values[i] = this.pick(picker);
  }

  /** The share of a band that has no members goes to the whole set. */
  private makeBands(): Bands {
    return new Bands(BANDS.map(([percent, start, end]) => {
      const [first, after] = [this.countBelow(start), this.countBelow(end)];
      return first < after ? [percent, first, after - 1] : [percent, 0, this.size - 1];
    }));
  }
}

let byWidth: ReadonlyArray<CharSet> | undefined;

/** The text of all the characters in a span, by the span's start. There are at most 20 spans. */
const texts = new Map<number, string>();

/** How many characters are made in one call, as its arguments. */
const BATCH = 4096;

function textOf([start, end]: Span): string {
  if (texts.has(start)) return texts.get(start)!;
  const batches = start === 0 ? [ASCII] : [];
  for (let rank = Math.max(start, ASCII.length); rank < end;) {
    const codes = [];
    while (codes.length < BATCH && rank < end) codes.push(rank++);
    batches.push(String.fromCodePoint(...codes));
  }
  texts.set(start, batches.join(""));
  return texts.get(start)!;
}

/** The parts of `span` that `runs` matches. */
function scan(runs: RegExp, span: Span): Array<Span> {
  const rankAt = (index: number): number => span[0] + (span[0] < PLANE ? index : index / 2);
  return Array.from(
    textOf(span).matchAll(runs),
    ({ index, 0: run }) => [rankAt(index), rankAt(index + run.length)],
  );
}

/** Without one of these, a pattern treats all characters beyond the first plane alike. */
const NAMES_WIDE_CHARACTERS = /\\p|\\u\{|\\ud|[\ud800-\udfff]/i;

function spansMatching(source: string, flags: string): Array<Span> {
  const runs = new RegExp(`(?:${source})+`, `g${flags}`);
  const spans = [...scan(runs, [0, 0xd800]), ...scan(runs, [0xe000, PLANE])];
  if (/[uv]/.test(flags) && NAMES_WIDE_CHARACTERS.test(source)) {
    for (let at = PLANE; at < END; at += PLANE) spans.push(...scan(runs, [at, at + PLANE]));
  } else if (/[uv]/.test(flags) && charAtRank(PLANE).search(runs) === 0) {
    spans.push([PLANE, END]);
  }
  // High and low surrogates are scanned separately, so that no two of them make a pair.
  return spans.length > 0
    ? spans
    : [...scan(runs, [0xd800, 0xdc00]), ...scan(runs, [0xdc00, 0xe000])];
}

const KEPT_SETS = 1000;
const known = new Map<string, CharSet>();

/**
 * What `source`, a pattern for one character, matches. Lone surrogates are left out unless it
 * matches nothing else.
 */
export function charsMatching(source: string, flags: string): CharSet {
  const key = `${flags}/${source}`;
  if (known.size > KEPT_SETS) known.clear();
  if (!known.has(key)) known.set(key, new CharSet(spansMatching(source, flags)));
  return known.get(key)!;
}
