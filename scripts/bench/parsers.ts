/**
 * How much of five real parsers 50,000 strings run, and how fast, beside Jazzer.js. Everything runs
 * under Node. Jazzer.js needs glibc 2.38; on an older system, `JAZZER_NODE` can name a script that
 * starts Node with a newer one.
 */

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { geometricMean, median } from "./statistics.ts";
import { chosen, firstSeeds, type Settings } from "./suite.ts";
import { figure, printTable, ratio } from "./table.ts";

const [CASES, SEEDS] = [50_000, 3];

const PARSERS = {
  yaml: "2.9.1",
  esprima: "4.0.1",
  json5: "2.2.3",
  semver: "7.8.6",
  postcss: "8.5.35",
};

const MEASURES = {
  characters: `Characters of source run by ${CASES} cases`,
  rate: "Cases a second",
  cpuRate: "Cases for each second of processor time, over all threads",
};

type Measure = keyof typeof MEASURES;

const pathTo = (file: string): string => fileURLToPath(new URL(file, import.meta.url));

/** The command of each fuzzer. Jazzer.js gets as many bytes as a default string has characters. */
const fuzzers: Record<string, (name: string, seed: number) => string[]> = {
  blind: () => ["node", pathTo("parsers/whittle.js")],
  guided: () => [
    ...["node", "--import", import.meta.resolve("../../dist/src/coverage/register.js")],
    pathTo("parsers/whittle.js"),
  ],
  jazzer: (name, seed) => [
    ...[process.env.JAZZER_NODE ?? "node", "node_modules/@jazzer.js/core/dist/cli.js"],
    ...[pathTo("parsers/target.cjs"), "--sync", "--disableBugDetectors", ".*"],
    ...["-i", `node_modules/${name}/`, "-e", "nothing"],
    ...["--", `-runs=${CASES + 10}`, "-max_len=100", `-seed=${seed}`],
  ],
};

/** Installs the packages outside the repository, once, and gives their folder. */
function install(): string {
  const folder = join(tmpdir(), "whittle-parsers");
  const dependencies = { ...PARSERS, "@jazzer.js/core": "4.0.0" };
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
  const flags = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--loglevel=error"];
  execFileSync("npm", ["install", ...flags], { cwd: folder });
  return folder;
}

function measure(folder: string, fuzzer: string, name: string, seed: number) {
  const file = join(folder, `inputs-${process.pid}.json`);
  const job = JSON.stringify({ name, seed, cases: CASES, file });
  const env = { ...process.env, PARSER_JOB: job, WHITTLE_INSTRUMENT: name };
  const run = ([command, ...args]: string[]): string =>
    execFileSync(command, args, { cwd: folder, env, stdio: "pipe", maxBuffer: 2 ** 28 }).toString();
  try {
    run(fuzzers[fuzzer](name, seed));
    const reach = run(["node", pathTo("parsers/reach.js")]);
    return JSON.parse(reach) as Record<Measure, number>;
  } finally {
    fs.rmSync(file, { force: true });
  }
}

export function run(settings: Settings): Promise<void> {
  const parsers = chosen(Object.entries(PARSERS).map(([name, is]) => ({ name, is })), settings);
  if (parsers.length === 0) return Promise.resolve();
  execFileSync("node", ["scripts/build_dist.mjs"], { cwd: pathTo("../..") });
  const [folder, seeds] = [install(), firstSeeds(settings.seeds ?? SEEDS)];
  const results = parsers.map(({ name }) => {
    // The fuzzers take turns, so that a change in the machine's load falls on all of them.
    const rounds = seeds.map((seed) =>
      Object.keys(fuzzers).map((fuzzer) => measure(folder, fuzzer, name, seed))
    );
    return (field: Measure) => [0, 1, 2].map((i) => median(rounds.map((round) => round[i][field])));
  });
  for (const field of Object.keys(MEASURES) as Measure[]) {
    const rows = results.map((result) => result(field));
    const ratios = rows.map(([, guided, jazzer]) => guided / jazzer);
    const show = (value: number) =>
      field === "characters" ? value.toLocaleString("en") : figure(value);
    printTable(`${MEASURES[field]}, the median of ${seeds.length} seeds`, [
      ["Package", "whittle, blind", "whittle, guided", "Jazzer.js 4.0.0", "Guided / Jazzer.js"],
      ...parsers.map((
        { name, is },
        i,
      ) => [`${name} ${is}`, ...rows[i].map(show), ratio(ratios[i])]),
      ["geometric mean", "", "", "", ratio(geometricMean(ratios))],
    ]);
  }
  return Promise.resolve();
}
