import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Fault, Gen, Property, Race } from "../../mod.ts";
import { falsify, seeds } from "../outcomes.ts";
import { busy, together } from "../race/programs.ts";

/** The same two steps, written in two ways, as two bundlers might leave them. */
const spellings = [
  (box, held) => [() => held.n = box.n++, () => box.n = held.n + box.step],
  (state, copy) => [() => void (copy["n"] = state["n"]++), () => state["n"] = state.step + copy.n],
];

const twoSteps = (spell, box) =>
  Effect.suspend(() => Effect.all(spell(box, {}).map((step) => Effect.sync(step))));

const properties = {
  "a race": (spell) =>
    Property.forAll(Gen.int({ min: 0, max: 9 }), (n) => {
      const box = { n: 0, step: 1 };
      const add = Effect.andThen(busy(n), twoSteps(spell, box));
      return Effect.map(Race.explore(together(add, add, add)), () => box.n === 3);
    }),
  "an interruption": (spell) =>
    Property.forAll(Gen.int({ min: 0, max: 9 }), (n) => {
      const box = { n: 0, step: 0 };
      const borrow = Effect.andThen(busy(n), twoSteps(spell, box));
      return Effect.map(Effect.exit(Fault.interrupt(borrow)), () => box.n === 0);
    }),
};

for (const [name, propertyOf] of Object.entries(properties)) {
  Deno.test(`the token of ${name} replays on code that is written differently`, async () => {
    const [one, other] = spellings.map(propertyOf);
    for (const shrink of ["none", "structural"]) {
      for (const seed of seeds(2)) {
        const { replay, counterexample } = await falsify(one, { seed, shrink });
        const again = await falsify(other, { replay });
        assert.deepEqual([again.replay, again.counterexample], [replay, counterexample]);
      }
    }
  });
}
