/** Installs the old and the fixed releases side by side, outside the repository. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

import type { RealBug } from "./bug.ts";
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

/** Installs the releases of all of `set`, then loads those of `bugs` and checks each witness. */
export function install(set: readonly RealBug[], bugs = set): InstalledBug[] {
  const aliases = set.flatMap((bug) =>
    RELEASES.map((release) => [aliasOf(bug, release), `npm:${bug.package}@${bug[release]}`])
  );
  const folder = installPackages(Object.fromEntries(aliases.sort()), countLoopsUnder);
  const require = createRequire(join(folder, "package.json"));
  return bugs.map((bug) => {
    const { load = (require) => require("") } = bug;
    const [old, fixed] = RELEASES.map((release) =>
      load((path) => require(aliasOf(bug, release) + path))
    );
    const fails = (value: unknown) =>
      !passes(() => bug.holds(old, value)) && passes(() => bug.holds(fixed, value));
    if (!fails(bug.witness)) {
      throw new Error(
        `The witness of "${bug.name}" must fail in ${bug.old} and pass in ${bug.fixed}`,
      );
    }
    return { ...bug, fails };
  });
}
