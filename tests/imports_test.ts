import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { dirname, posix } from "node:path";
import { root } from "./scratch.ts";

/** A part of src/ may import only from itself and from earlier parts. */
const LAYERS = [
  "value",
  "usage.ts",
  "shrink_tree",
  "host",
  "effect_runtime",
  "picking",
  "tree",
  "shrink",
  "gen",
  "report",
  "decisions",
  "simulation",
  "property",
  "store",
  "fault",
  "race",
  "machine",
  "schema",
  "openapi",
  "coverage",
  "compat",
  "runners",
  "cli",
];

const partOf = (path) => path.split("/")[1];

const imports = globSync("src/**/*.ts", { cwd: root }).flatMap((found) => {
  const path = found.replaceAll("\\", "/");
  const code = Deno.readTextFileSync(root + path).replace(/\/\*\*[^]*?\*\//g, "");
  return Array.from(code.matchAll(/(?:from |import\()"([^"]+)"/g), ({ 1: specifier, index }) => ({
    path,
    isType: code.startsWith("import type", code.lastIndexOf("import", index)),
    target: specifier.startsWith(".") ? posix.join(path, "..", specifier) : specifier,
  }));
});

Deno.test("imports go one way", () => {
  const inner = imports.filter(({ target }) => target.startsWith("src/"));
  const level = (path) => LAYERS.indexOf(partOf(path));
  assert.ok(inner.length > 100);
  assert.deepEqual(inner.filter(({ path, target }) => level(target) > level(path)), []);
  assert.deepEqual(inner.filter(({ target }) => level(target) < 0), []);
});

Deno.test("dependencies are imported by subpath, and only stores and runners need a platform", () => {
  assert.deepEqual(imports.filter(({ target }) => ["effect", "pure-rand"].includes(target)), []);
  const native = imports.filter(({ target, isType }) => target.startsWith("node:") && !isType);
  const allowed = ["store", "coverage", "runners", "cli"];
  assert.deepEqual(native.filter(({ path }) => !allowed.includes(partOf(path))), []);
});

Deno.test("no file imports itself through others, types included", () => {
  const targets = Map.groupBy(imports, ({ path }) => path);
  const [done, circles] = [new Set(), []];
  const visit = (path, trail) => {
    if (trail.includes(path)) return void circles.push([...trail.slice(trail.indexOf(path)), path]);
    if (done.has(path)) return;
    for (const { target } of targets.get(path) ?? []) visit(target, [...trail, path]);
    done.add(path);
  };
  for (const path of targets.keys()) visit(path, []);
  assert.deepEqual(circles.map((circle) => circle.join(" > ")), []);
});

Deno.test("no folder has more than 16 files", () => {
  const folders = Map.groupBy(globSync("src/**/*.ts", { cwd: root }), (path) => dirname(path));
  assert.deepEqual([...folders].filter(([, files]) => files.length > 16).map(([name]) => name), []);
});

Deno.test("only effect_runtime imports Effect's experimental Supervisor", () => {
  const users = imports.filter(({ target }) => target === "effect/Supervisor");
  assert.deepEqual([...new Set(users.map(({ path }) => partOf(path)))], ["effect_runtime"]);
});
