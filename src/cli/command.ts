/** The command, from its arguments to its exit code. @module */
import * as fs from "node:fs";
import { dirname, relative } from "node:path";
import process from "node:process";
import { packagesFromEnvironment } from "../coverage/instrument/selection.ts";
import { UsageError } from "../usage.ts";
import { escapeLine, quote } from "../value/escape.ts";
import { HELP, readArguments, type Request } from "./arguments.ts";
import { Campaign } from "./campaign.ts";
import { Display } from "./display.ts";
import { type ReadSource, reportOf } from "./report.ts";
import { commandFor, runnerOf } from "./runners.ts";
import type { TestFile } from "./schedule.ts";
import { findTestFiles } from "./test_files.ts";

const [PASSED, FAILED, MISUSED] = [0, 1, 2];

/** The milliseconds between two updates of the display. */
const REFRESH = 250;

/** Gives the URL of one of our entries. */
type Entry = Parameters<typeof commandFor>[2];

/** Gives the exit code. */
export async function runCommand(args: ReadonlyArray<string>, entry: Entry): Promise<number> {
  try {
    const request = readArguments(args);
    if (request !== "help") return await fuzz(request, entry);
    console.log(HELP);
    return PASSED;
  } catch (error) {
    // An error of the file system or of Deno's permissions says all that there is to say.
    const { code, name, message } = error as Error & { code?: unknown };
    const isClear = error instanceof UsageError || typeof code === "string" ||
      name === "NotCapable";
    console.error(
      isClear ? `whittle: ${message.replace(/^whittle: /, "")}\nSee whittle fuzz --help.` : error,
    );
    return MISUSED;
  }
}

/** Test files that were not named are passed over if they are for another runner. */
function testFilesOf({ paths, runner }: Request, display: Display): Array<TestFile> {
  return findTestFiles(paths).flatMap((path, _, all) => {
    try {
      const state = { isUnexplored: true, isBroken: false, overhead: 0, charged: 0 };
      return [{ path, runner: runner ?? runnerOf(path), properties: new Map(), ...state }];
    } catch (error) {
      const isNamed = paths.some((named) => relative(named, path) === "");
      if (isNamed || all.length === 1 || !(error instanceof UsageError)) throw error;
      display.say(`WARNING ${error.message}`);
      return [];
    }
  });
}

/** Fails now, and not after hours, if the report cannot be written. */
function prepareReport(file: string): void {
  try {
    fs.mkdirSync(dirname(file), { recursive: true });
    const isNew = !fs.existsSync(file);
    fs.closeSync(fs.openSync(file, "a"));
    if (isNew) fs.rmSync(file);
  } catch (error) {
    throw new UsageError(`--report ${quote(file)} cannot be written: ${(error as Error).message}`);
  }
}

const readSource: ReadSource = (path) =>
  fs.existsSync(path)
    ? { name: relative(".", path), text: fs.readFileSync(path, "utf8") }
    : undefined;

async function fuzz(request: Request, entry: Entry): Promise<number> {
  const { stdout, env } = process;
  const display = new Display(stdout, stdout.isTTY === true && env.TERM !== "dumb");
  // A bad list is reported here, once, and not by each worker.
  packagesFromEnvironment();
  const files = testFilesOf(request, display);
  if (request.report !== undefined) prepareReport(request.report);

  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  const signals = ["SIGINT", ...process.platform === "win32" ? [] : ["SIGTERM", "SIGHUP"]];
  for (const signal of signals) process.on(signal, interrupt);
  // The reader of a pipe may have left, as `head` does.
  stdout.on("error", interrupt);
  const campaign = new Campaign(files, request, {
    commandFor: ({ runner, path }) => commandFor(runner, path, entry),
    say: (text) => display.say(text),
    signal: interruption.signal,
  });
  const timer = setInterval(() => display.update(campaign), REFRESH);
  try {
    await campaign.run();
  } finally {
    clearInterval(timer);
    for (const signal of signals) process.off(signal, interrupt);
    display.finish(campaign);
  }

  const { properties } = campaign;
  if (properties.length === 0) {
    const where = files.length === 1 ? quote(files[0].path) : `${files.length} files`;
    throw new UsageError(
      `no properties were found in ${where}; a property is a test from one of whittle's entries, ` +
        "or a call of Property.assert",
    );
  }
  if (request.report !== undefined) {
    fs.writeFileSync(request.report, reportOf(campaign, readSource));
    stdout.write(`The report is in ${escapeLine(request.report)}\n`);
  }
  if (properties.some(({ failure }) => failure !== undefined)) return FAILED;
  return files.some(({ isBroken }) => isBroken) ? MISUSED : PASSED;
}
