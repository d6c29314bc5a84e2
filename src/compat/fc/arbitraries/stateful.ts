/** Values that the predicate calls. A report shows what it did with them. @module */
import { make } from "../../../gen/core.ts";
import { draw } from "../../../gen/runtime/parse.ts";
import { comparator, fn, type Infinite, infinite } from "../../../gen/functions.ts";
import { finishNow } from "../../../gen/runtime/pure.ts";
import { GaveUp } from "../../../gen/runtime/step.ts";
import type { Cursor } from "../../../tree/cursor.ts";
import { printAs } from "../../../value/properties.ts";
import { snapshot } from "../../../value/snapshot.ts";
import { cloneMethod } from "../../shrink_paths.ts";
import { type Arbitrary, arbitrary, type Source, toGen } from "../arbitrary.ts";
import { type LengthConstraints, lengthsOf } from "../sizes.ts";
import { type Stream, stream } from "../stream.ts";
import { stringify } from "../stringify.ts";
import { constant, oneof } from "./choices.ts";
import { tuple } from "./collections.ts";
import { integer } from "./numbers.ts";

type Print = (value: unknown) => string;

/** Makes a report, and `String`, show the value as `describe` does at that time. */
export const described = <T extends object>(value: T, describe: (print: Print) => string): T =>
  Object.defineProperties(value, {
    [printAs]: { value: describe },
    toString: { value: () => describe(stringify), writable: true, configurable: true },
  });

/**
 * A value that is made for each run, and may draw from its cursor at any time. Because that is a
 * fork, the report shows the value as the run left it, and does not make it again.
 */
export const perRun = <T>(create: (cursor: Cursor) => T): Arbitrary<T> =>
  arbitrary(make((cursor) => create(cursor.fork())));

/**
 * A pure function whose results come from `source`. As in fast-check, arguments with the same text
 * give the same result, so two closures of one source count as equal.
 */
export const func = <Args extends Array<unknown>, T>(
  source: Source<T>,
): Arbitrary<(...args: Args) => T> =>
  arbitrary(fn(toGen("fc.func", source))).map((table) => {
    const results = new Map<string, T>();
    function call(...args: Args): T {
      const text = stringify(args);
      if (!results.has(text)) results.set(text, table(...args));
      return results.get(text)!;
    }
    return Object.defineProperty(call, printAs, { value: (print: Print) => print(table) });
  });

/** A lawful comparator. */
export const compareFunc = <T>(): Arbitrary<(a: T, b: T) => number> => arbitrary(comparator());

/** Whether `a` comes before `b` by a lawful comparator. */
export const compareBooleanFunc = <T>(): Arbitrary<(a: T, b: T) => boolean> =>
  compareFunc<T>().map((compare) =>
    described((a: T, b: T) => compare(a, b) < 0, (print) => `isBefore(${print(compare)})`)
  );

/** Reads `length` elements. A clone starts again from the first. */
function reader<T, R extends object>(
  elements: Infinite<T>,
  length: number,
  wrap: (values: Generator<T, undefined>) => R,
): R {
  const values = wrap(function* (): Generator<T, undefined> {
    for (let index = 0; index < length; index++) yield elements.at(index);
  }());
  const end = length === Infinity ? "" : `.take(${length})`;
  Object.defineProperty(values, cloneMethod, { value: () => reader(elements, length, wrap) });
  return described(values, (print) => `${print(elements)}${end}`);
}

/** An endless `Stream`. `noHistory` has no effect. */
export const infiniteStream = <T>(
  source: Source<T>,
  _constraints?: { noHistory?: boolean },
): Arbitrary<Stream<T>> =>
  arbitrary(infinite(toGen("fc.infiniteStream", source)))
    .map((elements) => reader(elements, Infinity, stream));

/** The constraints of `iterator`. `noHistory` has no effect. */
export interface IteratorConstraints extends LengthConstraints {
  noDefaultInfinity?: boolean;
  noHistory?: boolean;
}

/** An iterator, which by default may be endless. From fast-check 5. */
export function iterator<T>(
  source: Source<T>,
  constraints: IteratorConstraints = {},
): Arbitrary<Generator<T, undefined>> {
  const { minLength, maxLength = constraints.noDefaultInfinity ? 0 : Infinity } = constraints;
  const finite = (): Arbitrary<number> => {
    const { minLength: min, maxLength: max } = lengthsOf(constraints);
    return integer({ min, max });
  };
  const lengths = oneof(
    ...minLength === Infinity ? [] : [{ weight: 10, arbitrary: finite() }],
    ...maxLength === Infinity ? [constant(Infinity)] : [],
  );
  return tuple(lengths, infinite(toGen("fc.iterator", source)))
    .map(([length, elements]) => reader(elements, length, (values) => values));
}

/** A log for one run of a predicate. */
export interface ContextValue {
  log(line: string): void;
  size(): number;
}

/** An empty log, whose lines the report shows. */
export const context = (): Arbitrary<ContextValue> =>
  perRun(function create(): ContextValue {
    const logs: Array<string> = [];
    const log = { log: (line: string) => void logs.push(line), size: () => logs.length };
    return described(Object.assign(log, { [cloneMethod]: create }), (print) => print({ logs }));
  });

/** Draws from the arbitrary that `build` makes of `args`. */
export type GeneratorValue =
  & (<T, Args extends Array<unknown>>(build: (...args: Args) => Source<T>, ...args: Args) => T)
  & { values: () => Array<unknown> };

/** A function with which the predicate draws as it runs. */
export const gen = (): Arbitrary<GeneratorValue> =>
  perRun((cursor) => {
    const drawn: Array<unknown> = [];
    function next<T, Args extends Array<unknown>>(
      build: (...args: Args) => Source<T>,
      ...args: Args
    ) {
      const value = finishNow("fc.gen", draw(toGen("fc.gen", build(...args)), cursor), cursor);
      // The case is discarded even if the predicate catches this.
      if (value instanceof GaveUp) throw cursor.budget.first!.gaveUp = value;
      drawn.push(snapshot(value));
      return value;
    }
    return described(Object.assign(next, { values: () => [...drawn] }), (print) => print(drawn));
  });
