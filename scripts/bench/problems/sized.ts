/** Jobs for whittle that can be given any size. */

import { Gen } from "../../../mod.ts";
import { sum } from "../statistics.ts";

export interface Job<A = unknown> {
  readonly gen: Gen.Gen<A>;
  readonly cases: number;
  holds(value: A): boolean;
  /** Present if the job is to fail and shrink: whether it ended where it should. */
  isSmallest?(value: A): boolean;
}

export interface SizedJob {
  readonly name: string;
  readonly sizes: readonly [small: number, large: number];
  at(size: number): Job;
}

const element = Gen.int({ min: 0, max: 1000 });

const fixedArray = (length: number) => Gen.array(element, { minLength: length, maxLength: length });

interface Link {
  readonly value: number;
  readonly previous?: Link;
}

function chainedBinds(count: number): Gen.Gen<number[]> {
  let chain: Gen.Gen<Link | undefined> = Gen.constant(undefined);
  for (let i = 0; i < count; i++) {
    chain = Gen.flatMap(chain, (previous) => Gen.map(element, (value) => ({ value, previous })));
  }
  return Gen.map(chain, (last) => {
    const values = [];
    for (let link = last; link; link = link.previous) values.push(link.value);
    return values;
  });
}

type Nested = null | readonly [number, Nested];

function nestedTuples(depth: number): Gen.Gen<number[]> {
  const level = (left: number): Gen.Gen<Nested> =>
    left === 0 ? Gen.constant(null) : Gen.tuple(element, Gen.suspend(() => level(left - 1)));
  return Gen.map(level(depth), (outermost) => {
    const values = [];
    for (let pair = outermost; pair; pair = pair[1]) values.push(pair[0]);
    return values;
  });
}

const passing = (gen: Gen.Gen<number[]>, cases: number): Job<number[]> => ({
  gen,
  cases,
  holds: (values) => values.length > 0,
});

/** The bug at every size: an element is 900 or more. It ends with one 900, and the rest 0. */
const failing = (gen: Gen.Gen<number[]>): Job<number[]> => ({
  gen,
  cases: 1000,
  holds: (values) => values.every((value) => value < 900),
  isSmallest: (values) => sum(values) === 900,
});

/** The same bug in an array that may shorten. It hides until a long one comes, to start from it. */
function failingOnceLong(maxLength: number): Job<number[]> {
  const job = failing(Gen.array(element, { maxLength }));
  let shown = false;
  return {
    ...job,
    holds(values) {
      const holds = job.holds(values);
      shown ||= !holds && values.length >= 0.9 * maxLength;
      return holds || !shown;
    },
    isSmallest: (values) => values.length === 1 && values[0] === 900,
  };
}

/** Fails when two of the answers differ. It ends with one answer that is unlike all the others. */
function failingFunction(calls: number): Job<(key: number) => boolean> {
  const answers = (f: (key: number) => boolean) =>
    Array.from({ length: calls }, (_, key) => f(key));
  return {
    gen: Gen.fn(Gen.boolean()),
    cases: 1000,
    holds(f) {
      const all = answers(f);
      return all[Math.floor(calls / 3)] === all[Math.floor(calls / 1.5)];
    },
    isSmallest: (f) => [1, calls - 1].includes(answers(f).filter(Boolean).length),
  };
}

/** Always fails, and ends at the integers nearest 0. */
const failingUnique = (minLength: number): Job<number[]> => ({
  gen: Gen.uniqueArray(Gen.int(), { minLength }),
  cases: 1000,
  holds: () => false,
  isSmallest: (values) =>
    values.length === minLength && values.every((value) => Math.abs(value) <= minLength / 2),
});

/** Fails once a quarter as many keys have been written as the history may have steps. */
function failingHistory(
  maxLength: number,
): Job<{ isWrite: boolean; key: number; value: number }[]> {
  const step = Gen.struct({
    isWrite: Gen.boolean(),
    key: Gen.int({ min: 0, max: maxLength }),
    value: Gen.int(),
  });
  const needed = maxLength / 4;
  return {
    gen: Gen.array(step, { maxLength }),
    cases: 1000,
    holds: (steps) =>
      new Set(steps.filter(({ isWrite }) => isWrite).map(({ key }) => key)).size < needed,
    isSmallest: (steps) =>
      steps.length === needed && steps.every(({ key, value }) => key < needed && value === 0),
  };
}

/** Fails when its JSON is long. No smallest document is known, so it must end just over the limit. */
function failingDocument(count: number): Job {
  const fields = Array.from(
    { length: count },
    (_, i) => [`f${i}`, i % 2 ? Gen.string() : Gen.int()],
  );
  const excess = (document: unknown) => JSON.stringify(document).length - 16 * count;
  return {
    gen: Gen.struct(Object.fromEntries(fields)) as Gen.Gen<unknown>,
    cases: 1000,
    holds: (document) => excess(document) <= 0,
    // A large one reaches the limit of tries, and ends near the threshold but not always at it.
    isSmallest: (document) => excess(document) < Math.max(10, 0.16 * count),
  };
}

/** Fails when the first item has moved to the second half. All the others end in order. */
const failingPermutation = (length: number): Job<number[]> => ({
  gen: Gen.permutation(Array.from({ length }, (_, i) => i)),
  cases: 1000,
  holds: (order) => order.indexOf(0) < length / 2,
  isSmallest: (order) => order.toSpliced(length / 2, 1).every((item, i) => item === i + 1),
});

const generateAndShrink = (
  name: string,
  sizes: SizedJob["sizes"],
  genAt: (size: number) => Gen.Gen<number[]>,
): SizedJob[] => [
  { name: `${name}, generating`, sizes, at: (size) => passing(genAt(size), 100) },
  { name: `${name}, shrinking`, sizes, at: (size) => failing(genAt(size)) },
];

export const sizedJobs: readonly SizedJob[] = [
  { name: "passing cases", sizes: [10_000, 1_000_000], at: (n) => passing(fixedArray(10), n) },
  ...generateAndShrink("array length", [5000, 50_000], fixedArray),
  { name: "array length, shrinking to one element", sizes: [5000, 50_000], at: failingOnceLong },
  ...generateAndShrink("chained binds", [1000, 10_000], chainedBinds),
  ...generateAndShrink("depth of nesting", [1000, 10_000], nestedTuples),
  { name: "arguments of a function, shrinking", sizes: [1000, 10_000], at: failingFunction },
  { name: "unique array, shrinking", sizes: [100, 1000], at: failingUnique },
  { name: "history of distinct keys, shrinking", sizes: [200, 2000], at: failingHistory },
  { name: "document of many fields, shrinking", sizes: [20, 200], at: failingDocument },
  { name: "permutation, shrinking", sizes: [100, 1000], at: failingPermutation },
];
