/** What "simpler" and "the same" mean for trees. @module */
import { mix, mixKey } from "../picking/dice.ts";
import { offset, type Tree, walk } from "./tree.ts";

/** Orders two samples by distance from their origins, the positive side first. */
export function compareSamples(a: Tree, b: Tree): number {
  const [x, y] = [offset(a), offset(b)];
  // Beyond 2^53, two distances may round to the same number while their samples differ.
  if (x === y) return Number.isSafeInteger(x) ? 0 : Math.sign(x) * (a.sample! - b.sample!);
  return Math.abs(x) - Math.abs(y) || y - x;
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

/** A 53-bit hash of a tree's shape and samples. The root's own key is no part of it. */
export function fingerprint(root: Tree): number {
  let [low, high] = [0, 1];
  walk(root, (tree) => {
    let word = tree.children.length;
    if (tree.key !== undefined && tree !== root) word = mixKey(word, tree.key);
    if (tree.sample !== undefined) word = mixKey(mix(word, offset(tree) | 0), tree.sample);
    low = mix(low, word);
    high = mix(high + (tree.sample ?? 0) | 0, word);
    return true;
  });
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
