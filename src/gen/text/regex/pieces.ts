/**
 * The parts of a pattern that write text. Each knows the lengths that it can have, and is told those
 * of what follows, so bounds on the whole are met by construction. Repeats and choices are laid out
 * in the tree as arrays and `oneOf` are, and shrink as they do.
 * @module
 */
import type { Cursor } from "../../../tree/cursor.ts";
import { branches, openLengths, statedLengths } from "../../../picking/picking.ts";
import { makeRange, type Picking } from "../../../picking/range.ts";
import type { CharSet } from "../char_set.ts";
import type { Draft } from "./draft.ts";
import { continuing, endingAt, matchAny, type Matcher, matchRepeats } from "./matching.ts";

/** A part of a pattern. */
export interface Piece {
  /** Bounds on the length that it writes. If it matches nothing, `min` is infinite. */
  readonly min: number;
  readonly max: number;
  /** The fewest pieces that run when it does. */
  readonly steps: number;
  /** Set if it writes just a member of this set, whatever the room. Many can be drawn at once. */
  readonly set?: CharSet | undefined;
  /** What follows will write from `afterMin` to `afterMax` code units. */
  write(draft: Draft, cursor: Cursor, afterMin: number, afterMax: number): void;
  /** The inverse of `write`. It may find matches that `write` cannot give. */
  readonly match: Matcher;
}

/** A product in which 0 times infinity is 0. */
const times = (a: number, b: number): number => a === 0 || b === 0 ? 0 : a * b;

/** A piece that writes nothing itself. */
export const zeroWidth = (write: Piece["write"], steps = 1): Piece => ({
  min: 0,
  max: 0,
  steps,
  write,
  match: (_, start) => endingAt(start),
});

/** The piece that does nothing. */
export const nothing: Piece = zeroWidth(() => {});

/** Exactly `text`. */
export const literal = (text: string): Piece => ({
  min: text.length,
  max: text.length,
  steps: 1,
  write: (draft) => draft.append(text),
  match: (subject, start) =>
    subject.text.startsWith(text, start) ? endingAt(start + text.length) : new Map(),
});

/** A member of `set`. With `countsOnWide`, a minimum length may rely on surrogate pairs. */
export function character(set: CharSet, countsOnWide: boolean): Piece {
  if (set.size === 0) return { ...nothing, min: Infinity };
  const [narrow, wide] = [set.ofWidth(1), set.ofWidth(2)];
  const isMixed = narrow.size > 0 && wide.size > 0;
  const min = narrow.size > 0 ? 1 : 2;
  return {
    min,
    max: isMixed && countsOnWide ? 2 : min,
    steps: 1,
    set: isMixed ? undefined : set,
    write(draft, cursor, afterMin, afterMax) {
      if (isMixed && draft.room(afterMin) < 2) return draft.draw(narrow, cursor);
      draft.draw(isMixed && draft.needed(afterMax) > 1 ? wide : set, cursor);
    },
    match({ text }, start) {
      const point = text.codePointAt(start);
      if (point === undefined || set.indexOf(point) < 0) return new Map();
      return endingAt(start + (point > 0xffff ? 2 : 1));
    },
  };
}

/** Each piece in turn. */
export function sequence(pieces: ReadonlyArray<Piece>): Piece {
  if (pieces.length === 1) return pieces[0];
  const [restMin, restMax] = [pieces.map(() => 0), pieces.map(() => 0)];
  let [min, max, steps] = [0, 0, 1];
  for (let i = pieces.length - 1; i >= 0; i--) {
    [restMin[i], restMax[i]] = [min, max];
    [min, max, steps] = [min + pieces[i].min, max + pieces[i].max, steps + pieces[i].steps];
  }
  return {
    min,
    max,
    steps,
    write(draft, cursor, afterMin, afterMax) {
      for (let i = 0; i < pieces.length; i++) {
        pieces[i].write(draft, cursor.next(), afterMin + restMin[i], afterMax + restMax[i]);
      }
    },
    match: (subject, start) =>
      pieces.reduce((ends, { match }) => continuing(ends, match, subject), endingAt(start)),
  };
}

/** One of the pieces: the one drawn, or else the next whose length fits. */
export function choice(all: ReadonlyArray<Piece>): Piece {
  const pieces = all.filter(({ min }) => min < Infinity);
  if (pieces.length <= 1) return pieces[0] ?? all[0];
  const range = makeRange(0, pieces.length - 1, branches);
  return {
    min: pieces.reduce((least, { min }) => Math.min(least, min), Infinity),
    max: pieces.reduce((most, { max }) => Math.max(most, max), 0),
    steps: pieces.reduce((most, { steps }) => Math.max(most, steps), 1),
    write(draft, cursor, afterMin, afterMax) {
      const [needed, room] = [draft.needed(afterMax), draft.room(afterMin)];
      draft.decide(range, cursor);
      let index = cursor.sample(range);
      for (let left = pieces.length; left > 0; left--) {
        if (pieces[index].min <= room && pieces[index].max >= needed) break;
        index = (index + 1) % pieces.length;
      }
      pieces[index].write(draft, cursor.branch(index), afterMin, afterMax);
    },
    match: matchAny(pieces.map(({ match }) => match)),
  };
}

/** How far a repeat with no upper bound goes beyond the count that it needs. */
const OPEN_REACH = 100;

/** The `.*` of a lookahead gets a short, uniform length, which leaves room for other lookaheads. */
const gaps: Picking = { pick: ({ min, max }, { rng }) => rng.int(min, Math.min(max, min + 8)) };

const seldom = ({ pick }: Picking): Picking => ({
  pick: (range, picker) => picker.rng.chance(0.6) ? range.min : pick(range, picker),
});

/** How the count of a repeat is picked, below a bound that was stated or is open. */
export const counts: Readonly<Record<"usual" | "padding", Record<"stated" | "open", Picking>>> = {
  usual: { stated: statedLengths, open: openLengths },
  padding: { stated: seldom(statedLengths), open: seldom(openLengths) },
};

/** `body`, from `least` to `most` times. */
export function repetition(body: Piece, least: number, most: number, picks = counts.usual): Piece {
  if (body.min === Infinity) return least === 0 ? nothing : body;
  if (body.max === 0) [least, most] = [Math.min(least, 1), Math.min(most, 1)];
  return {
    min: times(least, body.min),
    max: times(most, body.max),
    steps: 1 + Math.max(least, 1) * body.steps,
    write(draft, cursor, afterMin, afterMax) {
      const needed = draft.needed(afterMax);
      const enough = needed > 0 ? Math.max(Math.ceil(needed / body.max), 1) : 0;
      const low = Math.min(Math.max(least, enough), most);
      const isStated = most < Infinity || draft.isMaxStated;
      const fitting = Math.floor(draft.room(afterMin) / Math.max(body.min, 1));
      const high = Math.max(low, Math.min(most, fitting, isStated ? Infinity : low + OPEN_REACH));
      const picking = draft.isAhead ? gaps : isStated ? picks.stated : picks.open;
      const range = makeRange(low, high, picking);
      draft.decide(range, cursor);
      const count = cursor.length(range);
      cursor.budget.elements += (count - low) * body.steps;
      if (body.set !== undefined && draft.drawMany(body.set, count, cursor)) return;
      // The depth tells the budget that repeats in the body lie inside this one.
      cursor.budget.depth++;
      for (let left = count - 1; left >= 0; left--) {
        body.write(
          draft,
          cursor.next(),
          afterMin + left * body.min,
          afterMax + times(left, body.max),
        );
      }
      cursor.budget.depth--;
    },
    match: matchRepeats(body.match, body.match, least, most),
  };
}

/** From `least` to `most` of `item`, and at least one, with the code unit `separator` between them. */
export function separated(item: Piece, separator: string, least: number, most: number): Piece {
  const list = repetition(sequence([item, literal(separator)]), least, most);
  return {
    min: list.min - 1,
    max: list.max - 1,
    steps: list.steps,
    write(draft, cursor, afterMin, afterMax) {
      list.write(draft, cursor, afterMin - 1, afterMax - 1);
      draft.text = draft.text.slice(0, -1);
    },
    match: matchRepeats(item.match, sequence([literal(separator), item]).match, least, most),
  };
}

/**
 * `body`, whose text is kept under `id`. Its bounds include the `copies` of that text which
 * back-references are sure to add later.
 */
export const capture = (body: Piece, id: number, copies: number): Piece => ({
  min: body.min * (1 + copies),
  max: body.max * (1 + copies),
  steps: body.steps,
  write(draft, cursor, afterMin, afterMax) {
    const start = draft.text.length;
    const shareOfCopies = (length: number): number => Math.max(length, 0) * copies / (1 + copies);
    const leftForCopies = Math.ceil(shareOfCopies(draft.room(afterMin)));
    const addedByCopies = Math.floor(shareOfCopies(draft.needed(afterMax)));
    body.write(draft, cursor, afterMin + leftForCopies, afterMax + addedByCopies);
    draft.captures[id] = draft.text.slice(start);
    draft.owed += copies * draft.captures[id].length;
  },
  match: body.match,
});

/** Captures are not tracked in matching, so a back-reference matches whatever its group could. */
const matchCopy = (group: Piece): Matcher => (subject, start) =>
  new Map(Array.from(group.match(subject, start).keys(), (end) => [end, []]));

/** A back-reference to `group` whose length is counted in the bounds of its {@link capture}. */
export const countedReference = (group: Piece, id: number): Piece => ({
  ...zeroWidth((draft) => {
    draft.owed -= draft.captures[id].length;
    draft.append(draft.captures[id]);
  }),
  match: matchCopy(group),
});

/** Any other back-reference, to `group`. */
export const reference = (group: Piece, id: number): Piece => ({
  min: group.min,
  max: group.max,
  steps: 1,
  write: (draft) => draft.append(draft.captures[id] ?? ""),
  match: matchCopy(group),
});
