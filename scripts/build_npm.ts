/** Builds the package that is published to npm, in npm/. @module */
import { build, emptyDir } from "@deno/dnt";
import { bundle } from "./bundle.mjs";
import { entries, manifest, packageJson } from "./manifest.mjs";

const OUT = "npm";
const published = manifest();

/** The versions that the source is compiled against, the peers and Node's types included. */
const ranges: Record<string, string> = { ...packageJson.dependencies };
for (const name of [...Object.keys(packageJson.peerDependencies), "@types/node"]) {
  ranges[name] = packageJson.devDependencies[name];
}

await emptyDir(OUT);
const imports = Object.entries(ranges).flatMap(([name, range]) => [
  [name, `npm:${name}@${range}`],
  [`${name}/`, `npm:/${name}@${range}/`],
]);
await writeJson("import_map.json", { imports: Object.fromEntries(imports) });

await build({
  entryPoints: Object.entries(entries).map(([name, path]) => ({ name, path })),
  outDir: OUT,
  configFile: false,
  importMap: `${OUT}/import_map.json`,
  package: {
    name: published.name,
    version: published.version,
    type: "module",
    dependencies: ranges,
  },
  // The source asks each runtime for what it has, and a test library must not patch the globals.
  shims: {},
  polyfills: false,
  compilerOptions: { target: "ES2022", lib: ["ESNext", "DOM"] },
  // dnt's own CommonJS would `require` Effect, which Jest cannot. `bundle` adds one that it can load.
  scriptModule: false,
  declaration: "inline",
  test: false,
  async postBuild() {
    await Deno.rename(`${OUT}/esm`, `${OUT}/dist`);
    // Even with no shims, dnt replaces `globalThis` with a proxy, whose methods get the wrong `this`.
    await Deno.writeTextFile(
      `${OUT}/dist/_dnt.shims.js`,
      "export const dntGlobalThis = globalThis;",
    );
    await bundle(`${OUT}/dist`);
    // dnt's own package.json has the peers among the dependencies, and no export for `require()`.
    await writeJson("package.json", published);
    for (const file of ["README.md", "LICENSE"]) await Deno.copyFile(file, `${OUT}/${file}`);
  },
});

function writeJson(file: string, value: unknown): Promise<void> {
  return Deno.writeTextFile(`${OUT}/${file}`, `${JSON.stringify(value, undefined, 2)}\n`);
}
