/** A worker's end of the files in protocol.ts. Every write is done before the call returns. @module */
import { Buffer } from "node:buffer";
import { openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { Trace } from "../trace.ts";
import {
  type Branches,
  CASE_FILE,
  EVENTS_FILE,
  type Job,
  JOB_FILE,
  type NotedCase,
  printCase,
  type WorkerEvent,
} from "./protocol.ts";

/** The files stay open until the process ends. They are opened before a test can count that a leak. */
export class Channel {
  readonly job: Job;
  private readonly events: number;
  private readonly lastCase: number;

  constructor(folder: string, private readonly trace: Trace) {
    this.job = JSON.parse(readFileSync(join(folder, JOB_FILE), "utf8"));
    this.events = openSync(join(folder, EVENTS_FILE), "a");
    this.lastCase = openSync(join(folder, CASE_FILE), "r+");
  }

  send(event: WorkerEvent): void {
    writeSync(this.events, `${JSON.stringify(event)}\n`);
  }

  /** Leaves word of the case that is about to run, in case it kills the process. */
  note(noted: NotedCase | undefined): void {
    // Deno ignores the position when it is given a string.
    const bytes = Buffer.from(noted ? printCase(noted) : "\n");
    writeSync(this.lastCase, bytes, 0, bytes.length, 0);
  }

  /** Names branches in a way that holds in every process. */
  locate(branches: Iterable<number>): Branches {
    const byPath = new Map<string, Array<number>>();
    for (const branch of branches) {
      const { outline: { path }, firstBranch } = this.trace.fileOf[branch];
      if (!byPath.has(path)) byPath.set(path, []);
      byPath.get(path)!.push(branch - firstBranch);
    }
    return [...byPath];
  }

  /** How many branches of each file had run when it was last sent. */
  private readonly sent = new Map<string, number>();

  /** Sends each file in which more has run since the last call. */
  sendFiles(): void {
    const { trace, sent } = this;
    for (const { outline: { path, branches: spans }, firstBranch } of trace.files) {
      const ran = [...spans.keys()].filter((index) => trace.isReached(firstBranch + index));
      if (sent.get(path) !== ran.length) this.send({ type: "file", path, spans, ran });
      sent.set(path, ran.length);
    }
  }
}
