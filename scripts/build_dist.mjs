// Builds dist/ with npm alone, for `npm pack` and for an install from git.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import process from "node:process";
import { bundle } from "./bundle.mjs";
import { entries } from "./manifest.mjs";

const options = {
  rootDir: ".",
  outDir: "dist",
  target: "es2022",
  module: "nodenext",
  declaration: true,
  rewriteRelativeImportExtensions: true,
  // `deno check` has checked the source, and the matrix checks the declarations.
  noCheck: true,
};
const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
const tsc = "node_modules/typescript/bin/tsc";

rmSync(options.outDir, { recursive: true, force: true });
execFileSync(process.execPath, [tsc, ...flags, ...Object.values(entries)], { stdio: "inherit" });
await bundle(options.outDir);
