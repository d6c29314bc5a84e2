/** Lets the running checks replace the callbacks that are given to the global timers. @module */

const NAMES = ["setTimeout", "setInterval", "setImmediate"] as const;

/** A timer's callback. */
export type Callback = (this: unknown, ...args: Array<unknown>) => void;

type Wrapper = (callback: Callback) => Callback;
type Timer = (callback: Callback, ...rest: Array<unknown>) => unknown;

const host = globalThis as unknown as Record<typeof NAMES[number], Timer>;

/** A proxy of each real timer. A fake one gets none, as it may call back from any place. */
const proxies = NAMES.filter((name) => host[name] && !("clock" in host[name])).map((name) => {
  const timer = host[name];
  const proxy = new Proxy(timer, {
    apply(_, self, args) {
      if (typeof args[0] === "function") args[0] = wrapCallback(args[0]);
      return Reflect.apply(timer, self, args);
    },
  });
  return { name, timer, proxy };
});

/** It is empty when no check runs. */
const wrappers = new Set<Wrapper>();

/** What a global timer would make of the callback now. */
export function wrapCallback(callback: Callback): Callback {
  for (const wrap of wrappers) callback = wrap(callback);
  return callback;
}

/** Gives each callback to `wrap` as its timer is set, and uses the result. Returns how to stop. */
export function wrapTimers(wrap: Wrapper): () => void {
  wrappers.add(wrap);
  for (const { name, timer, proxy } of proxies) if (host[name] === timer) host[name] = proxy;
  return () => {
    wrappers.delete(wrap);
    if (wrappers.size > 0) return;
    // A mock may have replaced a proxy since, and put it back later. It then changes nothing.
    for (const { name, timer, proxy } of proxies) if (host[name] === proxy) host[name] = timer;
  };
}
