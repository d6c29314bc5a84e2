/** Sends many samples to their origins at once. @module */
import { type Change, setSample } from "../../tree/edits.ts";
import {
  canLower,
  isChoice,
  isItem,
  isLeaf,
  isList,
  isRank,
  type Spot,
} from "../../tree/layout.ts";
import { Minimal } from "../../tree/tree.ts";
import { lowering, type Pass } from "../pass.ts";
import { trim } from "../trim.ts";

const MANY = 16;

/** If the failure needs either of two samples, the earlier is kept, or with `keepsLater` the later. */
const minimizing = (wanted: (spot: Spot) => boolean, keepsLater = false): Pass =>
  function* (best) {
    const isWanted = (spot: Spot): boolean => canLower(spot) && wanted(spot);
    const all = best.spots.filter(isWanted);
    // A value at which a search ended is known to matter, unless many were lowered to it at once.
    const isKnown = (spot: Spot): boolean =>
      all.length <= MANY && isLeaf(spot) && best.settled.has(spot.sample);
    const positions = all.filter((spot) => !isKnown(spot)).map((spot) => spot.position);
    if (keepsLater) positions.reverse();
    yield* trim(best, positions.length, function* (from, to) {
      const ends = [positions[from], positions[to - 1]];
      const [first, last] = [Math.min(...ends), Math.max(...ends)];
      const goes = (spot: Spot): boolean =>
        spot.position >= first && spot.position <= last && isWanted(spot);
      const changes = minimize(best.spots, goes);
      return changes.length > 0 && (yield lowering(changes)).accepted;
    });
  };

/** Sends runs of samples to their origins. A subtree that is left with nothing becomes Minimal. */
export const minimizeRuns: Pass = minimizing(() => true);

/** The same, without what other passes have tried: lengths, ranks, and the choices that are list items. */
export const minimizeValues: Pass = minimizing((spot) =>
  !isList(spot) && !isRank(spot) && !(isChoice(spot) && isItem(spot))
);

/** The same, but from the start. That is safe only for leaves, which move no later position. */
export const minimizeEarlyLeaves: Pass = minimizing(isLeaf, true);

/** Minimizes the samples for which `goes` holds, in subtrees as big as can be. */
function minimize(spots: ReadonlyArray<Spot>, goes: (spot: Spot) => boolean): Array<Change> {
  const staying = [0];
  for (const spot of spots) {
    staying.push(staying[spot.position] + Number(canLower(spot) && !goes(spot)));
  }
  const changes: Array<Change> = [];
  for (let position = 0; position < spots.length;) {
    const spot = spots[position];
    const whole = !spot.pinned && staying[spot.end] === staying[position];
    if (whole && spot.lowerable > 0) changes.push([spot, () => Minimal]);
    else if (goes(spot)) changes.push(setSample(spot, spot.range.origin));
    position = whole ? spot.end : position + 1;
  }
  return changes;
}
