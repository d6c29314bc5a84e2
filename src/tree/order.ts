/** What "simpler" and "the same" mean for trees. @module */
import { mix, mixKey } from "../picking/rng.ts";
import { offset, type Tree, walk } from "./tree.ts";

/** The ranks of a permutation add up to the number of pairs that are out of order. */
const inversions = ({ children }: Tree): number =>
  children.reduce((sum, child) => sum + offset(child), 0);

/**
 * Orders two nodes' samples by distance from their origins, the positive side first. Permutations
 * are ordered by their inversions.
 */
export function compareSamples(a: Tree, b: Tree): number {
  const x = a.kind === "permutation" ? inversions(a) : offset(a);
  const y = b.kind === "permutation" ? inversions(b) : offset(b);
  if (x !== y) return Math.abs(x) - Math.abs(y) || y - x;
  // Beyond 2^53, two distances may round to the same number while their samples differ.
  return Number.isSafeInteger(x) ? 0 : Math.sign(x) * ((a.sample ?? 0) - (b.sample ?? 0));
}

/** The nodes in the order they were read. The inside of a marked subtree is left out. */
export function nodesOf(root: Tree): Array<Tree> {
  const nodes: Array<Tree> = [];
  walk(root, (tree) => {
    nodes.push(tree);
    return tree.mark === undefined;
  });
  return nodes;
}

/** Fewer nodes are simpler; among as many, the first sample that differs decides. */
export function shortlex(a: ReadonlyArray<Tree>, b: ReadonlyArray<Tree>): number {
  let order = a.length - b.length;
  for (let i = 0; order === 0 && i < a.length; i++) order = compareSamples(a[i], b[i]);
  return order;
}

/** A tree with what it is compared by. */
export interface Measured {
  readonly tree: Tree;
  /** Its {@link fingerprint}. */
  readonly hash: number;
  /** The number of its {@link nodesOf nodes}. */
  readonly size: number;
  /** How many times a generator that refers to itself began in it. */
  readonly recursions: number;
  readonly hasMarks: boolean;
}

/** Measures a tree in one walk. */
export function measure(root: Tree): Measured {
  let [low, high, size, recursions, hasMarks] = [0, 1, 0, 0, false];
  // The nodes that are pushed above a marked one lie inside it.
  let marked = Infinity;
  const stack = [root];
  for (let tree = stack.pop(); tree !== undefined; tree = stack.pop()) {
    const { sample, key, children } = tree;
    let word = children.length;
    if (key !== undefined && tree !== root) word = mixKey(word, key);
    if (sample !== undefined) word = mixKey(mix(word, offset(tree) | 0), sample);
    low = mix(low, word);
    high = mix(high + (sample ?? 0) | 0, word);
    if (stack.length < marked) {
      size++;
      if (tree.recurs) recursions++;
      marked = tree.mark === undefined ? Infinity : stack.length;
      hasMarks ||= tree.mark !== undefined;
    }
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  }
  return { tree: root, hash: (high >>> 11) * 2 ** 32 + (low >>> 0), size, recursions, hasMarks };
}

/** A 53-bit hash of a tree's shape and samples. The root's own key is no part of it. */
export const fingerprint = (root: Tree): number => measure(root).hash;

/** The {@link shortlex} order of two trees. */
export const compareTrees = (a: Measured, b: Measured): number =>
  a.size - b.size || shortlex(nodesOf(a.tree), nodesOf(b.tree));
