/**
 * Properties as tests of `node:test`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/node";
 *
 * test("JSON gives any text back", Gen.string(), (text) => {
 *   assert.equal(JSON.parse(JSON.stringify(text)), text);
 * });
 * ```
 *
 * @module
 */
import process from "node:process";
import { test as nodeTest, type TestContext } from "node:test";
import { runInThisContext } from "node:vm";
import type { CallSite } from "./declare/call_site.ts";
import { suitesIn } from "./declare/memory.ts";
import { makeTest, type Test } from "./declare/test.ts";

export type { Test, TestOptions } from "./declare/test.ts";

/** Node reports a test at the line that calls its `test`, so this compiles a caller at `site`. */
const nodeTestAt = ({ file, line, column }: CallSite): typeof nodeTest =>
  runInThisContext(`(test) => (...args) =>\n${" ".repeat(column - 1)}test(...args)`, {
    filename: file,
    lineOffset: line - 2,
  })(nodeTest);

/** The milliseconds until `--test-timeout`. Before Node 24 it limits the file, and not each test. */
function timeLeft(): number | undefined {
  if (process.versions.deno !== undefined) return undefined;
  const limit = Number(/--test-timeout[= ](\d+)/.exec(process.execArgv.join(" "))?.[1]);
  if (!limit) return undefined;
  return parseInt(process.versions.node) < 24 ? limit - process.uptime() * 1000 : limit;
}

/**
 * Declares a test of `node:test` that checks a property.
 *
 * @example
 * ```ts
 * import { Gen } from "@whittle/check";
 * import { test } from "@whittle/check/node";
 *
 * test("addition commutes", Gen.int(), Gen.int(), (a, b) => a + b === b + a, { runs: 500 });
 * ```
 */
export const test: Test = makeTest(({ name, site, marks, timeout, run }) => {
  nodeTestAt(site)(name, { ...marks, timeout }, (t: TestContext) =>
    run({
      file: t.filePath ?? process.argv[1] ?? site.file,
      suites: suitesIn(t.fullName, name, " > "),
      signal: t.signal,
      timeLeft: timeLeft(),
      say: (text) => text.split("\n").forEach((line) => t.diagnostic(line)),
    }));
});
