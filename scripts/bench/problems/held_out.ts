/** Eighteen shrinking problems that nobody tunes against. Score them only when tuning is over. */

import {
  array,
  boolean,
  constant,
  dependent,
  exactly,
  filter,
  flatMap,
  int,
  oneOf,
  recursive,
  string,
  tuple,
} from "../shape.ts";
import { sum } from "../statistics.ts";
import { inAnyAlphabet, inAnyOrder, type Problem, problem } from "./problem.ts";

type Heavy = null | [number, Heavy, Heavy];
type Nest = number | Nest[];

const heaviestPath = (tree: Heavy): number =>
  tree === null ? 0 : tree[0] + Math.max(heaviestPath(tree[1]), heaviestPath(tree[2]));

const weights = (tree: Heavy): number[] =>
  tree === null ? [] : [tree[0], ...weights(tree[1]), ...weights(tree[2])];

const leavesAt = (nest: Nest, depth: number): number[] =>
  typeof nest === "number"
    ? depth === 0 ? [nest] : []
    : nest.flatMap((part) => leavesAt(part, depth - 1));

const scores = array(int(0, 1000), { minLength: 1 });
const word = string({}, "pqrs");

export const heldOut: readonly Problem[] = [
  problem(
    "length: weights and values",
    flatMap(
      int(0, 30),
      (n) => tuple(array(int(0, 1000), exactly(n)), array(int(0, 1000), exactly(n))),
    ),
    {
      fails: ([weights, values]) => weights.some((weight, i) => weight > 600 && values[i] > 750),
      smallest: [[601], [751]],
    },
  ),
  problem(
    "length: a cube",
    flatMap(int(1, 5), (n) => array(array(array(int(0, 255), exactly(n)), exactly(n)), exactly(n))),
    { fails: (cube) => cube.flat(2).some((cell) => cell >= 240), smallest: [[[240]]] },
  ),
  problem(
    "length: a mask and its data",
    flatMap(
      int(1, 24),
      (n) => tuple(array(boolean(), exactly(n)), array(int(-500, 500), exactly(n))),
    ),
    {
      fails: ([mask, data]) => data.filter((x, i) => mask[i] && x < -99).length >= 2,
      smallest: [[true, true], [-100, -100]],
    },
  ),
  problem(
    "index: past the first, and the greatest",
    dependent(scores, (xs) => int(0, xs.length - 1)),
    {
      fails: ([xs, i]) => i >= 2 && xs[i] > 40 && xs[i] === Math.max(...xs),
      smallest: [[0, 0, 41], 2],
    },
  ),
  problem(
    "index: a swap that changes the list",
    dependent(scores, (xs) => tuple(int(0, xs.length - 1), int(0, xs.length - 1))),
    {
      fails: ([xs, [i, j]]) => Math.abs(xs[i] - xs[j]) >= 125,
      smallest: [[0, 125], [0, 1]],
      essence: (parts) => parts.map(inAnyOrder),
    },
  ),
  problem("index: a split into heavy halves", dependent(scores, (xs) => int(0, xs.length)), {
    fails: ([xs, at]) => sum(xs.slice(0, at)) >= 300 && sum(xs.slice(at)) >= 450,
    smallest: [[300, 450], 1],
  }),
  problem("sum: a running total below zero", array(int(-60, 100)), {
    fails: (xs) => xs.some((_, i) => sum(xs.slice(0, i + 1)) <= -100),
    smallest: [-40, -60],
    essence: inAnyOrder,
  }),
  problem("sum: two lists together", tuple(array(int(0, 500)), array(int(0, 500))), {
    fails: ([xs, ys]) => xs.length > 0 && ys.length > 0 && sum(xs) + sum(ys) > 800,
    smallest: [[301], [500]],
    essence: inAnyOrder,
  }),
  problem("sum: two values that each come twice", array(int(0, 50)), {
    fails: (xs) => new Set(xs.filter((x, i) => xs.indexOf(x) < i)).size >= 2,
    smallest: [0, 0, 1, 1],
    essence: inAnyOrder,
  }),
  problem("filter: multiples of 37", array(filter(int(0, 20_000), (n) => n % 37 === 0)), {
    fails: (xs) => xs.some((x) => x > 5000),
    smallest: [5032],
  }),
  problem(
    "filter: ordered triples",
    filter(tuple(int(0, 999), int(0, 999), int(0, 999)), ([a, b, c]) => a < b && b < c),
    { fails: ([a, , c]) => a >= 20 && c - a >= 70, smallest: [20, 21, 90] },
  ),
  problem(
    "tree: a heavy path",
    recursive<Heavy>(constant(null), (self) => [tuple(int(0, 100), self, self)]),
    {
      fails: (tree) => heaviestPath(tree) >= 160,
      smallest: [60, null, [100, null, null]],
      essence: (tree) => inAnyOrder(weights(tree)),
    },
  ),
  problem(
    "tree: a large leaf three deep",
    recursive<Nest>(int(0, 1000), (self) => [array(self, { maxLength: 5 })]),
    { fails: (nest) => leavesAt(nest, 3).some((leaf) => leaf >= 250), smallest: [[[250]]] },
  ),
  problem(
    "commands: a queue that overflows",
    array(oneOf(
      tuple(constant("take")),
      tuple(constant("offer"), int(0, 1000)),
      tuple(constant("size")),
    )),
    {
      // The size is asked for while more than three items wait.
      fails: (steps) => {
        let size = 0;
        return steps.some(([command]) => {
          size = Math.max(0, size + (command === "offer" ? 1 : command === "take" ? -1 : 0));
          return command === "size" && size > 3;
        });
      },
      smallest: [["offer", 0], ["offer", 0], ["offer", 0], ["offer", 0], ["size"]],
    },
  ),
  problem(
    "commands: a write after closing",
    array(oneOf(
      tuple(constant("open"), int(0, 4)),
      tuple(constant("close"), int(0, 4)),
      tuple(constant("write"), int(0, 4), int(0, 4096)),
    )),
    {
      fails: (steps) => {
        const isOpen = new Map<number, boolean>();
        return steps.some((step) => {
          if (step[0] === "write") return isOpen.get(step[1]) === false && step[2] >= 512;
          if (step[0] === "open" || isOpen.has(step[1])) isOpen.set(step[1], step[0] === "open");
          return false;
        });
      },
      smallest: [["open", 0], ["close", 0], ["write", 0, 512]],
    },
  ),
  problem("strings: a long common prefix", tuple(word, word), {
    fails: ([a, b]) => a !== b && a.length >= 3 && a.slice(0, 3) === b.slice(0, 3),
    smallest: ["ppp", "pppp"],
    essence: (texts) => inAnyOrder(inAnyAlphabet(texts)),
  }),
  problem("strings: a rotation", tuple(word, word), {
    fails: ([a, b]) => a !== b && a.length === b.length && (a + a).includes(b),
    smallest: ["pq", "qp"],
    essence: inAnyAlphabet,
  }),
  problem("strings: a pattern found twice", tuple(word, word), {
    fails: ([text, pattern]) => pattern !== "" && text.split(pattern).length > 2,
    smallest: ["pp", "p"],
    essence: inAnyAlphabet,
  }),
];
