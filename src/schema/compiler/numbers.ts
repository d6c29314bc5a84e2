/** Numbers, built from their bounds and divisors. @module */
import { type Gen, reversibleMap } from "../../gen/core.ts";
import { float } from "../../gen/numbers/float.ts";
import { int } from "../../gen/numbers/integers.ts";
import { UsageError } from "../../usage.ts";
import { type Bound, boundsOf, type Checks, hinted, tightest, unsatisfiable } from "../checks.ts";
import { type Decimal, decimalOf, leastCommonMultiple } from "../decimal.ts";
import type { Site } from "../site.ts";

type Ends = readonly [low: Bound<number> | undefined, high: Bound<number> | undefined];

/** Finite numbers within the checks' bounds that are multiples of all their divisors. */
export function numbers(checks: Checks, site: Site): Gen<number> {
  // Adding 0 makes -0 a plain 0: to a check they are equal, to `float` they are not.
  const read = (bound: unknown) => typeof bound === "number" ? bound + 0 : undefined;
  const ends: Ends = [
    tightest(boundsOf(checks, "minimum", read), (a, b) => a > b),
    tightest(boundsOf(checks, "maximum", read), (a, b) => a < b),
  ];
  const divisors = hinted(checks, "multipleOf").filter((n) => n !== 0 && Number.isFinite(n));
  if (hinted(checks, "number").includes("integer")) divisors.push(1);
  const gen = divisors.length === 0
    ? floats(ends)
    : multiples(divisors.map(decimalOf).reduce(leastCommonMultiple), ends);
  return gen ?? unsatisfiable(checks, site);
}

function floats([low, high]: Ends): Gen<number> | undefined {
  try {
    return float({
      min: low?.value,
      max: high?.value,
      minExclusive: low?.open,
      maxExclusive: high?.open,
    });
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}

/** A float holds a decimal of up to 15 digits without loss, so that stays an exact multiple. */
const FIFTEEN_DIGITS = 999_999_999_999_999n;

function multiples({ digits, places }: Decimal, ends: Ends): Gen<number> | undefined {
  const [low = { value: -Infinity, open: false }, high = { value: Infinity, open: false }] = ends;
  const [factor, scale] = [Number(digits), Number(`1e${places}`)];
  // The division is exact enough only while a float holds the power of ten exactly.
  const times = places <= 22
    ? (count: number) => count * factor / scale
    : (count: number) => Number(`${count * factor}e-${places}`);
  const limit = Number((places === 0 ? BigInt(Number.MAX_SAFE_INTEGER) : FIFTEEN_DIGITS) / digits);
  const reach = times(limit);
  // Further out, floats are so sparse that many are multiples, and the checks pick those.
  if (!(low.value < reach && high.value > -reach) && low.value * high.value > 0) {
    return floats(ends);
  }

  const isTooLow = (x: number) => x < low.value || (low.open && x === low.value);
  const isTooHigh = (x: number) => x > high.value || (high.open && x === high.value);
  if (isTooLow(reach) || isTooHigh(-reach)) return undefined;
  let min = Math.max(Math.floor(low.value / times(1)) - 2, -limit);
  let max = Math.min(Math.ceil(high.value / times(1)) + 2, limit);
  while (isTooLow(times(min))) min++;
  while (isTooHigh(times(max))) max--;
  if (!(min <= max)) return undefined;
  const counts = int({ min: min + 0, max: max + 0 });
  if (digits === 1n && places === 0) return counts;
  return reversibleMap(counts, times, (x) => Math.round(x / times(1)));
}
