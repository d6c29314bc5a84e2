/** Concurrent programs. Each gives whether it ended well, and has a sound twin. */
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Ref from "effect/Ref";
import * as Semaphore from "effect/Semaphore";
import * as SynchronizedRef from "effect/SynchronizedRef";

export const together = (...effects) => Effect.all(effects, { concurrency: "unbounded" });

export const times = (count, effect) =>
  Effect.gen(function* () {
    for (let i = 0; i < count; i++) yield* effect;
  });

export const busy = (steps) => times(steps, Effect.sync(() => {}));

export const increment = (ref, isSound = false) =>
  isSound ? Ref.update(ref, (n) => n + 1) : Effect.gen(function* () {
    yield* Ref.set(ref, (yield* Ref.get(ref)) + 1);
  });

/** A fiber for each of `places`, which says where in that fiber its one increment comes. */
export const counting = (...places) => (isSound = false) =>
  Effect.gen(function* () {
    const ref = yield* Ref.make(0);
    yield* together(...places.map((place) => place(increment(ref, isSound))));
    return (yield* Ref.get(ref)) === places.length;
  });

export const atOnce = (effect) => effect;
export const after = (first) => (effect) => Effect.andThen(first, effect);
export const between = (first, last) => (effect) => Effect.all([first, effect, last]);

export const lostUpdate = counting(atOnce, atOnce);

export const lateLostUpdate = counting(atOnce, after(times(20, Effect.yieldNow)));

export const cacheFill = (isSound = false) =>
  Effect.gen(function* () {
    let loads = 0;
    const load = Effect.sync(() => ++loads);
    const cache = yield* SynchronizedRef.make(undefined);
    const lookUp = isSound
      ? SynchronizedRef.updateEffect(cache, (known) => known ? Effect.succeed(known) : load)
      : Effect.gen(function* () {
        if (!(yield* SynchronizedRef.get(cache))) yield* SynchronizedRef.set(cache, yield* load);
      });
    yield* together(lookUp, lookUp, lookUp);
    return loads === 1;
  });

export const twoLocks = (isSound = false) =>
  Effect.gen(function* () {
    const [a, b] = [yield* Semaphore.make(1), yield* Semaphore.make(1)];
    const both = (outer, inner) => outer.withPermits(1)(inner.withPermits(1)(Effect.void));
    yield* together(
      Effect.withSpan(both(a, b), "pay"),
      Effect.withSpan(isSound ? both(a, b) : both(b, a), "refund"),
    );
    return true;
  });

/** Opens something, works, and closes it. The unsound one installs its finalizer a step late. */
export function borrowing(isSound = false, work = busy(3)) {
  const pool = { open: 0 };
  const [open, close] = [Effect.sync(() => pool.open++), Effect.sync(() => pool.open--)];
  const use = isSound
    ? Effect.acquireUseRelease(open, () => work, () => close)
    : Effect.andThen(open, Effect.ensuring(work, close));
  return { pool, use };
}

export const cancelledBorrow = (isSound = false) =>
  Effect.gen(function* () {
    const { pool, use } = borrowing(isSound);
    const fiber = yield* Effect.forkChild(use);
    yield* Effect.yieldNow;
    yield* Fiber.interrupt(fiber);
    return pool.open === 0;
  });

/** Fails only if the reader runs after the first write, and the second write before it is done. */
export const tornRead = (padding = Effect.void) =>
  Effect.gen(function* () {
    const ref = yield* Ref.make(0);
    const write = Effect.all([padding, Ref.set(ref, 1), Ref.set(ref, 2), padding]);
    const read = Effect.all([padding, Ref.get(ref), Ref.get(ref), padding]);
    const [, [, first, second]] = yield* together(write, read);
    return !(first === 1 && second === 2);
  });
