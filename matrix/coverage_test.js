import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bun, deno, newestNode, oldestNode, run } from "./commands.js";
import { lowest, newest, plain, project, tarball } from "./projects.js";

const REGISTER = "@whittle/check/register";

/** Each file hides one of four numbers, and the property fails only if all four are found. */
const hidden = (number, type = "") => `(n${type}) => n * 3 === ${3 * number}`;
const libraries = {
  "guided/module.js": `export const a = ${hidden(1111111)};`,
  "guided/script.cjs": `exports.b = ${hidden(2222222)}; require("../package.json");`,
  "guided/typed.ts": `export const c = ${hidden(3333333, ": number")};`,
  "guided/untyped.js": `export const c = ${hidden(3333333)};`,
  "node_modules/hider/package.json": '{ "name": "hider", "version": "1.0.0" }',
  "node_modules/hider/index.js": `exports.d = ${hidden(4444444)};`,
  "guided/vite.config.js": `import { whittle } from "@whittle/check/vite";
    export default { plugins: [whittle()] };`,
};

const vitest = [
  "node_modules/vitest/vitest.mjs",
  "run",
  "--config",
  "guided/vite.config.js",
];

/** Deno finds an `npm:` preload only if package.json gives the package a version, and not a file. */
function withVersion() {
  const folder = project(tarball);
  const manifest = { type: "module", dependencies: { "@whittle/check": "*" } };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  return folder;
}

const runners = [
  ["the oldest Node", "node", "untyped.js", [
    oldestNode,
    "--import",
    REGISTER,
    "--test",
  ], plain],
  ["the newest Node", "node", "typed.ts", [
    newestNode,
    "--import",
    REGISTER,
    "--test",
  ], plain],
  ["Deno", "deno", "typed.ts", [
    deno,
    "test",
    "-RE",
    "--no-check",
    "--preload",
    `npm:${REGISTER}`,
  ], withVersion],
  ["Bun", "bun", "typed.ts", [bun, "test", "--preload", REGISTER], plain],
  ["the lowest Vitest", "vitest", "typed.ts", [oldestNode, ...vitest], lowest],
  ["the newest Vitest", "vitest", "typed.ts", [newestNode, ...vitest], newest],
];

for (const [title, entry, third, command, makeFolder] of runners) {
  test(`${title} is guided through modules, CommonJS and a named package`, () => {
    const folder = makeFolder();
    const source = `import { Gen } from "@whittle/check";
      import { test } from "@whittle/check/${entry}";
      import { a } from "./module.js";
      import script from "./script.cjs";
      import { c } from "./${third}";
      import hider from "hider";
      test("four numbers", Gen.int(), Gen.int(), Gen.int(), Gen.int(), (w, x, y, z) => {
        if (a(w) && script.b(x) && c(y) && hider.d(z)) throw new Error("reached");
      }, { seed: 1, runs: 5000 });`;
    for (
      const [path, text] of Object.entries({
        ...libraries,
        [`guided/${entry}.test.js`]: source,
      })
    ) {
      mkdirSync(join(folder, path, ".."), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    run(["rm", "-rf", ".whittle"], folder);
    const { output } = run(
      [
        "env",
        "WHITTLE_INSTRUMENT=hider",
        ...command,
        `guided/${entry}.test.js`,
      ],
      folder,
      1,
    );
    assert.match(output, /1111111[^]*2222222[^]*3333333[^]*4444444/);
    assert.match(output, /reached\n.*\.test\.js:8:/);
    assert.doesNotMatch(output, /not instrumented/);
  });
}

/** Packages that publish their tests. Those are written for tape, and some need these helpers. */
const SUITES = [
  "minimist@1.2.8",
  "shell-quote@1.8.3",
  "traverse@0.6.11",
  "object-inspect@1.13.4",
  "qs@6.14.0",
];
const HELPERS = [
  "tape@5",
  "for-each",
  "mock-property",
  "has-tostringtag",
  "has-bigints",
  "has-symbols",
  "has-proto",
  "has-override-mistake",
  "has-property-descriptors",
  "es-value-fixtures",
  "iconv-lite",
  "safer-buffer",
  "globalthis",
  "make-arrow-function",
  "functions-have-names",
  "error-cause",
  "semver",
  "string.prototype.repeat",
  "available-typed-arrays",
];

test("real packages pass their own tests alike, with probes and without", () => {
  const folder = project(tarball, ...SUITES, ...HELPERS);
  for (const name of SUITES.map((suite) => suite.split("@")[0])) {
    // An endless case keeps the probes recording operands. The last line counts their branches.
    writeFileSync(
      join(folder, "suite.cjs"),
      `const { readdirSync } = require("node:fs");
      const trace = globalThis[Symbol.for("@whittle/check/coverage/1")]?.trace;
      trace?.begin(new Int32Array(0));
      const tests = __dirname + "/node_modules/${name}/test/";
      for (const file of readdirSync(tests)) if (/(?<!core-js)\\.js$/.test(file)) require(tests + file);
      require("tape").onFinish(() => console.error("branches", trace?.takenCount));`,
    );
    const before = run([oldestNode, "suite.cjs"], folder);
    const after = run([
      "env",
      `WHITTLE_INSTRUMENT=${name},tape`,
      oldestNode,
      "--import",
      REGISTER,
      "suite.cjs",
    ], folder);
    assert.match(before.stdout, /^# pass +\d{3}/m);
    assert.equal(after.stdout, before.stdout);
    assert.match(after.output, /^branches \d{3,}$/m);
    assert.doesNotMatch(after.output, /not instrumented/);
  }
});
