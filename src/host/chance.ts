/** Lets the running checks notice or answer calls of `Math.random` and `Date.now`. @module */
import { wrapTimers } from "./timers.ts";

/** Hears of a call, and may give its result. `isMocked` says that the test has its own function there. */
type Listener = (isMocked: boolean) => number | undefined;

/**
 * Gives a way to listen to a global function, which returns how to stop. All listeners share one
 * proxy, so they may overlap and stop in any order.
 */
function listenable<Name extends string>(
  ownerNow: () => Record<Name, () => number>,
  name: Name,
): (listener: Listener) => () => void {
  const listeners = new Set<Listener>();
  let restore: () => void;
  const install = (): void => {
    const owner = ownerNow(), original = owner[name];
    const isMocked = !/^function \w+\(\) \{\s*\[native code\]/.test(String(original));
    const proxy = new Proxy(original, {
      apply(...call): number {
        let result: number | undefined;
        for (const listener of listeners) result = listener(isMocked) ?? result;
        return result ?? Reflect.apply(...call);
      },
    });
    // A hardened runtime freezes these objects. A case may also put a mock in the proxy's place.
    Reflect.set(owner, name, proxy);
    restore = () => void (owner[name] === proxy && Reflect.set(owner, name, original));
  };
  return (listener) => {
    if (listeners.size === 0) install();
    listeners.add(listener);
    return () => void (listeners.delete(listener) && listeners.size === 0 && restore());
  };
}

/** Listens to `Math.random`. Returns how to stop. */
export const onRandom: (listener: Listener) => () => void = listenable(() => Math, "random");

const onNow = listenable(() => Date, "now");

/** Gives a function that stops watching, and says if `Math.random`, the clock or a timer was used. */
export function watchForChance(): () => boolean {
  let isUsed = false;
  const notice = (): undefined => void (isUsed = true);
  const stops = [onRandom(notice), onNow(notice), wrapTimers((callback) => (notice(), callback))];
  return () => {
    for (const stop of stops) stop();
    return isUsed;
  };
}
