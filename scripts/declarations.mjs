// The declarations of an npm build: one set for ES modules, and two for CommonJS.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { entries, stemOf } from "./manifest.mjs";

const AS_IMPORT = '{ "resolution-mode": "import" }';

/** Under `node16`, CommonJS may use the types of an ES module only if it asks as `import` would. */
const forNode16 = (text) =>
  text
    .replace(
      /^(import|export) (?:type )?([^"\n]+) from ("effect\/[^"]+");/gm,
      (_, keyword, names, module) =>
        `${keyword} type ${names.replace(/\btype /g, "")} from ${module} with ${AS_IMPORT};`,
    )
    .replace(/\bimport\(("effect\/[^"]+")\)/g, `import($1, { with: ${AS_IMPORT} })`);

/** `node10`, which ts-jest uses, does not read Effect's `exports`, and needs the files' own paths. */
const forNode10 = (text) => text.replace(/(?<=(?:from |import\()")effect\//g, "effect/dist/");

/**
 * Removes the declarations in `folder` that no entry reaches, and copies the rest to cjs/ and node10/.
 * @param {string} folder
 */
export function buildDeclarations(folder) {
  const reached = new Set(Object.values(entries).map((source) => join(`${stemOf(source)}.d.ts`)));
  const all = readdirSync(folder, { recursive: true, encoding: "utf8" });
  for (const file of reached) {
    const text = readFileSync(join(folder, file), "utf8");
    for (const [, stem] of text.matchAll(/(?:from |import ?\(?)"(\.[^"]*)\.[jt]s"/g)) {
      reached.add(join(dirname(file), `${stem}.d.ts`));
    }
    for (const [copy, rewrite] of [["cjs", forNode16], ["node10", forNode10]]) {
      mkdirSync(dirname(join(folder, copy, file)), { recursive: true });
      writeFileSync(join(folder, copy, file), rewrite(text));
    }
  }
  for (const file of all) {
    if (file.endsWith(".d.ts") && !reached.has(file)) rmSync(join(folder, file));
  }
}
