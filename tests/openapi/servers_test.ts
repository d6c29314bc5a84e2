/** Credentials, and requests to servers that these tests start on the loopback interface. */
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { conforms } from "../../src/openapi/mod.ts";
import { assertRefuses, check, falsify } from "../outcomes.ts";
import { inFolder, namesIn, run } from "../scratch.ts";
import {
  api,
  body,
  curlLines,
  object,
  parameter,
  requestsOf,
  single,
  status,
} from "./documents.ts";

async function withServer(handler, use) {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, handler);
  try {
    await use(`http://127.0.0.1:${server.addr.port}`);
  } finally {
    await server.shutdown();
  }
}

Deno.test("fetch reaches the base URL, and neither the document's servers nor a redirect's target", async () => {
  let strays = 0;
  const paths = new Set();
  await withServer(
    () => (strays++, status(200)),
    (other) =>
      withServer(
        ({ url }) => (paths.add(new URL(url).pathname), status(302, { location: other })),
        async (origin) => {
          const servers = [{ url: other }];
          const document = api({ "/x": { servers, get: { servers, responses: { 302: {} } } } }, {
            servers,
          });
          assertRefuses(() => conforms(document, fetch), /baseUrl must be the URL of your server/);
          const result = await check(conforms(document, fetch, { baseUrl: `${origin}/v1` }), {
            runs: 5,
          });
          assert.deepEqual(result.labels, { "GET /x 302": 5 });
        },
      ),
  );
  assert.deepEqual([strays, [...paths]], [0, ["/v1/x"]]);
});

Deno.test(
  "a shell runs the curl line as the same request, and runs nothing else",
  inFolder(async (folder) => {
    const text = { type: "string" };
    const parameters = [
      parameter("path", "p", text),
      parameter("query", "q", text),
      parameter("header", "h", text),
      parameter("cookie", "c", text),
    ];
    const fields = object({ a: text, file: { ...text, format: "binary" } });
    const printable = `@'"; touch a; $(touch b) \`touch c\` \\ %s [1-2] !;type=x`;
    const seen = [];
    const record = async (request) => {
      const [type] = request.headers.get("content-type").split(";");
      const parts = type.startsWith("multipart")
        ? [...await request.formData()]
        : [["", await request.text()]];
      const texts = await Promise.all(
        parts.map(async ([name, part]) => [name, part.name, await part.text?.() ?? part]),
      );
      seen.push([
        request.method,
        request.url,
        request.headers.get("h"),
        request.headers.get("cookie"),
        type,
        texts,
      ]);
      return status(500);
    };
    await withServer(record, async (baseUrl) => {
      for (
        const type of [
          "application/json",
          "application/x-www-form-urlencoded",
          "multipart/form-data",
          "text/plain",
        ]
      ) {
        for (const [value, h] of [[printable, printable], [`-${printable}\0\r\n\u202eé\n`, ""]]) {
          const document = single({
            parameters,
            ...body(type === "text/plain" ? text : fields, type),
          }, { method: "put", path: "/{p}", openapi: "3.0.3" });
          const call = {
            operation: "PUT /{p}",
            path: { p: value },
            query: { q: value },
            header: { h },
            cookie: { c: value },
            body: type === "text/plain" ? value : { a: value, file: value },
          };
          const [line] = curlLines(
            await falsify(conforms(document, fetch, { baseUrl }), { examples: [[[call]]] }),
          );
          assert.match(line, /^[ -~]+$/);
          const [sent] = seen.splice(0);
          const { output } = await run(["sh", "-c", line], folder);
          assert.deepEqual(seen.splice(0), [sent], `${line}\n${output}`);
        }
      }
    });
    assert.deepEqual(namesIn(folder), []);
  }),
);

const securitySchemes = {
  token: { type: "http", scheme: "bearer" },
  login: { type: "http", scheme: "basic" },
  inQuery: { type: "apiKey", in: "query", name: "key" },
  inCookie: { type: "apiKey", in: "cookie", name: "session" },
};
const credentials = {
  token: "hidden-1",
  login: "me:hidden-2",
  inQuery: "hidden 3&",
  inCookie: "hidden-4",
};
const secured = (operation) =>
  single(operation, { components: { securitySchemes }, security: [{ token: [] }] });

Deno.test("an operation gets the credentials of the schemes that it names", async () => {
  const sent = async (operation) => {
    const [{ url, headers }] = await requestsOf(
      secured(operation),
      { credentials, invalid: false },
      { runs: 1 },
    );
    return [new URL(url).search, Object.fromEntries(headers)];
  };
  assert.deepEqual(await sent({}), ["", { authorization: "Bearer hidden-1" }]);
  assert.deepEqual(await sent({ security: [] }), ["", {}]);
  assert.deepEqual(await sent({ security: [{ login: [] }] }), ["", {
    authorization: `Basic ${btoa("me:hidden-2")}`,
  }]);
  assert.deepEqual(
    await sent({
      security: [{ inQuery: [], inCookie: [] }],
      parameters: [parameter("cookie", "a", { const: 1 })],
    }),
    ["?key=hidden%203%26", { cookie: "session=hidden-4; a=1" }],
  );
});

Deno.test("a header that the user gives is neither generated nor left out", async () => {
  const document = single({
    parameters: [parameter("header", "X-Key", { type: "string", maxLength: 3 })],
  });
  const result = await check(
    conforms(document, ({ headers }) => status(headers.get("x-key") === "mine" ? 200 : 500), {
      headers: new Headers({ "x-key": "mine" }),
    }),
  );
  assert.equal(result._tag, "Passed", result.report);
});

Deno.test("no result holds a credential, even one that the server repeats or throws", async () => {
  const echo = ({ url, headers }) =>
    `${url} ${[...headers.values()].join(" ").replace("Bearer ", "")}`;
  const handlers = [
    (request) => Response.json(echo(request), { status: 500 }),
    (request) => Promise.reject(new Error("failed", { cause: new TypeError(echo(request)) })),
    (request) => Promise.reject({ request: echo(request) }),
    (request) => Promise.reject(`${new URL(request.url).searchParams} ${echo(request)}`),
  ];
  const document = secured({ security: [{ token: [], inQuery: [], inCookie: [] }] });
  for (const handler of handlers) {
    const result = await falsify(
      conforms(document, handler, { credentials, headers: { "x-more": "hidden-5" } }),
      { verbose: true },
    );
    assert.doesNotMatch(inspect(result, { depth: null }), /hidden/);
    assert.match(result.report, /key=<redacted>/);
    assert.deepEqual(curlLines(result), ["curl -X POST 'http://api.invalid/x'"]);
  }
});
