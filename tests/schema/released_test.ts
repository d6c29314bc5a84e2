import assert from "node:assert/strict";
import { Property } from "../../mod.ts";
import { check } from "../outcomes.ts";
import released from "./released.json" with { type: "json" };
import { generators, textOf } from "./released.ts";

for (const [name, cases] of Object.entries(released)) {
  Deno.test(`released tokens give their values, ${name}`, async () => {
    const property = Property.forAll(generators[name](), () => false);
    for (const [replay, value] of Object.entries(cases)) {
      const result = await check(property, { replay, shrink: "none" });
      assert.equal(textOf(result.counterexample?.[0]), value);
      assert.equal(result.replay, replay);
    }
  });
}
