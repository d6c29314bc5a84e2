/** Caches, with a `Map` as their model. */

import { int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";
import { call, calls } from "../calls.ts";

const agreesWithModel = law(
  () =>
    tuple(int(1, 5), calls({ set: [int(0, 5)], get: [int(0, 5)], delete: [int(0, 5)], evict: [] })),
  (exported, [capacity, history]) => {
    const [cache, model] = [(exported.lru ?? exported)(capacity), new Set<number>()];
    const evict = () => model.delete([...model][0]);
    for (const { method, args: [key] } of history) {
      const result = method === "evict" ? cache.evict() : cache[method](`key ${key}`, true);
      const had = model.delete(key);
      if (method === "get" && (result === true) !== had) return false;
      if (method === "set" || method === "get" && had) model.add(key);
      if (method === "evict" || model.size > capacity) evict();
    }
    return [0, 1, 2, 3, 4, 5].every((key) => (cache.get(`key ${key}`) === true) === model.has(key));
  },
);

export const caches = [
  bug("tiny-lru: evicting from an empty cache corrupts it", ["5.0.0", "5.0.1"], agreesWithModel, [
    2,
    [call("evict")],
  ]),
  bug(
    "tiny-lru: evict throws on a cache of one item or none",
    ["7.0.6", "8.0.1"],
    agreesWithModel,
    [1, [call("evict")]],
  ),
  bug(
    "tiny-lru: get of a middle item breaks the order of eviction",
    ["11.2.0", "11.2.2"],
    agreesWithModel,
    [3, [
      call("set", 0),
      call("set", 1),
      call("set", 2),
      call("get", 1),
      call("evict"),
      call("evict"),
    ]],
  ),
];
