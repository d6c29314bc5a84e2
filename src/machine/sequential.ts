/** A machine whose commands run one at a time. @module */
import { LENGTH_OPTIONS, type LengthOptions, lengthRange } from "../gen/collections/collections.ts";
import { skipped } from "../property/run/outcome.ts";
import { makeProperty, type Property } from "../property/api/property.ts";
import { statedLengths } from "../picking/picking.ts";
import { makeRange, type Range } from "../picking/range.ts";
import { expectOptions } from "../usage.ts";
import { CallList, Chooser } from "./chooser.ts";
import { GivenCalls, takeGiven } from "./given_calls.ts";
import { definitionOf, type Machine } from "./machine.ts";
import { SystemRun } from "./system_run.ts";
import { sequentialEntry } from "./call_log.ts";

/** Lengths that are picked within the bounds, but shrink to 0: a failure may need fewer calls. */
function callCounts(where: string, options: LengthOptions): Range {
  expectOptions(where, options, LENGTH_OPTIONS);
  const { minLength = options.maxLength === 0 ? 0 : 1 } = options;
  const { maxLength = Math.max(100, minLength) } = options;
  const bounds = lengthRange(where, { minLength, maxLength });
  return makeRange(0, maxLength, { pick: (_, picker) => statedLengths.pick(bounds, picker) });
}

/**
 * The property that the system agrees with its model, on any list of steps: 1 to 100 by default.
 * Each step is drawn from the model as it is then, so every step runs. `counterexample[0]` is the
 * list of steps that ran, which may shrink below `minLength`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Machine, Property } from "@whittle/check";
 *
 * const counter = Machine.make({ initial: 0, setup: () => new Uint8Array(1) }).pipe(
 *   Machine.command("increment", {
 *     run: (cell) => (cell[0]++, cell[0]),
 *     check: (model, _input, output) => output === model + 1,
 *     next: (model) => model + 1,
 *   }),
 * );
 * const long = Machine.sequential(counter, { maxLength: 300 });
 * assert.throws(() => Property.assertSync(long), /256\. increment\(\) -> 0/);
 * ```
 */
export function sequential<Model, System, R>(
  machine: Machine<Model, System, R>,
  options: LengthOptions = {},
): Property<R> {
  const definition = definitionOf("Machine.sequential", machine);
  const chooser = new Chooser("Machine.sequential", definition);
  const counts = callCounts("Machine.sequential", options);
  return makeProperty((t) => {
    if (t.shouldSkip()) return skipped;
    const list = t.cursor.next();
    const run = new SystemRun(definition, t, t.cursor.next());
    if (run.log) run.report(sequentialEntry(run.log), "Model");
    const given = takeGiven(t);
    const calls = given
      ? new GivenCalls(given.value, definition, list, run.log!.calls)
      : new CallList(chooser, list, counts);
    return run.around(run.steps(calls));
  });
}
