/**
 * Generators from Zod, Valibot, ArkType and other Standard Schemas.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import * as Schema from "effect/Schema";
import type { Gen } from "../../../gen/core.ts";
import { refuse } from "../../../usage.ts";
import { generatorOf } from "../../compiler/compile.ts";
import { encodedShape } from "../effect/input_shape.ts";
import { standardShape } from "./libraries.ts";
import { isStandardSchema, type StandardSchema } from "./validation.ts";

/** The type of the values that a schema accepts. */
export type InputOf<S extends StandardSchema> = NonNullable<S["~standard"]["types"]>["input"];

/**
 * Inputs that a Zod, Valibot or ArkType schema accepts, built from its checks. Any other Standard
 * Schema is read through its JSON Schema. The schema's own validator passes every value, also while
 * it shrinks. To get outputs, map the generator with the schema's `parse`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { z } from "zod";
 * import { Gen } from "@whittle/check";
 * import { fromStandardSchema } from "@whittle/check/schema";
 *
 * const User = z.object({ email: z.email(), age: z.int().min(18) });
 * assert.ok(Gen.sample(fromStandardSchema(User)).every(({ age }) => age >= 18));
 * ```
 */
export function fromStandardSchema<S extends StandardSchema>(schema: S): Gen<InputOf<S>> {
  const where = "fromStandardSchema";
  if (!isStandardSchema(schema)) {
    refuse(where, "schema", 'a Standard Schema, with the property "~standard"', schema);
  }
  const shape = Schema.isSchema(schema) ? encodedShape(schema.ast) : standardShape(where, schema);
  return generatorOf(where, shape);
}
