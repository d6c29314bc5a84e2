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
import { type Gen, make, map } from "../core.ts";
import { leafAt } from "../numbers/scalar.ts";
import type { Tree } from "../../tree/tree.ts";
import { meeting } from "../filter.ts";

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
 * Joins `pieces` into at most as many code units as there are pieces. A wide piece pushes later ones
 * out, so the sample that counts the pieces is the string's length, and shrinks as such.
 */
function join(pieces: ReadonlyArray<string>): string {
  let text = "";
  for (let i = 0; i < pieces.length; i++) {
    if (text.length + pieces[i].length <= pieces.length) text += pieces[i];
  }
  return text;
}

/** Text in one of the built-in character sets. */
function spelling({ indexes, spell, indexOf }: Charset, lengths: Range): Gen<string> {
  function treeOf(text: unknown): Tree | undefined {
    if (typeof text !== "string" || leafAt(lengths, text.length) === undefined) return undefined;
    const children = Array.from(text, (char) => leafAt(indexes, indexOf(char.codePointAt(0)!)));
    // A character of two code units is one child, so the list is padded with children that it pushes out.
    while (children.length < text.length) children.push(leafAt(indexes, indexes.origin));
    if (!children.every((child) => child !== undefined)) return undefined;
    return { sample: text.length, range: lengths, kind: "list", children };
  }
  return make((cursor) => {
    const text = spell(cursor.samples(indexes, drawLength(cursor, lengths)));
    cursor.gave(text, treeOf);
    return text;
  });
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
    ? map(repeat(map(charset, expectText) as Gen<string>, lengths), join)
    : spelling(charsets[charset], lengths);
  return charset === "ascii" || lengths.min === 0 ? text : meeting(text, {
    keep: ({ length }) => length >= lengths.min,
    reason: () => `Gen.string could not fill minLength ${lengths.min} from its charset`,
  });
}
