import assert from "node:assert/strict";
import * as Clock from "effect/Clock";
import * as Context from "effect/Context";
import * as SecureRandom from "effect/crypto/SecureRandom";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import * as Logger from "effect/Logger";
import * as Queue from "effect/Queue";
import * as Ref from "effect/Ref";
import * as Schedule from "effect/Schedule";
import * as Scope from "effect/Scope";
import * as TestClock from "effect/testing/TestClock";
import { Gen, Machine, Property, Race } from "../../mod.ts";
import { OutsideWork } from "../../src/simulation/outside_work.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { check, falsify } from "../outcomes.ts";
import { increment, lostUpdate, together } from "./programs.ts";

const simulate = true;
const of = (effect) => Property.forAll(() => effect);
const realSleep = (millis) => Effect.promise(() => new Promise((end) => setTimeout(end, millis)));

const Counter = Context.Service("Counter");

/** Two workers take jobs from a queue, and each job adds one. */
const workers = (isSound) =>
  Layer.effect(
    Counter,
    Effect.gen(function* () {
      const [count, jobs] = [yield* Ref.make(0), yield* Queue.unbounded()];
      const work = Effect.flatMap(Queue.take(jobs), (done) =>
        Effect.andThen(increment(count, isSound), Deferred.succeed(done, undefined)));
      for (let i = 0; i < 2; i++) {
        yield* Effect.forkScoped(Effect.forever(work));
      }
      const add = Effect.flatMap(Deferred.make(), (done) =>
        Effect.andThen(Queue.offer(jobs, done), Deferred.await(done)));
      return { add, get: Ref.get(count) };
    }),
  );

const addsTwo = Counter.use(({ add, get }) =>
  Effect.map(Effect.andThen(together(add, add), get), (count) => count === 2)
);

Deno.test("a race between the workers of a layer is found, and correct workers hold", async () => {
  await assertFinds(of(addsTwo), { layer: workers(false), simulate, says: /1 switch/ });
  await assertHolds(of(addsTwo), { layer: workers(true), simulate, runs: 200 });
});

Deno.test("without simulate, the report says that the workers were not explored", async () => {
  const explored = of(Race.explore(addsTwo));
  const { _tag, report } = await check(explored, { layer: workers(false), runs: 5 });
  assert.equal(_tag, "Passed");
  assert.match(report, /The layer forks fibers that Race.explore cannot schedule/);
  const quiet = Layer.mergeAll(TestClock.layer(), Layer.effectDiscard(Effect.yieldNow));
  assert.doesNotMatch(
    (await check(of(Race.explore(Effect.void)), { layer: quiet })).report,
    /forks/,
  );
});

Deno.test("without simulate, a timeout names the TestClock that nobody moved", async () => {
  const options = { layer: TestClock.layer(), timeout: 500, shrink: "none" };
  assert.match((await falsify(of(Effect.sleep(1)), options)).report, /sleeps on a TestClock/);
});

Deno.test("each case has a clock of its own, which moves when all fibers wait", () =>
  assertHolds(
    Property.gen(function* () {
      const timeAfter = (sleep) => Effect.andThen(Effect.sleep(sleep), Clock.currentTimeMillis);
      assert.deepEqual(yield* together(timeAfter("1 day"), timeAfter(5)), [86_400_000, 5]);
      const sleeper = yield* Effect.forkChild(timeAfter(10));
      yield* TestClock.adjust(30);
      assert.deepEqual([yield* Fiber.join(sleeper), yield* timeAfter(0)], [86_400_010, 86_400_030]);
    }),
    { simulate, runs: 100 },
  ));

Deno.test("a command that retries with a delay passes, also on a TestClock", async () => {
  const machine = Machine.make({ initial: null, setup: () => ({ tries: 0 }) }).pipe(
    Machine.command("call", {
      run: (system) =>
        Effect.suspend(() => ++system.tries % 3 ? Effect.fail("busy") : Effect.void)
          .pipe(Effect.retry(Schedule.exponential("1 minute"))),
    }),
  );
  const property = Machine.sequential(machine, { maxLength: 5 });
  await assertHolds(property, { simulate, runs: 20 });
  await assertHolds(property, { simulate, runs: 20, layer: TestClock.layer() });
});

const ticking = Layer.effectDiscard(Effect.forkScoped(Effect.forever(Effect.sleep(100))));

Deno.test("real work finishes before a timeout on the virtual clock, also beside a loop", async () => {
  const query = of(Effect.timeout(realSleep(120), "2 seconds"));
  await assertHolds(query, { simulate, runs: 1 });
  await assertHolds(query, { simulate, runs: 1, layer: ticking });
});

Deno.test("withLive gives the real clock, also from a TestClock of the layer", async () => {
  const isReal = of(Effect.map(TestClock.withLive(Clock.currentTimeMillis), (now) => now > 1e12));
  await assertHolds(isReal, { simulate, runs: 2 });
  await assertHolds(isReal, { simulate, runs: 2, layer: TestClock.layer() });
});

Deno.test("work that never finishes stops holding the clock for long", () => {
  const work = new OutsideWork(new Map([[1, 1000], [2, -Infinity]]));
  const holdAt = (place) => {
    const fiber = {};
    work.begin({ fiber, place });
    const hold = Math.round(work.holdsClockUntil(60_000) - work.newest);
    work.end(fiber);
    return hold;
  };
  // The first call finishes after all, so the next one there gets the long wait again.
  assert.deepEqual([1, 1, 2, 3].map(holdAt), [50, 1000, 1000, 1000]);
});

Deno.test("a deadlock beside a loop times out, and the report says who waits on what", async () => {
  const reply = Effect.withSpan(Effect.flatMap(Deferred.make(), Deferred.await), "reply");
  const options = { simulate, layer: ticking, timeout: 500, shrink: "none" };
  const { report } = await falsify(of(reply), options);
  assert.match(report, /^main, in reply, waits on Deferred #1$/m);
  assert.doesNotMatch(report, /TestClock/);
});

Deno.test("plain and async bodies run, and shrink", async () => {
  const small = (n) => n < 7;
  for (const body of [small, (n) => Promise.resolve(small(n))]) {
    assert.deepEqual(
      (await falsify(Property.forAll(Gen.int(), body), { simulate })).counterexample,
      [7],
    );
  }
});

Deno.test("identifiers are distinct, differ between cases, and replay", async () => {
  const ids = SecureRandom.SecureRandom.use(({ uuidV4, ulid }) =>
    Effect.all([uuidV4(), uuidV4(), ulid])
  );
  const seen = [];
  const options = { simulate, layer: SecureRandom.layerWebCrypto };
  await assertHolds(of(Effect.map(ids, (all) => void seen.push(...all))), { ...options, runs: 10 });
  assert.equal(new Set(seen).size, 30);
  const failing = of(Effect.flatMap(ids, Effect.fail));
  const found = await falsify(failing, options);
  assert.equal(new Set(found.error).size, 3);
  assert.deepEqual(
    (await falsify(failing, { ...options, replay: found.replay })).error,
    found.error,
  );
});

const randomSources = {
  "a span's id": Effect.withSpan(Effect.map(Effect.currentSpan, (span) => span.spanId), "span"),
  "a trace's id": Effect.withSpan(Effect.map(Effect.currentSpan, (span) => span.traceId), "span"),
  "uuidV4Unsafe": Effect.sync(() => SecureRandom.uuidV4Unsafe()),
  "randomBytesUnsafe": Effect.sync(() => SecureRandom.randomBytesUnsafe(8).join()),
  "a nested runSync": Effect.sync(() => Effect.runSync(Effect.sync(SecureRandom.uuidV4Unsafe))),
  "crypto.randomUUID": Effect.sync(() => crypto.randomUUID()),
  "Math.random": Effect.sync(() => Math.random()),
};

Deno.test("what bypasses Effect's services is seeded too, and replays", async () => {
  for (const [name, source] of Object.entries(randomSources)) {
    const valuesOf = async (seed) => {
      const seen = [];
      const twice = Effect.map(Effect.all([source, source]), (both) => void seen.push(...both));
      await assertHolds(of(twice), { simulate, seed, runs: 5 });
      return seen;
    };
    // The checks overlap, as the tests of one file may.
    const [first, again, other] = await Promise.all([1, 1, 2].map(valuesOf));
    assert.deepEqual(again, first, name);
    assert.notDeepEqual(other, first, name);
    assert.equal(new Set(first).size, 10, name);
  }
  const failing = of(Effect.flatMap(Effect.all(Object.values(randomSources)), Effect.fail));
  const { error, replay } = await falsify(failing, { simulate });
  assert.match(error[5], /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  assert.deepEqual((await falsify(failing, { simulate, replay })).error, error);
});

Deno.test("code outside the case keeps real randomness, and the globals are restored", async () => {
  const globals = () => [Math.random, crypto.getRandomValues, crypto.randomUUID];
  const [before, seen] = [globals(), new Set()];
  const inTimer = Effect.callback((resume) =>
    void setTimeout(() => (seen.add(crypto.randomUUID()), resume(Effect.void)))
  );
  for (let i = 0; i < 2; i++) await assertHolds(of(inTimer), { simulate, runs: 1 });
  assert.equal(seen.size, 2);
  assert.deepEqual(globals(), before);
  assert.deepEqual(Object.keys(crypto), []);
});

Deno.test("Math.random stays seeded while checks watch it for flaky cases, in any overlap", async () => {
  const before = [Math.random, Date.now];
  const seeded = of(Effect.sync(() => Math.random() < 0.7));
  const slow = (millis) => of(Effect.as(realSleep(millis), false));
  await Promise.all([
    ...[1, 2, 3, 4, 5].map((seed) => falsify(seeded, { simulate, seed, explain: false })),
    ...[1, 2, 3].map((millis) => falsify(slow(millis), { explain: false })),
  ]);
  assert.deepEqual([Math.random, Date.now], before);
});

Deno.test("a mock of Math.random stays in force", async () => {
  const { random } = Math;
  Math.random = () => 0.25;
  try {
    await assertHolds(of(Effect.sync(() => Math.random() === 0.25)), { simulate, runs: 2 });
  } finally {
    Math.random = random;
  }
});

Deno.test("a TestClock from the layer does not warn, and moves beside a loop on another clock", async () => {
  const logged = [];
  const logger = Logger.layer([Logger.make(({ message }) => logged.push(message))]);
  const ticks = Layer.effectDiscard(Effect.forkScoped(Effect.forever(Effect.sleep("1 minute"))));
  const wakes = Effect.andThen(Effect.sleep("1 hour"), Clock.currentTimeMillis);
  const layer = Layer.mergeAll(TestClock.layer(), ticks, logger);
  await assertHolds(of(Effect.map(wakes, (now) => now === 3_600_000)), {
    simulate,
    layer,
    runs: 5,
  });
  assert.deepEqual(logged, []);
});

Deno.test("a scope that another copy of Effect makes is reported too", async () => {
  // The primitives of another copy have the same members, on a prototype of their own.
  const make = Scope.make();
  const members = Object.getOwnPropertyDescriptors(Object.getPrototypeOf(make));
  const foreign = Object.assign(Object.create(Object.defineProperties({}, members)), make);
  const leak = Effect.flatMap(foreign, (scope) => Scope.addFinalizer(scope, Effect.void));
  assert.match((await falsify(of(leak), { simulate })).error.message, /1 scope outlived/);
});

Deno.test("a fiber that outlives the case is reported, and interrupted", async () => {
  let running = 0;
  const poll = Effect.acquireUseRelease(
    Effect.sync(() => running++),
    () => Effect.forever(Effect.sleep(10)),
    () => Effect.sync(() => running--),
  );
  const { error } = await falsify(
    of(Effect.asVoid(Effect.forkDetach(Effect.withSpan(poll, "poll")))),
    { simulate },
  );
  assert.equal(
    `${error}`,
    "LeakError: 1 fiber outlived the case:\nfiber 1, in poll, waits on the clock",
  );
  assert.equal(running, 0);
});

Deno.test("a scope that is left open is reported", async () => {
  const open = Effect.tap(Scope.make(), (scope) => Scope.addFinalizer(scope, Effect.void));
  const { error } = await falsify(of(Effect.withSpan(open, "connect")), { simulate });
  assert.match(
    error.message,
    /1 scope outlived the case:\na scope, made in connect .* 1 finalizer/,
  );
  const closed = Effect.flatMap(open, (scope) => Scope.close(scope, Exit.void));
  await assertHolds(of(closed), { simulate, runs: 5 });
});

Deno.test("children, and detached fibers that can finish, are no leak", () =>
  assertHolds(
    of(Effect.asVoid(together(Effect.forkChild(Effect.never), Effect.forkDetach(Effect.yieldNow)))),
    { simulate, runs: 100 },
  ));

Deno.test("Race.explore inside a simulation finds races, and dies in a deadlock", async () => {
  await assertFinds(of(Race.explore(lostUpdate())), { simulate, says: /1 switch/ });
  const stuck = Effect.exit(Race.explore(Effect.never, { deadlockAfter: 1 }));
  await assertHolds(of(Effect.map(stuck, Exit.hasDies)), { simulate, runs: 2 });
  assert.equal((await check(of(Effect.never), { simulate })).error.name, "DeadlockError");
});

for (
  const [name, options] of [["a TestClock", { layer: TestClock.layer() }], ["simulate", {
    simulate,
  }]]
) {
  Deno.test(`concurrent adjustments add up, and keep nanoseconds: ${name}`, () =>
    assertHolds(
      of(Race.explore(Effect.gen(function* () {
        yield* together(TestClock.adjust(1000), TestClock.adjust(1000), Effect.sleep(500));
        assert.equal(yield* Clock.currentTimeMillis, 2000);
        yield* TestClock.setTime(1_790_000_000_000);
        const before = yield* Clock.currentTimeNanos;
        yield* TestClock.adjust(100n);
        assert.equal((yield* Clock.currentTimeNanos) - before, 100n);
      }))),
      { ...options, runs: 100 },
    ));
}
