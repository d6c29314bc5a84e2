/**
 * Effect's BigDecimal.
 *
 * The tag below stops `deno doc --lint` from taking Effect's types for private ones.
 * @ignore
 * @module
 */
import * as BigDecimal from "effect/BigDecimal";
import * as Option from "effect/Option";
import { expectInteger, expectOptions, refuse, UsageError } from "../../usage.ts";
import { print } from "../../value/print.ts";
import { bigint } from "../numbers/bigint.ts";
import { flatMap, type Gen, make, reversibleMap } from "../core.ts";
import { parserOf } from "../runtime/parse.ts";
import { int } from "../numbers/integers.ts";

/**
 * The options of {@link bigDecimal}. A bound is a `BigDecimal`, or text such as `"0.01"`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as BigDecimal from "effect/BigDecimal";
 * import { Gen } from "@whittle/check";
 * import { bigDecimal, type BigDecimalOptions } from "@whittle/check/data";
 *
 * const price: BigDecimalOptions = { min: "0.01", max: "9.99", maxScale: 2 };
 * assert.match(BigDecimal.format(Gen.sample(bigDecimal(price))[0]), /^\d(\.\d\d?)?$/);
 * ```
 */
export interface BigDecimalOptions {
  /** Inclusive. By default, values have up to 77 digits. */
  readonly min?: BigDecimal.BigDecimal | string | undefined;
  /** Inclusive. */
  readonly max?: BigDecimal.BigDecimal | string | undefined;
  /** The most decimal places, up to 1,000. By default 20, or as many as a bound has. */
  readonly maxScale?: number | undefined;
}

const MAX_SCALE = 1000;

function decimalBound(name: string, input: BigDecimalOptions["min"]) {
  if (input === undefined) return undefined;
  const bound = typeof input === "string" ? Option.getOrNull(BigDecimal.fromString(input)) : input;
  return BigDecimal.isBigDecimal(bound) && Math.abs(bound.scale) <= MAX_SCALE
    ? bound
    : refuse("bigDecimal", name, `a decimal with a scale within ±${MAX_SCALE}`, input);
}

/**
 * A `BigDecimal`. Shrinks to fewer decimal places, and then to the value nearest 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as BigDecimal from "effect/BigDecimal";
 * import { Gen } from "@whittle/check";
 * import { bigDecimal } from "@whittle/check/data";
 *
 * for (const price of Gen.sample(bigDecimal({ min: "0.01", max: "99.99", maxScale: 2 }))) {
 *   assert.match(BigDecimal.format(price), /^\d\d?(\.\d\d?)?$/);
 * }
 * ```
 */
export function bigDecimal(options: BigDecimalOptions = {}): Gen<BigDecimal.BigDecimal> {
  expectOptions("bigDecimal", options, ["min", "max", "maxScale"]);
  const [low, high] = [decimalBound("min", options.min), decimalBound("max", options.max)];
  const { maxScale = Math.max(20, low?.scale ?? 0, high?.scale ?? 0) } = options;
  expectInteger("bigDecimal", "maxScale", maxScale, 0, MAX_SCALE);
  const byScale: Array<Gen<BigDecimal.BigDecimal>> = [];
  for (let scale = 0; scale <= maxScale; scale++) {
    const min = low && BigDecimal.scale(BigDecimal.ceil(low, scale), scale).value;
    const max = high && BigDecimal.scale(BigDecimal.floor(high, scale), scale).value;
    if (min !== undefined && max !== undefined && min > max) continue;
    byScale.push(
      reversibleMap(
        bigint({ min, max }),
        (digits) => BigDecimal.make(digits, scale),
        (decimal) => BigDecimal.scale(decimal, scale).value,
      ),
    );
  }
  if (byScale.length === 0) throw new UsageError(`bigDecimal: no value meets ${print(options)}`);
  const decimals = flatMap(int({ min: 0, max: byScale.length - 1 }), (index) => byScale[index]);
  return make(parserOf(decimals), function* (value) {
    // Equal decimals may differ in scale, so the value's own scale is tried first.
    const own = (value as BigDecimal.BigDecimal).scale - (maxScale + 1 - byScale.length);
    for (const sample of [own, ...byScale.keys()].filter((at) => at in byScale)) {
      const gen = byScale[sample];
      const digits = yield { gen, value, isOptional: true };
      if (digits !== undefined) return { children: [{ sample, children: [] }, digits] };
    }
  });
}
