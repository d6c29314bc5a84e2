/** Stops synchronous code that runs for too long, with the `timeout` of `node:vm`. @module */
import { builtin, lazily, realProcess } from "./process.ts";

/** The longest timeout that every runtime takes. */
const MAX_MILLIS = 2 ** 31 - 1;

/** Calls a function from a script. The timeout of a script covers all that it calls. */
const limiter = lazily(() => {
  try {
    const vm = builtin("node:vm")!;
    const [script, context] = [new vm.Script("work()"), vm.createContext({})];
    const run = (timeout: number, work: () => void): void => {
      context.work = work;
      try {
        script.runInContext(context, { timeout });
      } finally {
        context.work = undefined;
      }
    };
    // Some edge runtimes have the module, with functions that only throw.
    run(MAX_MILLIS, () => {});
    return run;
  } catch {
    return undefined;
  }
});

/** What {@link within} gives for work that it stopped. */
export const cut: unique symbol = Symbol("cut");

/**
 * The result of `work`, or {@link cut} if it took over `millis`. Work that is stopped runs none of
 * its `catch` and `finally` blocks. Where the runtime cannot stop code, there is no limit.
 */
export function within<A>(millis: number, work: () => A): A | typeof cut {
  const run = limiter();
  if (run === undefined) return work();
  const scope = asyncScope();
  let end: (() => A) | undefined;
  try {
    run(Math.min(Math.ceil(millis), MAX_MILLIS), () => {
      try {
        const result = work();
        end = () => result;
      } catch (error) {
        // Node would add a line of source to the stack of an error that left the script.
        end = () => {
          throw error;
        };
      }
    });
  } catch (error) {
    if ((error as { code?: unknown })?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
  if (end !== undefined) return end();
  if (asyncScope() !== scope) leaveAsyncScopes();
  return cut;
}

const asyncHooks = lazily(() =>
  "Deno" in globalThis || "Bun" in globalThis ? undefined : builtin("node:async_hooks")
);

/** The id of the callback that Node is running. */
const asyncScope = (): number | undefined => asyncHooks()?.executionAsyncId();

/**
 * Node aborts if a callback ends while one inside it has not, as after a stop. It forgets all open
 * callbacks when it has handled an uncaught error, so this hands it one.
 */
function leaveAsyncScopes(): void {
  const process = realProcess()!;
  const isCaptured = process.hasUncaughtExceptionCaptureCallback();
  if (!isCaptured) process.setUncaughtExceptionCaptureCallback(() => {});
  process._fatalException?.(new Error("whittle stopped a case that outlasted its timeout"));
  if (!isCaptured) process.setUncaughtExceptionCaptureCallback(null);
}

/**
 * Gives the function that runs the pending promise callbacks now, if the runtime has one. Called
 * from such a callback, it does nothing. No runtime documents its own.
 */
export const microtaskRunner: () => (() => void) | undefined = lazily(() => {
  if (limiter() === undefined) return undefined;
  const { Deno } = Object(globalThis);
  const [core, process] = [Deno?.[Deno.internal]?.core, realProcess()];
  const found = Deno
    ? core?.runNextTicks ?? core?.runMicrotasks
    : "Bun" in globalThis
    ? builtin("bun:jsc")?.drainMicrotasks
    // Node could not go on after a stop without the first of these.
    : process?._fatalException && process._tickCallback;
  return typeof found === "function" ? found : undefined;
});
