/** Stored failures in a map, or in an Effect `KeyValueStore`. @module */
import * as Effect from "effect/Effect";
import { refuse } from "../usage.ts";
import { type Store, storeOn } from "./entries.ts";

/**
 * Only the type: the module would load Schema and SQL.
 * @ignore
 */
type KeyValueStore = import("effect/persistence/KeyValueStore").KeyValueStore;

/**
 * Keeps failures for as long as the store itself lives.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import { Gen, Property } from "@whittle/check";
 * import { memory } from "@whittle/check/store";
 *
 * const small = Property.forAll(Gen.int(), (n) => n < 5);
 * const check = Property.check(small, { name: "small", store: memory() });
 * Effect.runSync(check);
 * assert.equal(Effect.runSync(check).runs, 1);
 * ```
 */
export function memory(): Store {
  const texts = new Map<string, string>();
  return storeOn({
    placeOf: (key) => key,
    keys: Effect.sync(() => [...texts.keys()]),
    get: (key) => Effect.sync(() => texts.get(key)),
    set: (key, text) => Effect.sync(() => texts.set(key, text)),
    remove: (key) => Effect.sync(() => texts.delete(key)),
  });
}

/**
 * Keeps each failure under a key of its own in an Effect `KeyValueStore`, and leaves other keys
 * alone. Checks on many machines may share it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Effect from "effect/Effect";
 * import * as KeyValueStore from "effect/persistence/KeyValueStore";
 * import { Gen, Property } from "@whittle/check";
 * import { fromKeyValueStore } from "@whittle/check/store";
 *
 * const program = Effect.gen(function* () {
 *   const shared = yield* KeyValueStore.KeyValueStore;
 *   const small = Property.forAll(Gen.int(), (n) => n < 5);
 *   yield* Property.check(small, { name: "small", store: fromKeyValueStore(shared) });
 *   assert.equal(yield* shared.size, 1);
 * });
 * await Effect.runPromise(Effect.provide(program, KeyValueStore.layerMemory));
 * ```
 */
export function fromKeyValueStore(store: KeyValueStore): Store {
  if (typeof store?.get !== "function" || !Effect.isEffect(store.keys)) {
    refuse("fromKeyValueStore", "store", "a KeyValueStore, not its tag or its layer", store);
  }
  return storeOn({
    placeOf: (key) => key,
    keys: store.keys,
    get: (key) => store.get(key),
    set: (key, text) => store.set(key, text),
    remove: (key) => store.remove(key),
  });
}
