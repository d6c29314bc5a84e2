/** Generators that reject some of their values. @module */
import * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import { MAX_WASTE } from "../picking/budget.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { expectFunction, refuse } from "../usage.ts";
import { type AnyGen, type Gen, make } from "./core.ts";
import { expectGen, minSizeOf, parse } from "./runtime/parse.ts";
import { WatchedFilter } from "./runtime/filter_log.ts";
import { andThen, GaveUp, Halt, type Step } from "./runtime/step.ts";

/** How many values a filter looks at before it gives up. */
const ATTEMPTS = 200;

/** Which values a filter accepts. */
interface Condition<A> {
  readonly keep: (value: A) => boolean;
  /** For the report of a run that gives up. */
  readonly reason: (rejected: A) => string;
  /** How many of the simplest values are known to be rejected. Each allows more attempts. */
  readonly taken?: () => number;
  /** How many values are looked at before giving up. */
  readonly attempts?: number;
}

/**
 * Values of `self` that meet the condition. Only the accepted attempt stays in the tree, so a shrink
 * step that is rejected gives up at once, and the shrinker can step over it. With `watched: null`,
 * a filter that never gives a value causes no warning.
 */
export function filterWithRetry<A, E, R>(
  self: Effect.Effect<A, E, R>,
  condition: Condition<A>,
  watched: WatchedFilter | null = new WatchedFilter(condition.keep),
): Gen<A, E, Exclude<R, Sampler>> {
  const { attempts = ATTEMPTS } = condition;

  /** Judges an attempt, and makes more. `waste` and `size` are the budget's before the first. */
  function judge(
    step: Step<A>,
    cursor: Cursor,
    attempt: number,
    waste: number,
    size: number,
  ): Step<A> {
    const { budget } = cursor;
    for (; !(step instanceof Halt); step = parse(self, cursor)) {
      const kept: unknown = condition.keep(step);
      if (typeof kept === "object") expectSettled(kept);
      if (kept) {
        budget.waste = waste;
        watched?.gaveValue(budget);
        return step;
      }
      const taken = condition.taken?.() ?? 0;
      const isLast = attempt === 0 ? cursor.supply === "tree" : attempt >= attempts + 10 * taken;
      if (isLast || ++budget.waste > MAX_WASTE) {
        const gaveUp = new GaveUp(condition.reason(step));
        return attempt > 0 && watched ? watched.gaveUp(budget, gaveUp) : gaveUp;
      }
      budget.size = size;
      cursor.retry(++attempt, Math.max(taken - 1, 0) + attempt);
    }
    return judgeLater(step, cursor, attempt, waste, size);
  }

  // A separate function, because a closure in `judge` would cost an allocation on every draw.
  const judgeLater: typeof judge = (step, ...rest) =>
    andThen(step, (value) => judge(value, ...rest));

  return make((cursor) => {
    const { waste, size } = cursor.budget;
    return judge(parse(self, cursor), cursor, 0, waste, size);
  }, function* (value) {
    // The value is inverted first, so that `keep` sees only what `self` can give.
    const tree = yield { gen: self, value };
    return condition.keep(value as A) ? tree : "is rejected by a filter";
  }, minSizeOf(self));
}

/** A promise or an Effect is truthy, and would let every value through. */
function expectSettled(kept: unknown): void {
  if (kept instanceof Promise || Effect.isEffect(kept)) {
    refuse("Gen.filter", "the result of keep", "a boolean", kept);
  }
}

/**
 * Only the values that `keep` accepts. After 200 rejections in a row it gives up: a `oneOf` around
 * it tries another branch, or else the case is discarded. If it never gives a value, a check that
 * passes has a warning. Shrinking steps over rejected values.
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
  }, new WatchedFilter(keep, true));
});
