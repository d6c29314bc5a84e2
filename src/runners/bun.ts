/**
 * Properties as tests of `bun test`.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/bun";
 *
 * test("JSON gives any text back", Gen.string(), (text) => JSON.parse(JSON.stringify(text)) === text);
 * ```
 *
 * @module
 */
import process from "node:process";
import { jestLike } from "./jest_like.ts";
import { MAX_TIMEOUT, type Test } from "./declare/test.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/**
 * Declares a test of `bun test` that checks a property. The runner's default timeout does not apply,
 * since it would cut a long shrink off before its report; set `testTimeout` to have one.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/bun";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = jestLike("/bun needs `bun test`", bunTest, outlivingTheTest);

function bunTest(): { onTestFinished?(hook: () => unknown, timeout: number): void } | undefined {
  return process.getBuiltinModule("bun:test");
}

/**
 * `bun test` gives an uncaught error to no listener: it prints the error and ends the test. A hook
 * that finds the check still running therefore knows of one, and waits for the report in its place.
 */
function outlivingTheTest(run: (failedByRunner: AbortSignal) => Promise<void>): Promise<void> {
  const failed = new AbortController();
  let isRunning = true;
  const onEnd = (): Promise<void> | undefined => {
    if (!isRunning) return;
    failed.abort("see the error that bun test printed above");
    return check;
  };
  try {
    bunTest()?.onTestFinished?.(onEnd, MAX_TIMEOUT);
  } catch {
    // Some versions refuse the hook in a concurrent test.
  }
  const check = run(failed.signal).finally(() => isRunning = false);
  return check.catch((error) => failed.signal.aborted ? undefined : Promise.reject(error));
}
