/**
 * Properties as tests of Vitest.
 *
 * @example
 * ```ts ignore
 * import { expect } from "vitest";
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/vitest";
 *
 * test("JSON gives any text back", Gen.string(), (text) => {
 *   expect(JSON.parse(JSON.stringify(text))).toBe(text);
 * });
 * ```
 *
 * @module
 */
import { test as vitestTest } from "vitest";
import { makeTest, type Test } from "./test.ts";

export type { Test, TestOptions } from "./test.ts";

/**
 * Declares a test of Vitest that checks a property. Vitest's default timeout does not apply, since
 * it would cut a long shrink off before its report; set `testTimeout` to have one.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/vitest";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = makeTest(({ name, marks, timeout = 0, run }) => {
  vitestTest(
    name,
    { ...marks, timeout },
    ({ task, signal }) => run({ file: task.file.filepath, signal, say: console.log }),
  );
});
