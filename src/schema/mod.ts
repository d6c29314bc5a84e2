/**
 * Valid and invalid values from `effect/Schema`, Zod, Valibot, ArkType and JSON Schema.
 *
 * @example
 * ```ts
 * import * as Schema from "effect/Schema";
 * import { Property } from "@whittle/check";
 * import { fromSchema } from "@whittle/check/schema";
 *
 * Property.assertSync(Property.forAll(fromSchema(Schema.Natural), (n) => n >= 0));
 * ```
 *
 * @module
 */
export { encodedFromSchema, fromSchema, roundTrips } from "./frontends/effect/from_schema.ts";
export {
  fromJsonSchema,
  invalidFromJsonSchema,
  type JsonSchemaOptions,
} from "./frontends/json/from_json_schema.ts";
export { fromStandardSchema } from "./frontends/standard/from_standard_schema.ts";
export { invalidFromSchema } from "./invalid/invalid_from_schema.ts";
export { withGen } from "./with_gen.ts";
