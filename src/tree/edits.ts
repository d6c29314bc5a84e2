/** Edits to a tree that has been laid out. Shrinking and the search's mutations share them. @module */
import type { Spot } from "./layout.ts";
import type { Tree } from "./tree.ts";

/** A change to one node. It sees the changes that were made below that node. */
export type Change = readonly [spot: Spot, change: (tree: Tree) => Tree];

/** Puts another subtree in a node's place, under the node's key. */
export const replace = (spot: Spot, tree: Tree): Change => [spot, () => tree];

/** Sets a node's sample. */
export const setSample = (spot: Spot, sample: number): Change => [
  spot,
  (tree) => ({ ...tree, sample }),
];

/** Moves a node's sample towards its origin. */
export const lowerBy = (spot: Spot, amount: number): Change =>
  setSample(spot, spot.sample - Math.sign(spot.offset) * amount);

/** Replaces the children of a list from `from` up to `to`, and keeps its length in step. */
export function splice(
  list: Spot,
  from: number,
  to: number,
  added: ReadonlyArray<Tree> = [],
): Array<Change> {
  const growth = added.length - (to - from);
  return [
    [list, (tree) => {
      const { children } = tree;
      return { ...tree, children: [...children.slice(0, from), ...added, ...children.slice(to)] };
    }],
    [list.length ?? list, (tree) => ({ ...tree, sample: (tree.sample ?? 0) + growth })],
  ];
}

/** Deletes one child of a list. */
export const cut = (list: Spot, index: number): Array<Change> => splice(list, index, index + 1);

/** Keeps the children of a list for which `keeps` holds. */
export function filterChildren(
  list: Spot,
  keeps: (child: Tree, index: number) => boolean,
): Array<Change> {
  const { children } = list.tree;
  return splice(list, 0, children.length, children.filter(keeps));
}

/** {@link edit} for one change, which needs no sorting. Most mutations are of this kind. */
function editOne(spot: Spot, change: Change[1]): Tree {
  let root = change(spot.tree);
  for (let at = spot; at.parent !== undefined; at = at.parent) {
    const children = at.parent.tree.children.slice();
    children[at.index] = root.key === at.tree.key ? root : { ...root, key: at.tree.key };
    root = { ...at.parent.tree, children };
  }
  return root;
}

/** The whole tree with the changes made. Untouched subtrees are shared. */
export function edit(changes: ReadonlyArray<Change>): Tree {
  if (changes.length === 1) return editOne(changes[0][0], changes[0][1]);
  const pending = new Map<Spot, Array<Change[1]>>();
  for (const [spot, change] of changes) {
    for (let up: Spot | undefined = spot; up && !pending.has(up); up = up.parent) {
      pending.set(up, []);
    }
    pending.get(spot)!.push(change);
  }
  const copies = new Map<Spot, Array<Tree>>();
  let root!: Tree;
  for (const spot of [...pending.keys()].sort((a, b) => b.position - a.position)) {
    const { tree, parent, index } = spot;
    const children = copies.get(spot);
    root = pending.get(spot)!.reduce(
      (t, change) => change(t),
      children ? { ...tree, children } : tree,
    );
    if (parent === undefined) break;
    if (!copies.has(parent)) copies.set(parent, parent.tree.children.slice());
    copies.get(parent)![index] = root.key === tree.key ? root : { ...root, key: tree.key };
  }
  return root;
}
