/** Runs a generator on a sample tree that the user holds. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import { dual } from "effect/Function";
import * as Stream from "effect/Stream";
import { Picker } from "../picking/picker.ts";
import { evenly } from "../picking/picking.ts";
import { makeRange } from "../picking/range.ts";
import { stepsFrom } from "../shrink/steps.ts";
import { fromSeed, minimal } from "../tree/mod.ts";
import { Recording } from "../tree/recording.ts";
import { type SampleTree, SeededTree } from "../tree/sample_tree.ts";
import { refuse } from "../usage.ts";
import { type AnyGen, type Gen, map, within } from "./core.ts";
import { noShrink } from "./manual/shrinking.ts";
import { Discards } from "./runtime/discards.ts";
import { draw, expectGen } from "./runtime/parse.ts";
import { Places, Sampler, watchForks } from "./runtime/sampler.ts";
import { GaveUp, Paused } from "./runtime/step.ts";

/**
 * What {@link run} gives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * const parsed: Gen.Parsed<boolean> = Effect.runSync(Gen.run(Gen.boolean(), SampleTree.minimal));
 * assert.equal(parsed.value, false);
 * ```
 */
export interface Parsed<A, E = never, R = never> {
  /** What the generator read from the tree. */
  readonly value: A;
  /** The trees that are one local step simpler, made lazily. The generator accepts each of them. */
  readonly candidates: Stream.Stream<SampleTree, E, R>;
}

type Running<A, E, R> = Effect.Effect<Parsed<A, E, Exclude<R, Sampler>>, E, Exclude<R, Sampler>>;

/** Parses a recording. A part that needs Effect runs in a new fiber, with a sampler of its own. */
const read = <A>(gen: AnyGen<A>, { cursor }: Recording): AnyGen<A | GaveUp> =>
  Effect.suspend(() => {
    const step = draw(gen, cursor);
    if (!(step instanceof Paused)) return Effect.succeed(step);
    return Effect.updateContext(
      Effect.flatMap(Effect.forkChild(step.rest), Fiber.join),
      (context) => watchForks(Context.add(context, Sampler, new Places({ cursor }))),
    );
  });

/**
 * Parses `tree`, and gives the value and the trees that are one local step simpler. A minimal tree
 * has none. The Effect dies if the generator gives up on the tree.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import * as Stream from "effect/Stream";
 * import { Gen, SampleTree } from "@whittle/check";
 *
 * const size = Gen.int({ min: 0, max: 99 });
 * const { value, candidates } = Effect.runSync(Gen.run(size, SampleTree.fromSeed(1)));
 * for (const tree of Effect.runSync(Stream.runCollect(candidates))) {
 *   assert.ok(Effect.runSync(Gen.run(size, tree)).value < value);
 * }
 * ```
 */
export const run: {
  (tree: SampleTree): <A, E, R>(gen: Effect.Effect<A, E, R>) => Running<A, E, R>;
  <A, E, R>(gen: Effect.Effect<A, E, R>, tree: SampleTree): Running<A, E, R>;
} = dual(2, <A>(gen: AnyGen<A>, tree: SampleTree) => {
  expectGen("Gen.run", "the first argument", gen);
  if (!(tree instanceof SeededTree)) return refuse("Gen.run", "tree", "a SampleTree", tree);
  const { seed, known } = tree;
  return Effect.gen(function* () {
    const discards = new Discards();
    for (let attempt = 0;; attempt++) {
      const picker = known ? new Picker(seed) : Picker.forCase(seed, 0, attempt);
      const recording = new Recording(picker, known);
      const value = yield* read(gen, recording);
      if (!(value instanceof GaveUp)) {
        const steps = stepsFrom(recording.tree, seed, "local", (next) => read(gen, next));
        return { value, candidates: Stream.map(steps, ({ tree }) => new SeededTree(seed, tree)) };
      }
      if (known || discards.add(value.reason, picker.budget, 0)) {
        throw new Error(`Gen.run found no value in the tree: ${value.reason}`);
      }
    }
  });
});

/** A seed that stays as it was picked, since a smaller one would be no simpler. */
export const frozenSeeds: Gen<number> = noShrink(within(makeRange(0, 2 ** 32 - 1, evenly)));

/**
 * A sample tree, to give to {@link run}. It does not shrink. On the minimal tree it is that tree.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const parsed = Gen.flatMap(Gen.peek(), (tree) => Gen.run(Gen.word(), tree));
 * assert.ok(Gen.sample(parsed).every(({ value }) => value.length > 0));
 * ```
 */
export const peek = (): Gen<SampleTree> =>
  map(frozenSeeds, (seed) => seed === 0 ? minimal : fromSeed(seed));
