/** Users' projects, with the built package installed, and the real runners on them. */
import { fileURLToPath } from "node:url";
import { root, run } from "../scratch.ts";

const COMMANDS = {
  deno: [Deno.execPath(), "test", "--no-check", "--sanitize-ops", "--sanitize-resources"],
  node: ["node", "--test", "--test-reporter=spec"],
  vitest: ["node", `${root}node_modules/vitest/vitest.mjs`, "run", "--reporter=verbose"],
};

export const runners = Object.keys(COMMANDS);

const link = (name, folder) =>
  Deno.symlinkSync(`${root}${name}`, `${folder}/${name}`, { type: "junction" });

/** Builds the package as `npm pack` does, and installs it for all the projects below `folder`. */
export async function install(folder) {
  const build = `${folder}/build`;
  Deno.mkdirSync(build);
  for (const name of ["src", "node_modules"]) link(name, build);
  for (const name of ["mod.ts", "package.json"]) Deno.copyFileSync(root + name, `${build}/${name}`);
  const { code, output } = await run(["node", `${root}scripts/build_dist.mjs`], build);
  if (code !== 0) throw new Error(output);
  // The compiler writes nothing for sources that are already below a node_modules.
  Deno.mkdirSync(`${folder}/node_modules/@whittle`, { recursive: true });
  Deno.renameSync(build, `${folder}/node_modules/@whittle/check`);
  link("node_modules/vitest", folder);
}

/** A copy of a project, below `folder`. In its imports, "/runner" becomes the name of the runner. */
export function makeProject(folder, runner, fixture) {
  const home = Deno.makeTempDirSync({ dir: folder });
  const source = fileURLToPath(new URL(`../fixtures/projects/${fixture}/`, import.meta.url));
  Deno.writeTextFileSync(`${home}/package.json`, '{ "type": "module" }');
  for (const { name } of Deno.readDirSync(source)) {
    const text = Deno.readTextFileSync(source + name).replaceAll("/runner", `/${runner}`);
    Deno.writeTextFileSync(`${home}/${name.replace(".spec.", ".test.")}`, text);
  }
  return { home, test: (flags = [], env = {}) => run([...COMMANDS[runner], ...flags], home, env) };
}
