import * as Schema from "effect/Schema";
import { z } from "zod";
import { Gen, Property } from "../../mod.ts";
import { assertRefuses } from "../outcomes.ts";

Deno.test("a schema in place of a generator is refused with the function that converts it", () => {
  class User extends Schema.Class("User")({ age: Schema.Int }) {}
  for (const schema of [Schema.String, User]) {
    assertRefuses(() => Property.forAll(schema, () => true), /argument 1.*fromSchema\(schema\)/);
  }
  assertRefuses(() => Gen.array(z.string()), /element.*fromStandardSchema.*check\/schema/);
});
