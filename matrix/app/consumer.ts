// Only type-checked. Each `@ts-expect-error` would be unused if a type had decayed to `any`.
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import { Gen, Property } from "@whittle/check";
import fc from "@whittle/check/fc";
import { test } from "@whittle/check/node";
import { memory } from "@whittle/check/store";

// Exported, so that their types must be ones that a user's declarations can name.
export const people = Gen.struct({ name: Gen.string(), scores: Gen.array(Gen.int()) });
export const names = people.pipe(Gen.map(({ name }) => name));
export const store = memory();
export const property = Property.forAll(people, names, (person, name, t) => {
  t.note(name.toUpperCase());
  // @ts-expect-error: the scores are numbers
  person.scores.map((score) => score.length);
});
export const check = Property.check(property, { store, name: "people" });

// @ts-expect-error: there is no such option
Gen.int({ maximum: 3 });

// @ts-expect-error: a name is a string
test("names", names, (name) => name.toFixed() === "");

export const ages: fc.Arbitrary<number> = fc.record({ age: fc.nat(), people }).map(({ age }) =>
  age
);
// @ts-expect-error: an age is a number
fc.assert(fc.property(ages, (age) => age.length > 0));

class Limit extends Context.Service<Limit, number>()("Limit") {}
const limited = Property.forAll(Gen.int(), (n) => Limit.use((limit) => Effect.succeed(n < limit)));

await Property.assert(limited, { layer: Layer.succeed(Limit, 1) });
// @ts-expect-error: nothing provides the limit
await Property.assert(limited);
