import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { packageJson } from "../../scripts/manifest.mjs";
import { root, run } from "../scratch.ts";

const deno = (...args) => run([Deno.execPath(), ...args], root);

const PACKAGE_IMPORT = /^(?:import|export|})[^"\n]* from "(?!node:)((?:@[\w-]+\/)?[\w-]+)/gm;

Deno.test("JSR would take the package, with no slow type and only what users need", async () => {
  const { code, output } = await deno("publish", "--dry-run", "--allow-dirty");
  assert.equal(code, 0, output);
  const top = new URL("../..", import.meta.url).href;
  const files = Array.from(
    output.matchAll(/^ +(file:\S+) \(/gm),
    ([, url]) => url.replace(top, ""),
  );
  assert.deepEqual(
    files.filter((file) => !/^src\/.*\.ts$/.test(file)).sort(),
    ["LICENSE", "README.md", "deno.json", "mod.ts"],
  );
});

Deno.test("the source imports each dependency and no peer, which `deno add` would download", () => {
  const { dependencies } = packageJson;
  const imported = new Set(
    globSync("src/**/*.ts", { cwd: root })
      .flatMap((file) => [...Deno.readTextFileSync(root + file).matchAll(PACKAGE_IMPORT)])
      .map(([, name]) => name),
  );
  assert.deepEqual(
    imported,
    new Set(Object.keys(dependencies)),
  );
});
