/** Finds the test files that the command line means. @module */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { UsageError } from "../usage.ts";
import { quote } from "../value/escape.ts";

/** The names that Deno, Node and Vitest take for tests. Node also takes all in a folder `test`. */
const TEST_FILE =
  /(^|[/._-])(test|spec)\.[cm]?[jt]sx?$|(^|\/)(test-|(test|__tests__)\/.*)[^/]*\.[cm]?[jt]sx?$/;

/** A file that has none of these declares no property, and would only take time. */
const HAS_PROPERTIES = /whittle|\b(Gen|Property|Machine|fc)\b/;

const SKIPPED_FOLDER = /^(\..*|node_modules|dist|build|vendor)$/;

const fromHere = (path: string): string => relative(".", path).split(sep).join("/");

function filesUnder(root: string): Array<string> {
  const [folders, files] = [[root], [] as Array<string>];
  for (const folder of folders) {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) folders.push(path);
      if (!entry.isFile() || !TEST_FILE.test(fromHere(path)) || /\.d\.[cm]?ts$/.test(path)) {
        continue;
      }
      if (HAS_PROPERTIES.test(readFileSync(path, "utf8"))) files.push(path);
    }
  }
  return files.sort();
}

/** The files among `paths` and the tests in the folders among them, from the working directory. */
export function findTestFiles(paths: ReadonlyArray<string>): Array<string> {
  const files = (paths.length > 0 ? paths : ["."]).flatMap((path) => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status === undefined) throw new UsageError(`there is no file or folder ${quote(path)}`);
    if (status.isFile() && /\.[cm]?[jt]sx?$/.test(path)) return [path];
    if (!status.isDirectory()) {
      throw new UsageError(`${quote(path)} is not a JavaScript or TypeScript file`);
    }
    const found = filesUnder(path);
    if (found.length > 0) return found;
    throw new UsageError(
      `no test files with properties were found in ${quote(path)}; ` +
        "name the files, as in: whittle fuzz test/parser.test.js",
    );
  });
  return [...new Set(files.map(fromHere))];
}
