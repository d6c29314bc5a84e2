/** Plugins. Most of the built-in ones only stand for parameters. @module */
import type {
  Parameters,
  Plugin,
  PluginInstance,
  UniversalPlugin,
  Verdict,
} from "../parameters.ts";
import { runSteps, type Steps, waitFor } from "./maybe_async.ts";
import { judgeError } from "./property.ts";

/** fast-check's API requires this mutable global state. No check changes it. */
const globalPlugins: Array<Plugin<unknown>> = [];

/** Adds a plugin to every later run: inside those already installed, or with `"pre"` around them. */
export function installGlobalPlugin(plugin: Plugin<unknown>, position?: "pre" | "post"): void {
  globalPlugins.splice(position === "pre" ? 0 : globalPlugins.length, 0, plugin);
}

/** The plugins of one run, the outermost first. */
export function startPlugins<Ts>(parameters: Parameters<Ts>): Array<PluginInstance<Ts>> {
  const { noGlobalPlugins, plugins = [] } = parameters;
  const shared = new Map<symbol, never>();
  const store = {
    get: (key: symbol) => shared.get(key),
    set: (key: symbol, value: unknown) => void shared.set(key, value as never),
  };
  const all = [...noGlobalPlugins ? [] : globalPlugins as Array<Plugin<Ts>>, ...plugins];
  return all.map((plugin, index) => plugin(index, store));
}

type Shorthand = Omit<Parameters<unknown>, "examples" | "plugins" | "reporter" | "asyncReporter">;

const standingFor = (parameters: Shorthand): UniversalPlugin => () => ({
  "~whittle/Parameters": parameters,
});

/** The parameter `unbiased`. */
export const unbiased = (): UniversalPlugin => standingFor({ unbiased: true });

/** The parameter `ignoreEqualValues`. */
export const ignoreEqualValues = (): UniversalPlugin => standingFor({ ignoreEqualValues: true });

/** The parameter `skipEqualValues`. */
export const skipEqualValues = (): UniversalPlugin => standingFor({ skipEqualValues: true });

/** The parameter `timeout`. */
export const timeout = (millis: number): UniversalPlugin => standingFor({ timeout: millis });

/** The options of `interruptAfterTimeLimit`. */
export type InterruptAfterTimeLimitOptions = { failOnInterrupt?: boolean };

/** The parameter `interruptAfterTimeLimit`. */
export const interruptAfterTimeLimit = (
  millis: number,
  { failOnInterrupt = false }: InterruptAfterTimeLimitOptions = {},
): UniversalPlugin =>
  standingFor({ interruptAfterTimeLimit: millis, markInterruptAsFailure: failOnInterrupt });

/** The options of `defaultReporter`. */
export type DefaultReporterOptions = { includeErrorInReport?: boolean };

/** Makes a failed run throw even under `noDefaultPlugins`. The report always has the error. */
export const defaultReporter = (_options?: DefaultReporterOptions): UniversalPlugin =>
  standingFor({ noDefaultPlugins: false });

type Hook<T = void> = () => T | void | Promise<T | void>;

/** A failure of the predicate comes before one of the hook that follows it. */
function* thenRun(verdict: Verdict | Promise<Verdict>, hook: Hook): Steps<Verdict> {
  const first = yield* waitFor(verdict);
  try {
    yield hook();
    return first;
  } catch (error) {
    return first ?? judgeError(error);
  }
}

/** Runs `hook` before each case. A function that it returns runs after the case. */
export const beforeEach = (hook: Hook<Hook>): UniversalPlugin => () => ({
  decorateRun: (run) => (...args) =>
    runSteps(function* () {
      let teardown;
      try {
        teardown = yield* waitFor(hook());
      } catch (error) {
        return judgeError(error);
      }
      return yield* thenRun(run(...args), typeof teardown === "function" ? teardown : () => {});
    }()),
});

/** Runs `hook` after each case, however that ended. */
export const afterEach = (hook: Hook): UniversalPlugin => () => ({
  decorateRun: (run) => (...args) => runSteps(thenRun(run(...args), hook)),
});
