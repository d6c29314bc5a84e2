/**
 * The result of a parser. A parser is plain synchronous code until it meets something that needs Effect's
 * runtime; it then pauses, and returns the rest of its work. So each generator is written once,
 * and a pure one never leaves the fast path.
 * @module
 */
import * as Effect from "effect/Effect";
import type { Closer } from "../../picking/budget.ts";
import { GaveUp, Halt } from "../../picking/halt.ts";
import { Paused, type Rest } from "./paused.ts";

export { GaveUp, Halt, Paused };

/** The result of a parser. */
export type Step<A> = A | GaveUp | Paused<A>;

/** An Effect that finishes the step. */
export const finish = <A>(step: Step<A>): Rest<A> =>
  step instanceof Paused ? step.rest : Effect.succeed(step);

/** Goes on with the step's value, or its giving up, as soon as there is one. */
export const whenDone = <A, B>(step: Step<A>, next: (done: A | GaveUp) => Step<B>): Step<B> =>
  step instanceof Paused ? step.within<B>(next) : next(step);

/** Goes on with the step's value, unless it gives up. */
export const andThen = <A, B>(step: Step<A>, next: (value: A) => Step<B>): Step<B> =>
  step instanceof Halt ? afterHalt(step, next) : next(step);

// A separate function, because a closure in `andThen` would cost an allocation on the fast path too.
const afterHalt = <A, B>(step: Step<A>, next: (value: A) => Step<B>): Step<B> =>
  whenDone(step, (done) => done instanceof GaveUp ? done : next(done));

/** Closes `closer` when the step is over, however it ends. */
export function ensuring<A>(run: () => Step<A>, closer: Closer): Step<A> {
  let step: Step<A> | undefined;
  try {
    step = run();
    return step instanceof Paused ? step.within(closer) : step;
  } finally {
    if (!(step instanceof Paused)) closer.close();
  }
}

/** What a {@link loop}'s body returns to be run again. */
export const again: unique symbol = Symbol("again");

/** Runs `body` until it gives something other than {@link again}, on a stack that does not grow. */
export function loop<A>(body: () => Step<A | typeof again>): Step<A> {
  let step = body();
  while (step === again) step = body();
  if (!(step instanceof Paused)) return step;
  return whenDone(step, (done) => done === again ? loop(body) : done as A | GaveUp);
}
