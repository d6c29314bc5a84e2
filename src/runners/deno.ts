/**
 * Properties as tests of `deno test`. It needs no permission, and never prompts for one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/deno";
 *
 * test("JSON gives any text back", Gen.string(), (text) => {
 *   assert.equal(JSON.parse(JSON.stringify(text)), text);
 * });
 * ```
 *
 * @module
 */
import { keepCallers } from "../report/stack.ts";
import { chainOf, type Thrown } from "../report/thrown.ts";
import { UsageError } from "../usage.ts";
import { makeTest, type Test } from "./declare/test.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/** Declared here, since the npm build has no Deno types. */
declare const Deno: { test(definition: object): void };

/**
 * Makes Deno print the `stack` that we set, which it does only for an error that captured no frames.
 * Deno prints the message and then all but the first line of the stack, so the message is removed
 * from the stack, or most of it would be printed twice.
 */
function showStack({ value: error, stack, message }: Thrown): void {
  if (!(error instanceof Error) || !Object.isExtensible(error)) return;
  if (!Object.getOwnPropertyDescriptor(error, "stack")?.configurable) return;
  // Deno notes an error's frames when its stack is first read.
  void keepCallers(error).stack;
  error.stack = stack.replace(`: ${message}`, "");
}

/**
 * Declares a `Deno.test` that checks a property.
 *
 * @example
 * ```ts
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/deno";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = makeTest(({ name, site, marks, timeout, run }) => {
  if (typeof Deno === "undefined") {
    throw new UsageError("test: @whittle/check/deno needs Deno; use the entry of your runner");
  }
  async function fn({ origin }: { origin: string }): Promise<void> {
    try {
      await run({ file: origin, say: console.log });
    } catch (error) {
      chainOf(error).slice(0, 2).forEach(showStack);
      throw error;
    }
  }
  Object.assign(fn, {
    [Symbol.for("Deno.test.location")]: `${site.file}:${site.line}:${site.column}`,
  });
  Deno.test({ name, ignore: marks.skip, only: marks.only, timeout, fn });
});
