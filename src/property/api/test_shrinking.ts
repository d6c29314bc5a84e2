/** Properties of how a generator shrinks. @module */
import * as Effect from "effect/Effect";
import { within } from "../../gen/core.ts";
import { draw, expectGen } from "../../gen/runtime/parse.ts";
import type { Pure } from "../../gen/runtime/pure.ts";
import { noShrink } from "../../gen/manual/shrinking.ts";
import { andThen, GaveUp, Paused } from "../../gen/runtime/step.ts";
import { shrinkTreesOf } from "../../gen/manual/to_shrink_tree.ts";
import { printValues } from "../../report/text.ts";
import { Rng } from "../../picking/rng.ts";
import { evenly } from "../../picking/picking.ts";
import { makeRange } from "../../picking/range.ts";
import type { ShrinkTree } from "../../shrink_tree/shrink_tree.ts";
import { expectFunction, expectOneOf, expectOptions, Misuse } from "../../usage.ts";
import { snapshot } from "../../value/snapshot.ts";
import type { RunningCase } from "../run/case.ts";
import { checkAs } from "./check.ts";
import { forAll, makeProperty, type Property } from "./property.ts";
import { idleWork } from "../run/verdict.ts";

/** The most steps on one path. */
const MAX_LENGTH = 50;

/** The most steps that are tried from one value. The structural ones are of many more kinds. */
const MAX_WIDTH = { local: 50, structural: 200 };

/** The property that calls `body` with a seed, which would be no simpler for being smaller. */
function seeded(body: (seed: number, t: RunningCase) => unknown): Property {
  const seeds = noShrink(within(makeRange(0, 2 ** 31 - 1, evenly)));
  return makeProperty((t) => andThen(draw(seeds, t.cursor), (seed) => body(seed, t)));
}

/** Whether `claim` holds of the values. If not, or if it throws, they are the counterexample. */
function holdsOf<Values extends Array<unknown>>(
  t: RunningCase,
  claim: (...values: Values) => unknown,
  ...values: Values
): boolean {
  let holds = false;
  try {
    const result = claim(...snapshot(values));
    const work = idleWork(result);
    if (work !== undefined) throw new Misuse(`A test of shrinking returned ${work}`);
    return holds = result !== false;
  } finally {
    if (!holds) values.forEach((value) => t.witness?.add(value));
  }
}

/**
 * The property that every step of a shrink path keeps `relation`. Each case follows one path of
 * steps from a fresh value: local steps, or with `{ shrink: "structural" }` all those of the default
 * mode. The counterexample is the two values of the bad step.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen, Property } from "@whittle/check";
 *
 * const falls = (before: number, after: number) => before >= after;
 * Property.assertSync(Property.testShrinking(Gen.int({ min: 0, max: 99 }), falls));
 *
 * const wrapped = Gen.map(Gen.prim(), (n) => n % 100);
 * assert.throws(() => Property.assertSync(Property.testShrinking(wrapped, falls)));
 * ```
 */
export function testShrinking<A>(
  gen: Pure<A>,
  relation: (before: A, after: A) => boolean | void,
  options: { readonly shrink?: "local" | "structural" | undefined } = {},
): Property {
  expectGen("Property.testShrinking", "the first argument", gen);
  expectFunction("Property.testShrinking", "relation", relation);
  expectOptions("Property.testShrinking", options, ["shrink"]);
  const { shrink = "local" } = options;
  expectOneOf("Property.testShrinking", "shrink", shrink, ["local", "structural"]);
  const trees = shrinkTreesOf(gen, shrink);
  const follow = (tree: ShrinkTree<A>, rng: Rng, t: RunningCase): boolean => {
    for (let length = 0; length < MAX_LENGTH; length++) {
      const steps: Array<ShrinkTree<A>> = [];
      for (const step of tree.children) {
        if (!holdsOf(t, relation, tree.value, step.value)) {
          t.note("The first value shrinks to the second in one step");
          return false;
        }
        if (steps.push(step) === MAX_WIDTH[shrink]) break;
      }
      if (steps.length === 0) break;
      tree = rng.among(steps);
    }
    return true;
  };
  return seeded((seed, t) =>
    andThen(draw(trees, t.cursor), (tree) => follow(tree, new Rng(seed), t))
  );
}

/**
 * The property that shrinking always ends where it should. Each case checks `body` with a seed of its
 * own, and gives `isMinimum` the shrunk counterexample. A case in which `body` holds is discarded.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * const isShort = (xs: Array<number>) => xs.length < 2;
 * Property.assertSync(Property.testMinimum(Gen.array(Gen.int()), isShort, (xs) => `${xs}` === "0,0"));
 * ```
 */
export function testMinimum<A>(
  gen: Pure<A>,
  body: (value: A) => unknown,
  isMinimum: (value: A) => boolean | void,
): Property {
  const where = "Property.testMinimum";
  expectGen(where, "the first argument", gen);
  expectFunction(where, "body", body);
  expectFunction(where, "isMinimum", isMinimum);
  const property = forAll(gen, (value) => body(value));
  return seeded((seed, t) =>
    new Paused(Effect.map(checkAs(where, property, { seed, explain: false }), (result) => {
      if (result._tag !== "Falsified") return new GaveUp(`${where} found no failure to shrink`);
      if (result.counterexample.length === 0) throw result.error;
      t.note(`Shrinking ended here, from ${printValues(result.original)}`);
      return holdsOf(t, isMinimum, result.counterexample[0] as A);
    }))
  );
}
