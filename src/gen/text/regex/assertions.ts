/**
 * The parts of a pattern that only look at text. Each steers the draft towards meeting it, which
 * makes a match likely but not sure.
 * @module
 */
import { type CharSet, charsMatching } from "../char_set.ts";
import { Draft } from "./draft.ts";
import { choice, nothing, type Piece, zeroWidth } from "./pieces.ts";

const LINE_BREAK = /[\n\r\u2028\u2029]/;

/** `$`. */
export const textEnd: Piece = zeroWidth((draft) => draft.max = draft.text.length);

/** `^` under the `m` flag. */
export const lineStart: Piece = zeroWidth((draft) => {
  const { text } = draft;
  if (text !== "" && !LINE_BREAK.test(text.at(-1)!)) draft.text = `${text.slice(0, -1)}\n`;
});

/** `$` under the `m` flag. */
export const lineEnd: Piece = zeroWidth((draft) =>
  draft.constrain(charsMatching(LINE_BREAK.source, ""))
);

/** `\b`, or `\B` if negated. */
export const wordBoundary = (negate: boolean): Piece =>
  zeroWidth((draft) => {
    const wantsWord = /\w/.test(draft.text.slice(-1)) === negate;
    draft.constrain(charsMatching(wantsWord ? "\\w" : "\\W", "u"));
    if (wantsWord) draft.min = Math.max(draft.min, draft.text.length + 1);
  });

/** `(?=body)`, which leaves constraints for the pieces that follow. */
export const lookahead = (body: Piece, reachesEnd: boolean): Piece => ({
  ...zeroWidth((draft, cursor, afterMin, afterMax) => {
    const at = draft.text.length + draft.owed;
    const ahead = draft.ahead(
      Math.max(draft.min, at + afterMin),
      Math.min(draft.max, at + afterMax),
    );
    body.write(ahead, cursor, 0, reachesEnd ? 0 : Infinity);
    draft.min = Math.max(draft.min, ahead.text.length);
    if (reachesEnd) draft.max = Math.min(draft.max, ahead.text.length);
  }, body.steps),
  match(subject, start) {
    const ends = body.match(subject, start);
    const decisions = reachesEnd ? ends.get(subject.text.length) : ends.values().next().value;
    return new Map(decisions === undefined ? [] : [[start, decisions]]);
  },
});

/** `(?<=body)`, which either writes over the end of the text, or leaves it in the hope that it matches. */
export const lookbehind = (body: Piece): Piece => ({
  ...choice([
    zeroWidth((draft, cursor, afterMin) => {
      const behind = new Draft(0, draft.max - afterMin, false);
      behind.captures = draft.captures;
      body.write(behind, cursor, 0, 0);
      const kept = Math.max(draft.text.length - behind.text.length, 0);
      draft.text = draft.text.slice(0, kept) + behind.text;
    }, body.steps),
    nothing,
  ]),
  match: (_, start) => new Map([[start, 1]]),
});

/** `(?!x)`, where `others` is all but `x`. */
export const nextAmong = (others: CharSet): Piece => zeroWidth((draft) => draft.constrain(others));

/** `(?!.*x)`, where `others` is all but `x`. */
export const restAmong = (others: CharSet): Piece =>
  zeroWidth((draft) => draft.lastingConstraint = draft.lastingConstraint?.and(others) ?? others);
