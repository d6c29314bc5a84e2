/**
 * Opens an OpenAPI document, and gives generators and validators for its schemas.
 * The tag stops `deno doc --lint` from taking the types in our namespaces for private.
 * @ignore
 * @module
 */
import type { Gen } from "../gen/core.ts";
import type { Json } from "../gen/values.ts";
import {
  describe,
  type Direction,
  type Invalid,
  openDocument,
  type SchemaAt,
} from "../schema/document.ts";
import { expectName, expectOneOf, expectOptions, Misuse, refuse, UsageError } from "../usage.ts";
import { quote } from "../value/escape.ts";
import { isRecord, Part } from "./part.ts";

/**
 * The options of {@link fromOpenApi}.
 *
 * @example
 * ```ts
 * import { Gen } from "@whittle/check";
 * import type { FromOpenApiOptions } from "@whittle/check/openapi";
 *
 * export const options: FromOpenApiOptions = { direction: "request", formats: { slug: Gen.word() } };
 * ```
 */
export interface FromOpenApiOptions {
  /** A request has no `readOnly` property, and a response no `writeOnly` one. By default, both may occur. */
  readonly direction?: "request" | "response" | undefined;
  /** Generators for formats, by name. */
  readonly formats?: Readonly<Record<string, Gen<unknown>>> | undefined;
  /** Other documents that schemas refer to, by URI. Nothing is fetched. */
  readonly documents?: Readonly<Record<string, object | boolean>> | undefined;
}

/** One schema of the document. */
export interface Schema {
  valid(): Gen<Json>;
  /** A generator for each rule. */
  invalid(): ReadonlyArray<Gen<Invalid<Json>>>;
  /** The first rule that the value breaks, in words. */
  validate(value: unknown): string | undefined;
}

/** A schema may be read while a case runs, where any other error would pass for the handler's. */
function endingTheCheck<A>(build: () => A): A {
  try {
    return build();
  } catch (error) {
    throw error instanceof UsageError ? new Misuse(error.message) : error;
  }
}

/** An OpenAPI document. Only the schemas that are asked for are read. */
export interface Document {
  readonly root: Part;
  schemaAt(part: Part, direction?: Direction): Schema;
}

/** Checks the document's version, and nothing else, so that a large document opens at once. */
export function open(where: string, document: unknown, options: FromOpenApiOptions): Document {
  if (!isRecord(document)) {
    const shown = typeof document === "string" ? document.slice(0, 40) : document;
    refuse(where, "the document", "an object (parse its JSON or YAML first)", shown);
  }
  const root = new Part(where, document);
  if (root.get("swagger").exists) {
    root.get("swagger").fail("marks a Swagger 2.0 document; convert it to OpenAPI 3.0 or 3.1");
  }
  // YAML reads an unquoted 3.0 or 3.1 as a number.
  const { openapi } = document;
  const text = typeof openapi === "number" ? openapi.toFixed(1) : openapi;
  const version = typeof text === "string" && /^3\.[01](?=\.\d|$)/.exec(text)?.[0] ||
    root.get("openapi").refuse("a version of OpenAPI 3.0 or 3.1");
  const schemas = openDocument(document, {
    where,
    dialect: version === "3.0" ? "openapi-3.0" : "openapi-3.1",
    formats: options.formats,
    documents: options.documents,
  });
  function schemaAt(part: Part, direction?: Direction): Schema {
    let found: SchemaAt | undefined;
    const read = <A>(use: (schema: SchemaAt) => A): A =>
      endingTheCheck(() => use(found ??= schemas.at(`#${part.pointer}`, direction)));
    const validate = (value: unknown) => {
      const violation = read((schema) => schema.validate(value));
      return violation && describe(violation);
    };
    return {
      valid: () => read((schema) => schema.valid()),
      invalid: () => read((schema) => schema.invalidByRule()),
      validate,
    };
  }
  return { root, schemaAt };
}

/**
 * Values of the schema `name` under the document's `components.schemas`. `A` states their type, and
 * is not checked.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 * import { fromOpenApi } from "@whittle/check/openapi";
 *
 * const schemas = { Age: { type: "integer", minimum: 0, maximum: 120 } };
 * const ages = fromOpenApi<number>({ openapi: "3.1.0", components: { schemas } }, "Age");
 * assert.ok(Gen.sample(ages).every((age) => age <= 120));
 * ```
 */
export function fromOpenApi<A = Json>(
  document: unknown,
  name: string,
  options: FromOpenApiOptions = {},
): Gen<NoInfer<A>> {
  const where = "fromOpenApi";
  expectName(where, name);
  expectOptions(where, options, ["direction", "formats", "documents"]);
  const { direction } = options;
  if (direction !== undefined) expectOneOf(where, "direction", direction, ["request", "response"]);
  const { root, schemaAt } = open(where, document, options);
  const schemas = root.get("components").get("schemas");
  const names = schemas.entries().map(([key]) => key);
  if (!names.includes(name)) {
    refuseName(where, "name", `a schema in #${schemas.pointer}`, name, names);
  }
  return schemaAt(schemas.get(name), direction).valid() as Gen<A>;
}

/** Refuses a name that the document lacks, and lists some that it has, the likeliest first. */
export function refuseName(
  where: string,
  option: string,
  expected: string,
  name: unknown,
  names: ReadonlyArray<string>,
): never {
  const [wanted, isLike] = [
    String(name).toLowerCase(),
    (one: string) => one.toLowerCase().includes(wanted),
  ];
  const some = [...new Set([...names.filter(isLike), ...names])].slice(0, 8);
  const known = names.length === 0
    ? "it has none"
    : `${names.length > 8 ? "such as " : ""}${some.map(quote).join(", ")}`;
  refuse(where, option, `${expected} (${known})`, name);
}
