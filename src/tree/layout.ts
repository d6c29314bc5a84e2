/** A tree laid out in reading order, and edits to it. @module */
import { offset, type Tree } from "./tree.ts";

/** A node with its place. The inside of a marked subtree has no spots, so no pass can reach it. */
export interface Spot {
  readonly tree: Tree;
  readonly parent: Spot | undefined;
  /** Among the parent's children. */
  readonly index: number;
  /** In reading order. An edit leaves the positions before it as they were. */
  readonly position: number;
  /** The position after this subtree. */
  end: number;
  /** How many samples of this subtree can be lowered. */
  active: number;
  /** Whether this subtree holds a marked node. */
  pinned: boolean;
  /** For a list, the sample that decides its length: its own, or else the last one before that is equal. */
  length: Spot | undefined;
}

/** Whether the node has a sample that an ordinary pass can lower. */
export const isActive = ({ tree }: Spot): boolean => tree.mark === undefined && offset(tree) !== 0;

/** How far the node's sample is from its origin. */
export const distanceOf = ({ tree }: Spot): number => Math.abs(offset(tree));

/** Whether the node's sample can be lowered and is the key of its child. */
export const isChoice = (spot: Spot): boolean =>
  isActive(spot) && spot.tree.children[0]?.key === spot.tree.sample;

const varies = ({ range }: Tree): boolean => range !== undefined && range.min < range.max;

/** Whether the node is a sample and nothing more, as a number or a character is. */
export const isLeaf = ({ tree }: Spot): boolean =>
  tree.mark === undefined && tree.children.length === 0 && varies(tree);

/** The leaves of a subtree. */
export const leavesOf = (spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> =>
  spots.slice(position, end).filter(isLeaf);

/** Samples that were picked in the same way probably mean the same kind of thing. */
export const kindOf = ({ range }: Tree): unknown => range?.picking.kind ?? range?.picking;

/** Whether one generator could have read both nodes' samples. */
export const haveOneKind = (a: Tree, b: Tree): boolean =>
  kindOf(a) === kindOf(b) && a.range?.max === b.range?.max;

/** Whether two samples are of one {@link kindOf}, whatever their ranges. */
export const areAlike = (a: Spot, b: Spot): boolean => kindOf(a.tree) === kindOf(b.tree);

/** How many of the node's children are found by position. */
export const width = ({ children }: Tree): number =>
  children[0]?.key === undefined ? children.findLastIndex(({ key }) => key === undefined) + 1 : 0;

/** Whether the node's sample is the number of its children, as in a list. */
export const isCounted = (tree: Tree): boolean =>
  tree.mark === undefined && tree.sample! > 0 && tree.sample === width(tree);

/** How many children a list may lose. */
export const slack = ({ length }: Spot): number => length ? offset(length.tree) : 0;

/** Whether the node is a list that may be shorter. */
export const canShorten = (spot: Spot): boolean => slack(spot) > 0;

/** Whether the node is a child of a long list, and so likely to be deleted whole. */
export const isOneOfMany = ({ parent }: Spot): boolean => parent !== undefined && slack(parent) > 2;

/** Whether the node's range holds `sample`. */
export const holds = ({ tree: { range } }: Spot, sample: number): boolean =>
  sample >= range!.min && sample <= range!.max;

/** The end of a leaf's range on the side where its sample lies. */
export function farEnd({ tree }: Spot): number {
  const { min, max, origin } = tree.range!;
  return offset(tree) < 0 || origin === max ? min : max;
}

/** The spots of a tree, each at its position. */
export function layOut(root: Tree): Array<Spot> {
  const spots: Array<Spot> = [];
  const latest = new Map<number | undefined, Spot>();
  const stack: Array<[Tree, Spot | undefined, number]> = [[root, undefined, 0]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [tree, parent, index] = next;
    const [position, pinned] = [spots.length, tree.mark !== undefined];
    const end = position + 1;
    const spot: Spot = { tree, parent, index, position, end, active: 0, pinned, length: undefined };
    spots.push(spot);
    if (isCounted(tree)) spot.length = varies(tree) ? spot : latest.get(tree.sample);
    else if (isLeaf(spot) && !(parent && isCounted(parent.tree))) latest.set(tree.sample, spot);
    if (pinned) continue;
    for (let i = tree.children.length - 1; i >= 0; i--) stack.push([tree.children[i], spot, i]);
  }
  for (const spot of spots.toReversed()) {
    if (isActive(spot)) spot.active++;
    if (spot.parent === undefined) continue;
    spot.parent.end = Math.max(spot.parent.end, spot.end);
    spot.parent.active += spot.active;
    spot.parent.pinned ||= spot.pinned;
  }
  return spots;
}

/** How far from a node a pass looks for its partners, so that a round takes linear time. */
const NEIGHBOURHOOD = 1000;

/** The spots that come soon after a subtree. */
export const following = (spots: ReadonlyArray<Spot>, { end }: Spot): Array<Spot> =>
  spots.slice(end, end + NEIGHBOURHOOD);

/** The spots of a subtree, and those near it on both sides. */
export const around = (spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> =>
  spots.slice(Math.max(0, position - NEIGHBOURHOOD), end + NEIGHBOURHOOD);

/** The spots of a node's children. */
export function childrenOf(spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> {
  const children: Array<Spot> = [];
  for (let at = position + 1; at < end; at = spots[at].end) children.push(spots[at]);
  return children;
}

/** A change to one node. It sees the changes that were made below that node. */
export type Change = readonly [spot: Spot, change: (tree: Tree) => Tree];

/** Sets a node's sample. */
export const setSample = (spot: Spot, sample: number): Change => [
  spot,
  (tree) => ({ ...tree, sample }),
];

/** Moves a node's sample towards its origin. */
export const lowerBy = (spot: Spot, amount: number): Change =>
  setSample(spot, spot.tree.sample! - Math.sign(offset(spot.tree)) * amount);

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
    [list.length ?? list, (tree) => ({ ...tree, sample: tree.sample! + growth })],
  ];
}

/** Deletes one child of a list. */
export const cut = (list: Spot, index: number): Array<Change> => splice(list, index, index + 1);

/** The whole tree with the changes made. Untouched subtrees are shared. */
export function edit(changes: ReadonlyArray<Change>): Tree {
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
