/**
 * Moves characters to the simplest of their class. The members of a class, such as the upper-case
 * letters, lie in many stretches, and a binary search finds only the start of one.
 * @module
 */
import { type Change, replace } from "../../../tree/edits.ts";
import type { Spot } from "../../../tree/layout.ts";
import type { Best } from "../../best.ts";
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

/** The names that every object inherits, the shortest first. */
const INHERITED = Object.getOwnPropertyNames(Object.prototype).sort((a, b) => a.length - b.length);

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

/** The changes that rewrite the texts with `f`, where their generators can give the result. */
export const rewrite = (texts: ReadonlyArray<Text>, f: (text: string) => string): Array<Change> =>
  texts.flatMap(({ spot, value }) => {
    const tree = f(value) === value ? undefined : spot.tree.scalar?.treeOf(f(value));
    return tree ? [replace(spot, tree)] : [];
  });

/** The characters worth trying in place of one. The gate skips those that are not simpler. */
function simplerThan(character: string): Iterable<string> {
  if (/[a-cA0]/.test(character)) return "";
  const alphabet = ["abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"]
    .find((members) => members.includes(character));
  if (alphabet === undefined) return FIRST_OF_CLASSES;
  return ["A", ...alphabet.slice(0, alphabet.indexOf(character))];
}

function* simplifications(texts: ReadonlyArray<Text>, best: Best): Attempts {
  const edits: Array<(text: string) => string> = [];
  for (const word of new Set(texts.map(({ value }) => value))) {
    if (!INHERITED.includes(word)) continue;
    edits.push(
      ...INHERITED.slice(0, INHERITED.indexOf(word)).map((name) => (text: string) =>
        text === word ? name : text
      ),
    );
  }
  for (const edit of edits) yield* proposal(rewrite(texts, edit));
  for (
    const character of new Set(
      texts.flatMap(({ value }) => INHERITED.includes(value) ? [] : [...value]),
    )
  ) {
    if (!best.isNewSearch(`character ${character}`)) continue;
    for (const simpler of simplerThan(character)) {
      yield* proposal(rewrite(texts, (text) => text.split(character).join(simpler)));
    }
  }
}

function* proposal(changes: ReadonlyArray<Change>): Attempts {
  if (changes.length > 0) yield rearranging(changes);
}

/** Replaces a character by a simpler one wherever it occurs, and an inherited name by a shorter one. */
export const simplifyCharacters: Pass = limited(function* (best) {
  while (yield* firstOf(simplifications(textsIn(best.spots), best)));
});
