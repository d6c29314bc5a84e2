/** Checks that reject, throw or fail unless the property passed. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { keepCallers } from "../../report/stack.ts";
import { coloured, StatusLine } from "../../report/terminal.ts";
import { fieldOf } from "../../report/thrown.ts";
import { UsageError } from "../../usage.ts";
import type { RunMode } from "../run/session.ts";
import { checkAs } from "./check.ts";
import type { Options } from "./options.ts";
import type { Property } from "./property.ts";
import type { Passed, Result } from "./result.ts";

/**
 * A property did not pass. The message is the report, and `cause` the original error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const never = Property.forAll(Gen.int(), () => false);
 * assert.throws(() => Property.assertSync(never), Property.PropertyError);
 * ```
 */
export class PropertyError extends Error {
  // Runners print an error's own fields, and the message says all that these would.
  readonly #result: Exclude<Result, Passed>;

  /** On a terminal, the message is in colour. */
  constructor(result: Exclude<Result, Passed>) {
    super(coloured(result.report), "error" in result ? { cause: result.error } : undefined);
    this.#result = result;
    const hidden = { writable: true, configurable: true };
    Object.defineProperty(this, "name", { value: "PropertyError", ...hidden });
    // Editors and runners offer a comparison of these two.
    for (const key of ["actual", "expected"]) {
      const value = fieldOf(this.cause, key);
      if (value !== undefined) Object.defineProperty(this, key, { value, ...hidden });
    }
  }

  /** For `Effect.catchTag`. */
  get _tag(): "PropertyError" {
    return "PropertyError";
  }

  /** What the check found. */
  get result(): Exclude<Result, Passed> {
    return this.#result;
  }
}

/** Options whose `layer` provides all the services `R`. They may be left out if there are none. */
type Providing<R> = [R] extends [never] ? [options?: Options]
  : [options: Options<R> & { readonly layer: NonNullable<Options<R>["layer"]> }];

/**
 * The signatures of an assertion. The first is for the compiler's message, which names a service
 * that is missing only if some signature has the right number of arguments.
 * @ignore
 */
interface Assertion<Result> {
  (property: Property): Result;
  <R>(property: Property<R>, ...options: Providing<NoInfer<R>>): Result;
}

type AnyOptions = Options<never, unknown>;

/** How an assertion runs its check. */
interface AssertMode extends RunMode {
  /** Shows the report of a pass. `console.log` by default. */
  readonly say?: (report: string) => void;
}

/** A check that shows its progress, and the report of a pass that has more than a headline. */
function checkAndPrint(
  where: string,
  property: Property<unknown>,
  options: Options<never, unknown> | undefined,
  { say = (report) => console.log(report), ...mode }: AssertMode = {},
): Effect.Effect<Result> {
  const statusLine = new StatusLine();
  return checkAs(where, property, options, { ...mode, statusLine }).pipe(
    Effect.ensuring(Effect.sync(() => statusLine.clear())),
    Effect.tap(({ _tag, report }) =>
      Effect.sync(() => {
        if (_tag === "Passed" && (options?.verbose || report.includes("\n"))) say(report);
      })
    ),
  );
}

/** {@link assertEffect} under the name of its caller. */
export const assertAs = (
  ...args: Parameters<typeof checkAndPrint>
): Effect.Effect<void, PropertyError> =>
  Effect.flatMap(
    checkAndPrint(...args),
    (result) =>
      result._tag === "Passed" ? Effect.void : Effect.fail(keepCallers(new PropertyError(result))),
  );

/**
 * An Effect that fails with a {@link PropertyError} unless the property passes.
 *
 * @example
 * ```ts
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const safe = Property.forAll(Gen.int(), (n) => Effect.succeed(Number.isSafeInteger(n)));
 * await Effect.runPromise(Property.assertEffect(safe));
 * ```
 */
export const assertEffect = <R, Provided = never, Needed = never>(
  property: Property<R>,
  options?: Options<Provided, Needed>,
): Effect.Effect<void, PropertyError, Exclude<R, Provided> | Needed> =>
  assertAs("Property.assertEffect", property, options);

/**
 * Rejects with a {@link PropertyError} unless the property passes.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * await Property.assert(
 *   Property.forAll(Gen.string({ charset: "ascii" }), async (text) => await new Response(text).text() === text),
 * );
 * ```
 */
export const assert: Assertion<Promise<void>> = (
  property: Property<unknown>,
  options?: AnyOptions,
): Promise<void> => rejectUnlessPassed(checkAndPrint("Property.assert", property, options));

/** The error is made outside the fiber, so that its stack leads to the caller. */
async function rejectUnlessPassed(check: Effect.Effect<Result>): Promise<void> {
  const result = await Effect.runPromise(check);
  if (result._tag !== "Passed") throw keepCallers(new PropertyError(result), rejectUnlessPassed);
}

/**
 * Throws a {@link PropertyError} unless the property passes. A body that returns a promise or an
 * Effect is a usage error.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * Property.assertSync(Property.forAll(Gen.int(), (n) => Math.abs(n) >= 0));
 * ```
 */
export const assertSync: Assertion<void> = (
  property: Property<unknown>,
  options?: AnyOptions,
): void => {
  const where = "Property.assertSync";
  const exit = Effect.runSyncExit(checkAndPrint(where, property, options, { sync: true }));
  if (exit._tag === "Success") {
    if (exit.value._tag === "Passed") return;
    throw keepCallers(new PropertyError(exit.value), assertSync);
  }
  const error = Cause.squash(exit.cause);
  if (!Cause.isAsyncFiberError(error)) throw error;
  error.fiber.interruptUnsafe();
  throw new UsageError(`${where} cannot wait for an asynchronous store; use Property.assert`);
};
