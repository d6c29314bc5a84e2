/** What Node, Deno and Bun offer. Each part is looked up late, and an edge runtime has none. @module */
import type * as asyncHooks from "node:async_hooks";
import type * as fs from "node:fs";
import type * as v8 from "node:v8";
import type * as vm from "node:vm";

interface Builtins {
  readonly "bun:jsc": { drainMicrotasks(): void };
  readonly "node:async_hooks": typeof asyncHooks;
  readonly "node:fs": typeof fs;
  readonly "node:v8": typeof v8;
  readonly "node:vm": typeof vm;
}

type Listener = (error: unknown) => void;

/** The part of Node's `process` that is used. */
export interface Process {
  readonly pid: number;
  exitCode?: number | string | undefined;
  getBuiltinModule?(id: string): unknown;
  getActiveResourcesInfo?(): Array<string>;
  hasUncaughtExceptionCaptureCallback(): boolean;
  setUncaughtExceptionCaptureCallback(callback: Listener | null): void;
  _fatalException?(error: Error): void;
  readonly _tickCallback?: () => void;
  nextTick<A>(task: (value: A) => void, value: A): void;
  kill(pid: number, signal: 0): void;
  on(event: string, listener: Listener): void;
  off(event: string, listener: Listener): void;
  rawListeners(event: string): Array<Listener>;
}

const host = globalThis as unknown as { readonly process?: Process };

/** A built-in module, if the runtime has it. */
export function builtin<Id extends keyof Builtins>(id: Id): Builtins[Id] | undefined {
  try {
    return host.process?.getBuiltinModule?.(id) as Builtins[Id] | undefined;
  } catch {
    return undefined;
  }
}

/** Calls `make` once, when its result is first needed. */
export function lazily<A>(make: () => A): () => A {
  let made: readonly [A] | undefined;
  return () => (made ??= [make()])[0];
}

/** The object that gets the process's events. Jest gives each test file a copy that gets none. */
export const realProcess: () => Process | undefined = lazily(() => {
  try {
    return builtin("node:vm")?.runInThisContext("globalThis.process");
  } catch {
    return undefined;
  }
});

/** Writes to standard error at once, so that the text is seen even if the process dies next. */
export function writeNow(text: string): void {
  try {
    builtin("node:fs")!.writeSync(2, `${text}\n`);
  } catch {
    console.error(text);
  }
}

/**
 * How many timers and requests, such as for a file, are pending, if the runtime tells. Bun has the
 * function, and lists nothing.
 */
export function pendingWork(): number | undefined {
  if ("Bun" in globalThis) return undefined;
  const kinds = realProcess()?.getActiveResourcesInfo?.();
  return kinds?.filter((kind) => /^(Timeout|Immediate)$|Req/.test(kind)).length;
}

/** How many more bytes the heap may take, if the runtime tells. */
export function freeHeap(): number | undefined {
  if ("Bun" in globalThis) return undefined;
  const heap = builtin("node:v8")?.getHeapStatistics?.();
  // The limit includes up to 200 MB for new objects, which lasting ones cannot use.
  return heap && Math.max(heap.heap_size_limit - heap.used_heap_size - 2e8, 2e7) || undefined;
}
