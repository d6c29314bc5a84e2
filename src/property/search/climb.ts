/** Hill climbing on the sample tree, towards a higher `t.target` score. @module */
import { mixKey, Rng } from "../../picking/rng.ts";
import type { Tree } from "../../tree/tree.ts";
import { type Change, edit, isCounted, layOut, type Spot } from "../../tree/layout.ts";
import { hole } from "../run/trial.ts";

/** A step for the sample at a position in reading order. */
type Stride = readonly [position: number, step: number];

const isMovable = ({ tree: { range, mark } }: Spot): boolean =>
  mark === undefined && range !== undefined && range.min < range.max;

/** Proposes neighbours of the best tree so far. Like a shrink pass, it knows no generator. */
export class Climber {
  /** The highest score of any case. */
  score: number;
  private spots: ReadonlyArray<Spot> = [];
  private movable: ReadonlyArray<Spot> = [];
  /** The score of `spots`. A case that was not recorded may have done better. */
  private height = -Infinity;
  /** The steps of the last proposal, kept only while they pay. */
  private strides: ReadonlyArray<Stride> = [];
  private readonly rng: Rng;

  constructor(seed: number, score: number) {
    this.rng = new Rng(mixKey(0, seed));
    this.score = score;
  }

  /** Takes the score of the last case, if it passed with one. A tie moves on, to cross plateaus. */
  add(tree: Tree, score: number | undefined): void {
    if (score === undefined || score <= this.height) this.strides = [];
    if (score === undefined || score < this.height) return;
    this.height = score;
    this.score = Math.max(this.score, score);
    this.spots = layOut(tree);
    this.movable = this.spots.filter(isMovable);
  }

  /** A tree to try next, if the best has anything to vary. */
  propose(): Tree | undefined {
    const { rng, movable, spots } = this;
    if (movable.length === 0) return undefined;
    // What has just paid is tried again, twice as far.
    this.strides = this.strides.filter(([position]) =>
      spots[position] && isMovable(spots[position])
    )
      .map(([position, step]) => [position, 2 * step]);
    if (this.strides.length === 0) {
      if (rng.chance(0.3)) return edit([this.reshape(rng.among(movable))]);
      this.strides = this.freshStrides();
    }
    return edit(this.strides.map(([position, step]) => move(spots[position], step)));
  }

  /** Mostly one sample moves. Several at once can follow a ridge, and serve a large tree. */
  private freshStrides(): Array<Stride> {
    const { rng, movable } = this;
    const count = rng.chance(0.7) ? 1 : Math.ceil(movable.length ** rng.fraction());
    // Every order of magnitude is as likely, since nothing tells how far away the summit is.
    const [scale, sign] = [rng.fraction(), rng.among([1, -1])];
    const isInStep = rng.chance(0.5);
    return Array.from({ length: count }, () => {
      const { position, tree: { range } } = rng.among(movable);
      const size = Math.round((range!.max - range!.min) ** scale);
      return [position, size * (isInStep ? sign : rng.among([1, -1]))];
    });
  }

  /** Picks a subtree afresh or, in a list, drops it or has it twice. */
  private reshape(spot: Spot): Change {
    const { rng } = this;
    while (spot.parent && !isCounted(spot.parent.tree) && rng.chance(0.3)) spot = spot.parent;
    const { parent, index, tree } = spot;
    if (parent === undefined) return [spot, () => ({ children: [hole] })];
    if (!isCounted(parent.tree) || tree.key !== undefined || rng.chance(0.3)) {
      return [parent, (node) => ({ ...node, children: node.children.with(index, hole) })];
    }
    const copies = rng.chance(0.3) ? [] : [tree, tree];
    return [parent, (list) => ({
      ...list,
      sample: list.sample! + copies.length - 1,
      children: list.children.toSpliced(index, 1, ...copies),
    })];
  }
}

/** A step past a bound stops there. One that is at the bound already turns back. */
const move = (spot: Spot, step: number): Change => [spot, (tree) => {
  const { min, max } = tree.range!;
  const within = (sample: number): number => Math.min(Math.max(sample, min), max);
  const sample = within(tree.sample! + step);
  return { ...tree, sample: sample === tree.sample ? within(sample - step) : sample };
}];
