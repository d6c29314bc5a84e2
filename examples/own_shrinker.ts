/** A small shrinker on `Gen.run`: take the first simpler tree that still fails, until none does. */
import * as Effect from "effect/Effect";
import * as Option from "effect/Option";
import * as Stream from "effect/Stream";
import { Gen, SampleTree } from "../mod.ts";

/** The values on the way from `start` to a local minimum. */
const shrinkPath = <A>(gen: Gen.Gen<A>, fails: (value: A) => boolean, start: Gen.Parsed<A>) =>
  Effect.gen(function* () {
    const path: Array<A> = [];
    for (let best = Option.some(start); Option.isSome(best);) {
      path.push(best.value.value);
      best = yield* best.value.candidates.pipe(
        Stream.mapEffect((tree) => Gen.run(gen, tree)),
        Stream.filter(({ value }) => fails(value)),
        Stream.runHead,
      );
    }
    return path;
  });

const percent = Gen.int({ min: 0, max: 100 });
const pairs = Gen.tuple(percent, percent);
const fails = ([x, y]: [number, number]) => x >= 12 && y >= 34;

const search = Effect.gen(function* () {
  for (let seed = 0;; seed++) {
    const parsed = yield* Gen.run(pairs, SampleTree.fromSeed(seed));
    if (fails(parsed.value)) return yield* shrinkPath(pairs, fails, parsed);
  }
});

console.log(Effect.runSync(search).map((pair) => JSON.stringify(pair)).join(" -> "));
