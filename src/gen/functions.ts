/** Functions and infinite lists: tables whose entries are drawn when they are first asked for. @module */
import type { Cursor } from "../tree/cursor.ts";
import { makeRange } from "../picking/range.ts";
import type { Key } from "../tree/tree.ts";
import { expectInteger } from "../usage.ts";
import { makeKeyOf } from "../value/key.ts";
import { printAs } from "../value/properties.ts";
import { snapshot } from "../value/snapshot.ts";
import { elements } from "./choice.ts";
import { flatMap, type Gen, make, map } from "./core.ts";
import { draw, expectGen, parse } from "./runtime/parse.ts";
import { int } from "./numbers/integers.ts";
import { finishNow, type Pure } from "./runtime/pure.ts";
import { GaveUp } from "./runtime/step.ts";

type Print = (value: unknown) => string;

/** The case is told of a giving up, since the user's code may catch what is thrown. */
function parseNow<A>(where: string, gen: Pure<A>, cursor: Cursor): A {
  const value = finishNow(where, parse(gen, cursor), cursor);
  if (value instanceof GaveUp) throw cursor.budget.first!.gaveUp = value;
  return value;
}

/** How many entries are printed. */
const SHOWN = 50;

function printRows<Row>(rows: ReadonlyArray<Row>, printRow: (row: Row) => string): Array<string> {
  const cut = rows.length > SHOWN ? [`/* ${rows.length - SHOWN} more */`] : [];
  return [...rows.slice(0, SHOWN).map(printRow), ...cut];
}

/** 1 for an entry with a value of its own, which all have at first; 0 for the default. */
const hasOwnValue = makeRange(0, 1, { pick: () => 1 });

/**
 * A pure function of any arguments, which are compared by structure. It shrinks to a table with a
 * default, and prints like `{[1, 6, 1, 8] -> true, _ -> false}`. `result` must be pure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [f] = Gen.sample(Gen.fn(Gen.int()));
 * assert.equal(f({ x: 1, y: 2 }), f({ y: 2, x: 1 }));
 * ```
 */
export function fn<A>(result: Pure<A>): Gen<(...args: ReadonlyArray<unknown>) => A> {
  expectGen("Gen.fn", "result", result);
  return make((cursor) => {
    const fallback = finishNow("Gen.fn", draw(result, cursor), cursor);
    if (fallback instanceof GaveUp) return fallback;
    const [table, keyOf, answers] = [cursor.fork(), makeKeyOf(), new Map<Key, A>()];
    // Copies, so that what is printed survives a test that mutates arguments or results.
    const rows: Array<{ readonly args: ReadonlyArray<unknown>; readonly value: A }> = [];
    const printedFallback = snapshot(fallback);
    const call = (...args: ReadonlyArray<unknown>): A => {
      const key = keyOf(args);
      if (answers.has(key)) return answers.get(key)!;
      const entry = table.entry(key);
      const isOwn = entry.sample(hasOwnValue) === 1;
      const value = isOwn ? parseNow("Gen.fn", result, entry.branch(1)) : fallback;
      if (isOwn) rows.push({ args: args.map(snapshot), value: snapshot(value) });
      answers.set(key, value);
      return value;
    };
    return Object.assign(call, {
      [printAs](print: Print): string {
        const cases = printRows(rows, ({ args, value }) => {
          const list = args.map((arg) => print(arg)).join(", ");
          return `${args.length === 1 ? list : `(${list})`} -> ${print(value)}`;
        });
        return `{${[...cases, `_ -> ${print(printedFallback)}`].join(", ")}}`;
      },
    });
  });
}

/**
 * A list without end. It prints only the part that was read.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const list: Gen.Infinite<number> = Gen.sample(Gen.infinite(Gen.int()))[0];
 * const [first] = list;
 * assert.equal(list.at(0), first);
 * ```
 */
export interface Infinite<A> extends Iterable<A> {
  /** The element at `index`, from 0. Any index costs as little as any other. */
  at(index: number): A;
}

/**
 * An endless list, whose elements are drawn when they are read. Each shrinks on its own. `element`
 * must be pure.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [bits] = Gen.sample(Gen.infinite(Gen.boolean()));
 * assert.equal(bits.at(1_000_000), bits.at(1_000_000));
 * ```
 */
export function infinite<A>(element: Pure<A>): Gen<Infinite<A>> {
  expectGen("Gen.infinite", "element", element);
  return make((cursor) => {
    const table = cursor.fork();
    const read = new Map<number, { readonly value: A; readonly copy: A }>();
    const at = (index: number): A => {
      expectInteger("Gen.infinite", "the index", index, 0);
      if (!read.has(index)) {
        const value = parseNow("Gen.infinite", element, table.entry(index + 0).next());
        read.set(index, { value, copy: snapshot(value) });
      }
      return read.get(index)!.value;
    };
    return {
      at,
      *[Symbol.iterator](): Iterator<A> {
        for (let index = 0;; index++) yield at(index);
      },
      [printAs](print: Print): string {
        const rows = [...read].sort(([a], [b]) => a - b);
        const parts = printRows(rows, ([index, { copy }]) => `${index}: ${print(copy)}`);
        return `[${[...parts, "..."].join(", ")}]`;
      },
    };
  });
}

/**
 * A lawful comparator for `sort`: it gives each value a rank, by structure, and returns -1, 0 or 1.
 * Different values may tie. It prints the ranks that it gave, and shrinks to all values tying.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const [compare] = Gen.sample(Gen.comparator());
 * assert.equal(compare("a", "b") + compare("b", "a"), 0);
 * ```
 */
export function comparator(): Gen<(a: unknown, b: unknown) => -1 | 0 | 1> {
  // With few ranks most lists have ties, and with many hardly any do.
  const ranks = flatMap(elements([2 ** 31, 3]), (max) => fn(int({ min: 0, max })));
  return map(
    ranks,
    (rank) =>
      Object.assign((a: unknown, b: unknown) => Math.sign(rank(a) - rank(b)) as -1 | 0 | 1, {
        [printAs]: (print: Print) => `compareBy(${print(rank)})`,
      }),
  );
}
