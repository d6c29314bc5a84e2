/** Failures that do not come through the body's result, and passes that tested less than it seems. */
import assert from "node:assert/strict";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as FiberHandle from "effect/FiberHandle";
import * as FiberMap from "effect/FiberMap";
import * as FiberSet from "effect/FiberSet";
import * as Layer from "effect/Layer";
import * as ManagedRuntime from "effect/ManagedRuntime";
import * as Stream from "effect/Stream";
import * as HttpEffect from "effect/http/HttpEffect";
import * as HttpServerResponse from "effect/http/HttpServerResponse";
import * as Older from "effect-4.1/Effect";
import { getCurrentVersion } from "effect/Version";
import { Gen, Property, Race } from "../../mod.ts";
import { memory } from "../../src/store/mod.ts";
import { check, falsify } from "../outcomes.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 10_000 });
const insist = (n) => assert.ok(n <= 1000, "too large");
const checked = (n) => Effect.sync(() => insist(n));
const pause = Effect.andThen(Effect.yieldNow, Effect.yieldNow);
const thenPause = (effect) => Effect.andThen(effect, pause);

const using = (make, use) => Effect.scoped(Effect.asVoid(Effect.flatMap(make(), use)));
const merged = (work) => Stream.runDrain(Stream.merge(Stream.fromEffect(work), Stream.make(1)));
const respond = (handler) => HttpEffect.toWebHandler(handler)(new Request("http://a.test/"));
const runtime = ManagedRuntime.make(Layer.empty);

const unjoined = {
  "a FiberSet": (work) => using(FiberSet.make, (set) => FiberSet.run(set, work)),
  "a FiberSet that is awaited until it is empty": (work) =>
    using(
      FiberSet.make,
      (set) =>
        Effect.andThen(FiberSet.run(set, Effect.andThen(pause, work)), FiberSet.awaitEmpty(set)),
    ),
  "a FiberSet's runtime": (work) => using(FiberSet.makeRuntime, (run) => Effect.succeed(run(work))),
  "a FiberMap": (work) =>
    using(
      FiberMap.make,
      (map) => thenPause(FiberMap.run(map, "key", Effect.andThen(Effect.yieldNow, work))),
    ),
  "the finalizer of a fiber that a FiberHandle replaces": (work) =>
    using(FiberHandle.make, (handle) =>
      Effect.andThen(
        FiberHandle.run(handle, Effect.ensuring(Effect.never, work)),
        FiberHandle.run(handle, Effect.void),
      )),
  "an observer that ignores the exit": (work) =>
    thenPause(Effect.map(Effect.forkChild(work), (fiber) => fiber.addObserver(() => {}))),
  "two forks with one constant defect": (work) =>
    Effect.flatMap(
      Effect.exit(work),
      (exit) => thenPause(Effect.all([Effect.forkChild(exit), Effect.forkChild(exit)])),
    ).pipe(Effect.asVoid),
  "a fork whose merged stream dies": (work) =>
    Effect.awaitAllChildren(Effect.asVoid(Effect.forkChild(merged(work)))),
  "a fork of an HTTP handler": (work) =>
    respond(Effect.as(thenPause(Effect.forkChild(work)), HttpServerResponse.empty())).then(
      () => {},
    ),
  "Effect.runFork": (work) => void Effect.runFork(work),
  "Effect.runFork in an Effect": (work) => Effect.sync(() => void Effect.runFork(work)),
  "Effect.runCallback": (work) => void Effect.runCallback(Effect.delay(work, 1)),
  "a fork under Effect.runPromise": (work) => Effect.runPromise(thenPause(Effect.forkChild(work))),
  "a ManagedRuntime": (work) => void runtime.runFork(work),
  forkChild: (work) => thenPause(Effect.forkChild(work)),
  forkScoped: (work) => Effect.scoped(thenPause(Effect.forkScoped(work))),
  "a fork that starts at once": (work) =>
    Effect.scoped(Effect.asVoid(Effect.forkScoped(work, { startImmediately: true }))),
  "forkDetach, after the case": (work) => Effect.asVoid(Effect.forkDetach(Effect.delay(work, 2))),
  "a fork in a fork": (work) =>
    thenPause(thenPause(Effect.forkChild(thenPause(Effect.forkChild(work))))),
  "a fork that is interrupted after it died": (work) =>
    Effect.flatMap(
      Effect.forkChild(work),
      (fiber) => Effect.andThen(pause, Fiber.interrupt(fiber)),
    ),
  "the finalizer of an interrupted fork": (work) =>
    thenPause(Effect.forkChild(Effect.ensuring(Effect.never, work))),
  "the finalizer of a race's loser": (work) =>
    Effect.raceFirst(Effect.ensuring(Effect.never, work), pause),
  awaitAllChildren: (work) => Effect.awaitAllChildren(Effect.asVoid(Effect.forkChild(work))),
  "Race.explore": (work) => Race.explore(thenPause(Effect.forkChild(work))),
};

for (const [name, fork] of Object.entries(unjoined)) {
  Deno.test(`a defect that nobody joins fails its case: ${name}`, async () => {
    const { counterexample, error, report } = await falsify(
      forAll(numbers, (n) => fork(checked(n))),
    );
    assert.deepEqual([counterexample, error.message], [[1001], "too large"], report);
  });
}

Deno.test("assertSync sees the defect of a fiber that its body runs", () => {
  const property = forAll(numbers, (n) => void Effect.runFork(checked(n)));
  assert.throws(() => Property.assertSync(property, { seed: 1 }), /Counterexample: 1001\n/);
});

Deno.test("a defect in a fiber of the layer fails the case", async () => {
  const layer = Layer.effectDiscard(Effect.forkScoped(Effect.die(new Error("the worker broke"))));
  const { report } = await falsify(forAll(numbers, () => pause), { layer });
  assert.match(report, /A fiber that nobody joined died: Error: the worker broke/);
});

const dies = Effect.suspend(() => Effect.die(new Error("expected")));
const later = (use) =>
  Effect.flatMap(Effect.forkChild(dies), (it) => Effect.andThen(pause, use(it)));
const joinOf = (start) =>
  using(FiberSet.make, (set) => Effect.andThen(start(set), Effect.exit(FiberSet.join(set))));
const handled = {
  "a merged stream": Effect.exit(merged(dies)),
  "a Deferred that gets its cause": Effect.flatMap(Deferred.make(), (deferred) =>
    Effect.andThen(
      Effect.forkChild(Effect.onError(dies, (cause) => Deferred.failCause(deferred, cause))),
      thenPause(Effect.exit(Deferred.await(deferred))),
    )),
  "an HTTP response with status 500": Effect.promise(() => respond(dies)),
  "FiberSet.join": joinOf((set) => FiberSet.run(set, Effect.andThen(pause, dies))),
  "a late FiberSet.join": joinOf((set) => FiberSet.run(set, dies)),
  "a join of a FiberSet's fiber": using(
    FiberSet.make,
    (set) =>
      Effect.exit(Effect.flatMap(FiberSet.run(set, Effect.andThen(pause, dies)), Fiber.join)),
  ),
  "Effect.runPromise": Effect.promise(() => Effect.runPromise(dies).catch(() => {})),
  "Effect.runPromiseExit": Effect.promise(() => Effect.runPromiseExit(dies)),
  "Effect.runSyncExit": Effect.promise(async () => void Effect.runSyncExit(await dies)),
  "an await under Effect.runPromise": Effect.promise(() =>
    Effect.runPromise(Effect.asVoid(Effect.flatMap(Effect.forkChild(dies), Fiber.await)))
  ),
  "a typed failure": thenPause(Effect.forkChild(Effect.fail("no"))),
  "an interruption": thenPause(Effect.forkChild(Effect.interrupt)),
  "a join": Effect.exit(Effect.flatMap(Effect.forkChild(dies), Fiber.join)),
  "a late join": Effect.exit(later(Fiber.join)),
  "an await": Effect.asVoid(Effect.flatMap(Effect.forkChild(dies), Fiber.await)),
  "a late await": Effect.asVoid(later(Fiber.await)),
  awaitAll: Effect.flatMap(Effect.forkChild(dies), (one) => Fiber.awaitAll([one]))
    .pipe(Effect.map(([exit]) => Exit.isFailure(exit))),
  "a concurrent all": Effect.exit(Effect.all([dies, thenPause(pause), dies], { concurrency: 3 })),
  "two that die in a concurrent all": Effect.exit(
    Effect.all([Effect.andThen(pause, dies), Effect.andThen(pause, dies)], { concurrency: 2 }),
  ),
  "a timeout": Effect.exit(Effect.timeout(dies, 1000)),
  "a race": Effect.race(dies, pause),
  "a cached effect": Effect.exit(Effect.flatten(Effect.cached(dies))),
  "Race.explore": Effect.exit(Race.explore(dies)),
  "a join under Race.explore": Race.explore(Effect.exit(later(Fiber.join))),
};

for (const [name, effect] of Object.entries(handled)) {
  Deno.test(`a fiber's end is no failure after ${name}`, async () => {
    const { _tag, report } = await check(forAll(numbers, () => Effect.asVoid(effect)), {
      runs: 10,
    });
    assert.deepEqual([_tag, report.includes("\n")], ["Passed", false], report);
  });
}

const escaping = {
  "an async callback": (xs) => xs.forEach(async (x) => insist(await x)),
  "an async callback of an async body": async (xs) =>
    (await xs).forEach(async (x) => insist(await x)),
  "a timer": (xs) => void setTimeout(() => xs.forEach(insist), 1),
  "a promise that rejects later": (xs) =>
    void new Promise((resolve) => setTimeout(resolve, 2)).then(() => xs.forEach(insist)),
  "the fourth of a chain of immediates": (xs) =>
    [1, 2, 3, 4].reduce((next) => () => void setImmediate(next), () => xs.forEach(insist))(),
  "a microtask": (xs) => queueMicrotask(() => xs.forEach(insist)),
  "an Effect that was run and left": (xs) => void Effect.runPromise(Effect.forEach(xs, checked)),
};

for (const [name, body] of Object.entries(escaping)) {
  Deno.test(`an error that nothing catches fails its case, and is stored: ${name}`, async () => {
    const [property, options] = [forAll(Gen.array(numbers), body), { store: memory(), name }];
    const { counterexample, error, replay } = await falsify(property, { ...options, runs: 100 });
    assert.deepEqual([counterexample, error.message], [[[1001]], "too large"]);
    assert.match((await falsify(property, options)).report, /by a stored failure/);
    assert.deepEqual((await falsify(property, { replay })).counterexample, [[1001]]);
    assert.match((await falsify(property, { examples: [[[2000]]] })).report, /examples\[0\]/);
  });
}

Deno.test("a rejection in one check does not fail another that runs beside it", async () => {
  const guilty = forAll(numbers, (n) => void Promise.resolve(n).then(insist));
  const innocent = forAll(numbers, () => new Promise((resolve) => setTimeout(resolve, 0)));
  const results = await Promise.all([guilty, innocent].map((one) => check(one, { runs: 30 })));
  assert.deepEqual(results.map(({ _tag }) => _tag), ["Falsified", "Passed"]);
});

Deno.test("a rejection that no case repeats gets a warning, and goes on to the runner", async () => {
  const seen = Promise.withResolvers();
  const listener = (event) => (event.preventDefault(), seen.resolve(event.reason));
  let calls = 0;
  const once = forAll(numbers, () => void (calls++ === 3 && Promise.reject(new Error("once"))));
  const { report } = await check(once);
  addEventListener("unhandledrejection", listener, { once: true });
  assert.match(report, /could not be traced to a case: Error: once/);
  assert.equal((await seen.promise).message, "once");
});

Deno.test("a body that listens for rejections itself may cause them", async () => {
  const expects = forAll(numbers, (n) =>
    new Promise((resolve) => {
      process.once("unhandledRejection", (reason) => resolve(reason === n));
      Promise.reject(n);
    }));
  assert.equal((await check(expects, { runs: 5 }))._tag, "Passed");
});

Deno.test("what looks like a failure but passes gets a warning", async () => {
  const doubtful = [
    [(n) => [n].map(() => false), /array that holds false/],
    [(n) => Promise.all([n].map(async () => await false)), /array that holds false/],
    [() => Effect.all([Effect.succeed(false)]), /array that holds false/],
    [(n) => [[n].map(() => false)], /array that holds false/],
    [() => Promise.allSettled([Promise.reject(1)]), /false or a failure/],
    [() => [new Error("no")], /false or a failure/],
    [() => new Error("no"), /returned an Error/],
    [(_, t) => t.assume(Promise.resolve(false)), /t\.assume got a promise/],
  ];
  for (const [body, warning] of doubtful) {
    const { _tag, report } = await check(forAll(numbers, body));
    assert.equal(_tag, "Passed");
    assert.match(report, warning);
  }
  const empty = await check(forAll(numbers, () => false), {
    runs: 2,
    shard: { index: 3, count: 4 },
  });
  assert.deepEqual([empty._tag, empty.runs], ["Passed", 0]);
  assert.match(empty.report, /No case ran/);
});

Deno.test("a pass names a filter that never gave a value", async () => {
  const never = Gen.filter(numbers, () => false);
  for (const gen of [Gen.array(never), Gen.nullable(never), Gen.oneOf(numbers, never)]) {
    const { _tag, report } = await check(forAll(gen, () => true));
    assert.equal(_tag, "Passed");
    assert.match(report, /\n.*filter/);
  }
});

Deno.test("fibers of an older Effect are refused with both versions, and its other Effects run", async () => {
  const both = Older.all([Older.yieldNow, Older.yieldNow], { concurrency: 2, discard: true });
  const message = new RegExp(`Effect 4\\.1\\.0 .* uses Effect ${getCurrentVersion()}`);
  for (const effect of [both, Race.explore(both), Older.exit(both)]) {
    await assert.rejects(check(forAll(numbers, () => effect)), { name: "UsageError", message });
  }
  assert.equal((await check(forAll(numbers, () => Older.succeed(true))))._tag, "Passed");
});
