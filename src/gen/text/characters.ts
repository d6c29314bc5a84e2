/** The built-in character sets, each in the order in which it shrinks. @module */
import { type Band, Bands } from "./bands.ts";
import type { BiasProfile } from "../../picking/bias_profile.ts";
import { makeRange, type Picking, type Range } from "../../picking/range.ts";
import { slots } from "../../picking/slots.ts";
import type { Gen } from "../core.ts";
import { converted } from "../numbers/scalar.ts";

/** Readable characters come first: letters, digits, the space, punctuation, then controls. */
export const PRINTABLE = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789" +
  " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

const [SURROGATES_START, SURROGATE_COUNT] = [0xd800, 0x800];

/** The codes below 127, in the order of shrinking. Later ones keep their own order. */
const FIRST_CODES = Array.from(
  { length: 127 },
  (_, index) => index < PRINTABLE.length ? PRINTABLE.charCodeAt(index) : index - PRINTABLE.length,
);

const FIRST_INDEXES = FIRST_CODES.map((_, code) => FIRST_CODES.indexOf(code));

/** A set of characters, each named by an index. */
export interface Charset {
  readonly indexes: Range;
  /** A text no longer than the list of indexes, which it may overwrite. */
  readonly spell: (indexes: Array<number>) => string;
  /** The index of a code point, or -1 if the set lacks it. */
  readonly indexOf: (point: number) => number;
  /** Whether the set has every character of `text`. */
  readonly canSpell: (text: string) => boolean;
}

/** The code point at `index` of a set that leaves out `skipped` where the surrogates start. */
const codePointAt = (index: number, skipped: number): number =>
  index < 127 ? FIRST_CODES[index] : index < SURROGATES_START ? index : index + skipped;

/** The inverse of {@link codePointAt}, or -1 for a code point that is left out. */
function indexOfPoint(point: number, skipped: number): number {
  if (point < SURROGATES_START) return point < 127 ? FIRST_INDEXES[point] : point;
  return point < SURROGATES_START + skipped ? -1 : point - skipped;
}

/** How many arguments a call can take without danger to the stack. */
const MAX_ARGUMENTS = 4096;

const fromUnits = (units: Array<number>): string =>
  units.length <= MAX_ARGUMENTS
    ? String.fromCharCode.apply(null, units)
    : units.map((unit) => String.fromCharCode(unit)).join("");

/**
 * A text of at most one code unit for each index. A character of two units leaves no room for the
 * last index, and is itself left out if it does not fit.
 */
function spellAny(indexes: ReadonlyArray<number>, skipped: number): string {
  const { length } = indexes;
  const units = slots<number>(length);
  let count = 0;
  for (let i = 0; i < length && count < length; i++) {
    const point = codePointAt(indexes[i] | 0, skipped);
    if (point <= 0xffff) units[count++] = point;
    else if (count + 2 <= length) {
      units[count++] = 0xd7c0 + (point >> 10);
      units[count++] = 0xdc00 + (point & 0x3ff);
    }
  }
  if (count < length) units.length = count;
  return fromUnits(units);
}

/** The text of the code units that `indexes` name in `alphabet`. It overwrites the indexes. */
export function spellIn(alphabet: ReadonlyArray<number>, indexes: Array<number>): string {
  for (let i = 0; i < indexes.length; i++) indexes[i] = alphabet[indexes[i]];
  return fromUnits(indexes);
}

/** Characters that parsers, encoders and case folding tend to get wrong. */
const TROUBLE = " \"'\\/<>&%.,-=0\0\t\n\r\x7f\xa0ßİ\u0301\u200d\u2028\u202e\ufeff\ufffd\uffff";

/** The indexes of the troublesome characters in a set of `count`, and of its ends. */
function troubleIn(count: number, skipped: number): Array<number> {
  const indexes = Array.from(TROUBLE, (char) => indexOfPoint(char.charCodeAt(0), skipped));
  return [0, count - 1, ...indexes.filter((index) => index < count)];
}

/** Mostly readable characters. Of uniform picks from all of Unicode, nearly all are unassigned. */
const scripts = (skipped: number): Array<Band> => [
  [64, 0, PRINTABLE.length - 1],
  [7, PRINTABLE.length, 0x7f],
  [9, 0x80, 0x24f],
  [8, 0x250, 0xffff - SURROGATE_COUNT],
  [skipped === 0 ? 6 : 0, SURROGATES_START, SURROGATES_START + SURROGATE_COUNT - 1],
  [skipped === 0 ? 3 : 9, 0x1f300 - skipped, 0x1f64f - skipped],
  [3, 0x10000 - skipped, 0x10ffff - skipped],
];

function ascii(): Charset {
  const { length } = PRINTABLE;
  const trouble = troubleIn(length, 0);
  // One table, so that a pick costs one random number in any profile.
  const biased = [...Array(length).keys(), ...trouble, ...trouble, ...trouble, ...trouble];
  const reach = ({ edge }: BiasProfile): number => edge > 0 ? biased.length : length;
  const picking: Picking = {
    meaning: "character",
    repeats: "near",
    pick: (_, { rng, profile }) => biased[rng.below(reach(profile))],
    fill(values, _, { rng, profile }) {
      for (let i = 0, size = reach(profile); i < values.length; i++) {
        values[i] = biased[rng.below(size)];
      }
    },
  };
  return {
    indexes: makeRange(0, length - 1, picking),
    spell: (indexes) => spellIn(FIRST_CODES, indexes),
    indexOf: (point) => point >= 32 && point < 127 ? indexOfPoint(point, 0) : -1,
    canSpell: (text) => !/[^ -~]/.test(text),
  };
}

function unicode(skipped: number): Charset {
  const count = 0x110000 - skipped;
  const trouble = troubleIn(count, skipped);
  const bands = new Bands(scripts(skipped));
  const pick: Picking["pick"] = (_, { rng, profile }) =>
    rng.chance(profile.edge / 2) ? rng.among(trouble) : bands.pick(rng);
  const picking: Picking = {
    meaning: "character",
    repeats: "near",
    pick,
    fill(values, range, picker) {
      for (let i = 0; i < values.length; i++) values[i] = pick(range, picker);
    },
  };
  return {
    indexes: makeRange(0, count - 1, picking),
    spell: (indexes) => spellAny(indexes, skipped),
    indexOf: (point) => indexOfPoint(point, skipped),
    canSpell: (text) => skipped === 0 || !/\p{Surrogate}/u.test(text),
  };
}

/** The character sets that `Gen.string` knows by name. */
export const charsets: Readonly<Record<"ascii" | "unicode" | "utf16", Charset>> = {
  ascii: ascii(),
  unicode: unicode(SURROGATE_COUNT),
  utf16: unicode(0),
};

/** One character of a set, which `at` finds by its index. */
export const characterOf = (
  set: Pick<Charset, "indexes" | "indexOf">,
  at: (index: number) => string,
): Gen<string> =>
  converted(
    set.indexes,
    at,
    (text) =>
      typeof text === "string" && /^.$/su.test(text) ? set.indexOf(text.codePointAt(0)!) : -1,
  );

/** One whole Unicode character. */
export const anyCharacter: Gen<string> = characterOf(
  charsets.unicode,
  (index) => String.fromCodePoint(codePointAt(index, SURROGATE_COUNT)),
);
