/**
 * Runs a machine's plain, async and Effect parts cheaply. A coroutine does not use Effect's runtime
 * until it yields something, and it awaits consecutive promises without returning to its fiber.
 * @module
 */
import * as Effect from "effect/Effect";
import { constVoid } from "effect/Function";
import type { AnyGen } from "../gen/core.ts";
import { andThen, finish, Paused, type Step } from "../gen/runtime/step.ts";

type Work = AnyGen | Promise<unknown>;

/** Code that yields what it waits for, and gets its value back. A failure there ends it. */
export type Coroutine<A = void> = Generator<Work, A, unknown>;

type Resumption = IteratorResult<Work, unknown>;

/** Runs the coroutine as far as it goes at once. Its `finally` blocks run however it ends. */
export function start(coroutine: Coroutine<unknown>): Step<unknown> {
  const first = coroutine.next();
  if (first.done) return first.value;
  const resume = (value: unknown): AnyGen => follow(coroutine.next(value));
  const follow = ({ done, value }: Resumption): AnyGen =>
    done
      ? Effect.succeed(value)
      : value instanceof Promise
      ? Effect.flatMap(whilePromised(coroutine, value), follow)
      : Effect.flatMap(value, resume);
  return new Paused(Effect.ensuring(follow(first), Effect.sync(() => coroutine.return(undefined))));
}

/** Awaits `promise`, and resumes the coroutine until it yields something other than a promise. */
function whilePromised(
  coroutine: Coroutine<unknown>,
  promise: Promise<unknown>,
): Effect.Effect<Resumption> {
  // A switch may hold the fiber before it gets here, and meanwhile a rejection would be unhandled.
  promise.catch(constVoid);
  return Effect.callback<Resumption>((end) => {
    let isInterrupted = false;
    const fail = (error: unknown): void => end(Effect.die(error));
    const resume = (value: unknown): void => {
      if (isInterrupted) return;
      try {
        const turn = coroutine.next(value);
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
