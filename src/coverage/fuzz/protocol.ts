/**
 * What `whittle fuzz` and its workers tell each other. They use files in a folder of the job's own,
 * because a test runner may run the tests in a process or a thread that has no channel to ours.
 * @module
 */
import type { Span } from "../outline.ts";

/** The environment variable that names a job's folder. */
export const JOB_VARIABLE = "WHITTLE_FUZZ_JOB";

/** The files of that folder: the {@link Job}, a line for each {@link WorkerEvent}, a {@link NotedCase}. */
export const [JOB_FILE, EVENTS_FILE, CASE_FILE] = ["job.json", "events.jsonl", "case.txt"];

/** The default of `--timeout` in milliseconds. A check with no `timeout` waits just as long. */
export const DEFAULT_TIMEOUT = 10_000;

/** All that is needed to run one case again. */
export interface NotedCase {
  readonly seed: number;
  readonly index: number;
  readonly attempt: number;
  /** The tree that was proposed. A fresh case has none. */
  readonly token: string;
}

/** The line that is written before each case, over the one before. */
export const printCase = ({ seed, index, attempt, token }: NotedCase): string =>
  `${seed} ${index} ${attempt} ${token}\n`;

/** The inverse of {@link printCase}. */
export function readCase(text: string): NotedCase | undefined {
  const match = /^(-?\d+) (\d+) (\d+) (\w*)\n/.exec(text);
  return match
    ? { seed: +match[1], index: +match[2], attempt: +match[3], token: match[4] }
    : undefined;
}

/** One run of one test file. Times are in milliseconds. */
export interface Job {
  /** The test file, from the working directory. */
  readonly file: string;
  /** The folder of the corpus. */
  readonly corpus: string;
  /** How long each known property is fuzzed. With 0 it is skipped. */
  readonly slices: ReadonlyArray<readonly [name: string, millis: number]>;
  /** The same for a property that is not known yet. */
  readonly firstSlice: number;
  /** When known properties must stop, since 1970. */
  readonly end: number;
  /** The longest that a case may take, unless its property says. */
  readonly timeout: number;
  /** The properties whose cases are known to be asynchronous. */
  readonly waiting: ReadonlyArray<string>;
  /** If set, only this case runs. An earlier worker was lost on it, for the reason `cause`. */
  readonly retry?: NotedCase & { readonly name: string; readonly cause: string };
}

/** Branches by the path of their file. Each is an index into the file's spans. */
export type Branches = ReadonlyArray<readonly [path: string, indexes: ReadonlyArray<number>]>;

/** What a worker reports. `name` is that of a property. */
export type WorkerEvent =
  /** The two limits say how long the worker may send nothing before it counts as hung. */
  | {
    readonly type: "started";
    readonly name: string;
    readonly timeout: number;
    readonly shrinkTimeLimit: number;
  }
  /** The cases, the milliseconds and the new branches since the last such event. */
  | {
    readonly type: "progress";
    readonly name: string;
    readonly cases: number;
    readonly millis: number;
    readonly branches: Branches;
  }
  /** The property's cases are asynchronous. */
  | { readonly type: "waits"; readonly name: string }
  /** A case has failed, and is being shrunk. */
  | { readonly type: "shrinking"; readonly name: string }
  /** The report to print if the retried case loses this worker too. */
  | { readonly type: "retrying"; readonly name: string; readonly report: string }
  | { readonly type: "ended"; readonly name: string; readonly failure?: string | undefined }
  /** An instrumented file, and its branches that have run, in a case or outside one. */
  | {
    readonly type: "file";
    readonly path: string;
    readonly spans: ReadonlyArray<Span>;
    readonly ran: ReadonlyArray<number>;
  }
  | { readonly type: "warning"; readonly text: string };
