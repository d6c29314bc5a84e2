/** A hand-written shrink tree, made safe to walk again and again. @module */
import type { ShrinkTree } from "../../shrink_tree/shrink_tree.ts";
import { print } from "../../value/print.ts";

/** How many children of one node are looked at. There may be no end to them. */
export const MAX_ALTERNATIVES = 10_000;

/** The protections that depend on the type of the values. */
interface Guards<A> {
  /** Where children depend on the value alone, one that equals an ancestor is a cycle. */
  readonly keyOf?: (value: A) => string;
  /** Keeps a test that mutates its input from changing the tree. */
  readonly copy?: (value: A) => A;
}

/** Caches its children, and cuts them short if they cycle, throw or never end. */
export class GuardedTree<A> {
  /** Why children are missing, if any are. */
  problem: string | undefined = undefined;
  private readonly children: Array<GuardedTree<A>> = [];
  private rest: Iterator<ShrinkTree<A>> | undefined = undefined;
  private left = MAX_ALTERNATIVES;
  private readonly key: string | undefined;

  constructor(
    private readonly tree: ShrinkTree<A>,
    private readonly guards: Guards<A> = {},
    private readonly parent?: GuardedTree<A>,
  ) {
    this.key = guards.keyOf?.(tree.value);
  }

  get value(): A {
    return this.guards.copy ? this.guards.copy(this.tree.value) : this.tree.value;
  }

  child(index: number): GuardedTree<A> | undefined {
    try {
      while (index >= this.children.length && this.left > 0) this.pull();
    } catch (error) {
      this.stop(`threw ${print(error)}`);
    }
    return this.children[index];
  }

  private pull(): void {
    const next = (this.rest ??= this.tree.children[Symbol.iterator]()).next();
    if (next.done) return void (this.left = 0);
    const child = new GuardedTree(next.value, this.guards, this);
    let ancestor: GuardedTree<A> | undefined = child.key === undefined ? undefined : this;
    while (ancestor !== undefined && ancestor.key !== child.key) ancestor = ancestor.parent;
    if (ancestor === undefined) this.children.push(child);
    else this.complain(ancestor === this ? "returned its own input" : "went round in a cycle");
    if (--this.left === 0) this.stop(`had not ended after ${MAX_ALTERNATIVES} alternatives`);
  }

  private stop(what: string): void {
    this.left = 0;
    this.complain(what);
  }

  private complain(what: string): void {
    this.problem ??= `a shrinker ${what}, at ${print(this.tree.value)}`;
  }
}
