/** How often `Race.promises` and fast-check's scheduler find classic races, and how they end. */

import * as Effect from "effect/Effect";
import fc from "fast-check";
import { Property, Race } from "../../mod.ts";
import { type PromiseRace, promiseRaces, type Wrap } from "./problems/promise_races.ts";
import { median } from "./statistics.ts";
import { chosen, type Settings } from "./suite.ts";
import { percent, printTable } from "./table.ts";

/** How many cases it took, if the race was found in 100, and with how many switches it ended. */
type Find = { cases: number; switches?: number } | undefined;

async function withWhittle({ run }: PromiseRace, seed: number): Promise<Find> {
  const property = Race.promises((s) => run(s.wrap as Wrap));
  const result = await Effect.runPromise(Property.check(property, { seed }));
  if (result._tag !== "Falsified") return undefined;
  return { cases: result.runs, switches: Number(/(\d+) switch/.exec(result.report)?.[1] ?? 0) };
}

/** `scheduleFunction` delays only the result, so the start of a call is scheduled as well. */
async function withFastCheck({ run }: PromiseRace, seed: number): Promise<Find> {
  const property = fc.asyncProperty(fc.scheduler(), (s) => {
    const wrap: Wrap = (work) => (...args) =>
      s.schedule(Promise.resolve()).then(() => s.scheduleFunction(work)(...args));
    return s.waitFor(run(wrap));
  });
  const { failed, numRuns } = await fc.check(property, { seed });
  return failed ? { cases: numRuns } : undefined;
}

export async function run(settings: Settings): Promise<void> {
  const { seeds = 100 } = settings;
  const rows = [["Race", "whittle", "cases", "at the fewest switches", "fast-check", "cases"]];
  for (const race of chosen(promiseRaces, settings)) {
    const [ours, theirs] = [[], []] as Array<Array<NonNullable<Find>>>;
    for (let seed = 0; seed < seeds; seed++) {
      ours.push(...[await withWhittle(race, seed)].filter((find) => find !== undefined));
      theirs.push(...[await withFastCheck(race, seed)].filter((find) => find !== undefined));
    }
    const cells = (finds: typeof ours) => [
      percent(finds.length / seeds),
      finds.length > 0 ? String(median(finds.map(({ cases }) => cases))) : "",
    ];
    const fewest = ours.filter(({ switches }) => switches === race.fewest).length / ours.length;
    const name = race.isHeldOut ? `${race.name} (held out)` : race.name;
    rows.push([name, ...cells(ours), percent(fewest), ...cells(theirs)]);
  }
  printTable(`Seeds of ${seeds} that find the race in 100 cases, and their median cases`, rows);
}
