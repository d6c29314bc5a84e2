/** Deletes from one list, or from several in step. @module */
import { type Change, lowerBy } from "../tree/edits.ts";
import type { Spot } from "../tree/layout.ts";
import { fingerprint } from "../tree/order.ts";
import { offset } from "../tree/tree.ts";
import type { Best } from "./best.ts";
import { type Attempts, deleting } from "./pass.ts";
import { trim } from "./trim.ts";

/** Children of `spot`, from `start` on, that a length counts in `units` of `size` children each. */
export interface Stretch {
  readonly spot: Spot;
  readonly start: number;
  readonly size: number;
  readonly units: number;
}

/** The children of a list, each a unit. */
export const stretchOf = (spot: Spot): Stretch => ({ spot, start: 0, size: 1, units: spot.sample });

/** Deletes the same units of every stretch, and lowers each length by their number. */
export function* deleteUnits(
  best: Best,
  lengths: ReadonlyArray<Spot>,
  stretches: ReadonlyArray<Stretch>,
  alreadyCut = 0,
): Attempts {
  const units = stretches.reduce((most, stretch) => Math.max(most, stretch.units), 0);
  let cuts: Array<readonly [from: number, to: number]> = alreadyCut > 0 ? [[units - 1, units]] : [];
  let gone = alreadyCut;
  const most = Math.min(...lengths.map(({ tree }) => offset(tree)));
  function* remove(from: number, to: number): Attempts<boolean> {
    if (gone + to - from > most) return false;
    const tried = [...cuts, [from, to] as const];
    const deletions = stretches.map(({ spot, start, size }): Change => [spot, (tree) => {
      const children = tree.children.slice();
      for (const [from, to] of tried) children.splice(start + from * size, (to - from) * size);
      return { ...tree, children };
    }]);
    const lowered = lengths.map((length) => lowerBy(length, gone + to - from));
    if (!(yield deleting([...lowered, ...deletions])).accepted) return false;
    [cuts, gone] = [tried, gone + to - from];
    return true;
  }
  // Deleting either of two equal neighbours gives the same tree.
  const isLikeNext = (unit: number): boolean =>
    gone === most ||
    stretches.every(({ spot: { tree: { children } }, start, size }) =>
      size === 1 && start + unit + 1 < children.length &&
      fingerprint(children[start + unit]) === fingerprint(children[start + unit + 1])
    );
  yield* trim(best, units - alreadyCut, remove, isLikeNext);
}
