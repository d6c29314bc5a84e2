/** Generators that reject some of their values. @module */
import * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import { MAX_WASTE } from "../picking/budget.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { expectFunction, refuse } from "../usage.ts";
import { type AnyGen, expectGen, type Gen, make, parse } from "./core.ts";
import { minSizeOf } from "./runtime/parse.ts";
import { andThen, GaveUp, Halt, type Step } from "./runtime/step.ts";

/** How many values a filter looks at before it gives up. */
const ATTEMPTS = 200;

/** What a filter asks of a value. */
interface Demand<A> {
  readonly keep: (value: A) => boolean;
  /** For the report of a run that gives up. */
  readonly reason: (rejected: A) => string;
  /** How many of the simplest values are known to be rejected. They earn more attempts. */
  readonly taken?: () => number;
}

/**
 * Values of `self` that meet the demand. Only the accepted attempt stays in the tree, so a shrink
 * step that is rejected gives up at once, and the shrinker can step over it.
 */
export const filterWithRetry = <A, E, R>(
  self: Effect.Effect<A, E, R>,
  demand: Demand<A>,
): Gen<A, E, Exclude<R, Sampler>> =>
  make(
    (cursor) => sift(parse(self, cursor), self, demand, cursor, 0, cursor.budget.waste),
    function* (value) {
      // The value is checked first, so that `keep` sees only what `self` can give.
      const tree = yield { gen: self, value };
      return demand.keep(value as A) ? tree : "is rejected by a filter";
    },
    minSizeOf(self),
  );

export { filterWithRetry as meeting };

/** Judges an attempt, and makes more. `waste` is what the budget had before the first. */
function sift<A>(
  step: Step<A>,
  self: AnyGen<A>,
  demand: Demand<A>,
  cursor: Cursor,
  attempt: number,
  waste: number,
): Step<A> {
  const { budget } = cursor;
  for (; !(step instanceof Halt); step = parse(self, cursor)) {
    const kept: unknown = demand.keep(step);
    if (typeof kept === "object") expectSettled(kept);
    if (kept) return budget.waste = waste, step;
    const taken = demand.taken?.() ?? 0;
    const isLast = attempt === 0 ? cursor.supply === "tree" : attempt >= ATTEMPTS + 10 * taken;
    if (isLast || ++budget.waste > MAX_WASTE) return new GaveUp(demand.reason(step));
    cursor.retry(++attempt, Math.max(taken - 1, 0) + attempt);
  }
  return siftLater(step, self, demand, cursor, attempt, waste);
}

/** A promise or an Effect is truthy, and would let every value through. */
function expectSettled(kept: unknown): void {
  if (kept instanceof Promise || Effect.isEffect(kept)) {
    refuse("Gen.filter", "the result of keep", "a boolean", kept);
  }
}

const siftLater = <A>(...[step, ...rest]: Parameters<typeof sift<A>>): Step<A> =>
  andThen(step, (value) => sift(value, ...rest));

/**
 * Only the values that `keep` accepts. After 200 rejections in a row it gives up: a `oneOf` around
 * it tries another branch, or else the case is discarded. Shrinking steps over rejected values.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const divisors = Gen.filter(Gen.int(), (n) => n !== 0);
 * assert.ok(!Gen.sample(divisors, { count: 100 }).includes(0));
 * ```
 */
export const filter: {
  <A, B extends A>(
    keep: (value: A) => value is B,
  ): <E, R>(self: Effect.Effect<A, E, R>) => Gen<B, E, Exclude<R, Sampler>>;
  <A>(
    keep: (value: A) => boolean,
  ): <B extends A, E, R>(self: Effect.Effect<B, E, R>) => Gen<B, E, Exclude<R, Sampler>>;
  <A, E, R, B extends A>(
    self: Effect.Effect<A, E, R>,
    keep: (value: A) => value is B,
  ): Gen<NoInfer<B>, E, Exclude<R, Sampler>>;
  <A, E, R>(
    self: Effect.Effect<A, E, R>,
    keep: (value: A) => boolean,
  ): Gen<A, E, Exclude<R, Sampler>>;
} = dual(2, <A>(self: AnyGen<A>, keep: (value: A) => boolean): AnyGen<A> => {
  expectGen("Gen.filter", "the first argument", self);
  expectFunction("Gen.filter", "keep", keep);
  return filterWithRetry(self, {
    keep,
    reason: () => "Gen.filter rejected every value that it tried",
  });
});
