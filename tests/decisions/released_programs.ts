/** Failing properties whose tokens, made by the first release, are in released_tokens.json. */
import * as Clock from "effect/Clock";
import * as Effect from "effect/Effect";
import * as Ref from "effect/Ref";
import * as TestClock from "effect/testing/TestClock";

const together = (...effects) => Effect.all(effects, { concurrency: "unbounded" });
const increment = (ref) => Effect.tap(Ref.get(ref), (n) => Ref.set(ref, n + 1));

export function releasedPrograms({ Fault, Gen, Machine, Property, Race }) {
  const counts = (first, second) =>
    Property.gen(function* () {
      const ref = yield* Ref.make(0);
      const both = together(...[first, second].map((one) => Effect.andThen(one, increment(ref))));
      yield* Race.explore(Effect.provide(both, TestClock.layer()));
      return (yield* Ref.get(ref)) === 2;
    });
  const tickets = (setup, run) =>
    Machine.make({ initial: 0, setup }).pipe(Machine.command("take", {
      input: Gen.int({ min: 0, max: 3 }),
      run,
      check: (model, _input, output) => output === model,
      next: (model) => model + 1,
    }));
  const takeAsync = async (box) => {
    const n = await box.n;
    return (box.n = n + 1) - 1;
  };
  return {
    sleeps: counts(Effect.sleep(5), Effect.sleep(5)),
    adjust: counts(Effect.sleep(5), TestClock.adjust(4).pipe(Effect.andThen(Effect.sleep(1)))),
    setTime: counts(
      Effect.andThen(Effect.sleep(2), Effect.sleep(8)),
      TestClock.setTime(7).pipe(
        Effect.andThen(Clock.currentTimeMillis),
        Effect.andThen(Effect.sleep(3)),
      ),
    ),
    delay: counts(Fault.delay(Effect.void, 3), Effect.sleep(3)),
    interrupt: Property.gen(function* () {
      let open = 0;
      const use = Effect.all([
        Effect.yieldNow,
        Effect.sync(() => open++),
        Effect.sync(() => open--),
      ]);
      yield* Effect.exit(Fault.interrupt(use));
      return open === 0;
    }),
    parallel: Machine.parallel(tickets(() => Ref.make(0), increment)),
    parallelAsync: Machine.parallel(tickets(() => ({ n: 0 }), takeAsync)),
    sequentialFaults: Machine.sequential(
      tickets(
        () => Ref.make(0),
        (ref) => Effect.eventually(Effect.tap(increment(ref), Fault.inject(Effect.void, "lost"))),
      ),
    ),
  };
}
