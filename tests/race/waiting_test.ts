import assert from "node:assert/strict";
import * as Clock from "effect/Clock";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Latch from "effect/Latch";
import * as Queue from "effect/Queue";
import * as Schedule from "effect/Schedule";
import * as Semaphore from "effect/Semaphore";
import * as TestClock from "effect/testing/TestClock";
import { Property, Race } from "../../mod.ts";
import { falsify } from "../outcomes.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { after, counting, times, together, twoLocks } from "./programs.ts";

/** So short a limit would show at once if a wait were taken for a deadlock. */
const impatiently = (program) => Property.forAll(() => Race.explore(program, { deadlockAfter: 1 }));
const explored = (program) => Property.forAll(() => Race.explore(program));
const onTestClock = { layer: TestClock.layer() };
const realPause = (millis) => Effect.promise(() => new Promise((end) => setTimeout(end, millis)));

/** One fiber waits for another, which first runs `pause`. */
const handOver = (pause) =>
  Effect.flatMap(
    Deferred.make(),
    (done) => together(Deferred.await(done), Effect.andThen(pause, Deferred.succeed(done, 1))),
  );

Deno.test("a deadlock says who waits on what", async () => {
  const { error } = await falsify(explored(twoLocks()));
  assert.equal(error.name, "DeadlockError");
  assert.deepEqual(error.message.split("\n"), [
    "No fiber can go on:",
    "main waits on fiber 1, fiber 2",
    "fiber 1, in pay, waits on Semaphore #1",
    "fiber 2, in refund, waits on Semaphore #2",
  ]);
});

Deno.test("each kind of wait is named", async () => {
  const waits = {
    "Deferred #1": Effect.flatMap(Deferred.make(), Deferred.await),
    "Queue #1": Effect.flatMap(Queue.unbounded(), Queue.take),
    "Latch #1": Effect.flatMap(Latch.make(), (latch) => latch.await),
    "Semaphore #1": Effect.flatMap(Semaphore.make(0), (lock) => lock.take(1)),
    "Effect.never": Effect.never,
  };
  for (const [name, wait] of Object.entries(waits)) {
    const { error } = await falsify(impatiently(wait), onTestClock);
    assert.equal(error.message, `No fiber can go on:\nmain waits on ${name}`);
  }
});

Deno.test("finalizers run after a deadlock, and one that is stuck does not hang the check", async () => {
  let open = 0;
  const stuck = Effect.acquireUseRelease(
    Effect.sync(() => open++),
    () => Effect.never,
    () => Effect.andThen(Effect.sync(() => open--), Effect.never),
  );
  const { error } = await falsify(explored(stuck));
  assert.deepEqual([error.name, open], ["DeadlockError", 0]);
});

Deno.test("a promise or a live timer is no deadlock", async () => {
  for (const pause of [realPause(8), Effect.sleep(8), Effect.promise(async () => {})]) {
    await assertHolds(impatiently(handOver(pause)), { runs: 15 });
  }
  const live = TestClock.withLive(Effect.sleep(8));
  await assertHolds(impatiently(handOver(live)), { runs: 15, ...onTestClock });
});

Deno.test("a promise that never settles is a timeout", async () => {
  const stalled = handOver(Effect.promise(() => new Promise(() => {})));
  const { error } = await falsify(impatiently(stalled), { timeout: 30, shrink: "none" });
  assert.match(error.message, /timed out/);
});

Deno.test("a wait for a fiber outside the exploration, or for a callback, is no deadlock", async () => {
  const forFiber = Effect.flatMap(
    Effect.forkChild(Effect.sleep(8)),
    (fiber) => Race.explore(Fiber.join(fiber), { deadlockAfter: 1 }),
  );
  await assertHolds(Property.forAll(() => forFiber), { runs: 5 });
  const forCallback = Effect.flatMap(Deferred.make(), (done) => {
    setTimeout(() => Deferred.doneUnsafe(done, Effect.void), 20);
    return Deferred.await(done);
  });
  await assertHolds(explored(forCallback), { runs: 5 });
});

Deno.test("the test clock moves when nothing else can run, wherever it is provided", async () => {
  const program = Effect.gen(function* () {
    const wakeAfter = (time) => Effect.andThen(Effect.sleep(time), Clock.currentTimeMillis);
    const [times] = yield* together(
      together(wakeAfter("2 hours"), wakeAfter("1 second")),
      handOver(Effect.sleep("1 day")),
    );
    assert.deepEqual([...times, yield* Clock.currentTimeMillis], [7_200_000, 1000, 86_400_000]);
  });
  await assertHolds(impatiently(program), { runs: 60, ...onTestClock });
  await assertHolds(impatiently(Effect.provide(program, TestClock.layer())), { runs: 60 });
});

Deno.test("TestClock.adjust waits for a fiber that is held before its sleep", () => {
  const program = Effect.gen(function* () {
    let ticks = 0;
    yield* Effect.forkChild(Effect.repeat(Effect.sync(() => ticks++), Schedule.spaced(1000)));
    yield* TestClock.adjust(3500);
    assert.deepEqual([ticks, yield* Clock.currentTimeMillis], [4, 3500]);
  });
  return assertHolds(impatiently(program), { runs: 60, ...onTestClock });
});

Deno.test("a timeout on the test clock beats neither a held fiber nor a quick promise", async () => {
  const inTime = (work) => impatiently(Effect.timeout(work, "1 second"));
  await assertHolds(inTime(handOver(Effect.sleep(999))), { runs: 60, ...onTestClock });
  await assertHolds(inTime(handOver(Effect.promise(async () => {}))), { runs: 50, ...onTestClock });
});

Deno.test("fibers that wake at one instant of the test clock race", () => {
  const late = after(Effect.sleep("1 minute"));
  return assertFinds(explored(counting(late, late)()), {
    says: /1 switch/,
    count: 3,
    ...onTestClock,
  });
});

Deno.test("fibers that one latch lets through race", () => {
  const program = Effect.gen(function* () {
    const latch = yield* Latch.make();
    const fiber = yield* Effect.forkChild(counting(after(latch.await), after(latch.await))());
    yield* times(3, Effect.yieldNow);
    yield* latch.open;
    return yield* Fiber.join(fiber);
  });
  return assertFinds(explored(program), { says: /1 switch/ });
});

Deno.test("fibers that wake from promises race", () => {
  const late = after(Effect.promise(async () => {}));
  return assertFinds(explored(counting(late, late)()), { says: /1 switch/ });
});
