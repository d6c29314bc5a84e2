import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as Semaphore from "effect/Semaphore";
import * as TestClock from "effect/testing/TestClock";
import { Fault, Gen, Property, Race } from "../../mod.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { borrowing, busy, together } from "../race/programs.ts";

const oneInterruption = /1 fault in 1 call\s+call 1 was interrupted/;
const atRisk = (effect) => Effect.exit(Fault.interrupt(effect));
const count = (max) => Gen.int({ min: 0, max });

/** Nothing is left open after `run(use, n)`. */
const closesAll = (run, isSound = false, work = undefined) =>
  Property.forAll(count(40), (n) => {
    const { pool, use } = borrowing(isSound, work);
    return Effect.map(run(use, n), () => pool.open === 0);
  });

const settings = {
  "on its own": (use) => atRisk(use),
  "after other work": (use, n) => atRisk(Effect.andThen(busy(n), use)),
  "in one of many calls": (use, n) => Effect.replicateEffect(atRisk(use), 1 + n % 5),
  "in a fork": (use) => atRisk(together(use, use)),
};

for (const [name, run] of Object.entries(settings)) {
  Deno.test(`a resource leaked on interruption is found, shrunk and replayed: ${name}`, () =>
    assertFinds(closesAll(run), { counterexample: [0], says: oneInterruption }));

  Deno.test(`acquireUseRelease leaks nothing: ${name}`, () => assertHolds(closesAll(run, true)));
}

Deno.test("scopes, permits and timeouts leak nothing, under any schedule", async () => {
  const nestings = [
    (use) => Race.explore(together(atRisk(use), atRisk(use))),
    (use) => atRisk(Race.explore(together(use, use))),
    (use) => Race.explore(atRisk(Effect.provide(together(use, use), TestClock.layer()))),
    (use) => Race.explore(atRisk(atRisk(use))),
  ];
  for (const nest of nestings) {
    const property = Property.gen(function* () {
      let open = 0;
      const lock = yield* Semaphore.make(1);
      const resource = Effect.acquireRelease(
        Effect.sync(() => open++),
        () => Effect.sync(() => open--),
      );
      yield* nest(resource.pipe(
        Effect.andThen(Effect.yieldNow),
        Effect.scoped,
        lock.withPermits(1),
        Effect.timeout("1 hour"),
      ));
      assert.equal(open, 0);
      assert.equal(yield* lock.takeIfAvailable(1), true);
    });
    await assertHolds(property, { runs: 120 });
  }
});

Deno.test("a fiber is interrupted while it waits, and its signal is aborted", () => {
  const property = Property.gen(function* () {
    let wasCancelled = false;
    const request = Effect.promise((signal) =>
      new Promise((resolve) => {
        let isPending = true;
        signal.addEventListener("abort", () => wasCancelled = isPending);
        setImmediate(() => setImmediate(() => resolve(isPending = false)));
      })
    );
    yield* atRisk(Effect.withSpan(request, "fetch"));
    return !wasCancelled;
  });
  return assertFinds(property, {
    says: /interrupted while it waited, at step \d+, in fetch/,
    count: 5,
  });
});

Deno.test("only the Effect is interrupted, and not where interruption is off", async () => {
  const seen = new Set();
  const property = Property.gen(function* () {
    const exit = yield* atRisk(Effect.as(busy(3), "whole"));
    seen.add(Exit.hasInterrupts(exit) ? "interrupted" : yield* exit);
    assert.equal(yield* Effect.uninterruptible(Fault.interrupt(Effect.as(busy(3), 1))), 1);
  });
  await assertHolds(property, { runs: 200 });
  assert.deepEqual([...seen].sort(), ["interrupted", "whole"]);
});

Deno.test("interrupting the caller ends the Effect before the caller's finalizers run", () =>
  assertHolds(
    Property.gen(function* () {
      const { pool, use } = borrowing(true, Effect.never);
      let leftOpen;
      const caller = Effect.ensuring(atRisk(use), Effect.sync(() => leftOpen = pool.open));
      yield* Fiber.interrupt(yield* Effect.forkChild(caller, { startImmediately: true }));
      return leftOpen === 0;
    }),
    { runs: 100 },
  ));
