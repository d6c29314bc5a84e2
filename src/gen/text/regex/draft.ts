/** A string while the pieces of a pattern write it. @module */
import type { Cursor } from "../../../tree/cursor.ts";
import { CharSet } from "../char_set.ts";

/** `set`, narrowed to `wanted` unless that leaves nothing. */
function preferring(set: CharSet, wanted: CharSet | undefined): CharSet {
  const both = wanted === undefined ? set : set.and(wanted);
  return both.size > 0 ? both : set;
}

/**
 * The text so far, and what assertions ask of the rest. Writing never fails: a wish that cannot be
 * met is passed over, and the finished text is then checked against the pattern.
 */
export class Draft {
  text = "";
  /** The length that back-references further on will add. */
  owed = 0;
  /** What each group has matched, by its place in the pattern. */
  captures: Array<string> = [];
  /** What the character at each position should be, and what all from here on should be. */
  wishes: Array<CharSet | undefined> = [];
  standingWish: CharSet | undefined = undefined;
  /** In a lookahead, characters are not drawn, but left as wishes for the pieces that follow. */
  isAhead = false;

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

  /** A copy for a lookahead to write on, which shares the wishes. */
  ahead(min: number, max: number): Draft {
    return Object.assign(new Draft(min, max, false), this, { min, max, owed: 0, isAhead: true });
  }

  /** Asks for the next character, if there is one, to be in `set`. */
  wish(set: CharSet): void {
    this.wishes[this.text.length] = preferring(set, this.wishes[this.text.length]);
  }

  append(text: string): void {
    if (!this.isAhead) this.text += text;
    else for (const char of text) this.reserve(CharSet.of(char));
  }

  /** Adds a member of `set`. */
  draw(set: CharSet, cursor: Cursor): void {
    if (this.isAhead) return this.reserve(set);
    set = preferring(set, this.standingWish);
    if (this.text.length < this.wishes.length) {
      set = preferring(set, this.wishes[this.text.length]);
      // A wide character would push the others past the positions of their wishes.
      set = preferring(set, set.ofWidth(1));
    }
    this.text += set.at(cursor.sample(set.range));
  }

  /** Adds `count` members of `set` as the next children, unless something is asked of them. */
  drawMany(set: CharSet, count: number, cursor: Cursor): boolean {
    if (this.isAhead || this.standingWish || this.text.length < this.wishes.length) return false;
    this.text += set.spell(cursor.samples(set.range, count));
    return true;
  }

  /** Moves past positions that are taken, so that `(?=.*a)(?=.*b)` gets one for each letter. */
  private reserve(set: CharSet): void {
    while (this.wishes[this.text.length]?.and(set).size === 0) this.text += " ";
    this.wish(set);
    this.text += set.at(0);
  }
}
