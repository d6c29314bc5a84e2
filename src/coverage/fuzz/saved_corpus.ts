/**
 * A property's corpus in a store. docs/fuzz.md gives the format.
 *
 * A writer saves its whole corpus as one new entry, and only then removes the entries that it has
 * merged into it. So no lock is needed, and a kill at any moment loses nothing that was saved.
 * @module
 */
import * as Effect from "effect/Effect";
import { freshSeed } from "../../picking/rng.ts";
import type { Store } from "../../property/api/store.ts";
import { decodeToken, encodeToken, MAX_TOKEN_SIZE } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";

/** The key of the root of a saved corpus. Its children are the trees of the cases. */
const FORMAT = "corpus 1";

/** How many cases are remembered as read, so that another writer's copy of one is not run again. */
const MAX_REMEMBERED = 100_000;

/** One token for all of `trees`, or for as many of the first as it can hold. */
export function encodeCorpus(trees: ReadonlyArray<Tree>, seed: number): string {
  for (let children = trees;; children = children.slice(0, children.length >> 1)) {
    const token = encodeToken({ seed, tree: { key: FORMAT, children } });
    if (token.length <= MAX_TOKEN_SIZE) return token;
  }
}

/** One worker's use of the corpus of one property. */
export class SavedCorpus {
  private readonly name: string;
  /** The entries whose cases this worker has been given. */
  private readonly merged = new Set<string>();
  private readonly remembered = new Set<string>();
  private readonly remembersTree = new WeakSet<Tree>();

  constructor(
    private readonly store: Store,
    property: string,
    private readonly warn: (text: string) => void,
  ) {
    this.name = `corpus of ${property}`;
  }

  /** The cases that have been saved since the last call. An entry that cannot be read is left alone. */
  readonly read: Effect.Effect<Array<Tree>, unknown> = Effect.gen({ self: this }, function* () {
    const trees: Array<Tree> = [];
    for (const token of yield* this.store.load(this.name)) {
      if (typeof token === "string" && this.merged.has(token)) continue;
      const entry = typeof token === "string" ? decodeToken(token) : token;
      if ("problem" in entry) this.warn(`Part of a corpus was skipped: ${entry.problem}`);
      else if (entry.tree.key !== FORMAT) {
        this.warn(`Part of the ${this.name} was skipped: it needs a newer @whittle/check`);
      } else {
        this.merged.add(token as string);
        for (const tree of entry.tree.children) if (this.remember(tree)) trees.push(tree);
      }
    }
    return trees;
  });

  /** Saves `trees` in place of all that was read. They must include those read but not yet run. */
  write(trees: ReadonlyArray<Tree>): Effect.Effect<void, unknown> {
    return Effect.gen({ self: this }, function* () {
      if (trees.length === 0) return;
      for (const tree of trees) if (!this.remembersTree.has(tree)) this.remember(tree);
      // The random seed makes the entry differ from any that another writer is about to remove.
      const token = encodeCorpus(trees, freshSeed());
      yield* this.store.save(this.name, token);
      for (const old of this.merged) yield* this.store.remove(this.name, old);
      this.merged.clear();
      this.merged.add(token);
    });
  }

  /** Whether the case is new to this worker. */
  private remember(tree: Tree): boolean {
    const { remembered } = this;
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    this.remembersTree.add(tree);
    return remembered.size < remembered.add(encodeToken({ seed: 0, tree })).size;
  }
}
