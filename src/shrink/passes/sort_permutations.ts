/** Takes inversions out of permutations. It edits the order itself, not the ranks that encode it. @module */
import { replace } from "../../tree/edits.ts";
import type { Spot } from "../../tree/layout.ts";
import { fromRanks, toRanks } from "../../tree/permutation.ts";
import { offset } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import { descend } from "../descend.ts";
import {
  type Attempts,
  type Candidate,
  eachSpot,
  firstOf,
  limited,
  type Pass,
  rearranging,
} from "../pass.ts";
import { trim } from "../trim.ts";

type Order = ReadonlyArray<number>;

/** Up to this length, every move of one item and every swap is tried. */
const SHORT = 16;

const orderAt = ({ tree }: Spot): Order => fromRanks(tree.children.map(offset));

const arranged = (spot: Spot, order: Order): Candidate =>
  rearranging([
    replace(spot, { children: toRanks(order).map((sample) => ({ sample, children: [] })) }),
  ]);

function inverse(order: Order): Order {
  const places = [...order];
  order.forEach((item, place) => places[item] = place);
  return places;
}

const moved = (order: Order, from: number, to: number): Order =>
  order.toSpliced(from, 1).toSpliced(to, 0, order[from]);

/** A property may depend on which item is at a place, or on where an item is. Each has a view. */
const VIEWS: ReadonlyArray<(order: Order) => Order> = [(order) => order, inverse];

/** Keeps the items shuffled, but only among near neighbours. */
function* localShuffles(spot: Spot): Attempts {
  const ranks = spot.tree.children.map(offset);
  for (let width = 2; 8 * width <= ranks.length; width += width >> 1) {
    yield arranged(spot, fromRanks(ranks.map((rank) => rank % width)));
  }
}

/** Sorts as many items as it can among their own places, and leaves the others where they are. */
function* sortMost(best: Best, spot: Spot, view: (order: Order) => Order): Attempts {
  let order = view(orderAt(spot));
  let isFree = order.map(() => false);
  yield* trim(best, order.length, function* (from, to) {
    const tried = [...isFree].fill(true, from, to);
    const items = order.filter((_, place) => tried[place]).sort((a, b) => b - a);
    const sorted = order.map((item, place) => tried[place] ? items.pop()! : item);
    // If nothing moves, nothing has shown that these items may, so they are not freed.
    if (sorted.every((item, place) => item === order[place])) return true;
    if (!(yield arranged(spot, view(sorted))).accepted) return false;
    [order, isFree] = [sorted, tried];
    return true;
  });
}

/** For each item, how many of the next ones in the direction of `step` are out of order with it. */
function reaches(order: Order, step: number): Array<number> {
  const reach = order.map(() => 0);
  for (const from of step > 0 ? [...order.keys()].reverse() : order.keys()) {
    // What the next item could pass, this one can too.
    for (
      let next = from + step;
      step * (order[from] - order[next]) > 0;
      next = from + step * (reach[from] + 1)
    ) {
      reach[from] += reach[next] + 1;
    }
  }
  return reach;
}

/**
 * Moves one item past as many neighbours as it can, of those that are out of order with it. They are
 * neighbours by place, or in the inverse order, by value. The longest move is tried first.
 */
function* slideOne(spot: Spot): Attempts<boolean> {
  const moves = VIEWS.flatMap((view) => {
    const order = view(orderAt(spot));
    return [1, -1].flatMap((step) =>
      reaches(order, step).map((most, from) => ({
        most,
        at: (left: number) => arranged(spot, view(moved(order, from, from + step * (most - left)))),
      }))
    );
  });
  for (const { most, at } of moves.filter(({ most }) => most > 0).sort((a, b) => b.most - a.most)) {
    const { distance } = yield* descend(most, at, { steps: 0, expectsProgress: true });
    if (distance < most) return true;
  }
  return false;
}

/** Moves one item anywhere, or two neighbours, or swaps two. The gate skips what has no fewer inversions. */
function* jumps(spot: Spot): Attempts {
  const order = orderAt(spot);
  for (const i of order.keys()) {
    for (const j of order.keys()) {
      const swapped = order.with(i, order[j]).with(j, order[i]);
      const pair = order.toSpliced(i, 2).toSpliced(j, 0, ...order.slice(i, i + 2));
      const byValue = inverse(moved(inverse(order), i, j));
      for (const next of [moved(order, i, j), byValue, pair, ...i < j ? [swapped] : []]) {
        if ((yield arranged(spot, next)).accepted) return;
      }
    }
  }
}

/** Sorts in bulk, then slides single items, and in a short permutation that is stuck, tries jumps. */
export const sortPermutations: Pass = function* (best) {
  const isUnsorted = (spot?: Spot): boolean =>
    spot?.tree.kind === "permutation" && spot.lowerable > 0;
  for (const { position } of eachSpot(best, isUnsorted)) {
    const { tree } = best;
    yield* firstOf(localShuffles(best.spots[position]));
    for (const view of VIEWS) {
      if (isUnsorted(best.spots[position])) yield* sortMost(best, best.spots[position], view);
    }
    yield* limited(function* () {
      while (isUnsorted(best.spots[position]) && (yield* slideOne(best.spots[position])));
    })(best);
    const spot = best.spots[position];
    if (best.tree === tree && spot.tree.children.length <= SHORT) yield* jumps(spot);
  }
};
