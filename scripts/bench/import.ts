/** What importing whittle costs, beside the two modules of Effect that it cannot do without. */

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { DENO, probeIn } from "./probe.ts";
import { median } from "./statistics.ts";
import { figure, printTable, ratio } from "./table.ts";

const PROCESSES = 21;

const effect = { name: "effect/Effect and effect/Stream", path: "./probes/effect.js" };
const source = { name: "The source, mod.ts", path: "../../mod.ts" };
const built = { name: "The npm build", path: "../../dist/mod.js" };

/** The first of the modules is the baseline. */
async function compare(title: string, runtime: string[], modules: (typeof effect)[]) {
  const times = modules.map((): number[] => []);
  for (let round = 0; round <= PROCESSES; round++) {
    for (const [i, { path }] of modules.entries()) {
      times[i].push(await probeIn(runtime, "import.js", import.meta.resolve(path)));
    }
  }
  // The first process of each fills the caches, and is not counted.
  const medians = times.map((all) => median(all.slice(1)));
  printTable(`Import time under ${title}, the median of ${PROCESSES} fresh processes`, [
    ["Modules", "ms", "Ratio"],
    ...modules.map(({ name }, i) => [name, figure(medians[i]), ratio(medians[i] / medians[0])]),
  ]);
}

export async function run(): Promise<void> {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  execFileSync("node", ["scripts/build_dist.mjs"], { cwd: root });
  await compare("Deno", DENO, [effect, source, built]);
  await compare("Node", ["node"], [effect, built]);
}
