/** A fixed cycle that successive cases go through, so that every run gets the same mix. @module */

/** One position of a cycle. */
export interface Turn<A> {
  readonly item: A;
  /** How many positions the item has in the cycle, and which of them this is, from 0. */
  readonly count: number;
  readonly rank: number;
}

/** The cycle in which each item has `count` positions, spread evenly so that short runs mix too. */
export const rotationOf = <A>(
  items: ReadonlyArray<readonly [count: number, item: A]>,
): ReadonlyArray<Turn<A>> =>
  items.flatMap(([count, item], i) =>
    Array.from({ length: count }, (_, rank) => ({
      turn: { item, count, rank },
      // Each item starts at another offset, or those of one count would all stand together.
      at: (rank + i * (Math.sqrt(5) - 1) / 2 % 1) / count,
    }))
  ).sort((a, b) => a.at - b.at).map(({ turn }) => turn);
