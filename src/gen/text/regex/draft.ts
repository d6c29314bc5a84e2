/** A string while the pieces of a pattern write it. @module */
import type { Range } from "../../../picking/range.ts";
import type { Cursor } from "../../../tree/cursor.ts";
import { CharSet } from "../char_set.ts";

/** `set`, narrowed to `wanted` unless that leaves nothing. */
function preferring(set: CharSet, wanted: CharSet | undefined): CharSet {
  const both = wanted === undefined ? set : set.and(wanted);
  return both.size > 0 ? both : set;
}

/**
 * The text so far, and what assertions ask of the rest. Writing never fails: a constraint that cannot be
 * met is ignored, and the finished text is then checked against the pattern.
 */
export class Draft {
  text = "";
  /** The length that back-references further on will add. */
  owed = 0;
  /** What each group has matched, by its place in the pattern. */
  captures: Array<string> = [];
  /** What the character at each position should be, and what all from here on should be. */
  constraints: Array<CharSet | undefined> = [];
  lastingConstraint: CharSet | undefined = undefined;
  /** In a lookahead, characters are not drawn, but left as constraints for the pieces that follow. */
  isAhead = false;
  /** When a text is turned back into a tree: that text, and the choices and counts, last first. */
  target: { readonly text: string; readonly decisions: Array<number> } | undefined = undefined;

  /** The bounds are on the length of the finished text. */
  constructor(public min: number, public max: number, readonly isMaxStated: boolean) {}

  /** How much a piece must write, if what follows it writes `after` at most. */
  needed(after: number): number {
    return this.min - this.text.length - this.owed - after;
  }

  /** How much a piece may write, if what follows it writes `after` at least. */
  room(after: number): number {
    return this.max - this.text.length - this.owed - after;
  }

  /** A copy for a lookahead to write on, which shares the constraints. */
  ahead(min: number, max: number): Draft {
    return Object.assign(new Draft(min, max, false), this, { min, max, owed: 0, isAhead: true });
  }

  /** Asks for the next character, if there is one, to be in `set`. */
  constrain(set: CharSet): void {
    this.constraints[this.text.length] = preferring(set, this.constraints[this.text.length]);
  }

  /** If there is a target, makes the next pick its next choice or count. */
  decide({ min, max }: Range, { picker }: Cursor): void {
    if (this.target === undefined) return;
    picker.force([Math.min(Math.max(this.target.decisions.pop() ?? min, min), max)]);
  }

  append(text: string): void {
    if (!this.isAhead) this.text += text;
    else for (const char of text) this.reserve(CharSet.of(char));
  }

  /** Adds a member of `set`. */
  draw(set: CharSet, cursor: Cursor): void {
    if (this.isAhead) return this.reserve(set);
    set = preferring(set, this.lastingConstraint);
    if (this.text.length < this.constraints.length) {
      set = preferring(set, this.constraints[this.text.length]);
      // A wide character would push the others past the positions of their constraints.
      set = preferring(set, set.ofWidth(1));
    }
    const wanted = this.target?.text.codePointAt(this.text.length);
    if (wanted !== undefined) cursor.picker.force([Math.max(set.indexOf(wanted), 0)]);
    this.text += set.at(cursor.sample(set.range));
  }

  /** Adds `count` members of `set` as the next children, unless something is asked of them. */
  drawMany(set: CharSet, count: number, cursor: Cursor): boolean {
    if (
      this.isAhead || this.target || this.lastingConstraint ||
      this.text.length < this.constraints.length
    ) return false;
    this.text += set.spell(cursor.samples(set.range, count));
    return true;
  }

  /** Moves past positions that are taken, so that `(?=.*a)(?=.*b)` gets one for each letter. */
  private reserve(set: CharSet): void {
    while (this.constraints[this.text.length]?.and(set).size === 0) this.text += " ";
    this.constrain(set);
    this.text += set.at(0);
  }
}
