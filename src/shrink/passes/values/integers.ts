/**
 * Lowers integers, bigints, dates and lengths where a binary search stops short. That search finds
 * the start of one stretch of failing values. If failures recur, an earlier stretch may exist.
 * @module
 */
import { type Change, filterChildren, replace, setSample, splice } from "../../../tree/edits.ts";
import { childrenOf, familyOf, holds, isLeaf, slack, type Spot } from "../../../tree/layout.ts";
import { Minimal } from "../../../tree/tree.ts";
import type { Best } from "../../best.ts";
import { descend } from "../../descend.ts";
import {
  asking,
  type Attempts,
  eachSpot,
  firstOf,
  limited,
  type Pass,
  rearranging,
} from "../../pass.ts";
import {
  abs,
  COMMON_MULTIPLES,
  SHORT_PERIOD,
  smallerThan,
  sortedBelow,
  topBits,
  unitsBelow,
} from "./numerals.ts";

/** A whole number in the tree, however many samples hold it. */
interface Integer {
  readonly spot: Spot;
  /** The signed distance from the origin. */
  readonly offset: bigint;
  /** The changes that give it another offset, if it can have that one. */
  readonly at: (offset: bigint) => Array<Change> | undefined;
}

function integerAt(spot: Spot | undefined): Integer | undefined {
  if (spot === undefined) return undefined;
  const { scalar } = spot.tree;
  if (isLeaf(spot) && spot.range.picking.meaning !== "digit") {
    // Fractions, and the characters of a text, have passes of their own.
    if (typeof scalar?.value === "number" || typeof spot.parent?.tree.scalar?.value === "string") {
      return;
    }
    // As bigints, because the distance between two safe integers need not be one.
    const origin = BigInt(spot.range.origin);
    const at: Integer["at"] = (offset) => {
      const sample = Number(origin + offset);
      return holds(spot, sample) ? [setSample(spot, sample)] : undefined;
    };
    return { spot, offset: BigInt(spot.sample) - origin, at };
  }
  if (typeof scalar?.value !== "bigint") return undefined;
  const at: Integer["at"] = (value) => {
    const tree = scalar.treeOf(value);
    return tree && [replace(spot, tree)];
  };
  return { spot, offset: scalar.value, at };
}

/** The length of a list that is probably padded. Its simplest items are the first to be deleted. */
function lengthAt(list: Spot | undefined, spots: ReadonlyArray<Spot>): Integer | undefined {
  if (list === undefined || slack(list) < 3) return undefined;
  const children = childrenOf(spots, list);
  const padding = children.filter((child) => child.lowerable === 0);
  if (padding.length < 3 && children.length < 5) return undefined;
  const byUse = [...children.filter((child) => child.lowerable > 0), ...padding];
  const at: Integer["at"] = (offset) => {
    const [length, growth] = [Number(offset), Number(offset) - list.sample];
    if (-growth > slack(list) || !list.length || !holds(list.length, list.length.sample + growth)) {
      return;
    }
    if (growth > 0) return splice(list, list.sample, list.sample, Array(growth).fill(Minimal));
    const kept = new Set(byUse.slice(0, length).map(({ index }) => index));
    return filterChildren(list, (_, index) => kept.has(index));
  };
  return { spot: list, offset: BigInt(list.sample), at };
}

const signOf = ({ offset }: Integer): bigint => offset < 0n ? -1n : 1n;

function* each(integer: Integer, distances: Iterable<bigint>): Attempts {
  for (const distance of distances) {
    const changes = integer.at(signOf(integer) * distance);
    if (changes !== undefined) yield rearranging(changes);
  }
}

/** Whether `n` is small or next to a round number, as the limits in programs are. */
const looksLikeLimit = (n: bigint): boolean =>
  n < 32n ||
  [n - 1n, n, n + 1n].some((near) => /^\d\d?0+$/.test(`${near}`) || topBits(near, 2).length === 1);

/** Whether a search ended at a likely limit of at most 1,025, after it saw the next value fail too. */
const isKnownLimit = ({ settled }: Best, { spot, offset }: Integer): boolean =>
  !!settled.get(isLeaf(spot) ? spot.sample : Number(offset)) && abs(offset) <= 1025n &&
  looksLikeLimit(abs(offset));

/** Whether two larger values fail too, as they do past a threshold. Undefined if there are none. */
function* failsBeyond(integer: Integer): Attempts<boolean | undefined> {
  const distance = abs(integer.offset);
  const larger = [17n, 3n, 29n, 101n]
    .map((divisor) => integer.at(signOf(integer) * (distance + distance / divisor + 1n)))
    .filter((changes) => changes !== undefined).slice(0, 2);
  for (const changes of larger) {
    const { fails, invalid } = yield asking(changes);
    if (!fails && !invalid) return false;
  }
  return larger.length > 0 || undefined;
}

/** A few guesses that each cover many short periods, or clear a bit, or divide. */
function quickGuesses(distance: bigint): Array<bigint> {
  const strides = [...COMMON_MULTIPLES.filter((stride) => stride < distance).slice(0, 2), 7n, 2n];
  const bits = distance > 16n ? topBits(distance, 2) : [];
  const amounts = [...strides, ...bits.length === 1 ? [distance / 2n] : bits];
  // The failures of a very large number may recur with the count of its digits.
  const divisors = distance > 2n ** 53n ? unitsBelow(2n ** 32n) : [1000n];
  return sortedBelow(distance, [
    ...amounts.map((amount) => distance - amount),
    ...divisors.map((divisor) => distance / divisor),
  ]);
}

/** Whether the full search, of a few hundred calls, is likely to pay. It may lower the number. */
function* isWorthSearching(integer: Integer, isAlone: boolean): Attempts<boolean> {
  const [distance, isLength] = [abs(integer.offset), integer.spot.tree.kind === "list"];
  const isThreshold = distance > (isLength ? 5n : 32n) ? yield* failsBeyond(integer) : false;
  // Both larger values may have failed by chance, so a long threshold still gets the quick guesses.
  if (isThreshold && distance < 1000n) return false;
  const isAtRoundBound = isThreshold === undefined && looksLikeLimit(distance);
  if (!isThreshold && !isAtRoundBound && (isLength || isAlone || distance >= 100n)) return true;
  return yield* firstOf(each(integer, quickGuesses(distance)));
}

/** Lowers a number past values that pass: by a period, by dropping digits, or to a random one. */
export const lowerPastGaps: Pass = limited(function* (best) {
  // The large numbers go first, or many small ones could use up the pass's share.
  const isLarge = (spot: Spot): boolean => spot.lowerable > 0 && spot.distance > 1000;
  yield* lowerEach(best, isLarge);
  yield* lowerEach(best, (spot) => spot.lowerable > 0 && !isLarge(spot));
});

function* lowerEach(best: Best, wanted: (spot: Spot) => boolean): Attempts {
  for (const { position } of eachSpot(best, wanted)) {
    const now = (): Integer | undefined =>
      integerAt(best.spots[position]) ?? lengthAt(best.spots[position], best.spots);
    let integer = now();
    if (integer === undefined || abs(integer.offset) <= 3n || isKnownLimit(best, integer)) continue;
    if (!(yield* isWorthSearching(integer, best.spots[0].lowerable === 1))) continue;
    while ((integer = now()) && (yield* firstOf(guessesBelow(integer))));
    if (integer) yield* lowerByPeriods(integer);
  }
}

function* guessesBelow(integer: Integer): Attempts {
  const distance = abs(integer.offset);
  // Just across the origin lie the edges of a range, such as the last moment of 1969.
  if (distance > 2n) yield* each(integer, [-1n]);
  yield* each(integer, smallerThan(distance));
  if (integer.offset < 0n) yield* each(integer, [-distance]);
}

/** Takes the gap to the nearest failure below for a period, and goes down by as many as it can. */
function* lowerByPeriods(integer: Integer): Attempts {
  const distance = abs(integer.offset);
  for (let period = 1n; period <= SHORT_PERIOD && period < distance; period++) {
    if (!(yield* firstOf(each(integer, [distance - period])))) continue;
    for (let [fails, passes] = [1n, distance / period + 1n]; passes - fails > 1n;) {
      const count = (fails + passes) / 2n;
      if (yield* firstOf(each(integer, [distance - count * period]))) fails = count;
      else passes = count;
    }
    return;
  }
}

/** How many later numbers each one is paired with. */
const PARTNERS = 3;

function* lowerBoth(first: Integer, second: Integer): Attempts {
  const [a, b] = [abs(first.offset), abs(second.offset)];
  const least = a < b ? a : b;
  const both = (x: bigint, y: bigint): Array<Change> | undefined => {
    const [ours, theirs] = [first.at(signOf(first) * x), second.at(signOf(second) * y)];
    return ours && theirs && [...ours, ...theirs];
  };
  const units = sortedBelow(a + b, unitsBelow(a + b));
  const guesses = [
    ...[1n, 2n].filter((to) => to < least).flatMap((
      to,
    ) => [[a - least + to, b - least + to], [a * to / least, b * to / least], [to, a + b - to]]),
    ...units.toReversed().filter((unit) => unit <= least).map((unit) => [a / unit, b / unit]),
    ...units.filter((unit) => unit <= least).map((unit) => [a % unit, b % unit]),
  ];
  for (const [x, y] of [...guesses, [-a, -b], [b, a]]) {
    const changes = both(x, y);
    if (changes !== undefined) yield rearranging(changes);
  }
  if (least < 3n || least > Number.MAX_SAFE_INTEGER) return;
  const at = (left: number) =>
    rearranging(
      both(a - least + BigInt(left), b - least + BigInt(left)) ??
        [replace(first.spot, first.spot.tree)],
    );
  yield* descend(Number(least), at, { steps: 0, expectsProgress: false });
}

/**
 * Lowers two numbers together and keeps their difference, their ratio, their sum or their last digits. It is
 * for the pairs that `lowerPairs` cannot move: those of different types, and bigints.
 */
export const lowerRelatedIntegers: Pass = limited(function* (best) {
  const integers = best.spots.filter((spot) =>
    spot.lowerable > 0 && (spot.tree.scalar ?? spot.range.picking.meaning)
  )
    .map(integerAt).filter((integer) => integer !== undefined);
  for (const [i, first] of integers.entries()) {
    for (const second of integers.slice(i + 1, i + 1 + PARTNERS)) {
      const areLeavesAlike = isLeaf(first.spot) &&
        familyOf(first.spot.tree) === familyOf(second.spot.tree);
      const { tree } = best;
      if (!areLeavesAlike) yield* firstOf(lowerBoth(first, second));
      if (best.tree !== tree) return;
    }
  }
});
