/** Installs the old and the fixed releases side by side, outside the repository. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { RealBug, Untyped } from "./bug.ts";
import { passes, withCountedLoops } from "./loop_limit.ts";

const RELEASES = ["old", "fixed"] as const;

/** The name that a release is installed under. `WHITTLE_INSTRUMENT=@old/*` selects the old ones. */
const aliasOf = (bug: RealBug, release: "old" | "fixed"): string =>
  `@${release}/${bug.package.replace("@", "").replace("/", "-")}-${bug[release]}`;

export interface InstalledBug extends RealBug {
  /** Whether the old release fails the property on this input, and the fixed release passes it. */
  fails(value: unknown): boolean;
}

function countLoopsUnder(folder: string): void {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory() && !/^(tests?|benchmarks?|docs?)$/.test(entry.name)) {
      countLoopsUnder(path);
    } else if (entry.isFile() && /\.[cm]?js$/.test(entry.name)) {
      fs.writeFileSync(path, withCountedLoops(fs.readFileSync(path, "utf8")));
    }
  }
}

/** Gives a folder with the packages. It is named for its content, and is made once. */
export function installPackages(
  dependencies: Record<string, string>,
  prepare: (nodeModules: string) => void = () => {},
): string {
  const manifest = JSON.stringify({ dependencies });
  const hash = createHash("sha256").update(manifest).digest("hex").slice(0, 12);
  const folder = join(tmpdir(), `whittle-bench-${hash}`);
  if (fs.existsSync(folder)) return folder;

  console.error(`Installing the packages into ${folder}`);
  // The folder gets its name last, so an interrupted or concurrent run never sees half of it.
  const draft = fs.mkdtempSync(`${folder}-`);
  try {
    fs.writeFileSync(join(draft, "package.json"), manifest);
    const flags = ["--ignore-scripts", "--legacy-peer-deps", "--omit=optional", "--no-audit"];
    execFileSync("npm", ["install", ...flags, "--loglevel=error"], { cwd: draft });
    prepare(join(draft, "node_modules"));
    if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** In Deno, `require` of an ES module fails once a module hook is installed, so those are imported. */
function load(folder: string, bug: RealBug, release: "old" | "fixed"): Untyped {
  const require = createRequire(join(folder, "package.json"));
  const alias = aliasOf(bug, release);
  const main = require.resolve(alias);
  const { type } = JSON.parse(
    fs.readFileSync(join(folder, "node_modules", alias, "package.json"), "utf8"),
  );
  if (type === "module" && !main.endsWith(".cjs")) return import(pathToFileURL(main).href);
  return bug.load ? bug.load((path) => require(alias + path)) : require(alias);
}

/** Installs the releases of all of `set`, then loads those of `bugs` and checks each witness. */
export async function install(set: readonly RealBug[], bugs = set): Promise<InstalledBug[]> {
  const aliases = set.flatMap((bug) =>
    RELEASES.map((release) => [aliasOf(bug, release), `npm:${bug.package}@${bug[release]}`])
  );
  // Later releases of this dependency require an ES module.
  aliases.push(["get-intrinsic", "1.3.0"]);
  const folder = installPackages(Object.fromEntries(aliases.sort()), countLoopsUnder);
  const installed = [];
  for (const bug of bugs) {
    const [old, fixed] = [await load(folder, bug, "old"), await load(folder, bug, "fixed")];
    const fails = (value: unknown) =>
      !passes(() => bug.holds(old, value)) && passes(() => bug.holds(fixed, value));
    if (!fails(bug.witness)) {
      throw new Error(
        `The witness of "${bug.name}" must fail in ${bug.old} and pass in ${bug.fixed}`,
      );
    }
    installed.push({ ...bug, fails });
  }
  return installed;
}
