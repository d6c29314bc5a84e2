/** Lowers one sample at a time. @module */
import { setSample } from "../../tree/edits.ts";
import { canLower, isChoice, isList, type Spot } from "../../tree/layout.ts";
import type { Best } from "../best.ts";
import { type Attempts, eachSpot, lowering, type Pass, patience } from "../pass.ts";
import { inwards, slide } from "../slide.ts";

/** Lowers one sample as far as it goes, stepping over up to `steps` invalid values in a row. */
function* lower(best: Best, spot: Spot, steps: number): Attempts {
  const { min, max, origin } = spot.range;
  const hopeful = !best.settled.has(spot.sample);
  const distance = spot.distance -
    (yield* slide(best, [inwards(spot)], spot.distance, { steps, hopeful }));
  // In the order 0, 1, -1, 2, -2, the value before this one lies on the other side of the origin.
  const mirrored = spot.offset > 0
    ? -Math.min(distance - 1, origin - min)
    : Math.min(distance, max - origin);
  if (distance === 0 || mirrored === 0) return;
  if (!(yield lowering([setSample(spot, origin + mirrored)])).accepted) return;
  const across = best.spots[spot.position];
  if (across !== undefined && canLower(across)) {
    yield* slide(best, [inwards(across)], across.distance, { steps, hopeful });
  }
}

const lowerEach = (wanted: (spot: Spot) => boolean, steps: (best: Best) => number): Pass =>
  function* (best) {
    for (const spot of eachSpot(best, wanted)) yield* lower(best, spot, steps(best));
  };

/** Lowers one sample at a time, as far as it goes. */
export const lowerSamples: Pass = lowerEach(canLower, () => 0);

/** The same for what is neither a length nor a choice, stepping over what a filter rejects. */
export const lowerValues: Pass = lowerEach(
  (spot) => canLower(spot) && !isList(spot) && !isChoice(spot),
  patience,
);
