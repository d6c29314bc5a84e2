#!/usr/bin/env node
/**
 * The command `whittle fuzz`, which runs the properties in test files under coverage guidance:
 *
 * ```sh
 * npx whittle fuzz test/parser.test.js --time 60s
 * deno run -A npm:@whittle/check/cli fuzz parser_test.ts
 * ```
 *
 * @module
 */
import { existsSync, realpathSync } from "node:fs";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { runCommand } from "./command.ts";

const { url, main } = import.meta as { url: string; main?: boolean };
const [, script = "", ...args] = process.argv;

/** The entries of the same copy as this one, whether that is the source or a build. */
const entry = (name: string): string =>
  new URL(`../coverage/${name}.${url.endsWith(".ts") ? "ts" : "js"}`, url).href;

// Node before 22.18 has no `import.meta.main`.
if (main || (existsSync(script) && pathToFileURL(realpathSync(script)).href === url)) {
  runCommand(args, entry).then((code) => process.exitCode = code);
}
