/** The parameters of a run, their global defaults, and the types of its result. @module */
import type { Random } from "../random.ts";
import type { Value } from "./arbitrary.ts";

/** How long a collection, or how deep a recursive value, may be. */
export type Size = "xsmall" | "small" | "medium" | "large" | "xlarge";

/** How much a run keeps of the cases that it tried. */
export enum VerbosityLevel {
  None = 0,
  Verbose = 1,
  VeryVerbose = 2,
}

/** How one case ended. */
export enum ExecutionStatus {
  Success = 0,
  Skipped = -1,
  Failure = 1,
}

/** A case that ran. `children` is always empty. */
export interface ExecutionTree<Ts> {
  status: ExecutionStatus;
  value: Ts;
  children: Array<ExecutionTree<Ts>>;
}

const FOOTPRINT = Symbol.for("fast-check/PreconditionFailure");

/** What `pre` throws to discard a case. */
export class PreconditionFailure extends Error {
  /** The engine, and fast-check itself, know the error by this. */
  readonly footprint: symbol = FOOTPRINT;

  constructor(readonly interruptExecution: boolean = false) {
    super("fc.pre was false");
  }

  static isFailure(error: unknown): error is PreconditionFailure {
    return (error as Partial<PreconditionFailure> | undefined)?.footprint === FOOTPRINT;
  }
}

/** Why a case failed. */
export type PropertyFailure = { error: unknown };

/** How a case ended; `null` is a pass. */
export type Verdict = PreconditionFailure | PropertyFailure | null;

/** What fast-check 5 passes to a predicate after its values. */
export interface PredicateExecutionContext {
  /** Aborted when the case times out. */
  readonly signal?: AbortSignal | undefined;
}

/** Runs a predicate on its arguments. */
export type Run<Ts> = (
  values: Ts,
  context?: PredicateExecutionContext,
) => Verdict | Promise<Verdict>;

type Generate<Ts> = (random: Random, runId?: number) => Value<Ts>;

/** What a plugin adds to one run. `decorateGenerate` is refused. */
export type PluginInstance<Ts> = {
  decorateGenerate?: (generate: Generate<Ts>) => Generate<Ts>;
  decorateRun?: (run: Run<Ts>) => Run<Ts>;
  beforeAll?: () => Promise<void> | void;
  onAllRunsComplete?: (details: RunDetails<Ts>) => Promise<void> | void;
  afterAll?: () => Promise<void> | void;
  /** Private: the parameters that a built-in plugin stands for. */
  "~whittle/Parameters"?: Parameters<Ts>;
};

/** What the plugins of one run share. */
export type PluginStore = {
  get: <T>(key: symbol) => T | undefined;
  set: <T>(key: symbol, value: T) => void;
};

/** A plugin, which is called once for each run. */
export type Plugin<Ts> = (index: number, store: PluginStore) => PluginInstance<Ts>;

/** A plugin for any property. */
export type UniversalPlugin = <Ts>(index: number, store: PluginStore) => PluginInstance<Ts>;

/** The name of a random generator. It has no effect. */
export type RandomType =
  | "mersenne"
  | "congruential"
  | "congruential32"
  | "xorshift128plus"
  | "xoroshiro128plus";

/** The parameters of `assert`, `check` and `sample`. */
export interface Parameters<T = void> {
  seed?: number;
  /** The `counterexamplePath` of a whittle run. One that fast-check printed is refused. */
  path?: string;
  /** The token in a report. Only that case runs. */
  replay?: string;
  randomType?: RandomType | ((seed: number) => unknown);
  numRuns?: number;
  maxSkipsPerRun?: number;
  timeout?: number;
  skipAllAfterTimeLimit?: number;
  interruptAfterTimeLimit?: number;
  markInterruptAsFailure?: boolean;
  skipEqualValues?: boolean;
  ignoreEqualValues?: boolean;
  logger?(line: string): void;
  unbiased?: boolean;
  verbose?: boolean | VerbosityLevel;
  examples?: ReadonlyArray<T>;
  endOnFailure?: boolean;
  reporter?: (details: RunDetails<T>) => void;
  asyncReporter?: (details: RunDetails<T>) => Promise<void>;
  includeErrorInReport?: boolean;
  errorWithCause?: boolean;
  noDefaultPlugins?: boolean;
  noGlobalPlugins?: boolean;
  plugins?: ReadonlyArray<Plugin<T>>;
}

/** What every result of `check` has. */
export interface RunDetailsCommon<Ts> {
  failed: boolean;
  interrupted: boolean;
  numRuns: number;
  numSkips: number;
  numShrinks: number;
  seed: number;
  counterexample: Ts | null;
  /** A replay token, which `path` accepts. */
  counterexamplePath: string | null;
  error: string | null;
  errorInstance: unknown;
  failures: Array<Ts>;
  executionSummary: Array<ExecutionTree<Ts>>;
  verbose: VerbosityLevel;
  runConfiguration: Parameters<Ts>;
  /** whittle's report. */
  report: string;
}

/** A run that found a counterexample. */
export interface RunDetailsFailureProperty<Ts> extends RunDetailsCommon<Ts> {
  failed: true;
  counterexample: Ts;
  counterexamplePath: string;
  error: string;
}

interface WithoutCounterexample<Ts, Failed extends boolean> extends RunDetailsCommon<Ts> {
  failed: Failed;
  counterexample: null;
  counterexamplePath: null;
  error: null;
  errorInstance: null;
}

/** A run that discarded too many cases. */
export type RunDetailsFailureTooManySkips<Ts> = WithoutCounterexample<Ts, true>;

/** A run that failed because its time ran out. */
export type RunDetailsFailureInterrupted<Ts> = WithoutCounterexample<Ts, true>;

/** A run of which a plugin's `beforeAll` threw. */
export type RunDetailsFailurePluginSetup<Ts> = WithoutCounterexample<Ts, true>;

/** A run that passed. */
export type RunDetailsSuccess<Ts> = WithoutCounterexample<Ts, false>;

/** The result of `check`. */
export type RunDetails<Ts> =
  | RunDetailsFailureProperty<Ts>
  | RunDetailsFailureTooManySkips<Ts>
  | RunDetailsSuccess<Ts>;

/** A hook around each case of every property. */
export type GlobalPropertyHookFunction = () => void;

/** A hook around each case of every asynchronous property. */
export type GlobalAsyncPropertyHookFunction = (() => Promise<unknown>) | (() => void);

/** The defaults of every run and every arbitrary. */
export type GlobalParameters = Omit<Parameters<unknown>, "path" | "examples" | "plugins"> & {
  beforeEach?: GlobalPropertyHookFunction;
  afterEach?: GlobalPropertyHookFunction;
  asyncBeforeEach?: GlobalAsyncPropertyHookFunction;
  asyncAfterEach?: GlobalAsyncPropertyHookFunction;
  baseSize?: Size;
  defaultSizeToMaxWhenMaxSpecified?: boolean;
};

// fast-check's API requires this mutable global state. No check changes it.
let globals: GlobalParameters = {};

/** Replaces the defaults. Sizes apply to the arbitraries that are made afterwards. */
export const configureGlobal = (parameters: GlobalParameters): void => void (globals = parameters);

/** The current defaults. */
export const readConfigureGlobal = (): GlobalParameters => globals;

/** Removes all defaults. */
export const resetConfigureGlobal = (): void => configureGlobal({});
