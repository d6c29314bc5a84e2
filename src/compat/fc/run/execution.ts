/** One run of a fast-check property on our engine. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { isPromiseLike } from "effect/Predicate";
import { after, now } from "../../../effect_runtime/real_time.ts";
import { invert } from "../../../gen/invert.ts";
import { uniform } from "../../../gen/sample.ts";
import { freshSeed } from "../../../picking/rng.ts";
import { checkAs } from "../../../property/api/check.ts";
import type { Options } from "../../../property/api/options.ts";
import { forAll } from "../../../property/api/property.ts";
import type { Result } from "../../../property/api/result.ts";
import type { RunningCase } from "../../../property/run/case.ts";
import { Misuse, UsageError } from "../../../usage.ts";
import { makeKeyOf } from "../../../value/key.ts";
import { cloneIfNeeded } from "../arbitrary.ts";
import {
  ExecutionStatus,
  type ExecutionTree,
  type Parameters,
  PreconditionFailure,
  type PredicateExecutionContext,
  type Run,
  type Verdict,
} from "../parameters.ts";
import { type Steps, waitFor } from "./maybe_async.ts";
import type { ForAll } from "./property.ts";

type Values = Array<unknown>;

/** fast-check lets a case wait for ever. This is longer than a test runner waits by default. */
const DEFAULT_TIMEOUT = 60_000;

/** Ends a synchronous check whose predicate has returned a promise. */
class MustWait extends Misuse {}

const isSearching = ({ plan }: RunningCase): boolean => ["search", "guided"].includes(plan.phase);

/** The signal is made only when it is read. */
const contextOf = (t: RunningCase): PredicateExecutionContext => ({
  get signal() {
    return t.signal;
  },
});

/** fast-check takes any number as a seed. */
export const seedOf = (seed: number | undefined): number =>
  seed === undefined ? freshSeed() : Number.isSafeInteger(seed) ? seed : seed * 2 ** 32 | 0;

/** The check of one property, with what `RunDetails` tells of it beyond the result. */
export class Execution {
  /** The cases that ran, if `verbose` is set. */
  readonly cases: Array<ExecutionTree<Values>> = [];
  /** How many of the examples ran. */
  examplesRun = 0;
  /** When the time is up, if there is a limit. */
  readonly deadline: number | undefined;
  private readonly options: Options;
  private readonly examples: ReadonlyArray<Values>;
  private readonly passedBefore = new Set<string>();
  private readonly keyOf = makeKeyOf();
  private waits: boolean;
  private calls = 0;
  /** The promise that ended the synchronous check. */
  private pending: Promise<Verdict> | undefined = undefined;
  private failedExample: Values | undefined = undefined;

  constructor(
    private readonly where: string,
    private readonly property: ForAll,
    private readonly run: Run<Values>,
    private readonly parameters: Parameters<Values> & { numRuns: number },
  ) {
    const { numRuns, examples = [], path, replay = path || undefined } = parameters;
    if (/^[\d:]+$/.test(replay ?? "")) {
      throw new UsageError(
        `${where}: the path "${path}" is fast-check's, and the same seed gives other values here. ` +
          "Put the counterexample in examples, or remove path and pass the replay token of the next report.",
      );
    }
    const limit = parameters.interruptAfterTimeLimit ?? parameters.skipAllAfterTimeLimit;
    const timeLimit = limit === undefined ? undefined : Math.max(limit, 1);
    this.deadline = timeLimit && now() + timeLimit;
    this.waits = property.isAsync();
    this.examples = examples.slice(0, numRuns);
    this.options = {
      ...property.hooks,
      seed: seedOf(parameters.seed),
      // The examples count towards numRuns.
      runs: Math.max(1, Math.min(numRuns - examples.length, Number.MAX_SAFE_INTEGER)),
      examples: this.examples,
      replay,
      shrink: parameters.endOnFailure ? "none" : undefined,
      verbose: !!parameters.verbose,
      timeLimit,
      shrinkTimeLimit: timeLimit,
    };
  }

  /** A failing example is shrunk, if its arbitraries can say which tree gives it. */
  *result(): Steps<Result> {
    const result = yield* this.check(this.options);
    const { failedExample: example, options } = this;
    if (example === undefined || options.shrink === "none" || options.replay) return result;
    if (invert(this.property.values, example)._tag !== "Inverted") return result;
    const shrunk = yield* this.check({ ...options, examples: [], from: [example], runs: 1 });
    return shrunk._tag === "Falsified" ? shrunk : result;
  }

  private *check(options: Options): Steps<Result> {
    const { unbiased, timeout, numRuns, maxSkipsPerRun = 100 } = this.parameters;
    const gens = unbiased ? this.property.gens.map(uniform) : this.property.gens;
    const body = (...args: Values): unknown => this.runCase(args.pop() as RunningCase, args);
    const mode = {
      sync: !this.waits,
      defaultTimeout: DEFAULT_TIMEOUT,
      maxDiscards: maxSkipsPerRun * Math.max(numRuns, 1),
      // Suites listen for unhandled rejections themselves, and fast-check leaves those to them.
      ignoresUncaught: true,
    };
    const check = checkAs(
      this.where,
      forAll(...[...gens, body] as [() => void]),
      // As in fast-check, only an asynchronous case can time out.
      this.waits && timeout !== undefined ? { ...options, timeout: Math.max(timeout, 1) } : options,
      mode,
    );
    const exit = yield* waitFor(
      this.waits ? Effect.runPromiseExit(check) : Effect.runSyncExit(check),
    );
    if (exit._tag === "Success") return exit.value;
    const error = Cause.squash(exit.cause);
    if (!(error instanceof MustWait)) throw error;
    // Start again, with the same seed. If it was the first case, its promise is used there.
    this.waits = true;
    yield this.pending;
    if (this.calls > 1) this.pending = undefined;
    this.examplesRun = 0;
    return yield* this.check(options);
  }

  private runCase(t: RunningCase, given: Values): void | Promise<void> {
    const { numRuns, skipEqualValues, ignoreEqualValues } = this.parameters;
    const isExample = t.plan.phase === "example";
    // The engine runs at least one case of its own.
    if (isSearching(t) && numRuns <= this.examples.length) return;
    const values = isExample ? given.map(cloneIfNeeded) : given;
    const key = skipEqualValues || ignoreEqualValues ? this.keyOf(values) : undefined;
    if (key !== undefined && this.passedBefore.has(key)) return t.assume(!skipEqualValues);
    if (isExample) this.examplesRun++;

    const conclude = (verdict: Verdict): void => {
      const isSkipped = PreconditionFailure.isFailure(verdict);
      const status = ExecutionStatus[isSkipped ? "Skipped" : verdict ? "Failure" : "Success"];
      if (this.parameters.verbose) this.cases.push({ status, value: values, children: [] });
      if (!verdict) return void (key !== undefined && this.passedBefore.add(key));
      if (isSkipped) throw verdict;
      if (isExample) this.failedExample = given;
      throw verdict.error;
    };
    this.calls++;
    const verdict = this.pending ?? this.run(values, contextOf(t));
    this.pending = undefined;
    if (!isPromiseLike(verdict)) return conclude(verdict);
    if (this.waits) return this.beforeDeadline(t, verdict).then(conclude);
    this.pending = verdict;
    throw new MustWait("The predicate returned a promise");
  }

  /** The search discards a case that is still waiting when its time is up. */
  private beforeDeadline(t: RunningCase, verdict: Promise<Verdict>): Promise<Verdict> {
    const { deadline } = this;
    if (deadline === undefined || !isSearching(t)) return verdict;
    return new Promise((resolve, reject) => {
      const cancel = after(deadline - now(), () => {
        const reason = new PreconditionFailure(true);
        resolve(reason);
        t.abort(reason);
      });
      verdict.then(resolve, reject).finally(cancel);
    });
  }
}
