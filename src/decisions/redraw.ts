/**
 * Shrinks further by searching again. Decisions name their steps and calls by counting, so deleting
 * an input often makes them miss, and two switches may do what one switch elsewhere would. Neither
 * is a local edit of the tree, but a few fresh decisions on the same or simpler inputs find both.
 * @module
 */
import type * as Effect from "effect/Effect";
import { now } from "../effect_runtime/real_time.ts";
import { cut, edit } from "../tree/edits.ts";
import { canShorten, layOut, type Spot } from "../tree/layout.ts";
import { nodesOf, shortlex } from "../tree/order.ts";
import { offset, type Tree, walk } from "../tree/tree.ts";
import { isDecision } from "./decisions.ts";

/** How often decisions are picked again: on the same inputs, on each deletion, and on all of them. */
const [TRIES, TRIES_PER_DELETION, TRIES_IN_ALL] = [100, 50, 2000];

/** How many failures on one set of inputs are shrunk, in the hope of a simpler end. */
const MAX_RESTARTS = 6;

/** In milliseconds. The result is already a local minimum, so a slow case is not worth more. */
const TIME_LIMIT = 5000;

/**
 * The milliseconds that each try and each shrink add to that limit. A quick case thus never reaches
 * it, and ends at the same result on a busy machine as on an idle one.
 */
const [TIME_PER_TRY, TIME_PER_SHRINK] = [5, 500];

/** What the search needs of a check. */
export interface Redrawing {
  /** Runs the inputs of `tree` with the decisions of `seed`. Gives the tree if the bug shows. */
  readonly redraw: (tree: Tree, seed: number) => Effect.Effect<Tree | undefined>;
  readonly shrink: (tree: Tree) => Effect.Effect<Tree>;
  /** The time, by the real clock, at which shrinking must end. */
  readonly deadline: number;
}

/** How many nodes are inputs, and how many switches and faults there are. */
function sizeOf(root: Tree): { inputs: number; decisions: number } {
  const size = { inputs: 0, decisions: 0 };
  walk(root, (node) => {
    if (!isDecision(node)) return ++size.inputs > 0;
    size.decisions += node.children.filter((entry) => offset(entry) || entry.children[0]).length;
    return false;
  });
  return size;
}

const isSimpler = (a: Tree, b: Tree): boolean =>
  (sizeOf(a).inputs - sizeOf(b).inputs || shortlex(nodesOf(a), nodesOf(b))) < 0;

const isInput = (spot: Spot): boolean => !isDecision(spot.tree) && spot.tree.kind !== "fork";

/** Gives a tree that is simpler than `best`, which has been shrunk, or else `best`. */
export function* simplifyByRedrawing(best: Tree, check: Redrawing): Effect.fn.Return<Tree> {
  let limit = now() + TIME_LIMIT;
  const hasTime = (): boolean => now() < Math.min(check.deadline, limit);
  let seed = 0;

  function* improve(inputs: Tree, tries: number): Effect.fn.Return<boolean> {
    for (let restarts = 0; tries-- > 0 && restarts < MAX_RESTARTS && hasTime();) {
      limit += TIME_PER_TRY;
      const failing = yield* check.redraw(inputs, seed++);
      if (failing === undefined) continue;
      limit += TIME_PER_SHRINK;
      const shrunk = yield* check.shrink(failing);
      if (isSimpler(shrunk, best)) return (best = shrunk, true);
      restarts++;
    }
    return false;
  }

  function* deleteAnInput(): Effect.fn.Return<boolean> {
    const lists = layOut(best).filter((spot) => isInput(spot) && canShorten(spot));
    const items = lists.reduce((sum, { sample }) => sum + sample, 0);
    const tries = Math.min(TRIES_PER_DELETION, Math.floor(TRIES_IN_ALL / items));
    for (const list of tries > 0 ? lists : []) {
      for (let index = 0; index < list.sample && hasTime(); index++) {
        if (yield* improve(edit(cut(list, index)), tries)) return true;
      }
    }
    return false;
  }

  for (let isImproving = true; isImproving;) {
    const { decisions } = sizeOf(best);
    isImproving = (yield* deleteAnInput()) || (decisions > 1 && (yield* improve(best, TRIES)));
  }
  return best;
}
