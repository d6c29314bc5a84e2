/** The sample tree: what generators parse, and what the shrinker makes simpler. @module */
import type { Range } from "../picking/range.ts";

/** Names a child that is found by name, not by position: a branch, a table's entry, a fork. */
export type Key = string | number;

/**
 * Closes a subtree to the ordinary passes. A `"frozen"` one never changes. A `"steps"` one is a
 * path down a hand-written shrink tree: its sample counts the steps left, and each child holds the
 * alternative that one step took.
 */
export type Mark = "frozen" | "steps";

/**
 * What a generator did at a node. The sample of a `"leaf"` is a value, that of a `"list"` is its
 * length, and that of a `"choice"` names the child that was read. A `"fork"` holds the draws of
 * another fiber, or of anything else that runs at its own pace. Each child of a `"permutation"` is a
 * leaf that picks one of the items that are left. A node that only groups its children has no kind.
 */
export type NodeKind = "leaf" | "list" | "choice" | "fork" | "permutation";

/** The number, bigint, text or date that a subtree was read as, and a way to write another. */
export interface Scalar {
  readonly value: number | bigint | string | Date;
  /** The subtree that the same generator reads as `value`, unless it cannot give that value. */
  readonly treeOf: (value: unknown) => Tree | undefined;
}

/**
 * The known part of an infinite tree of samples. Every generator reads one node: at most one
 * sample, and a child for each generator that it runs in turn.
 */
export interface Tree {
  readonly sample?: number | undefined;
  /** The range that the sample was read in. Against another, it keeps its distance from the origin. */
  readonly range?: Range | undefined;
  /** The children by position, then those with a key. */
  readonly children: ReadonlyArray<Tree>;
  readonly key?: Key | undefined;
  /** Recorded when the node is read, and in no token. */
  readonly kind?: NodeKind | undefined;
  /** Read it with {@link scalarOf}. It is in no token, and an edit below makes it out of date. */
  readonly scalar?: Scalar | undefined;
  readonly mark?: Mark | undefined;
  /** Whether a generator that refers to itself began here. It is a hint, and in no token. */
  readonly recurs?: boolean | undefined;
  /** Keyed children that the last run did not read. They keep their progress and are not shrunk. */
  readonly dormant?: ReadonlyArray<Tree> | undefined;
}

/** The tree in which every sample is at its origin. On it, a generator gives its simplest value. */
export const Minimal: Tree = { children: [] };

/** Stands in for a child that is to be picked afresh. No generator asks for its key. */
export const hole: Tree = { key: "hole", children: [] };

/** Any node that holds nothing stands for {@link Minimal}. */
export const isMinimal = (tree: Tree): boolean =>
  tree.sample === undefined && tree.children.length === 0;

/** The signed distance of a node's sample from its origin; 0 where there is none. */
export const offset = ({ sample, range }: Tree): number =>
  sample === undefined ? 0 : sample - (range?.origin ?? 0);

/** What a generator gets when it reads `tree` in `range`. */
export function sampleIn(tree: Tree, range: Range): number {
  if (tree.sample === undefined) return range.origin;
  const moved = tree.range !== undefined && tree.range.origin !== range.origin;
  const value = moved ? range.origin + offset(tree) : tree.sample;
  return Math.min(Math.max(value, range.min), range.max);
}

/** The leaf that is read as `sample` in `range`, unless the range does not hold it. */
export const leafAt = (range: Range, sample: unknown): Tree | undefined =>
  typeof sample === "number" && Number.isInteger(sample) && sample >= range.min &&
    sample <= range.max
    ? { sample: sample + 0, range, children: [], key: undefined, kind: "leaf", scalar: undefined }
    : undefined;

/** What the node was read as. An integer is its own sample, so to save memory none is recorded. */
export function scalarOf({ scalar, sample, range }: Tree): Scalar | undefined {
  if (scalar || sample === undefined || range?.picking.meaning !== "integer") return scalar;
  return { value: sample, treeOf: (value) => leafAt(range, value) };
}

/** Visits the nodes in the order they were read, going below one only if `visit` returns true. */
export function walk(root: Tree, visit: (tree: Tree) => boolean): void {
  const stack = [root];
  for (let tree = stack.pop(); tree !== undefined; tree = stack.pop()) {
    if (!visit(tree)) continue;
    for (let i = tree.children.length - 1; i >= 0; i--) stack.push(tree.children[i]);
  }
}
