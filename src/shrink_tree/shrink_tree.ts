/**
 * Lazy trees of a value and its simpler values: integrated shrinking, in the manner of Hedgehog.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * assert.equal(ShrinkTree.draw(ShrinkTree.unfold(1, Shrink.dichotomy)), "1\n└─ 0");
 * ```
 *
 * @module
 */

import { dual } from "effect/Function";
import { expectFunction, expectTree } from "../usage.ts";
import { kept, keptThrough } from "./filtering.ts";
import type { ShrinkTree } from "./node.ts";
import * as Shrink from "./shrink.ts";

export type { ShrinkTree };
export { draw, type DrawOptions } from "./draw.ts";
export { minimize, type Minimized, type MinimizeOptions } from "./minimize.ts";

/** Children are made anew at each reading, so a walk holds on to none that it has left. */
function node<A>(value: A, children: () => Iterator<ShrinkTree<A>>): ShrinkTree<A> {
  return { value, children: { [Symbol.iterator]: children } };
}

/**
 * The tree of a value that does not shrink.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ShrinkTree } from "@whittle/check";
 *
 * assert.deepEqual([...ShrinkTree.of(7).children], []);
 * ```
 */
export function of<A>(value: A): ShrinkTree<A> {
  return { value, children: [] };
}

/**
 * The tree of all that a shrinker can reach from a value. The shrinker runs only when children
 * are read.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = ShrinkTree.unfold(2, Shrink.halveOrDecrement);
 * assert.equal(ShrinkTree.draw(tree), "2\n└─ 1\n   └─ 0");
 * ```
 */
export const unfold: {
  <A>(shrinker: Shrink.Shrinker<A>): (value: A) => ShrinkTree<A>;
  <A>(value: A, shrinker: Shrink.Shrinker<A>): ShrinkTree<A>;
} = dual(2, <A>(value: A, shrinker: Shrink.Shrinker<A>): ShrinkTree<A> => {
  expectFunction("ShrinkTree.unfold", "shrinker", shrinker);
  return node(value, function* () {
    for (const simpler of shrinker(value)) yield unfold(simpler, shrinker);
  });
});

/**
 * Changes every value and keeps the shape, so what is built from a value shrinks as it does.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const even = ShrinkTree.map(ShrinkTree.unfold(2, Shrink.halveOrDecrement), (n) => n * 2);
 * assert.equal(ShrinkTree.draw(even), "4\n└─ 2\n   └─ 0");
 * ```
 */
export const map: {
  <A, B>(f: (value: A) => B): (tree: ShrinkTree<A>) => ShrinkTree<B>;
  <A, B>(tree: ShrinkTree<A>, f: (value: A) => B): ShrinkTree<B>;
} = dual(2, <A, B>(tree: ShrinkTree<A>, f: (value: A) => B): ShrinkTree<B> => {
  expectTree("ShrinkTree.map", "tree", tree);
  expectFunction("ShrinkTree.map", "f", f);
  return node(f(tree.value), function* () {
    for (const child of tree.children) yield map(child, f);
  });
});

/**
 * Interleaves two trees: every step shrinks either side, the left one first. With `of`, this is
 * the applicative.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = (n: number) => ShrinkTree.unfold(n, Shrink.halveOrDecrement);
 * const sum = ShrinkTree.zipWith(tree(10), tree(1), (x, y) => x + y);
 * assert.deepEqual([...sum.children].map((child) => child.value), [6, 10, 10]);
 * ```
 */
export const zipWith: {
  <A, B, C>(
    right: ShrinkTree<B>,
    f: (left: A, right: B) => C,
  ): (left: ShrinkTree<A>) => ShrinkTree<C>;
  <A, B, C>(left: ShrinkTree<A>, right: ShrinkTree<B>, f: (left: A, right: B) => C): ShrinkTree<C>;
} = dual(3, <A, B, C>(left: ShrinkTree<A>, right: ShrinkTree<B>, f: (left: A, right: B) => C) => {
  expectFunction("ShrinkTree.zipWith", "f", f);
  return map(tuple(left, right), (pair) => f(...pair));
});

/**
 * Interleaves any number of trees: every step shrinks one item, from the left.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = (n: number) => ShrinkTree.unfold(n, Shrink.halveOrDecrement);
 * const pair = ShrinkTree.tuple(tree(80), tree(57));
 * assert.deepEqual(ShrinkTree.minimize(pair, ([x, y]) => x >= y).value, [0, 0]);
 * ```
 */
export function tuple<Items extends Array<unknown>>(
  ...trees: { [Index in keyof Items]: ShrinkTree<Items[Index]> }
): ShrinkTree<Items> {
  return interleave<unknown>(
    "ShrinkTree.tuple",
    trees,
    Shrink.tuple(...trees.map(() => childrenOf)),
  ) as ShrinkTree<
    Items
  >;
}

/**
 * Interleaves the trees of an array's items: every step drops one item or shrinks one.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const items = [5, 2, 65].map(ShrinkTree.unfold(Shrink.halveOrDecrement));
 * const { value } = ShrinkTree.minimize(ShrinkTree.array(items), (ns) => ns.some((n) => n > 9));
 * assert.deepEqual(value, [10]);
 * ```
 */
export function array<A>(trees: Iterable<ShrinkTree<A>>): ShrinkTree<Array<A>> {
  return interleave("ShrinkTree.array", [...trees], Shrink.array(childrenOf<A>));
}

function interleave<A>(
  where: string,
  trees: Array<ShrinkTree<A>>,
  shrinker: Shrink.Shrinker<Array<ShrinkTree<A>>>,
): ShrinkTree<Array<A>> {
  trees.forEach((tree, index) => expectTree(where, `trees[${index}]`, tree));
  return map(unfold(trees, shrinker), (items) => items.map(valueOf));
}

/**
 * Joins a tree of trees, trying the outer tree's steps first. Once the inner tree has taken a
 * step, the outer one takes no more.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = (n: number) => ShrinkTree.unfold(n, Shrink.halveOrDecrement);
 * const nested = ShrinkTree.map(tree(80), (x) => ShrinkTree.map(tree(57), (y) => [x, y]));
 * const { value } = ShrinkTree.minimize(ShrinkTree.flatten(nested), ([x, y]) => x >= y);
 * assert.deepEqual(value, [57, 0]);
 * ```
 */
export function flatten<A>(tree: ShrinkTree<ShrinkTree<A>>): ShrinkTree<A> {
  return node(innerOf("ShrinkTree.flatten", tree).value, function* () {
    for (const child of tree.children) yield flatten(child);
    yield* tree.value.children;
  });
}

/**
 * Joins a tree of trees, trying the inner tree's steps first. It is as lawful as `flatten`, but
 * the outer tree seldom gets to shrink.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = (n: number) => ShrinkTree.unfold(n, Shrink.halveOrDecrement);
 * const nested = ShrinkTree.map(tree(80), (x) => ShrinkTree.map(tree(57), (y) => [x, y]));
 * const { value } = ShrinkTree.minimize(ShrinkTree.flattenInnerFirst(nested), ([x, y]) => x >= y);
 * assert.deepEqual(value, [80, 0]);
 * ```
 */
export function flattenInnerFirst<A>(tree: ShrinkTree<ShrinkTree<A>>): ShrinkTree<A> {
  return node(innerOf("ShrinkTree.flattenInnerFirst", tree).value, function* () {
    yield* tree.value.children;
    for (const child of tree.children) yield flattenInnerFirst(child);
  });
}

/**
 * `map`, then `flatten`: a tree that depends on another's value.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = (n: number) => ShrinkTree.unfold(n, Shrink.halveOrDecrement);
 * const dependent = ShrinkTree.flatMap(tree(1), (n) => tree(n * 10));
 * assert.deepEqual([...dependent.children].map((child) => child.value), [0, 5, 9]);
 * ```
 */
export const flatMap: {
  <A, B>(f: (value: A) => ShrinkTree<B>): (tree: ShrinkTree<A>) => ShrinkTree<B>;
  <A, B>(tree: ShrinkTree<A>, f: (value: A) => ShrinkTree<B>): ShrinkTree<B>;
} = dual(2, <A, B>(tree: ShrinkTree<A>, f: (value: A) => ShrinkTree<B>) => flatten(map(tree, f)));

/**
 * Cuts off each value that `keep` rejects, with all below it. The root always stays. It has the
 * limits of `Shrink.filter`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const even = ShrinkTree.filter(ShrinkTree.unfold(88, Shrink.halveOrDecrement), (n) => n % 2 === 0);
 * assert.equal(ShrinkTree.minimize(even, (n) => n >= 5).value, 22);
 * ```
 */
export const filter: {
  <A>(keep: (value: NoInfer<A>) => boolean): (tree: ShrinkTree<A>) => ShrinkTree<A>;
  <A>(tree: ShrinkTree<A>, keep: (value: A) => boolean): ShrinkTree<A>;
} = dual(2, <A>(tree: ShrinkTree<A>, keep: (value: A) => boolean) => {
  expectTree("ShrinkTree.filter", "tree", tree);
  expectFunction("ShrinkTree.filter", "keep", keep);
  return pruned(tree, ({ children }) => kept(children, (child) => keep(child.value)));
});

/**
 * Puts in place of each value that `keep` rejects the kept ones below it. The root always stays.
 * It has the limits of `Shrink.filterThrough`, and likewise goes through equal values once.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = ShrinkTree.unfold(88, Shrink.halveOrDecrement);
 * const even = ShrinkTree.filterThrough(tree, (n) => n % 2 === 0);
 * assert.equal(ShrinkTree.minimize(even, (n) => n >= 5).value, 6);
 * ```
 */
export const filterThrough: typeof filter = dual(
  2,
  <A>(tree: ShrinkTree<A>, keep: (value: A) => boolean) => {
    expectTree("ShrinkTree.filterThrough", "tree", tree);
    expectFunction("ShrinkTree.filterThrough", "keep", keep);
    return pruned(tree, ({ children }) => keptThrough(children, keep, valueOf, childrenOf));
  },
);

function pruned<A>(tree: ShrinkTree<A>, survivors: Shrink.Shrinker<ShrinkTree<A>>): ShrinkTree<A> {
  return map(unfold(tree, survivors), valueOf);
}

function innerOf<A>(where: string, tree: ShrinkTree<ShrinkTree<A>>): ShrinkTree<A> {
  expectTree(where, "tree", tree);
  expectTree(where, "the inner tree", tree.value);
  return tree.value;
}

function valueOf<A>(tree: ShrinkTree<A>): A {
  return tree.value;
}

function childrenOf<A>(tree: ShrinkTree<A>): Iterable<ShrinkTree<A>> {
  return tree.children;
}
