/** The shrinks of a fast-check value, as a tree whose values a test may mutate. @module */
import type { ShrinkTree } from "../shrink_tree/shrink_tree.ts";
import { isObject, propertiesOf } from "../value/properties.ts";

/**
 * A value, with what its arbitrary needs to shrink it.
 * @ignore
 */
interface Generated<A> {
  /** The value, or a clone if it has state. */
  readonly value: A;
  /** The value itself, never a clone. */
  readonly value_: A;
  /** What the arbitrary has noted about it. */
  readonly context: unknown;
}

/**
 * What is used of an `Arbitrary`. Those of fast-check 3, 4 and 5 all fit.
 * @ignore
 */
export interface Arbitrary<A> {
  /** Makes a value, with an edge case for one pick in `biasFactor`. */
  generate(random: never, biasFactor: number | undefined): Generated<A>;
  /** The values to try in its place. */
  shrink(value: A, context: unknown): Iterable<Generated<A>>;
}

/** The key of the method that copies a value with state, such as a function or a stream. */
export const cloneMethod: unique symbol = Symbol.for("fast-check/cloneMethod");

/** A value that can copy itself. */
export interface WithCloneMethod<T> {
  [cloneMethod]: () => T;
}

/** Whether the value can copy itself. */
export const hasCloneMethod = <T>(value: T | WithCloneMethod<T>): value is WithCloneMethod<T> =>
  isObject(value) && cloneMethod in value;

/** A value, and those of its shrinks that have been asked for. */
interface Node<A> {
  readonly generated: Generated<A>;
  readonly children: Array<Node<A>>;
  rest?: Iterator<Generated<A>>;
}

/**
 * A shrunk value shares parts with its parent, so a test that mutates it spoils the whole tree.
 * Copying values would not help: constants would lose their identity, and instances cannot be
 * copied. So whenever a value may have been mutated, the tree is generated again from its seed.
 */
export class ShrinkPaths<A> {
  private root: Node<A> | undefined = undefined;
  /** The last value that was handed out, and its content at that time. */
  private lent: { node: Node<A>; content: Array<unknown> | undefined } | undefined = undefined;

  constructor(
    private readonly arbitrary: Arbitrary<A>,
    private readonly generate: () => Generated<A>,
  ) {}

  /** The subtree that is reached by taking, at each step, the shrink with that index. */
  treeAt(path: ReadonlyArray<number>): ShrinkTree<A> {
    const lend = (): A => this.lend(path);
    return {
      get value() {
        return lend();
      },
      children: { [Symbol.iterator]: () => this.childrenAt(path) },
    };
  }

  private *childrenAt(path: ReadonlyArray<number>): Generator<ShrinkTree<A>> {
    for (let index = 0; this.find([...path, index]); index++) yield this.treeAt([...path, index]);
  }

  private lend(path: ReadonlyArray<number>): A {
    let node = this.find(path)!;
    // The report keeps a second reading of a value, which must not be the one that the test gets.
    if (node === this.lent?.node && isObject(node.generated.value_)) {
      this.root = undefined;
      node = this.find(path)!;
    }
    this.lent = { node, content: contentOf(node.generated.value_) };
    return node.generated.value;
  }

  private find(path: ReadonlyArray<number>): Node<A> | undefined {
    if (this.mayBeMutated()) this.root = this.lent = undefined;
    let node: Node<A> = this.root ??= { generated: this.generate(), children: [] };
    for (const index of path) {
      const { generated: { value_, context }, children } = node;
      node.rest ??= this.arbitrary.shrink(value_, context)[Symbol.iterator]();
      while (children.length <= index) {
        const next = node.rest.next();
        if (next.done) return undefined;
        children.push({ generated: next.value, children: [] });
      }
      node = children[index];
    }
    return node;
  }

  private mayBeMutated(): boolean {
    if (this.lent === undefined) return false;
    const [before, now] = [this.lent.content, contentOf(this.lent.node.generated.value_)];
    return !before || before.length !== now?.length ||
      before.some((part, i) => !Object.is(part, now[i]));
  }
}

/** Every key and value in nested arrays and plain objects. Any other object may hide its state. */
function contentOf(value: unknown): Array<unknown> | undefined {
  const [content, seen] = [[value], new Set()];
  for (const part of content) {
    if (!isObject(part) || seen.size === seen.add(part).size) continue;
    const prototype = Object.getPrototypeOf(part);
    const isPlain = [Array.prototype, Object.prototype, null].includes(prototype);
    if (!isPlain || hasCloneMethod(part)) return undefined;
    for (const entry of propertiesOf(part)) content.push(...entry);
  }
  return content;
}
