/** Puts simpler children first. @module */
import { areInterchangeable, type Spot, width } from "../../tree/layout.ts";
import { nodesOf, shortlex } from "../../tree/order.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Attempts, type Candidate, guessing, type Pass, rearranging } from "../pass.ts";

/** How far apart two children may be and still be swapped. */
const REACH = 4;

/** Whether one generator could have read both, to judge by how they start. */
function matches(a: Tree, b: Tree): boolean {
  const [x, y] = [a.children[0], b.children[0]];
  if (!areInterchangeable(a, b)) return false;
  if (x === undefined || y === undefined) return a.range !== undefined;
  return x.key !== undefined || areInterchangeable(x, y);
}

function* reorderings(spot: Spot): Attempts {
  const trees = spot.tree.children;
  // Asked first, because laying out the children of every level of a deep chain is quadratic.
  if (!trees.some((a, i) => trees.slice(i + 1, i + 1 + REACH).some((b) => matches(a, b)))) return;
  const children = trees.map((tree) => ({ tree, nodes: nodesOf(tree) }));
  type Child = typeof children[number];
  // By which comes first in a simpler whole: a short child is not always the one.
  const compare = (a: Child, b: Child): number =>
    shortlex([...a.nodes, ...b.nodes], [...b.nodes, ...a.nodes]);
  const arranged = (order: ReadonlyArray<Child>): Candidate =>
    rearranging([[spot, (tree) => ({ ...tree, children: order.map((child) => child.tree) })]]);
  // The children that one generator could have read are sorted among their own places.
  const groups: Array<Array<number>> = [];
  for (const [i, tree] of trees.entries()) {
    const group = groups.slice(-REACH).find(([first]) => matches(tree, trees[first]));
    group?.push(i) ?? groups.push([i]);
  }
  const sorted = [...children];
  for (const places of groups) {
    places.map((i) => children[i]).sort(compare).forEach((child, i) => sorted[places[i]] = child);
  }
  if (sorted.some((child, i) => child !== children[i])) yield arranged(sorted);
  else if (groups.length === 1) return;
  for (let i = 0; i < children.length; i++) {
    for (let j = i + 1; j <= i + REACH && j < children.length; j++) {
      const [a, b] = [children[i], children[j]];
      if (matches(a.tree, b.tree) && compare(a, b) > 0) {
        yield arranged(children.with(i, b).with(j, a));
      }
    }
  }
}

/** Sorts a node's children, or else swaps two that are out of order. */
export const reorderSiblings: Pass = guessing(
  ({ tree, lowerable, pinned }) =>
    lowerable > 0 && !pinned && tree.children.length > 1 && width(tree) === tree.children.length,
  reorderings,
);
