/** Times rivals against each other. */

import { geometricMean, median } from "./statistics.ts";
import { figure, printTable, ratio } from "./table.ts";

/** Does the job `count` times. It returns how many it did, if that may differ. */
export type Rival = (count: number) => number | void | Promise<number | void>;

/** One job, and the rivals that can do it, by name. */
export interface Workload {
  readonly name: string;
  readonly rivals: Readonly<Record<string, Rival>>;
}

const ROUND_SECONDS = 0.05;
const ROUNDS = 9;

declare const gc: (options: { type: "minor" }) => void;

async function measureRate(rival: Rival, count: number): Promise<number> {
  // What one rival leaves alive is copied by the next two collections, which the next would pay for.
  gc({ type: "minor" });
  gc({ type: "minor" });
  const start = performance.now();
  const done = await rival(count) ?? count;
  if (done === 0) throw new Error("a rival did none of its work");
  return done / ((performance.now() - start) / 1000);
}

/**
 * The count that fills a round. It is doubled until two runs in a row last for a few rounds, so that
 * neither a fixed cost nor one pause can make it too small. That is also the warm-up.
 */
async function calibrate(rival: Rival): Promise<number> {
  await rival(1);
  let rate = 0;
  for (let count = 1, longRuns = 0; longRuns < 2; count *= 2) {
    const start = performance.now();
    rate = Math.max(rate, await measureRate(rival, count));
    longRuns = performance.now() - start > 2000 * ROUND_SECONDS ? longRuns + 1 : 0;
  }
  return Math.ceil(rate * ROUND_SECONDS);
}

/** Each rival's median rate. They take turns, so that a busy moment slows all of them alike. */
async function race({ rivals }: Workload): Promise<Map<string, number>> {
  const lanes = [];
  for (const [name, rival] of Object.entries(rivals)) {
    lanes.push({ name, rival, count: await calibrate(rival), rates: [] as number[] });
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { rival, count, rates } of lanes) rates.push(await measureRate(rival, count));
  }
  return new Map(lanes.map(({ name, rates }) => [name, median(rates)]));
}

/** Prints each rival's jobs a second, and the ratio of "whittle" to the fastest of the others. */
export async function printRaces(title: string, workloads: readonly Workload[]): Promise<void> {
  if (workloads.length === 0) return;
  const names = [...new Set(workloads.flatMap(({ rivals }) => Object.keys(rivals)))];
  const rows = [["Workload", ...names, "whittle / fastest other"]];
  const leads = [];
  for (const workload of workloads) {
    const rates = await race(workload);
    const others = [...rates].filter(([name]) => name !== "whittle").map(([, rate]) => rate);
    const lead = (rates.get("whittle") ?? NaN) / Math.max(0, ...others);
    leads.push(lead);
    rows.push([workload.name, ...names.map((name) => figure(rates.get(name) ?? NaN)), ratio(lead)]);
  }
  if (leads.length > 1) {
    rows.push(["geometric mean", ...names.map(() => ""), ratio(geometricMean(leads))]);
  }
  printTable(title, rows);
}
