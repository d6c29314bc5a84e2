/** Generators that refer to themselves. @module */
import type * as Effect from "effect/Effect";
import type { Picking } from "../picking/range.ts";
import type { Sampler } from "./runtime/sampler.ts";
import { expectFunction, expectInteger, expectOptions } from "../usage.ts";
import { choose } from "./choice.ts";
import { type AnyGen, type Gen, make } from "./core.ts";
import { expectGen, parse } from "./runtime/parse.ts";
import type { Pure } from "./runtime/pure.ts";
import { ensuring, GaveUp } from "./runtime/step.ts";

const tooDeep = new GaveUp("a recursive generator found no branch that ends");

/**
 * Puts off making a generator until it is drawn from, so that generators can refer to each other.
 * Once a value is big enough, choices take the branch that ends soonest and collections their
 * minimum length, so no depth option is needed.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * type Folder = { folders: Array<Folder> };
 * const folder: Gen.Gen<Folder> = Gen.suspend(() => Gen.struct({ folders: Gen.array(folder) }));
 * assert.ok(Gen.sample(folder, { seed: 1 }).some(({ folders }) => folders.length > 0));
 * ```
 */
export function suspend<A, E, R>(
  lazy: () => Effect.Effect<A, E, R>,
): Gen<A, E, Exclude<R, Sampler>> {
  expectFunction("Gen.suspend", "the argument", lazy);
  return make((cursor) => {
    const { budget } = cursor;
    if (budget.recursion >= budget.ceiling) return tooDeep;
    const gen = lazy();
    expectGen("Gen.suspend", "the function's result", gen);
    cursor.recur();
    budget.unfolded = budget.recursion++ === 0 ? 0 : budget.unfolded + 1;
    return ensuring(() => parse(gen, cursor), budget.closing.recursion);
  }, function* (value) {
    return yield { gen: lazy(), value };
  });
}

/** A leaf (0) is rare at the root, and grows likelier towards the case's limit of depth. */
const leafOrBranch: Picking = {
  repeats: "exact",
  pick: (_, { budget, rng, isDeepEnough, recursionLimit }) =>
    isDeepEnough || rng.chance(0.1 + 0.8 * (budget.recursion - 1) / recursionLimit) ? 0 : 1,
};

/**
 * A `leaf`, or what `extend` builds from smaller values of the same kind. Always finite. With
 * `maxDepth`, at most so many levels of `extend` lie around any leaf, and `extend` is called once
 * for each level. Shrinks to a leaf, and by replacing a value with one of its parts.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * type Sum = number | [Sum, Sum];
 * const sums = Gen.recursive<Sum>(Gen.int(), (self) => Gen.tuple(self, self));
 * assert.ok(Gen.sample(sums, { seed: 1 }).some(Array.isArray));
 * ```
 */
export function recursive<A, E = never, R = never>(
  leaf: Effect.Effect<A, E, R | Sampler>,
  extend: (self: Gen<A, E, R>) => Effect.Effect<A, E, R | Sampler>,
  options?: { readonly maxDepth?: number | undefined },
): Gen<A, E, Exclude<R, Sampler>>;
/** TypeScript cannot infer a recursive type. Unless it is named, the values are `unknown`. */
export function recursive(
  leaf: Pure<unknown>,
  extend: (self: Gen<never>) => Pure<unknown>,
  options?: { readonly maxDepth?: number | undefined },
): Gen<unknown>;
export function recursive(
  leaf: AnyGen,
  extend: (self: never) => AnyGen,
  options: { readonly maxDepth?: number | undefined } = {},
): AnyGen {
  expectGen("Gen.recursive", "leaf", leaf);
  expectFunction("Gen.recursive", "extend", extend);
  expectOptions("Gen.recursive", options, ["maxDepth"]);
  const { maxDepth = Infinity } = options;
  if (maxDepth !== Infinity) expectInteger("Gen.recursive", "maxDepth", maxDepth, 0);
  function choiceAt(depth: number): AnyGen {
    let below: AnyGen | undefined;
    const inner = maxDepth === Infinity ? self : suspend(() => below ??= choiceAt(depth + 1));
    // The last level is a choice too, so that its leaves can take the place of any other level.
    const branch = depth === maxDepth ? leaf : extend(inner as never);
    expectGen("Gen.recursive", "the result of extend", branch);
    return choose([leaf, branch], leafOrBranch);
  }
  const self: AnyGen = suspend(() => choice);
  const choice = choiceAt(0);
  return self;
}
