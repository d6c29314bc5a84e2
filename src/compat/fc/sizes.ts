/** fast-check's sizes, as bounds on lengths and as a bias against depth. @module */
import { MAX_LENGTH } from "../../gen/collections/collections.ts";
import { expectOneOf, expectOrdered } from "../../usage.ts";
import { readConfigureGlobal, type Size } from "./parameters.ts";

type RelativeSize = "-4" | "-3" | "-2" | "-1" | "=" | "+1" | "+2" | "+3" | "+4";

/** A size, an offset from the global `baseSize`, or `"max"` for the stated maximum. */
export type SizeForArbitrary = RelativeSize | Size | "max" | undefined;

/** A size, or a number: the higher, the deeper values get. */
export type DepthSize = SizeForArbitrary | number;

/** The constraints of anything that has a length. */
export interface LengthConstraints {
  minLength?: number;
  maxLength?: number;
  size?: SizeForArbitrary;
}

const SIZES: ReadonlyArray<Size> = ["xsmall", "small", "medium", "large", "xlarge"];

/** The size's place in {@link SIZES}, moved by `offset`. */
function levelOf(size: SizeForArbitrary = "=", offset = 0): number {
  const isRelative = /^(=|[+-][1-4])$/.test(size);
  const named = isRelative ? readConfigureGlobal().baseSize ?? "small" : size;
  expectOneOf("fc", "size", named, SIZES);
  const level = SIZES.indexOf(named as Size) + (Number(size) || 0) + offset;
  return Math.max(0, Math.min(level, SIZES.length - 1));
}

/** The size below this one. */
export const smaller = (size: SizeForArbitrary): Size => SIZES[levelOf(size, -1)];

const isMax = (size: DepthSize, max: number | undefined): boolean =>
  size === "max" ||
  (size === undefined && max !== undefined &&
    readConfigureGlobal().defaultSizeToMaxWhenMaxSpecified === true);

/** The lengths that fast-check would generate. `size` keeps them far below a large `maxLength`. */
export function lengthsOf(
  { minLength = 0, maxLength, size }: LengthConstraints = {},
): { minLength: number; maxLength: number } {
  if (maxLength !== undefined) expectOrdered("fc", "minLength", minLength, "maxLength", maxLength);
  const stated = Math.min(maxLength ?? Infinity, MAX_LENGTH);
  if (isMax(size, maxLength)) return { minLength, maxLength: stated };
  const bySize = minLength + Math.floor((minLength + 10) * 10 ** levelOf(size) / 10);
  return { minLength, maxLength: Math.min(stated, bySize) };
}

/** How much less likely, at each level of a recursive value, the next level becomes. */
export function depthBias(size: DepthSize, maxDepth: number | undefined): number {
  if (typeof size === "number") return 1 / size;
  return isMax(size, maxDepth) ? 0 : 2 ** -levelOf(size);
}
