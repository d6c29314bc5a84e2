// The function that each fuzzer calls. PARSER_JOB names the parser and the number of cases. After
// the last case, the inputs and the time taken are written to the job's file.
const { writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const process = require("node:process");

const job = JSON.parse(process.env.PARSER_JOB);
const library = createRequire(`${process.cwd()}/`)(job.name);

const call = {
  yaml: (text) => library.parse(text, { logLevel: "error" }),
  esprima: (text) => library.parseScript(text),
  json5: (text) => library.parse(text),
  semver: (text) => [library.parse(text), new library.Range(text)],
  postcss: (text) => library.parse(text),
}[job.name];

// JSON5 warns of some characters, and writing that would take longer than parsing.
console.warn = () => {};

function parse(text) {
  try {
    call(text);
  } catch {
    // Most inputs are not valid.
  }
}

const inputs = [];
let start;

function run(text) {
  start ??= { clock: performance.now(), cpu: process.cpuUsage() };
  parse(text);
  if (inputs.push(text) !== job.cases) return;
  const seconds = (performance.now() - start.clock) / 1e3;
  const { user, system } = process.cpuUsage(start.cpu);
  writeFileSync(job.file, JSON.stringify({ inputs, seconds, cpuSeconds: (user + system) / 1e6 }));
}

const fuzz = (bytes) => run(bytes.toString());

module.exports = { fuzz, job, parse, run };
