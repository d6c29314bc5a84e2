/** Notices code whose result may differ from one run to the next. @module */
import { wrapTimers } from "./timers.ts";

type Methods = Record<string, () => unknown>;

/** Gives a function that stops watching, and says if `Math.random`, the clock or a timer was used. */
export function watchForChance(): () => boolean {
  let isUsed = false;
  const sources = [[Math, "random"], [Date, "now"]] as unknown as Array<[Methods, string]>;
  const restores = sources.map(([owner, name]) => {
    const original = owner[name];
    const proxy = new Proxy(original, {
      apply: (...call) => (isUsed = true, Reflect.apply(...call)),
    });
    // A hardened runtime freezes these objects. A case may also put a mock in the proxy's place.
    Reflect.set(owner, name, proxy);
    return () => owner[name] === proxy && Reflect.set(owner, name, original);
  });
  const unwrapTimers = wrapTimers((callback) => (isUsed = true, callback));
  return () => {
    unwrapTimers();
    for (const restore of restores) restore();
    return isUsed;
  };
}
