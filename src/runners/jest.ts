/**
 * Properties as tests of Jest.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/jest";
 *
 * test("JSON gives any text back", Gen.string(), (text) => JSON.parse(JSON.stringify(text)) === text);
 * ```
 *
 * @module
 */
import { jestLike } from "./jest_like.ts";
import type { Test } from "./declare/test.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/**
 * Declares a test of Jest that checks a property. The runner's default timeout does not apply,
 * since it would cut a long shrink off before its report; set `testTimeout` to have one.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/jest";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = jestLike("/jest needs Jest, with its globals", () => globalThis);
