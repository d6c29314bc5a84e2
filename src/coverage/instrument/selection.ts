/** Decides which files are instrumented. @module */
import process from "node:process";
import { mayReadVariable } from "../../host/permissions.ts";
import { refuse } from "../../usage.ts";

/** Whittle, what it runs on, and the test runners. Their branches say nothing about the input. */
const NEVER = new RegExp(
  "^(@whittle/check|@jsr/whittle__check|effect|@effect/.*|pure-rand|" +
    "vitest|@vitest/.*|vite|vite-node|mocha|jest|jest-(circus|cli|runner|runtime)|@jest/.*)$",
);

/** A package's name, or `@scope/*` for all of a scope. */
const PACKAGE = /^(@[\w.~-]+\/([\w.~-]+|\*)|[\w~-][\w.~-]*)$/;

/** The package that holds a file, in node_modules or in Deno's cache of npm packages. */
const HOLDER = /^.*\/(?:node_modules|deno\/npm\/[^/]+)\/((?:@[^/]+\/)?[^/]+)\//;

const withSlashes = (path: string): string => path.replaceAll("\\", "/");

/** The packages that `WHITTLE_INSTRUMENT` names. */
export function packagesFromEnvironment(): Array<string> {
  const name = "WHITTLE_INSTRUMENT";
  const text = mayReadVariable(name) && process.env[name] || "";
  // cmd.exe and Docker's env files leave the quotes in.
  const list = text.trim().replace(/^(["'])(.*)\1$/s, "$2").split(",");
  return packageNames(name, list.map((item) => item.trim()).filter((item) => item !== ""));
}

/** Checks that `names`, the value of `option`, can be instrumented. */
export function packageNames(option: string, names: ReadonlyArray<string>): Array<string> {
  if (!Array.isArray(names)) refuse("whittle", option, "an array of package names", names);
  for (const name of names) {
    if (typeof name !== "string" || !PACKAGE.test(name)) {
      refuse("whittle", option, "a list of package names, such as yaml or @scope/*", name);
    }
    if (NEVER.test(name)) {
      refuse("whittle", option, "a list without whittle, Effect or a test runner", name);
    }
  }
  return [...names];
}

/**
 * A test of whether the file at a path is one of the project's own or belongs to one of `packages`.
 * `entry` is the path of the calling entry, which lies in whittle's folder src/coverage.
 */
export function selection(
  entry: string,
  packages: ReadonlyArray<string>,
): (path: string) => boolean {
  const home = /^(.*\/)src\/coverage\/[^/]+$/.exec(withSlashes(entry))?.[1];
  return (file) => {
    const path = withSlashes(file);
    if (home && (path.startsWith(`${home}src/`) || path.startsWith(`${home}mod.`))) return false;
    const holder = HOLDER.exec(path)?.[1];
    if (holder === undefined) return true;
    return !NEVER.test(holder) &&
      (packages.includes(holder) || packages.includes(holder.replace(/\/.*/, "/*")));
  };
}
