/**
 * Runs fast-check's arbitraries as generators, so that a suite can move over one at a time.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { Property } from "@whittle/check";
 * import { fromArbitrary } from "@whittle/check/fast-check";
 *
 * Property.assertSync(Property.forAll(fromArbitrary(fc.nat()), (n) => n >= 0));
 * ```
 *
 * @module
 */
import { make, within } from "../gen/core.ts";
import { parse } from "../gen/runtime/parse.ts";
import { along } from "../gen/manual/shrinking.ts";
import { GuardedTree } from "../gen/manual/guarded_tree.ts";
import { seeds } from "../gen/numbers/wide.ts";
import { andThen } from "../gen/runtime/step.ts";
import type { Cursor } from "../tree/cursor.ts";
import { refuse } from "../usage.ts";
import { escapeText } from "../value/escape.ts";
import { printAs } from "../value/properties.ts";
import { randomFrom } from "./random.ts";
import { type Arbitrary, hasCloneMethod, ShrinkPaths } from "./shrink_paths.ts";

/**
 * An alias, because `deno doc --lint` takes the types of a namespace for private.
 * @ignore
 */
type Gen<A> = import("../gen/core.ts").Gen<A>;

/** Makes the report show a value with state as the case left it, as fast-check's report does. */
function reportAsUsed(value: object, cursor: Cursor): void {
  if (Array.isArray(value) || value.toString === Object.prototype.toString) return;
  Reflect.defineProperty(value, printAs, { value: () => escapeText(String(value)) });
  // A value with a fork in its tree is not parsed again for the report.
  cursor.fork();
}

/**
 * The values of a fast-check arbitrary, which shrink by its own shrinker. The generators around it
 * shrink as they always do, and its failures can be replayed and stored.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as fc from "fast-check";
 * import { Gen, Property } from "@whittle/check";
 * import { fromArbitrary } from "@whittle/check/fast-check";
 *
 * const lists = Gen.array(fromArbitrary(fc.nat()));
 * const small = Property.forAll(lists, (list) => list.every((n) => n < 100));
 * assert.throws(() => Property.assertSync(small), /\[100\]/);
 * ```
 */
export function fromArbitrary<A>(arbitrary: Arbitrary<A>): Gen<A> {
  if (typeof arbitrary?.generate !== "function" || typeof arbitrary.shrink !== "function") {
    refuse("fromArbitrary", "the argument", "an arbitrary of fast-check", arbitrary);
  }
  // One pick in 2, 3 or 4 is an edge case, as in fast-check's own first thousand runs.
  const generate = (seed: number) => arbitrary.generate(randomFrom(seed) as never, 2 + seed % 3);
  const values = along(
    within(seeds),
    (seed) => generate(seed).value,
    (seed) => new GuardedTree(new ShrinkPaths(arbitrary, () => generate(seed)).treeAt([])),
  );
  return make((cursor) =>
    andThen(parse(values, cursor), (value) => {
      if (hasCloneMethod(value)) reportAsUsed(value, cursor);
      return value;
    })
  );
}
