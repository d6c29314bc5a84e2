/**
 * The share of real JSON Schemas for which each library gives 30 values that Ajv accepts.
 *
 * deno run -A scripts/bench/schema_sets.ts FOLDER [--part all|tuning|held-out] [--only whittle]
 *   [--problem text] [--seed N] [--verbose]
 *
 * Each JSON file in the folder is one set: an object of schemas by name. Every third schema of a set
 * is held out. A schema without `$schema` is of the draft that its name starts with, or else of 7.
 */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cpuUsage } from "node:process";
import { parseArgs } from "node:util";
import { runInNewContext } from "node:vm";
import { Ajv, type ValidateFunction } from "ajv";
import Ajv4 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import { generateSync, type JsonSchema } from "json-schema-faker";
import { Gen } from "../../mod.ts";
import { fromJsonSchema } from "../../src/schema/mod.ts";
import { figure, percent, printTable } from "./table.ts";

const COUNT = 30;

/** Milliseconds of processor time for one schema, and of real time before a run is stopped. */
const [TIME_LIMIT, HANG_LIMIT] = [5000, 30_000];

function cpuMillis(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1000;
}

const { positionals: [folder], values: options } = parseArgs({
  args: Deno.args,
  allowPositionals: true,
  options: {
    part: { type: "string", default: "all" },
    only: { type: "string" },
    problem: { type: "string", default: "" },
    seed: { type: "string", default: "1" },
    verbose: { type: "boolean" },
  },
});
if (folder === undefined || !["all", "tuning", "held-out"].includes(options.part)) {
  console.error("Usage: schema_sets.ts FOLDER [--part all|tuning|held-out] [--only whittle]");
  Deno.exit(2);
}
const seed = Number(options.seed);

const libraries: Record<string, (schema: object) => Array<unknown>> = {
  whittle: (schema) => Gen.sample(fromJsonSchema(schema), { count: COUNT, seed }),
  "json-schema-faker": (schema) =>
    Array.from(
      { length: COUNT },
      (_, i) => generateSync(schema as JsonSchema, { seed: seed * COUNT + i }),
    ),
};

/** Undefined if Ajv cannot compile the schema, which is then left out. */
function validatorOf(name: string, schema: object): ValidateFunction | undefined {
  const draft = /draft[-/]?0?(\d+)/.exec(Object(schema).$schema ?? name)?.[1] ?? "7";
  const Validator = { 4: Ajv4.default, 2019: Ajv2019, 2020: Ajv2020 }[draft] ?? Ajv;
  const ajv = new Validator({
    strict: false,
    ownProperties: true,
    validateSchema: false,
    logger: false,
  });
  // Ajv refuses `nullable` without `type`, where OpenAPI says that it has no effect.
  const plain = JSON.parse(
    JSON.stringify(schema),
    (_, part) =>
      typeof part?.nullable === "boolean" && !part.type ? { ...part, nullable: undefined } : part,
  );
  try {
    return addFormats.default(ajv).compile(plain);
  } catch (error) {
    console.log(`Ajv cannot compile ${name}: ${(error as Error).message}`);
  }
}

type Outcome = "valid" | "invalid" | "failed";

/** A library that throws or runs out of time has failed, as has a value that makes Ajv throw. */
function attempt(
  generate: () => Array<unknown>,
  accepts: ValidateFunction,
): { outcome: Outcome; millis: number; detail?: string } {
  const start = cpuMillis();
  try {
    const values: Array<unknown> = runInNewContext("run()", { run: generate }, {
      timeout: HANG_LIMIT,
    });
    const millis = cpuMillis() - start;
    if (millis > TIME_LIMIT) return { outcome: "failed", millis, detail: "too slow" };
    if (values.every((value) => accepts(value))) return { outcome: "valid", millis };
    return { outcome: "invalid", millis, detail: JSON.stringify(accepts.errors) };
  } catch (error) {
    return { outcome: "failed", millis: cpuMillis() - start, detail: String(error) };
  }
}

console.warn = () => {}; // Real schemas have typos.
const rows = [[
  "Set, library",
  "Schemas",
  "Valid",
  "With an invalid value",
  "Median ms",
  "Most ms",
]];
for (const file of readdirSync(folder).filter((name) => name.endsWith(".json")).sort()) {
  const schemas = Object.entries<object>(JSON.parse(readFileSync(join(folder, file), "utf8")))
    .filter((_, i) => options.part === "all" || (i % 3 === 2) === (options.part === "held-out"))
    .filter(([name]) => name.includes(options.problem))
    .flatMap(([name, schema]) => {
      const accepts = validatorOf(name, schema);
      return accepts === undefined ? [] : [{ name, schema, accepts }];
    });
  for (const [library, generate] of Object.entries(libraries)) {
    if (schemas.length === 0 || (options.only ?? library) !== library) continue;
    const results = schemas.map(({ name, schema, accepts }) => {
      const copy = structuredClone(schema);
      const result = attempt(() => generate(copy), accepts);
      if (options.verbose && (result.outcome !== "valid" || result.millis > 1000)) {
        const { outcome, millis, detail = "" } = result;
        console.log(`${name}: ${outcome} in ${figure(millis)} ms ${detail.slice(0, 400)}`);
      }
      return result;
    });
    const count = (wanted: Outcome) => results.filter(({ outcome }) => outcome === wanted).length;
    const times = results.map(({ millis }) => millis).sort((a, b) => a - b);
    rows.push([
      `${file}, ${library}`,
      figure(schemas.length),
      percent(count("valid") / schemas.length),
      figure(count("invalid")),
      figure(times[times.length >> 1]),
      figure(times.at(-1)!),
    ]);
  }
}
printTable(`Schemas whose ${COUNT} values Ajv accepts (${options.part})`, rows);
