/** Checks a property: reads the options, and gives the phases a runner of their own. @module */
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Scheduler from "effect/Scheduler";
import { counted } from "../../report/text.ts";
import { refuse } from "../../usage.ts";
import { type Options, readOptions } from "./options.ts";
import { runPhases } from "../failure/phases.ts";
import { definitionOf, type Property } from "./property.ts";
import type { Result } from "./result.ts";
import { observerFor } from "../run/observer.ts";
import { Runner } from "../run/runner.ts";
import { type RunMode, Session } from "../run/session.ts";
import { installedGuide, type RunCheck } from "../search/guide.ts";
import { Journal, noteFilesOf } from "../guard/journal.ts";
import { holdResources } from "../guard/resources.ts";

/** {@link check} under the name of its caller. */
export function checkAs(
  where: string,
  property: Property<unknown>,
  options: Options<never, unknown> = {},
  mode: RunMode = {},
): Effect.Effect<Result> {
  const { gens } = definitionOf(property) ??
    refuse(where, "the first argument", "a property", property);
  const settle = readOptions(where, options, mode.sync ?? false);
  for (const name of ["examples", "from"] as const) {
    options[name]?.forEach((values, i) => {
      if (values.length >= gens.length) return;
      refuse(where, `${name}[${i}]`, `an array of ${counted(gens.length, "argument")}`, values);
    });
  }
  const { store, name = "", shard, replay } = options;
  const openJournal = (): Journal =>
    new Journal(replay === undefined ? noteFilesOf(store) : undefined, name, shard?.index ?? 0);
  const run: RunCheck = (settings) =>
    Effect.contextWith((context) => {
      const journal = settings.store === store ? openJournal() : new Journal(undefined, name, 0);
      const forRunner = { ...settings, defaultTimeout: mode.defaultTimeout };
      const runner = new Runner(property, forRunner, context, observerFor(settings));
      const session = new Session(runner, settings, journal, mode);
      return Effect.acquireUseRelease(
        Effect.sync(() => holdResources(session)),
        () => Effect.gen(() => runPhases(session)),
        (release, exit) => {
          if (Exit.hasInterrupts(exit)) mode.onInterrupt?.(session.describeRunning());
          return Effect.map(runner.close, release);
        },
      ).pipe(
        Effect.provideService(Scheduler.Scheduler, runner.caller.scheduler),
        // The runner decides when to let the event loop turn.
        Effect.provideService(Scheduler.PreventSchedulerYield, true),
      );
    });
  const supervised = installedGuide()?.supervise?.(where, run) ?? run;
  // The seed of a run that died leads to the input that killed it.
  return Effect.suspend(() => supervised(settle(openJournal().previous?.seed)));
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
