/** Synchronous code that never ends. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import { Gen, Property } from "../../mod.ts";
import { falsify } from "../outcomes.ts";

const { forAll } = Property;
const numbers = Gen.int({ min: 0, max: 3 });
const spin = (n) => {
  while (n > 1);
};
const timeout = 200;

const bodies = {
  "a plain body": spin,
  "an async body": async (n) => await spin(n),
  "an Effect": (n) => Effect.sync(() => spin(n)),
  "a forked fiber": (n) => Effect.flatMap(Effect.forkChild(Effect.sync(() => spin(n))), Fiber.join),
  "an Effect that has slept": (n) => Effect.map(Effect.sleep(1), () => spin(n)),
  "a regular expression": (n) => !/^(a+)+$/.test("a".repeat(n > 1 ? 60 : 1) + "!"),
};

for (const [name, body] of Object.entries(bodies)) {
  Deno.test(`timeout stops an endless loop, which then shrinks: ${name}`, async () => {
    const { counterexample, error } = await falsify(forAll(numbers, body), { timeout });
    assert.deepEqual(counterexample, [2]);
    assert.match(error.message, /timed out after 200 ms/);
    assert.equal(Fiber.getCurrent(), undefined);
  });
}

Deno.test("assertSync stops an endless loop", () => {
  const call = () => Property.assertSync(forAll(numbers, spin), { timeout });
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
    while (hasFailed && n === 0);
    hasFailed ||= n >= 500;
    return n < 500;
  });
  assert.deepEqual((await falsify(property, { timeout })).counterexample, [500]);
});
