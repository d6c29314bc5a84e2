/** The types of the `test` function that every runner's entry exports. @module */
import type * as Effect from "effect/Effect";
import type { AnyGen, Gen } from "../../gen/core.ts";
import type { Sampler } from "../../gen/runtime/sampler.ts";
import type { Options } from "../../property/api/options.ts";
import type { Body, Needs, Property } from "../../property/api/property.ts";

/**
 * `Property.Options`, which `deno doc` does not find inside its namespace.
 * @ignore
 */
type CheckOptions<R, Needed = never> = Options<R, Needed>;

/**
 * What every entry's `test` takes as an input: any generator.
 * @ignore
 */
type PlainInput = AnyGen;

/**
 * The options of a check, and those that go to the runner. `layer` provides the services `R`, and
 * may use the services `Given`, which the suite provides.
 *
 * @example
 * ```ts
 * import { Gen } from "@whittle/check";
 * import { test, type TestOptions } from "@whittle/check/deno";
 *
 * const quick: TestOptions = { runs: 20, testTimeout: "10 seconds" };
 * test("a square is not negative", Gen.int(), (n) => n * n >= 0, quick);
 * ```
 */
export interface TestOptions<R = never, Given = never> extends CheckOptions<R, Given> {
  /** Has the runner skip the test. */
  readonly skip?: boolean | undefined;
  /** Has the runner skip the tests that are not marked so. */
  readonly only?: boolean | undefined;
  /** The limit on the whole test; none by default. `timeout` is that of one case. */
  readonly testTimeout?: CheckOptions<R>["timeout"];
}

/** Options whose `layer` provides all the services `R`. */
type Providing<R, Given> = [R] extends [never] ? TestOptions<never, Given>
  : TestOptions<R, Given> & { readonly layer: NonNullable<Options<R, Given>["layer"]> };

/**
 * The options, which may be left out unless a layer is needed. `R` is `unknown` until TypeScript has
 * inferred the generators.
 */
type OptionsFor<R, Given> = unknown extends R ? [options?: TestOptions<never, Given>]
  : [R] extends [never] ? [options?: TestOptions<never, Given>]
  : [options: Providing<R, Given>];

/** Each generator as it is, and each schema as a generator of its type. */
type AsGens<Inputs extends ReadonlyArray<unknown>> = {
  [K in keyof Inputs]: Inputs[K] extends AnyGen ? Inputs[K]
    : Gen<Inputs[K] extends { readonly Type: infer A } ? A : never>;
};

/** The services that generators and a body's result need, and that the suite does not provide. */
type Missing<Gens extends ReadonlyArray<unknown>, Result, Given> = NoInfer<
  Exclude<Effect.Services<AsGens<Gens>[number]> | Needs<Result>, Sampler | Given>
>;

/** A body that gets the arguments `First` before its generated values. */
type BodyAfter<First extends ReadonlyArray<unknown>, Gens extends ReadonlyArray<unknown>, Result> =
  First extends readonly [] ? Body<AsGens<Gens>, Result>
    : (...args: [...First, ...Parameters<Body<AsGens<Gens>, Result>>]) => Result;

/**
 * Declares a test, of a property or of generators and a body.
 * @ignore
 */
interface Declare<Given, First extends ReadonlyArray<unknown>, Input> {
  // As in `Property.forAll`, a few generators are spelled out for the sake of inference.
  <A extends Input, Result>(
    name: string,
    a: A,
    body: BodyAfter<First, [A], Result>,
    ...options: OptionsFor<Missing<[A], Result, Given>, Given>
  ): void;
  <A extends Input, B extends Input, Result>(
    name: string,
    a: A,
    b: B,
    body: BodyAfter<First, [A, B], Result>,
    ...options: OptionsFor<Missing<[A, B], Result, Given>, Given>
  ): void;
  <A extends Input, B extends Input, C extends Input, Result>(
    name: string,
    a: A,
    b: B,
    c: C,
    body: BodyAfter<First, [A, B, C], Result>,
    ...options: OptionsFor<Missing<[A, B, C], Result, Given>, Given>
  ): void;
  <A extends Input, B extends Input, C extends Input, D extends Input, Result>(
    name: string,
    a: A,
    b: B,
    c: C,
    d: D,
    body: BodyAfter<First, [A, B, C, D], Result>,
    ...options: OptionsFor<Missing<[A, B, C, D], Result, Given>, Given>
  ): void;
  <const Gens extends ReadonlyArray<Input>, Result>(
    // A rest parameter cannot be followed by an optional one, so the next overload has the options.
    name: [Missing<Gens, Result, Given>] extends [never] ? string
      : "a test that needs the option layer",
    ...args: [...gens: Gens, body: BodyAfter<First, Gens, Result>]
  ): void;
  <const Gens extends ReadonlyArray<Input>, Result>(
    name: string,
    ...args: [
      ...gens: Gens,
      body: BodyAfter<First, Gens, Result>,
      options: Providing<Missing<Gens, Result, Given>, Given>,
    ]
  ): void;
  (name: string, property: Property<Given>): void;
  <R>(
    name: string,
    property: Property<R>,
    options: Providing<NoInfer<Exclude<R, Given>>, Given>,
  ): void;
}

/**
 * The arguments that a row of `test.each` stands for.
 * @ignore
 */
type Cells<Row> = Row extends ReadonlyArray<unknown> ? Row : [Row];

/**
 * Declares a test. Its suite provides the services `Given`, and its body gets the arguments `First`
 * before the generated values. `Input` is what it takes as a generator.
 *
 * @example
 * ```ts
 * import { Gen } from "@whittle/check";
 * import { type Test, test } from "@whittle/check/deno";
 *
 * function declareLaws(test: Test, merge: (a: number, b: number) => number): void {
 *   test("merge commutes", Gen.int(), Gen.int(), (a, b) => merge(a, b) === merge(b, a));
 * }
 * declareLaws(test, Math.max);
 * ```
 */
export interface Test<
  Given = never,
  First extends ReadonlyArray<unknown> = [],
  Input = PlainInput,
> extends Declare<Given, First, Input> {
  /** Declares a test that the runner skips. */
  readonly skip: Test<Given, First, Input>;
  /** Declares a test that the runner runs alone. */
  readonly only: Test<Given, First, Input>;
  /**
   * Declares a test for each row. The body gets the row first, or its items if it is an array. In
   * the name, `%s` stands for the next item, `%#` for the row's index, and `$key` for a field.
   */
  each<Row extends readonly [unknown, ...Array<unknown>]>(
    rows: ReadonlyArray<Row>,
  ): Test<Given, [...First, ...Row], Input>;
  /** Declares a test for each row. */
  each<Row>(rows: ReadonlyArray<Row>): Test<Given, [...First, ...Cells<Row>], Input>;
  /**
   * A `test` with default options. A test's own options and the environment variables win over
   * them. A test's own `layer` is built on top of the default one.
   */
  withOptions<R = never>(defaults: TestOptions<R, Given>): Test<Given | R, First, Input>;
}
