/** The entries under the real runners, judged by their output and exit code. */
import assert from "node:assert/strict";
import { namesIn } from "../scratch.ts";
import { install, makeProject, runners } from "./project.ts";

let folder;
Deno.test.beforeAll(async () => {
  folder = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "whittle-" }));
  await install(folder);
});
Deno.test.afterAll(() => Deno.removeSync(folder, { recursive: true }));

/** How each runner is asked for a thing, and how it tells of one. */
const dialects = {
  deno: {
    allow: ["--allow-read=.whittle", "--allow-write=.whittle", "--allow-env=WHITTLE_*"],
    only: [],
    totals: /1 passed \| 7 failed \| 2 ignored/,
    leftOut: /2 passed \| 0 failed \| 1 filtered out/,
  },
  node: {
    allow: [],
    only: ["--test-only"],
    totals: /pass 1\n. fail 7\n. cancelled 0\n. skipped 2/,
    leftOut: /pass 2\n. fail 0/,
  },
  vitest: {
    allow: [],
    only: [],
    totals: /7 failed \| 1 passed \| 2 skipped/,
    leftOut: /2 passed \| 1 skipped/,
  },
};

/** The output has a text, or a match, after each of those before it. */
function assertShows(output, ...parts) {
  let rest = output;
  for (const part of parts) {
    const at = typeof part === "string" ? rest.indexOf(part) : rest.search(part);
    assert.ok(at >= 0, `${part} is missing from:\n${output}`);
    rest = rest.slice(at);
  }
}

const smallIn = (home) =>
  namesIn(`${home}/.whittle`).flatMap((file) => file.match(/.*-is-small/) ?? []);

for (const runner of runners) {
  const { allow, only, totals, leftOut } = dialects[runner];

  Deno.test(`${runner} runs a project whose properties fail`, async (t) => {
    const { home, test } = makeProject(folder, runner, "failing");
    const { code, output } = await test(allow);

    await t.step("it exits with 1, and skips what is marked", () => {
      assert.equal(code, 1, output);
      assert.match(output, totals);
    });

    await t.step(
      "an assertion's diff follows the counterexample, and its error is the cause",
      () => {
        const diff = /\+ +d: 1\n *- +d: 2/;
        assertShows(output, "Counterexample: 6", diff, "Replay:", /Caused by|\[cause\]/, diff);
      },
    );

    await t.step("a promise of false, and giving up, fail with no await", () => {
      assertShows(output, "Counterexample: 7", "returned false");
      assertShows(output, "Gave up", "a.test.js:17:");
    });

    await t.step("failures point at the test and the assertion, and not at our files", () => {
      for (const line of [9, 11, 12, 15, 19]) assertShows(output, `a.test.js:${line}:`);
      // Vitest makes the error of its own timeout where it is called, and shows the test below that.
      const frames = output.replace(/Error: Test timed out in[^]*?a\.test\.js:19/, "");
      assert.doesNotMatch(frames, /node_modules|Serialized Error: \{ result|--test-only/);
    });

    await t.step("timeout is on real time under fake timers, and testTimeout ends a test", () => {
      assertShows(output, "(seed 18)", "Counterexample: false", "timed out after 100 ms");
      assert.match(output, /test timed out (after|in) 50ms/i);
    });

    await t.step("tests of one name in two files each store their failure", () => {
      assert.deepEqual(smallIn(home), ["a-test-js-is-small", "b-test-js-is-small"]);
    });

    // What happens next is the same under every runner, and Deno starts soonest.
    if (runner !== "deno") return;
    await t.step("a stored failure goes once it passes, and its namesake's stays", async () => {
      Deno.writeTextFileSync(`${home}/state.js`, "export const isFixed = true;");
      const again = await test([...allow, "--filter=is small"]);
      assertShows(again.output, "a stored failure", "Counterexample: 50");
      assert.deepEqual(smallIn(home), ["b-test-js-is-small"]);
    });
  });

  Deno.test(`${runner} runs the tests marked only, as the environment says`, async () => {
    const { home, test } = makeProject(folder, runner, "passing");
    const { code, output } = await test([...allow, ...only], { WHITTLE_RUNS: "2" });
    // Deno fails any run that used `only`.
    assert.equal(code, runner === "deno" ? 1 : 0, output);
    assert.match(output, leftOut);
    assert.deepEqual(output.match(/case \d+/g), ["case 1", "case 2"]);
    assertShows(output, "WHITTLE_RUNS is not used: this test sets runs itself");
    assert.ok(!namesIn(home).includes(".whittle"));
  });
}

Deno.test("with no permission, Deno reports a failure once and is asked for nothing", async () => {
  const { home, test } = makeProject(folder, "deno", "small");
  const { code, output } = await test([], { DENO_AUDIT_PERMISSIONS: `${home}/asked` });
  assert.equal(code, 1, output);
  assertShows(output, "Counterexample: 5", "w1_", "1 passed | 1 failed");
  assert.equal(output.match(/Counterexample|permission|not saved/gi).length, 1, output);
  assert.equal(Deno.readTextFileSync(`${home}/asked`), "");
});

Deno.test("where .whittle cannot be written, a failure has one note and a pass none", async () => {
  const readOnly = makeProject(folder, "deno", "small");
  const blocked = makeProject(folder, "node", "small");
  Deno.writeTextFileSync(`${blocked.home}/.whittle`, "");
  for (const { output } of [await readOnly.test(["--allow-read"]), await blocked.test()]) {
    const [report] = output.split("failing tests:");
    assertShows(report, "Counterexample: 5", "w1_");
    assert.deepEqual(report.match(/not saved|stored failure/g), ["not saved"], output);
  }
});

Deno.test("WHITTLE_REPLAY replays a token in its own test alone", async () => {
  const { test } = makeProject(folder, "deno", "small");
  const [token] = (await test()).output.match(/w1_\w+/);
  const { output } = await test(["--allow-env"], { WHITTLE_REPLAY: `"${token}"\n` });
  assertShows(output, "is for another test", "the replayed case", token, "1 passed | 1 failed");
});
