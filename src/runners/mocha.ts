/**
 * Properties as tests of Mocha.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/mocha";
 *
 * test("JSON gives any text back", Gen.string(), (text) => JSON.parse(JSON.stringify(text)) === text);
 * ```
 *
 * @module
 */
import { sep } from "node:path";
import process from "node:process";
import { PropertyError } from "../property/api/assert.ts";
import { UsageError } from "../usage.ts";
import { makeTest, markedWith, type Test } from "./declare/test.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/** The part of Mocha that is used here. */
interface It {
  (title: string, body: (this: MochaContext) => Promise<void>): void;
  readonly skip: It;
  readonly only: It;
}

interface MochaContext {
  readonly test: { readonly file?: string; readonly parent: { titlePath(): Array<string> } };
  timeout(millis: number): void;
}

/**
 * Mocha before version 12 shortens the paths in a stack, and then looks for the message there. A
 * report has frames of its own, so unless they are shortened alike, it is printed twice.
 */
function shortenPaths(error: unknown): void {
  if (!(error instanceof PropertyError)) return;
  const shorten = (line: string): string =>
    /^ +at /.test(line) ? line.replace(`(${process.cwd()}${sep}`, "(") : line;
  for (const key of ["stack", "message"] as const) error[key] = error[key]!.replace(/.+/g, shorten);
}

/**
 * Declares a test of Mocha that checks a property. The runner's default timeout does not apply,
 * since it would cut a long shrink off before its report; set `testTimeout` to have one.
 *
 * @example
 * ```ts ignore
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/mocha";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = makeTest(({ name, site, marks, timeout = 0, run }) => {
  // The "bdd" interface has `it`, and the "tdd" and "qunit" ones have `test`.
  const { it, test } = globalThis as { it?: It; test?: It };
  const declare = it ?? test;
  if (declare === undefined) throw new UsageError("test: @whittle/check/mocha needs Mocha");
  markedWith(declare, marks)(name, function () {
    this.timeout(timeout);
    const { file = site.file, parent } = this.test;
    return run({ file, suites: parent.titlePath(), say: console.log }).catch((error) => {
      shortenPaths(error);
      throw error;
    });
  });
});
