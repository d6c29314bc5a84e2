/**
 * Makes floats short. Lowering a float's samples finds the boundary of a failure, but whole numbers
 * and short decimals lie far apart among all floats, so it never meets them on the way.
 * @module
 */
import { Rng } from "../../../picking/rng.ts";
import { type Change, replace } from "../../../tree/edits.ts";
import type { Spot } from "../../../tree/layout.ts";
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
import { smallerThan } from "./numerals.ts";

/** A boundary with more significant digits than this is hard to read, and is rounded outwards. */
const READABLE_DIGITS = 12;

/** Whole numbers, tenths, quarters and hundredths, and the powers of ten where printing changes. */
const SHORT_VALUES = [
  ...Array.from({ length: 16 }, (_, i) => [i + 1, (i + 1) / 10, (i + 1) / 100, i + 1.5]).flat(),
  ...[0.25, 0.75, 0.001, 0.005, 0.015, 1.005, 100, 1000, 1e-6, 1e-7, 1e21],
];

function floatAt(spot: Spot | undefined): number | undefined {
  const value = spot?.tree.scalar?.value;
  return typeof value === "number" && Number.isFinite(value) && value !== 0 ? value : undefined;
}

/** The change that makes the spot's float `x`, or else no change. */
const setFloat = (
  spot: Spot,
  x: number,
): Array<Change> => [replace(spot, spot.tree.scalar?.treeOf(x) ?? spot.tree)];

/** Orders floats by their printed length, and then by their magnitude. */
const compare = (a: number, b: number): number =>
  `${a}`.length - `${b}`.length || Math.abs(a) - Math.abs(b);

/** The values that are made by rounding `x`, by dropping some of its digits, or by moving its point. */
function relativesOf(x: number): Array<number> {
  const [mantissa, power] = x.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const scale = Number(power) - digits.length + 1;
  const roundings = Array.from(
    digits,
    (_, i) =>
      [0, 1].map((up) => Number(`${Number(digits.slice(0, i + 1)) + up}e${Number(power) - i}`)),
  );
  const powers = [-7, -3, -2, -1, 0, 1, 2, 3, 21, Number(power) >> 1];
  return [
    ...roundings.flat(),
    ...powers.map((to) => Number(`${mantissa}e${to}`)),
    ...smallerThan(BigInt(digits)).map((fewer) => Number(`${fewer}e${scale}`)),
    Math.ceil(x),
    Math.ceil(x) + 0.5,
  ];
}

function* shorterValues(spot: Spot, x: number, most: number): Attempts {
  const sizes = [...SHORT_VALUES, ...relativesOf(Math.abs(x))];
  const values = new Set([
    ...sizes.map((size) => Math.sign(x) * size),
    ...SHORT_VALUES.slice(0, 8),
    -1,
    -x,
  ]);
  for (const value of [...values].filter((value) => compare(value, x) < 0).sort(compare)) {
    if (Math.abs(value) <= most && spot.tree.scalar?.treeOf(value)) {
      yield rearranging(setFloat(spot, value));
    }
  }
}

/** Lowers the part before the point, and keeps the part after it. */
function* lowerWholePart(spot: Spot, x: number): Attempts<boolean> {
  const [whole, decimals = "0"] = Math.abs(x).toString().split(".");
  if (!Number.isSafeInteger(Number(whole)) || `${x}`.includes("e")) return false;
  const at = (left: number) =>
    rearranging(setFloat(spot, Math.sign(x) * Number(`${left}.${decimals}`)));
  const { distance } = yield* descend(Number(whole), at, { steps: 0, expectsProgress: true });
  return distance < Number(whole);
}

/** Whether `x` is readable, and the values just beyond it fail too. Then it shows where failing starts. */
function* isReadableBoundary(spot: Spot, x: number): Attempts<boolean> {
  if (Number(x.toPrecision(READABLE_DIGITS)) !== x && !Number.isSafeInteger(x)) return false;
  // Another pass may have put `x` there, and not a search for the boundary.
  if (
    Math.abs(x) > 1 && Number.isSafeInteger(x) &&
    (yield asking(setFloat(spot, x - Math.sign(x)))).fails
  ) {
    return false;
  }
  for (const factor of [1 + 2 ** -20, 1.0371]) {
    const beyond = [x * factor, Math.fround(x * factor)].find((value) =>
      spot.tree.scalar?.treeOf(value)
    );
    if (beyond === undefined || beyond === x) return false;
    if (!(yield asking(setFloat(spot, beyond))).fails) return false;
  }
  return true;
}

/** A fraction cannot hold every decimal, so its boundary may lie a little beyond a short one. */
function* nearestDecimal(spot: Spot, x: number): Attempts {
  const near = Number(x.toFixed(15));
  const isShort = compare(near, x) < 0 && Number(near.toPrecision(READABLE_DIGITS)) === near;
  if (spot.tree.kind === "leaf" && isShort) yield rearranging(setFloat(spot, near));
}

function* shorten(spot: Spot, x: number): Attempts {
  const { length } = `${x}`;
  if (Math.abs(x) === 1 || (yield* firstOf(nearestDecimal(spot, x)))) return;
  const isBoundary = yield* isReadableBoundary(spot, x);
  if (!isBoundary && (yield* lowerWholePart(spot, x))) return;
  // A boundary is never moved outwards, but a long one may have smaller failures below it.
  if (!isBoundary || length > 6) {
    yield* firstOf(shorterValues(spot, x, isBoundary ? Math.abs(x) : Infinity));
  } else if (x < 0) yield rearranging(setFloat(spot, -x));
}

/**
 * Short values for several floats at once. Scaling them all keeps a relation such as a negation.
 * Random ones are for a rounding error.
 */
function* shortTogether(floats: ReadonlyArray<Spot>): Attempts {
  const values = floats.map((spot) => floatAt(spot) ?? 1);
  const least = values.reduce((least, x) => Math.min(least, Math.abs(x)), Infinity);
  const scaled = (to: number) =>
    floats.flatMap((spot, i) => setFloat(spot, values[i] / least * to));
  for (const to of [1, 2, 0.5, 0.1, ...relativesOf(least).sort(compare).slice(0, 20)]) {
    if (compare(to, least) < 0) yield rearranging(scaled(to));
  }
  const rng = new Rng(floats.length);
  for (let i = 0; i < 60 && values.some((x) => `${x}`.length > 4); i++) {
    yield rearranging(floats.flatMap((spot) => setFloat(spot, rng.among(SHORT_VALUES))));
  }
}

/** Moves each float that is no readable boundary to the shortest value that is found to fail. */
export const shortenFloats: Pass = limited(function* (best) {
  const isFloat = (spot: Spot): boolean => floatAt(spot) !== undefined;
  for (const spot of eachSpot(best, isFloat)) yield* shorten(spot, floatAt(spot) ?? 1);
  const floats = best.spots.filter(isFloat);
  if (floats.length > 1) yield* firstOf(shortTogether(floats));
});
