/**
 * How a generator says which tree it would read as a given value. An inverse is only a guess:
 * invert.ts checks it by parsing, so a wrong one can never give a wrong value.
 * @module
 */
import type * as Effect from "effect/Effect";
import type { Tree } from "../../tree/tree.ts";
import { makeKeyOf } from "../../value/key.ts";

/** A request for the tree that `gen` reads as `value`. */
export interface Part {
  readonly gen: Effect.Effect<unknown, unknown, unknown>;
  readonly value: unknown;
  /** The index or property at which the value lies in the one around it, for error messages. */
  readonly at?: PropertyKey | undefined;
  /** If set, a part that has no tree gets `undefined`. Otherwise it ends the whole inverse. */
  readonly isOptional?: boolean | undefined;
}

/**
 * The tree for a value. Where there is none it is `undefined`, or the reason, in words that follow
 * the value: "is not an array".
 */
export type Guess = Tree | string | undefined;

/** Yields each part and gets its tree back. This keeps deep values off the JavaScript stack. */
export type Inverting = Generator<Part, Guess, Tree>;

/** A plain function for a generator that runs no other, else a `function*`. It may throw. */
export type Inverse = (value: unknown) => Guess | Inverting;

/** The inverse of a generator that reads its node exactly as `gen` does. */
export const sameAs = (gen: Part["gen"]): Inverse =>
  function* (value) {
    return yield { gen, value };
  };

/** Whether two values are equal by structure. A lone `-0` differs from `0`. */
export function isSameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object") return false;
  const keyOf = makeKeyOf();
  return keyOf(a) === keyOf(b);
}
