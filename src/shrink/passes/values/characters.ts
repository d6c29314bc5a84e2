/**
 * Moves characters to the simplest of their class. The members of a class, such as the upper-case
 * letters, lie in many stretches, and a binary search finds only the start of one.
 * @module
 */
import { type Change, replace } from "../../../tree/edits.ts";
import type { Spot } from "../../../tree/layout.ts";
import { type Attempts, firstOf, limited, type Pass, rearranging } from "../../pass.ts";

/** The space, the punctuation of ASCII, and the controls that text formats give a meaning. */
export const PUNCTUATION = " !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\0\t\n\r";

/**
 * The first character of each class, from the simplest on: after ASCII, those of the general
 * categories, of some scripts, of the special cases in case mapping, and of each length in UTF-8.
 */
const FIRST_OF_CLASSES = [
  ..."A0",
  ...PUNCTUATION,
  ..."\x7f\x80\x85\xa0¡¢¦ª«¬\xad²µ»ÀßàĀİıſƻǅʰ\u0300Αα\u0488א\u0660\u0800\u0903\u16ee",
  ..."\u2000\u200b\u2028\u2029あ一가\ue000\ufeff\u{10000}\u{1f300}",
];

/** Words that code may treat alike, the shortest first: literals, and the names that objects inherit. */
const RESERVED_WORDS = [
  ..."no on yes off NaN null true false Infinity undefined".split(" "),
  ...Object.getOwnPropertyNames(Object.prototype),
].sort((a, b) => a.length - b.length);

/** A string or a character in the tree. */
export interface Text {
  readonly spot: Spot;
  readonly value: string;
}

export const textsIn = (spots: ReadonlyArray<Spot>): Array<Text> =>
  spots.flatMap((spot) => {
    const value = spot.tree.scalar?.value;
    return typeof value === "string" && spot.lowerable > 0 ? [{ spot, value }] : [];
  });

/** The changes that replace `from` by `to` in all the texts whose generators can give the result. */
export const rewrite = (texts: ReadonlyArray<Text>, from: string, to: string): Array<Change> =>
  texts.flatMap(({ spot, value }) => {
    const rewritten = value.split(from).join(to);
    const tree = rewritten === value ? undefined : spot.tree.scalar?.treeOf(rewritten);
    return tree ? [replace(spot, tree)] : [];
  });

/** The characters worth trying in place of one. The gate skips those that are not simpler. */
function simplerThan(character: string): Iterable<string> {
  if (/[a-cA0]/.test(character)) return "";
  const alphabet = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"]
    .find((members) => members.includes(character));
  if (alphabet === undefined) return FIRST_OF_CLASSES;
  return [character.toLowerCase(), "A", ...alphabet.slice(0, alphabet.indexOf(character))];
}

/** Pairs of a word or a character in the texts, and what to try in its place. */
function* replacements(texts: ReadonlyArray<Text>): Generator<readonly [string, string]> {
  const characters = new Set<string>();
  for (const value of new Set(texts.map(({ value }) => value))) {
    const index = RESERVED_WORDS.findIndex((word) => word.toLowerCase() === value.toLowerCase());
    for (const word of RESERVED_WORDS.slice(0, index + 1)) yield [value, word];
    if (index < 0) { for (const character of value) characters.add(character); }
  }
  for (const character of characters) {
    for (const simpler of simplerThan(character)) yield [character, simpler];
  }
}

function* simplifications(texts: ReadonlyArray<Text>): Attempts {
  for (const [from, to] of replacements(texts)) {
    const changes = rewrite(texts, from, to);
    if (changes.length > 0) yield rearranging(changes);
  }
}

/** Replaces a character by a simpler one wherever it occurs, and a reserved word by a shorter one. */
export const simplifyCharacters: Pass = limited(function* (best) {
  while (yield* firstOf(simplifications(textsIn(best.spots))));
});
