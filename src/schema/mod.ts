/**
 * Generators from `effect/Schema` and from JSON Schema.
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
export {
  encodedFromSchema,
  fromSchema,
  roundTrips,
  withGen,
} from "./frontends/effect/from_schema.ts";
export {
  fromJsonSchema,
  invalidFromJsonSchema,
  type JsonSchemaOptions,
} from "./frontends/json/from_json_schema.ts";
