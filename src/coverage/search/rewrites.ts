/** Writes the value that a comparison looked for in place of the one that it saw. @module */
import type { Rng } from "../../picking/rng.ts";
import { type Change, edit, splice } from "../../tree/edits.ts";
import { holds, isChoice, isList, type Spot } from "../../tree/layout.ts";
import { onCopy, resize, switchBranch } from "../../tree/mutations.ts";
import { hole, scalarOf, type Tree } from "../../tree/tree.ts";
import type { Literal } from "../outline.ts";
import { shifted, withPart } from "./dates.ts";
import { Fields, type TextField } from "./fields.ts";
import { jsonWith } from "./json_text.ts";
import type { Hint, Relation } from "./hints.ts";
import { spliced } from "./text_edits.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** Yields cases to run, and is given the tree that each one read. */
export type Cases = Generator<Tree, undefined, Tree>;

/** Changes that make one new case. Undefined stands for a value that could not be written. */
type Rewrite = ReadonlyArray<Change | undefined>;

/** A position in a text. */
interface Place {
  readonly field: TextField;
  readonly at: number;
}

/** How many of the places that hold a value are tried, and how many where it is only guessed. */
const [MAX_PLACES, MAX_GUESSES] = [6, 12];

/** A list is made no longer than this to meet a comparison. */
const MAX_LENGTH = 10_000;

/** The text between separators. */
const TOKEN = /[^ ,;:=&/|]+|(?<![^ ,;:=&/|])(?=[ ,;:=&/|])/g;

const SEPARATOR = /^\W{1,3}$/;

/** Up to `count` of `items`, in a random order. */
export function some<A>(items: ReadonlyArray<A>, count: number, rng: Rng): Array<A> {
  const rest = items.slice();
  const taken: Array<A> = [];
  while (taken.length < count && rest.length > 0) {
    const index = rng.below(rest.length);
    taken.push(rest[index]);
    rest[index] = rest[rest.length - 1];
    rest.pop();
  }
  return taken;
}

/** A whole number as `width` bytes, the most significant first. */
function bytesOf(value: number | bigint, width: number): string | undefined {
  if (typeof value === "number" && !Number.isSafeInteger(value)) return undefined;
  const [whole, bits] = [BigInt(value), 8 * width];
  if (BigInt.asUintN(bits, whole) !== whole && BigInt.asIntN(bits, whole) !== whole) return;
  const byteAt = (i: number): number => Number(whole >> BigInt(bits - 8 * (i + 1)) & 0xffn);
  return String.fromCharCode(...Array.from({ length: width }, (_, i) => byteAt(i)));
}

const reversed = (text: string): string => [...text].reverse().join("");

const isCode = (value: unknown): value is number =>
  typeof value === "number" && value === (value & 0xffff);

/** The rewrites of one case. */
export class Rewrites {
  constructor(
    private readonly fields: Fields,
    /** All the hints of the case. */
    private readonly hints: ReadonlyArray<Hint>,
    private readonly vocabulary: Vocabulary,
    private readonly rng: Rng,
  ) {}

  /** Cases that change the places where the value that was seen is found. */
  *direct(hint: Hint): Generator<Tree, undefined> {
    for (const wanted of this.wantedBy(hint, 64)) {
      yield* trees(this.replace(hint.relation, hint.seen, wanted));
    }
  }

  /** Cases that write the wanted value anywhere, since the code may have converted its input. */
  *guessed(hint: Hint): Generator<Tree> {
    for (const wanted of this.wantedBy(hint, 3)) yield* trees(this.guess(hint, wanted));
  }

  /**
   * For a value that the case lacks, or has with another type. Each first case takes another branch
   * or adds an item, and the second writes the wanted value into what was picked there.
   */
  *grown(hint: Hint): Cases {
    const { fields: { lists, others }, rng } = this;
    const places = [...lists, ...others.filter(isChoice)];
    const [wanted] = this.wantedBy(hint, 1);
    const isLacking = hint.relation === "member" || typeof hint.seen !== typeof wanted;
    if (wanted === undefined || places.length === 0) return;
    for (
      let left = Math.min(isLacking ? 3 * places.length : 2, 2 * MAX_GUESSES);
      left > 0;
      left--
    ) {
      // The last places are those that the last change added.
      const place = rng.chance(0.5)
        ? rng.among(places)
        : lastOf(rng.among(places), rng.among(places));
      const { position, sample } = place;
      const change = isList(place)
        ? splice(place, sample, sample, [hole])
        : [switchBranch(place, rng)];
      const read = yield edit(change);
      const { texts, numbers, spots } = new Fields(read);
      const changed = spots.find((spot) => spot.position === position);
      if (changed === undefined) continue;
      const from = isList(place) ? place.end : position;
      const isNew = ({ spot }: { spot: Spot }) =>
        spot.position >= from && spot.position < changed.end;
      const written = typeof wanted === "string"
        ? texts.find(isNew)?.write(wanted)
        : numbers.find(isNew)?.write(wanted);
      if (written !== undefined) yield edit([written, ...dropSiblings(written[0], from)]);
    }
  }

  private wantedBy({ relation, wanted, seen }: Hint, count: number): Array<Literal> {
    const { rng, vocabulary } = this;
    if (relation === "matches") {
      return some(vocabulary.matching(`${wanted[0]}`, `${wanted[1]}`), Math.min(count, 4), rng);
    }
    const [bound] = wanted;
    if (relation !== "across" || typeof bound === "string") {
      return some(wanted.filter((value) => value !== seen), count, rng);
    }
    const sides = seen === bound ? [1, -1] : Number(seen) > bound ? [-1] : [1];
    if (typeof bound === "bigint") return [...sides.map((side) => bound + BigInt(side)), bound];
    const least = Math.max(Math.abs(bound) * 2 ** -50, Number.MIN_VALUE);
    const isWhole = Number.isInteger(bound) && Number.isInteger(seen);
    const steps = isWhole ? [1] : Number.isInteger(bound) ? [least, 1] : [least];
    return [...sides.flatMap((side) => steps.map((step) => bound + side * step)), bound];
  }

  private *replace(relation: Relation, seen: Hint["seen"], wanted: Literal): Generator<Rewrite> {
    if (relation === "member") return yield* this.addMember(seen, wanted);
    if (seen === undefined || seen === "" || seen !== seen) {
      // The code may have read past the end of a text, or found an empty one.
      const word = isCode(wanted) && seen !== "" ? String.fromCharCode(wanted) : String(wanted);
      const empty = this.fields.texts.filter(({ value }) => value === "");
      const texts = seen === "" && empty.length > 0 ? empty : this.fields.texts;
      for (const { value, write } of some(texts, 2, this.rng)) yield [write(value + word)];
    } else if (typeof seen === "string") {
      const word = isCode(wanted) && relation === "contains"
        ? String.fromCharCode(wanted)
        : String(wanted);
      yield* this.replaceText(this.fields.printed, seen, () => this.meet(relation, seen, word));
    } else if (typeof wanted !== "string") yield* this.replaceNumber(seen, wanted);
  }

  /** A text like `seen` that has the `relation` to `word`. */
  private meet(relation: Relation, seen: string, word: string): string {
    const { rng } = this;
    const overlap = rng.chance(0.5) ? 0 : word.length;
    if (relation === "prefix") return word + seen.slice(overlap);
    if (relation === "suffix") return seen + word;
    // The end of another match may hold an optional part that this one lacks.
    if (relation === "matches" && rng.chance(0.3)) {
      const lateBreak = (text: string): number => {
        const breaks = Array.from(text.matchAll(/\W|$/g), ({ index }) => index);
        return Math.max(rng.among(breaks), rng.among(breaks));
      };
      return seen.slice(0, lateBreak(seen)) + word.slice(lateBreak(word));
    }
    if (relation !== "contains" && (relation !== "matches" || rng.chance(0.7))) return word;
    const at = rng.chance(0.4) ? seen.length : rng.int(0, seen.length);
    return spliced(seen, at, at, word);
  }

  private *replaceText(
    texts: ReadonlyArray<TextField>,
    seen: string,
    wanted: () => string,
  ): Generator<Rewrite> {
    const whole: Array<Place> = [], inside: Array<Place> = [];
    for (const field of texts) {
      // The code may have changed the case of its input.
      const isExact = field.value.includes(seen);
      const text = isExact ? field.value : field.value.toLowerCase();
      const part = isExact ? seen : seen.toLowerCase();
      for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
        (text === part ? whole : inside).push({ field, at });
        if (inside.length > 256) break;
      }
    }
    const places = some(whole, MAX_PLACES, this.rng);
    places.push(...some(inside, MAX_PLACES - places.length, this.rng));
    for (const { field: { value, write }, at } of places) {
      const text = wanted();
      yield [write(spliced(value, at, at + seen.length, text))];
      // A scanner that met an unexpected character may need the expected one before it.
      if (seen.length === 1 && value.length > 1 && this.rng.chance(0.3)) {
        yield [write(spliced(value, at, at, text))];
      }
    }
  }

  /** A number may be a value, a length, part of a date, a character's code, digits, or bytes. */
  private *replaceNumber(seen: number | bigint, wanted: number | bigint): Generator<Rewrite> {
    const { fields: { numbers, lists, texts }, rng } = this;
    const same = numbers.filter(({ value }) => value == seen);
    for (const { write } of some(same, MAX_PLACES, rng)) yield [write(wanted)];
    // Another comparison may need the equal values to stay equal.
    if (same.length > 1) yield same.map(({ write }) => write(wanted));
    const length = Number(wanted);
    if (Number.isInteger(length) && length >= 0 && length <= MAX_LENGTH) {
      const fitting = lists.filter((list) => list.sample === seen && holds(list, length));
      for (const list of some(fitting, 2, rng)) yield resize(list, length, rng);
      const long = texts.filter(({ value, spot }) => value.length === seen && holds(spot, length));
      for (const { value, write } of some(long, 2, rng)) {
        yield [
          write(value.slice(0, length).padEnd(length, rng.chance(0.5) && value.at(-1) || "a")),
        ];
      }
    }
    const dates = numbers.filter(({ isDate }) => isDate);
    for (const { value, write } of some(dates, 2, rng)) {
      for (const time of withPart(Number(value), Number(seen), length)) yield [write(time)];
    }
    const [bytes, strings] = [true, false].map((is) =>
      texts.filter(({ isBytes }) => isBytes === is)
    );
    if (isCode(seen) && isCode(wanted)) {
      yield* this.replaceText(
        strings,
        String.fromCharCode(seen),
        () => String.fromCharCode(wanted),
      );
    }
    yield* this.replaceText(strings, String(seen), () => String(wanted));
    for (const width of bytes.length > 0 ? [2, 4, 8] : []) {
      const [from, to] = [bytesOf(seen, width), bytesOf(wanted, width)];
      if (from === undefined || to === undefined) continue;
      for (const [seen, wanted] of [[from, to], [reversed(from), reversed(to)]]) {
        // A byte past the end counts as 0 in a shift.
        const padded = bytes.map((field) =>
          field.value.includes(seen)
            ? field
            : { ...field, value: field.value + "\0".repeat(width - 1) }
        );
        yield* this.replaceText(padded, seen, () => wanted);
      }
    }
  }

  /** Copies the item of a list that holds `sibling`, with `wanted` in its place. */
  private *addMember(sibling: Hint["seen"], wanted: Literal): Generator<Rewrite> {
    const { fields: { texts, numbers }, rng } = this;
    const changes = typeof wanted === "string"
      ? texts.filter(({ value }) => value === sibling).map(({ write }) => write(wanted))
      : numbers.filter(({ value }) => value === sibling).map(({ write }) => write(wanted));
    if (changes.length === 0 && typeof sibling === "string" && sibling !== "") {
      yield* this.replaceText(texts, sibling, () => String(wanted));
    }
    for (const change of some(changes, 2, rng)) {
      if (change) yield* [onCopy(change), [change]];
    }
  }

  /** The code may have printed a number, a date, bytes or a list of numbers to get `word`. */
  private *unprinted(word: string): Generator<Rewrite> {
    const { fields: { texts, numbers, lists }, rng } = this;
    const hex = /^(?:0x|#)?([\da-f]{2,})$/i.exec(word)?.[1];
    for (const { write, isDate } of some(numbers, 3, rng)) {
      const values = isDate ? [Date.parse(word)] : [parseFloat(word), parseInt(`${hex}`, 16)];
      for (const value of values) if (value === value) yield [write(value)];
    }
    const bytes = hex?.replace(/..?/g, (pair) => String.fromCharCode(parseInt(pair, 16)));
    for (const { value, write } of some(texts.filter(({ isBytes }) => isBytes), 2, rng)) {
      if (bytes) yield* [[write(bytes + value.slice(bytes.length))], [write(value + bytes)]];
    }
    const items = word.match(/-?\d+/g) ?? [];
    for (const list of items.length > 1 ? some(lists, 2, rng) : []) {
      const first = list.tree.children[0] && scalarOf(list.tree.children[0]);
      const trees = items.flatMap((item) => first?.treeOf(Number(item)) ?? []);
      if (trees.length === items.length) yield splice(list, 0, list.sample, trees);
    }
  }

  private *guess({ relation, seen }: Hint, wanted: Literal): Generator<Rewrite> {
    const { fields: { texts, numbers }, rng } = this;
    for (const { value, write } of some(texts, 2, rng)) {
      for (const text of jsonWith(value, wanted, relation === "member", rng)) yield [write(text)];
    }
    if (typeof wanted !== "string") {
      for (const { write } of some(numbers, 3, rng)) yield [write(wanted)];
      const step = Number(wanted) - Number(seen);
      const dates = Number.isInteger(step) ? numbers.filter(({ isDate }) => isDate) : [];
      for (const { value, write } of some(dates, 2, rng)) {
        for (const time of shifted(Number(value), step)) yield [write(time)];
      }
      // An empty text is read as 0, and most others as NaN.
      if (seen) return;
    }
    const word = String(wanted);
    if (typeof wanted === "string") yield* this.unprinted(wanted);
    for (const { write } of some(texts, 3, rng)) yield [write(word)];
    // It may have put the characters in another order.
    for (const { value, write } of typeof seen === "string" ? some(texts, 1, rng) : []) {
      const moved = (char: string): string => word[`${seen}`.indexOf(char)] ?? char;
      yield [write(value.replace(/./gs, moved))];
    }
    // The end of a text first, since the last edit may have left the word before this one there.
    const separators = new Set(
      this.hints.flatMap(({ wanted }) => wanted.length === 1 ? String(wanted[0]) : [])
        .filter((text) => SEPARATOR.test(text)),
    );
    for (const { value, write, isBytes } of some(texts, 2, rng)) {
      for (const between of ["", ...some([...separators], MAX_PLACES, rng)]) {
        yield [write(value + between + word)];
      }
      if (relation === "member") continue;
      // An earlier byte may hold the length of the part that grows.
      for (const at of isBytes ? some([...Array(value.length).keys()], MAX_GUESSES, rng) : []) {
        const length = String.fromCharCode(value.charCodeAt(at) + word.length);
        yield [write(spliced(value, at, at + 1, length) + word)];
      }
      for (const { 0: token, index } of some([...value.matchAll(TOKEN)], MAX_PLACES, rng)) {
        yield [write(spliced(value, index, index + token.length, word))];
      }
      const places = some([...Array(value.length).keys()], MAX_GUESSES, rng);
      for (const at of places) {
        yield [write(spliced(value, at, rng.chance(0.5) ? at : Infinity, word))];
      }
    }
  }
}

function* trees(rewrites: Iterable<Rewrite>): Generator<Tree> {
  for (const changes of rewrites) {
    if (changes.every((change) => change !== undefined)) yield edit(changes);
  }
}

const lastOf = (a: Spot, b: Spot): Spot => a.position > b.position ? a : b;

/** Cuts each list around `spot` that begins at `from` or later down to the item that holds it. */
function dropSiblings(spot: Spot, from: number): Array<Change> {
  const changes: Array<Change> = [];
  for (let item = spot; item.parent && item.parent.position >= from; item = item.parent) {
    const { parent, index } = item;
    if (isList(parent) && holds(parent, index + 1)) {
      changes.push(...splice(parent, index + 1, parent.sample));
    }
  }
  return changes;
}
