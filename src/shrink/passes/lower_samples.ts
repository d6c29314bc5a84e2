/** Lowers one sample at a time. @module */
import { setSample } from "../../tree/edits.ts";
import { canLower, isChoice, isList, isRank, type Spot } from "../../tree/layout.ts";
import type { Best } from "../best.ts";
import { type Attempts, eachSpot, lowering, missLimit, type Pass, shareOfRound } from "../pass.ts";
import { inwards, slide } from "../slide.ts";

/** Lowers one sample as far as it goes, stepping over up to `steps` invalid values in a row. */
function* lower(best: Best, spot: Spot, steps: number): Attempts {
  const { min, max, origin } = spot.range;
  const expectsProgress = !best.settled.has(spot.sample);
  const distance = spot.distance -
    (yield* slide(best, [inwards(spot)], spot.distance, { steps, expectsProgress }));
  // In the order 0, 1, -1, 2, -2, the value before this one lies on the other side of the origin.
  const mirrored = spot.offset > 0
    ? -Math.min(distance - 1, origin - min)
    : Math.min(distance, max - origin);
  if (distance === 0 || mirrored === 0) return;
  if (!(yield lowering([setSample(spot, origin + mirrored)])).accepted) return;
  const across = best.spots[spot.position];
  if (across !== undefined && canLower(across)) {
    yield* slide(best, [inwards(across)], across.distance, { steps, expectsProgress });
  }
}

const lowerEach = (wanted: (spot: Spot) => boolean, steps: (best: Best) => number): Pass =>
  function* (best) {
    for (const spot of eachSpot(best, wanted, shareOfRound(best, Infinity))) {
      // After many misses, the samples that were searched before make way for those that were not.
      const isSkipped = spot.wideAncestor && best.settled.has(spot.sample) &&
        best.misses > missLimit(best);
      if (!isSkipped) yield* lower(best, spot, steps(best));
    }
  };

/** Lowers one sample at a time, as far as it goes. */
export const lowerSamples: Pass = lowerEach(canLower, () => 0);

/** The same for what is no length, choice or rank, stepping over what a filter rejects. */
export const lowerValues: Pass = lowerEach(
  (spot) => canLower(spot) && !isList(spot) && !isChoice(spot) && !isRank(spot),
  missLimit,
);
