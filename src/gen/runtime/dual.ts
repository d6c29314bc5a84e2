/** Lets a combinator whose options may be left out work data-first and in `pipe`. @module */
import * as Effect from "effect/Effect";

const isOptions = (value: unknown): boolean =>
  typeof value === "object" && value !== null && !Effect.isEffect(value) &&
  Object.getPrototypeOf(value) === Object.prototype;

/**
 * `body(gen, options?)`, also callable as `(options?)(gen)`. Only a lone plain object counts as
 * options, so that a wrong first argument is still refused at the call.
 */
export const withOptions = <Signatures>(
  body: (gen: never, options?: never) => unknown,
): Signatures =>
  ((...args: [never?, never?]) =>
    args.length === 0 || (args.length === 1 && isOptions(args[0]))
      ? (gen: never) => body(gen, args[0])
      : body(args[0]!, args[1])) as Signatures;
