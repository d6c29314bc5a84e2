/** Runs one job in a process of its own, and stops it if it hangs. @module */
import { spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import {
  CASE_FILE,
  EVENTS_FILE,
  type Job,
  JOB_FILE,
  JOB_VARIABLE,
  type NotedCase,
  readCase,
  type WorkerEvent,
} from "../coverage/fuzz/protocol.ts";
import { UsageError } from "../usage.ts";

/** The milliseconds between two looks at a worker's events. */
const POLL = 50;

/** How long a worker may take outside its properties: to start, and to run ordinary tests. */
const MAX_SILENCE = 60_000;

/** How much longer than its own limits a worker gets, since it stops most hangs by itself. */
const GRACE = 5000;

/** How long a worker may live on after its last expected property, with a server left open, say. */
const LINGER = 3000;

/** How many characters are kept from the end of a worker's output. */
const MAX_OUTPUT = 4000;

/** How a job ended. */
export interface Ending {
  /** The rest of a sentence that begins "The worker", unless it exited with 0. */
  readonly trouble: string | undefined;
  readonly output: string;
  /** The property that was running, if any, and its last case. */
  readonly lost: { readonly name: string; readonly noted: NotedCase | undefined } | undefined;
}

/** What the command asks of {@link runJob}. */
export interface Watch {
  readonly onEvent: (event: WorkerEvent) => void;
  /** Whether nothing more is expected of the worker. */
  readonly isFinished: () => boolean;
  /** Ends the worker at once. */
  readonly signal: AbortSignal;
}

/** Ends a process and those that it started. It leads a process group, except on Windows. */
function killTree(pid: number | undefined): void {
  if (pid === undefined) return;
  if (process.platform === "win32") {
    return void spawnSync("taskkill", ["/pid", `${pid}`, "/t", "/f"]);
  }
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // They have all ended already.
  }
}

/** Gives a function that reads the events that have been added to `file` since its last call. */
function eventReader(file: number): () => Array<WorkerEvent> {
  let position = 0;
  return () => {
    const bytes = new Uint8Array(fs.fstatSync(file).size - position);
    if (bytes.length === 0) return [];
    const read = bytes.subarray(0, fs.readSync(file, bytes, 0, bytes.length, position));
    const whole = read.subarray(0, read.lastIndexOf(10) + 1);
    position += whole.length;
    return new TextDecoder().decode(whole).split("\n").slice(0, -1).map((line) => JSON.parse(line));
  };
}

/** Keeps track of what a worker is doing, and of how long it may be silent. */
class Liveness {
  /** The properties that have started and not ended. The last is taken to be the running one. */
  readonly running: Array<string> = [];
  private last = performance.now();
  private limit = MAX_SILENCE;
  private limits = { search: 0, shrink: 0 };
  private isShrinking = false;

  get silence(): number {
    return performance.now() - this.last;
  }

  isHung(hasCase: () => boolean): boolean {
    if (this.silence < this.limit) return false;
    // Before the first case, a stored failure may be being shrunk.
    return this.running.length === 0 || hasCase() || this.silence > this.limits.shrink;
  }

  take(event: WorkerEvent): void {
    this.last = performance.now();
    if (event.type === "started") {
      const search = 1.5 * event.timeout + GRACE;
      this.limits = { search, shrink: 4 * search + event.shrinkTimeLimit };
      this.running.push(event.name);
      this.isShrinking = false;
    } else if (event.type === "ended") this.running.splice(this.running.indexOf(event.name), 1);
    else if (event.type === "shrinking") this.isShrinking = true;
    const { search, shrink } = this.limits;
    this.limit = this.running.length === 0 ? MAX_SILENCE : this.isShrinking ? shrink : search;
  }
}

/** Rejects with a `UsageError` if the program cannot be started. */
export async function runJob(
  [program, ...args]: ReadonlyArray<string>,
  job: Job,
  { onEvent, isFinished, signal }: Watch,
): Promise<Ending> {
  const folder = fs.mkdtempSync(join(tmpdir(), "whittle-fuzz-"));
  fs.writeFileSync(join(folder, JOB_FILE), JSON.stringify(job));
  fs.writeFileSync(join(folder, CASE_FILE), "");
  const events = fs.openSync(join(folder, EVENTS_FILE), "a+");
  const [readEvents, liveness] = [eventReader(events), new Liveness()];
  const lastCase = () => readCase(fs.readFileSync(join(folder, CASE_FILE), "utf8"));
  const poll = (): void => readEvents().forEach((event) => (liveness.take(event), onEvent(event)));

  // Under `node --test`, this variable would make the worker report in a binary format.
  const { NODE_TEST_CONTEXT: _, FORCE_COLOR: __, ...inherited } = process.env;
  const child = spawn(program, args, {
    env: { ...inherited, NO_COLOR: "1", [JOB_VARIABLE]: folder },
    stdio: ["ignore", "pipe", "pipe"],
    detached: process.platform !== "win32",
  });
  let [output, hang, isDismissed] = ["", undefined as string | undefined, false];
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text) => output = (output + text).slice(-MAX_OUTPUT));
  }
  const kill = (): void => killTree(child.pid);
  signal.addEventListener("abort", kill);
  process.on("exit", kill);
  const timer = setInterval(() => {
    poll();
    isDismissed = liveness.running.length === 0 && liveness.silence > LINGER && isFinished();
    if (liveness.isHung(() => lastCase() !== undefined)) {
      hang ??= `hung for ${Math.round(liveness.silence / 1000)} s, and was stopped`;
    }
    if (isDismissed || hang !== undefined) kill();
  }, POLL);
  try {
    const death = await new Promise<string | undefined>((resolve, reject) => {
      child.on("error", ({ message }) => {
        reject(new UsageError(`${program} could not be started: ${message}`));
      });
      // A process that it left behind would keep its output open.
      child.on("exit", kill);
      child.on("close", (code, signal) => {
        resolve(signal ? `was killed by ${signal}` : code ? `exited with code ${code}` : undefined);
      });
    });
    poll();
    const name = liveness.running.at(-1);
    const lost = name === undefined ? undefined : { name, noted: lastCase() };
    return { trouble: isDismissed ? undefined : hang ?? death, output, lost };
  } finally {
    clearInterval(timer);
    signal.removeEventListener("abort", kill);
    process.off("exit", kill);
    fs.closeSync(events);
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
