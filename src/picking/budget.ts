/** What one fiber of one case has used up. The limits keep every parse finite. @module */
import type { GaveUp } from "./halt.ts";

/** The deepest that generators may nest, binds included. */
export const MAX_DEPTH = 500_000;

/** How many generators one fiber of a case may yield. This stops a loop that draws without end. */
export const MAX_YIELDS = 1_000_000;

/** How many rejected attempts there may be in a row before a parse stops backtracking. */
export const MAX_WASTE = 20_000;

/** From about this many elements on, the further collections of a case are kept short. */
export const FULL = 2000;

/** Stands for no limit. `Infinity` is no small integer, and would cost every case an allocation. */
export const NO_CEILING = 2 ** 29;

/** The counts of one fiber. It is mutable, because it changes for every generator that runs. */
export class Budget {
  /** The generators that are open. */
  depth = 0;
  /** The yields of a generator, or of any Effect in a `function*` that we drive. */
  yields = 0;
  /** The `suspend`s that are open. */
  recursion = 0;
  /** The `suspend`s entered since the outermost open one. */
  unfolded = 0;
  /** The level of recursion at which a `suspend` gives up, while a choice looks for a branch that ends. */
  ceiling = NO_CEILING;
  /** The level of recursion from which picking favours branches that end, whatever the case's size. */
  recursionCap = NO_CEILING;
  /** The elements that collections took beyond their minimum. */
  elements = 0;
  /** All the elements of all collections so far, which a limit on the size of a case applies to. */
  size = 0;
  /** What the check has seen of its filters. Its type belongs to the generators. */
  filterLog: unknown = undefined;
  /** The length of the longest collection. */
  longest = 0;
  /** The rejected attempts of the filters and choices that have yet to succeed. */
  waste = 0;
  /** A `GaveUp` that was thrown through the user's code. It counts even if that code catches it. */
  gaveUp: GaveUp | undefined = undefined;
  /** For a fork, the budget of the case's first fiber, which keeps `gaveUp` for all. */
  first: Budget | undefined = undefined;
  private closers: Closers | undefined = undefined;

  /** What `elements` was when the outermost open collection began. */
  private earlier = 0;

  /** The depth of the outermost collection that may still be open. */
  private outerDepth = NO_CEILING;

  /**
   * Notes that a collection begins, and says whether it lies inside another. One that does not gets
   * an allowance of its own.
   */
  beginCollection(): boolean {
    if (this.isInCollection) return true;
    this.outerDepth = this.depth;
    if (this.recursion === 0) this.earlier = this.elements;
    return false;
  }

  /** Whether the generator that is running is part of an element of a collection. */
  get isInCollection(): boolean {
    return this.depth > this.outerDepth;
  }

  /** Without this call, a collection counts as open until another begins that is no deeper. */
  endCollection(): void {
    if (this.depth <= this.outerDepth) this.outerDepth = NO_CEILING;
  }

  /** Counts a collection of `length` elements, which had to have at least `min`. */
  addCollection(length: number, min: number): void {
    this.elements += length - min;
    if (length > this.longest) this.longest = length;
  }

  /**
   * The elements that count against the next length. Those of earlier outermost collections count
   * for little, so that the last field of a wide value can be as long as the first.
   */
  get load(): number {
    return this.elements - this.earlier + (this.earlier >> 4);
  }

  /** Made once, because a closure for each level of a deep case would slow the garbage collector. */
  get closing(): Closers {
    return this.closers ??= closersOf(this);
  }
}

/** Puts back what a parser changed for the generators inside it. */
export interface Closer {
  close(): void;
}

/** Each subtracts one from the count that has its name. */
type Closers = Readonly<Record<"depth" | "recursion", Closer>>;

const closersOf = (budget: Budget): Closers => ({
  depth: { close: () => budget.depth-- },
  recursion: { close: () => budget.recursion-- },
});
