/** Diverts what is written to the console. @module */

const METHODS = ["log", "info", "warn", "error", "debug", "trace", "dir", "table"] as const;

type Methods = Record<typeof METHODS[number], (...args: Array<unknown>) => void>;

/** Gives each call to `take`, and to the console only if that returns false. Returns how to stop. */
export function divertConsole(take: (args: ReadonlyArray<unknown>) => boolean): () => void {
  const target = console as Methods;
  let isOn = true;
  const restores = METHODS.map((name) => {
    const original = target[name];
    const diverted = target[name] = (...args) => {
      if (!isOn || !take(args)) original.apply(target, args);
    };
    // Another check, or a mock, may have replaced the method since. Ours then stays, and does nothing.
    return () => target[name] === diverted && (target[name] = original);
  });
  return () => {
    isOn = false;
    for (const restore of restores) restore();
  };
}
