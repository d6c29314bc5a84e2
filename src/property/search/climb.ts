/** Hill climbing on the sample tree, towards a higher `t.target` score. @module */
import { mixKey, Rng } from "../../picking/rng.ts";
import { edit } from "../../tree/edits.ts";
import { layOut, type Spot } from "../../tree/layout.ts";
import { isMovable, moveSample, reshape } from "../../tree/mutations.ts";
import type { Tree } from "../../tree/tree.ts";

/** A step for the sample at a position in reading order. */
type Move = readonly [position: number, step: number];

/** Proposes neighbours of the tree with the highest score so far. */
export class Climber {
  private spots: ReadonlyArray<Spot> = [];
  private movable: ReadonlyArray<Spot> = [];
  /** The score of the tree that `spots` belong to. */
  private best = -Infinity;
  /** The moves of the last proposal, kept only while they raise the score. */
  private moves: ReadonlyArray<Move> = [];
  private readonly rng: Rng;

  constructor(seed: number) {
    this.rng = new Rng(mixKey(0, seed));
  }

  /** Takes the score of the last case, if it passed with one. A tie wins, to cross a plateau. */
  add(tree: Tree, score: number | undefined): void {
    if (score === undefined || score <= this.best) this.moves = [];
    if (score === undefined || score < this.best) return;
    this.best = score;
    this.spots = layOut(tree);
    this.movable = this.spots.filter(isMovable);
  }

  /** A tree to try next, if the best one has anything to vary. */
  propose(): Tree | undefined {
    const { rng, movable, spots } = this;
    if (movable.length === 0) return undefined;
    // Moves that have just raised the score are made again, twice as far.
    this.moves = this.moves.filter(([position]) => spots[position] && isMovable(spots[position]))
      .map(([position, step]) => [position, 2 * step]);
    if (this.moves.length === 0) {
      if (rng.chance(0.3)) return edit(reshape(rng.among(movable), rng));
      this.moves = this.pickMoves();
    }
    return edit(this.moves.map(([position, step]) => moveSample(spots[position], step)));
  }

  /** Mostly one sample moves. Some scores rise only when several samples move together. */
  private pickMoves(): Array<Move> {
    const { rng, movable } = this;
    const count = rng.chance(0.7) ? 1 : Math.ceil(movable.length ** rng.fraction());
    // Every order of magnitude is as likely, since nothing tells how far away the best value is.
    const [scale, sign] = [rng.fraction(), rng.among([1, -1])];
    const isOneDirection = rng.chance(0.5);
    return Array.from({ length: count }, () => {
      const { position, range } = rng.among(movable);
      const size = Math.round((range.max - range.min) ** scale);
      return [position, size * (isOneDirection ? sign : rng.among([1, -1]))];
    });
  }
}
