/** How often the guided and the blind search reach each bug of a set. */

import { fileURLToPath } from "node:url";
import { DENO, probeIn } from "../probe.ts";
import { mean, median } from "../statistics.ts";
import { chosen, firstSeeds, type Settings } from "../suite.ts";
import { figure, percent, printTable } from "../table.ts";
import type { DeepBug } from "./bug.ts";

const SEEDS = 10;
const [SHORT_RUN, LONG_RUN] = [100, 20_000];

const REGISTER = fileURLToPath(new URL("../../../src/coverage/register.ts", import.meta.url));

export async function measure(set: string, all: DeepBug[], settings: Settings): Promise<void> {
  const seeds = firstSeeds(settings.seeds ?? SEEDS);
  const rows: Array<[name: string, shares: number[], cases: number]> = [];
  for (const { name, reaches, witness } of chosen(all, settings)) {
    if (!reaches(witness)) throw new Error(`The witness of "${name}" does not reach its bug`);
    const search = async (guided: boolean): Promise<number[]> => {
      const counts = await probeIn<Array<number | null>>(
        guided ? [...DENO, "--preload", REGISTER] : DENO,
        "deep.ts",
        JSON.stringify({ set, name, seeds, runs: LONG_RUN, guided }),
      );
      return counts.map((count) => count ?? Infinity);
    };
    const [blind, guided] = [await search(false), await search(true)];
    // No case depends on the number of cases to come, so a short run is the start of a long one.
    const share = (counts: number[], runs: number) => mean(counts.map((count) => +(count <= runs)));
    const shares = [share(blind, LONG_RUN), share(guided, SHORT_RUN), share(guided, LONG_RUN)];
    rows.push([name, shares, median(guided)]);
  }
  if (rows.length === 0) return;
  const means = [0, 1, 2].map((i) => percent(mean(rows.map(([, shares]) => shares[i]))));
  printTable(`Deep bugs reached, ${set} set, over ${seeds.length} seeds`, [
    ["Bug", `Blind, ${LONG_RUN}`, `Guided, ${SHORT_RUN}`, `Guided, ${LONG_RUN}`, "Median cases"],
    ...rows.map(([name, shares, cases]) => [name, ...shares.map(percent), figure(cases)]),
    [`all ${rows.length}`, ...means, ""],
  ]);
}
