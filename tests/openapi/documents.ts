/** Small documents and handlers. */
import assert from "node:assert/strict";
import { conforms } from "../../src/openapi/mod.ts";
import { check } from "../outcomes.ts";

export const content = (schema, type = "application/json") => ({ content: { [type]: { schema } } });

export const object = (properties, required = Object.keys(properties)) => ({
  type: "object",
  properties,
  required,
});

export const parameter = (location, name, schema, more = {}) => ({
  in: location,
  name,
  required: true,
  schema,
  ...more,
});

export const body = (schema, type) => ({
  requestBody: { required: true, ...content(schema, type) },
});

export const api = (paths, more = {}) => ({ openapi: "3.1.0", paths, ...more });

/** A document of one operation, which by default may answer anything. */
export const single = (operation, { method = "post", path = "/x", ...more } = {}) =>
  api({ [path]: { [method]: { responses: { default: {} }, ...operation } } }, more);

export const status = (status, headers) => new Response(null, { status, headers });

/** The requests of a check that passes. */
export async function requestsOf(document, options = {}, checkOptions = {}) {
  const requests = [];
  const handler = (request) => (requests.push(request), status(400));
  const result = await check(conforms(document, handler, options), { runs: 30, ...checkOptions });
  assert.equal(result._tag, "Passed", result.report);
  return requests;
}

/** The request that one call gives. */
export const requestFor = async (document, call, options) =>
  (await requestsOf(document, { invalid: false, ...options }, { runs: 1, examples: [[[call]]] }))[
    0
  ];

/** The `curl` lines in the report of the first failure. */
export const curlLines = ({ report }) =>
  report.split("Another failure")[0].split("\n").map((line) => line.trim()).filter((line) =>
    /^(curl|printf) /.test(line)
  );
