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
import { expectFunction } from "../usage.ts";
import { makeTest, type Test } from "./declare/test.ts";
import { runningIn, type VitestContext, type VitestTest } from "./vitest_context.ts";

export type { Test, TestOptions } from "./declare/test.ts";

// JSR has no optional dependencies, so with a static import `deno add` would download Vitest.
const specifier = "vitest";
const vitest: { test: VitestTest<VitestContext> } = await import(/* @vite-ignore */ specifier);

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
  vitest.test(name, { ...marks, timeout }, (context) => run(runningIn(context)));
});

/**
 * A `test` with the fixtures of a Vitest `test` that was made by `extend`. The body gets them first,
 * and must destructure them, as in Vitest. They are set up once for the test, not for each case.
 *
 * @example
 * ```ts ignore
 * import { test as base } from "vitest";
 * import { Gen } from "@whittle/check";
 * import { testFrom } from "@whittle/check/vitest";
 *
 * const test = testFrom(base.extend<{ limit: number }>({ limit: 9 }));
 * test("clamps", Gen.int(), ({ limit }, n) => Math.min(n, limit) <= limit);
 * ```
 */
export function testFrom<Context extends VitestContext>(
  base: VitestTest<Context>,
): Test<never, [context: Context]> {
  expectFunction("testFrom", "the first argument", base);
  return makeTest(({ name, marks, timeout = 0, body = () => {}, run }) => {
    const handler = (context: Context) => run({ ...runningIn(context), first: [context] });
    // Vitest reads which fixtures a test wants from the source of its first parameter.
    handler.toString = () => body.toString();
    base(name, { ...marks, timeout }, handler);
  });
}
