/** What a check finds. @module */
import type * as Cause from "effect/Cause";

/**
 * What every result has.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const headline = ({ runs, seed }: Property.Summary): string => `${runs} cases, seed ${seed}`;
 * const check = Property.check(Property.forAll(Gen.int(), () => true), { seed: 7 });
 * assert.equal(headline(Effect.runSync(check)), "100 cases, seed 7");
 * ```
 */
export interface Summary {
  /** The seed that runs the same cases again. */
  readonly seed: number;
  /** The generated cases that ran, a failing one included. 1 if a known case ended the check. */
  readonly runs: number;
  /** The cases that were discarded, which `runs` leaves out. */
  readonly discards: number;
  /** The text for a person. Its wording may change between releases. */
  readonly report: string;
}

/**
 * An input that breaks the property.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int(), (n) => n < 10);
 * const result = Effect.runSync(Property.check(property));
 * assert.ok(result._tag === "Falsified");
 * const failures: Array<Property.Failure> = [result, ...result.others];
 * assert.deepEqual(failures.map(({ counterexample }) => counterexample), [[10]]);
 * ```
 */
export interface Failure {
  /** An entry for each `forAll` argument, and for each outermost generator that a body runs. */
  readonly counterexample: ReadonlyArray<unknown>;
  /** What was thrown or failed with. */
  readonly error: unknown;
  /** The whole of an Effect's failure, with its defects and spans. */
  readonly cause?: Cause.Cause<unknown>;
}

/**
 * No case failed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int(), (_, t) => t.label("any"));
 * const result = Effect.runSync(Property.check(property));
 * assert.ok(result._tag === "Passed");
 * assert.deepEqual(result.labels, { any: 100 });
 * ```
 */
export interface Passed extends Summary {
  /** The kind of result. */
  readonly _tag: "Passed";
  /** How many of the `runs` had each label. */
  readonly labels: Readonly<Record<string, number>>;
  /** The highest score that was given to `t.target`, if any was. */
  readonly score?: number;
}

/**
 * A case failed, and was shrunk.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int(), (n) => n < 10);
 * const result = Effect.runSync(Property.check(property));
 * assert.ok(result._tag === "Falsified");
 * assert.throws(() => Property.assertSync(property, { replay: result.replay }), /: 10/);
 * ```
 */
export interface Falsified extends Summary, Failure {
  /** The kind of result. */
  readonly _tag: "Falsified";
  /** The token that the option `replay` takes. */
  readonly replay: string;
  /** The first failing input, before shrinking. */
  readonly original: ReadonlyArray<unknown>;
  /** The shrink steps that were taken. */
  readonly shrinks: number;
  /** Distinct failures that were met on the way, each shrunk. */
  readonly others: ReadonlyArray<Failure>;
}

/**
 * Too many cases were discarded.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int(), (n, t) => t.assume(n === 0.5));
 * const result = Effect.runSync(Property.check(property));
 * assert.equal(result._tag, "Exhausted");
 * ```
 */
export interface Exhausted extends Summary {
  /** The kind of result. */
  readonly _tag: "Exhausted";
}

/**
 * A case failed, but not in every run. It was shrunk as far as repeated runs allowed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * let calls = 0;
 * const property = Property.forAll(Gen.int(), () => calls++ > 0);
 * const result = Effect.runSync(Property.check(property));
 * assert.equal(result._tag, "Flaky");
 * ```
 */
export interface Flaky extends Summary, Failure {
  /** The kind of result. */
  readonly _tag: "Flaky";
  /** The share of its runs in which the counterexample failed, from 0 to 1. */
  readonly rate: number;
  /** The token that the option `replay` takes. It runs the case until that fails. */
  readonly replay: string;
  /** The first failing input, before shrinking. */
  readonly original: ReadonlyArray<unknown>;
  /** The shrink steps that were taken. */
  readonly shrinks: number;
}

/**
 * No case failed, but a share that `t.cover` requires was not met.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int({ min: 1 }), (n, t) => t.cover("zero", n === 0, 0.5));
 * const result = Effect.runSync(Property.check(property));
 * assert.ok(result._tag === "Uncovered");
 * assert.deepEqual(result.uncovered, [{ label: "zero", observed: 0, required: 0.5 }]);
 * ```
 */
export interface Uncovered extends Summary {
  /** The kind of result. */
  readonly _tag: "Uncovered";
  /** How many of the `runs` had each label. */
  readonly labels: Readonly<Record<string, number>>;
  /** The labels that fell short, with shares from 0 to 1. */
  readonly uncovered: ReadonlyArray<
    { readonly label: string; readonly observed: number; readonly required: number }
  >;
}

/**
 * The replay token cannot be read, no longer fits the property, or no longer fails.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const property = Property.forAll(Gen.int(), (n) => n < 10);
 * const result = Effect.runSync(Property.check(property, { replay: "w1_cut" }));
 * assert.equal(result._tag, "Stale");
 * ```
 */
export interface Stale extends Summary {
  /** The kind of result. */
  readonly _tag: "Stale";
}

/**
 * The result of a check. Only `"Passed"` is a pass.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const summary = ({ _tag, runs }: Property.Result): string => `${_tag} after ${runs}`;
 * const result = Effect.runSync(Property.check(Property.forAll(Gen.int(), () => true)));
 * assert.equal(summary(result), "Passed after 100");
 * ```
 */
export type Result = Passed | Falsified | Exhausted | Flaky | Uncovered | Stale;
