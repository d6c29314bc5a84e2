/**
 * Generators from the schemas of `@effect/schema` 0.75 and Effect 3. A schema is read as plain
 * data, so this entry imports neither package.
 *
 * @module
 */
import { dual } from "effect/Function";
import { expectGen } from "../../gen/runtime/parse.ts";
import { refuse, UsageError } from "../../usage.ts";
import { generatorOf } from "../compiler/compile.ts";
import type { Node } from "../frontends/legacy/ast.ts";
import { legacyShape } from "../frontends/legacy/to_shape.ts";
import { OVERRIDE } from "../frontends/override.ts";

/**
 * An alias, because `deno doc --lint` takes the types of a namespace for private.
 * @ignore
 */
type Gen<A> = import("../../gen/core.ts").Gen<A>;

/**
 * A schema of `@effect/schema` or Effect 3, whose `Type` is `A`.
 * @ignore
 */
interface LegacySchema<A = unknown> {
  /** The type of its values. */
  readonly Type: A;
  /** Its syntax tree. */
  readonly ast: { readonly _tag: string };
}

function astOf(where: string, schema: unknown): Node {
  const { ast, annotations, annotate } = Object(schema);
  if (typeof ast?._tag !== "string") refuse(where, "schema", "an Effect schema", schema);
  if (typeof annotations === "function" || annotate === undefined) return ast;
  throw new UsageError(`${where}: this schema is from Effect 4; use "@whittle/check/schema"`);
}

/**
 * Valid values of a schema's `Type`, built from its refinements. Numbers are finite and dates
 * valid. Each part shrinks as the generator of its kind does, and stays valid.
 *
 * @example
 * ```ts ignore
 * import assert from "node:assert/strict";
 * import * as Schema from "@effect/schema/Schema";
 * import { Gen } from "@whittle/check";
 * import { fromSchema } from "@whittle/check/legacy-schema";
 *
 * const User = Schema.Struct({ name: Schema.NonEmptyString, age: Schema.Int });
 * assert.ok(Gen.sample(fromSchema(User)).every((user) => Schema.is(User)(user)));
 * ```
 */
export function fromSchema<S extends LegacySchema>(schema: S): Gen<S["Type"]> {
  return generatorOf("fromSchema", legacyShape(astOf("fromSchema", schema)));
}

/**
 * Annotates a schema with the generator to use for it, wherever it stands in a larger one. The
 * generator's values are still checked against the schema, and invalid ones are never given.
 *
 * @example
 * ```ts ignore
 * import assert from "node:assert/strict";
 * import * as Schema from "@effect/schema/Schema";
 * import { Gen } from "@whittle/check";
 * import { fromSchema, withGen } from "@whittle/check/legacy-schema";
 *
 * const Name = Schema.String.pipe(withGen(Gen.elements(["ash", "elm"])));
 * assert.match(Gen.sample(fromSchema(Name))[0], /^(ash|elm)$/);
 * ```
 */
export const withGen: {
  <A>(
    gen: Gen<A>,
  ): <S extends LegacySchema>(
    schema: S & ([A] extends [S["Type"]] ? unknown : LegacySchema<A>),
  ) => S;
  <S extends LegacySchema>(schema: S, gen: Gen<NoInfer<S["Type"]>>): S;
} = dual(2, (schema: { annotations(annotations: object): unknown }, gen: Gen<unknown>) => {
  astOf("withGen", schema);
  expectGen("withGen", "gen", gen);
  return schema.annotations({ [Symbol.for(OVERRIDE)]: gen });
});
