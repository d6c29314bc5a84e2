import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { conforms, fromOpenApi } from "../../src/openapi/mod.ts";
import { assertEndsAt, assertRefuses, check } from "../outcomes.ts";
import { api, body, content, object, parameter, requestsOf, single, status } from "./documents.ts";

const withSchemas = (schemas, openapi = "3.1.0") => ({ openapi, components: { schemas } });
const distinct = (gen) => new Set(Gen.sample(gen, { count: 200, seed: 1 }));

Deno.test("fromOpenApi reads each version's own keywords", () => {
  const old = {
    type: "integer",
    nullable: true,
    minimum: 0,
    exclusiveMinimum: true,
    maximum: 2,
    example: 1,
  };
  const current = { type: ["integer", "null"], exclusiveMinimum: 0, maximum: 2 };
  for (const [schema, version] of [[old, "3.0.3"], [old, 3], [current, "3.1.1"], [current, 3.1]]) {
    assert.deepEqual(
      distinct(fromOpenApi(withSchemas({ "a/b": schema }, version), "a/b")),
      new Set([null, 1, 2]),
    );
  }
});

Deno.test("fromOpenApi follows references, and shrinks", async () => {
  const Tree = object({
    children: { type: "array", items: { $ref: "#/components/schemas/Tree" } },
  });
  const property = Property.forAll(
    fromOpenApi(withSchemas({ Tree }), "Tree"),
    ({ children }) => children.length === 0,
  );
  await assertEndsAt(property, [[{ children: [{ children: [] }] }]], { count: 10 });
});

Deno.test("fromOpenApi takes a direction and formats", () => {
  const User = {
    ...object({
      id: { const: 1, readOnly: true },
      key: { type: "string", format: "key", writeOnly: true },
    }),
    additionalProperties: false,
  };
  const of = (direction) =>
    distinct(
      Gen.map(
        fromOpenApi(withSchemas({ User }), "User", {
          direction,
          formats: { key: Gen.constant("k") },
        }),
        JSON.stringify,
      ),
    );
  assert.deepEqual(
    [of(), of("request"), of("response")],
    ['{"id":1,"key":"k"}', '{"key":"k"}', '{"id":1}'].map((text) => new Set([text])),
  );
});

Deno.test("fromOpenApi names the schemas that exist", () => {
  assertRefuses(
    () => fromOpenApi(withSchemas({ A: {}, Pet: {} }), "pet"),
    /\("Pet", "A"\), but got "pet"/,
  );
  assertRefuses(() => fromOpenApi(withSchemas({}), "constructor"), /it has none/);
});

Deno.test("references to paths, parameters, bodies and responses are followed", async () => {
  const to = (place) => ({ $ref: `#/components/${place}` });
  const post = {
    parameters: [to("parameters/alias")],
    requestBody: to("requestBodies/b"),
    responses: { 400: to("responses/r"), "x-note": 1 },
  };
  const document = api({ "/x": to("pathItems/p"), "x-note": 1 }, {
    components: {
      pathItems: {
        p: {
          parameters: [
            parameter("query", "n", { const: 0 }),
            parameter("query", "m", { const: 2 }),
          ],
          post,
        },
      },
      parameters: { alias: to("parameters/a%20b"), "a b": parameter("query", "n", { const: 1 }) },
      requestBodies: { b: body({ const: 3 }).requestBody },
      responses: { r: {} },
    },
  });
  const [request] = await requestsOf(document, { invalid: false });
  assert.deepEqual([request.url, await request.text()], ["http://api.invalid/x?n=1&m=2", "3"]);
});

Deno.test("a document whose references were replaced by circular objects is read", async () => {
  const tree = object({ children: { type: "array", maxItems: 2 } });
  tree.properties.children.items = tree;
  const requests = await requestsOf(single(body(tree)), { invalid: false });
  const bodies = await Promise.all(requests.map((request) => request.json()));
  assert.ok(bodies.some(({ children }) => Array.isArray(children[0]?.children)));
});

Deno.test("a malformed schema past the first 100 operations ends the check", async () => {
  const paths = Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`/r${i}`, { get: {} }]));
  const property = conforms(
    api({ ...paths, "/bad": { post: body({ type: "text" }) } }),
    () => status(200),
  );
  await assert.rejects(check(property), {
    name: "UsageError",
    message: /~1bad\/post\/requestBody/,
  });
});

Deno.test("a malformed document is refused with the place", () => {
  const withParameter = (one) => single({ parameters: [one] });
  const table = [
    ["openapi: 3.1.0", /must be an object \(parse its JSON or YAML first\)/],
    [{ swagger: "2.0" }, /#\/swagger marks a Swagger 2.0 document/],
    [{ paths: {} }, /#\/openapi must be a version .* but is missing/],
    [{ openapi: "3.10.0" }, /#\/openapi .* got "3.10.0"/],
    [api([]), /#\/paths must be an object, but got \[\]/],
    [api({}), /#\/paths has no operation/],
    [api({ "/x": null }), /#\/paths\/~1x must be an object, but got null/],
    [api({ "/x": { GET: {} } }), /#\/paths\/~1x\/GET is none of the methods/],
    [single({}, { path: "x" }), /#\/paths\/x must be a path that starts with a slash/],
    [single({}, { path: "/%2E./x" }), /without dot segments/],
    [single({}, { path: "/{id}" }), /~1\{id\}\/post does not declare the path parameter "id"/],
    [single({ parameters: {} }), /post\/parameters must be an array/],
    [
      withParameter(parameter("path", "id", {})),
      /parameters\/0 is the path parameter "id", which the path lacks/,
    ],
    [withParameter(parameter("body", "a", {})), /parameters\/0\/in must be one of .* got "body"/],
    [
      withParameter(parameter("query", undefined, {})),
      /parameters\/0\/name must be a string, but is missing/,
    ],
    [
      withParameter(parameter("header", "a b", {})),
      /parameters\/0\/name must be the name of a header/,
    ],
    [
      withParameter(parameter("query", "a", {}, { style: "matrix" })),
      /parameters\/0\/style must be one of "form"/,
    ],
    [
      withParameter(parameter("query", "a", {}, { required: "yes" })),
      /parameters\/0\/required must be true or false/,
    ],
    [
      withParameter({ in: "query", name: "a", type: "string" }),
      /parameters\/0 needs a schema or a content/,
    ],
    [
      withParameter(parameter("query", "a", "string")),
      /parameters\/0\/schema must be a schema, but got "string"/,
    ],
    [
      withParameter({ $ref: "#/nowhere" }),
      /parameters\/0\/\$ref must be a reference to something that exists/,
    ],
    [withParameter({ $ref: "other.json#/a" }), /\$ref must be a reference within the document/],
    [
      withParameter({ $ref: "#/paths/~1x/post/parameters/0" }),
      /parameters\/0 is a circle of references/,
    ],
    [single({ requestBody: {} }), /requestBody\/content must be an object, but is missing/],
    [single(body({}, "json")), /content\/json is not a media type/],
    [single({ responses: { ok: {} } }), /responses\/ok is not a status/],
    [single({ responses: { 200: "fine" } }), /responses\/200 must be an object/],
    [single(body({ type: "text" })), /requestBody\/content\/application~1json\/schema/],
    [
      single({ responses: { 404: content({ $ref: "#/components/schemas/Gone" }) } }),
      /responses\/404\/content\/application~1json\/schema/,
    ],
  ];
  for (const [document, message] of table) assertRefuses(() => conforms(document, status), message);
});

Deno.test("a malformed operation can be left out", async () => {
  const document = api({ "/good": { get: {} }, "/bad/{id}": { get: {} } });
  const result = await check(conforms(document, () => status(200), { operations: ["GET /good"] }));
  assert.equal(result._tag, "Passed");
});

Deno.test("any change to a document gives a usage error or a check that runs", async () => {
  const whole = JSON.stringify(api({
    "/a/{id}": {
      parameters: [parameter("path", "id", { type: "integer" }, { style: "label", explode: true })],
      put: {
        operationId: "put",
        tags: ["t"],
        security: [{ key: [] }],
        requestBody: {
          content: {
            "multipart/form-data": {
              schema: object({ bId: { type: "string" } }),
              encoding: { bId: { contentType: "text/csv" } },
            },
          },
        },
        responses: {
          200: {
            ...content({ $ref: "#/components/schemas/A" }),
            links: { l: { operationId: "put", parameters: { id: "$response.body#/id" } } },
          },
        },
      },
    },
  }, { components: { schemas: { A: { type: "object" } } } }));
  let places = 0;
  JSON.parse(whole, (_, value) => (places++, value));
  for (let place = 0; place < places; place++) {
    for (const replacement of [undefined, null, "a", []]) {
      let at = 0;
      const document = JSON.parse(whole, (_, value) => at++ === place ? replacement : value);
      try {
        const result = await check(
          conforms(document, () => Response.json({ id: 1 }), { checks: { rejection: false } }),
          { runs: 1, shrink: "none" },
        );
        if (result._tag === "Falsified") {
          assert.equal(result.error.name, "ConformanceError", result.report);
        }
      } catch (error) {
        assert.equal(error.name, "UsageError", `${error.stack}\n${JSON.stringify(document)}`);
        assert.match(error.message, /#|the document must be|no operation can be called/);
      }
    }
  }
});
