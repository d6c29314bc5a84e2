import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { entries, packageJson } from "../scripts/manifest.mjs";
import { attw, bun, deno, newestNode, oldestNode, publint, root, run, tsc } from "./commands.js";
import { lowest, lowestVersions, newest, plain, project, scratch, tarball } from "./projects.js";

const specifiers = Object.keys(entries).map((entry) => packageJson.name + entry.slice(1));

/** The installed packages that match a selector, each as name@version. */
const query = (selector, folder) =>
  JSON.parse(run(["npm", "query", selector], folder).stdout).map(({ pkgid }) => pkgid).sort();

const copiesOf = (name, folder) => query(`[name="${name}"]`, folder);

test("the tarball has modules, declarations, the README and the licence, and no more", () => {
  const files = run(["tar", "-tzf", tarball], scratch).stdout.trim().split("\n");
  assert.deepEqual(
    files.filter((file) => !/^package\/dist\/(.*\.(js|d\.ts)|(.*\/)?package\.json)$/.test(file))
      .sort(),
    [
      "package/LICENSE",
      "package/README.md",
      "package/dist/cjs/EFFECT_LICENSE",
      "package/package.json",
    ],
  );
});

test("all that the main entry needs of the package is one file, and the bundler's own few lines", () => {
  const files = run(["tar", "-tzf", tarball], scratch).stdout.trim().split("\n");
  const importsOf = (ending) => {
    const file = files.find((name) => ending.test(name));
    return run(["tar", "-xzOf", tarball, file], scratch).stdout.match(/(?<=from ")\.[^"]*/g) ?? [];
  };
  assert.deepEqual(importsOf(/^package\/\w+\/mod\.js$/), ["./src/whittle.js"]);
  assert.deepEqual(importsOf(/dist\/src\/whittle\.js$/), ["./rolldown-runtime.js"]);
});

test("a report has the frames of the case, and not those that called the check", () => {
  const source = `
    import { Gen, Property } from "@whittle/check";
    function inCase() { throw new Error("wrong"); }
    function caller() { Property.assertSync(Property.forAll(Gen.int(), inCase)); }
    try { caller(); } catch (error) { console.log(error.message); }`;
  writeFileSync(join(plain(), "frames.js"), source);
  const { stdout } = run([oldestNode, "frames.js"], plain());
  assert.deepEqual(stdout.match(/(?<=^ +at )\S+/gm), ["inCase"]);
});

test("publint finds nothing", () => {
  run([publint, "--strict", tarball], scratch);
});

test("Are the Types Wrong finds nothing", () => {
  run([attw, "--no-definitely-typed", tarball], scratch);
});

test("the peers are not installed, and only ./vitest needs one", () => {
  for (const peer of Object.keys(packageJson.peerDependencies)) {
    assert.deepEqual(copiesOf(peer, plain()), []);
  }
  const loadable = JSON.stringify(specifiers.filter((name) => !name.endsWith("/vitest")));
  run([
    oldestNode,
    "--input-type=module",
    "-e",
    `for (const name of ${loadable}) await import(name)`,
  ], plain());
  run(
    [oldestNode, "--input-type=commonjs", "-e", `for (const name of ${loadable}) require(name)`],
    plain(),
  );
});

const consumers = [
  ["TypeScript 7", "nodenext", "nodenext", newest, tsc],
  ["TypeScript 7", "preserve", "bundler", newest, tsc],
  ["TypeScript 5.9", "nodenext", "nodenext", lowest, "node_modules/.bin/tsc"],
];

for (const [version, module, moduleResolution, folder, compiler] of consumers) {
  test(`a strict consumer type-checks under ${moduleResolution} with ${version}`, () => {
    const everyEntry = specifiers.map((name, i) => `export * as entry${i} from "${name}";`);
    writeFileSync(join(folder(), "entries.ts"), everyEntry.join("\n"));
    run([compiler, "--module", module, "--moduleResolution", moduleResolution], folder());
  });
}

for (const moduleResolution of ["node10", "node16"]) {
  test(`a CommonJS consumer has types under ${moduleResolution}`, () => {
    const source = readFileSync(join(lowest(), "consumer.ts"), "utf8");
    // The rest imports Effect, which CommonJS cannot.
    const [own] = source.replace(/^import .* "effect.*/gm, "").split("class Limit");
    writeFileSync(join(lowest(), "commonjs.cts"), own);
    const module = moduleResolution === "node10" ? "commonjs" : moduleResolution;
    const flags = ["--strict", "--noEmit", "--target", "esnext", "--module", module];
    run(
      ["node_modules/.bin/tsc", ...flags, "--moduleResolution", moduleResolution, "commonjs.cts"],
      lowest(),
    );
  });
}

test("require and import share one copy", () => {
  const source =
    `import("@whittle/check").then(({ Gen }) => console.log(Gen === require("@whittle/check").Gen))`;
  for (
    const command of [
      [oldestNode, "--input-type=commonjs"],
      [newestNode, "--input-type=commonjs"],
      [bun],
    ]
  ) {
    assert.equal(run([...command, "-e", source], plain()).stdout.trim(), "true");
  }
});

test("the same consumer type-checks under Deno", () => {
  run([deno, "check", "consumer.ts"], newest());
});

test("an Effect 4 application has one copy of Effect, and lends its services", () => {
  assert.equal(copiesOf("effect", newest()).length, 1);
  run([newestNode, "effect4.js"], newest());
});

test("an Effect 3 application keeps its own Effect, and generates from its schemas", () => {
  const folder = project(tarball, "effect@3.22.6", "@effect/schema@0.75.5");
  assert.match(copiesOf("effect", folder).join(), /^effect@3\.22\.6,effect@4\.[\d.]+$/);
  run([oldestNode, "effect3.js"], folder);
});

test("the lowest versions that we allow are enough", () => {
  for (const name of Object.keys(packageJson.dependencies)) {
    const [ours] = query(`[name="${packageJson.name}"] > [name="${name}"]`, lowest());
    assert.ok(lowestVersions.includes(ours), ours);
  }
  run([oldestNode, "effect4.js"], lowest());
});

for (const [version, folder] of [["lowest", lowest], ["newest", newest]]) {
  test(`an arbitrary of the ${version} fast-check generates and shrinks`, () => {
    run([newestNode, "fast_check.js"], folder());
  });
}

test("an install from git builds the package", () => {
  const folder = project(`git+${pathToFileURL(root)}`);
  const installed = join(folder, "node_modules", packageJson.name);
  assert.match(readFileSync(join(installed, "dist/mod.d.ts"), "utf8"), /export \* as Gen/);
  run([oldestNode, "effect4.js"], folder);
});
