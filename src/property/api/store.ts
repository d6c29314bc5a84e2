/** Where failures are kept between runs. @module */
import type * as Effect from "effect/Effect";

/**
 * Keeps replay tokens under the names of tests. A store that fails costs a note in the report,
 * never the result.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 * import { memory } from "@whittle/check/store";
 *
 * const store: Property.Store = memory();
 * const small = Property.forAll(Gen.int(), (n) => n < 5);
 * Effect.runSync(Property.check(small, { store, name: "small" }));
 * assert.equal(Effect.runSync(store.load("small")).length, 1);
 * ```
 */
export interface Store {
  /** The tokens saved under `name`. An entry that cannot be read gives its place and problem. */
  load(name: string): Effect.Effect<ReadonlyArray<string | { readonly problem: string }>, unknown>;
  /** Adds a token, unless it is there already. */
  save(name: string, token: string): Effect.Effect<void, unknown>;
  /** Removes a token that `load` gave, if it is still there. */
  remove(name: string, token: string): Effect.Effect<void, unknown>;
}
