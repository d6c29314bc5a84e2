/** Characters, words, encodings and identifiers. @module */
import { scaledIntegers } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import { expectBoolean, expectInteger, expectOptions, refuse, UsageError } from "../../usage.ts";
import { print } from "../../value/print.ts";
import { charsMatching } from "./char_set.ts";
import { characterOf } from "./characters.ts";
import {
  all,
  LENGTH_OPTIONS,
  type LengthOptions,
  lengthRange,
  lengthsFrom,
  repeat,
} from "../collections/collections.ts";
import { listOf } from "../collections/containers.ts";
import { type Gen, reversibleMap, within } from "../core.ts";
import { int } from "../numbers/integers.ts";
import { recorded } from "./recorded.ts";
import { stringMatching } from "./regex/string_matching.ts";

/**
 * The options of {@link char}. A bound is a character or its code point.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const capital: Gen.CharOptions = { max: "z", category: "Lu" };
 * assert.match(Gen.sample(Gen.char(capital))[0], /^[A-Z]$/);
 * ```
 */
export interface CharOptions {
  /** Inclusive. U+0000 by default. */
  readonly min?: string | number | undefined;
  /** Inclusive. U+10FFFF by default. */
  readonly max?: string | number | undefined;
  /** What `\p{...}` takes, such as `"Lu"`, `"Emoji"` or `"Script=Greek"`. Of several, any will do. */
  readonly category?: string | ReadonlyArray<string> | undefined;
}

const LAST_CODE_POINT = 0x10ffff;

function codePointOf(name: string, bound: string | number): number {
  if (typeof bound === "string" && /^.$/su.test(bound)) return bound.codePointAt(0)!;
  if (typeof bound !== "number") refuse("Gen.char", name, "one character or a code point", bound);
  expectInteger("Gen.char", name, bound, 0, LAST_CODE_POINT);
  return bound;
}

function classOf(category: unknown): string {
  try {
    if (/^[\w=]+$/.test(category as string)) return new RegExp(`\\p{${category}}`, "u").source;
  } catch {
    // The runtime knows no such property.
  }
  return refuse("Gen.char", "category", 'a Unicode property, such as "Lu"', category);
}

/**
 * One code point, by range, category or both; a lone surrogate only if nothing else fits. Shrinks
 * in the order a to z, A to Z, 0 to 9, the rest of ASCII, and then by code point.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const greek = Gen.string({ charset: Gen.char({ category: "Script=Greek" }) });
 * assert.match(Gen.sample(greek).join(""), /^\p{Script=Greek}*$/u);
 * ```
 */
export function char(options: CharOptions = {}): Gen<string> {
  expectOptions("Gen.char", options, ["min", "max", "category"]);
  const { min = 0, max = LAST_CODE_POINT, category } = options;
  const [first, last] = [codePointOf("min", min), codePointOf("max", max)];
  if (first > last) refuse("Gen.char", "min", `at most max (${print(max)})`, min);
  const inCategory = category === undefined
    ? ""
    : `(?=[${[category].flat().map(classOf).join("")}])`;
  const span = `[\\u{${first.toString(16)}}-\\u{${last.toString(16)}}]`;
  const set = charsMatching(inCategory + span, "u");
  if (set.size === 0) throw new UsageError(`Gen.char: no character meets ${print(options)}`);
  return characterOf(
    { indexes: set.range, indexOf: (point) => set.indexOf(point) },
    (index) => set.at(index),
  );
}

const GRAPHEMES = [
  "[ -~]",
  "[À-ÖØ-öø-ÿΑ-ΡА-яא-תا-غぁ-ゖ一-龥가-힣]",
  "[a-zA-Z][\\u0300-\\u036f]{1,3}", // Combining marks
  "[क-ह][\\u093e-\\u094c]", // A consonant with a vowel sign
  "[\\u1100-\\u1112][\\u1161-\\u1175][\\u11a8-\\u11c2]?", // A Hangul syllable, in its parts
  "[😀-🙏]",
  "[👦-👩][\\u{1f3fb}-\\u{1f3ff}]", // A skin tone
  "[👨👩](?:\\u200d[👦-👩]){1,3}", // A family
  "[🇦-🇿]{2}", // A flag
  "[0-9#*]\\ufe0f\\u20e3", // A keycap
  "\\r\\n",
];

/**
 * What a reader takes for one character, which may be several code points: an accented letter, a
 * flag, a joined emoji. Graphemes put side by side stay apart. Shrinks to `"a"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const text = Gen.sample(Gen.grapheme(), { count: 10 }).join("");
 * assert.equal([...new Intl.Segmenter().segment(text)].length, 10);
 * ```
 */
export const grapheme = (): Gen<string> =>
  stringMatching(new RegExp(`^(?:${GRAPHEMES.join("|")})$`, "u"));

const WORD = "(?:[bcdfghklmnprstv]?[aeiou]){1,5}";

/**
 * A made-up word that can be spoken, of 1 to 10 lower-case letters. Shrinks to `"a"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.word())[0], /^[a-z]{1,10}$/);
 * ```
 */
export const word = (): Gen<string> => stringMatching(new RegExp(`^${WORD}$`));

/**
 * One or more {@link word}s, with single spaces between them. The lengths bound the `.length` of the
 * whole. Shrinks to `"a"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const title of Gen.sample(Gen.words({ maxLength: 40 }))) {
 *   assert.ok(/^[a-z]+( [a-z]+)*$/.test(title) && title.length <= 40);
 * }
 * ```
 */
export function words(options: LengthOptions = {}): Gen<string> {
  expectInteger("Gen.words", "maxLength", lengthsFrom("Gen.words", options).max, 1);
  return stringMatching(new RegExp(`^(?:${WORD} )*${WORD}$`), options);
}

const HEX = "0123456789abcdef";

/**
 * Lower-case hexadecimal digits. Shrinks by dropping digits, and each to `"0"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.hex({ minLength: 40, maxLength: 40 }))[0], /^[0-9a-f]{40}$/);
 * ```
 */
export const hex = (options?: LengthOptions): Gen<string> =>
  reversibleMap(
    listOf("Gen.hex", int({ min: 0, max: 15 }), options),
    (digits) => digits.map((digit) => HEX[digit]).join(""),
    (text) => Array.from(text, (digit) => HEX.indexOf(digit)),
  );

/**
 * The options of {@link base64}. The lengths bound the text, with its padding.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const token: Gen.Base64Options = { url: true, minLength: 8 };
 * assert.match(Gen.sample(Gen.base64(token))[0], /^[\w-]{8,}$/);
 * ```
 */
export interface Base64Options extends LengthOptions {
  /** Uses `-` and `_` in place of `+` and `/`, and no padding. */
  readonly url?: boolean | undefined;
}

/**
 * The Base64 of some bytes. Shrinks as the bytes do: to fewer, and each to 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * for (const text of Gen.sample(Gen.base64())) assert.equal(btoa(atob(text)), text);
 * ```
 */
export function base64(options: Base64Options = {}): Gen<string> {
  expectOptions("Gen.base64", options, [...LENGTH_OPTIONS, "url"]);
  const { url = false } = options;
  expectBoolean("Gen.base64", "url", url);
  const { min, max, picking } = lengthRange("Gen.base64", options);
  const bytesIn = (length: number): number =>
    Math.floor(url ? 3 * length / 4 : 3 * Math.floor(length / 4));
  const counts = makeRange(min === 0 ? 0 : bytesIn(min - 1) + 1, bytesIn(max), picking);
  if (counts.min > counts.max) {
    throw new UsageError(`Gen.base64: no Base64 text has a length from ${min} to ${max}`);
  }
  return reversibleMap(
    repeat(int({ min: 0, max: 255 }), counts),
    (bytes) => {
      const text = btoa(bytes.map((byte) => String.fromCharCode(byte)).join(""));
      return url ? text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "") : text;
    },
    (text) =>
      Array.from(
        atob(text.replaceAll("-", "+").replaceAll("_", "/")),
        (byte) => byte.charCodeAt(0),
      ),
  );
}

const unsigned = (bits: number): Gen<number> => within(makeRange(0, 2 ** bits - 1, scaledIntegers));

/** The last `count` digits of `value`. Beyond 31 bits, `toString` is several times slower. */
function digitsOf(value: number, alphabet: string, count: number): string {
  let digits = "";
  for (let rest = value; digits.length < count;) {
    const higher = Math.floor(rest / alphabet.length);
    digits = alphabet[rest - higher * alphabet.length] + digits;
    rest = higher;
  }
  return digits;
}

/** The inverse of {@link digitsOf}. */
const valueOf = (digits: string, alphabet: string): number =>
  [...digits].reduce((value, digit) => value * alphabet.length + alphabet.indexOf(digit), 0);

/**
 * The options of {@link uuid}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const random: Gen.UuidOptions = { version: 4 };
 * assert.equal(Gen.sample(Gen.uuid(random))[0][14], "4");
 * ```
 */
export interface UuidOptions {
  /** From 1 to 8. Any of them by default. */
  readonly version?: number | undefined;
}

/**
 * A UUID in lower case, with the version and variant bits of RFC 9562. Like any values, two may be
 * equal. Shrinks to `"00000000-0000-1000-8000-000000000000"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.uuid({ version: 4 }))[0], /^.{8}-.{4}-4.{3}-[89ab].{3}-.{12}$/);
 * ```
 */
export function uuid(options: UuidOptions = {}): Gen<string> {
  expectOptions("Gen.uuid", options, ["version"]);
  const { version } = options;
  if (version !== undefined) expectInteger("Gen.uuid", "version", version, 1, 8);
  const versions = int({ min: version ?? 1, max: version ?? 8 });
  return recorded(reversibleMap(
    all([versions, ...[32, 16, 12, 14, 48].map(unsigned)]),
    ([version, first, second, third, fourth, fifth]) =>
      [
        digitsOf(first, HEX, 8),
        digitsOf(second, HEX, 4),
        version + digitsOf(third, HEX, 3),
        digitsOf(0x8000 + fourth, HEX, 4),
        digitsOf(fifth, HEX, 12),
      ].join("-"),
    (text) => {
      const [first, second, third, fourth, fifth] = text.split("-").map((part) =>
        valueOf(part, HEX)
      );
      return [third >> 12, first, second, third & 0xfff, fourth - 0x8000, fifth];
    },
  ));
}

const CROCKFORD = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

/**
 * A ULID: 48 bits of time and 80 more, as 26 characters. Shrinks to all zeros.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.ulid())[0], /^[0-7][0-9A-HJKMNP-TV-Z]{25}$/);
 * ```
 */
export const ulid = (): Gen<string> =>
  recorded(reversibleMap(
    all([48, 40, 40].map(unsigned)),
    (fields) => fields.map((field, i) => digitsOf(field, CROCKFORD, i === 0 ? 10 : 8)).join(""),
    (text) => [[0, 10], [10, 18], [18]].map((span) => valueOf(text.slice(...span), CROCKFORD)),
  ));
