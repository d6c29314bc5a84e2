import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import { Gen, Property } from "../../mod.ts";
import { make } from "../../src/gen/core.ts";

/** Each gives the value inside it, plus one. */
const layers = {
  map: (inner) => Gen.map(inner, (n) => n + 1),
  bind: (inner) => Gen.flatMap(inner, (n) => Effect.succeed(n + 1)),
  suspend: (inner) => Gen.suspend(() => layers.map(inner)),
  uniform: (inner) => Gen.uniform(layers.map(inner)),
  first: (inner) => Gen.map(Gen.tuple(inner, Effect.succeed(1)), ([a, b]) => a + b),
  last: (inner) => Gen.map(Gen.tuple(Effect.succeed(1), inner), ([a, b]) => a + b),
  effect: (inner) => Effect.map(inner, (n) => n + 1),
};

const state = make((
  { budget: { depth, recursion }, picker: { mood } },
) => [depth, recursion, mood]);

Deno.test("a pause goes through every open generator, and leaves none open, even if it fails", () => {
  const names = Gen.array(Gen.elements(Object.keys(layers)), { maxLength: 400 });
  const property = Property.forAll(names, Gen.boolean(), (names, fails) => {
    const ending = fails ? Exit.fail("broken") : Exit.succeed(names.length);
    const nest = names.reduce((inner, name) => layers[name](inner), Effect.map(ending, () => 0));
    const around = Gen.tuple(state, Effect.exit(nest), state);
    for (const [before, exit, after] of Gen.sample(around, { count: 3, seed: 1 })) {
      assert.deepEqual(exit, ending);
      assert.deepEqual(after, before);
    }
  });
  Property.assertSync(property, { seed: 1 });
});

Deno.test("a generator may pause in each of 100,000 turns", () => {
  const total = Gen.gen(function* () {
    let sum = 0;
    for (let turn = 0; turn < 100_000; turn++) sum += yield* Effect.succeed(2);
    return sum;
  });
  assert.deepEqual(Gen.sample(total, { count: 1 }), [200_000]);
});
