/** Checks a property: reads the options, and gives the phases a runner of their own. @module */
import * as Effect from "effect/Effect";
import * as Scheduler from "effect/Scheduler";
import type { StatusLine } from "../../report/terminal.ts";
import { counted } from "../../report/text.ts";
import { refuse } from "../../usage.ts";
import { type Options, readOptions } from "./options.ts";
import { runPhases } from "../failure/phases.ts";
import { definitionOf, type Property } from "./property.ts";
import type { Result } from "./result.ts";
import { observerFor } from "../run/observer.ts";
import { Runner } from "../run/runner.ts";
import { Session } from "../run/session.ts";

/** What the caller of a check, not the user, decides. */
export interface RunMode {
  /** Whether a body must not return work to wait for. */
  readonly sync?: boolean | undefined;
  readonly statusLine?: StatusLine | undefined;
}

/** {@link check} under the name of its caller. */
export function checkAs(
  where: string,
  property: Property<unknown>,
  options: Options<never, unknown> = {},
  { sync = false, statusLine }: RunMode = {},
): Effect.Effect<Result> {
  const { gens } = definitionOf(property) ??
    refuse(where, "the first argument", "a property", property);
  const settle = readOptions(where, options, sync);
  for (const name of ["examples", "from"] as const) {
    options[name]?.forEach((values, i) => {
      if (values.length >= gens.length) return;
      refuse(where, `${name}[${i}]`, `an array of ${counted(gens.length, "argument")}`, values);
    });
  }
  return Effect.contextWith((context) => {
    const settings = settle();
    const runner = new Runner(property, settings, context, observerFor(settings));
    return Effect.gen(() => runPhases(new Session(runner, settings, statusLine))).pipe(
      Effect.ensuring(runner.close),
      Effect.provideService(Scheduler.Scheduler, runner.scheduler),
      // The runner decides when to let the event loop turn.
      Effect.provideService(Scheduler.PreventSchedulerYield, true),
    );
  });
}

/**
 * Looks for a case that breaks the property, and shrinks it. A failing property is a result, not an
 * error.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 *
 * const small = Property.forAll(Gen.int({ min: 0, max: 100 }), (n) => n < 12);
 * const result = await Effect.runPromise(Property.check(small));
 * assert.deepEqual(result._tag === "Falsified" && result.counterexample, [12]);
 * ```
 */
export const check = <R, Provided = never, Needed = never>(
  property: Property<R>,
  options?: Options<Provided, Needed>,
): Effect.Effect<Result, never, Exclude<R, Provided> | Needed> =>
  checkAs("Property.check", property, options);
