// @ts-check
// What both npm builds know of the package. Each fact is written by hand once: the name, version,
// licence and entries in deno.json, and the rest in package.json, which Deno reads too.
import { readFileSync } from "node:fs";

/** @param {string} name */
const read = (name) => JSON.parse(readFileSync(new URL(`../${name}`, import.meta.url), "utf8"));

const deno = read("deno.json");

/** The root package.json, as it is on disk. */
export const packageJson = read("package.json");

/**
 * The source file of each entry.
 * @type {Record<string, string>}
 */
export const entries = deno.exports;

/**
 * The path of an entry's module in a build, with no extension.
 * @param {string} source
 */
export const stemOf = (source) => source.replace(/^\.\/|\.ts$/g, "");

/**
 * The conditions of the loaders that can `require` an ES module. They get the same copy as `import`
 * does; only the others, such as Jest's, get the CommonJS build.
 */
const LOADS_ESM = ["module-sync", "module", "bun", "deno"];

/** @param {string} source */
function conditionsFor(source) {
  const [esm, cjs] = ["dist", "dist/cjs"].map((folder) => `./${folder}/${stemOf(source)}`);
  return {
    require: {
      types: `${cjs}.d.ts`,
      ...Object.fromEntries(LOADS_ESM.map((condition) => [condition, `${esm}.js`])),
      default: `${cjs}.js`,
    },
    default: { types: `${esm}.d.ts`, default: `${esm}.js` },
  };
}

/** The package.json of both npm builds. */
export function manifest() {
  const { scripts: _scripts, devDependencies: _dev, ...published } = packageJson;
  const all = Object.entries(entries);
  const subpaths = all.filter(([entry]) => entry !== ".");
  return {
    ...published,
    name: deno.name,
    version: deno.version,
    license: deno.license,
    files: ["dist"],
    // These three are for tools that do not read `exports`, such as TypeScript under `node10`.
    main: "./dist/cjs/mod.js",
    types: "./dist/node10/mod.d.ts",
    typesVersions: {
      "*": Object.fromEntries(
        subpaths.map((
          [entry, source],
        ) => [entry.slice(2), [`./dist/node10/${stemOf(source)}.d.ts`]]),
      ),
    },
    exports: {
      ...Object.fromEntries(all.map(([entry, source]) => [entry, conditionsFor(source)])),
      "./package.json": "./package.json",
    },
  };
}
