import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Schema from "effect/Schema";
import * as v from "valibot";
import { z } from "zod";
import { Gen, Property } from "../../mod.ts";
import { fromJsonSchema, fromSchema, fromStandardSchema } from "../../src/schema/mod.ts";

const Node = z.object({
  name: z.string(),
  get children() {
    return z.array(Node).optional();
  },
});

/** A generator, and values that a user might take from a log. */
const schemas = {
  "a Zod object": [
    fromStandardSchema(z.object({
      id: z.uuid(),
      email: z.email(),
      at: z.iso.datetime(),
      count: z.int().min(1).refine((n) => n !== 13),
      kind: z.enum(["a", "b"]).nullable(),
      tags: z.set(z.string().trim()).optional(),
      pair: z.tuple([z.boolean()], z.number()),
    })),
    {
      id: "123e4567-e89b-42d3-a456-426614174000",
      email: "john.doe@example.com",
      at: "2024-01-02T03:04:05Z",
      count: 5,
      kind: "b",
      tags: new Set(["x"]),
      pair: [true, 0.5, 2],
    },
  ],
  "a recursive schema": [fromStandardSchema(Node), { name: "a", children: [{ name: "b" }] }],
  "a Valibot variant": [
    fromStandardSchema(v.variant("type", [
      v.object({ type: v.literal("a"), text: v.pipe(v.string(), v.minLength(2)) }),
      v.object({ type: v.literal("b"), counts: v.record(v.string(), v.number()) }),
    ])),
    { type: "b", counts: { x: 1.5 } },
  ],
  "a JSON Schema": [
    fromJsonSchema({
      type: "object",
      properties: {
        price: { type: "number", multipleOf: 0.25 },
        day: { type: "string", format: "date" },
        at: { type: "string", format: "date-time" },
        code: { type: "string", pattern: "^[A-Z]{3}$" },
        size: { oneOf: [{ enum: ["S", { cm: 1 }] }, { type: "integer" }] },
        parts: { type: "array", items: { $ref: "#" } },
      },
      required: ["price"],
    }),
    { price: 19.75, day: "2024-02-29", at: "2024-01-02T03:04:05+01:00", code: "EUR" },
    { size: { cm: 1 }, price: 0, parts: [{ price: 1, size: 44 }], undeclared: [null] },
  ],
  "an Effect schema": [
    fromSchema(Schema.Struct({
      name: Schema.NonEmptyString,
      scores: Schema.Array(Schema.Number),
      seen: Schema.optional(Schema.Date),
    })),
    { name: "x", scores: [1.5, 2], seen: new Date(5) },
  ],
};

for (const [name, [gen, ...given]] of Object.entries(schemas)) {
  Deno.test(`the option from turns the values of ${name} into trees`, () => {
    for (const value of [...given, ...Gen.sample(gen, { count: 15, seed: 1 })]) {
      const options = { from: [[value]], seed: 1, shrink: "none", explain: false };
      const result = Effect.runSync(Property.check(Property.forAll(gen, () => false), options));
      assert.doesNotMatch(result.report, /is run as it is/);
      assert.deepEqual(result.counterexample, [value]);
    }
  });
}
