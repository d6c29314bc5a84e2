import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { readArguments } from "../../src/cli/arguments.ts";
import { runnerOf } from "../../src/cli/runners.ts";
import { findTestFiles } from "../../src/cli/test_files.ts";
import { inFolder } from "../scratch.ts";

const read = (line) => readArguments(line.split(" ").filter(Boolean));

Deno.test("durations are read as people write them", () => {
  const times = {
    "90": 90e3,
    "1.5s": 1500,
    "250ms": 250,
    "1h30m": 5.4e6,
    "2 Minutes": 120e3,
  };
  for (const [text, millis] of Object.entries(times)) {
    assert.equal(readArguments(["fuzz", "--time", text]).time, millis);
  }
  assert.equal(read("fuzz").time, 60_000);
});

Deno.test("--report takes an HTML file, and never a test file, as its value", () => {
  const pick = ({ report, paths }) => [report, paths];
  assert.deepEqual(pick(read("fuzz --report a.test.js")), [
    ".whittle/report.html",
    ["a.test.js"],
  ]);
  assert.deepEqual(pick(read("fuzz --report out.html a.js")), ["out.html", [
    "a.js",
  ]]);
  assert.deepEqual(pick(read("fuzz --report=out")), ["out", []]);
});

Deno.test("help wins, and a bad argument is named", () => {
  for (const line of ["--help", "fuzz -h", "help", "fuzz --what --help"]) {
    assert.equal(read(line), "help");
  }
  const errors = {
    "": 'the only command is "fuzz"; none was given',
    "fuz": 'the only command is "fuzz"; got "fuz"',
    "fuzz --tiem 5s": 'there is no option "--tiem"',
    "fuzz --time": "--time needs a value",
    "fuzz --time soon": '--time must be a duration above 0, such as 30s or 10m, got "soon"',
    "fuzz --time=-5s": '--time must be a duration above 0, such as 30s or 10m, got "-5s"',
    "fuzz --timeout 0": '--timeout must be a duration above 0, such as 30s or 10m, got "0"',
    "fuzz --workers 1.5": '--workers must be a whole number from 1 to 1024, got "1.5"',
    "fuzz --runner ava": '--runner must be one of deno, node, vitest, got "ava"',
  };
  for (const [line, message] of Object.entries(errors)) {
    assert.throws(() => read(line), { name: "UsageError", message });
  }
});

function write(folder, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(`${folder}/${path}`), { recursive: true });
    writeFileSync(`${folder}/${path}`, text);
  }
}

Deno.test(
  "a folder is searched for the tests that may have properties",
  inFolder((folder) => {
    const found = ["a.test.js", "b_test.ts", "src/c.spec.mts", "test/d.js"];
    const others = [
      "latest.js",
      "node_modules/x/e.test.js",
      ".git/f.test.js",
      "g.test.md",
    ];
    const text = 'import { Gen } from "@whittle/check";';
    write(
      folder,
      Object.fromEntries([...found, ...others].map((path) => [path, text])),
    );
    write(folder, { "plain.test.js": "", "empty/note.txt": "" });
    const names = (paths) => paths.map((path) => basename(path));
    assert.deepEqual(
      names(findTestFiles([folder, `${folder}/a.test.js`])),
      names(found),
    );
    assert.throws(
      () => findTestFiles([`${folder}/empty`]),
      /no test files with properties/,
    );
    assert.throws(
      () => findTestFiles([`${folder}/none.js`]),
      /there is no file or folder/,
    );
    assert.throws(
      () => findTestFiles([`${folder}/g.test.md`]),
      /not a JavaScript or TypeScript/,
    );
  }),
);

Deno.test(
  "a file's imports, or those of its own helpers, name its runner",
  inFolder((folder) => {
    const runnerFor = (
      text,
    ) => (write(folder, { "a.js": text }), runnerOf(`${folder}/a.js`));
    write(folder, {
      "setup.ts": 'export { test } from "@whittle/check/vitest";',
    });
    assert.equal(runnerFor("import { it } from 'vitest'"), "vitest");
    assert.equal(runnerFor('import { it } from "@effect/vitest"'), "vitest");
    assert.equal(runnerFor('import { test } from "./setup.js"'), "vitest");
    assert.equal(
      runnerFor('import { test } from "jsr:@whittle/check@^0.1/deno"'),
      "deno",
    );
    assert.throws(
      () => runnerFor('require("@whittle/check/jest")'),
      /is a test for jest/,
    );
  }),
);
