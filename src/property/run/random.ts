/** Effect's `Random`, drawn from the sample tree so that it replays and shrinks. @module */
import * as Fiber from "effect/Fiber";
import type * as Random from "effect/Random";
import type { Cursor } from "../../tree/cursor.ts";
import { evenly } from "../../picking/picking.ts";
import { makeRange, type Range } from "../../picking/range.ts";
import { placeOf } from "../../gen/runtime/sampler.ts";

// Picked evenly, because code may count on random numbers not to repeat.
const fractions = makeRange(0, 2 ** 53 - 1, evenly);
const integers = makeRange(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, evenly);

/** Outside a case, as in the background fiber of a shared layer, `outer` answers. */
export function randomFromTree(outer: Random.Random): Random.Random {
  // A subtree apart, so that one more random number does not shift the draws after it.
  const subtrees = new WeakMap<object, Cursor>();
  const sample = (range: Range): number | undefined => {
    const fiber = Fiber.getCurrent();
    const place = fiber && placeOf(fiber);
    if (place === undefined) return undefined;
    if (!subtrees.has(place)) subtrees.set(place, place.cursor.fork());
    return subtrees.get(place)!.next().sample(range);
  };
  return {
    nextIntUnsafe: () => sample(integers) ?? outer.nextIntUnsafe(),
    nextDoubleUnsafe() {
      const steps = sample(fractions);
      return steps === undefined ? outer.nextDoubleUnsafe() : steps / 2 ** 53;
    },
  };
}
