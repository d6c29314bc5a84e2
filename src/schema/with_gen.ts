/**
 * Gives a part of a schema a generator of the user's own.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import { dual } from "effect/Function";
import * as Schema from "effect/Schema";
import type { Gen } from "../gen/core.ts";
import { expectGen } from "../gen/runtime/parse.ts";
import { refuse } from "../usage.ts";
import { expectSchema } from "./frontends/effect/from_schema.ts";
import { OVERRIDE } from "./frontends/override.ts";
import type { InputOf } from "./frontends/standard/from_standard_schema.ts";
import { libraryOf } from "./frontends/standard/libraries.ts";
import { isStandardSchema, type StandardSchema } from "./frontends/standard/validation.ts";

/**
 * A copy of a schema of Effect, Zod, Valibot or ArkType that carries the generator to use for it,
 * wherever it stands in a larger one. The generator's values are still checked against the schema,
 * and invalid ones are never given.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as Schema from "effect/Schema";
 * import { Gen } from "@whittle/check";
 * import { fromSchema, withGen } from "@whittle/check/schema";
 *
 * const Name = Schema.String.pipe(withGen(Gen.elements(["ash", "elm"])));
 * const [tree] = Gen.sample(fromSchema(Schema.Struct({ name: Name })));
 * assert.match(tree.name, /^(ash|elm)$/);
 * ```
 */
export const withGen: {
  <A>(
    gen: Gen<A>,
  ): <S extends Schema.Top>(
    schema: S & ([A] extends [S["Type"]] ? unknown : { readonly Type: A }),
  ) => S["Rebuild"];
  <S extends Schema.Top>(schema: S, gen: Gen<NoInfer<S["Type"]>>): S["Rebuild"];
  <S extends StandardSchema & { readonly ast?: undefined }>(
    schema: S,
    gen: Gen<NoInfer<InputOf<S>>>,
  ): S;
} = dual(2, (schema: unknown, gen: Gen<unknown>) => {
  expectGen("withGen", "gen", gen);
  if (isStandardSchema(schema) && !Schema.isSchema(schema) && !("ast" in schema)) {
    const library = libraryOf(schema) ??
      refuse("withGen", "schema", "one of Effect, Zod, Valibot or ArkType", schema);
    return library.withGen(schema as never, gen);
  }
  expectSchema("withGen", schema);
  return schema.annotate({ [OVERRIDE]: gen });
});
