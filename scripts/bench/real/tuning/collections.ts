/** Heaps, trees and queues, with an array as their model. */

import { isDeepStrictEqual as same } from "node:util";
import { array, int, tuple } from "../../shape.ts";
import { bug, law } from "../bug.ts";
import { call, calls } from "../calls.ts";

const ascending = (a: number, b: number) => a - b;

const pushpopGivesTheLargest = law(
  () => tuple(array(int()), int()),
  ({ Heap }, [items, item]) => {
    const heap = new Heap(Heap.maxComparator);
    heap.init(items);
    return heap.pushpop(item) === Math.max(item, ...items);
  },
);

const heapSortsTasks = law(() => array(int()), ({ Heap }, priorities) => {
  type Task = { priority: number };
  const heap = new Heap((a: Task, b: Task) => a.priority - b.priority);
  for (const priority of priorities) heap.push({ priority });
  return same(priorities.map(() => heap.pop().priority), priorities.toSorted(ascending));
});

const setIteratesBackwards = law(() => array(int()), ({ OrderedSet }, items) => {
  const set = new OrderedSet(items);
  const iterator = set.rBegin();
  const expected = [...new Set(items)].sort(ascending).reverse();
  return expected.every((item) => iterator.pointer === item && iterator.next()) &&
    iterator.equals(set.rEnd());
});

const dequeAgreesWithArray = law(
  () =>
    calls({
      push: [int()],
      unshift: [int()],
      pop: [],
      shift: [],
      splice: [int(0, 10), int(0, 10), int()],
    }),
  (Deque, history) => {
    const [deque, model] = [new Deque(), [] as number[]];
    for (const { method, args } of history) {
      deque[method](...args);
      Reflect.apply(model[method as "push"], model, args);
    }
    return same(deque.toArray(), model);
  },
);

export const collections = [
  bug("heap-js: pushpop ignores the comparator", ["1.1.1", "1.3.0"], pushpopGivesTheLargest, [
    [0],
    1,
  ]),
  bug("heap-js: pop compares an item past the end", ["1.5.2", "2.0.0"], heapSortsTasks, [0, 0, 0]),
  bug(
    "js-sdsl: a small tree iterates backwards for ever",
    ["4.4.0", "4.4.1"],
    setIteratesBackwards,
    [0],
  ),
  bug("denque: splice adds nothing to an empty queue", ["1.2.2", "1.2.3"], dequeAgreesWithArray, [
    call("splice", 0, 0, 0),
  ]),
];
