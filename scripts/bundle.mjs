// Joins the modules of an npm build into a few files, because a runtime takes longer to find and
// open each small module than to run it. The declarations stay as they are, a file to a module.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { isAbsolute, join, posix, resolve } from "node:path";
import { rolldown } from "rolldown";
import { buildCommonJs } from "./commonjs.mjs";
import { buildDeclarations } from "./declarations.mjs";
import { entries, stemOf } from "./manifest.mjs";

/**
 * Jest's jsdom removes these globals, and Effect uses them as it loads. Imports run before the code
 * of the file that has them, so this is a file of its own. It does nothing anywhere else.
 */
const CODECS = {
  file: "src/text_codecs.js",
  code: `for (const name of ["TextEncoder", "TextDecoder"]) {
  globalThis[name] ??= globalThis.process?.getBuiltinModule?.("node:util")[name];
}
`,
};

/** The import of {@link CODECS}, for a chunk that imports Effect. */
function codecsFor({ fileName, imports }) {
  if (!imports.some((id) => id.startsWith("effect/"))) return "";
  return `import "./${posix.relative(posix.dirname(fileName), CODECS.file)}";`;
}

/**
 * Replaces the JavaScript in `folder`, and adds the CommonJS build. Each entry stays at its path.
 * @param {string} folder
 */
export async function bundle(folder) {
  const stems = Object.values(entries).map(stemOf);
  const modules = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".js"));
  const build = await rolldown({
    input: Object.fromEntries(stems.map((stem) => [stem, resolve(folder, `${stem}.js`)])),
    external: (id) => !id.startsWith(".") && !isAbsolute(id),
  });
  const { output } = await build.write({
    dir: folder,
    // All that mod.js needs is one file, which src/report/stack.ts knows by its name.
    codeSplitting: {
      groups: [{
        name: "whittle",
        test: (id) => id === resolve(folder, "mod.js"),
      }],
    },
    chunkFileNames: "src/[name].js",
    comments: false,
    banner: codecsFor,
  });
  const written = new Set(output.map(({ fileName }) => join(fileName)));
  for (const file of modules) if (!written.has(file)) rmSync(join(folder, file));
  writeFileSync(join(folder, CODECS.file), CODECS.code);
  buildDeclarations(folder);
  await buildCommonJs(folder);
}
