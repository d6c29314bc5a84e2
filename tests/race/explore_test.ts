import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import * as PubSub from "effect/PubSub";
import * as Queue from "effect/Queue";
import * as Scheduler from "effect/Scheduler";
import * as Stream from "effect/Stream";
import * as Tracer from "effect/Tracer";
import { Gen, Property, Race } from "../../mod.ts";
import { assertRefuses, check, falsify } from "../outcomes.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { busy, lostUpdate, times, together } from "./programs.ts";

const explored = (program) => Property.forAll(() => Race.explore(program));

/** The order in which fibers, one for each word, write their letters. */
const spelling = (words, pause = Effect.void) =>
  Effect.suspend(() => {
    let text = "";
    const write = (letter) => Effect.andThen(Effect.sync(() => text += letter), pause);
    return Effect.map(together(...words.map((word) => Effect.forEach(word, write))), () => text);
  });

async function resultsOf(program, runs) {
  const seen = new Set();
  await assertHolds(explored(Effect.map(program, (text) => seen.add(text))), { runs });
  return [...seen].sort();
}

Deno.test("every interleaving turns up, and nothing else", async () => {
  assert.deepEqual(
    await resultsOf(spelling([["a", "b"], ["x", "y"]]), 500),
    ["abxy", "axby", "axyb", "xaby", "xayb", "xyab"],
  );
  assert.equal((await resultsOf(spelling([["a"], ["b"], ["c"], ["d"]]), 1500)).length, 24);
});

Deno.test("the simplest schedule is Effect's default order", async () => {
  for (const pause of [Effect.void, Effect.yieldNow, busy(800)]) {
    const program = spelling([["a", "b", "c"], ["x", "y"], ["1", "2"]], pause);
    const { error, report } = await falsify(
      explored(Effect.flatMap(program, (text) => Effect.fail(new Error(text)))),
    );
    assert.equal(error.message, await Effect.runPromise(program));
    assert.match(report, /default order, with no switch/);
  }
});

Deno.test("a fiber is preempted only where Effect would ask", async () => {
  const atomic = Effect.provideService(lostUpdate(), Scheduler.PreventSchedulerYield, true);
  await assertHolds(explored(atomic), { runs: 200 });
});

Deno.test("values, errors and services pass through, data-first and in a pipe", async () => {
  const Name = Context.Service("Name");
  const property = Property.gen(function* () {
    assert.equal(yield* Race.explore(Effect.map(Name, (name) => name)), "ash");
    assert.equal(yield* Effect.flip(Effect.fail("no").pipe(Race.explore())), "no");
    assert.equal(
      yield* Effect.succeed(1).pipe(Race.explore, Race.explore({ deadlockAfter: 9 })),
      1,
    );
  });
  await assertHolds(property, { runs: 20, layer: Layer.succeed(Name, "ash") });
});

Deno.test("the program's own tracer still sees its spans and steps", async () => {
  const seen = { spans: 0, steps: 0 };
  const tracer = Tracer.make({
    span: (options) => (seen.spans++, new Tracer.NativeSpan(options)),
    context: (primitive, fiber) => (seen.steps++, primitive["~effect/Effect/evaluate"](fiber)),
  });
  const traced = Effect.withTracer(Race.explore(Effect.withSpan(busy(100), "work")), tracer);
  await assertHolds(Property.forAll(() => traced), { runs: 1 });
  assert.equal(seen.spans, 1);
  assert.ok(seen.steps > 100);
});

Deno.test("a race is found although a tracer inside hides where the fibers are", () => {
  const tracer = Tracer.make({ span: (options) => new Tracer.NativeSpan(options) });
  return assertFinds(explored(Effect.withTracer(lostUpdate(), tracer)), {
    says: /1 switch/,
    count: 3,
  });
});

Deno.test("what fibers draw is in the counterexample, and the schedule is not", () => {
  const digit = Gen.int({ min: 0, max: 9 });
  const program = Effect.map(
    together(lostUpdate(), digit, digit),
    ([isRight, a, b]) => isRight || a < 1 || b < 2,
  );
  return assertFinds(explored(program), { counterexample: [1, 2], says: /1 switch/ });
});

Deno.test("each of several explorations in a case has a schedule of its own", () => {
  const second = Effect.andThen(Race.explore(lostUpdate()), Race.explore(lostUpdate()));
  return assertFinds(Property.forAll(() => second), { says: /no switch[^]*1 switch/ });
});

Deno.test("a fiber that polls for a held one does not starve it", () => {
  const program = Effect.suspend(() => {
    let isReady = false;
    const poll = Effect.repeat(Effect.yieldNow, { until: () => isReady });
    const spin = Effect.repeat(Effect.sync(() => isReady), { until: (ready) => ready });
    return together(Effect.andThen(busy(2), Effect.sync(() => isReady = true)), poll, spin);
  });
  return assertHolds(explored(program), { runs: 10 });
});

Deno.test("Effect's own queues, streams and hubs raise no alarm", () => {
  const program = Effect.scoped(Effect.gen(function* () {
    const [queue, hub] = [yield* Queue.bounded(1), yield* PubSub.bounded(1)];
    const subscription = yield* PubSub.subscribe(hub);
    const doubled = Stream.fromQueue(queue).pipe(
      Stream.take(3),
      Stream.mapEffect((n) => Effect.succeed(2 * n), { concurrency: 2 }),
      Stream.runForEach((n) => PubSub.publish(hub, n)),
    );
    const [, , taken] = yield* together(
      Queue.offerAll(queue, [1, 2, 3]),
      doubled,
      Effect.replicateEffect(PubSub.take(subscription), 3),
    );
    assert.deepEqual(taken, [2, 4, 6]);
  }));
  return assertHolds(explored(program), { runs: 150 });
});

Deno.test("a detached fiber goes on after the exploration", () =>
  assertHolds(
    Property.gen(function* () {
      const fiber = yield* Race.explore(
        Effect.tap(Effect.forkDetach(Effect.as(times(3, Effect.yieldNow), 7)), Effect.yieldNow),
      );
      return (yield* Fiber.join(fiber)) === 7;
    }),
    { runs: 100 },
  ));

Deno.test("interrupting the check ends every fiber, held or not", async () => {
  let running = 0;
  let started;
  const worker = Effect.acquireUseRelease(
    Effect.sync(() => running++),
    () => Effect.andThen(Deferred.succeed(started, 1), Effect.forever(Effect.yieldNow)),
    () => Effect.sync(() => running--),
  );
  for (const seed of [1, 2, 3, 4, 5]) {
    started = Deferred.makeUnsafe();
    const checking = Effect.runFork(Property.check(explored(together(worker, worker)), { seed }));
    await Effect.runPromise(Effect.andThen(Deferred.await(started), Effect.sleep(2)));
    await Effect.runPromise(Fiber.interrupt(checking));
    assert.equal(running, 0);
  }
});

Deno.test("an endless program is cut off by the timeout, with a short report", async () => {
  const endless = together(Effect.forever(Effect.yieldNow), Effect.forever(Effect.yieldNow));
  const { error, report } = await check(explored(endless), { timeout: 30, shrink: "none" });
  assert.match(error.message, /timed out/);
  assert.ok(report.split("\n").length < 150);
});

Deno.test("bad arguments, and a run outside a check, are refused", async () => {
  assertRefuses(() => Race.explore(Promise.resolve()), /first argument must be an Effect/);
  assertRefuses(() => Race.explore(() => Effect.void), /first argument must be an Effect/);
  assertRefuses(() => Race.explore(Effect.void, { depth: 2 }), /unknown option "depth"/);
  assertRefuses(
    () => Race.explore(Effect.void, { deadlockAfter: "soon" }),
    /deadlockAfter.*"soon"/,
  );
  const outside = () => Effect.runPromise(Race.explore(Effect.void));
  await assert.rejects(outside, /Race.explore must run in an Effect that a check runs/);
  await assert.rejects(check(Property.forAll(outside)), { name: "UsageError" });
});
