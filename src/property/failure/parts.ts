/** The parts of a drawn value, each with the subtrees that it comes from. @module */
import { differences, missing, type Path } from "../../report/differences.ts";
import { Picker } from "../../picking/picker.ts";
import { Recording } from "../../tree/recording.ts";
import { hole, Minimal, type Tree } from "../../tree/tree.ts";
import { edit } from "../../tree/edits.ts";
import { childrenOf, layOut, type Spot } from "../../tree/layout.ts";
import { type Drawn, hasForks, reparse } from "../run/draws.ts";

/** A larger draw is not taken apart. */
const MAX_NODES = 200;

/** How many times a subtree is varied to see what it changes. */
const LOOKS = 16;

/** The value at `path`, which depends on the subtrees at `spots`. */
export interface Part {
  readonly path: Path;
  readonly spots: ReadonlyArray<Spot>;
}

/** One outermost draw, which can be varied without calling the property. */
export class Variable {
  readonly whole: Part;
  private readonly spots: ReadonlyArray<Spot>;

  constructor(readonly drawn: Drawn, private readonly index: number) {
    this.spots = layOut(drawn.tree);
    this.whole = { path: [], spots: [this.spots[0]] };
  }

  /** Not so a function, which is drawn as it is called, or what the user has closed to the passes. */
  get canVary(): boolean {
    return !hasForks(this.drawn.tree) && !this.spots[0].pinned;
  }

  /** The draw with other subtrees at `spots`: Minimal in round 0, and random ones after that. */
  vary(spots: ReadonlyArray<Spot>, round: number): Omit<Drawn, "parse"> | undefined {
    const fresh = round === 0 ? Minimal : undefined;
    const source = spots[0].parent === undefined ? fresh : edit(
      spots.map(({ parent, index, tree: { key } }) => [parent!, (tree: Tree) => ({
        ...tree,
        children: tree.children.with(index, fresh ? { ...fresh, key } : hole),
      })]),
    );
    return reparse(this.drawn, new Recording(Picker.forCase(this.index, round), source));
  }

  /** The spot and, in a small draw, the spots below it. */
  within(spot: Spot): ReadonlyArray<Spot> {
    return this.spots.length > MAX_NODES ? [spot] : this.spots.slice(spot.position, spot.end);
  }

  /** The fields or elements of a part. No generator says which they are, so it is tried out. */
  split({ path, spots }: Part): Array<Part> {
    if (this.spots.length > MAX_NODES) return [];
    const parts = new Map<PropertyKey, Array<Spot>>();
    const queue = spots.flatMap((spot) => childrenOf(this.spots, spot));
    for (const spot of queue) {
      const key = this.reachOf(spot)?.[path.length];
      if (key === undefined) queue.push(...childrenOf(this.spots, spot));
      else parts.set(key, [...parts.get(key) ?? [], spot]);
    }
    return Array.from(parts, ([key, spots]) => ({ path: [...path, key], spots }));
  }

  /** The path of the smallest part that holds all that the subtree changes, if it changes any. */
  private reachOf(spot: Spot): Path | undefined {
    let reach: Path | undefined;
    for (let round = 1; round <= LOOKS && reach?.length !== 0; round++) {
      const varied = this.vary([spot], round);
      for (
        const { path, left, right } of varied ? differences(this.drawn.value, varied.value) : []
      ) {
        const changed = left === missing || right === missing ? path.slice(0, -1) : path;
        const shared = (reach ??= changed).findIndex((key, i) => key !== changed[i]);
        if (shared >= 0) reach = reach.slice(0, shared);
      }
    }
    return reach;
  }
}
