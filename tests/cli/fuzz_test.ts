import assert from "node:assert/strict";
import { globSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { inFolder, root, run } from "../scratch.ts";

const urlOf = (path) => pathToFileURL(root + path).href;

/** A test that gets a project, and ways to run the command and `deno test` on a test file in it. */
const inProject = (test) =>
  inFolder((folder) => {
    symlinkSync(`${root}node_modules`, `${folder}/node_modules`, "junction");
    for (const name of ["deno.json", "package.json"]) {
      Deno.copyFileSync(root + name, `${folder}/${name}`);
    }
    const deno = (...args) => run([Deno.execPath(), ...args], folder);
    return test({
      folder,
      write: (body) =>
        Deno.writeTextFileSync(
          `${folder}/a_test.ts`,
          `import { Gen, Property } from "${urlOf("mod.ts")}";
          import { test } from "${urlOf("src/runners/deno.ts")}";
          ${body}`,
        ),
      fuzz: (...args) => deno("run", "-A", `${root}src/cli/main.ts`, "fuzz", ...args),
      ordinary: (...args) => deno("test", "-A", "--no-check", ...args, "a_test.ts"),
    });
  });

Deno.test(
  "failures are shrunk, printed and stored, a dead worker's input is named, and the rest go on",
  inProject(async ({ folder, write, fuzz, ordinary }) => {
    write(`
      test("dies", Gen.int(), (n: number) => {
        if (n === 7654321 && Deno.env.has("WHITTLE_FUZZ_JOB")) Deno.kill(Deno.pid, "SIGKILL");
      });
      test("header", Gen.string(), (text: string) => !text.startsWith("X-" + "Retry:"));
      Deno.test("plain", () => Property.assert(Property.forAll(Gen.int(), (n) => n !== 99887766)));`);
    // It ends as soon as every property has failed.
    const { code, output } = await fuzz(
      "--time",
      "4m",
      "--workers",
      "1",
      "--report",
    );
    assert.equal(code, 1, output);
    assert.match(
      output,
      /FAILED a_test.ts > dies\n[^]*?: 7654321\n[^]*?killed by SIGKILL/,
    );
    assert.match(
      output,
      /FAILED a_test.ts > header\n[^]*?Counterexample: "X-Retry:"\n/,
    );
    assert.match(
      output,
      /FAILED a_test.ts > the check at a_test.ts:\d+\n[^]*?: 99887766\n[^]*?no store/,
    );
    assert.match(
      output,
      /3 properties, .* 3 failures\nThe report is in .whittle\/report.html\n$/,
    );
    assert.ok(globSync(".whittle/corpus/*header*", { cwd: folder }).length > 0);
    const next = await ordinary("--filter", "header");
    assert.match(next.output, /stored failure[^]*"X-Retry:"/);
  }),
);

Deno.test(
  "a run with no failure exits with 0, and the next one starts from its corpus",
  inProject(async ({ write, fuzz }) => {
    // The option puts a text in the corpus that no search could find, because no probe sees it.
    const body = (verdict, options) =>
      `const isSecret = new Function("text", 'return text === atob("czNjcjN0ISEh")');
      test("p", Gen.string(), (text) => { if (isSecret(text)) return ${verdict} }, ${options});`;
    write(body(true, '{ from: [["s3cr3t!!!"]] }'));
    const first = await fuzz("--time", "1ms");
    assert.equal(first.code, 0, first.output);
    assert.match(first.output, /^a_test.ts > p .* ok$/m);
    write(body(false, "{}"));
    assert.match(
      (await fuzz("--time", "4m", "--workers", "1")).output,
      /: "s3cr3t!!!"/,
    );
  }),
);

Deno.test(
  "no files, no properties and a file that does not load are misuse",
  inProject(async ({ write, fuzz }) => {
    const misuse = async (pattern) => {
      const { code, output } = await fuzz();
      assert.equal(code, 2, output);
      assert.match(output, pattern);
    };
    await misuse(/^whittle: no test files with properties were found in "\."/);
    write('throw new Error("at load")');
    await misuse(
      /ran no property[^]*at load[^]*whittle: no properties were found in "a_test.ts"/,
    );
  }),
);

Deno.test(
  "deno test --preload guides an ordinary run, and keeps `require` and stack traces as they are",
  inProject(async ({ folder, write, ordinary }) => {
    const files = {
      "three.json": "3",
      "one.mjs": "export const one = 1",
      "two.mjs": 'export * from "./one.mjs"',
      "lib.cjs": `const [{ one }, three] = [require("./two.mjs"), require("./three.json")];
        exports.isMagic = (n) => n * three === 3703701 * one;`,
    };
    for (const [name, text] of Object.entries(files)) {
      Deno.writeTextFileSync(`${folder}/${name}`, text);
    }
    write(`import lib from "./lib.cjs"; type Unused = 1;
      test("p", Gen.int(), (n: number) => {
        if (lib.isMagic(n)) throw new Error("reached");
      }, { seed: 1, runs: 5000 });`);
    const { code, output } = await ordinary(
      "--preload",
      `${root}src/coverage/register.ts`,
    );
    assert.equal(code, 1);
    assert.match(
      output,
      /Counterexample: 1234567\n[^]*reached\n +at .*a_test.ts:5:35/,
    );
  }),
);
