/** One run of `whittle fuzz`: keeps the workers busy, and gathers what they report. @module */
import { resolve } from "node:path";
import type { Job, WorkerEvent } from "../coverage/fuzz/protocol.ts";
import { indent } from "../report/text.ts";
import { escapeLine, escapeMessage, quote } from "../value/escape.ts";
import type { Request } from "./arguments.ts";
import { type Findings, FuzzedProperty, type SourceFile } from "./findings.ts";
import { nextTurn, type TestFile } from "./schedule.ts";
import { type Ending, runJob } from "./worker_process.ts";

/** How long a property runs when it is first met, in milliseconds. It does even if time is up. */
const FIRST_SLICE = 250;

/** A property fails when this many workers have been lost on it, whatever their inputs. */
const MAX_LOSSES = 3;

const CORPUS = ".whittle/corpus";

/** What a campaign needs from its surroundings. */
export interface Host {
  readonly commandFor: (file: TestFile) => ReadonlyArray<string>;
  /** Shows a failure or a warning as soon as it is known. */
  readonly say: (text: string) => void;
  readonly signal: AbortSignal;
}

/** The end of a worker's output, which may hold generated text. */
const quoted = ({ output }: Ending): string =>
  output.trim() === "" ? "" : `\n${indent(escapeMessage(output.trim(), false))}`;

/** The state of a run. */
export class Campaign implements Findings {
  readonly sources: Map<string, SourceFile> = new Map();
  private readonly start = performance.now();
  private readonly warnings = new Set<string>();
  /** The files whose first run has yet to begin. */
  private readonly unvisited: Array<TestFile>;
  /** Stops each job that is running, and says which properties it is for. */
  private readonly jobs = new Map<AbortController, ReadonlyArray<FuzzedProperty>>();

  constructor(
    readonly files: ReadonlyArray<TestFile>,
    private readonly request: Request,
    private readonly host: Host,
  ) {
    this.unvisited = [...files];
  }

  get properties(): Array<FuzzedProperty> {
    return this.files.flatMap(({ properties }) => [...properties.values()]);
  }

  get elapsed(): number {
    return performance.now() - this.start;
  }

  /** Ends when the time is up, when every property has failed, or at the host's signal. */
  async run(): Promise<void> {
    const { request: { workers, time }, host: { signal } } = this;
    const running = new Set<Promise<void>>();
    const stopAll = (): void => this.jobs.forEach((_, job) => job.abort());
    signal.addEventListener("abort", stopAll);
    try {
      while (true) {
        while (running.size < workers && !signal.aborted) {
          const file = this.unvisited.shift();
          const explored = this.files.filter(({ isUnexplored }) => !isUnexplored);
          const turn = file
            ? { file, slices: new Map([...file.properties.keys()].map((name) => [name, 0])) }
            : nextTurn(explored, time - this.elapsed, time * workers);
          if (turn === undefined) break;
          const job = this.runFile(turn.file, turn.slices).then(() => void running.delete(job));
          running.add(job);
        }
        if (running.size === 0) break;
        await Promise.race(running);
      }
    } finally {
      stopAll();
      await Promise.allSettled(running);
    }
    for (const property of this.properties.filter(({ isShrinking }) => isShrinking)) {
      this.fail(property, "A case failed, and the run was stopped before it had been shrunk.");
    }
  }

  private async runFile(file: TestFile, slices: Map<string, number>): Promise<void> {
    const ending = await this.runWorker(file, slices);
    if (ending === undefined) return;
    if (ending.lost !== undefined) {
      await this.examineLoss(file, ending);
      // The properties after the one that was lost have yet to be met.
      if (file.isUnexplored) this.unvisited.push(file);
      return;
    }
    const hasRunNothing = file.isUnexplored ? file.properties.size === 0 : ending.started === 0;
    file.isUnexplored = false;
    const isLate = slices.size > 0 && this.elapsed > this.request.time;
    if (!hasRunNothing || isLate) return;
    // Without this, a file that can no longer be loaded would be started again and again.
    file.overhead = Infinity;
    if (ending.trouble === undefined) return;
    file.isBroken = true;
    const what = `${quote(file.path)} ran no property. Its runner ${ending.trouble}.`;
    this.host.say(`ERROR ${what}${quoted(ending)}`);
  }

  /** Finds out whether the last case of a lost worker is to blame, by running it in a new one. */
  private async examineLoss(file: TestFile, ending: Ending): Promise<void> {
    const { name, noted } = ending.lost!;
    const property = file.properties.get(name)!;
    // Vitest abandons a test that has a time limit of its own.
    const limit = /Test timed out in (\d+)ms/.exec(ending.output)?.[1];
    if (limit !== undefined && property.maxSlice === Infinity && !property.isShrinking) {
      property.maxSlice = Number(limit) / 2;
      return;
    }
    const cause = `The worker process ${ending.trouble ?? "exited"}`;
    if (property.failure !== undefined) return;
    if (noted === undefined) {
      return this.fail(property, `${cause} on an example or a stored failure.${quoted(ending)}`);
    }
    const again = await this.runWorker(file, new Map(), { ...noted, name, cause });
    if (again?.lost !== undefined) return this.fail(property, again.report ?? cause);
    if (again === undefined || property.failure !== undefined) return;
    property.isShrinking = false;
    const text = `${cause}, but not when its last case was run again.${quoted(ending)}`;
    if (++property.losses < MAX_LOSSES) this.host.say(`WARNING ${escapeLine(name)}\n${text}`);
    else this.fail(property, `${MAX_LOSSES} workers were lost. ${text}`);
  }

  /** Undefined if the job was stopped. `report` is that of a retried case. */
  private async runWorker(file: TestFile, slices: Map<string, number>, retry?: Job["retry"]) {
    const { request: { time, timeout }, host } = this;
    const expected = new Set([...slices].filter(([, millis]) => millis > 0).map(([name]) => name));
    // The schedule has allowed for the usual start, so this only limits the harm of a slow one.
    const end = performance.timeOrigin + this.start + time + file.overhead;
    const corpus = resolve(CORPUS);
    const job = {
      file: file.path,
      corpus,
      slices: [...slices],
      waiting: [...file.properties.values()].filter(({ waits }) => waits).map(({ name }) => name),
      firstSlice: FIRST_SLICE,
      end,
      timeout,
    };
    const stop = new AbortController();
    this.jobs.set(stop, Array.from(expected, (name) => file.properties.get(name)!));
    const running = new Set<FuzzedProperty>();
    let [started, report, mark, outside] = [0, undefined as string | undefined, this.elapsed, 0];
    const onEvent = (event: WorkerEvent): void => {
      if (event.type === "retrying") report = event.report;
      const property = this.take(file, event);
      if (event.type === "started") {
        if (running.size === 0) outside += this.elapsed - mark;
        running.add(property!);
        started++;
        property!.workers++;
      } else if (event.type === "ended") {
        running.delete(property!);
        expected.delete(event.name);
        property!.workers--;
        mark = this.elapsed;
        if (event.failure !== undefined) this.fail(property!, event.failure);
      }
    };
    const isFinished = (): boolean =>
      !file.isUnexplored && started > 0 &&
      (this.elapsed > time + file.overhead || expected.size === 0);
    try {
      const watch = { onEvent, isFinished, signal: stop.signal };
      const ending = await runJob(host.commandFor(file), { ...job, retry }, watch);
      if (started > 0 && !retry) file.overhead = outside + Math.min(this.elapsed - mark, outside);
      return stop.signal.aborted ? undefined : { ...ending, started, report };
    } finally {
      this.jobs.delete(stop);
      for (const property of running) property.workers--;
    }
  }

  /** Records an event, and gives the property that it is about. */
  private take(file: TestFile, event: WorkerEvent): FuzzedProperty | undefined {
    if (event.type === "warning") {
      const isNew = this.warnings.size < this.warnings.add(event.text).size;
      return void (isNew && this.host.say(`WARNING ${escapeLine(event.text)}`));
    }
    if (event.type === "file") {
      const { path, spans, ran } = event;
      const known = this.sources.get(path)?.ran ?? [];
      return void this.sources.set(path, { spans, ran: new Set([...known, ...ran]) });
    }
    const property = file.properties.get(event.name) ?? new FuzzedProperty(event.name);
    file.properties.set(event.name, property);
    if (event.type === "progress") {
      property.addProgress(event.cases, event.millis, event.branches, this.elapsed);
    } else if (event.type === "waits") property.waits = true;
    else if (event.type === "shrinking") property.isShrinking = property.failure === undefined;
    return property;
  }

  /** Prints a property's first failure, and stops the jobs that have nothing else to do. */
  private fail(property: FuzzedProperty, report: string): void {
    property.isShrinking = false;
    if (property.failure !== undefined) return;
    property.failure = report;
    this.host.say(`FAILED ${escapeLine(property.name)}\n\n${indent(report)}`);
    for (const [job, properties] of this.jobs) {
      if (properties.length > 0 && properties.every(({ failure }) => failure)) job.abort();
    }
  }
}
