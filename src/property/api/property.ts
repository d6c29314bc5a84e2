/** Properties: generators with a body that must hold for their values. @module */
import type * as Effect from "effect/Effect";
import type { Values } from "../../gen/collections/collections.ts";
import { type AnyGen, drive, expectGen, isGen, take } from "../../gen/core.ts";
import { andThen, Halt, Paused, type Step } from "../../gen/runtime/step.ts";
import type { Sampler } from "../../gen/runtime/sampler.ts";
import { slots } from "../../picking/slots.ts";
import { expectFunction, refuse } from "../../usage.ts";
import type { Case, RunningCase } from "../run/case.ts";
import { skipped } from "../run/outcome.ts";

/**
 * A claim to check, which needs the services `R`.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * const commutes: Property.Property = Property.forAll(Gen.int(), Gen.int(), (a, b) => a + b === b + a);
 * Property.assertSync(commutes);
 * ```
 */
export interface Property<out R = never> {
  /** Private: how a case is run. */
  readonly "~whittle/Property": (t: never) => R;
}

/** Draws and calls the body. The result may be more work: a promise, an Effect or a property. */
export type Start = (t: RunningCase) => Step<unknown>;

/** The property that runs `start` for each case, and draws at least `arity` values. */
export function makeProperty<R>(start: Start, arity = 0): Property<R> {
  const property = { "~whittle/Property": start as (t: never) => R, "~whittle/arity": arity };
  return property;
}

/** How many values an example must have. */
export const arityOf = (property: Property<unknown>): number =>
  Reflect.get(property, "~whittle/arity");

/** The {@link Start} of a property, or undefined for any other value. */
export const startOf = (value: unknown): Start | undefined =>
  typeof value === "object" && value !== null && "~whittle/Property" in value
    ? value["~whittle/Property"] as Start
    : undefined;

/** The services that a generator, or a body's result, needs. */
export type Needs<Work> = 0 extends 1 & Work ? never
  : Work extends Effect.Effect<infer A, unknown, infer R> ? Exclude<R, Sampler> | Needs<A>
  : Work extends Property<infer R> ? R
  : Work extends PromiseLike<infer A> ? Needs<A>
  : never;

/** A body: it gets a value of each generator, and then the running case. */
export type Body<Gens extends ReadonlyArray<AnyGen>, Result> = (
  ...args: Values<Gens> extends infer Args extends ReadonlyArray<unknown> ? [...Args, t: Case]
    : never
) => Result;

/** The services that generators use. */
type Uses<Gens> = Exclude<Effect.Services<Gens>, Sampler>;

/**
 * Holds if `body` holds for all values of the generators. The body fails by returning `false`, by
 * throwing or rejecting, or by returning an Effect that fails, dies or gives `false`. It may return
 * another property.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * Property.assertSync(Property.forAll(Gen.array(Gen.int()), (xs) => {
 *   assert.deepEqual(xs.toReversed().toReversed(), xs);
 * }));
 * ```
 */
export const forAll: {
  // Among rest arguments, TypeScript cannot type the body by a call such as `Gen.map(...)`.
  <A extends AnyGen, Result>(a: A, body: Body<[A], Result>): Property<Needs<Result> | Uses<A>>;
  <A extends AnyGen, B extends AnyGen, Result>(
    a: A,
    b: B,
    body: Body<[A, B], Result>,
  ): Property<Needs<Result> | Uses<A | B>>;
  <A extends AnyGen, B extends AnyGen, C extends AnyGen, Result>(
    a: A,
    b: B,
    c: C,
    body: Body<[A, B, C], Result>,
  ): Property<Needs<Result> | Uses<A | B | C>>;
  <A extends AnyGen, B extends AnyGen, C extends AnyGen, D extends AnyGen, Result>(
    a: A,
    b: B,
    c: C,
    d: D,
    body: Body<[A, B, C, D], Result>,
  ): Property<Needs<Result> | Uses<A | B | C | D>>;
  <const Gens extends ReadonlyArray<AnyGen>, Result>(
    ...args: [...gens: Gens, body: Body<Gens, Result>]
  ): Property<Needs<Result> | Uses<Gens[number]>>;
} = (...args: Array<unknown>): Property => {
  const gens = args.slice(0, -1) as Array<AnyGen>;
  const body = args.at(-1) as (...args: Array<unknown>) => unknown;
  gens.forEach((gen, i) => expectGen("Property.forAll", `argument ${i + 1}`, gen));
  expectFunction("Property.forAll", "the last argument", body);

  // The usual case needs no array, and no spread call, which costs as much as drawing an integer.
  if (gens.length === 1) return makeProperty(forOne(gens[0], body), 1);

  const later = (step: Step<unknown>, t: RunningCase, values: Array<unknown>, i: number) =>
    andThen(step, (value) => run(t, values.with(i, value), i + 1));
  const run = (t: RunningCase, values: Array<unknown>, from: number): Step<unknown> => {
    for (let i = from; i < gens.length; i++) {
      const step = take(gens[i], t);
      if (step instanceof Halt) return later(step, t, values, i);
      values[i] = step;
    }
    values[gens.length] = t;
    return t.shouldSkip() ? skipped : body(...values);
  };
  return makeProperty((t) => run(t, slots(args.length), 0), gens.length);
};

function forOne(gen: AnyGen, body: (value: unknown, t: Case) => unknown): Start {
  const call = (value: unknown, t: RunningCase): unknown =>
    t.shouldSkip() ? skipped : body(value, t);
  const later = (step: Step<unknown>, t: RunningCase) => andThen(step, (value) => call(value, t));
  return (t) => {
    const step = take(gen, t);
    return step instanceof Halt ? later(step, t) : call(step, t);
  };
}

/**
 * A property that draws and runs Effects in any order, by `yield*`. It fails as a body does.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * Property.assertSync(Property.gen(function* () {
 *   const xs = yield* Gen.array(Gen.int(), { minLength: 1 });
 *   return Math.max(...xs) >= (yield* Gen.elements(xs));
 * }));
 * ```
 */
export function gen<G extends AnyGen, Result>(
  body: (t: Case) => Generator<G, Result, never>,
): Property<Exclude<Effect.Services<G>, Sampler> | Needs<Result>> {
  expectFunction("Property.gen", "the body", body);
  if (Object.prototype.toString.call(body).includes("Async")) {
    refuse("Property.gen", "the body", "a function* that is not async", body);
  }
  return makeProperty((t) =>
    t.shouldSkip()
      ? skipped
      : drive("Property.gen", t.cursor, body(t), (next) =>
        isGen(next) ? take(next, t) : new Paused(next))
  );
}
