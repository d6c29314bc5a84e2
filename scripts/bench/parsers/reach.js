// Prints how many characters of a package a fuzzer's inputs run, by V8's own block coverage.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
const { job, parse } = (await import("./target.cjs")).default;
const { inputs, seconds, cpuSeconds } = JSON.parse(readFileSync(job.file, "utf8"));
// What runs as the package loads is no fuzzer's work. Taking the counts resets them.
await session.post("Profiler.takePreciseCoverage");
for (const text of inputs) parse(text);

let characters = 0;
for (const { url, functions } of (await session.post("Profiler.takePreciseCoverage")).result) {
  if (!url.includes(`/node_modules/${job.name}/`)) continue;
  // An inner range overrides the one around it, so the widest are painted first.
  const ranges = functions.flatMap(({ ranges }) => ranges)
    .sort((a, b) => (b.endOffset - b.startOffset) - (a.endOffset - a.startOffset));
  const ran = new Uint8Array(Math.max(...ranges.map(({ endOffset }) => endOffset)));
  for (const { startOffset, endOffset, count } of ranges) {
    ran.fill(count > 0 ? 1 : 0, startOffset, endOffset);
  }
  characters += ran.reduce((sum, bit) => sum + bit, 0);
}
const [rate, cpuRate] = [inputs.length / seconds, inputs.length / cpuSeconds];
console.log(JSON.stringify({ characters, rate, cpuRate }));
