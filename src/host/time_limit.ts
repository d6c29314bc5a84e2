/** Stops synchronous code that runs for too long, with the `timeout` of `node:vm`. @module */
import { builtin, lazily } from "./process.ts";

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
  return end === undefined ? cut : end();
}
