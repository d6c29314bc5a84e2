/** Integers wider than a number. @module */
import { Unrecorded } from "../../tree/cursor.ts";
import { unbiased } from "../../picking/bias_profile.ts";
import type { Picker } from "../../picking/picker.ts";
import { integers } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import type { Tree } from "../../tree/tree.ts";
import { expectOptions, expectOrdered, refuse } from "../../usage.ts";
import { type Gen, make } from "../core.ts";
import { converted, treeReadBy } from "./scalar.ts";
import { bitLength, clamp, readWide, rngForWhole, uniformBigint } from "./wide.ts";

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
const COMMON_WIDTHS = [31, 32, 53, 63, 64, 127, 128];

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

  function pick(picker: Picker): bigint {
    const [rng, { profile }] = [rngForWhole(picker), picker];
    const sign = low < 0n && (high === 0n || rng.chance(0.5)) ? -1n : 1n;
    const power = (): bigint => 1n << BigInt(rng.int(1, width));
    const edges = {
      bound: () => rng.among([min, max, min, max, origin]),
      max: () => max,
      nearBound: () => rng.among([min + 1n, min + 2n, max - 1n, max - 2n]),
      small: () => origin + sign * BigInt(rng.int(0, rng.chance(0.7) ? 4 : 128)),
      power: () =>
        sign * (rng.chance(0.5) ? 1n << BigInt(rng.among(COMMON_WIDTHS)) : power()) +
        rng.among([0n, 0n, -1n, 1n]),
    };
    if (rng.chance(profile.edge)) return clamp(edges[rng.among(profile.edges)](), min, max);
    // Uniform picks alone would nearly all have the full width.
    const reach = profile === unbiased || rng.chance(0.5) ? max - min : power();
    return origin + uniformBigint(clamp(-reach, low, 0n), clamp(reach, 0n, high), rng);
  }

  const treeOf = (value: unknown): Tree | undefined =>
    typeof value === "bigint" && value >= min && value <= max
      ? treeReadBy((cursor) => readWide(cursor, min, max, value))
      : undefined;

  return make((cursor) => {
    const fresh = cursor.supply === "picked" ? pick(cursor.picker) : undefined;
    if (cursor instanceof Unrecorded) return fresh!;
    const value = readWide(cursor, min, max, fresh);
    cursor.gave(value, treeOf);
    return value;
  });
}
