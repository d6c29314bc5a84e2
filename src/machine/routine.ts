/**
 * Runs a machine's plain, async and Effect parts, each at its own cost: a routine stays off Effect's
 * runtime until it meets an Effect, and awaits a row of promises with no fiber in between.
 * @module
 */
import * as Effect from "effect/Effect";
import { constVoid } from "effect/Function";
import type { AnyGen } from "../gen/core.ts";
import { andThen, finish, Paused, type Step } from "../gen/runtime/step.ts";

type Work = AnyGen | Promise<unknown>;

/** Code that yields what it waits for, and gets its value back. A failure there ends it. */
export type Routine<A = void> = Generator<Work, A, unknown>;

type Turn = IteratorResult<Work, unknown>;

/** Runs the routine as far as it goes at once. Its `finally` blocks run however it ends. */
export function start(routine: Routine<unknown>): Step<unknown> {
  const first = routine.next();
  if (first.done) return first.value;
  const resume = (value: unknown): AnyGen => follow(routine.next(value));
  const follow = ({ done, value }: Turn): AnyGen =>
    done
      ? Effect.succeed(value)
      : value instanceof Promise
      ? Effect.flatMap(whilePromised(routine, value), follow)
      : Effect.flatMap(value, resume);
  return new Paused(Effect.ensuring(follow(first), Effect.sync(() => routine.return(undefined))));
}

/** Runs the routine on from `promise`, to its first turn that is not another promise. */
function whilePromised(routine: Routine<unknown>, promise: Promise<unknown>): Effect.Effect<Turn> {
  // A switch may hold the fiber before it gets here, and meanwhile a rejection would be unhandled.
  promise.catch(constVoid);
  return Effect.callback<Turn>((end) => {
    let isInterrupted = false;
    const fail = (error: unknown): void => end(Effect.die(error));
    const resume = (value: unknown): void => {
      if (isInterrupted) return;
      try {
        const turn = routine.next(value);
        if (!turn.done && turn.value instanceof Promise) turn.value.then(resume, fail);
        else end(Effect.succeed(turn));
      } catch (error) {
        fail(error);
      }
    };
    promise.then(resume, fail);
    return Effect.sync(() => void (isInterrupted = true));
  });
}

/**
 * Runs `use` on what was `made`, and then `release` however that ends. If both fail, the error is
 * that of `use`. What is still being made is waited for, since only then can it be released.
 */
export function bracket(
  made: Step<unknown>,
  use: (value: unknown) => Step<unknown>,
  release: (value: unknown) => Step<unknown>,
): Step<unknown> {
  if (!(made instanceof Paused)) {
    const used = attempt(() => use(made));
    if (!(used instanceof Paused)) return andThen(release(made), () => used);
    return bracket(new Paused(Effect.succeed(made)), () => used, release);
  }
  return new Paused(
    Effect.acquireUseRelease(finish(made), (value) => finish(use(value)), (value, exit) => {
      const releasing = Effect.suspend(() => finish(release(value)));
      return Effect.asVoid(exit._tag === "Success" ? releasing : Effect.exit(releasing));
    }),
  );
}

function attempt(run: () => Step<unknown>): Step<unknown> {
  try {
    return run();
  } catch (error) {
    return new Paused(Effect.die(error));
  }
}
