/** Caches and lists, with a `Set` or an array as their model. */

import { isDeepStrictEqual as same } from "node:util";
import { array, int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";
import { call, calls } from "../calls.ts";

const keepsTheRecentKeys = law(
  () => tuple(int(1, 5), calls({ set: [int(0, 5)], get: [int(0, 5)], delete: [int(0, 5)] })),
  (LRU, [max, history]) => {
    const [cache, model] = [new LRU({ max }), new Set<number>()];
    for (const { method, args: [key] } of history) {
      if (method === "set") cache.set(key, true);
      else cache[method](key);
      const had = model.delete(key);
      if (method === "set" || method === "get" && had) model.add(key);
      if (model.size > max) model.delete([...model][0]);
    }
    return [0, 1, 2, 3, 4, 5].every((key) => (cache.get(key) === true) === model.has(key));
  },
);

const listAgreesWithArray = law(
  () =>
    calls({
      push: [int()],
      unshift: [int()],
      pop: [],
      shift: [],
      set: [int(0, 100), int()],
      insert: [int(0, 100), int()],
    }),
  ({ List }, history) => {
    let list = List();
    const model: number[] = [];
    for (const { method, args } of history) {
      list = list[method](...args);
      if (method === "set") model[args[0]] = args[1];
      else if (method === "insert") model.splice(args[0], 0, args[1]);
      else Reflect.apply(model[method as "push"], model, args);
    }
    return same(list.toArray(), [...model]);
  },
);

const slicesAsArrayDoes = law(
  () => tuple(array(int()), int(), int()),
  ({ Seq }, [items, start, end]) => {
    const even = (n: number) => n % 2 === 0;
    return same(
      Seq(items).filter(even).slice(start, end).toArray(),
      items.filter(even).slice(start, end),
    );
  },
);

export const collections = [
  bug(
    "lru-cache: a key used again while the cache fills is overwritten",
    ["7.3.0", "7.3.1"],
    keepsTheRecentKeys,
    [3, [call("set", 0), call("set", 1), call("get", 0), call("set", 2), call("delete", 2)]],
  ),
  bug(
    "immutable: a removed item comes back when the list grows",
    ["5.0.2", "5.0.3"],
    listAgreesWithArray,
    [call("set", 95, 0), call("push", 0), call("insert", 33, 0)],
  ),
  bug(
    "immutable: a negative slice of a filtered sequence is wrong",
    ["4.3.6", "4.3.7"],
    slicesAsArrayDoes,
    [[0, 0], 0, -1],
  ),
];
