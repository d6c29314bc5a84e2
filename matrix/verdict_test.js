/** What a check does about loops, late errors and the end of its process, under Node and Bun. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bun, newestNode, oldestNode, PATIENCE, root } from "./commands.js";
import { plain, scratch } from "./projects.js";

const commands = {
  "the oldest Node": [oldestNode],
  "the newest Node": [newestNode],
  "Bun": [bun, "--no-install"],
};

for (const [name, [command, ...flags]] of Object.entries(commands)) {
  /** Runs one of the checks in fatal_checks.js. */
  const runCheck = (which, store = "", more = []) => {
    copyFileSync(`${root}tests/fixtures/fatal_checks.js`, join(plain(), "fatal_checks.js"));
    const args = [...flags, ...more, "fatal_checks.js", which, store];
    const options = { cwd: plain(), encoding: "utf8", timeout: PATIENCE };
    const { status, stdout, stderr } = spawnSync(command, args, options);
    return { status, output: stdout + stderr };
  };
  const newStore = () => mkdtempSync(join(scratch, "store-"));

  test(`${name} stops a loop, and finds the case of a late error`, () => {
    for (const which of ["loops", "loopsLater", "rejects", "throwsLater"]) {
      assert.match(runCheck(which).output, /Counterexample: 901\n/);
    }
  });

  test(`${name} is never green after an exit during a check`, () => {
    const { status, output } = runCheck("exits");
    assert.equal(status, 1);
    assert.match(output, /the last input was (9\d\d|1000)/);
  });

  test(`${name} names an input that kills it, and keeps a failure that it was shrinking`, () => {
    const [store, other] = [newStore(), newStore()];
    const [, second, , fourth] = [1, 2, 3, 4].map(() => runCheck("kills", store).output);
    assert.match(second, /^whittle: the last run ended on this input.*: (9\d\d|1000)\n$/);
    assert.match(fourth, /died twice/);
    runCheck("killsShrinking", other);
    assert.match(runCheck("killsShrinking", other).output, /^Falsified by a stored failure/);
  });

  if (command === bun) continue;
  test(`${name} waits for a file's callback, and stops a loop that follows a file`, () => {
    for (const which of ["throwsAfterFile", "loopsAfterFile"]) {
      assert.match(runCheck(which).output, /Counterexample: 901\n/);
    }
  });

  test(`${name} reports a case that is too large to shrink in its heap`, () => {
    const { output } = runCheck("large", "", ["--max-old-space-size=256"]);
    assert.match(output, /^Falsified[^]*too large to shrink/);
  });
}
