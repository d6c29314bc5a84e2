/** Integers wider than a number. @module */
import { type Edge, unbiased } from "../../picking/bias_profile.ts";
import { edgeOf } from "../../picking/edges.ts";
import { integers } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import { makeIndexes, type Whole } from "../../picking/repeats/whole.ts";
import type { Rng } from "../../picking/rng.ts";
import { expectOptions, expectOrdered, refuse } from "../../usage.ts";
import type { Gen } from "../core.ts";
import { converted, pickedWhole } from "./scalar.ts";
import { bitLength, clamp, readWide, uniformBigint } from "./wide.ts";

/**
 * The options of {@link bigint}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const unsigned: Gen.BigintOptions = { min: 0n, max: 2n ** 64n - 1n };
 * assert.ok(Gen.sample(Gen.bigint(unsigned)).every((n) => BigInt.asUintN(64, n) === n));
 * ```
 */
export interface BigintOptions {
  /** Inclusive. By default -2^255, or 2^256 below a `max` that is less than that. */
  readonly min?: bigint | undefined;
  /** Inclusive. By default 2^255 - 1, or 2^256 above a `min` that is more than that. */
  readonly max?: bigint | undefined;
}

const LIMIT = 1n << 255n;

/** Reading a value back from its tree takes time in the square of its width. */
const MAX_WIDTH = 65_536;

/** The widths of machine integers, and of the integers that a double holds. */
const COMMON_WIDTHS = [7, 8, 31, 32, 53, 53, 63, 63, 64, 64, 127, 128];

/**
 * A `bigint` in a range up to 65,536 bits wide; 256-bit signed by default. Shrinks to the value
 * nearest 0, in the order 0, 1, -1, 2, -2.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const ids = Gen.sample(Gen.bigint({ min: 0n, max: 2n ** 64n - 1n }));
 * assert.ok(ids.every((id) => BigInt.asUintN(64, id) === id));
 * ```
 */
export function bigint(options: BigintOptions = {}): Gen<bigint> {
  expectOptions("Gen.bigint", options, ["min", "max"]);
  for (const [name, bound] of Object.entries(options)) {
    if (bound !== undefined && typeof bound !== "bigint") {
      refuse("Gen.bigint", name, "a bigint", bound);
    }
  }
  const {
    min = options.max! < -LIMIT ? options.max! - 2n * LIMIT : -LIMIT,
    max = min >= LIMIT ? min + 2n * LIMIT : LIMIT - 1n,
  } = options;
  expectOrdered("Gen.bigint", "min", min, "max", max);
  const origin = clamp(0n, min, max);
  const [low, high] = [min - origin, max - origin];
  const width = Math.max(bitLength(low), bitLength(high));
  if (width > MAX_WIDTH) {
    refuse("Gen.bigint", "the width from min to max", `at most ${MAX_WIDTH} bits`, width);
  }
  if (width <= 53) {
    return converted(
      makeRange(Number(low), Number(high), integers),
      (offset) => origin + BigInt(offset),
      (value) => typeof value === "bigint" ? Number(value - origin) : undefined,
    );
  }
  const whole = bigintsIn(min, max, width);
  return pickedWhole("bigint", whole, (cursor, fresh) => readWide(cursor, min, max, fresh));
}

const indexes = makeIndexes();

const NATURALS = makeRange(0, Number.MAX_SAFE_INTEGER, integers);

const INT32 = makeRange(-(2 ** 31), 2 ** 31 - 1, integers);

const NEIGHBOURS = [0n, 0n, -1n, 1n];

/**
 * A number of about `width` bits with long runs of the lowest and the highest digit, in decimal or
 * hexadecimal. Such runs make carries and borrows cross the limbs of a big-number library.
 */
function ofDigitRuns(width: number, rng: Rng): bigint {
  const [prefix, base] = rng.chance(0.6) ? ["", 10] : ["0x", 16];
  const length = Math.ceil(width / Math.log2(base));
  let digits = rng.among(["1", "1", "9"]);
  while (digits.length < length) {
    digits += rng.among([0, 0, base - 1]).toString(base).repeat(rng.int(1, 4 + (length >> 1)));
    digits += rng.among([1, rng.below(base ** 3)]).toString(base);
  }
  return BigInt(prefix + digits.slice(0, length));
}

/** The way to pick bigints that lie up to `width` bits from the one nearest 0. */
function bigintsIn(min: bigint, max: bigint, width: number): Whole<bigint> {
  const origin = clamp(0n, min, max);
  const [low, high] = [min - origin, max - origin];
  const signOf = (rng: Rng): bigint => low < 0n && (high === 0n || rng.chance(0.4)) ? -1n : 1n;
  const anyWidth = (rng: Rng): number => rng.int(1, rng.chance(0.5) ? Math.min(width, 70) : width);
  const upTo = (reach: bigint, rng: Rng): bigint =>
    origin + uniformBigint(clamp(-reach, low, 0n), clamp(reach, 0n, high), rng);
  const asNumber = (edge: Edge, rng: Rng): bigint =>
    signOf(rng) * BigInt(edgeOf(edge, NATURALS, rng.bits(), rng));
  const edges: Record<Edge, (rng: Rng) => bigint> = {
    simplest: () => origin,
    unit: (rng) => origin + BigInt(rng.int(-1, 1)),
    bound: (rng) => rng.among([min, max, min, max, origin]),
    max: () => max,
    nearBound: (rng) => rng.among([min + 1n, min + 2n, max - 1n, max - 2n]),
    small: (rng) => origin + asNumber("small", rng),
    magnitude: (rng) => origin + asNumber("magnitude", rng),
    power: (rng) =>
      (signOf(rng) << BigInt(rng.chance(0.6) ? rng.among(COMMON_WIDTHS) : anyWidth(rng))) +
      rng.among(NEIGHBOURS),
    round: (rng) =>
      rng.chance(0.5)
        ? asNumber("round", rng)
        : signOf(rng) * 10n ** BigInt(Math.ceil(anyWidth(rng) * 0.3)) + rng.among(NEIGHBOURS),
  };
  return {
    indexes,
    simplest: origin,
    hasRelated: true,
    fits: (value) => value >= min && value <= max,
    fresh(picker) {
      const { rng, profile, dictionary } = picker;
      if (profile.repeat > 0 && !profile.subtrees && rng.chance(0.6)) {
        // Picked as any integer is, it can repeat the case's other integers, and they can repeat it.
        return clamp(BigInt(picker.pick(INT32)), min, max);
      }
      const edge = profile.edgeAt[rng.bits() & 63];
      const value = dictionary?.bigint(rng) ?? (edge && edges[edge](rng));
      if (value !== undefined && value >= min && value <= max) return value;
      // A carry needs runs of digits in both operands, so in some cases nearly all bigints have them.
      if (profile !== unbiased && rng.chance(picker.seed & 0x30 ? 0.15 : 0.95)) {
        if (rng.chance(0.12)) return clamp(edges.unit(rng), min, max);
        return clamp(
          signOf(rng) * ofDigitRuns(Math.min(anyWidth(rng) + 32, width - 4), rng),
          min,
          max,
        );
      }
      // Uniform picks alone would nearly all have the full width.
      const isUniform = profile === unbiased || rng.chance(0.3);
      return upTo(isUniform ? max - min : 1n << BigInt(anyWidth(rng)), rng);
    },
    vary(value, change, { rng }) {
      if (change === "near") return value + rng.among([1n, -1n, 1n, -1n, 2n, -2n]);
      if (change === "related") {
        return rng.among([
          -value,
          -value,
          -value,
          ~value,
          2n * value,
          value * BigInt(rng.int(3, 999)),
        ]);
      }
      return value + ((change === "up" ? max : min) - value) / BigInt(rng.int(16, 1024));
    },
  };
}
