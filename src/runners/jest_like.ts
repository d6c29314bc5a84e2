/** The `test` of Jest and of Bun, which has Jest's API. @module */
import { UsageError } from "../usage.ts";
import { suitesIn } from "./declare/memory.ts";
import { makeTest, markedWith, MAX_TIMEOUT, type Test } from "./declare/test.ts";

interface JestTest {
  (name: string, body: () => Promise<void>, timeout: number): void;
  readonly skip: JestTest;
  readonly only: JestTest;
}

interface Jest {
  readonly test?: JestTest;
  readonly expect?: { getState?(): { testPath?: string; currentTestName?: string } };
}

/** Runs a test's check, and gives the promise that the runner is to get. */
type Around = (run: (failedByRunner?: AbortSignal) => Promise<void>) => Promise<void>;

/** `find` gives the runner's API. Outside that runner, `needs` completes the error message. */
export const jestLike = (
  needs: string,
  find: () => unknown,
  around: Around = (run) => run(),
): Test =>
  makeTest(({ name, site, marks, timeout = MAX_TIMEOUT, run }) => {
    const { test, expect }: Jest = find() ?? {};
    if (test === undefined) throw new UsageError(`test: @whittle/check${needs}`);
    markedWith(test, marks)(name, () => {
      const { testPath = site.file, currentTestName } = expect?.getState?.() ?? {};
      const suites = suitesIn(currentTestName, name, " ");
      return around((failedByRunner) =>
        run({ file: testPath, suites, failedByRunner, say: console.log })
      );
    }, timeout);
  });
