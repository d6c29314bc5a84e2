/** The options of a check. @module */
import type * as Duration from "effect/Duration";
import * as Layer from "effect/Layer";
import { freshSeed } from "../../picking/rng.ts";
import type { Mode } from "../../shrink/passes.ts";
import {
  expectBoolean,
  expectFunction,
  expectInteger,
  expectOneOf,
  expectOptions,
  refuse,
  toMillis,
} from "../../usage.ts";
import type { Observation } from "./observation.ts";
import type { RunnerSettings } from "../run/runner.ts";
import type { Store } from "./store.ts";

/**
 * How a property is checked. `layer` provides the services `Provided`, and needs `Needed`.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * const thorough: Property.Options = { runs: 1000, timeout: "1 second" };
 * Property.assertSync(Property.forAll(Gen.int(), (n) => Number.isInteger(n)), thorough);
 * ```
 */
export interface Options<Provided = never, Needed = never> {
  /** How many cases must pass; 100 by default. With `shard`, the total over all shards. */
  readonly runs?: number | undefined;
  /** Any safe integer; random by default. Case `i` depends only on the seed and `i`. */
  readonly seed?: number | undefined;
  /** The token of a failure. Only that case runs. */
  readonly replay?: string | undefined;
  /** Argument arrays, tried before any other case. They are not shrunk. */
  readonly examples?: ReadonlyArray<ReadonlyArray<unknown>> | undefined;
  /** Argument arrays that are turned into sample trees. One that fails is shrunk. */
  readonly from?: ReadonlyArray<ReadonlyArray<unknown>> | undefined;
  /** Keeps failures, which the next check tries first. */
  readonly store?: Store | undefined;
  /** What the property is called in a store and in observations. */
  readonly name?: string | undefined;
  /** `"structural"` by default. `"local"` never moves a sample from one generator to another. */
  readonly shrink?: "structural" | "local" | "none" | undefined;
  /** Whether to mark the parts of a counterexample that may be anything; true by default. */
  readonly explain?: boolean | undefined;
  /** Whether the report shows the first failing input and each shrink step. */
  readonly verbose?: boolean | undefined;
  /** The longest that one case may take. By default, a case may wait for 10 seconds. */
  readonly timeout?: Duration.Input | undefined;
  /** When the search stops starting new cases. None by default. */
  readonly timeLimit?: Duration.Input | undefined;
  /** When shrinking stops, with the best case so far; 30 seconds by default. */
  readonly shrinkTimeLimit?: Duration.Input | undefined;
  /** Built anew for each case and each shrink run, and released before the next. */
  readonly layer?: Layer.Layer<Provided, unknown, Needed> | undefined;
  /** Whether each case, its `layer` included, runs under a drawn schedule and a virtual clock. */
  readonly simulate?: boolean | undefined;
  /** Called before each run of the body, in every phase. It may be async. */
  readonly beforeEach?: (() => unknown) | undefined;
  /** Called after each run of the body, however that ended. It may be async. */
  readonly afterEach?: (() => unknown) | undefined;
  /** Holds back what cases write to the console, and shows only the counterexample's in the report. */
  readonly captureOutput?: boolean | undefined;
  /** `false` keeps the search blind when the code is instrumented. */
  readonly guided?: boolean | undefined;
  /** Gets a record of each run of the property. It is not waited for. */
  readonly observe?: ((observation: Observation) => void) | undefined;
  /** Runs only the cases whose number leaves `index` when divided by `count`. */
  readonly shard?: { readonly index: number; readonly count: number } | undefined;
}

/** Options that have been checked, with their defaults. Times are in milliseconds. */
export interface Settings
  extends RunnerSettings, Pick<Options, "replay" | "store" | "name" | "observe" | "captureOutput"> {
  readonly runs: number;
  readonly seed: number;
  readonly examples: ReadonlyArray<ReadonlyArray<unknown>>;
  readonly from: ReadonlyArray<ReadonlyArray<unknown>>;
  readonly guided: boolean;
  readonly shrink: Mode;
  readonly explain: boolean;
  readonly verbose: boolean;
  readonly timeLimit: number | undefined;
  readonly shrinkTimeLimit: number;
  readonly shard: { readonly index: number; readonly count: number };
}

/** The names in {@link Options}. */
export const OPTION_NAMES: ReadonlyArray<string> = [
  "runs",
  "seed",
  "replay",
  "examples",
  "store",
  "name",
  "shrink",
  "explain",
  "verbose",
  "timeout",
  "timeLimit",
  "shrinkTimeLimit",
  "layer",
  "shard",
  "observe",
  "from",
  "guided",
  "simulate",
  "beforeEach",
  "afterEach",
  "captureOutput",
];

const isStore = (store: Partial<Store> | null): boolean =>
  [store?.load, store?.save, store?.remove].every((method) => typeof method === "function");

function expectValid(where: string, options: Options<never, unknown>): void {
  expectOptions(where, options, OPTION_NAMES);
  const given = <K extends keyof Options>(
    name: K,
    expect: (where: string, name: K, value: NonNullable<typeof options[K]>) => void,
  ): void => options[name] === undefined ? undefined : expect(where, name, options[name]!);
  const must = <K extends keyof Options>(
    name: K,
    expected: string,
    isValid: (value: NonNullable<typeof options[K]>) => boolean,
  ): void => given(name, (_, __, value) => isValid(value) || refuse(where, name, expected, value));

  given("runs", (...args) => expectInteger(...args, 1));
  given("seed", expectInteger);
  must("replay", "a token, as a string", (token) => typeof token === "string");
  for (const name of ["examples", "from"] as const) {
    must(name, "an array of argument arrays", Array.isArray);
    for (const [i, values] of options[name]?.entries() ?? []) {
      if (!Array.isArray(values)) refuse(where, `${name}[${i}]`, "an array of arguments", values);
    }
  }
  must("store", "a Store, such as memory() or directory(path)", isStore);
  must("name", "a string", (name) => typeof name === "string");
  given("shrink", (...args) => expectOneOf(...args, ["structural", "local", "none"]));
  for (const name of ["explain", "verbose", "guided", "simulate", "captureOutput"] as const) {
    given(name, expectBoolean);
  }
  for (const name of ["observe", "beforeEach", "afterEach"] as const) given(name, expectFunction);
  must("layer", "a Layer", Layer.isLayer);
  must("shard", "{ index, count }", (shard) => Object(shard) === shard);
  given("shard", (_, __, shard) => {
    expectOptions(`${where}: shard`, shard, ["index", "count"]);
    expectInteger(where, "shard.count", shard.count, 1);
    expectInteger(where, "shard.index", shard.index, 0, shard.count - 1);
  });
}

/** Throws on a bad option. The result gives the settings of a run, from its seed if none is set. */
export function readOptions(
  where: string,
  options: Options<never, unknown>,
  sync: boolean,
): (seed: number | undefined) => Settings {
  expectValid(where, options);
  const { runs = 100, examples = [], shard = { index: 0, count: 1 }, seed, layer } = options;
  const { shrink = "structural", explain = true, verbose = false } = options;
  const { from = [], guided = true, simulate = false } = options;
  if (simulate && sync) {
    refuse(where, "simulate", "left out, since a simulation waits; use Property.assert", simulate);
  }
  const settings = {
    ...options,
    runs,
    examples,
    from,
    guided,
    simulate,
    shard,
    layer,
    shrink,
    explain,
    verbose,
    sync,
    timeout: toMillis(where, "timeout", options.timeout),
    timeLimit: toMillis(where, "timeLimit", options.timeLimit),
    shrinkTimeLimit: toMillis(where, "shrinkTimeLimit", options.shrinkTimeLimit) ?? 30_000,
  };
  return (earlier) => ({ ...settings, seed: seed ?? earlier ?? freshSeed() });
}
