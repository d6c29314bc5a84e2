/**
 * Errors that no code caught, and the exit of the process. These events belong to the whole process,
 * so all running checks share one list of watchers. It is empty when no check runs.
 * @module
 */
import { realProcess } from "./process.ts";

/** A rejection that nobody handled, an error in a timer or another callback, or a fiber's death. */
export interface Uncaught {
  readonly error: unknown;
  readonly kind: Kind | "defect";
  /** Whether a check has reported it. */
  isClaimed: boolean;
  /** How many checks have kept it, to look for the case that caused it. */
  holders: number;
}

/** The kinds that the runtime has an event for. */
type Kind = "rejection" | "exception";

/** Gets the events while it is on the list. */
export interface Watcher {
  onUncaught?: ((uncaught: Uncaught) => void) | undefined;
  /** Called as the process exits. The exit code is then never 0. */
  onExit(): void;
}

interface Event {
  readonly reason?: unknown;
  readonly error?: unknown;
  preventDefault(): void;
  stopImmediatePropagation(): void;
}

const host = globalThis as unknown as {
  readonly Deno?: { exitCode: number };
  addEventListener?(type: string, listener: (event: Event) => void, capture: true): void;
  removeEventListener?(type: string, listener: (event: Event) => void, capture: true): void;
};

/** Ends what was begun. */
type Stop = () => void;

const watchers: Array<Watcher> = [];
let stopExit: Stop | undefined;
let stopUncaught: Stop | undefined;

/** Adds a watcher to the list. */
export function watch(watcher: Watcher): Stop {
  watchers.push(watcher);
  listenAsNeeded();
  return () => {
    if (watchers.includes(watcher)) watchers.splice(watchers.indexOf(watcher), 1);
    listenAsNeeded();
  };
}

/** Gives a function that removes the watchers that were added since, whose checks were cut off. */
export function markWatchers(): Stop {
  const count = watchers.length;
  return () => {
    watchers.splice(count);
    listenAsNeeded();
  };
}

/** If no check has claimed the error, the last that kept it raises it again for the runner to report. */
export function release(uncaught: Uncaught): void {
  if (--uncaught.holders === 0 && !uncaught.isClaimed) void Promise.reject(uncaught.error);
}

function listenAsNeeded(): void {
  const toggle = (stop: Stop | undefined, isNeeded: boolean, start: () => Stop): Stop | undefined =>
    isNeeded ? stop ?? start() : void stop?.();
  stopExit = toggle(stopExit, watchers.length > 0, listenForExit);
  stopUncaught = toggle(stopUncaught, watchers.some((one) => one.onUncaught), listenForUncaught);
}

function listenForExit(): Stop {
  const process = realProcess();
  const onExit = (): void => {
    for (const watcher of watchers) watcher.onExit();
    (host.Deno ?? process!).exitCode ||= 1;
  };
  if (host.Deno) return listenOnGlobal("unload", onExit);
  process?.on("exit", onExit);
  return () => process?.off("exit", onExit);
}

function listenForUncaught(): Stop {
  const tell = (kind: Kind, error: unknown): void => {
    const uncaught = { kind, error, isClaimed: false, holders: 0 };
    for (const watcher of [...watchers]) watcher.onUncaught?.(uncaught);
  };
  const listen = host.Deno || realProcess() === undefined ? claimOnGlobal : claimOnProcess;
  const stops = (["rejection", "exception"] as const).map((kind) =>
    listen(kind, (error) => tell(kind, error))
  );
  return () => stops.forEach((stop) => stop());
}

function listenOnGlobal(type: string, listener: (event: Event) => void): Stop {
  try {
    host.addEventListener?.(type, listener, true);
    return () => host.removeEventListener?.(type, listener, true);
  } catch {
    return () => {}; // An edge runtime may refuse a listener that is added during a request.
  }
}

const processEvents = { rejection: "unhandledRejection", exception: "uncaughtException" } as const;

/** Gives whether a case has added a listener of its own since. It then expects these errors. */
function markListeners(kind: Kind): () => boolean {
  const count = (): number => realProcess()?.rawListeners(processEvents[kind]).length ?? 0;
  const before = count();
  return () => count() > before;
}

function claimOnGlobal(kind: Kind, take: (error: unknown) => void): Stop {
  const isExpected = markListeners(kind);
  return listenOnGlobal(kind === "rejection" ? "unhandledrejection" : "error", (event) => {
    if (isExpected()) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    take(kind === "rejection" ? event.reason : event.error);
  });
}

/** Takes the other listeners off meanwhile. A runner's would fail the test for each shrink step. */
function claimOnProcess(kind: Kind, take: (error: unknown) => void): Stop {
  const [process, event] = [realProcess()!, processEvents[kind]];
  const listener = (error: unknown): void => isExpected() ? undefined : take(error);
  const others = process.rawListeners(event);
  process.on(event, listener);
  for (const other of others) process.off(event, other);
  const isExpected = markListeners(kind);
  return () => {
    for (const other of others) process.on(event, other);
    process.off(event, listener);
  };
}
