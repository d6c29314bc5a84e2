import assert from "node:assert/strict";
import { conforms } from "../../src/openapi/mod.ts";
import { check, falsify, seeds } from "../outcomes.ts";
import { api, body, curlLines, object, parameter, status } from "./documents.ts";

const ids = (...names) => names.map((name) => parameter("path", name, { type: "string" }));
const requestLines = (result) =>
  curlLines(result).map((line) =>
    line.replace(/^curl |'|http:\/\/api.invalid/g, "").replace(/ -H.*--data-raw/, "")
  );

/** A handler from a table of answers by method and URL. Any other request gets a 404. */
const answering = (table) => ({ method, url }) =>
  table[`${method} ${url.slice("http://api.invalid".length)}`]?.() ?? status(404);
const crash = () => status(500);

async function assertEndsWith(document, handler, expected, options = {}) {
  for (const seed of seeds(4)) {
    const result = await falsify(conforms(document, handler, { invalid: false }), {
      seed,
      runs: 100,
      ...options,
    });
    assert.deepEqual(requestLines(result), expected, result.report);
  }
}

const pets = (name) =>
  api({
    "/pets": { post: {} },
    [`/pets/{${name}}`]: { parameters: ids(name), get: {}, delete: {} },
  });

const sources = {
  "the field id": ["petId", () => Response.json({ owner: { id: 1 }, id: "x7Kq" })],
  "a field of the parameter's name": ["pet_id", () => Response.json({ id: 1, petId: "x7Kq" })],
  "a field of the name without its resource": [
    "petName",
    () => Response.json({ id: 1, name: "x7Kq" }),
  ],
  "an envelope": ["id", () => Response.json({ data: { id: "x7Kq" } })],
  "a body that is only the id": ["id", () => Response.json("x7Kq")],
  "the Location header": ["id", () => status(201, { location: "/v1/pets/x7Kq" })],
};

for (const [source, [name, create]] of Object.entries(sources)) {
  Deno.test(`an id is followed from ${source}`, () =>
    assertEndsWith(pets(name), answering({ "POST /pets": create, "GET /pets/x7Kq": crash }), [
      "-X POST /pets",
      "/pets/x7Kq",
    ]));
}

Deno.test("an id is followed from a list, and a text becomes the number that the schema asks for", () => {
  const parameters = [parameter("path", "id", { type: "integer" })];
  const document = api({ "/categories": { get: {} }, "/category/{id}": { get: { parameters } } });
  const handler = answering({
    "GET /categories": () => Response.json([{ id: "73914" }]),
    "GET /category/73914": crash,
  });
  return assertEndsWith(document, handler, ["/categories", "/category/73914"]);
});

Deno.test("the document's links are followed, by operationId and by operationRef", async () => {
  const parameters = { "path.a": "$response.body#/keys/0", b: "v-{$response.header.X-Code}" };
  for (const target of [{ operationId: "use" }, { operationRef: "#/paths/~1use~1{a}/get" }]) {
    const document = api({
      "/start": { put: { responses: { 200: { links: { next: { ...target, parameters } } } } } },
      "/use/{a}": {
        get: {
          operationId: "use",
          parameters: [...ids("a"), parameter("query", "b", { type: "string" })],
        },
      },
    });
    const start = () => Response.json({ keys: ["x7Kq"] }, { headers: { "x-code": "9" } });
    await assertEndsWith(
      document,
      answering({ "PUT /start": start, "GET /use/x7Kq?b=v-9": crash }),
      ["-X PUT /start", "/use/x7Kq?b=v-9"],
    );
  }
});

Deno.test("nested resources are created in order", () => {
  const document = api({
    "/users/{user}/posts/{post}": { get: { parameters: ids("user", "post") } },
    "/users/{id}/posts": { post: { parameters: ids("id") } },
    "/users": { post: {} },
  });
  const handler = answering({
    "POST /users": () => Response.json({ id: "u7Kq" }),
    "POST /users/u7Kq/posts": () => Response.json({ id: "p7Kq" }),
    "GET /users/u7Kq/posts/p7Kq": crash,
  });
  return assertEndsWith(document, handler, [
    "-X POST /users",
    "-X POST /users/u7Kq/posts",
    "/users/u7Kq/posts/p7Kq",
  ]);
});

Deno.test("an id is followed into a body", () => {
  const document = api({
    "/orders": { post: body(object({ petId: { type: "string" } })) },
    "/pets": { post: {} },
  });
  const handler = async (request) =>
    !request.body
      ? Response.json({ id: "x7Kq" })
      : status((await request.json()).petId === "x7Kq" ? 500 : 404);
  return assertEndsWith(document, handler, ["-X POST /pets", '-X POST /orders {"petId":"x7Kq"}']);
});

Deno.test("create, delete and read are tested in sequence", () => {
  const states = new Map();
  const handler = ({ method, url }) => {
    const id = method === "POST" ? `x7Kq${states.size}` : url.split("/").at(-1);
    if (method === "POST") return states.set(id, "live"), Response.json({ id });
    if (method === "DELETE" && states.has(id)) states.set(id, "deleted");
    return status(
      !states.has(id) ? 404 : method === "GET" && states.get(id) === "deleted" ? 500 : 200,
    );
  };
  const expected = ["-X POST /pets", "-X DELETE /pets/x7Kq0", "/pets/x7Kq0"];
  return assertEndsWith(pets("id"), handler, expected, { beforeEach: () => states.clear() });
});

Deno.test("a resource is used after what it belongs to is deleted", () => {
  const document = api({
    "/users": { post: {} },
    "/users/{user}": { delete: { parameters: ids("user") } },
    "/users/{user}/posts": { get: { parameters: ids("user") } },
  });
  let isDeleted;
  const handler = answering({
    "POST /users": () => Response.json({ id: "u7Kq" }),
    "DELETE /users/u7Kq": () => (isDeleted = true, status(204)),
    "GET /users/u7Kq/posts": () => status(isDeleted ? 500 : 200),
  });
  const expected = ["-X POST /users", "-X DELETE /users/u7Kq", "/users/u7Kq/posts"];
  return assertEndsWith(document, handler, expected, { beforeEach: () => isDeleted = false });
});

Deno.test("an id from a response cannot change the path", async () => {
  for (const id of ["..", "", "../admin"]) {
    const paths = [];
    const handler = ({ url }) => (paths.push(new URL(url).pathname), Response.json({ id }));
    await check(conforms(pets("id"), handler, { invalid: false }), { runs: 10 });
    assert.deepEqual(paths.filter((path) => !/^\/pets(\/[^/]+)?$/.test(path)), []);
    assert.equal(paths.includes("/pets/..%2Fadmin"), id === "../admin");
  }
});
