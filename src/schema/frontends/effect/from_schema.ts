/**
 * Generators and properties from `effect/Schema`.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import * as Schema from "effect/Schema";
import * as SchemaAST from "effect/SchemaAST";
import type { Gen } from "../../../gen/core.ts";
import { gen as property, type Property } from "../../../property/api/property.ts";
import { refuse, UsageError } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import { generatorOf } from "../../compiler/compile.ts";
import { encodedShape } from "./input_shape.ts";
import { shapeOfSide } from "./to_shape.ts";

/** Refuses anything but a schema of Effect 4. */
export function expectSchema(where: string, schema: unknown): asserts schema is Schema.Top {
  if (Schema.isSchema(schema) && SchemaAST.isAST(schema.ast)) return;
  if (Object(schema).ast?._tag === undefined) refuse(where, "schema", "an Effect schema", schema);
  throw new UsageError(
    `${where}: this schema is from Effect 3 or @effect/schema; use "@whittle/check/legacy-schema"`,
  );
}

function typeSide(where: string, schema: unknown): Gen<unknown> {
  expectSchema(where, schema);
  return generatorOf(where, shapeOfSide(schema.ast, SchemaAST.toType));
}

/**
 * Valid values of a schema's `Type`, built from its checks. Numbers are finite and dates valid.
 * Each part shrinks as the generator of its kind does, and stays valid.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Schema from "effect/Schema";
 * import { Gen } from "@whittle/check";
 * import { fromSchema } from "@whittle/check/schema";
 *
 * const User = Schema.Struct({ name: Schema.NonEmptyString, age: Schema.Natural });
 * assert.ok(Gen.sample(fromSchema(User)).every(Schema.is(User)));
 * ```
 */
export const fromSchema = <S extends Schema.Constraint>(schema: S): Gen<S["Type"]> =>
  typeSide("fromSchema", schema);

/**
 * Values of a schema's `Encoded` type that decode: those of {@link fromSchema}, encoded. Where
 * that fails, as with a one-way transformation, values of the encoded shape are filtered.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Schema from "effect/Schema";
 * import { Gen } from "@whittle/check";
 * import { encodedFromSchema } from "@whittle/check/schema";
 *
 * for (const text of Gen.sample(encodedFromSchema(Schema.DateFromString))) {
 *   assert.equal(new Date(text).toISOString(), text);
 * }
 * ```
 */
export function encodedFromSchema<S extends Schema.Constraint>(
  schema: S,
): Gen<S["Encoded"], never, S["DecodingServices"] | S["EncodingServices"]> {
  expectSchema("encodedFromSchema", schema);
  return generatorOf("encodedFromSchema", encodedShape(schema.ast));
}

/**
 * The property that every valid value encodes, and decodes again to an equivalent one, as
 * `Schema.toEquivalence` compares them. A report shows the encoded value too.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Schema from "effect/Schema";
 * import { Property } from "@whittle/check";
 * import { roundTrips } from "@whittle/check/schema";
 *
 * Property.assertSync(roundTrips(Schema.Struct({ id: Schema.BigIntFromString })));
 * // JSON has no undefined.
 * const lossy = Schema.fromJsonString(Schema.Array(Schema.Undefined));
 * assert.throws(() => Property.assertSync(roundTrips(lossy)), Property.PropertyError);
 * ```
 */
export function roundTrips<S extends Schema.Constraint>(
  schema: S,
): Property<S["DecodingServices"] | S["EncodingServices"]> {
  const values = typeSide("roundTrips", schema);
  const codec = schema as unknown as Schema.Codec<unknown>;
  const [encode, decode] = [Schema.encodeEffect(codec), Schema.decodeEffect(codec)];
  const isEquivalent = Schema.toEquivalence(codec);
  return property(function* (t) {
    const expected = yield* values;
    const encoded = yield* encode(expected);
    t.note({ encoded });
    const actual = yield* decode(encoded);
    if (isEquivalent(actual, expected)) return;
    throw Object.assign(new Error(`The value came back as ${print(actual)}`), { actual, expected });
  });
}
