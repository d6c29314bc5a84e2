/**
 * Invalid input for an `effect/Schema` or a Standard Schema.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import * as Schema from "effect/Schema";
import type { Gen } from "../../gen/core.ts";
import { Compiler } from "../compiler/compile.ts";
import { expectSchema } from "../frontends/effect/from_schema.ts";
import { effectJudge, inputShape } from "../frontends/effect/input_shape.ts";
import { standardShape } from "../frontends/standard/libraries.ts";
import {
  isStandardSchema,
  judgeOf,
  type StandardSchema,
} from "../frontends/standard/validation.ts";
import { InvalidValues, reported } from "./invalid_values.ts";

const WHERE = "invalidFromSchema";

/**
 * Inputs that break exactly one rule of a schema, and lie just past it. The schema is one of Effect,
 * or one that `fromStandardSchema` takes. Successive cases break successive rules, and the report of
 * a failure says which one its value breaks.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Schema from "effect/Schema";
 * import { Gen } from "@whittle/check";
 * import { invalidFromSchema } from "@whittle/check/schema";
 *
 * const Percent = Schema.Int.check(Schema.isBetween({ minimum: 0, maximum: 100 }));
 * const values = Gen.sample(invalidFromSchema(Percent));
 * assert.ok(values.includes(-1) && values.includes(101) && !values.some(Schema.is(Percent)));
 * ```
 */
export function invalidFromSchema(schema: Schema.Constraint | StandardSchema): Gen<unknown> {
  const compiler = new Compiler(WHERE);
  if (isStandardSchema(schema) && !Schema.isSchema(schema)) {
    const shape = standardShape(WHERE, schema);
    return reported(new InvalidValues(shape, compiler, judgeOf(schema)).inTurn());
  }
  expectSchema(WHERE, schema);
  const { ast } = schema;
  return reported(new InvalidValues(inputShape(ast), compiler, effectJudge(ast)).inTurn());
}
