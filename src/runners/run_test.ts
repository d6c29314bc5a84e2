/** One run of a declared test: the check, with the environment and the store. @module */
import path from "node:path";
import process from "node:process";
import * as Effect from "effect/Effect";
import { assertAs } from "../property/api/assert.ts";
import type { Options } from "../property/api/options.ts";
import type { Property } from "../property/api/property.ts";
import { directory } from "../store/directory.ts";
import { mayAccess } from "../store/permissions.ts";
import { withEnvironment } from "./environment.ts";
import { namesOf } from "./naming.ts";

/** What a runner tells a test that it runs. */
export interface Running {
  /** The test file's path or URL. */
  readonly file: string;
  /** Aborted when the runner gives the test up. */
  readonly signal?: AbortSignal | undefined;
  /** Shows a text with the test's result. */
  readonly say: (text: string) => void;
}

/** What to check, and what to call it. */
interface Subject {
  readonly title: string;
  /** The folder that names are relative to, and that holds `.whittle`. */
  readonly home: string;
  readonly property: Property;
  readonly options: Options;
}

/** Rejects unless the property passes. */
export async function runTest(
  { title, home, property, options }: Subject,
  { file, signal, say }: Running,
): Promise<void> {
  const names = options.name === undefined ? namesOf(title, file, home) : [options.name];
  const folder = path.join(home, ".whittle");
  const check = assertAs("test", property, {
    ...withEnvironment(options, process.env, names, say),
    name: names[0],
    // Without leave to write, failures that were committed are still tried first.
    store: options.store ?? (mayAccess("read", folder) ? directory(folder) : undefined),
  }, { say });
  await Effect.runPromise(check, { signal }).finally(() => signal?.throwIfAborted());
}
