// Adds cjs/ to an npm build, for loaders that cannot read ES modules, such as Jest's default one.
// Effect is ES modules only, so the parts of it that we use are copied in.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, posix, resolve } from "node:path";
import { rolldown } from "rolldown";
import { entries, stemOf } from "./manifest.mjs";

/** Entries that need top-level await or `import.meta`, or that only a loader of ES modules runs. */
const ESM_ONLY = ["./vitest", "./effect-vitest", "./register", "./vite", "./cli"];

/**
 * Builds cjs/ from the ES modules in `folder`.
 * @param {string} folder
 */
export async function buildCommonJs(folder) {
  const out = join(folder, "cjs");
  const write = (file, text) => {
    mkdirSync(dirname(join(out, file)), { recursive: true });
    writeFileSync(join(out, file), text);
  };
  const input = {};
  for (const [entry, source] of Object.entries(entries)) {
    const stem = stemOf(source);
    const original = posix.relative(posix.dirname(`cjs/${stem}`), `${stem}.js`);
    if (ESM_ONLY.includes(entry)) write(`${stem}.js`, `module.exports = require("${original}");\n`);
    else input[stem] = resolve(folder, `${stem}.js`);
  }
  write("package.json", '{ "type": "commonjs", "sideEffects": false }\n');
  write("EFFECT_LICENSE", readFileSync(new URL("../node_modules/effect/LICENSE", import.meta.url)));
  await bundleWithEffect(input, out);
}

async function bundleWithEffect(input, dir) {
  const build = await rolldown({
    input,
    external: (id) => !id.startsWith(".") && !id.startsWith("effect/") && !isAbsolute(id),
    // Jest's jsdom lacks these globals, and Effect uses them as it loads.
    transform: {
      inject: {
        TextEncoder: ["node:util", "TextEncoder"],
        TextDecoder: ["node:util", "TextDecoder"],
      },
    },
  });
  await build.write({
    dir,
    format: "cjs",
    exports: "named",
    esModule: true,
    // Otherwise `__esModule` is set in a form that tools which only read the file do not see.
    generatedCode: { symbols: false },
    // src/report/stack.ts knows our frames by the folder of whittle.js.
    codeSplitting: {
      groups: [{ name: "whittle", test: /[\\/]src[\\/]whittle\.js$/ }],
    },
    chunkFileNames: "src/[name].js",
    comments: false,
  });
}
