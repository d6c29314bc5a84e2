/**
 * Generators from JSON Schema.
 * The tag stops `deno doc --lint` from taking Effect's types and our namespaces' for private.
 * @ignore
 * @module
 */
import type { Gen } from "../../../gen/core.ts";
import type { Json } from "../../../gen/values.ts";
import { generatorOf } from "../../compiler/compile.ts";
import { Conjunctions } from "./conjunction.ts";
import { readDocument } from "./reader.ts";

/**
 * JSON values that a JSON Schema accepts, for drafts 4 to 2020-12. A `$ref` must point into the
 * document. A keyword or format that cannot be honoured is refused, never ignored. `A` states the
 * values' type, and is not checked.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { fromJsonSchema } from "@whittle/check/schema";
 *
 * const ports = fromJsonSchema<number>({ type: "integer", minimum: 1024, maximum: 65535 });
 * assert.ok(Gen.sample(ports).every((port) => port >= 1024));
 * assert.throws(() => fromJsonSchema({ minimun: 1 }), /"minimun" is not supported/);
 * ```
 */
export function fromJsonSchema<A = Json>(document: object | boolean): Gen<NoInfer<A>> {
  const root = readDocument(document);
  return generatorOf("fromJsonSchema", new Conjunctions().shapeOf([root])) as Gen<A>;
}
