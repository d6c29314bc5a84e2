/** The generator type, and the few operations that all others derive from. @module */
import * as Cause from "effect/Cause";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Effectable from "effect/Effectable";
import { dual } from "effect/Function";
import * as Ref from "effect/Ref";
import { MAX_DEPTH, MAX_WASTE, MAX_YIELDS } from "../picking/budget.ts";
import type { Cursor } from "../tree/cursor.ts";
import { integers } from "../picking/picking.ts";
import { makeRange, type Range } from "../picking/range.ts";
import { type Place, placeOf, Sampler } from "./runtime/sampler.ts";
import { expectFunction, refuse, UsageError } from "../usage.ts";
import { printAs } from "../value/properties.ts";
import { again, andThen, GaveUp, loop, Paused, type Step } from "./runtime/step.ts";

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
  /** Private: the parser of the fused path. */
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

/** Reads one node of the tree. */
type Parser<A> = (cursor: Cursor) => Step<A>;

/** A generator as this module sees it. */
interface Fused<A> extends Gen<A, unknown, unknown> {
  readonly "~whittle/Gen": Parser<A>;
  readonly "~whittle/Range": Range | undefined;
}

const prototype = Effectable.Prototype<Fused<unknown>>({
  label: "Gen",
  evaluate(fiber) {
    const place = placeOf(fiber);
    if (place !== undefined) return toEffect(overdrawn(place.cursor) ?? take(this, place));
    throw new UsageError("A generator ran outside a check; use Property.check or Gen.sample");
  },
});

/** A constructor, because generators are often made anew in each case, as in a `flatMap`. */
class Made {
  readonly "~whittle/Gen": unknown;
  readonly "~whittle/Range": Range | undefined;

  constructor(parser: unknown, range: Range | undefined) {
    this["~whittle/Gen"] = parser;
    this["~whittle/Range"] = range;
  }

  [printAs](): string {
    return "[Gen]";
  }
}
Object.setPrototypeOf(Made.prototype, prototype);

/** The generator that parses its node with `parser`. */
export const make = <A, E = never, R = never>(parser: Parser<A>, range?: Range): Gen<A, E, R> =>
  new Made(parser, range) as unknown as Gen<A, E, R>;

/** Whether an Effect has a parser. */
export const isGen = <A>(effect: AnyGen<A>): boolean => "~whittle/Gen" in effect;

/** Refuses anything that is not a generator. */
export function expectGen(where: string, name: string, value: unknown): void {
  if (!(value instanceof Made || Effect.isEffect(value))) refuse(where, name, "a generator", value);
}

/** Every so many levels the stack is unwound into an Effect, whose frames are on the heap. */
const STACK_LEVELS = 256;

/** Runs a generator on the cursor's own node. */
export function parse<A>(gen: AnyGen<A>, cursor: Cursor): Step<A> {
  const { "~whittle/Gen": parser, "~whittle/Range": range } = gen as Partial<Fused<A>>;
  if (range !== undefined) return cursor.sample(range) as A;
  const { budget } = cursor;
  const unwind = ++budget.depth % STACK_LEVELS === 0;
  const step = unwind || parser === undefined ? pause(gen, parser, cursor) : parser(cursor);
  if (step instanceof Paused) return step.within(budget.closing.depth);
  budget.depth--;
  return step;
}

function pause<A>(gen: AnyGen<A>, parser: Parser<A> | undefined, cursor: Cursor): Step<A> {
  if (cursor.budget.depth > MAX_DEPTH) return runaway(cursor, `nested more than ${MAX_DEPTH} deep`);
  return parser ? new Paused(Effect.void).within(() => parser(cursor)) : runAt(gen, cursor);
}

/** Gives up in a way that ends the search, since so slow a case is not worth another try. */
function runaway({ budget }: Cursor, how: string): GaveUp {
  budget.waste = 10_000 * MAX_WASTE;
  return new GaveUp(`generators ${how}; one that refers to itself needs Gen.suspend`);
}

/** Counts a yield, and gives up if there have been too many. */
const overdrawn = (cursor: Cursor): GaveUp | undefined =>
  ++cursor.budget.yields > MAX_YIELDS
    ? runaway(cursor, `were yielded more than ${MAX_YIELDS} times in one case`)
    : undefined;

/** Runs a generator on the cursor's next child. */
export const draw = <A>(gen: AnyGen<A>, cursor: Cursor): Step<A> => parse(gen, cursor.next());

/** A {@link draw} that, outside any other generator, becomes an entry of the counterexample. */
export const take = <A>(gen: AnyGen<A>, { cursor, witness }: Place): Step<A> =>
  witness === undefined
    ? draw(gen, cursor)
    : witness.draw(cursor, (child) => parse(gen, child)) as Step<A>;

/** Runs a plain Effect, whose draws become the cursor's next children. */
function runAt<A>(effect: AnyGen<A>, cursor: Cursor): Paused<A> {
  const moved = Effect.withFiber((fiber) => {
    const place = Context.getUnsafe(fiber.context, Sampler).of(fiber);
    return Effect.acquireUseRelease(
      Ref.getAndSet(place, { cursor }),
      () => effect,
      (outer) => Ref.set(place, outer),
    );
  });
  return new Paused(Effect.catchCause(moved, (cause) => {
    const error = Cause.squash(cause);
    return error instanceof GaveUp ? Effect.succeed(error) : Effect.failCause(cause);
  }));
}

/** Among plain Effects, giving up travels as a defect. */
const toEffect = <A>(step: Step<A>): AnyGen<A> =>
  step instanceof Paused
    ? Effect.flatMap(step.rest, toEffect<A>)
    : step instanceof GaveUp
    ? Effect.die(step)
    : Effect.succeed(step);

/** One sample in `range`. */
export const within = (range: Range): Gen<number> => make((cursor) => cursor.sample(range), range);

/** The range of a generator that is just one sample, so that many can be drawn at a time. */
export const rangeOf = (gen: AnyGen): Range | undefined =>
  (gen as Partial<Fused<unknown>>)["~whittle/Range"];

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
export const constant = <const A>(value: A): Gen<A> => make(() => value);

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
  return make((cursor) => andThen(parse(self, cursor), f));
});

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
 * Draws with `yield*`, as in `Effect.gen`. Other Effects may be yielded too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const span = Gen.gen(function* () {
 *   const end = yield* Gen.int({ min: 0, max: 99 });
 *   return { start: yield* Gen.int({ min: 0, max: end }), end };
 * });
 * assert.ok(Gen.sample(span).every(({ start, end }) => start <= end));
 * ```
 */
export function gen<G extends AnyGen, A>(body: () => Generator<G, A, never>): Derived<A, G> {
  expectFunction("Gen.gen", "the body", body);
  return make((cursor) =>
    drive(
      "Gen.gen",
      cursor,
      body(),
      (next) => isGen(next) ? draw(next, cursor) : runAt(next, cursor),
    )
  );
}

/** Feeds a generator function what `run` makes of each Effect that it yields. */
export function drive<A>(
  where: string,
  cursor: Cursor,
  iterator: Iterator<AnyGen, A, never>,
  run: (yielded: AnyGen) => Step<unknown>,
): Step<A> {
  if (!(Symbol.iterator in Object(iterator)) || typeof iterator.next !== "function") {
    refuse(where, "the body", "a function*, not async, whose result is an iterator", iterator);
  }
  let last: unknown;
  const keep = (value: unknown): typeof again => (last = value, again);
  return loop(() => {
    const { done, value } = iterator.next(last as never);
    if (done) return value;
    expectGen(where, "what is yielded", value);
    return overdrawn(cursor) ?? andThen(run(value), keep);
  });
}
