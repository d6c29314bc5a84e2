/**
 * Takes over the checks of a test file in a worker of `whittle fuzz`. The file runs under its own
 * test runner, so suites, hooks and fixtures work as usual. Each check runs for its slice of time.
 * @module
 */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import { now } from "../../effect_runtime/real_time.ts";
import { Picker } from "../../picking/picker.ts";
import { freshSeed } from "../../picking/rng.ts";
import type { Settings } from "../../property/api/options.ts";
import type { Result } from "../../property/api/result.ts";
import type { RunCheck } from "../../property/search/guide.ts";
import type { Strategy } from "../../property/search/strategy.ts";
import { framesOf } from "../../report/stack.ts";
import { decodeToken } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import { Channel } from "./channel.ts";
import { DEFAULT_TIMEOUT, type Job } from "./protocol.ts";
import { Slice } from "./slice.ts";

/** The settings under which a check runs nothing, and passes. */
const SKIPPED = { runs: 0, examples: [], from: [], store: undefined, replay: undefined };

/** A search that ends with fewer discards than this, and no case, only ran out of time. */
const FEW_DISCARDS = 200;

const NOT_STORED = "This check has no store, so the next run will not try this case first.";

/** The file and line of the user's call that is running. */
function callSite(): string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const stack = new Error().stack ?? "";
  Error.stackTraceLimit = limit;
  const place = framesOf({ stack, message: "" }).find(({ isUsers }) => isUsers)?.place ?? "";
  return place.replace(/^.*[\\/]|:\d+$/g, "").replace(/\?.*(?=:)/, "");
}

/** The report of a check that did not pass. Shares of `t.cover` mean nothing under guidance. */
function failureOf(exit: Exit.Exit<Result>, { store }: Settings): string | undefined {
  if (Exit.isFailure(exit)) {
    return Exit.hasInterrupts(exit) ? undefined : String(Cause.squash(exit.cause));
  }
  const { _tag, report, discards } = exit.value;
  if (_tag === "Passed" || _tag === "Uncovered") return undefined;
  if (_tag === "Exhausted") {
    return discards < FEW_DISCARDS && exit.value.runs === 0 ? undefined : report;
  }
  return store === undefined ? `${report}\n\n${NOT_STORED}` : report;
}

/** The worker of this thread. */
export class FuzzWorker {
  private readonly channel: Channel;
  private readonly slices: ReadonlyMap<string, number>;
  /** How many checks have had each name. */
  private readonly counts = new Map<string, number>();
  private readonly strategies = new WeakMap<Settings, (seeds: ReadonlyArray<Tree>) => Strategy>();
  private running = 0;

  constructor(folder: string, private readonly trace: Trace) {
    this.channel = new Channel(folder, trace);
    this.slices = new Map(this.channel.job.slices);
  }

  /** The strategy of a check that was taken over. Any other stays blind, to leave the trace alone. */
  strategy(settings: Settings, seeds: ReadonlyArray<Tree>): Strategy | undefined {
    return this.strategies.get(settings)?.(seeds);
  }

  /** A check that only gives a result is left as it is, since its test may expect it to fail. */
  readonly supervise = (where: string, run: RunCheck): RunCheck => {
    if (!/^test$|assert/i.test(where)) return run;
    const site = where === "test" ? "" : callSite();
    return (settings) => {
      // A check that begins during another is probably part of its body.
      if (this.running > 0 && where !== "test") return run(settings);
      const name = this.numbered(
        settings.name ?? `${this.channel.job.file} > the check at ${site}`,
      );
      // The test is told that it passed, so that it goes on to its other checks.
      return Effect.andThen(this.fuzz(name, settings, run), run({ ...settings, ...SKIPPED }));
    };
  };

  private numbered(name: string): string {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  }

  private fuzz(name: string, given: Settings, run: RunCheck): Effect.Effect<unknown> {
    const { job } = this.channel;
    const { store } = given;
    const settings: Settings = {
      ...given,
      seed: freshSeed(),
      shard: { index: 0, count: 1 },
      replay: undefined,
      timeout: given.timeout ?? job.timeout,
      // Another object keeps the check from leaving a note in the store, as the worker has its own.
      store: store && {
        load: (name) => store.load(name),
        save: (name, token) => store.save(name, token),
        remove: (name, token) => store.remove(name, token),
      },
    };
    if (job.retry !== undefined) {
      return job.retry.name === name ? this.retry(job.retry, settings, run) : Effect.void;
    }
    const known = this.slices.get(name);
    const left = job.end - performance.timeOrigin - now();
    const timeLimit = known === undefined ? job.firstSlice : Math.min(known, left);
    if (timeLimit <= 0) return Effect.void;
    // A timeout starts a watchdog for each asynchronous case, which costs more than most cases do.
    // Without one, the check still limits a wait, and the command stops a worker that loops.
    const isUntimed = job.timeout === DEFAULT_TIMEOUT && job.waiting.includes(name);
    const timeout = isUntimed ? given.timeout : settings.timeout;
    const sliced = { ...settings, timeout, runs: Number.MAX_SAFE_INTEGER, timeLimit };
    const slice = new Slice(name, sliced, this.trace, this.channel, Slice.sharesCorpus(given));
    this.strategies.set(sliced, (seeds) => slice.withSeeds(seeds));
    const search = Effect.andThen(slice.open(), run(sliced));
    return this.reported(
      name,
      settings,
      Effect.ensuring(search, Effect.suspend(() => slice.close())),
    );
  }

  /** Runs a case twice: first without its body, to print and store its input, and then whole. */
  private retry(noted: NonNullable<Job["retry"]>, given: Settings, run: RunCheck) {
    const { name, cause, seed, index, attempt } = noted;
    const replay = decodeToken(noted.token);
    const tree = "tree" in replay ? replay.tree : undefined;
    const picker = (): Picker => Picker.forCase(seed, index, attempt);
    const runWith = (more: Partial<Settings>): Effect.Effect<Result> => {
      const settings = {
        ...given,
        examples: [],
        from: [],
        runs: 1,
        shrink: "none",
        ...more,
      } as const;
      const propose = () => ({ phase: "search", tree, picker } as const);
      this.strategies.set(settings, () => ({ readsTrees: true, propose, observe() {} }));
      return run(settings);
    };
    const beforeEach = (): never => {
      throw Object.assign(new Error(cause), { stack: `Error: ${cause}` });
    };
    // Stored failures are hidden, since they would fail first.
    const store = given.store && { ...given.store, load: () => Effect.succeed([]) };
    const both = Effect.flatMap(runWith({ beforeEach, afterEach: undefined, store }), (result) => {
      const report = failureOf(Exit.succeed(result), given) ?? cause;
      this.channel.send({ type: "retrying", name, report });
      this.channel.note(noted);
      return runWith({ store });
    });
    return this.reported(name, given, both);
  }

  private reported(name: string, settings: Settings, check: Effect.Effect<Result>) {
    const { channel } = this;
    const { shrinkTimeLimit, timeout } = settings;
    channel.send({ type: "started", name, timeout: timeout!, shrinkTimeLimit });
    channel.note(undefined);
    this.running++;
    return Effect.exit(Effect.onExit(check, (exit) =>
      Effect.sync(() => {
        this.running--;
        channel.send({ type: "ended", name, failure: failureOf(exit, settings) });
      })));
  }
}
