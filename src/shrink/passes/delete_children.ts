/** Shortens lists, and with each the other lists whose length depends on the same sample. @module */
import { lowerBy } from "../../tree/edits.ts";
import {
  canLower,
  canShorten,
  childrenOf,
  isList,
  isRank,
  type Spot,
  width,
} from "../../tree/layout.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Best } from "../best.ts";
import { type Attempts, eachSpot, missLimit, probing } from "../pass.ts";
import { deleteUnits, type Stretch, stretchOf } from "../units.ts";
import { simplifyColumns } from "./thin_long_lists.ts";
import { minimizeRuns } from "./minimize_runs.ts";

/** From so many lists on, the rest are first emptied in bulk. */
const MANY = 12;

/** Lowers a length, and deletes as many children, from anywhere, of each list that has that length. */
export function* deleteChildren(best: Best): Attempts {
  const widest = best.spots.reduce((most, { tree }) => Math.max(most, tree.children.length), 0);
  let [probes, lists] = [missLimit(best), 0];
  const isLength = (spot: Spot): boolean =>
    isList(spot) || canLower(spot) && spot.offset > 0 && !isRank(spot);
  for (const length of eachSpot(best, isLength)) {
    const { spots } = best;
    // A call for each of very many lists would take quadratic time.
    if (
      canShorten(length) && ++lists === MANY &&
      spots.slice(length.end).filter(canShorten).length > MANY
    ) {
      yield* minimizeRuns(best);
      if (best.spots !== spots) continue;
    }
    if (isList(length) && length.offset > 0) {
      yield* deleteUnits(best, [length], [stretchOf(length)]);
    }
    // Before the lists inside it are shortened one at a time.
    if (length.wideAncestor === undefined) yield* simplifyColumns(best, length.position);
    const isWorthProbing = best.spots === spots && length.offset > 0 && length.offset <= widest &&
      mayDrive(length, spots);
    if (!isWorthProbing || probes-- <= 0) continue;
    const { read, accepted, invalid } = yield probing([lowerBy(length, 1)]);
    const stretches = invalid ? [] : stretchesDrivenBy(length, spots, read);
    if (stretches.every(({ spot }) => spot === length)) continue;
    yield* deleteUnits(best, [length], stretches, Number(accepted));
    if (best.spots === spots && stretches.some(({ size }) => size > 1)) {
      yield* deleteUnits(
        best,
        [length],
        stretches.flatMap((stretch) => asColumns(stretch, length)),
      );
    }
  }
}

/** Whether a later list could take its length from this sample. Another element of its list cannot. */
const mayDrive = ({ tree, parent, end }: Spot, spots: ReadonlyArray<Spot>): boolean =>
  (tree.children.length === 0 || tree.kind === "list") &&
  (parent?.tree.kind === "list" ? parent.end : end) < spots.length;

/** The nodes that have fewer children in `read`, where `length` is lower by one. */
function stretchesDrivenBy(length: Spot, spots: ReadonlyArray<Spot>, read: Tree): Array<Stretch> {
  const stretches: Array<Stretch> = [];
  const stack: Array<[Spot, Tree]> = [[spots[0], read]];
  for (let pair = stack.pop(); pair !== undefined; pair = stack.pop()) {
    const [spot, after] = pair;
    const children = childrenOf(spots, spot);
    const size = children.length === 0 ? 0 : width(spot.tree) - width(after);
    // Where the length is drawn among the children that it drives, those up to it stay.
    const start = children.filter(({ position }) => position <= length.position).length;
    if (size > 0) {
      stretches.push({ spot, start, size, units: Math.floor((width(spot.tree) - start) / size) });
    }
    // A child that was cut off would have lost what the last one left did.
    const last = after.children.at(-1);
    const before = size > 0 ? spot.tree.children[after.children.length - 1] : undefined;
    const hasLost = before !== undefined && width(last!) < width(before);
    for (const child of children) {
      const counterpart = after.children[child.index] ?? (hasLost ? last : undefined);
      if (counterpart && child.end > length.position) stack.push([child, counterpart]);
    }
  }
  return stretches;
}

/** Reads a stretch as rows, one after another, that each lose a child. The last row comes first. */
function asColumns({ spot, start, size, units: most }: Stretch, length: Spot): Array<Stretch> {
  const units = Math.min(most, Math.max(length.sample, 1));
  return Array.from(
    { length: size },
    (_, row) => ({ spot, start: start + row * units, size: 1, units }),
  ).reverse();
}
