/**
 * The generator type, and the few operations that all others derive from. A generator is a parser
 * of a tree of samples. How parsers are run is in runtime/.
 * @module
 */
import type * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import { integers } from "../picking/picking.ts";
import { makeRange, type Range } from "../picking/range.ts";
import { Minimal } from "../tree/tree.ts";
import { expectFunction } from "../usage.ts";
import { makeKeyOf } from "../value/key.ts";
import { type Inverse, isSameValue } from "./runtime/inverse.ts";
import { draw, expectGen, GenObject, minSizeOf, parse, type Parser } from "./runtime/parse.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { expectSize } from "./runtime/size.ts";
import { andThen } from "./runtime/step.ts";

/**
 * A generator of `A`: an Effect that parses the sample tree. It may fail with `E`, and use the
 * services `R`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const names: Gen.Gen<string> = Gen.elements(["ash", "elm"]);
 * assert.match(Gen.sample(names)[0], /ash|elm/);
 * ```
 */
export interface Gen<out A, out E = never, out R = never> extends Effect.Effect<A, E, Sampler | R> {
  /** Private: the parser. */
  readonly "~whittle/Gen": unknown;
}

/**
 * What combinators take: a generator, or any Effect, which may draw by running generators.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen } from "@whittle/check";
 *
 * const twice = <G extends Gen.AnyGen>(gen: G) => Gen.tuple(gen, gen);
 * assert.deepEqual(Gen.sample(twice(Effect.succeed(1)))[0], [1, 1]);
 * ```
 */
export type AnyGen<A = unknown> = Effect.Effect<A, unknown, unknown>;

/**
 * The generator of `A` that is made from the generators `G`, with their errors and services.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const pair = <G extends Gen.AnyGen>(gen: G): Gen.Derived<Gen.Values<[G, G]>, G> =>
 *   Gen.tuple(gen, gen);
 * assert.deepEqual(Gen.sample(pair(Gen.constant("a")))[0], ["a", "a"]);
 * ```
 */
export type Derived<A, G> = Gen<A, Effect.Error<G>, Exclude<Effect.Services<G>, Sampler>>;

/**
 * The generator that reads its node with `parser`. With an `inverse`, its values can be turned back
 * into trees. `minSize` is how many elements of collections every value has, if that is known.
 */
export const make = <A, E = never, R = never>(
  parser: Parser<A>,
  inverse?: Inverse,
  minSize = 0,
): Gen<A, E, R> => {
  expectSize(minSize);
  return new GenObject(parser, inverse, minSize) as unknown as Gen<A, E, R>;
};

/** One sample in `range`. */
export const within = (range: Range): Gen<number> =>
  new GenObject((cursor) => cursor.sample(range), undefined, 0, range) as unknown as Gen<number>;

/**
 * The raw sample: a non-negative safe integer. Shrinks to 0.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.prim()).every((n) => Number.isSafeInteger(n) && n >= 0));
 * ```
 */
export const prim = (): Gen<number> => within(makeRange(0, Number.MAX_SAFE_INTEGER, integers));

/**
 * Always `value`, which is shared between cases, not copied.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.deepEqual(Gen.sample(Gen.constant("x"), { count: 2 }), ["x", "x"]);
 * ```
 */
export const constant = <const A>(value: A): Gen<A> =>
  make(() => value, (wanted) => isSameValue(wanted, value) ? Minimal : undefined);

/**
 * Applies `f` to each value. Shrinks as `self` does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const even = Gen.int({ min: 0, max: 50 }).pipe(Gen.map((n) => 2 * n));
 * assert.ok(Gen.sample(even).every((n) => n % 2 === 0));
 * ```
 */
export const map: {
  <A, B>(
    f: (value: A) => B,
  ): <E, R>(self: Effect.Effect<A, E, R>) => Gen<B, E, Exclude<R, Sampler>>;
  <A, E, R, B>(self: Effect.Effect<A, E, R>, f: (value: A) => B): Gen<B, E, Exclude<R, Sampler>>;
} = dual(2, <A, B>(self: AnyGen<A>, f: (value: A) => B): Gen<B> => {
  expectGen("Gen.map", "the first argument", self);
  expectFunction("Gen.map", "f", f);
  return make((cursor) => andThen(parse(self, cursor), f), undefined, minSizeOf(self));
});

/** A {@link map} that can be inverted. `back` guesses the argument of `f`, and may throw. */
export const reversibleMap = <A, E, R, B>(
  self: Effect.Effect<A, E, R>,
  f: (value: A) => B,
  back: (value: NoInfer<B>) => unknown,
): Gen<B, E, Exclude<R, Sampler>> =>
  make((cursor) => andThen(parse(self, cursor), f), function* (wanted) {
    const value = back(wanted as B) as A;
    return isSameValue(f(value), wanted) ? yield { gen: self, value } : undefined;
  }, minSizeOf(self));

/**
 * Draws a value, then from the generator that `f` makes of it. Each side has a subtree of its own,
 * so shrinking goes back and forth between them and loses no progress.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const span = Gen.flatMap(
 *   Gen.int({ min: 0, max: 99 }),
 *   (end) => Gen.tuple(Gen.int({ min: 0, max: end }), Gen.constant(end)),
 * );
 * assert.ok(Gen.sample(span).every(([start, end]) => start <= end));
 * ```
 */
export const flatMap: {
  <A, Next extends AnyGen>(
    f: (value: A) => Next,
  ): <E, R>(
    self: Effect.Effect<A, E, R>,
  ) => Derived<Effect.Success<Next>, Effect.Effect<A, E, R> | Next>;
  <A, E, R, Next extends AnyGen>(
    self: Effect.Effect<A, E, R>,
    f: (value: A) => Next,
  ): Derived<Effect.Success<Next>, Effect.Effect<A, E, R> | Next>;
} = dual(2, <A, B>(self: AnyGen<A>, f: (value: A) => AnyGen<B>): Gen<B> => {
  expectGen("Gen.flatMap", "the first argument", self);
  expectFunction("Gen.flatMap", "f", f);
  return make((cursor) =>
    andThen(draw(self, cursor), (value) => {
      const next = f(value);
      expectGen("Gen.flatMap", "the result of f", next);
      return draw(next, cursor);
    })
  );
});

/**
 * As {@link flatMap}, but each value of `selector` has a subtree of its own. What has been shrunk
 * under one key is kept while another is tried, and is never read by another key's generator. Keys
 * are compared by structure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const id = Gen.branch(Gen.boolean(), (isText) => isText ? Gen.uuid() : Gen.int({ min: 1 }));
 * assert.ok(Gen.sample(id).every((one) => typeof one === "string" || one >= 1));
 * ```
 */
export const branch: typeof flatMap = dual(
  2,
  <A, B>(selector: AnyGen<A>, f: (key: A) => AnyGen<B>) => {
    expectGen("Gen.branch", "the first argument", selector);
    expectFunction("Gen.branch", "f", f);
    return make(
      (cursor) =>
        andThen(draw(selector, cursor), (key) => {
          const subtree = cursor.branch(makeKeyOf()(key));
          const next = f(key);
          expectGen("Gen.branch", "the result of f", next);
          return parse(next, subtree);
        }),
      undefined,
      minSizeOf(selector),
    );
  },
);
