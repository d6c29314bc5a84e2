/** Properties: generators with a body that must hold for their values. @module */
import type * as Effect from "effect/Effect";
import type { Values } from "../../gen/collections/collections.ts";
import type { AnyGen } from "../../gen/core.ts";
import { drive, expectGen, isGen, take } from "../../gen/runtime/parse.ts";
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

/** The two steps of a case. They are apart so that the runner can act between them. */
export interface Definition<Drawn = unknown> {
  /** The generators of a `forAll`. A property that draws as it runs has none. */
  readonly gens: ReadonlyArray<AnyGen>;
  /** Draws from `gens`. */
  draw(t: RunningCase): Step<Drawn>;
  /** Calls the user's code. The result may be more work: a promise, an Effect or a property. */
  call(drawn: Drawn, t: RunningCase): unknown;
  /** Gives the text that a pass shows in place of the table of labels. It must be safe to print. */
  readonly describeLabels?: (counts: ReadonlyMap<string, number>) => string;
}

const define = <R, Drawn>(definition: Definition<Drawn>): Property<R> =>
  ({ "~whittle/Property": definition }) as unknown as Property<R>;

/** The property that calls `body` for each case, which draws what it needs as it runs. */
export const makeProperty = <R>(body: (t: RunningCase) => unknown): Property<R> =>
  define({ gens: [], draw: () => undefined, call: (_, t) => body(t) });

/** The same property, with its own report of the labels. */
export const withLabelReport = <R>(
  property: Property<R>,
  describeLabels: NonNullable<Definition["describeLabels"]>,
): Property<R> => define({ ...definitionOf(property)!, describeLabels });

/** The {@link Definition} of a property, or undefined for any other value. */
export const definitionOf = (value: unknown): Definition | undefined =>
  typeof value === "object" && value !== null && "~whittle/Property" in value
    ? value["~whittle/Property"] as Definition
    : undefined;

/** The second step, once the first has ended, unless the shrinker knows its outcome. */
export const callWhenDrawn = (
  definition: Definition,
  step: Step<unknown>,
  t: RunningCase,
): unknown => andThen(step, (drawn) => t.shouldSkip() ? skipped : definition.call(drawn, t));

/** Both steps of a property. */
export const drawAndCall = (definition: Definition, t: RunningCase): unknown =>
  callWhenDrawn(definition, definition.draw(t), t);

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
  if (gens.length === 1) {
    return define({
      gens,
      draw: (t) => take(gens[0], t),
      call: (value, t) => body(value, t),
    });
  }

  const later = (step: Step<unknown>, t: RunningCase, values: Array<unknown>, i: number) =>
    andThen(step, (value) => drawFrom(t, values.with(i, value), i + 1));
  const drawFrom = (t: RunningCase, values: Array<unknown>, from: number): Step<Array<unknown>> => {
    for (let i = from; i < gens.length; i++) {
      const step = take(gens[i], t);
      if (step instanceof Halt) return later(step, t, values, i);
      values[i] = step;
    }
    values[gens.length] = t;
    return values;
  };
  return define<never, Array<unknown>>({
    gens,
    draw: (t) => drawFrom(t, slots(args.length), 0),
    call: (values) => body(...values),
  });
};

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
    drive(
      "Property.gen",
      t.cursor,
      body(t),
      (next) => isGen(next) ? take(next, t) : new Paused(next),
    )
  );
}
