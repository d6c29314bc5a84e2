// Brings what package.json copies from deno.json up to date.
import { writeFileSync } from "node:fs";
import { manifest, packageJson } from "./manifest.mjs";

const text = JSON.stringify({ ...packageJson, ...manifest() }, undefined, 2);
writeFileSync(new URL("../package.json", import.meta.url), `${text}\n`);
