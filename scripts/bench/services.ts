/** How often `Machine.parallel` finds a race in a service, and how small its report is. */

import * as Effect from "effect/Effect";
import { Property } from "../../mod.ts";
import { serviceRaces } from "./problems/services.ts";
import { median } from "./statistics.ts";
import { chosen, firstSeeds, type Settings } from "./suite.ts";
import { percent, printTable } from "./table.ts";

/** How many finds of each race are shrunk. Shrinking takes most of the time. */
const SHRUNK = 2;

export async function run(settings: Settings): Promise<void> {
  const seeds = firstSeeds(settings.seeds ?? 20);
  const rows = [["Race", "Found", "Median cases", "Steps once shrunk"]];
  for (const isTuned of [true, false]) {
    const races = chosen(serviceRaces, settings).filter((race) => race.isTuned === isTuned);
    let finds = 0;
    for (const { name, property } of races) {
      const [cases, steps]: number[][] = [[], []];
      for (const seed of seeds) {
        const shrink = steps.length < SHRUNK ? "structural" : "none";
        const result = await Effect.runPromise(Property.check(property, { seed, shrink }));
        if (result._tag !== "Falsified") continue;
        cases.push(result.runs);
        if (shrink === "none") continue;
        steps.push(Object.values(result.counterexample[0] as object).flat(2).length);
      }
      const details = steps.length > 0 ? [`${median(cases)}`, steps.join(", ")] : ["", ""];
      rows.push([name, percent(cases.length / seeds.length), ...details]);
      finds += cases.length;
    }
    if (races.length === 0) continue;
    const mean = percent(finds / races.length / seeds.length);
    rows.push([isTuned ? "mean, tuned" : "mean, held out", mean, "", ""]);
  }
  printTable(`Seeds of ${seeds.length} that find the race in 100 cases`, rows);
}
