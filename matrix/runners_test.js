import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bun, deno, newestNode, oldestNode, run } from "./commands.js";
import { lowest, newest, plain, withJest } from "./projects.js";

const vitest = ["node_modules/vitest/vitest.mjs", "run"];
const jest = ["node_modules/jest/bin/jest.js", "--runInBand"];
const mocha = ["node_modules/mocha/bin/mocha.js"];

/** A title, an entry, the ending of a test file, a command, and a project. */
const runners = [
  ["deno test", "deno", "js", [deno, "test", "--no-check", "-RWE"], plain],
  ["the oldest node:test", "node", "js", [oldestNode, "--test"], plain],
  ["the newest node:test", "node", "cjs", [newestNode, "--test"], plain],
  ["the lowest Vitest", "vitest", "js", [oldestNode, ...vitest], lowest],
  ["the newest Vitest", "vitest", "js", [newestNode, ...vitest], newest],
  ["Jest with no configuration", "jest", "js", [oldestNode, ...jest], withJest],
  ["Jest on the newest Node", "jest", "js", [newestNode, ...jest], withJest],
  [
    "Jest with jsdom",
    "jest",
    "js",
    [oldestNode, ...jest, "--env=jsdom"],
    withJest,
  ],
  ["Jest as ESM", "jest", "mjs", [
    newestNode,
    "--experimental-vm-modules",
    ...jest,
  ], withJest],
  ["Jest as ESM with jsdom", "jest", "mjs", [
    newestNode,
    "--experimental-vm-modules",
    ...jest,
    "--env=jsdom",
  ], withJest],
  ["Mocha", "mocha", "mjs", [newestNode, ...mocha], withJest],
  [
    "Mocha 11 from CommonJS",
    "mocha",
    "js",
    [oldestNode, "node_modules/mocha-11/bin/mocha.js"],
    withJest,
  ],
  ["bun test", "bun", "js", [bun, "test"], plain],
];

for (const [title, entry, ending, command, folder] of runners) {
  const runSuite = (suite, status, env) => {
    const isCommonJs = ending === "cjs" ||
      (ending === "js" && folder === withJest);
    const imports = [["{ Gen }", ""], ["{ test }", `/${entry}`], ["fc", "/fc"]]
      .map(([names, path]) =>
        isCommonJs
          ? `const ${names} = require("@whittle/check${path}");`
          : `import ${names} from "@whittle/check${path}";`
      ).join(" ");
    const [file, source] = [
      `${suite}.test.${ending}`,
      readFileSync(join(folder(), `${suite}_suite.js`), "utf8"),
    ];
    writeFileSync(join(folder(), file), source.replace(/.*/, imports));
    return run([...command, `./${file}`], folder(), status, env).output;
  };

  test(`${title} passes true properties, as the environment says`, () => {
    const output = runSuite("passing", 0, { WHITTLE_RUNS: "7" });
    assert.match(output, /\b8 pass|pass 8\b/);
  });

  test(`${title} shows a failure at the user's line, stores it, and stops a late check`, () => {
    rmSync(join(folder(), ".whittle"), { recursive: true, force: true });
    // Mocha exits with the number of failures.
    const failed = entry === "mocha" ? 3 : 1;
    const output = runSuite("failing", failed);
    for (
      const part of [
        /\b70007\b/,
        /\b80008\b/,
        /failing\.test\.\w+:4:/,
        /failing\.test\.\w+:7:/,
      ]
    ) {
      assert.match(output, part);
    }
    assert.match(output, /\b3 fail|fail 3\b/);
    assert.match(output, /timed out after 100ms/);
    if (entry === "mocha") assert.equal(output.match(/Counterexample: 70007/g).length, 1);
    assert.deepEqual(
      new Set(output.match(/saw -?\d+\./g)),
      new Set(["saw 70007."]),
    );
    assert.match(runSuite("failing", failed), /Falsified by a stored failure/);
  });

  test(`${title} stops loops, traces a rejection, and names an input that kills it`, () => {
    rmSync(join(folder(), ".whittle"), { recursive: true, force: true });
    const output = runSuite("unruly", entry === "mocha" ? 3 : 1);
    assert.match(output, /Counterexample: 1002\b[^]*timed out/);
    assert.match(output, /Counterexample: 2002\b[^]*timed out/);
    assert.match(output, entry === "bun" ? /run the test again/ : /Counterexample: 3002\b/);
    const [, second] = [1, 2].map(() => runSuite("fatal", "failure"));
    assert.match(second, /the last run ended on this input.*: 4003\b/);
  });
}

test("ts-jest type-checks and runs a test, and an alias runs a fast-check suite unedited", () => {
  const source = `
    import fc from "fast-check";
    import { Gen } from "@whittle/check";
    import { test } from "@whittle/check/jest";
    const sizes: fc.Arbitrary<number> = fc.nat();
    test("typed", Gen.array(sizes), Gen.string(), (all, text) => {
      // @ts-expect-error: a string has no such method
      text.toFixed;
      fc.assert(fc.property(sizes, (n) => n < all.length + 90_000 + 9));
    });`;
  writeFileSync(join(withJest(), "typed.test.ts"), source);
  const paths = {
    "fast-check": [
      "./node_modules/@whittle/check/dist/node10/src/compat/fc/mod.d.ts",
    ],
  };
  const tsconfig = {
    module: "commonjs",
    target: "es2022",
    strict: true,
    skipLibCheck: true,
    paths,
  };
  writeFileSync(
    join(withJest(), "tsconfig.json"),
    JSON.stringify({ compilerOptions: tsconfig }),
  );
  const config = {
    preset: "ts-jest",
    moduleNameMapper: { "^fast-check$": "@whittle/check/fc" },
  };
  const command = [
    newestNode,
    ...jest,
    `--config=${JSON.stringify(config)}`,
    "typed.test.ts",
  ];
  assert.match(run(command, withJest(), 1).output, /Counterexample: 90009\b/);
});

test("under @effect/vitest, cases share the suite's layer and have a TestClock each", () => {
  const command = [newestNode, ...vitest, "effect_suite.test.js"];
  assert.match(
    run(command, newest(), 1).output,
    /Counterexample: 42\b[^]*1 failed \| 6 passed/,
  );
  assert.match(
    run(command, newest(), 1).output,
    /Falsified by a stored failure/,
  );
});

test("under bun test, the run after an uncaught error names its input", () => {
  const source = `
    import { Gen } from "@whittle/check";
    import { test } from "@whittle/check/bun";
    test("rejects", Gen.int({ min: 0, max: 3 }), (n) => void (n === 3 && Promise.reject(n)), { seed: 1 });`;
  writeFileSync(join(plain(), "uncaught.test.js"), source);
  const [first, ...later] = [1, 2, 3].map(() =>
    run([bun, "test", "./uncaught.test.js"], plain(), 1)
  );
  assert.match(first.output, /run the test again/);
  for (const { output } of later) assert.match(output, /Counterexample: 3\n/);
});

test("Vitest's fixtures reach the body", () => {
  const source = `
    import { test as base } from "vitest";
    import { Gen } from "@whittle/check";
    import { testFrom } from "@whittle/check/vitest";
    const test = testFrom(base.extend({ limit: async ({}, use) => await use(30 + 3) }));
    test.each([1])("below the limit", Gen.int(), ({ limit }, extra, n) => n < limit + extra);`;
  for (const [node, folder] of [[oldestNode, lowest], [newestNode, newest]]) {
    writeFileSync(join(folder(), "fixtures.test.js"), source);
    assert.match(
      run([node, ...vitest, "fixtures.test.js"], folder(), 1).output,
      /Counterexample: 34\b/,
    );
  }
});
