import assert from "node:assert/strict";
import * as Clock from "effect/Clock";
import * as Effect from "effect/Effect";
import * as Ref from "effect/Ref";
import * as Schedule from "effect/Schedule";
import * as TestClock from "effect/testing/TestClock";
import { Fault, Gen, Property, Race } from "../../mod.ts";
import { assertRefuses, falsify } from "../outcomes.ts";
import { assertFinds, assertHolds, assertUsuallyFinds } from "../decisions/findings.ts";
import { increment, times, together } from "../race/programs.ts";

const oneFault = /\b1 fault in/;
const flaky = Fault.inject(Effect.void, "offline");
const onTestClock = { layer: TestClock.layer() };
const always = (effect) => Property.forAll(() => effect);

/** Pays each amount, with retries, to a bank that may refuse a request or lose its answer. */
const paying = ({ isSound = false, attempt = (request) => request, concurrency = 1 } = {}) =>
  Property.forAll(Gen.array(Gen.int({ min: 0, max: 1000 })), (amounts) => {
    const charged = amounts.map(() => 0);
    const pay = (amount, id) =>
      Effect.sync(() => charged[id] = isSound ? amount : charged[id] + amount).pipe(
        Fault.inject("refused"),
        Effect.tap(Fault.inject(Effect.void, "answer lost")),
        attempt,
        Effect.retry({ times: 3 }),
        Effect.ignore,
      );
    return Effect.map(
      Effect.forEach(amounts, pay, { concurrency }),
      () => charged.every((total, id) => total <= amounts[id]),
    );
  });

const styles = {
  "one after another": {},
  "with a fiber for each attempt": { attempt: Effect.timeout("1 hour") },
  "all at once": { concurrency: "unbounded" },
};

for (const [name, style] of Object.entries(styles)) {
  Deno.test(`a retry that charges twice is found, shrunk and replayed: ${name}`, () =>
    assertFinds(paying(style), {
      counterexample: [[1]],
      says: /1 fault in 4 calls\s+call 2 failed with "answer lost"/,
    }));

  Deno.test(`a retry that cannot charge twice passes: ${name}`, () =>
    assertHolds(paying({ ...style, isSound: true })));
}

Deno.test("a fault comes in place of the Effect, with the very error", async () => {
  const [error, seen] = [new Error("down"), new Set()];
  const property = Property.gen(function* () {
    let runs = 0;
    const result = yield* Effect.catch(
      Fault.inject(Effect.sync(() => ++runs), error),
      Effect.succeed,
    );
    assert.equal(result, runs === 0 ? error : 1);
    seen.add(runs);
  });
  await assertHolds(property, { runs: 100 });
  assert.equal(seen.size, 2);
});

Deno.test("three faults in a row turn up in an ordinary run, also at one call among others", async () => {
  await assertUsuallyFinds(always(Effect.retry(flaky, { times: 2 })));
  await assertFinds(always(Effect.retry(flaky, { times: 2 })), { says: /3 faults in 3 calls/ });
  const second = Effect.andThen(Effect.ignore(Fault.inject(Effect.sync(() => {}), "log")), flaky);
  await assertUsuallyFinds(always(Effect.retry(second, { times: 2 })));
  await assertFinds(always(Effect.retry(second, { times: 2 })), { says: /3 faults in 6 calls/ });
});

Deno.test("every burst ends", () =>
  assertHolds(always(times(20, Effect.eventually(flaky))), { runs: 200 }));

Deno.test("a fault that matters only late in a long case is found, and the rest go", () => {
  const last = Fault.inject(Effect.sync(() => {}), "at the end");
  return assertFinds(always(Effect.andThen(times(200, Effect.ignore(flaky)), last)), {
    says: /1 fault in 201 calls\s+call 201 failed/,
  });
});

Deno.test("a failure that needs no fault is reported with none", async () => {
  const { report } = await falsify(always(Effect.as(times(9, Effect.ignore(flaky)), false)));
  assert.doesNotMatch(report, /fault/i);
});

Deno.test("the report names spans, keeps a fault to a line, and lists only so many", async () => {
  const error = { reason: "a\nb\u001b", detail: Array(30).fill("long text") };
  const call = Effect.withSpan(Effect.isFailure(Fault.inject(Effect.void, error)), "save");
  const fewFail = Effect.map(
    Effect.replicateEffect(call, 60),
    (failed) => failed.filter(Boolean).length < 25,
  );
  const { report } = await falsify(always(fewFail));
  assert.match(
    report,
    /25 faults in 60 calls\n(\s*call \d+, in save, failed with .*\n){20}\s*and 5 more/,
  );
  assert.ok(!report.includes("\u001b"));
});

Deno.test("a bug that needs a fault and a switch shrinks to one of each", () => {
  const program = Effect.gen(function* () {
    const ref = yield* Ref.make(0);
    const add = Effect.catch(Fault.inject(increment(ref, true), "busy"), () => increment(ref));
    yield* Race.explore(together(add, add));
    return (yield* Ref.get(ref)) === 2;
  });
  return assertFinds(always(program), { says: [oneFault, /1 switch/] });
});

Deno.test("a backoff on the test clock costs no real wait", () => {
  const patient = Effect.retry(flaky, Schedule.spaced("1 hour"));
  return assertHolds(always(Race.explore(patient)), { runs: 100, ...onTestClock });
});

Deno.test("a delay shrinks to the shortest that beats a timeout", () => {
  const slow = Effect.void.pipe(Fault.delay("1 minute"), Effect.timeout(4999.5));
  return assertFinds(always(Race.explore(slow)), {
    says: [oneFault, /call 1 was delayed by 5000 ms/],
    count: 5,
    ...onTestClock,
  });
});

Deno.test("a delay is at most its maximum, which turns up", async () => {
  const seen = new Set();
  const timed = Effect.map(Fault.delay(Clock.currentTimeMillis, 3), (time) => seen.add(time));
  await assertHolds(always(Race.explore(timed)), { runs: 500, ...onTestClock });
  assert.deepEqual([...seen].sort(), [0, 1, 2, 3]);
});

Deno.test("bad arguments, and a run outside a check, are refused", async () => {
  assertRefuses(() => Fault.inject(Promise.resolve(), "x"), /Fault.inject: .* must be an Effect/);
  assertRefuses(() => Fault.interrupt(() => Effect.void), /Fault.interrupt: .* must be an Effect/);
  assertRefuses(() => Fault.delay(1, 1), /Fault.delay: .* must be an Effect/);
  for (const max of [0, -1, 0.5, NaN, Infinity, "soon", undefined]) {
    assertRefuses(() => Fault.delay(Effect.void, max), /Fault.delay: max must be/);
  }
  await assert.rejects(Effect.runPromise(flaky), /Fault.inject must run in an Effect that a check/);
});
