/** Which test runner a file is written for, and how to start it with instrumentation. @module */
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { UsageError } from "../usage.ts";
import { quote } from "../value/escape.ts";

/** The runners whose files can be fuzzed. */
export const RUNNERS = ["deno", "node", "vitest"] as const;

/** One of {@link RUNNERS}. */
export type RunnerName = typeof RUNNERS[number];

/** How many of a test file's own imports are read, in search of the one that names its runner. */
const MAX_IMPORTS = 50;

const IMPORT = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;

/** A runner's own module, or our entry for it, from a package or from a checkout. */
const ENTRY =
  /^(node|bun):test$|(?:^|[/:-])(vitest)(?:@.*|\.ts)?$|(?:check(?:@[^/]+)?|runners)\/(deno|node|bun|jest|mocha)\b/;

const isUnderDeno = "Deno" in globalThis;

/** The runner that `file`, or a file that it imports, names. */
function namedRunner(file: string): string | undefined {
  const files = new Set([resolve(file)]);
  for (const path of files) {
    const text = readFileSync(path, "utf8");
    const specifiers = Array.from(text.matchAll(IMPORT), ([, specifier]) => specifier);
    for (const specifier of specifiers) {
      const name = ENTRY.exec(specifier)?.slice(1).find(Boolean);
      if (name !== undefined) return name;
    }
    if (/\bDeno\.test\b/.test(text)) return "deno";
    for (const specifier of specifiers.filter((specifier) => specifier.startsWith("."))) {
      const stem = resolve(dirname(path), specifier);
      const found = [stem, `${stem.replace(/\.js$/, "")}.ts`, `${stem}.js`]
        .find((candidate) => statSync(candidate, { throwIfNoEntry: false })?.isFile());
      if (found !== undefined && files.size < MAX_IMPORTS) files.add(found);
    }
  }
}

/** Throws if the file is for a runner that cannot be fuzzed. */
export function runnerOf(file: string): RunnerName {
  const name = namedRunner(file);
  if (name === undefined) {
    // Only Vitest gives a file `test` and `describe` without an import.
    const usesGlobals = /^\s*(describe|it|test)[.(]/m.test(readFileSync(file, "utf8"));
    if (usesGlobals && existsSync("node_modules/vitest")) return "vitest";
  } else if (!RUNNERS.includes(name as RunnerName)) {
    throw new UsageError(
      `${
        quote(file)
      } is a test for ${name}, and only deno test, node:test and Vitest can be fuzzed`,
    );
  }
  // Deno runs the tests of node:test too, and its users need not have Node.
  if (name === undefined || name === "node") return isUnderDeno ? "deno" : "node";
  return name as RunnerName;
}

/**
 * The program and arguments that run one test file. `entry` gives the URL of one of our entries.
 * The runners' own time limits are lifted where that can be done.
 */
export function commandFor(
  runner: RunnerName,
  file: string,
  entry: (name: "register" | "vite") => string,
): [program: string, ...args: Array<string>] {
  const [deno, node] = isUnderDeno ? [process.execPath, "node"] : ["deno", process.execPath];
  const path = resolve(file);
  if (runner === "node") return [node, "--test-force-exit", "--import", entry("register"), path];
  if (runner === "deno") {
    return [deno, "test", "-A", "--no-check", "--preload", entry("register"), path];
  }
  const options = { run: true, testTimeout: 0, retry: 0, bail: 0, coverage: { enabled: false } };
  const script = `import { startVitest } from "vitest/node";
    import { whittle } from ${JSON.stringify(entry("vite"))};
    const files = [${JSON.stringify(path.replaceAll("\\", "/"))}];
    const vitest = await startVitest("test", files, ${
    JSON.stringify(options)
  }, { plugins: [whittle()] });
    await vitest?.close();
    process.exit();`;
  return isUnderDeno ? [deno, "eval", script] : [node, "--input-type=module", "--eval", script];
}
