import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { chromium, deno, newestNode, oldestNode, run } from "./commands.js";
import { lowest, newest, plain, scratch } from "./projects.js";

const LIBRARY = `export function delayOf(header) {
  if (!header.startsWith("X-Retry:")) return 0;
  if (Number(header.slice(8)) > 86400) throw new Error("<img src=x onerror=alert(1)>");
}
export function sign(n) {
  if (typeof n === "number") return n < 0 ? -1 : 1;
  return "</pre><script>document.title = 'no longer text'</script>";
}
`;

/** Writes the library and a test file into a clean folder `fuzzed` of the project. */
function write(folder, entry, tests) {
  for (const old of [".whittle", "fuzzed"]) {
    rmSync(join(folder, old), { recursive: true, force: true });
  }
  mkdirSync(join(folder, "fuzzed"));
  writeFileSync(join(folder, "fuzzed/library.js"), LIBRARY);
  writeFileSync(
    join(folder, "fuzzed/a.test.js"),
    `import { Gen, Property } from "@whittle/check";
    import { test } from "@whittle/check/${entry}";
    import { delayOf, sign } from "./library.js";
    ${tests}`,
  );
}

/** Both fail in the end, which ends the command however slow the machine is. */
const TWO = `const blind = { runs: 1, seed: 1 };
  test("delay", Gen.string(), (text) => void delayOf(text), blind);
  test("sign", Gen.int(), async (n) => sign(n) + sign(-n) !== 0 || n !== 7654321, blind);`;

const npx = (
  node,
) => [
  "env",
  `PATH=${dirname(node)}:${dirname(deno)}:${process.env.PATH}`,
  "npx",
  "--no",
  "whittle",
];
const vitest = ["node_modules/vitest/vitest.mjs", "run"];
const denoTest = [deno, "test", "-A", "--no-check"];

const ways = [
  ["npx and the oldest node:test", "node", npx(oldestNode), [
    oldestNode,
    "--test",
  ], plain],
  ["npx and the newest node:test", "node", npx(newestNode), [
    newestNode,
    "--test",
  ], plain],
  ["npx and the lowest Vitest", "vitest", npx(oldestNode), [
    oldestNode,
    ...vitest,
  ], lowest],
  ["npx and the newest Vitest", "vitest", npx(newestNode), [
    newestNode,
    ...vitest,
  ], newest],
  ["npx and deno test", "deno", npx(newestNode), denoTest, plain],
  [
    "deno run and deno test",
    "deno",
    [deno, "run", "-A", "npm:@whittle/check/cli"],
    denoTest,
    plain,
  ],
];

for (const [title, entry, whittle, ordinary, folder] of ways) {
  test(`with ${title}, a failure that is fuzzed fails the next ordinary run`, () => {
    write(folder(), entry, TWO);
    run([...ordinary, "fuzzed/a.test.js"], folder(), 0);
    const { output } = run(
      [...whittle, "fuzz", "fuzzed", "--time", "4m"],
      folder(),
      1,
    );
    assert.match(
      output,
      /FAILED fuzzed\/a.test.js > delay\n[^]*Counterexample: "X-Retry:/,
    );
    assert.match(
      output,
      /FAILED fuzzed\/a.test.js > sign\n[^]*Counterexample: 7654321/,
    );
    assert.match(
      run([...ordinary, "fuzzed/a.test.js"], folder(), 1).output,
      /X-Retry:/,
    );
  });
}

const whittle = [
  newestNode,
  "node_modules/@whittle/check/dist/src/cli/main.js",
  "fuzz",
  "fuzzed",
];

test("a loop, an exit and a blocked worker are each reported with their input", () => {
  write(
    plain(),
    "node",
    `import { execFileSync } from "node:child_process";
    test("loop", Gen.int(), (n) => { while (n === 1111111); }, { shrinkTimeLimit: 1 });
    test("exit", Gen.int(), (n) => { if (n === 2222222) process.exit(0); });
    test("block", Gen.int(), (n) => { if (n === 3333333) execFileSync("sleep", ["500"]); });`,
  );
  const { output } = run(
    [...whittle, "--time", "5m", "--timeout", "3s"],
    plain(),
    1,
  );
  assert.match(
    output,
    /> loop\n[^]*?Counterexample: 1111111\n\s+Error: The case timed out/,
  );
  assert.match(
    output,
    /> exit\n[^]*?Counterexample: 2222222\n\s+Error: The worker process exited/,
  );
  assert.match(
    output,
    /> block\n[^]*?Counterexample: 3333333\n\s+Error: The worker process hung/,
  );
});

test("a check's KeyValueStore carries the corpus to another machine", () => {
  const tests = (verdict, from) =>
    `import * as Effect from "effect/Effect";
    import * as fs from "node:fs";
    import { fromKeyValueStore } from "@whittle/check/store";
    const at = (key) => ${JSON.stringify(shared)} + "/" + key;
    const store = fromKeyValueStore({
      keys: Effect.promise(() => fs.promises.readdir(at(""))),
      get: (key) => Effect.promise(() => fs.promises.readFile(at(key), "utf8")),
      set: (key, text) => Effect.promise(() => fs.promises.writeFile(at(key), text)),
      remove: (key) => Effect.promise(() => fs.promises.rm(at(key))),
    });
    const isSecret = new Function("text", 'return text === atob("czNjcjN0ISEh")');
    test("p", Gen.string(), (text) => { if (isSecret(text)) return ${verdict} }, { store, from: ${from} });`;
  const shared = mkdtempSync(join(scratch, "shared-"));
  write(plain(), "node", tests(true, '[["s3cr3t!!!"]]'));
  run([...whittle, "--time", "1ms"], plain(), 0);
  write(plain(), "node", tests(false, "[]"));
  assert.match(
    run([...whittle, "--time", "4m", "--workers", "1"], plain(), 1).output,
    /s3cr3t/,
  );
});

test("an interrupt ends the workers, and leaves a corpus that the next run reads", async () => {
  write(plain(), "node", 'test("sign", Gen.int(), (n) => sign(n) !== 0);');
  const child = spawn(whittle[0], [...whittle.slice(1), "--time", "9m"], {
    cwd: plain(),
  });
  let output = "";
  child.stdout.on("data", (text) => {
    if (/^\d+s: 1 property, [\d,]{5}/m.test(output += text) && !child.killed) {
      child.kill("SIGINT");
    }
  });
  assert.deepEqual(await once(child, "close"), [0, null]);
  assert.match(output, /> sign .* ok\n/);
  assert.notDeepEqual(readdirSync(join(plain(), ".whittle/corpus")), []);
  assert.doesNotMatch(
    run([...whittle, "--time", "1ms"], plain()).output,
    /WARNING/,
  );
});

test("Chromium shows the report, with generated text as text", () => {
  write(plain(), "node", TWO);
  run(
    [...whittle, "--time", "4m", "--report", "fuzzed/report.html"],
    plain(),
    1,
  );
  // The page forbids scripts, so a copy without that rule is asked what it shows.
  const probe = `<script>onload = () => document.body.textContent = JSON.stringify({
    title: document.title,
    foreign: document.querySelectorAll("img, body script").length,
    curves: [...document.querySelectorAll(".curve")].map((path) => path.getBBox().height > 0),
    missed: [...document.querySelectorAll(".source .missed")]
      .filter((span) => span.offsetWidth > 0).map((span) => span.textContent.trim()),
  })</script>`;
  const page = readFileSync(join(plain(), "fuzzed/report.html"), "utf8");
  writeFileSync(
    join(plain(), "fuzzed/copy.html"),
    page.replace(/<meta http-equiv[^>]*>/, probe),
  );
  const { stdout } = run([
    ...[
      chromium,
      "--headless",
      "--disable-gpu",
      "--disable-dev-shm-usage",
      "--no-first-run",
    ],
    ...[
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-quic",
    ],
    ...[
      "--disable-sync",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND",
    ],
    ...process.getuid() === 0 ? ["--no-sandbox"] : [],
    `--user-data-dir=${mkdtempSync(join(scratch, "chromium-"))}`,
    ...["--dump-dom", `file://${plain()}/fuzzed/copy.html`],
  ], plain());
  const text = /<body>(.*)<\/body>/s.exec(stdout)[1].replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");
  assert.deepEqual(JSON.parse(text), {
    title: "whittle fuzz",
    foreign: 0,
    curves: [true, true],
    missed: [LIBRARY.split("\n")[6].trim()],
  });
});
