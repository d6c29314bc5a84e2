/** A tree laid out in reading order, and what can be asked about its nodes. @module */
import { evenly } from "../picking/picking.ts";
import { makeRange, type Range } from "../picking/range.ts";
import { offset, type Tree } from "./tree.ts";

const ONLY_ZERO = makeRange(0, 0, evenly);

/** From so many children on, it pays to edit them in bulk and not one at a time. */
export const WIDE = 24;

/**
 * A node with its place. The inside of a marked subtree has no spots, so no pass can reach it. A
 * node without a sample counts as having the sample 0, in a range that holds nothing else.
 */
export class Spot {
  /** The position after this subtree. */
  end: number;
  /** How many samples of this subtree can be lowered. */
  lowerable = 0;
  /** Whether this subtree holds a marked node. */
  pinned: boolean;
  /**
   * For a list, the sample that decides its length. That is its own, unless its bounds are equal.
   * Then the length was probably drawn before, and this is the last earlier leaf that equals it.
   */
  length: Spot | undefined = undefined;
  /** The outermost node around this one that has {@link WIDE} children or more. */
  readonly wideAncestor: Spot | undefined;

  /**
   * @param index Among the parent's children.
   * @param position In reading order. An edit leaves the positions before it as they were.
   */
  constructor(
    readonly tree: Tree,
    readonly parent: Spot | undefined,
    readonly index: number,
    readonly position: number,
  ) {
    this.end = position + 1;
    this.wideAncestor = parent?.wideAncestor ??
      (parent && parent.tree.children.length >= WIDE ? parent : undefined);
    this.pinned = tree.mark !== undefined;
  }

  get sample(): number {
    return this.tree.sample ?? 0;
  }

  get range(): Range {
    return this.tree.range ?? ONLY_ZERO;
  }

  /** The signed distance of the sample from its origin. */
  get offset(): number {
    return offset(this.tree);
  }

  get distance(): number {
    return Math.abs(this.offset);
  }

  /** How many nodes this subtree has. */
  get size(): number {
    return this.end - this.position;
  }
}

/** The spots of a tree, each at its position. */
export function layOut(root: Tree): Array<Spot> {
  const spots = [new Spot(root, undefined, 0, 0)];
  const lastLeafWith = new Map<number, Spot>();
  for (let spot: Spot | undefined = spots[0]; spot !== undefined;) {
    if (isList(spot)) spot.length = varies(spot) ? spot : lastLeafWith.get(spot.sample);
    else if (isLeaf(spot) && !isItem(spot)) lastLeafWith.set(spot.sample, spot);
    if (canLower(spot)) spot.lowerable++;
    // The next spot is the first child, or else the next sibling of the nearest node that has one.
    let parent: Spot | undefined = spot;
    let index: number = spot.pinned ? Infinity : 0;
    while (parent !== undefined && index >= parent.tree.children.length) {
      const done: Spot = parent;
      done.end = spots.length;
      index = done.index + 1;
      parent = done.parent;
      if (parent === undefined) break;
      parent.lowerable += done.lowerable;
      parent.pinned ||= done.pinned;
    }
    spot = parent && new Spot(parent.tree.children[index], parent, index, spots.length);
    if (spot) spots.push(spot);
  }
  return spots;
}

const varies = ({ range }: Spot): boolean => range.min < range.max;

/** Whether the node has a sample that an ordinary pass can lower. */
export const canLower = ({ tree }: Spot): boolean => tree.mark === undefined && offset(tree) !== 0;

/** Whether the node is one sample that can vary and nothing more, as a number or a character is. */
export const isLeaf = (spot: Spot): boolean =>
  spot.tree.kind === "leaf" && !spot.tree.mark && spot.tree.children.length === 0 && varies(spot) &&
  !isRank(spot);

/** Whether the node is one of the samples that encode a permutation. */
export const isRank = ({ parent }: Spot): boolean => parent?.tree.kind === "permutation";

/**
 * Whether the node's sample is the number of its children. A case that ended while the list was being
 * read leaves it with fewer. One that has none of them counts as a plain sample.
 */
export const isList = ({ tree }: Spot): boolean =>
  tree.kind === "list" && !tree.mark && (tree.children.length > 0 || !tree.sample);

/** Whether the node's sample is the key of its child. */
export const isChoice = ({ tree }: Spot): boolean => tree.kind === "choice" && !tree.mark;

/** Whether the node is a child of a list. */
export const isItem = ({ parent }: Spot): boolean => parent !== undefined && isList(parent);

/** Samples that were picked in the same way are one family, and probably mean the same thing. */
export const familyOf = ({ range }: Tree): unknown => range?.picking.kind ?? range?.picking;

/** Whether two samples are of one {@link familyOf family}, whatever their ranges. */
export const areAlike = (a: Spot, b: Spot): boolean => familyOf(a.tree) === familyOf(b.tree);

/** Whether one generator could have read both nodes' samples. */
export const areInterchangeable = (a: Tree, b: Tree): boolean =>
  familyOf(a) === familyOf(b) && a.range?.max === b.range?.max;

/** How many of the node's children are found by position. */
export const width = ({ children }: Tree): number =>
  children[0]?.key === undefined ? children.findLastIndex(({ key }) => key === undefined) + 1 : 0;

/** How many children a list may lose before it is at its least length. */
export const slack = ({ length, sample }: Spot): number => Math.min(length?.offset ?? 0, sample);

/** Whether the node is a list that may be shorter. */
export const canShorten = (spot: Spot): boolean => slack(spot) > 0;

/** Whether the node's range holds `sample`. */
export const holds = ({ range }: Spot, sample: number): boolean =>
  sample >= range.min && sample <= range.max;

/** The end of a leaf's range on the side where its sample lies. */
export const farEnd = ({ offset, range: { min, max, origin } }: Spot): number =>
  offset < 0 || origin === max ? min : max;

/** The spots of a node's children. */
export function childrenOf(spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> {
  const children: Array<Spot> = [];
  for (let at = position + 1; at < end; at = spots[at].end) children.push(spots[at]);
  return children;
}

/** The node of another tree that is at the spot's place, if there is one. */
export function counterpart(spot: Spot, root: Tree): Tree | undefined {
  const path: Array<number> = [];
  for (let up = spot; up.parent !== undefined; up = up.parent) path.push(up.index);
  return path.reduceRight<Tree | undefined>((tree, i) => tree?.children[i], root);
}

/** The leaves of a subtree. */
export const leavesOf = (spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> =>
  spots.slice(position, end).filter(isLeaf);

/** How far from a node a pass looks for its partners, so that a round takes linear time. */
const NEIGHBOURHOOD = 1000;

/** The spots that come soon after a subtree. */
export const following = (spots: ReadonlyArray<Spot>, { end }: Spot): Array<Spot> =>
  spots.slice(end, end + NEIGHBOURHOOD);

/** The spots of a subtree, and those near it on both sides. */
export const around = (spots: ReadonlyArray<Spot>, { position, end }: Spot): Array<Spot> =>
  spots.slice(Math.max(0, position - NEIGHBOURHOOD), end + NEIGHBOURHOOD);
