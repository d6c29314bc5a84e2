/** Reads the command line. @module */
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { DEFAULT_TIMEOUT } from "../coverage/fuzz/protocol.ts";
import { UsageError } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { type RunnerName, RUNNERS } from "./runners.ts";

/** What `--help` prints. */
export const HELP = `Usage: whittle fuzz [files] [options]

Runs the properties in your test files, guided by the coverage of the code that they call.
A failure is shrunk, printed and stored, so the next ordinary run of its test fails at once.

  files              Test files, or folders to search for them. By default, the current folder.
  --time DURATION    How long to fuzz, such as 30s, 10m or 2h. The default is 60s.
  --workers N        How many processes run at once. The default is one for each core.
  --report [FILE]    Write an HTML page of progress and of the lines that no case reached.
                     The default is .whittle/report.html.
  --timeout DURATION The longest that a case may take, unless its test says. The default is 10s.
  --runner NAME      ${RUNNERS.join(", ")}. By default, each file's imports decide.
  -h, --help         Print this text.

The project's own files are instrumented, and the packages that WHITTLE_INSTRUMENT names,
separated by commas. The corpus is kept in .whittle/corpus, and the next run starts from it.

Exits with 0 if nothing failed, 1 if a property did, and 2 on misuse.`;

const DEFAULT_REPORT = ".whittle/report.html";

const MAX_WORKERS = 1024;

/** What the user asked for. Times are in milliseconds. */
export interface Request {
  readonly paths: ReadonlyArray<string>;
  readonly time: number;
  readonly workers: number;
  readonly report: string | undefined;
  readonly timeout: number;
  readonly runner: RunnerName | undefined;
}

const UNITS: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(ms|millis(econds?)?)$/, 1],
  [/^(s|secs?|seconds?|)$/, 1000],
  [/^(m|mins?|minutes?)$/, 60_000],
  [/^(h|hours?)$/, 3_600_000],
  [/^(d|days?)$/, 86_400_000],
];

function refuse(flag: string, expected: string, text: string): never {
  throw new UsageError(`--${flag} must be ${expected}, got ${quote(text)}`);
}

/** Reads "90s", "1h30m" or "2 minutes". A bare number is seconds. */
function toMillis(flag: string, text: string): number {
  let millis = 0;
  const rest = text.toLowerCase().replace(/(\d+(?:\.\d+)?) *([a-z]*) */g, (_, count, unit) => {
    millis += Number(count) * (UNITS.find(([name]) => name.test(unit))?.[1] ?? NaN);
    return "";
  });
  const isDuration = rest.trim() === "" && millis > 0 && millis < Infinity;
  return isDuration ? millis : refuse(flag, "a duration above 0, such as 30s or 10m", text);
}

/** `--report` may stand alone, or before a test file. Only an HTML file is taken for its value. */
const withReportFile = (args: ReadonlyArray<string>): Array<string> =>
  args.map((arg, i) => {
    const isAlone = arg === "--report" && !/\.html?$/i.test(args[i + 1] ?? "");
    return isAlone ? `--report=${DEFAULT_REPORT}` : arg;
  });

/** Throws a `UsageError` on anything that it does not know. */
export function readArguments(args: ReadonlyArray<string>): Request | "help" {
  const text = { type: "string" } as const;
  const options = { time: text, workers: text, report: text, timeout: text, runner: text };
  const { tokens, positionals: [command, ...paths] } = parseArgs({
    args: withReportFile(args),
    options,
    strict: false,
    tokens: true,
  });
  const flags = tokens.filter((token) => token.kind === "option");
  if (command === "help" || flags.some(({ name }) => name === "help" || name === "h")) {
    return "help";
  }
  const values: Partial<Record<keyof typeof options, string>> = {};
  for (const { name, rawName, value } of flags) {
    if (!Object.hasOwn(options, name)) throw new UsageError(`there is no option ${quote(rawName)}`);
    if (!value) throw new UsageError(`${rawName} needs a value`);
    values[name as keyof typeof options] = value;
  }
  if (command !== "fuzz") {
    const found = command === undefined ? "none was given" : `got ${quote(command)}`;
    throw new UsageError(`the only command is "fuzz"; ${found}`);
  }
  const {
    time = "60s",
    timeout = `${DEFAULT_TIMEOUT}ms`,
    workers = `${availableParallelism()}`,
    runner,
  } = values;
  if (!/^[1-9]\d*$/.test(workers) || Number(workers) > MAX_WORKERS) {
    refuse("workers", `a whole number from 1 to ${MAX_WORKERS}`, workers);
  }
  if (runner !== undefined && !RUNNERS.includes(runner as RunnerName)) {
    refuse("runner", `one of ${RUNNERS.join(", ")}`, runner);
  }
  return {
    paths,
    time: toMillis("time", time),
    workers: Number(workers),
    report: values.report,
    timeout: toMillis("timeout", timeout),
    runner: runner as RunnerName | undefined,
  };
}
