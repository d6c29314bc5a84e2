/** How soon `conforms` starts on GitHub's document, and how much of it a default run reaches. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as Effect from "effect/Effect";
import { Property } from "../../mod.ts";
import { conforms } from "../../src/openapi/mod.ts";
import { installPackages } from "./real/install.ts";
import { printTable } from "./table.ts";

const VERSION = "24.0.0";

export async function run(): Promise<void> {
  const folder = installPackages({ "@octokit/openapi": VERSION });
  const path = join(folder, "node_modules/@octokit/openapi/generated/api.github.com.json");
  const start = performance.now();
  const times: number[] = [];
  const handler = () => {
    times.push(performance.now());
    return new Response(null, { status: 400 });
  };
  const checks = { status: false, contentType: false };
  const property = conforms(JSON.parse(readFileSync(path, "utf8")), handler, { checks });
  const result = await Effect.runPromise(Property.check(property, { seed: 1 }));
  if (result._tag !== "Passed") throw new Error(result.report);
  const seconds = (time: number) => `${((time - start) / 1000).toFixed(2)} s`;
  printTable(`OpenAPI: @octokit/openapi ${VERSION}, from reading the file`, [
    ["First request", "100 cases", "Requests", "Operations reached"],
    [
      seconds(times[0]),
      seconds(times.at(-1)!),
      `${times.length}`,
      `${Object.keys(result.labels).length}`,
    ],
  ]);
}
