import assert from "node:assert/strict";
import { entries, manifest, packageJson } from "../../scripts/manifest.mjs";

Deno.test("package.json agrees with deno.json; `deno task sync` mends it", () => {
  assert.deepEqual(packageJson, { ...packageJson, ...manifest() });
});

Deno.test("every entry is exported with its declarations, to import and to require", () => {
  const { exports } = manifest();
  assert.deepEqual(Object.keys(exports), [...Object.keys(entries), "./package.json"]);
  assert.deepEqual(exports["."].default, { types: "./dist/mod.d.ts", default: "./dist/mod.js" });
  const { types, "module-sync": underNode, default: underJest } = exports["."].require;
  assert.deepEqual(
    [types, underNode, underJest],
    ["./dist/cjs/mod.d.ts", "./dist/mod.js", "./dist/cjs/mod.js"],
  );
});

Deno.test("effect is a plain dependency, and every peer is optional", () => {
  assert.match(packageJson.dependencies.effect, /^\^4\./);
  assert.deepEqual(packageJson.peerDependenciesMeta, {
    "fast-check": { optional: true },
    vitest: { optional: true },
  });
  assert.deepEqual(Object.keys(packageJson.peerDependencies), ["fast-check", "vitest"]);
});
