/** A property of the library: however a program fails, and whatever is around it, no check passes. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as FiberSet from "effect/FiberSet";
import * as Result from "effect/Result";
import { Gen, Machine, Property, Race } from "../../mod.ts";

const { forAll } = Property;
const boom = () => {
  throw new Error("boom");
};
const rest = Effect.sleep(1);

/** Runs a body's result inside an Effect, and gives what it gave. */
const asEffect = (body) =>
  Effect.suspend(() => {
    const result = body();
    if (result instanceof Promise) {
      return Effect.flatMap(Effect.promise(() => result), (value) => asEffect(() => value));
    }
    return Effect.isEffect(result) ? result : Effect.succeed(result);
  });

const machineWith = ({ check, invariant = () => true }) =>
  Machine.sequential(
    Machine.make({ initial: 0, setup: () => ({}) }).pipe(
      Machine.command("step", { run: () => {}, check }),
      Machine.invariant("holds", invariant),
    ),
  );

const failures = {
  throws: boom,
  "returns false": () => false,
  "returns a failed Result": () => Result.fail("boom"),
  rejects: () => Promise.reject(new Error("boom")),
  "leaves a rejection": () => void Promise.resolve().then(boom),
  "throws in a timer": () => void setTimeout(boom, 0),
  "fails as an Effect": () => Effect.fail("boom"),
  "dies in a fork": () => Effect.andThen(Effect.forkChild(Effect.sync(boom)), rest),
  "dies in a detached fork": () => Effect.asVoid(Effect.forkDetach(Effect.sync(boom))),
  "dies in a FiberSet": () =>
    Effect.scoped(
      Effect.asVoid(Effect.flatMap(FiberSet.make(), (set) =>
        Effect.andThen(FiberSet.run(set, Effect.sync(boom)), FiberSet.awaitEmpty(set)))),
    ),
  "dies under Effect.runFork": () => void Effect.runFork(Effect.sync(boom)),
  "dies in a finalizer": () => Effect.scoped(Effect.addFinalizer(() => Effect.sync(boom))),
  "dies in a fork's finalizer": () =>
    Effect.andThen(Effect.forkChild(Effect.ensuring(Effect.never, Effect.sync(boom))), rest),
  "fails a nested property": () => forAll(Gen.int(), () => false),
  "fails a machine's check": () => machineWith({ check: () => Result.fail("boom") }),
  "fails a machine's invariant": () => machineWith({ invariant: () => forAll(() => false) }),
};

/** Each keeps the body's result and its errors. */
const wrappers = {
  async: (body) => async () => await body(),
  "after a timer": (body) => () => new Promise((resolve) => setTimeout(resolve, 0)).then(body),
  Effect: (body) => () => asEffect(body),
  scoped: (body) => () => Effect.scoped(asEffect(body)),
  span: (body) => () => Effect.withSpan(asEffect(body), "span"),
  "a joined fork": (body) => () => Effect.flatMap(Effect.forkChild(asEffect(body)), Fiber.join),
  timeout: (body) => () => Effect.timeout(asEffect(body), 10_000),
  "Race.explore": (body) => () => Race.explore(asEffect(body)),
  forAll: (body) => () => forAll(Gen.int(), body),
  "Property.gen": (body) => () =>
    Property.gen(function* () {
      yield* Gen.boolean();
      return body();
    }),
};

const programs = Gen.struct({
  failure: Gen.elements(Object.keys(failures)),
  around: Gen.array(Gen.elements(Object.keys(wrappers)), { maxLength: 4 }),
  options: Gen.elements([{}, { timeout: 10_000 }, { afterEach: () => {} }, { observe: () => {} }]),
});

Deno.test("a program that fails never passes", async () => {
  const tags = new Set();
  await Property.assert(
    forAll(programs, async ({ failure, around, options }) => {
      const body = around.reduce((inner, name) => wrappers[name](inner), failures[failure]);
      const settings = { seed: 1, runs: 20, shrink: "none", ...options };
      const { _tag, report } = await Effect.runPromise(Property.check(forAll(body), settings));
      tags.add(_tag);
      assert.notEqual(_tag, "Passed", report);
    }),
    { seed: 1, runs: 300, timeout: "1 minute" },
  );
  assert.ok(tags.has("Falsified"));
});
