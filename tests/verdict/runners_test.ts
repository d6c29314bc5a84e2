/** A runner's time limit, retry and skipped tests lose no failure. */
import assert from "node:assert/strict";
import { inFolder, namesIn, root, run } from "../scratch.ts";

const denoTest = (home, flags, ...args) =>
  run([
    Deno.execPath(),
    ...["test", "--no-prompt", "--no-check", "--config", `${root}deno.json`, ...flags],
    ...[`${root}tests/fixtures/runner_checks.js`, "--", ...args],
  ], home);

Deno.test(
  "a case that never settles is reported and stored within the test's time limit",
  inFolder(async (home) => {
    const { output } = await denoTest(home, ["-A", "--filter", "never settles"]);
    assert.match(output, /Falsified after[^]*timed out after 4000 ms/);
    assert.equal(namesIn(`${home}/.whittle`).length, 1);
  }),
);

Deno.test(
  "a retry with no permissions runs the failed case first",
  inFolder(async (home) => {
    const { code, output } = await denoTest(home, ["--retry=2", "--filter", "retried"]);
    assert.equal(code, 1, output);
    assert.match(output, /Falsified by a stored failure/);
  }),
);

Deno.test(
  "a test does not drop the failure of a skipped test of the same title",
  inFolder(async (home) => {
    const flags = ["-A", "--filter", "namesakes"];
    const codes = [];
    for (const which of ["first", "skipped", "both"]) {
      codes.push((await denoTest(home, flags, which)).code);
    }
    assert.deepEqual(codes, [1, 0, 1]);
  }),
);
