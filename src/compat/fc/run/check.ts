/** `assert` and `check`: the parameters and plugins around an {@link Execution}. @module */
import { now } from "../../../effect_runtime/real_time.ts";
import { PropertyError } from "../../../property/api/assert.ts";
import type { Exhausted, Result } from "../../../property/api/result.ts";
import { keepCallers } from "../../../report/stack.ts";
import { refuse, UsageError } from "../../../usage.ts";
import {
  ExecutionStatus,
  type Parameters,
  type PluginInstance,
  readConfigureGlobal,
  type Run,
  type RunDetails,
} from "../parameters.ts";
import { stringify } from "../stringify.ts";
import { Execution } from "./execution.ts";
import { runSteps, type Steps } from "./maybe_async.ts";
import { startPlugins } from "./plugins.ts";
import { ForAll, type IAsyncProperty, type IProperty, type IRawProperty } from "./property.ts";

type Values = Array<unknown>;
type Given = Parameters<Values>;

/** The global parameters under `own`, of which those that are undefined do not count. */
export function withGlobals<Ts>(...own: Array<Parameters<Ts> | undefined>) {
  const given = [readConfigureGlobal(), ...own].flatMap((one) => Object.entries(one ?? {}));
  const defined = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  return { numRuns: 100, ...defined as Parameters<Ts> };
}

interface Finished {
  readonly details: RunDetails<Values>;
  readonly result: Result;
}

function finished(execution: Execution, found: Result, parameters: Given & { numRuns: number }) {
  const { cases, deadline = Infinity, examplesRun } = execution;
  const failure = "counterexample" in found ? found : undefined;
  const numRuns = Math.min(found.runs + examplesRun, parameters.numRuns);
  const interrupted = !failure && numRuns < parameters.numRuns && now() >= deadline - 1;
  const mustFinish = parameters.markInterruptAsFailure ||
    parameters.skipAllAfterTimeLimit !== undefined;
  const result = interrupted && mustFinish ? outOfTime(found, numRuns) : found;
  const verbose = Number(parameters.verbose ?? 0);
  const details = {
    failed: result._tag !== "Passed",
    interrupted,
    numRuns,
    numSkips: result.discards,
    numShrinks: result._tag === "Falsified" ? result.shrinks : 0,
    seed: result.seed,
    counterexample: failure?.counterexample ?? null,
    counterexamplePath: result._tag === "Falsified" ? result.replay : failure ? "" : null,
    error: failure ? textOf(failure.error) : null,
    errorInstance: failure ? failure.error : null,
    failures: cases.filter((one) => one.status === ExecutionStatus.Failure).map((one) => one.value),
    executionSummary: cases.filter((one) => verbose > 1 || one.status === ExecutionStatus.Failure),
    verbose,
    runConfiguration: parameters,
    report: result.report,
  };
  return { result, details: details as RunDetails<Values> };
}

const textOf = (error: unknown): string =>
  typeof (error as Error)?.message === "string" ? String(error) : stringify(error);

const outOfTime = ({ seed, discards }: Result, runs: number): Exhausted => ({
  _tag: "Exhausted",
  seed,
  runs,
  discards,
  report: `Interrupted by the time limit after ${runs} cases (seed ${seed})`,
});

/** Calls a hook of every plugin, even if some throw, and adds their errors to `errors`. */
function* callAll<Ts>(
  plugins: ReadonlyArray<PluginInstance<Ts>>,
  call: (plugin: PluginInstance<Ts>) => unknown,
  errors: Array<unknown>,
): Steps<void> {
  for (const plugin of plugins) {
    try {
      yield call(plugin);
    } catch (error) {
      errors.push(error);
    }
  }
}

function* execute(where: string, property: unknown, own: Given | undefined): Steps<Finished> {
  if (!(property instanceof ForAll)) {
    return refuse(where, "the first argument", "made by property or asyncProperty", property);
  }
  const plugins = startPlugins(withGlobals(own));
  if (plugins.some((plugin) => plugin.decorateGenerate)) {
    throw new UsageError(`${where}: a plugin cannot decorate generate, which whittle never calls`);
  }
  const parameters = withGlobals(own, ...plugins.map((plugin) => plugin["~whittle/Parameters"]));
  const run = plugins.reduceRight<Run<Values>>(
    (inner, plugin) => plugin.decorateRun?.(inner) ?? inner,
    (values, context) => property.run(values, context),
  );
  const execution = new Execution(where, property, run, parameters);
  const errors: Array<unknown> = [];
  let end: Finished | undefined;
  yield* callAll(plugins, (plugin) => plugin.beforeAll?.(), errors);
  try {
    if (errors.length === 0) end = finished(execution, yield* execution.result(), parameters);
    if (end) yield* callAll(plugins, (plugin) => plugin.onAllRunsComplete?.(end!.details), errors);
  } finally {
    yield* callAll(plugins.toReversed(), (plugin) => plugin.afterAll?.(), errors);
  }
  if (errors.length > 0) throw errors[0];
  return end!;
}

/** Runs a property, and gives what was found. It is synchronous if the property is. */
export function check<Ts>(
  property: IAsyncProperty<Ts>,
  parameters?: Parameters<Ts>,
): Promise<RunDetails<Ts>>;
export function check<Ts>(property: IProperty<Ts>, parameters?: Parameters<Ts>): RunDetails<Ts>;
export function check<Ts>(
  property: IRawProperty<Ts>,
  parameters?: Parameters<Ts>,
): Promise<RunDetails<Ts>> | RunDetails<Ts>;
export function check(property: unknown, parameters?: Given): unknown {
  return runSteps(function* () {
    return (yield* execute("fc.check", property, parameters)).details;
  }());
}

/** Throws, or rejects, with a `PropertyError` unless the property passes. */
export function assert<Ts>(
  property: IAsyncProperty<Ts>,
  parameters?: Parameters<Ts>,
): Promise<void>;
export function assert<Ts>(property: IProperty<Ts>, parameters?: Parameters<Ts>): void;
export function assert<Ts>(
  property: IRawProperty<Ts>,
  parameters?: Parameters<Ts>,
): Promise<void> | void;
export function assert(property: unknown, parameters?: Given): unknown {
  // After a wait, the stack no longer leads to the caller.
  const { stack = "" } = keepCallers(new Error(), assert);
  return runSteps(function* () {
    const { details, result } = yield* execute("fc.assert", property, parameters);
    const { reporter, asyncReporter, noDefaultPlugins, logger } = details.runConfiguration;
    if (reporter ?? asyncReporter) return void (yield (asyncReporter ?? reporter)!(details));
    if (noDefaultPlugins) return;
    if (result._tag === "Passed") {
      // The lines after the first are warnings.
      if (result.report.includes("\n")) (logger ?? console.log)(result.report);
      return;
    }
    const error = new PropertyError(result);
    const frames = stack.replace(/^Error.*/, "");
    throw Object.assign(error, { stack: `${error.name}: ${error.message}${frames}` });
  }());
}

/** The report of a run that failed. */
export function defaultReportMessage<Ts>(details: RunDetails<Ts> & { failed: true }): string;
export function defaultReportMessage<Ts>(details: RunDetails<Ts>): string | undefined;
export function defaultReportMessage<Ts>({ failed, report }: RunDetails<Ts>): string | undefined {
  return failed ? report : undefined;
}

/** The report of a run that failed. */
export function asyncDefaultReportMessage<Ts>(
  details: RunDetails<Ts> & { failed: true },
): Promise<string>;
export function asyncDefaultReportMessage<Ts>(details: RunDetails<Ts>): Promise<string | undefined>;
export function asyncDefaultReportMessage<Ts>(details: RunDetails<Ts>): Promise<unknown> {
  return Promise.resolve(defaultReportMessage(details));
}
