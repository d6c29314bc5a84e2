/** Synchronous code that never ends. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import { Gen, Property, Race } from "../../mod.ts";
import { falsify } from "../outcomes.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 3 });
const cell = new Int32Array(new SharedArrayBuffer(4));
/** It never returns from 2 up, and leaves the processor to the other tests. */
const spin = (n) => {
  while (n > 1) Atomics.wait(cell, 0, 0, 10);
};
const sleep = () => new Promise((resolve) => setTimeout(resolve, 0));
const timeout = 400;

const bodies = {
  "a plain body": spin,
  "an async body": async (n) => await spin(n),
  "an Effect": (n) => Effect.sync(() => spin(n)),
  "a forked fiber": (n) => Effect.flatMap(Effect.forkChild(Effect.sync(() => spin(n))), Fiber.join),
  "an Effect that has slept": (n) => Effect.map(Effect.sleep(1), () => spin(n)),
  "an async body, after an await": async (n) => spin(await n),
  "an async body, after two timers": (n) => sleep().then(sleep).then(() => spin(n)),
  "a timer": (n) => new Promise((resolve) => setTimeout(() => resolve(spin(n)))),
  "a promise that nobody awaits": async (n) => void Promise.resolve(await n).then(spin),
  "a promise in an Effect that has yielded": (n) =>
    Effect.andThen(Effect.yieldNow, Effect.promise(async () => spin(await n))),
  "Race.promises": (n) => Race.promises(async (s) => spin(await s.schedule(Promise.resolve(n)))),
  "a regular expression": (n) => !/^(a+)+$/.test("a".repeat(n > 1 ? 60 : 1) + "!"),
};

for (const [name, body] of Object.entries(bodies)) {
  Deno.test(`timeout stops an endless loop, which then shrinks: ${name}`, async () => {
    const { counterexample, error } = await falsify(forAll(numbers, body), { timeout });
    assert.deepEqual(counterexample, [2]);
    assert.match(error.message, /timed out after 400 ms/);
    assert.equal(Fiber.getCurrent(), undefined);
  });
}

Deno.test("a loop in a timer that outlives its case fails that case", async () => {
  const property = forAll(Gen.constant(2), (n) => void setTimeout(() => spin(n)));
  const before = globalThis.setTimeout;
  const { report } = await falsify(property, { timeout, runs: 1 });
  assert.match(report, /A timer or another callback threw: Error: The case timed out/);
  assert.equal(globalThis.setTimeout, before);
});

Deno.test("the limit of a case ends with the check", async () => {
  await Property.assert(forAll(numbers, sleep), { timeout, seed: 1, runs: 3 });
  assert.equal(Atomics.wait(cell, 0, 0, 1.5 * timeout), "timed-out");
});

Deno.test("assertSync stops an endless loop", () => {
  const call = () => Property.assertSync(forAll(numbers, spin), { timeout, seed: 1 });
  assert.throws(call, /Counterexample: 2\n/);
});

Deno.test("a case that is stopped still releases its layer and calls afterEach", async () => {
  let [open, hooks] = [0, 0];
  const layer = Layer.effectDiscard(
    Effect.acquireRelease(Effect.sync(() => open++), () => Effect.sync(() => open--)),
  );
  const options = { timeout, layer, beforeEach: () => hooks++, afterEach: () => hooks-- };
  await falsify(forAll(numbers, spin), options);
  assert.deepEqual([open, hooks], [0, 0]);
});

Deno.test("a shrink candidate that loops does not hide the failure", async () => {
  let hasFailed = false;
  const property = forAll(Gen.int({ min: 0, max: 1000 }), (n) => {
    if (hasFailed && n === 0) spin(2);
    hasFailed ||= n >= 500;
    return n < 500;
  });
  assert.deepEqual((await falsify(property, { timeout })).counterexample, [500]);
});
