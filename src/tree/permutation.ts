/**
 * The samples of a permutation node are its Lehmer code: each is the rank of an item among those
 * that are left. Both conversions count the items left in a Fenwick tree, in `n log n` time.
 * @module
 */

/** A Fenwick tree in which each of `count` indexes is counted once. */
function allLeft(count: number): Array<number> {
  const left = [0];
  for (let node = 1; node <= count; node++) left.push(node & -node);
  return left;
}

/** The indexes that the ranks pick, in turn. */
export function fromRanks(ranks: ReadonlyArray<number>): Array<number> {
  const [left, widest] = [allLeft(ranks.length), 2 ** (31 - Math.clz32(ranks.length))];
  return ranks.map((rank) => {
    let index = 0;
    for (let width = widest; width > 0; width >>= 1) {
      const node = index + width;
      if (node > ranks.length) continue;
      if (left[node] > rank) left[node]--;
      else [index, rank] = [node, rank - left[node]];
    }
    return index;
  });
}

/** The ranks that pick these indexes, which must be those from 0 up in some order. */
export function toRanks(order: ReadonlyArray<number>): Array<number> {
  const left = allLeft(order.length);
  return order.map((index) => {
    let rank = 0;
    for (let node = index; node > 0; node -= node & -node) rank += left[node];
    for (let node = index + 1; node <= order.length; node += node & -node) left[node]--;
    return rank;
  });
}
