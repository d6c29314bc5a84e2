/** The `test` function that every runner's entry exports. @module */
import process from "node:process";
import * as Effect from "effect/Effect";
import { type AnyGen, expectGen } from "../gen/core.ts";
import { OPTION_NAMES, type Options, readOptions } from "../property/api/options.ts";
import { type Body, forAll, type Needs, type Property, startOf } from "../property/api/property.ts";
import type { Sampler } from "../gen/runtime/sampler.ts";
import {
  expectBoolean,
  expectFunction,
  expectName,
  expectOptions,
  refuse,
  toMillis,
} from "../usage.ts";
import { type CallSite, callSiteOf, pointAt } from "./call_site.ts";
import { numbered } from "./naming.ts";
import { type Running, runTest } from "./run_test.ts";

/**
 * `Property.Options`, which `deno doc` does not find inside its namespace.
 * @ignore
 */
type CheckOptions<R> = Options<R>;

/**
 * The options of a check, and those that go to the runner. `layer` provides the services `R`.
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
export interface TestOptions<R = never> extends CheckOptions<R> {
  /** Has the runner skip the test. */
  readonly skip?: boolean | undefined;
  /** Has the runner skip the tests that are not marked so. */
  readonly only?: boolean | undefined;
  /** The runner's limit on the whole test; none by default. `timeout` is that of one case. */
  readonly testTimeout?: CheckOptions<R>["timeout"];
}

/** Options whose `layer` provides all the services `R`. */
type Providing<R> = [R] extends [never] ? TestOptions
  : TestOptions<R> & { readonly layer: NonNullable<Options<R>["layer"]> };

/**
 * The options, which may be left out unless a layer is needed. `R` is `unknown` while TypeScript has
 * yet to look at a generator.
 */
type OptionsFor<R> = unknown extends R ? [options?: TestOptions]
  : [R] extends [never] ? [options?: TestOptions]
  : [options: Providing<R>];

/** The services that generators and a body's result need. */
type Services<Gens extends ReadonlyArray<AnyGen>, Result> = NoInfer<
  Exclude<Effect.Services<Gens[number]>, Sampler> | Needs<Result>
>;

/**
 * Declares a test, of a property or of generators and a body.
 * @ignore
 */
interface Declare {
  // As in `Property.forAll`, a few generators are spelled out for the sake of inference.
  <A extends AnyGen, Result>(
    name: string,
    a: A,
    body: Body<[A], Result>,
    ...options: OptionsFor<Services<[A], Result>>
  ): void;
  <A extends AnyGen, B extends AnyGen, Result>(
    name: string,
    a: A,
    b: B,
    body: Body<[A, B], Result>,
    ...options: OptionsFor<Services<[A, B], Result>>
  ): void;
  <A extends AnyGen, B extends AnyGen, C extends AnyGen, Result>(
    name: string,
    a: A,
    b: B,
    c: C,
    body: Body<[A, B, C], Result>,
    ...options: OptionsFor<Services<[A, B, C], Result>>
  ): void;
  <A extends AnyGen, B extends AnyGen, C extends AnyGen, D extends AnyGen, Result>(
    name: string,
    a: A,
    b: B,
    c: C,
    d: D,
    body: Body<[A, B, C, D], Result>,
    ...options: OptionsFor<Services<[A, B, C, D], Result>>
  ): void;
  <const Gens extends ReadonlyArray<AnyGen>, Result>(
    // Options that may be left out after a rest parameter take an overload; this one has no layer.
    name: [Services<Gens, Result>] extends [never] ? string : "a test that needs the option layer",
    ...args: [...gens: Gens, body: Body<Gens, Result>]
  ): void;
  <const Gens extends ReadonlyArray<AnyGen>, Result>(
    name: string,
    ...args: [...gens: Gens, body: Body<Gens, Result>, options: Providing<Services<Gens, Result>>]
  ): void;
  (name: string, property: Property): void;
  <R>(name: string, property: Property<R>, options: Providing<NoInfer<R>>): void;
}

/**
 * Declares a test.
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
export interface Test extends Declare {
  /** Declares a test that the runner skips. */
  readonly skip: Declare;
  /** Declares a test that the runner runs alone. */
  readonly only: Declare;
}

/** A test, as a runner is told of it. */
interface Declared {
  readonly name: string;
  readonly site: CallSite;
  /** Only those that are set: a false one overrules its suite's in Vitest, and Node warns of it. */
  readonly marks: { readonly skip?: true; readonly only?: true };
  /** In milliseconds. */
  readonly timeout: number | undefined;
  readonly run: (running: Running) => Promise<void>;
}

/** A longer timeout, of over 23 days, counts as none: the runners' timers would overflow. */
const MAX_TIMEOUT = 2e9;

/** The `test` of the runner that `register` speaks to. */
export function makeTest(register: (test: Declared) => void): Test {
  const declareWith = (marks: TestOptions): Declare =>
    function declare(name: string, ...args: Array<unknown>): void {
      const site = callSiteOf(declare);
      try {
        const [property, options] = readArguments(args);
        register(declared(name, site, property, { ...options, ...marks }));
      } catch (error) {
        throw pointAt(site, error);
      }
    };
  return Object.assign(declareWith({}), {
    skip: declareWith({ skip: true }),
    only: declareWith({ only: true }),
  });
}

function readArguments(args: ReadonlyArray<unknown>): [Property, TestOptions] {
  const isProperty = startOf(args[0]) !== undefined;
  const found = args.findLastIndex((arg) => typeof arg === "function" && !Effect.isEffect(arg));
  const last = isProperty ? 0 : found < 0 ? args.length - 1 : found;
  const [options = {}, ...extra] = args.slice(last + 1);
  if (!isProperty) {
    expectFunction("test", "the body", args[last]);
    args.slice(0, last).forEach((gen, i) => expectGen("test", `argument ${i + 2}`, gen));
  }
  expectOptions("test", options, [...OPTION_NAMES, "skip", "only", "testTimeout"]);
  if (extra.length > 0) refuse("test", "what follows the options", "nothing", extra[0]);
  const property = isProperty ? args[0] : forAll(...args.slice(0, last + 1) as [() => void]);
  return [property as Property, options as TestOptions];
}

function declared(name: string, site: CallSite, property: Property, given: TestOptions): Declared {
  expectName("test", name);
  const { skip = false, only = false, testTimeout, ...options } = given;
  expectBoolean("test", "skip", skip);
  expectBoolean("test", "only", only);
  readOptions("test", options, false);
  const limit = toMillis("test", "testTimeout", testTimeout) ?? Infinity;
  const timeout = limit > MAX_TIMEOUT ? undefined : Math.ceil(limit);
  // Shrinking must end in time for its report to be seen.
  if (timeout !== undefined) options.shrinkTimeLimit ??= timeout / 2;
  // The working directory is read now, since a test may change it.
  const test = { title: numbered(name, site.file), home: process.cwd(), property, options };
  const run = (running: Running): Promise<void> =>
    runTest(test, running).catch((error) => {
      throw pointAt(site, error);
    });
  return { name, site, marks: { ...skip && { skip }, ...only && { only } }, timeout, run };
}
