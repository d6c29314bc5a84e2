/** The programs that the matrix runs. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const tool = (path) => `${root}matrix/node_modules/${path}`;

export const oldestNode = `${root}matrix/nodes/oldest/bin/node`;
export const newestNode = `${root}matrix/nodes/newest/bin/node`;
export const bun = tool("@oven/bun-linux-x64/bin/bun");
export const publint = tool(".bin/publint");
export const attw = tool(".bin/attw");
export const deno = `${root}node_modules/.bin/deno`;
export const tsc = `${root}node_modules/.bin/tsc`;
export const chromium = process.env.CHROMIUM ?? "chromium";

/** Milliseconds after which a program counts as hung. */
export const PATIENCE = 600_000;

const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" };

/** Runs a command, which must exit with `status`, or with `"failure"` not with 0. Gives what it printed. */
export function run([command, ...args], cwd, status = 0, variables = {}) {
  const ran = spawnSync(command, args, {
    cwd,
    env: { ...env, ...variables },
    encoding: "utf8",
    timeout: PATIENCE,
    maxBuffer: 2 ** 26,
  });
  assert.ifError(ran.error);
  const output = ran.stdout + ran.stderr;
  assert.ok(
    status === "failure" ? ran.status !== 0 : ran.status === status,
    `${command} ${args.join(" ")} exited with ${ran.status}\n${output}`,
  );
  return { stdout: ran.stdout, output };
}
