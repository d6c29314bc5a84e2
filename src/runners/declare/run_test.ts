/** One run of a declared test: the check, with the environment, the store and the time limit. @module */
import path from "node:path";
import process from "node:process";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import { after } from "../../effect_runtime/real_time.ts";
import { assertAs } from "../../property/api/assert.ts";
import type { Property } from "../../property/api/property.ts";
import { directory } from "../../store/directory.ts";
import { mayAccess } from "../../host/permissions.ts";
import { withEnvironment } from "./environment.ts";
import type { TestMemory } from "./memory.ts";
import type { TestOptions } from "./signatures.ts";

/** What a runner tells a test that it runs. */
export interface Running {
  /** The test file's path or URL. */
  readonly file: string;
  /** The titles of the suites around the test, if the runner tells them. */
  readonly suites?: ReadonlyArray<string> | undefined;
  /** Aborted when the runner gives the test up. */
  readonly signal?: AbortSignal | undefined;
  /** The milliseconds until a limit of the runner's own, which the test cannot lift. */
  readonly timeLeft?: number | undefined;
  /** Aborted when a runner that keeps uncaught errors to itself has failed the test for one. */
  readonly failedByRunner?: AbortSignal | undefined;
  /** Arguments that the body gets before all others. */
  readonly first?: ReadonlyArray<unknown> | undefined;
  /** The services of the suite. */
  readonly services?: Context.Context<never> | undefined;
  /** Built anew for each case, below the test's own layer. */
  readonly layer?: TestOptions["layer"];
  /** Shows a text with the test's result. */
  readonly say: (text: string) => void;
}

/** What was fixed when the test was declared. */
interface Subject {
  /** The folder that names are relative to, and that holds `.whittle`. */
  readonly home: string;
  readonly memory: TestMemory;
  readonly options: TestOptions;
  readonly defaults: TestOptions;
  /** `testTimeout`, in milliseconds. */
  readonly limit: number | undefined;
}

/** Fills in what `options` leave open. If both have a layer, the default one is built first. */
export function withDefaults(options: TestOptions, defaults: TestOptions): TestOptions {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const merged = { ...defaults, ...Object.fromEntries(given) };
  if (options.layer === undefined || defaults.layer === undefined) return merged;
  return { ...merged, layer: Layer.provideMerge(options.layer, defaults.layer) };
}

/** Rejects unless the property passes. */
export async function runTest(
  property: Property,
  { home, memory, options: own, defaults, limit }: Subject,
  { file, suites = [], services = Context.empty(), ...running }: Running,
): Promise<void> {
  const { signal, timeLeft, failedByRunner, layer, say } = running;
  const place = { home, file, suites };
  const names = memory.checkNames(place);
  const { skip: _skip, only: _only, testTimeout: _testTimeout, ...options } = withDefaults(
    withEnvironment(own, process.env, names, say),
    withDefaults(defaults, { layer }),
  );
  const available = limit ?? timeLeft;
  // Shrinking must end in time for its report to be seen.
  if (available !== undefined) options.shrinkTimeLimit ??= Math.max(1, Math.floor(available / 2));
  const folder = path.join(home, ".whittle");
  // Without permission to write, failures that were committed are still tried first.
  const base = options.store ?? (mayAccess("read", folder) ? directory(folder) : undefined);
  const store = memory.store(base, names[0], place);
  await within(limit, signal, (stop) => {
    // The runner's own message does not say which input took the time.
    const onInterrupt = (running: string): void => say(`The check was stopped: ${running}`);
    const mode = { say, timeLeft: available, onInterrupt, failedByRunner };
    const check = assertAs("test", property, { ...options, name: names[0], store }, mode);
    return Effect.runPromiseWith(services)(check, { signal: stop });
  });
}

/** Stops `work` after `limit` milliseconds or when `signal` is aborted, and rejects with the reason. */
async function within(
  limit: number | undefined,
  signal: AbortSignal | undefined,
  work: (stop: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController();
  const relay = (): void => stop.abort(signal?.reason);
  const timeOut = (): void => stop.abort(new Error(`Test timed out after ${limit}ms`));
  const cancel = limit === undefined ? undefined : after(limit, timeOut);
  signal?.addEventListener("abort", relay);
  try {
    await work(stop.signal);
  } catch (error) {
    throw stop.signal.aborted ? stop.signal.reason : error;
  } finally {
    cancel?.();
    signal?.removeEventListener("abort", relay);
  }
}
