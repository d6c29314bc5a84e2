/** Notices the promises that files, sockets and the like settle. @module */
import { builtin, realProcess } from "./process.ts";

/**
 * Asks `ownerNow` as each promise is made. When one that has an owner settles and `ownerNow` gives
 * none, calls `onSettled` after that task and before the promise's callbacks. Returns how to stop,
 * or nothing outside Node: Bun has no promise hooks, and Deno runs the callbacks before `nextTick`.
 */
export function watchPromises<Owner>(
  ownerNow: () => Owner | undefined,
  onSettled: (owner: Owner) => void,
): (() => void) | undefined {
  if ("Deno" in globalThis) return undefined;
  const owners = new WeakMap<object, Owner>();
  let isDue = false;
  const tell = (owner: Owner): void => {
    isDue = false;
    onSettled(owner);
  };
  try {
    return builtin("node:v8")?.promiseHooks.createHook({
      init(promise) {
        const owner = ownerNow();
        if (owner !== undefined) owners.set(promise, owner);
      },
      settled(promise) {
        const owner = isDue || ownerNow() !== undefined ? undefined : owners.get(promise);
        if (owner === undefined) return;
        isDue = true;
        realProcess()!.nextTick(tell, owner);
      },
    }) as () => void;
  } catch {
    return undefined;
  }
}
