/** Runs a set of real bugs on each library, and prints how often and how well they are found. */

import { inspect } from "node:util";
import type { Library } from "../library.ts";
import { mean } from "../statistics.ts";
import { chosen, firstSeeds, type Settings } from "../suite.ts";
import { percent, printTable } from "../table.ts";
import type { RealBug } from "./bug.ts";
import { fromCheckout } from "./checkout.ts";
import { type Defaults, defaultsOf } from "./defaults.ts";
import { install, type InstalledBug } from "./install.ts";
import { sizeOf } from "./size.ts";

const SEEDS = 30;
const SHORT_RUN = 100;
const LONG_RUN = 1000;

interface Score {
  /** The shares of the seeds that find the bug in a short and in a long run. */
  readonly short: number;
  readonly long: number;
  /** The shrunk counterexample of each seed that found the bug. */
  readonly finds: readonly { seed: number; value: unknown }[];
  readonly smallest: number;
}

async function score(library: Library, defaults: Defaults, bug: InstalledBug, seeds: number[]) {
  const check = library.property(bug.input(defaults), (value) => !bug.fails(value));
  const finds = [];
  let early = 0;
  for (const seed of seeds) {
    // A library may plan its cases by their number, so a short run is not read off a long one.
    if (await check({ seed, cases: SHORT_RUN, shrink: false })) early++;
    const failure = await check({ seed, cases: LONG_RUN, shrink: true });
    if (failure) finds.push({ seed, value: failure.counterexample });
  }
  const smallest = finds.filter(({ value }) => sizeOf(value) <= sizeOf(bug.witness)).length;
  return { short: early / seeds.length, long: finds.length / seeds.length, finds, smallest };
}

function cells(scores: Score[]): string[] {
  const finds = mean(scores.map(({ finds }) => finds.length));
  return [
    percent(mean(scores.map(({ short }) => short))),
    percent(mean(scores.map(({ long }) => long))),
    finds === 0 ? "-" : percent(mean(scores.map(({ smallest }) => smallest)) / finds),
  ];
}

const show = (value: unknown): string =>
  `${inspect(value, { depth: null, breakLength: Infinity, compact: true })} (size ${
    sizeOf(value)
  })`;

/** Lists the finds that beat the witness, which should replace it, and on request the larger ones. */
function printOtherSizes(bug: RealBug, { finds }: Score, listLarger: boolean): void {
  const known = sizeOf(bug.witness);
  const listed = finds.filter(({ value }) =>
    sizeOf(value) < known || listLarger && sizeOf(value) > known
  );
  if (listed.length > 0) console.log(`\n${bug.name}: the smallest known is ${show(bug.witness)}\n`);
  for (const { seed, value } of listed) {
    console.log(
      `- seed ${seed} ${sizeOf(value) < known ? "beats it with" : "stops at"} ${show(value)}`,
    );
  }
}

export async function measure(
  setName: "tuning" | "unseen",
  set: readonly RealBug[],
  settings: Settings,
): Promise<void> {
  // The date packages work in local time, and the figures must not depend on the machine's zone.
  Deno.env.set("TZ", "UTC");
  const bugs = install(set, chosen(set, settings));
  if (bugs.length === 0) return;
  for (const named of settings.libraries) {
    const { library } = named.name === "whittle"
      ? await fromCheckout<{ library: Library }>("scripts/bench/libraries/whittle.ts")
      : { library: named };
    const defaults = await defaultsOf[library.name]?.();
    if (!defaults) continue;
    const seeds = firstSeeds(settings.seeds ?? library.shrinkingSeeds ?? SEEDS);
    const scores: Score[] = [];
    for (const bug of bugs) scores.push(await score(library, defaults, bug, seeds));
    printTable(`Real bugs, ${setName} set: ${library.name}, over ${seeds.length} seeds`, [
      ["Bug", `Found in ${SHORT_RUN}`, `Found in ${LONG_RUN}`, "Finds at the smallest size"],
      ...bugs.map(({ name }, i) => [name, ...cells([scores[i]])]),
      [`all ${bugs.length}`, ...cells(scores)],
    ]);
    bugs.forEach((bug, i) => printOtherSizes(bug, scores[i], settings.problem !== undefined));
  }
}
