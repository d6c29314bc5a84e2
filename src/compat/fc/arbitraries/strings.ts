/** Strings, in fast-check's alphabets. Lengths count units, and not code units. @module */
import { string as strings } from "../../../gen/text/text.ts";
import { char as chars } from "../../../gen/text/text_formats.ts";
import { expectOneOf, expectOrdered } from "../../../usage.ts";
import { type Arbitrary, arbitrary, type Source, toGen } from "../arbitrary.ts";
import { type LengthConstraints, lengthsOf, type SizeForArbitrary } from "../sizes.ts";
import { among, DIGITS, LETTERS } from "./alphabets.ts";
import { constantFrom, oneof } from "./choices.ts";
import { array, tuple } from "./collections.ts";
import { boolean } from "./numbers.ts";

/** Bounds on the number of units. */
export type StringSharedConstraints = LengthConstraints;

/** The constraints of `string`. */
export type StringConstraints = LengthConstraints & {
  unit?:
    | ("grapheme" | "grapheme-composite" | "grapheme-ascii" | "binary" | "binary-ascii")
    | Source<string>;
};

const between = (min: number, max: number): Arbitrary<string> => arbitrary(chars({ min, max }));

/** A printable ASCII character. From fast-check 3. */
export const char = (): Arbitrary<string> => between(0x20, 0x7e);

/** An ASCII character. From fast-check 3. */
export const ascii = (): Arbitrary<string> => between(0, 0x7f);

/** A character of one code unit. From fast-check 3. */
export const unicode = (): Arbitrary<string> => between(0, 0xffff);

/** Any character. From fast-check 3. */
export const fullUnicode = (): Arbitrary<string> => between(0, 0x10ffff);

/** A code unit, which may be half of a character. From fast-check 3. */
export const char16bits = (): Arbitrary<string> =>
  arbitrary(strings({ charset: "utf16", minLength: 1, maxLength: 1 }));

/** A lower-case hexadecimal digit. From fast-check 3. */
export const hexa = (): Arbitrary<string> => among(`${DIGITS}abcdef`);

/** A digit of Base64. From fast-check 3. */
export const base64 = (): Arbitrary<string> =>
  among(`${LETTERS.toUpperCase()}${LETTERS}${DIGITS}+/`);

/** Runs of printable characters that join no neighbour: scripts, symbols, kana and emoji. */
const STANDALONE = [
  [0xae, 0x2ff],
  [0x3a3, 0x482],
  [0x671, 0x6d5],
  [0x1e00, 0x1f15],
  [0x2100, 0x218b],
  [0x2190, 0x2426],
  [0x3041, 0x3096],
  [0xf900, 0xfa6d],
  [0xff01, 0xff9d],
  [0x10400, 0x1049d],
  [0x1d400, 0x1d454],
  [0x1f400, 0x1f6d7],
];

const standalone = (): Arbitrary<string> =>
  oneof(char(), oneof(...STANDALONE.map(([min, max]) => between(min, max))));

/** Latin letters, most of them as a base and its accents. */
const decomposed = (): Arbitrary<string> =>
  between(0x1e00, 0x1eff).map((letter) => letter.normalize("NFD"));

const units: Record<string, () => Arbitrary<string>> = {
  "grapheme": () => oneof({ weight: 7, arbitrary: standalone() }, decomposed()),
  "grapheme-composite": standalone,
  "grapheme-ascii": char,
  "binary": fullUnicode,
  "binary-ascii": ascii,
};

/** Values of `unit`, joined. From fast-check 3. */
export const stringOf = (unit: Source<string>, lengths?: LengthConstraints): Arbitrary<string> =>
  array(unit, lengths).map((parts) => parts.join(""), (text) => [...text as string]);

/** A string; by default of at most 10 printable ASCII characters. */
export function string(constraints: StringConstraints = {}): Arbitrary<string> {
  const { unit = "grapheme-ascii" } = constraints;
  if (typeof unit !== "string") return stringOf(unit, constraints);
  expectOneOf("fc.string", "unit", unit, Object.keys(units));
  if (unit !== "grapheme-ascii") return stringOf(units[unit](), constraints);
  return arbitrary(strings({ charset: "ascii", ...lengthsOf(constraints) }));
}

type Strings = (lengths?: LengthConstraints) => Arbitrary<string>;

/** A string of `ascii`. From fast-check 3. */
export const asciiString: Strings = (lengths) => stringOf(ascii(), lengths);

/** A string of `unicode`. From fast-check 3. */
export const unicodeString: Strings = (lengths) => stringOf(unicode(), lengths);

/** A string of `fullUnicode`. From fast-check 3. */
export const fullUnicodeString: Strings = (lengths) => stringOf(fullUnicode(), lengths);

/** A string of `char16bits`. From fast-check 3. */
export const string16bits: Strings = (lengths) => stringOf(char16bits(), lengths);

/** A string of `hexa`. From fast-check 3. */
export const hexaString: Strings = (lengths) => stringOf(hexa(), lengths);

/** Padded Base64. As in fast-check, the unused bits before the padding need not be 0. */
export function base64String(lengths: LengthConstraints = {}): Arbitrary<string> {
  const minLength = 4 * Math.ceil((lengths.minLength ?? 0) / 4);
  const maxLength = lengths.maxLength && 4 * Math.floor(lengths.maxLength / 4);
  expectOrdered("fc.base64String", "minLength", minLength, "maxLength", maxLength ?? Infinity);
  return stringOf(base64(), { ...lengths, minLength, maxLength }).map((digits) => {
    const whole = digits.length % 4 === 1 ? digits.slice(1) : digits;
    return whole.padEnd(4 * Math.ceil(whole.length / 4), "=");
  }, (text) => (text as string).replace(/=+$/, ""));
}

/** The constraints of `mixedCase`. `untoggleAll` has no effect. */
export interface MixedCaseConstraints {
  toggleCase?: (char: string) => string;
  untoggleAll?: (text: string) => string;
}

const otherCase = (char: string): string =>
  char.toUpperCase() === char ? char.toLowerCase() : char.toUpperCase();

/** A string of `source`, with the case of some characters changed. */
export const mixedCase = (
  source: Source<string>,
  { toggleCase = otherCase }: MixedCaseConstraints = {},
): Arbitrary<string> =>
  arbitrary(toGen("fc.mixedCase", source)).chain((text) => {
    const chars = [...text];
    return tuple(...chars.map(boolean))
      .map((toggles) => chars.map((char, i) => toggles[i] ? toggleCase(char) : char).join(""));
  });

/** The constraints of `lorem`. */
export interface LoremConstraints {
  maxCount?: number;
  mode?: "words" | "sentences";
  size?: SizeForArbitrary;
}

const LOREM = "in id ut et non est sed sit amet duis elit enim quis lorem ipsum dolor magna " +
  "nulla tempor aliquam adipiscing consectetur";

/** Words or sentences of lorem ipsum. */
export function lorem({ maxCount, mode, size }: LoremConstraints = {}): Arbitrary<string> {
  const spaced = (part: Arbitrary<string>, lengths: LengthConstraints): Arbitrary<string> =>
    array(part, { minLength: 1, ...lengths }).map((parts) => parts.join(" "));
  const word = constantFrom(...LOREM.split(" "));
  const sentence = spaced(word, { size: "small" })
    .map((words) => `${words[0].toUpperCase()}${words.slice(1)}.`);
  return spaced(mode === "sentences" ? sentence : word, { maxLength: maxCount, size });
}
