/** Draws example values from a generator, and turns off the bias of its picks. @module */
import type * as Effect from "effect/Effect";
import { Unrecorded } from "../tree/cursor.ts";
import { freshSeed } from "../picking/rng.ts";
import { Discards } from "./runtime/discards.ts";
import { unbiased } from "../picking/bias_profile.ts";
import { Picker } from "../picking/picker.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { expectInteger, expectOptions } from "../usage.ts";
import { type Gen, make } from "./core.ts";
import { draw, expectGen, parse } from "./runtime/parse.ts";
import { withOptions } from "./runtime/dual.ts";
import { sameAs } from "./runtime/inverse.ts";
import { finishNow, type Pure } from "./runtime/pure.ts";
import { ensuring, GaveUp } from "./runtime/step.ts";

/**
 * The options of {@link sample}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const fixed: Gen.SampleOptions = { count: 3, seed: 1 };
 * assert.deepEqual(Gen.sample(Gen.int(), fixed), Gen.sample(Gen.int(), fixed));
 * ```
 */
export interface SampleOptions {
  /** 10 by default. */
  readonly count?: number | undefined;
  /** Any safe integer; random by default. */
  readonly seed?: number | undefined;
}

/**
 * The values that a check with this seed would start with. Throws if the generator keeps giving up,
 * or is not pure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const options = { count: 3, seed: 1 };
 * assert.deepEqual(Gen.sample(Gen.int(), options), Gen.sample(Gen.int(), options));
 * ```
 */
export const sample: {
  <A>(gen: Pure<A>, options?: SampleOptions): Array<A>;
  (options?: SampleOptions): <A>(gen: Pure<A>) => Array<A>;
} = withOptions(<A>(gen: Pure<A>, options: SampleOptions = {}): Array<A> => {
  expectGen("Gen.sample", "the first argument", gen);
  expectOptions("Gen.sample", options, ["count", "seed"]);
  const { count = 10, seed = freshSeed() } = options;
  expectInteger("Gen.sample", "count", count, 0);
  expectInteger("Gen.sample", "seed", seed);
  const values: Array<A> = [];
  const discards = new Discards();
  for (let attempt = 0; values.length < count;) {
    const cursor = new Unrecorded(Picker.forCase(seed, values.length, attempt++));
    const value = finishNow("Gen.sample", draw(gen, cursor), cursor);
    if (!(value instanceof GaveUp)) {
      values.push(value);
      attempt = 0;
    } else if (discards.add(value.reason, cursor.budget, values.length)) {
      throw new Error(`Gen.sample gave up after ${discards.summary} (seed ${seed})`);
    }
  }
  return values;
});

/**
 * Picks every integer, length and branch inside `self` uniformly, with no bias towards edges or
 * repeats. It shrinks as `self` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(!Gen.sample(Gen.uniform(Gen.int()), { count: 1000, seed: 1 }).includes(0));
 * ```
 */
export function uniform<A, E, R>(self: Effect.Effect<A, E, R>): Gen<A, E, Exclude<R, Sampler>> {
  expectGen("Gen.uniform", "the argument", self);
  return make((cursor) => {
    const { picker } = cursor;
    const { profile } = picker;
    picker.profile = unbiased;
    return ensuring(() => parse(self, cursor), { close: () => picker.profile = profile });
  }, sameAs(self));
}
