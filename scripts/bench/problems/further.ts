/** Thirty-six shrinking problems of seven kinds. A name starts with its kind. */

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
  struct,
  tuple,
} from "../shape.ts";
import { sum } from "../statistics.ts";
import { harder } from "./harder.ts";
import { inAnyAlphabet, inAnyOrder, type Problem, problem } from "./problem.ts";

const lengths = [
  problem(
    "length: grid",
    dependent(tuple(int(1, 10), int(1, 10)), ([w, h]) => array(int(0, 1000), exactly(w * h))),
    { fails: ([, cells]) => cells.some((cell) => cell >= 900), smallest: [[1, 1], [900]] },
  ),
  problem(
    "length: three columns",
    flatMap(int(1, 20), (n) =>
      struct({
        prices: array(int(0, 1000), exactly(n)),
        counts: array(int(0, 100), exactly(n)),
        taxed: array(boolean(), exactly(n)),
      })),
    {
      fails: ({ prices, counts, taxed }) =>
        prices.some((price, i) => price >= 700 && counts[i] >= 60 && taxed[i]),
      smallest: { prices: [700], counts: [60], taxed: [true] },
      essence: ({ prices, counts, taxed }) => [prices, counts, taxed],
    },
  ),
  problem(
    "length: lopsided square matrix",
    flatMap(int(1, 8), (n) => array(array(int(0, 100), exactly(n)), exactly(n))),
    {
      fails: (rows) => rows.some((row, i) => row.some((cell, j) => cell - rows[j][i] >= 80)),
      smallest: [[0, 0], [80, 0]],
      essence: (rows) => inAnyOrder(rows.flat()),
    },
  ),
  problem(
    "length: header and rows",
    flatMap(
      int(1, 6),
      (n) => tuple(array(string(), exactly(n)), array(array(int(0, 1000), exactly(n)))),
    ),
    {
      fails: ([header, rows]) =>
        header.some((_, column) => rows.filter((row) => row[column] >= 800).length >= 2),
      smallest: [[""], [[800], [800]]],
    },
  ),
];

const nonEmpty = array(int(0, 1000), { minLength: 1 });

const indexes = [
  problem("index: one element", dependent(nonEmpty, (xs) => int(0, xs.length - 1)), {
    fails: ([xs, i]) => xs[i] >= 900,
    smallest: [[900], 0],
  }),
  problem(
    "index: an inversion",
    dependent(nonEmpty, (xs) => array(int(0, xs.length - 1), exactly(2))),
    { fails: ([xs, [i, j]]) => i < j && xs[i] > xs[j] + 300, smallest: [[301, 0], [0, 1]] },
  ),
  problem(
    "index: a slice and its rest",
    dependent(nonEmpty, (xs) => dependent(int(0, xs.length), (start) => int(start, xs.length))),
    {
      fails: ([xs, [start, end]]) =>
        xs.slice(start, end).some((x) => x >= 400) && xs.slice(end).some((x) => x >= 700),
      smallest: [[400, 700], [0, 1]],
    },
  ),
  problem(
    "index: a path between nodes",
    dependent(nonEmpty, (nodes) => array(array(int(0, nodes.length - 1), exactly(2)))),
    {
      // Two edges lead through three different nodes, and the one in the middle is heavy.
      fails: ([nodes, edges]) =>
        edges.some(([a, b]) =>
          nodes[b] >= 500 && edges.some(([c, d]) => c === b && new Set([a, b, d]).size === 3)
        ),
      smallest: [[0, 0, 500], [[0, 2], [2, 1]]],
      essence: ([nodes, edges]) => [inAnyOrder(nodes), edges.length],
    },
  ),
];

const sums = [
  problem("sum: over a limit", array(int(0, 1000)), {
    fails: (xs) => sum(xs) >= 2500,
    smallest: [500, 1000, 1000],
    essence: inAnyOrder,
  }),
  problem("sum: an exact pair", array(int(0, 200)), {
    fails: (xs) => xs.some((x, i) => xs.includes(250 - x, i + 1)),
    smallest: [50, 200],
    essence: inAnyOrder,
  }),
  problem("sum: equal totals of unequal lists", tuple(array(int(1, 9)), array(int(1, 9))), {
    fails: ([xs, ys]) => xs.length !== ys.length && sum(xs) === sum(ys),
    smallest: [[2], [1, 1]],
    essence: inAnyOrder,
  }),
  problem("sum: a value three times", array(int(0, 30)), {
    fails: (xs) => xs.some((x) => x >= 7 && xs.filter((y) => y === x).length >= 3),
    smallest: [7, 7, 7],
  }),
];

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return n >= 2;
}

const filters = [
  // No prime lies between 1,327 and 1,361.
  problem("filter: primes", filter(int(0, 100_000), isPrime), {
    fails: (n) => n >= 1330,
    smallest: 1361,
  }),
  problem("filter: one remainder", array(filter(int(0, 10_000), (n) => n % 11 === 7)), {
    fails: (xs) => new Set(xs.filter((x) => x >= 100)).size >= 2,
    smallest: [106, 117],
    essence: inAnyOrder,
  }),
  problem(
    "filter: a round total",
    filter(tuple(int(0, 1000), int(0, 1000)), ([a, b]) => (a + b) % 20 === 0),
    { fails: ([a, b]) => a >= 123 && b >= 45, smallest: [123, 57] },
  ),
];

type Pairs = number | [Pairs, Pairs];
type Term = number | ["neg", Term] | ["add" | "mul", Term, Term];
type Rose = number | Rose[];

const leaves = (tree: Rose): number[] => typeof tree === "number" ? [tree] : tree.flatMap(leaves);

const height = (tree: Rose): number =>
  typeof tree === "number" ? 0 : 1 + Math.max(0, ...tree.map(height));

const isUnbalanced = (tree: Pairs): boolean =>
  typeof tree !== "number" &&
  (Math.abs(height(tree[0]) - height(tree[1])) >= 2 || tree.some(isUnbalanced));

function evaluate(term: Term): number {
  if (typeof term === "number") return term;
  if (term[0] === "neg") return -evaluate(term[1]);
  const [left, right] = [evaluate(term[1]), evaluate(term[2])];
  return term[0] === "add" ? left + right : left * right;
}

const hasNegativeProduct = (term: Term): boolean =>
  typeof term !== "number" &&
  (term[0] === "mul" && evaluate(term) < 0 || (term.slice(1) as Term[]).some(hasNegativeProduct));

const trees = [
  problem("tree: unbalanced", recursive<Pairs>(int(0, 100), (self) => [tuple(self, self)]), {
    fails: (tree) => isUnbalanced(tree) && leaves(tree).some((leaf) => leaf >= 60),
    smallest: [0, [0, [0, 60]]],
    essence: (tree) => inAnyOrder(leaves(tree)),
  }),
  problem(
    "tree: one leaf in two branches",
    recursive<Rose>(int(0, 20), (self) => [array(self, { maxLength: 4 })]),
    {
      fails: (tree) => {
        const branches = typeof tree === "number" ? [] : tree;
        const large = branches.flatMap((branch) => [...new Set(leaves(branch))])
          .filter((leaf) => leaf >= 5);
        return new Set(large).size < large.length;
      },
      smallest: [5, 5],
    },
  ),
  problem(
    "tree: a negative product",
    recursive<Term>(int(0, 20), (self) => [
      tuple(constant("neg"), self),
      tuple(constant("add"), self, self),
      tuple(constant("mul"), self, self),
    ]),
    {
      fails: hasNegativeProduct,
      smallest: ["mul", 1, ["neg", 1]],
      essence: (term) => inAnyOrder([term].flat()),
    },
  ),
];

const key = int(0, 2);

const commands = [
  problem(
    "commands: stack",
    array(oneOf(
      tuple(constant("clear")),
      tuple(constant("pop")),
      tuple(constant("push"), int(0, 100)),
    )),
    {
      // A pop gives a large value, and leaves something behind.
      fails: (steps) => {
        const stack: number[] = [];
        return steps.some((step) => {
          if (step[0] === "push") stack.push(step[1]);
          if (step[0] === "clear") stack.length = 0;
          return step[0] === "pop" && (stack.pop() ?? 0) >= 50 && stack.length > 0;
        });
      },
      smallest: [["push", 0], ["push", 50], ["pop"]],
    },
  ),
  problem(
    "commands: stale cache",
    array(oneOf(
      tuple(constant("put"), key, int(0, 1000)),
      tuple(constant("get"), key),
      tuple(constant("remove"), key),
    )),
    {
      // A get fills the cache, and a put forgets to empty it.
      fails: (steps) => {
        const [store, cache] = [new Map<number, number>(), new Map<number, number>()];
        return steps.some((step) => {
          const [, at] = step;
          if (step[0] === "put") store.set(at, step[2]);
          if (step[0] === "remove") [store, cache].forEach((entries) => entries.delete(at));
          if (step[0] !== "get" || !store.has(at)) return false;
          if (!cache.has(at)) cache.set(at, store.get(at)!);
          return cache.get(at) !== store.get(at);
        });
      },
      smallest: [["put", 0, 0], ["get", 0], ["put", 0, 1], ["get", 0]],
      essence: inAnyOrder,
    },
  ),
  problem(
    "commands: account",
    array(oneOf(
      tuple(constant("deposit"), int(1, 100)),
      tuple(constant("withdraw"), int(1, 100)),
      tuple(constant("audit")),
    )),
    {
      // An audit sees 130 or more after a withdrawal that was covered.
      fails: (steps) => {
        let [balance, withdrawn] = [0, false];
        return steps.some((step) => {
          if (step[0] === "deposit") balance += step[1];
          if (step[0] === "withdraw" && step[1] <= balance) {
            balance -= step[1];
            withdrawn = true;
          }
          return step[0] === "audit" && withdrawn && balance >= 130;
        });
      },
      smallest: [["deposit", 31], ["deposit", 100], ["withdraw", 1], ["audit"]],
      essence: inAnyOrder,
    },
  ),
];

const word = string({}, "abc");

const strings = [
  problem("strings: a needle past the start", tuple(word, word), {
    fails: ([haystack, needle]) => needle.length >= 2 && haystack.indexOf(needle) > 0,
    smallest: ["aab", "ab"],
    // "baa" and "aa" are as short, and which is simpler depends on the order of drawing alone.
    essence: (texts) => [texts.map((text) => text.length), new Set(texts.join("")).size],
  }),
  problem("strings: anagrams", tuple(word, word), {
    fails: ([a, b]) => a !== b && [...a].sort().join("") === [...b].sort().join(""),
    smallest: ["ab", "ba"],
    essence: inAnyAlphabet,
  }),
  problem("strings: one ends as the other starts", tuple(string(), string()), {
    fails: ([a, b]) => a.length >= 3 && b.length >= 2 && a.at(-1) === b[0],
    smallest: ["aaa", "aa"],
    essence: inAnyAlphabet,
  }),
];

export const further: readonly Problem[] = [
  lengths,
  indexes,
  sums,
  filters,
  trees,
  commands,
  strings,
  harder,
].flat();
