/**
 * A note that a check leaves in its store while it runs. A later check that finds one knows that
 * the process died, and works out on which input. docs/replay.md gives the steps and the format.
 * @module
 */
import { mayRunCommands } from "../../host/permissions.ts";
import { realProcess } from "../../host/process.ts";
import type { Store } from "../api/store.ts";

/** One text for each name and shard. The methods are synchronous, and may throw. */
export interface NoteFiles {
  read(name: string, shard: number): string | undefined;
  /** Makes the file, or empties it. */
  create(name: string, shard: number): NoteFile;
  remove(name: string, shard: number): void;
}

/** A note that is kept open, because opening it costs far more than writing it. */
export interface NoteFile {
  replace(text: string): void;
  close(): void;
}

/** The key under which a store that can keep notes has its {@link NoteFiles}. */
export const noteFiles: unique symbol = Symbol.for("@whittle/check/noteFiles");

/** The {@link NoteFiles} of a store, if it has any. */
export const noteFilesOf = (store: Store | undefined): NoteFiles | undefined =>
  (store as { readonly [noteFiles]?: NoteFiles } | undefined)?.[noteFiles];

const STAGES = ["search", "retry", "shrink", "trace"] as const;

/** What a check was doing. */
export interface Note {
  readonly seed: number;
  /**
   * `"retry"` runs the case on which the check before died. `"trace"` is left by a check that could
   * not look for the case of an uncaught error.
   */
  readonly stage: typeof STAGES[number];
  /** The search had passed at least `passed` cases, and fewer than `passed + span`. */
  readonly passed?: number | undefined;
  readonly span?: number | undefined;
  /** The case that was running: its values as they are printed, and its token. */
  readonly input?: string | undefined;
  readonly token?: string | undefined;
}

const VERSION = 1;

/** How many cases are noted one by one. A write costs as much as several quick cases. */
const EXACT_CASES = 256;

/** The process that wrote a note. Containers reuse an id, so it comes with the time of its start. */
interface Writer {
  readonly pid?: number | undefined;
  readonly started?: number | undefined;
}

const thisProcess = (): Writer => ({ pid: realProcess()?.pid, started: performance.timeOrigin });

function isAlive({ pid, started }: Writer): boolean {
  const own = thisProcess();
  if (pid === own.pid) return started === own.started;
  if (!Number.isInteger(pid) || pid! <= 0 || !mayRunCommands()) return false;
  // The signal 0 does nothing, and throws if there is no such process.
  return quietly(() => (realProcess()!.kill(pid!, 0), true)) ?? false;
}

/** The note in a text, unless it is damaged, of a later version, or its writer is still running. */
export function noteOfDeadProcess(text: string): Note | undefined {
  const { version, seed, stage, passed, span, input, token, ...writer } = Object(
    quietly(() => JSON.parse(text)),
  );
  const isSound = version === VERSION && Number.isSafeInteger(seed) && STAGES.includes(stage);
  if (!isSound || isAlive(writer)) return undefined;
  const hasCase = typeof input === "string" && typeof token === "string";
  if (hasCase) return { seed, stage, input, token };
  const hasPlace = Number.isSafeInteger(passed) && Number.isSafeInteger(span);
  return hasPlace ? { seed, stage, passed, span } : { seed, stage };
}

/** The note of one check. Without a store that can keep one, it does nothing. */
export class Journal {
  /** What an earlier check was doing when its process died. */
  readonly previous: Note | undefined;
  private file: NoteFile | undefined = undefined;
  /** The seed and the place of the search, while no failure is retried or shrunk. */
  private search: Note | undefined = undefined;
  private isKept = false;

  constructor(
    private readonly files: NoteFiles | undefined,
    private readonly name: string,
    private readonly shard: number,
  ) {
    const text = files && quietly(() => files.read(name, shard));
    this.previous = text === undefined ? undefined : noteOfDeadProcess(text);
  }

  /** Whether each case is to be noted before it runs. That is slow, so it is done only after a death. */
  get wantsCases(): boolean {
    const stage = this.previous?.stage;
    return this.search !== undefined && (stage === "search" || stage === "retry");
  }

  /** Whether the check before died at the point that this one has reached. */
  get isAtDeath(): boolean {
    const { previous, search } = this;
    if (!previous || previous.token !== undefined || previous.seed !== search?.seed) return false;
    // Before the search, the examples and the stored failures run.
    const [now, { passed = -1, span = 1 }] = [search.passed ?? -1, previous];
    return now >= passed && now < passed + span;
  }

  searches(seed: number): void {
    this.write(this.search = { seed, stage: "search" });
  }

  /** Notes that `passed` cases have passed. Gives how many may follow before the next such call. */
  reaches(passed: number, atMost: number): number {
    const { files, search } = this;
    if (files === undefined || search === undefined) return atMost;
    const span = passed < EXACT_CASES || this.wantsCases ? 1 : atMost;
    this.write(this.search = { seed: search.seed, stage: "search", passed, span });
    return span;
  }

  /** Notes the case that is about to run. */
  runs(input: string, token: string): void {
    this.write({ seed: this.search!.seed, stage: "search", input, token });
  }

  retries(note: Note): void {
    this.write({ ...note, stage: "retry" });
  }

  shrinks(seed: number): void {
    this.search = undefined;
    this.write({ seed, stage: "shrink" });
  }

  /** Leaves a note for the next check, as if this process had died. */
  leave(note: Note): void {
    this.write(note, {});
    this.isKept = true;
  }

  close(): void {
    quietly(() => this.file?.close());
    this.file = this.search = undefined;
    if (!this.isKept) quietly(() => this.files?.remove(this.name, this.shard));
  }

  private write(note: Note, writer?: Writer): void {
    const { files, name, shard } = this;
    if (files === undefined) return;
    const text = JSON.stringify({ version: VERSION, ...writer ?? thisProcess(), ...note });
    // After one refusal, no more is tried.
    this.file ??= quietly(() => files.create(name, shard)) ?? { replace() {}, close() {} };
    quietly(() => this.file!.replace(text));
  }
}

/** A note is only an aid, so a read-only folder or a full disk must not disturb the check. */
function quietly<A>(work: () => A): A | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
