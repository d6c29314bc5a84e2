/**
 * Generators from JSON Schema.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import type { Gen } from "../../../gen/core.ts";
import type { Json } from "../../../gen/values.ts";
import { expectOptions } from "../../../usage.ts";
import { openDocument, type SchemaAt } from "../../document.ts";
import { reported } from "../../invalid/invalid_values.ts";
import { expectBounded } from "./references.ts";

/**
 * The options of {@link fromJsonSchema} and {@link invalidFromJsonSchema}.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { fromJsonSchema, type JsonSchemaOptions } from "@whittle/check/schema";
 *
 * const options: JsonSchemaOptions = {
 *   formats: { currency: Gen.elements(["EUR", "JPY"]) },
 *   documents: { "money.json": { type: "string", format: "currency" } },
 * };
 * assert.match(Gen.sample(fromJsonSchema<string>({ $ref: "money.json" }, options))[0], /EUR|JPY/);
 * ```
 */
export interface JsonSchemaOptions {
  /** Generators for values of `format`, by name. One for a known format replaces ours. */
  readonly formats?: Readonly<Record<string, Gen<unknown>>> | undefined;
  /** The other documents that references point into, by address. Nothing is fetched. */
  readonly documents?: Readonly<Record<string, object | boolean>> | undefined;
}

function open(where: string, document: unknown, options: JsonSchemaOptions): SchemaAt {
  expectOptions(where, options, ["formats", "documents"]);
  expectBounded(where, document);
  return openDocument(document, { ...options, where }).at("#");
}

/**
 * JSON values that a JSON Schema accepts, for drafts 4 to 2020-12. Unknown keywords and formats
 * demand nothing, and one that looks like a typo gets a warning. `A` states the values' type, and
 * is not checked. The type of a TypeBox schema is inferred.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { fromJsonSchema } from "@whittle/check/schema";
 *
 * const ports = fromJsonSchema<number>({ type: "integer", minimum: 1024, maximum: 65535 });
 * assert.ok(Gen.sample(ports).every((port) => port >= 1024));
 * ```
 */
export const fromJsonSchema: {
  <S extends { readonly static: unknown; readonly params: ReadonlyArray<unknown> }>(
    document: S,
    options?: JsonSchemaOptions,
  ): Gen<S["static"]>;
  <A = Json>(document: object | boolean, options?: JsonSchemaOptions): Gen<NoInfer<A>>;
} = (document: unknown, options: JsonSchemaOptions = {}): Gen<never> =>
  // As the callback of `Array.map`, it is given an index, which version 0.1.0 ignored.
  open("fromJsonSchema", document, typeof options === "number" ? {} : options).valid() as Gen<
    never
  >;

/**
 * JSON values that break exactly one rule of a JSON Schema, and lie just past it. Successive cases
 * break successive rules, and the report of a failure says which one its value breaks.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { invalidFromJsonSchema } from "@whittle/check/schema";
 *
 * const values = Gen.sample(invalidFromJsonSchema({ type: "integer", minimum: 1, maximum: 99 }));
 * assert.ok(values.includes(0) && values.includes(100));
 * ```
 */
export const invalidFromJsonSchema = (
  document: object | boolean,
  options: JsonSchemaOptions = {},
): Gen<Json> => reported(open("invalidFromJsonSchema", document, options).invalid());
