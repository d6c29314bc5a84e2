/** Choices among values and among generators. @module */
import type * as Effect from "effect/Effect";
import { MAX_WASTE, NO_CEILING } from "../picking/budget.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { Tree } from "../tree/tree.ts";
import { branches as evenBranches, byWeight } from "../picking/picking.ts";
import { makeRange, type Picking } from "../picking/range.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { refuse } from "../usage.ts";
import { type AnyGen, constant, type Derived, type Gen, make } from "./core.ts";
import { noteLeftOut } from "./runtime/filter_log.ts";
import { expectGen, minSizeOf, parse } from "./runtime/parse.ts";
import { type Inverting, isSameValue } from "./runtime/inverse.ts";
import { again, ensuring, GaveUp, Halt, loop, type Step, whenDone } from "./runtime/step.ts";

/**
 * `false` or `true`. Shrinks to `false`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.boolean(), { count: 100, seed: 1 }).includes(true));
 * ```
 */
export const boolean = (): Gen<boolean> => elements([false, true]);

/**
 * One of `values`, which are shared between cases, not copied. Shrinks to the first.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.match(Gen.sample(Gen.elements(["GET", "PUT"]))[0], /GET|PUT/);
 * ```
 */
export function elements<const A>(values: ReadonlyArray<A>): Gen<A> {
  if (!Array.isArray(values) || values.length === 0) {
    refuse("Gen.elements", "values", "an array that is not empty", values);
  }
  const copy = values.slice();
  const range = makeRange(0, copy.length - 1, evenBranches);
  return make((cursor) => copy[cursor.sample(range)], (wanted) => {
    const sample = indexOfValue(copy, wanted);
    return sample < 0 ? undefined : { sample, children: [] };
  });
}

/** The index of `wanted` itself, or else of a value that equals it by structure, or else -1. */
export function indexOfValue(values: ReadonlyArray<unknown>, wanted: unknown): number {
  const index = values.findIndex((value) => Object.is(value, wanted));
  return index >= 0 ? index : values.findIndex((value) => isSameValue(value, wanted));
}

/**
 * A value of one of the generators. Shrinks to earlier branches. Each branch has a subtree of its
 * own, so it keeps its progress while another is in use. If a branch gives up, another is tried.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const ids = Gen.sample(Gen.oneOf(Gen.int(), Gen.string()), { count: 100, seed: 1 });
 * assert.deepEqual(new Set(ids.map((id) => typeof id)), new Set(["number", "string"]));
 * ```
 */
export function oneOf<Gens extends ReadonlyArray<AnyGen>>(
  ...gens: Gens
): Derived<Effect.Success<Gens[number]>, Gens[number]> {
  if (gens.length === 0) refuse("Gen.oneOf", "the branches", "at least one generator", gens);
  gens.forEach((gen, i) => expectGen("Gen.oneOf", `branch ${i + 1}`, gen));
  return choose(gens, evenBranches) as never;
}

/**
 * A {@link oneOf} whose branches are picked in proportion to their weights. Weights do not affect
 * shrinking, and a branch of weight 0 is never used.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const mostlyReads = Gen.weighted([9, Gen.constant("read")], [1, Gen.constant("write")]);
 * const sample = Gen.sample(mostlyReads, { count: 100, seed: 1 });
 * assert.ok(sample.filter((kind) => kind === "read").length > 60);
 * ```
 */
export function weighted<Pairs extends ReadonlyArray<readonly [weight: number, gen: AnyGen]>>(
  ...pairs: Pairs
): Derived<Effect.Success<Pairs[number][1]>, Pairs[number][1]> {
  pairs.forEach((pair, i) => {
    if (!Array.isArray(pair) || !Number.isFinite(pair[0]) || pair[0] < 0) {
      refuse("Gen.weighted", `branch ${i + 1}`, "[weight, generator], with a weight from 0", pair);
    }
    expectGen("Gen.weighted", `the generator of branch ${i + 1}`, pair[1]);
  });
  const used = pairs.filter(([weight]) => weight > 0);
  if (used.length === 0) {
    refuse("Gen.weighted", "some weight", "above 0", pairs.map(([weight]) => weight));
  }
  return choose(used.map(([, gen]) => gen), byWeight(used.map(([weight]) => weight))) as never;
}

/** `empty` one time in five, and as the simplest value. */
export function orEmpty<A, E, R, const Empty>(
  where: string,
  self: Effect.Effect<A, E, R>,
  empty: Empty,
): Gen<A | Empty, E, Exclude<R, Sampler>> {
  expectGen(where, "the argument", self);
  return weighted([1, constant(empty)], [4, self]) as never;
}

/**
 * A value of `self`, or one time in five `null`. Shrinks to `null`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.nullable(Gen.int()), { count: 100, seed: 1 }).includes(null));
 * ```
 */
export const nullable = <A, E, R>(
  self: Effect.Effect<A, E, R>,
): Gen<A | null, E, Exclude<R, Sampler>> => orEmpty("Gen.nullable", self, null);

/**
 * A value of `self`, or one time in five `undefined`. Shrinks to `undefined`. For a key that is
 * missing, see `Gen.partial`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * assert.ok(Gen.sample(Gen.optional(Gen.int()), { count: 100, seed: 1 }).includes(undefined));
 * ```
 */
export const optional = <A, E, R>(
  self: Effect.Effect<A, E, R>,
): Gen<A | undefined, E, Exclude<R, Sampler>> => orEmpty("Gen.optional", self, undefined);

/** A choice that must end a recursive value tries its branches with so many more levels, in turn. */
const ALLOWANCES = [0, 1, 2, 3, 4, 8, Infinity];

/** The choice that all others derive from. */
export function choose<A>(gens: ReadonlyArray<AnyGen<A>>, picking: Picking): Gen<A> {
  const range = makeRange(0, gens.length - 1, picking);
  return make(
    (cursor) => {
      const first = cursor.choose(range);
      if (mustEnd(cursor)) return tryInTurn(gens, first, cursor, ALLOWANCES, 0);
      const step = parse(gens[first], cursor.branch(first));
      return step instanceof Halt && cursor.supply !== "tree"
        ? orElse(step, gens, first, cursor)
        : step;
    },
    (value) => invertChoice(gens, value),
    gens.reduce((least, gen) => Math.min(least, minSizeOf(gen)), Infinity),
  );
}

/** The first branch that can give the value. */
function* invertChoice(gens: ReadonlyArray<AnyGen>, value: unknown): Inverting {
  for (const [key, gen] of gens.entries()) {
    const tree: Tree | undefined = yield { gen, value, isOptional: true };
    if (tree !== undefined) return { sample: key, children: [{ ...tree, key }] };
  }
}

/**
 * Whether to look for the branch that ends soonest. That is so inside a recursive value that is big
 * enough, and on Minimal, where always taking the first branch may recurse for ever.
 */
function mustEnd({ budget, supply, picker }: Cursor): boolean {
  if (budget.recursion === 0 || budget.ceiling !== NO_CEILING) return false;
  return supply === "minimal" || (supply === "picked" && picker.isDeepEnough);
}

const orElse = <A>(
  step: Step<A>,
  gens: ReadonlyArray<AnyGen<A>>,
  first: number,
  cursor: Cursor,
): Step<A> =>
  whenDone(
    step,
    (done) => done instanceof GaveUp ? tryInTurn(gens, first, cursor, [Infinity], 1, done) : done,
  );

/** Tries each branch from `first` on, with each allowance, until one gives a value. */
function tryInTurn<A>(
  gens: ReadonlyArray<AnyGen<A>>,
  first: number,
  cursor: Cursor,
  allowances: ReadonlyArray<number>,
  turn: number,
  last?: GaveUp,
): Step<A> {
  const { budget } = cursor;
  const { ceiling, waste } = budget;
  const judge = (done: A | GaveUp): A | typeof again => {
    if (done instanceof GaveUp) return last = done, again;
    budget.waste = waste;
    return done;
  };
  const tryNext = (): Step<A | typeof again> => {
    const allowance = allowances[Math.floor(turn / gens.length)];
    const index = (first + turn++) % gens.length;
    if (last !== undefined) {
      noteLeftOut(budget, last, `Branch ${(first + turn - 2) % gens.length + 1} of a choice`);
      if (allowance === undefined || ++budget.waste > MAX_WASTE) return last;
      cursor.amend(index);
    }
    budget.ceiling = Math.min(ceiling, budget.recursion + allowance);
    return whenDone(parse(gens[index], cursor.branch(index)), judge);
  };
  return ensuring(() => loop(tryNext), { close: () => budget.ceiling = ceiling });
}
