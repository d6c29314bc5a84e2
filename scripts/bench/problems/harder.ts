/** Twelve more problems of the kinds in further.ts, most of which need several parts at once. */

import {
  array,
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

type Search = null | [Search, number, Search];
type Formula = number | ["not", Formula] | ["and" | "or", Formula, Formula];

const inOrder = (tree: Search): number[] =>
  tree === null ? [] : [...inOrder(tree[0]), tree[1], ...inOrder(tree[2])];

const parts = (formula: Formula): Formula[] =>
  typeof formula === "number"
    ? [formula]
    : [formula, ...(formula.slice(1) as Formula[]).flatMap(parts)];

const negates = (formula: Formula, operator: string) =>
  typeof formula !== "number" && formula[0] === "not" && typeof formula[1] !== "number" &&
  formula[1][0] === operator;

const lock = int(0, 3);
const word = string({}, "xyz");

export const harder: readonly Problem[] = [
  problem(
    "length: matrix times vector",
    flatMap(
      tuple(int(1, 6), int(1, 6)),
      ([rows, columns]) =>
        tuple(
          array(array(int(0, 100), exactly(columns)), exactly(rows)),
          array(int(0, 100), exactly(columns)),
        ),
    ),
    {
      fails: ([matrix, vector]) =>
        matrix.some((row) => row.some((cell, j) => cell >= 70 && vector[j] >= 85)),
      smallest: [[[70]], [85]],
    },
  ),
  problem(
    "length: posts and the gaps between them",
    flatMap(
      int(1, 15),
      (n) => tuple(array(int(0, 500), exactly(n + 1)), array(int(0, 500), exactly(n))),
    ),
    {
      fails: ([posts, gaps]) => gaps.some((gap, i) => gap >= 400 && posts[i + 1] >= 350),
      smallest: [[0, 350], [400]],
    },
  ),
  problem(
    "index: a peak",
    dependent(array(int(0, 1000), { minLength: 1 }), (xs) => int(0, xs.length - 1)),
    {
      fails: ([xs, i]) => xs[i] - xs[i - 1] >= 200 && xs[i] - xs[i + 1] >= 200,
      smallest: [[0, 200, 0], 1],
    },
  ),
  problem(
    "index: a row, then a cell",
    dependent(
      array(array(int(0, 1000), { minLength: 1 }), { minLength: 1 }),
      (rows) => dependent(int(0, rows.length - 1), (row) => int(0, rows[row].length - 1)),
    ),
    { fails: ([rows, [row, cell]]) => rows[row][cell] >= 850, smallest: [[[850]], [0, 0]] },
  ),
  problem("sum: of nested lists", array(array(int(0, 100))), {
    fails: (lists) => sum(lists.flat()) >= 333,
    smallest: [[33, 100, 100, 100]],
    essence: (lists) => lists.map(inAnyOrder),
  }),
  problem("sum: one key with two values", array(tuple(int(0, 25), int(0, 1000))), {
    fails: (entries) =>
      entries.some(([key, a]) => key >= 4 && entries.some(([k, b]) => k === key && b - a >= 50)),
    smallest: [[4, 0], [4, 50]],
    essence: inAnyOrder,
  }),
  problem(
    "filter: digits that sum to a multiple of ten",
    filter(int(0, 1_000_000), (n) => sum([...String(n)].map(Number)) % 10 === 0),
    { fails: (n) => n > 4321, smallest: 4330 },
  ),
  problem(
    "tree: keys out of order",
    recursive<Search>(constant(null), (self) => [tuple(self, int(0, 1000), self)]),
    {
      fails: (tree) => {
        const keys = inOrder(tree);
        return keys.length >= 3 && keys.some((key, i) => key > keys[i + 1] + 100);
      },
      smallest: [null, 0, [null, 101, [null, 0, null]]],
      essence: (tree) => inAnyOrder(inOrder(tree)),
    },
  ),
  problem(
    "tree: a negated disjunction",
    recursive<Formula>(int(0, 9), (self) => [
      tuple(constant("not"), self),
      tuple(constant("and"), self, self),
      tuple(constant("or"), self, self),
    ]),
    {
      fails: (formula) =>
        parts(formula).some((part) =>
          negates(part, "or") && new Set(parts(part).filter(Number.isInteger)).size >= 2
        ),
      smallest: ["not", ["or", 0, 1]],
      essence: (formula) => JSON.stringify(formula).replace("1,0", "0,1"),
    },
  ),
  problem(
    "commands: a lock that expires",
    array(oneOf(
      tuple(constant("acquire"), lock),
      tuple(constant("release"), lock),
      tuple(constant("wait"), int(1, 60)),
    )),
    {
      // A lock is released 90 seconds or more after it was first acquired.
      fails: (steps) => {
        let now = 0;
        const since = new Map<number, number>();
        return steps.some(([command, argument]) => {
          if (command === "wait") now += argument;
          if (command === "acquire" && !since.has(argument)) since.set(argument, now);
          if (command !== "release") return false;
          const held = now - (since.get(argument) ?? now);
          since.delete(argument);
          return held >= 90;
        });
      },
      smallest: [["acquire", 0], ["wait", 30], ["wait", 60], ["release", 0]],
      essence: inAnyOrder,
    },
  ),
  problem("strings: a proper suffix, not a prefix", tuple(word, word), {
    fails: ([end, text]) => end.length >= 2 && text.endsWith(end) && !text.startsWith(end),
    smallest: ["xx", "yxx"],
    essence: (texts) => [texts.map((text) => text.length), new Set(texts.join("")).size],
  }),
  problem("strings: one is the reverse of another", array(word), {
    fails: (texts) =>
      texts.some((text) => {
        const reverse = [...text].reverse().join("");
        return reverse !== text && texts.includes(reverse);
      }),
    smallest: ["xy", "yx"],
    essence: inAnyAlphabet,
  }),
];
