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
import { after } from "../effect_runtime/real_time.ts";
import { keepCallers } from "../report/stack.ts";
import { chainOf, type Thrown } from "../report/thrown.ts";
import { UsageError } from "../usage.ts";
import { makeTest, type Test } from "./test.ts";

export type { Test, TestOptions } from "./test.ts";

/** Declared here, since the npm build has no Deno types. */
declare const Deno: { test(definition: object): void };

/**
 * Deno gives a late test up without telling it, and the check would run on beside the next test. So
 * the check stops itself, and Deno's limit is this many milliseconds later, for synchronous loops.
 */
const GRACE = 1000;

/**
 * Makes Deno print a stack that was set. It does so only for an error that captured no frames, and
 * leaves out just the first line, so a longer message would be seen twice.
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
    throw new UsageError("test: @whittle/check/deno needs Deno; use /node or /vitest here");
  }
  async function fn({ origin }: { origin: string }): Promise<void> {
    const deadline = new AbortController();
    const cancel = timeout === undefined
      ? undefined
      : after(timeout, () => deadline.abort(new Error(`Test timed out after ${timeout}ms`)));
    try {
      await run({ file: origin, signal: deadline.signal, say: console.log });
    } catch (error) {
      chainOf(error).slice(0, 2).forEach(showStack);
      throw error;
    } finally {
      cancel?.();
    }
  }
  Object.assign(fn, {
    [Symbol.for("Deno.test.location")]: `${site.file}:${site.line}:${site.column}`,
  });
  Deno.test({
    name,
    ignore: marks.skip,
    only: marks.only,
    timeout: timeout && timeout + GRACE,
    fn,
  });
});
