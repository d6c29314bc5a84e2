/** Generators written as a `function*`. @module */
import { expectFunction } from "../usage.ts";
import { type AnyGen, type Derived, make } from "./core.ts";
import { draw, drive, isGen, runAt } from "./runtime/parse.ts";

/**
 * Draws with `yield*`, as in `Effect.gen`. Other Effects may be yielded too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const span = Gen.gen(function* () {
 *   const end = yield* Gen.int({ min: 0, max: 99 });
 *   return { start: yield* Gen.int({ min: 0, max: end }), end };
 * });
 * assert.ok(Gen.sample(span).every(({ start, end }) => start <= end));
 * ```
 */
export function gen<G extends AnyGen, A>(body: () => Generator<G, A, never>): Derived<A, G> {
  expectFunction("Gen.gen", "the body", body);
  return make((cursor) =>
    drive(
      "Gen.gen",
      cursor,
      body(),
      (next) => isGen(next) ? draw(next, cursor) : runAt(next, cursor),
    )
  );
}
