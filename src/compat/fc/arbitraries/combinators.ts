/** Arbitraries that repeat another, or change how it is picked and shrunk. @module */
import { make } from "../../../gen/core.ts";
import { parse } from "../../../gen/runtime/parse.ts";
import { gen } from "../../../gen/do_notation.ts";
import { finishNow } from "../../../gen/runtime/pure.ts";
import { GaveUp } from "../../../gen/runtime/step.ts";
import { Picker } from "../../../picking/picker.ts";
import { hasForks } from "../../../property/run/draws.ts";
import { Recorder, Recording } from "../../../tree/recording.ts";
import { Minimal } from "../../../tree/tree.ts";
import { expectInteger } from "../../../usage.ts";
import { snapshot } from "../../../value/snapshot.ts";
import { type Arbitrary, arbitrary, cloneIfNeeded, type Source, toGen } from "../arbitrary.ts";

/** A tuple of `N` values. */
export type CloneValue<T, N extends number, Rest extends Array<T> = []> = [number] extends [N]
  ? Array<T>
  : Rest["length"] extends N ? Rest
  : CloneValue<T, N, [T, ...Rest]>;

/** `count` equal values that share nothing but constants. */
export function clone<T, N extends number>(
  source: Source<T>,
  count: N,
): Arbitrary<CloneValue<T, N>> {
  expectInteger("fc.clone", "the count", count, 0);
  const values = toGen("fc.clone", source);
  const read = (cursor: Recorder) => finishNow("fc.clone", parse(values, cursor), cursor);
  return arbitrary(make((cursor) => {
    // The search records no tree, and the copies are made by reading one again.
    const recorder = cursor instanceof Recorder ? cursor : new Recording(cursor.picker).cursor;
    const first = read(recorder);
    if (first instanceof GaveUp) return first;
    // A function or a stream draws as it is used, so its tree is not yet whole.
    const copy = hasForks(recorder.node)
      ? () => snapshot(cloneIfNeeded(first))
      : () => read(new Recording(new Picker(0), recorder.node, Minimal).cursor);
    return Array.from({ length: count }, (_, i) => i === 0 ? first : copy()) as CloneValue<T, N>;
  }));
}

/** Chains from a value of `start` until `chainer` gives no arbitrary, and gives the last value. */
export const chainUntil = <T>(
  start: Source<T>,
  chainer: (previous: T) => Source<T> | undefined,
): Arbitrary<T> =>
  arbitrary(gen(function* () {
    let value = yield* toGen("fc.chainUntil", start);
    for (let next; (next = chainer(value)) !== undefined;) {
      value = yield* toGen("fc.chainUntil", next);
    }
    return value;
  }));

/** The same values, which do not shrink. */
export const noShrink = <T>(source: Source<T>): Arbitrary<T> =>
  arbitrary(toGen("fc.noShrink", source)).noShrink();

/** The same values, picked without bias. */
export const noBias = <T>(source: Source<T>): Arbitrary<T> =>
  arbitrary(toGen("fc.noBias", source)).noBias();

/** A limit of 0 stops shrinking. Any other has no effect, since shrinking is limited by time. */
export const limitShrink = <T>(source: Source<T>, maxShrinks: number): Arbitrary<T> =>
  maxShrinks > 0 ? arbitrary(toGen("fc.limitShrink", source)) : noShrink(source);
