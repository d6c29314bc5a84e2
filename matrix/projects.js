/** Users' projects, outside the checkout, with the package installed. */
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { packageJson } from "../scripts/manifest.mjs";
import { root, run } from "./commands.js";

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), "whittle-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

const source = resolve(process.argv[2] ?? root);
const packing = run(["npm", "pack", "--silent", "--pack-destination", scratch], source);

/** The package of the folder given on the command line, or of the checkout. */
export const tarball = join(scratch, packing.stdout.trim());

/** Makes a project with the files of app/, and installs `packages` in it. Gives its folder. */
export function project(...packages) {
  const folder = mkdtempSync(join(scratch, "project-"));
  cpSync(new URL("app", import.meta.url), folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(["npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages], folder);
  return folder;
}

const lowestOf = (ranges) =>
  Object.entries(ranges).map(([name, range]) => `${name}@${range.match(/\d+\.\d+\.\d+/)[0]}`);

/** Every dependency and peer at the lowest version that we allow. */
export const lowestVersions = lowestOf({
  ...packageJson.dependencies,
  ...packageJson.peerDependencies,
});

/** A project that tests share, installed when the first of them needs it. */
function shared(...packages) {
  let folder;
  return () => folder ??= project(tarball, ...packages);
}

export const plain = shared();
export const lowest = shared(...lowestVersions, "typescript@5.9.3", "@types/node@20");
export const newest = shared(
  "effect@4",
  "fast-check@5.0.1",
  "vitest@5.1.2",
  "@effect/vitest@4.2.1",
  "@types/node@22",
);

const jestAndMocha = shared(
  "jest@30",
  "jest-environment-jsdom@30",
  "ts-jest@29",
  "typescript@5.9.3",
  "mocha@12",
  "mocha-11@npm:mocha@11",
);

/** A CommonJS project, as most that use Jest or Mocha are. */
export function withJest() {
  writeFileSync(join(jestAndMocha(), "package.json"), '{ "private": true }');
  return jestAndMocha();
}
