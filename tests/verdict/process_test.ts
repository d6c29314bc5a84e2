/** Checks whose process exits, is killed, or is short of memory. */
import assert from "node:assert/strict";
import { noteOfDeadProcess } from "../../src/property/guard/journal.ts";
import { inFolder, namesIn, root, run } from "../scratch.ts";

const script = `${root}tests/fixtures/fatal_checks.js`;
const runCheck = (which, folder, flags = ["-A"]) =>
  run([Deno.execPath(), "run", "--no-prompt", ...flags, script, which, folder ?? ""], root);
const REPORTED = 2;

const fatalInputs = {
  kills: /9\d\d|1000/,
  killsLater: /"first", (9\d\d|1000)/,
  killsAfterMany: /\d+, (9\d\d|1000)/,
};

for (const [which, input] of Object.entries(fatalInputs)) {
  Deno.test(
    `an input that kills the process is named by the next run, until it is mended: ${which}`,
    inFolder(async (home) => {
      const folder = `${home}/store`;
      assert.equal((await runCheck(which, folder)).output, "");
      const named = new RegExp(`ended on.* this input.*: (${input.source})\n$`);
      assert.match((await runCheck(which, folder)).output, named);
      if (which === "kills") {
        assert.match((await runCheck(which, folder)).output, named);
        const fourth = await runCheck(which, folder);
        assert.equal(fourth.code, REPORTED);
        assert.match(fourth.output, new RegExp(`died twice on (${input.source})\\.`));
      }
      assert.equal((await runCheck("mended", folder)).code, 0);
      assert.deepEqual(namesIn(home), []);
    }),
  );
}

for (const which of ["killsShrinking", "interruptedShrinking", "exitsShrinking"]) {
  Deno.test(
    `a failure survives the end of the process: ${which}`,
    inFolder(async (folder) => {
      assert.ok(![0, REPORTED].includes((await runCheck(which, folder)).code));
      for (const _ of [1, 2]) {
        const { code, output } = await runCheck(which, folder);
        assert.equal(code, REPORTED);
        assert.match(output, /^Falsified by a stored failure/);
      }
    }),
  );
}

Deno.test("an exit during a check is never green, and names the seed and the input", async () => {
  const { code, output } = await runCheck("exits", "", []);
  assert.equal(code, 1);
  assert.match(
    output,
    /exited during the check "fatal", seed \d+; the last input was (9\d\d|1000)/,
  );
  assert.match((await runCheck("exitsShrinking")).output, /found a failure: \{ replay: "w1_/);
});

Deno.test("loops and late errors are caught with no permission", async () => {
  for (const which of ["loopsLater", "rejects", "throwsLater"]) {
    assert.match((await runCheck(which, "", [])).output, /Counterexample: 901\n/);
  }
});

Deno.test("fake timers that were installed before the import do not stop a timeout", async () => {
  assert.match((await runCheck("fakeTimers")).output, /timed out after 30 ms/);
});

Deno.test(
  "a case that is too large to shrink is reported and stored as it is",
  inFolder(async (folder) => {
    const small = ["-A", "--v8-flags=--max-old-space-size=256"];
    for (const origin of [/^Falsified after/, /^Falsified by a stored failure/]) {
      const { code, output } = await runCheck("large", folder, small);
      assert.equal(code, REPORTED, output.slice(0, 500));
      assert.match(output, origin);
      assert.match(output, /too large to shrink/);
    }
  }),
);

Deno.test("a note of version 1 is read, and a damaged or later one is ignored", () => {
  const text = Deno.readTextFileSync(`${root}tests/fixtures/note_v1.json`);
  const note = { seed: 7, stage: "search", input: "901", token: "w1_07c1xtbn15hn" };
  assert.deepEqual(noteOfDeadProcess(text), note);
  const alive = JSON.stringify({ ...JSON.parse(text), pid: Deno.ppid });
  for (const other of [text.slice(0, -5), "", "null", text.replace(": 1,", ": 2,"), alive]) {
    assert.equal(noteOfDeadProcess(other), undefined);
  }
});
