/** Runs the benchmarks and prints their results as Markdown. */

import { readFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { parseArgs } from "node:util";
import type { Library } from "./bench/library.ts";
import type { Settings, Suite } from "./bench/suite.ts";

const suites: Record<string, () => Promise<Suite>> = {
  speed: () => import("./bench/speed.ts"),
  generators: () => import("./bench/generators.ts"),
  machines: () => import("./bench/machines.ts"),
  shrinking: () => import("./bench/shrinking.ts"),
  finding: () => import("./bench/finding.ts"),
  scaling: () => import("./bench/scaling.ts"),
  schema: () => import("./bench/schema.ts"),
  races: () => import("./bench/races.ts"),
  services: () => import("./bench/services.ts"),
  simulation: () => import("./bench/simulation.ts"),
  promises: () => import("./bench/promises.ts"),
  import: () => import("./bench/import.ts"),
  passes: () => import("./bench/passes.ts"),
  "held-out": () => import("./bench/held_out.ts"),
  "deep-bugs": () => import("./bench/deep_bugs.ts"),
  "deep-unseen": () => import("./bench/deep_unseen.ts"),
  parsers: () => import("./bench/parsers.ts"),
  openapi: () => import("./bench/openapi.ts"),
  "real-bugs": () => import("./bench/real_bugs.ts"),
  "real-unseen": () => import("./bench/real_unseen.ts"),
};

/** Suites that run only when they are named. */
const onRequest = [
  "passes",
  "held-out",
  "deep-unseen",
  "parsers",
  "openapi",
  "real-bugs",
  "real-unseen",
];

const libraries: Record<string, () => Promise<Library | undefined>> = {
  whittle: async () => (await import("./bench/libraries/whittle.ts")).library,
  "fast-check-4": async () => (await import("./bench/libraries/fast_check.ts")).fastCheck4,
  "fast-check-5": async () => (await import("./bench/libraries/fast_check.ts")).fastCheck5,
  effect: async () => (await import("./bench/libraries/effect.ts")).library,
  hegel: () =>
    import("./bench/libraries/hegel.ts").then(
      ({ library }) => library,
      (error) => void console.log(`\nHegel does not load here, and is left out: ${error}`),
    ),
};

const usage = `Usage: deno task bench [suite...] [--only library,...] [--seeds N] [--problem text]
Suites: ${Object.keys(suites).join(", ")}
Libraries: ${Object.keys(libraries).join(", ")}
--problem runs the problems whose name holds the text, and lists where shrinking went wrong.`;

function requireKnown(what: string, names: string[], known: object): string[] {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw new Error(`Unknown ${what} ${JSON.stringify(unknown)}`);
  return names;
}

function readArguments() {
  try {
    const text = { type: "string" } as const;
    const { positionals, values: { only, seeds, problem } } = parseArgs({
      args: Deno.args,
      allowPositionals: true,
      options: { only: text, seeds: text, problem: text },
    });
    if (seeds !== undefined && !/^[1-9]\d*$/.test(seeds)) {
      throw new Error(`--seeds must be a positive integer, got ${JSON.stringify(seeds)}`);
    }
    const byDefault = Object.keys(suites).filter((name) => !onRequest.includes(name));
    return {
      suiteNames: requireKnown("suite", positionals.length > 0 ? positionals : byDefault, suites),
      libraryNames: requireKnown("library", only?.split(",") ?? Object.keys(libraries), libraries),
      seeds: seeds === undefined ? undefined : Number(seeds),
      problem,
    };
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${usage}`);
    Deno.exit(2);
  }
}

function printEnvironment(): void {
  const version = (path: string): string =>
    JSON.parse(readFileSync(new URL(`../${path}/package.json`, import.meta.url), "utf8")).version;
  const packages = ["effect", "pure-rand", "fast-check", "fast-check-5", "@hegeldev/hegel"]
    .map((name) => `${name} ${version(`node_modules/${name}`)}`);
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`# Benchmarks

- whittle ${version(".")}, ${packages.join(", ")}
- Deno ${Deno.version.deno}, V8 ${Deno.version.v8}, ${Deno.build.target}
- ${cpus()[0]?.model}, ${navigator.hardwareConcurrency} cores, ${memory} GiB`);
}

const { suiteNames, libraryNames, seeds, problem } = readArguments();
printEnvironment();
const loaded = await Promise.all(libraryNames.map((name) => libraries[name]()));
const settings: Settings = { libraries: loaded.filter((library) => !!library), seeds, problem };
for (const name of suiteNames) await (await suites[name]()).run(settings);
