/** The part of Vitest that our entries use. Its own types would make Vitest a dependency. @module */
import type { Running } from "./declare/run_test.ts";

interface Suite {
  readonly name: string;
  readonly suite?: Suite | undefined;
}

/**
 * What Vitest gives a test. Before version 3.2 it has no `signal`.
 * @ignore
 */
export interface VitestContext {
  readonly task: Suite & { readonly file: { readonly filepath: string } };
  readonly signal?: AbortSignal | undefined;
}

/**
 * Vitest's `test`.
 * @ignore
 */
export type VitestTest<Context> = (
  name: string,
  options: { timeout: number },
  body: (context: Context) => Promise<void>,
) => void;

/** What Vitest tells of the test that it runs. */
export function runningIn({ task, signal }: VitestContext): Running {
  const suites: Array<string> = [];
  // In Vitest 2 the outermost suite stands for the file, and has no name.
  for (let { suite } = task; suite?.name; suite = suite.suite) suites.unshift(suite.name);
  return { file: task.file.filepath, suites, signal, say: console.log };
}
