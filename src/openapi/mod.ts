/**
 * Tests an HTTP API against its OpenAPI 3.0 or 3.1 document.
 *
 * @example
 * ```ts
 * import { Property } from "@whittle/check";
 * import { conforms } from "@whittle/check/openapi";
 *
 * const document = {
 *   openapi: "3.1.0",
 *   paths: { "/health": { get: { responses: { 204: { description: "The server is up" } } } } },
 * };
 * await Property.assert(conforms(document, () => new Response(null, { status: 204 })));
 * ```
 *
 * @module
 */
export { conforms, type ConformsOptions } from "./conforms.ts";
export { fromOpenApi, type FromOpenApiOptions } from "./document.ts";
