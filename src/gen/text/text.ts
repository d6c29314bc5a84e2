/** Strings. @module */
import * as Effect from "effect/Effect";
import type { Range } from "../../picking/range.ts";
import type { Sampler } from "../runtime/sampler.ts";
import { expectOptions, refuse } from "../../usage.ts";
import { type Charset, charsets } from "./characters.ts";
import {
  drawLength,
  LENGTH_OPTIONS,
  type LengthOptions,
  lengthRange,
  repeat,
} from "../collections/collections.ts";
import { type Gen, make, reversibleMap } from "../core.ts";
import { pickWhole } from "../../picking/repeats/whole.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { leafAt, type Tree } from "../../tree/tree.ts";
import { expectSize } from "../runtime/size.ts";
import { Texts } from "./text_picking.ts";
import { filterWithRetry } from "../filter.ts";

/**
 * The options of {@link string}. Lengths count as `.length` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const printable: Gen.StringOptions = { charset: "ascii", minLength: 1 };
 * assert.match(Gen.sample(Gen.string(printable))[0], /^[ -~]+$/);
 * ```
 */
export interface StringOptions<E = never, R = never> extends LengthOptions {
  /**
   * `"unicode"` (the default) is any well-formed text, `"ascii"` the codes 32 to 126, and `"utf16"`
   * allows lone surrogates too. A generator gives the pieces to join.
   */
  readonly charset?: "unicode" | "ascii" | "utf16" | Effect.Effect<string, E, R> | undefined;
}

const STRING_OPTIONS = [...LENGTH_OPTIONS, "charset"];

/**
 * Joins `pieces` into at most as many code units as there are pieces. A long piece leaves no room for
 * the last ones, so the sample that counts the pieces is the string's length, and shrinks as such.
 */
function join(pieces: ReadonlyArray<string>): string {
  let text = "";
  for (let i = 0; i < pieces.length; i++) {
    if (text.length + pieces[i].length <= pieces.length) text += pieces[i];
  }
  return text;
}

/** The inverse of {@link join} for pieces of one character. It has no room for the padding. */
function split(text: string): Array<string> {
  const pieces = [...text];
  while (pieces.length < text.length) pieces.push(pieces[0]);
  return pieces;
}

/** Text in one of the built-in character sets. */
function spelling(charset: Charset, lengths: Range): Gen<string> {
  const { indexes, spell, indexOf } = charset;
  const texts = new Texts(charset, lengths);
  function indexesOf(text: string): Array<number> {
    const found: Array<number> = [];
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at)!;
      found.push(indexOf(point));
      if (point > 0xffff) at++;
    }
    // A character of two code units is one child. `spell` has no room for the padding, and ignores it.
    while (found.length < text.length) found.push(indexes.origin);
    return found;
  }
  function treeOf(text: unknown): Tree | undefined {
    if (typeof text !== "string" || !texts.fits(text)) return undefined;
    const children = indexesOf(text).map((index) => leafAt(indexes, index)!);
    const none = undefined;
    return { sample: text.length, range: lengths, children, key: none, kind: "list", scalar: none };
  }
  return make(
    (cursor) => {
      if (cursor.supply === "picked") {
        const fresh = pickWhole(texts, cursor.picker);
        if (cursor instanceof Unrecorded) {
          expectSize(cursor.budget.size += fresh.length);
          cursor.budget.addCollection(fresh.length, lengths.min);
          return fresh;
        }
        cursor.picker.force([fresh.length, ...indexesOf(fresh)]);
      }
      const text = spell(cursor.samples(indexes, drawLength(cursor, lengths)));
      cursor.gave(text, treeOf);
      return text;
    },
    treeOf,
    lengths.min,
  );
}

function expectText(piece: string): string {
  return typeof piece === "string"
    ? piece
    : refuse("Gen.string", "a value of charset", "a string", piece);
}

/**
 * A string. Shrinks by dropping characters from anywhere, and each character towards `"a"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const bits = Gen.string({ minLength: 8, maxLength: 8, charset: Gen.elements(["0", "1"]) });
 * assert.match(Gen.sample(bits)[0], /^[01]{8}$/);
 * ```
 */
export function string<E = never, R = never>(
  options: StringOptions<E, R> = {},
): Gen<string, NoInfer<E>, NoInfer<Exclude<R, Sampler>>> {
  expectOptions("Gen.string", options, STRING_OPTIONS);
  const { charset = "unicode" } = options;
  const isGenerator = Effect.isEffect(charset);
  if (!isGenerator && !Object.hasOwn(charsets, charset)) {
    refuse("Gen.string", "charset", '"unicode", "ascii", "utf16" or a generator', charset);
  }
  const lengths = lengthRange("Gen.string", options);
  const text = isGenerator
    ? reversibleMap(
      repeat(reversibleMap(charset, expectText, (piece) => piece) as Gen<string>, lengths),
      join,
      split,
    )
    : spelling(charsets[charset], lengths);
  return charset === "ascii" || lengths.min === 0 ? text : filterWithRetry(text, {
    keep: ({ length }) => length >= lengths.min,
    reason: () => `Gen.string could not fill minLength ${lengths.min} from its charset`,
  });
}
