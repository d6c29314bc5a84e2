/** Work that is synchronous unless one of its steps gives a promise. @module */
import { isPromiseLike } from "effect/Predicate";

/** Steps that yield values which may be promises, and get back what those resolve to. */
export type Steps<T> = Generator<unknown, T, unknown>;

/** The result of the steps, or a promise of it once one has had to be waited for. */
export function runSteps<T>(steps: Steps<T>, step = steps.next()): T | Promise<T> {
  while (!step.done && !isPromiseLike(step.value)) step = steps.next(step.value);
  if (step.done) return step.value;
  return Promise.resolve(step.value).then(
    (value) => runSteps(steps, steps.next(value)),
    (error) => runSteps(steps, steps.throw(error)),
  );
}

/** The `await` of {@link Steps}. */
export function* waitFor<T>(value: T | PromiseLike<T>): Steps<T> {
  return (yield value) as T;
}
