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
  type Pass,
  rearranging,
  withMissLimit,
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

/** Sorts as many items as it can among their own places, and leaves the others where they are. */
function* sortMost(best: Best, spot: Spot): Attempts {
  let order = orderAt(spot);
  let isFree = order.map(() => false);
  yield* trim(best, order.length, function* (from, to) {
    const tried = [...isFree].fill(true, from, to);
    const items = order.filter((_, place) => tried[place]).sort((a, b) => b - a);
    const sorted = order.map((item, place) => tried[place] ? items.pop()! : item);
    const isSame = sorted.every((item, place) => item === order[place]);
    if (!isSame && !(yield arranged(spot, sorted)).accepted) return false;
    [order, isFree] = [sorted, tried];
    return true;
  });
}

/**
 * Moves each item past its neighbours for as long as they are out of order with it. With `view` as
 * {@link inverse}, the neighbours are those by value and not by place.
 */
function* slideEach(spot: Spot, view: (order: Order) => Order): Attempts {
  let order = view(orderAt(spot));
  for (const step of [1, -1]) {
    for (
      let from = step > 0 ? order.length - 2 : 1;
      order[from + step] !== undefined;
      from -= step
    ) {
      if (order[from] === undefined) break;
      let most = 0;
      while (step * (order[from] - order[from + step * (most + 1)]) > 0) most++;
      const at = (left: number): Order => moved(order, from, from + step * (most - left));
      const descent = { steps: 0, expectsProgress: true };
      const { distance } = yield* descend(most, (left) => arranged(spot, view(at(left))), descent);
      if (distance < most) order = at(distance);
    }
  }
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
    const stages: Array<(spot: Spot) => Attempts> = [
      (spot) => sortMost(best, spot),
      (spot) => withMissLimit(() => slideEach(spot, (order) => order))(best),
      (spot) => withMissLimit(() => slideEach(spot, inverse))(best),
    ];
    for (const stage of stages) {
      if (isUnsorted(best.spots[position])) yield* stage(best.spots[position]);
    }
    const spot = best.spots[position];
    if (best.tree === tree && spot.tree.children.length <= SHORT) yield* jumps(spot);
  }
};
