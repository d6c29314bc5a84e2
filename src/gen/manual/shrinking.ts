/** Generators that say for themselves how they shrink. @module */
import type * as Effect from "effect/Effect";
import { dual } from "effect/Function";
import type { Cursor } from "../../tree/cursor.ts";
import type { Tree } from "../../tree/tree.ts";
import { makeRange, type Picking } from "../../picking/range.ts";
import type { Sampler } from "../runtime/sampler.ts";
import type { Shrinker } from "../../shrink_tree/shrink.ts";
import { type ShrinkTree, unfold } from "../../shrink_tree/shrink_tree.ts";
import { expectFunction, expectTree, refuse } from "../../usage.ts";
import { makeKeyOf } from "../../value/key.ts";
import { snapshot } from "../../value/snapshot.ts";
import { choose } from "../choice.ts";
import { type AnyGen, constant, type Gen, make } from "../core.ts";
import { draw, expectGen } from "../runtime/parse.ts";
import { isSameValue } from "../runtime/inverse.ts";
import { andThen } from "../runtime/step.ts";
import { GuardedTree, MAX_ALTERNATIVES } from "./guarded_tree.ts";

/** The longest path down a hand-written shrink tree, which may be infinite. */
const MAX_STEPS = 2000;

/** Counts down, so that each step lowers it. A fresh value has taken none. */
const stepsLeft = makeRange(0, MAX_STEPS, { pick: () => MAX_STEPS });
const alternative = makeRange(0, MAX_ALTERNATIVES, { pick: () => 0 });

/** The node that takes these alternatives, one for each step. */
const pathOf = (...alternatives: Array<number>): Tree => ({
  sample: MAX_STEPS - alternatives.length,
  children: alternatives.map((sample) => ({ sample, children: [] })),
});

/** Takes the steps that the node holds. `start` is called only if there are any. */
function follow<A>(cursor: Cursor, unshrunk: () => A, start: () => GuardedTree<A>): A {
  cursor.mark("steps");
  const steps = MAX_STEPS - cursor.sample(stepsLeft);
  if (steps === 0) return unshrunk();
  let node = start();
  for (let taken = 0; taken < steps; taken++) {
    const next = node.child(cursor.next().sample(alternative));
    if (node.problem !== undefined) cursor.warn(node.problem);
    if (next === undefined) return cursor.amend(MAX_STEPS - taken), node.value;
    node = next;
  }
  if (steps === MAX_STEPS) cursor.warn(`a shrinker had not ended after ${MAX_STEPS} steps`);
  return node.value;
}

function expectIterable(where: string, name: string, value: unknown): void {
  if (!(Symbol.iterator in Object(value))) refuse(where, name, "iterable", value);
}

/**
 * The tree's root, which shrinks by walking down the tree: up to 2,000 steps, with up to 10,000
 * alternatives each. Its simplest value lies at the end of the first children.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property, ShrinkTree } from "@whittle/check";
 *
 * const halves = Gen.fromShrinkTree(ShrinkTree.unfold(40, (n) => n > 1 ? [n >> 1] : []));
 * assert.throws(() => Property.assertSync(Property.forAll(halves, (n) => n < 7)), /: 10\n/);
 * ```
 */
export function fromShrinkTree<A>(tree: ShrinkTree<A>): Gen<A> {
  expectTree("Gen.fromShrinkTree", "tree", tree);
  const node = new GuardedTree(tree);
  return make((cursor) => follow(cursor, () => node.value, () => node), (wanted) => {
    if (isSameValue(wanted, node.value)) return pathOf();
    for (let index = 0, child; (child = node.child(index)) !== undefined; index++) {
      if (isSameValue(wanted, child.value)) return pathOf(index);
    }
    return "is neither the root of its shrink tree nor one step from it";
  });
}

/**
 * `value`, which shrinks in one step to the first of `alternatives` that still fails.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const size = Gen.shrinkTo(4096, [1, 64, 512]);
 * assert.throws(() => Property.assertSync(Property.forAll(size, (n) => n < 10)), /: 64\n/);
 * ```
 */
export function shrinkTo<A>(value: A, alternatives: Iterable<A>): Gen<A> {
  expectIterable("Gen.shrinkTo", "alternatives", alternatives);
  function* leaves(): Generator<ShrinkTree<A>> {
    for (const leaf of alternatives) yield { value: leaf, children: [] };
  }
  return fromShrinkTree({ value, children: { [Symbol.iterator]: leaves } });
}

/**
 * A value of `self`, which may shrink to `undefined`. Unlike with `Gen.optional`, a fresh value is
 * `undefined` only where `self` gives up.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const port = Gen.toNothing(Gen.int({ min: 1, max: 65535 }));
 * assert.ok(!Gen.sample(port).includes(undefined));
 * assert.throws(() => Property.assertSync(Property.forAll(port, () => false)), /: undefined\b/);
 * ```
 */
export function toNothing<A, E, R>(
  self: Effect.Effect<A, E, R>,
): Gen<A | undefined, E, Exclude<R, Sampler>> {
  expectGen("Gen.toNothing", "the argument", self);
  return choose<A | undefined>([constant(undefined), self], secondBranch);
}

const secondBranch: Picking = { pick: () => 1 };

/**
 * A value of `self` that no pass changes. It can still be dropped, as an element of an array.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const failing = Property.forAll(Gen.noShrink(Gen.int()), () => false);
 * assert.throws(() => Property.assertSync(failing), /0 shrink steps/);
 * ```
 */
export function noShrink<A, E, R>(self: Effect.Effect<A, E, R>): Gen<A, E, Exclude<R, Sampler>> {
  expectGen("Gen.noShrink", "the argument", self);
  return make((cursor) => (cursor.mark("frozen"), draw(self, cursor)), function* (value) {
    return { children: [yield { gen: self, value }] };
  });
}

/** How many trees a generator keeps, so that a step does not walk its whole path again. */
const KEPT_TREES = 64;

/** Draws a root that stays as it is, and shrinks down the tree that `toTree` makes of it. */
export function along<Root, A>(
  roots: AnyGen<Root>,
  unshrunk: (root: Root) => A,
  toTree: (root: Root) => GuardedTree<A>,
): Gen<A> {
  const [frozen, keyOf, trees] = [noShrink(roots), makeKeyOf(), new Map<string, GuardedTree<A>>()];
  const treeOf = (root: Root): GuardedTree<A> => {
    const key = keyOf(root);
    const node = trees.get(key) ?? toTree(root);
    trees.delete(key);
    if (trees.size === KEPT_TREES) trees.delete(trees.keys().next().value!);
    trees.set(key, node);
    return node;
  };
  return make((cursor) =>
    andThen(
      draw(frozen, cursor),
      (root) => follow(cursor.next(), () => unshrunk(root), () => treeOf(root)),
    ), function* (value) {
    return { children: [yield { gen: frozen, value }, pathOf()] };
  });
}

/**
 * A value of `self` that shrinks only as `shrinker` says. A shrinker that cycles, never ends or
 * throws is cut short, and the report says so.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const tens = Gen.shrinkWith(Gen.constant(90 as number), (n) => n > 0 ? [n - 10] : []);
 * assert.throws(() => Property.assertSync(Property.forAll(tens, (n) => n < 25)), /: 30\n/);
 * ```
 */
export const shrinkWith: {
  <A>(
    shrinker: Shrinker<A>,
  ): <E, R>(self: Effect.Effect<A, E, R>) => Gen<A, E, Exclude<R, Sampler>>;
  <A, E, R>(self: Effect.Effect<A, E, R>, shrinker: Shrinker<A>): Gen<A, E, Exclude<R, Sampler>>;
} = dual(2, <A>(self: AnyGen<A>, shrinker: Shrinker<A>): Gen<A> => {
  expectGen("Gen.shrinkWith", "the first argument", self);
  expectFunction("Gen.shrinkWith", "shrinker", shrinker);
  return along(
    self,
    (value) => value,
    (value) => new GuardedTree(unfold(value, shrinker), { keyOf: makeKeyOf(), copy: snapshot }),
  );
});
