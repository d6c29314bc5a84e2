import assert from "node:assert/strict";
import { conforms } from "../../src/openapi/mod.ts";
import { assertEndsAt, assertRefuses, check, falsify } from "../outcomes.ts";
import {
  api,
  body,
  content,
  curlLines,
  object,
  parameter,
  requestsOf,
  single,
  status,
} from "./documents.ts";

const count = object({ count: { type: "integer" }, secret: { type: "string", writeOnly: true } });
const counter = single({
  parameters: [parameter("query", "n", { type: "integer", minimum: 0, maximum: 1000 })],
  responses: { 200: content(count), "4XX": {}, 503: {} },
}, { method: "get" });

/** A correct server for `counter`, which hands values of 10 and above to `large`. */
const serving = (large) => ({ url }) => {
  const text = new URL(url).searchParams.get("n");
  if (!/^\d+$/.test(text) || text > 1000) return status(422);
  return text < 10 ? Response.json({ count: 0 }) : large();
};
const typed = (text, type) => new Response(text, { headers: { "content-type": type } });

const faults = [
  ["serverError", () => status(503), /GET \/x answered 503, a server error/],
  ["serverError", () => JSON.parse("{"), /SyntaxError/],
  ["serverError", () => Promise.reject(new Error("down")), /Error: down/],
  ["serverError", () => undefined, /must give a Response, but gave undefined/],
  [
    "status",
    () => status(302),
    /302, a status that is not declared \(the document has 200, 503, 4XX\)/,
  ],
  [
    "contentType",
    () => typed("a", "text/plain"),
    /content type "text\/plain", which is not declared/,
  ],
  ["contentType", () => status(200), /with no content type/],
  ["body", () => typed("{", "application/json"), /a body that is not JSON\nBody: \{/],
  ["body", () => Response.json({ count: "1" }), /breaks its schema: .*count/],
  ["body", () => Response.json({ count: 1, secret: "" }), /breaks its schema: .*secret/],
];

for (const [name, large, message] of faults) {
  Deno.test(`the check ${name} reports ${message.source}, and can be turned off`, async () => {
    const result = await falsify(conforms(counter, serving(large)));
    assert.match(result.report, message);
    assert.deepEqual(curlLines(result), ["curl 'http://api.invalid/x?n=10'"]);
    const off = await check(conforms(counter, serving(large), { checks: { [name]: false } }), {
      runs: 20,
    });
    assert.equal(off._tag, "Passed", off.report);
  });
}

Deno.test("an invalid request that is accepted fails, unless that check or such requests are off", async () => {
  const lenient = () => Response.json({ count: 0 });
  const { report } = await falsify(conforms(counter, lenient));
  assert.match(report, /accepted an invalid request\nInvalid: query\.n: /);
  for (const options of [{ checks: { rejection: false } }, { invalid: false }]) {
    assert.equal((await check(conforms(counter, lenient, options)))._tag, "Passed");
  }
});

Deno.test("an unknown property that is accepted fails, and can be allowed alone", async () => {
  const closed = single(body({ ...object({}), additionalProperties: false }));
  const dropsThem = async (request) =>
    status((await request.json().catch(() => null))?.constructor === Object ? 200 : 400);
  assert.match((await falsify(conforms(closed, dropsThem))).report, /checks\.unknownProperty/);
  for (const checks of [{ unknownProperty: false }, { rejection: false }]) {
    assert.equal(
      (await check(conforms(closed, dropsThem, { checks }), { runs: 10 }))._tag,
      "Passed",
    );
  }
  await falsify(conforms(closed, () => status(200), { checks: { unknownProperty: false } }));
});

Deno.test("a missing and a malformed JSON body are sent", async () => {
  const texts = await Promise.all(
    (await requestsOf(single(body(count)))).map((request) => request.text()),
  );
  assert.ok(texts.includes("") && texts.includes("{"));
});

Deno.test("media types match without their parameters, and by range", async () => {
  const passes = async (declared, response) => {
    const document = single({
      responses: { 200: content({ type: "string", maxLength: 1 }, declared) },
    });
    return (await check(conforms(document, response), { runs: 1 }))._tag === "Passed";
  };
  assert.ok(
    await passes("application/json; charset=utf-8", () => typed('"a"', "Application/JSON")),
  );
  assert.ok(await passes("text/*", () => typed("a", "text/plain; charset=utf-8")));
  assert.ok(await passes("*/*", () => typed("ab", "image/png")));
  assert.ok(!await passes("text/*", () => typed("ab", "text/plain")));
  assert.ok(!await passes("application/a+json", () => typed("1", "application/a+json")));
});

Deno.test("an endless stream of events is cancelled, and an endless JSON body fails", async () => {
  let open = 0;
  const endless = (type) => () =>
    typed(
      new ReadableStream({
        start: () => void open++,
        pull: (controller) => controller.enqueue(new Uint8Array(2 ** 24)),
        cancel: () => void open--,
      }),
      type,
    );
  assert.equal(
    (await check(conforms(single({}), endless("text/event-stream")), { runs: 1 }))._tag,
    "Passed",
  );
  const { report } = await falsify(conforms(single({}), endless("application/json")), {
    shrink: "none",
  });
  assert.match(report, /over 64 MiB/);
  assert.equal(open, 0);
});

Deno.test("a handler that never answers times out, and the report has its request", async () => {
  const result = await falsify(conforms(single({}), () => new Promise(() => {})), {
    timeout: 20,
    shrink: "none",
  });
  assert.deepEqual(curlLines(result), ["curl -X POST 'http://api.invalid/x'"]);
});

Deno.test("a failure shrinks to one smallest request, and its token replays", async () => {
  const order = object({
    items: { type: "array", items: { type: "integer", minimum: 0, maximum: 99 } },
    note: { type: "string" },
  }, ["items"]);
  const document = api({
    "/a": { get: {} },
    "/orders": {
      post: {
        ...body(order),
        parameters: [parameter("query", "q", { type: "string" }, { required: false })],
      },
    },
  });
  const handler = async (request) =>
    status(request.body && (await request.json()).items.some((n) => n > 50) ? 500 : 200);
  const property = conforms(document, handler, { invalid: false });
  await assertEndsAt(property, [[[{ operation: "POST /orders", body: { items: [51] } }]]], {
    count: 8,
  });
  const { replay, counterexample } = await falsify(property);
  assert.deepEqual((await falsify(property, { replay })).counterexample, counterexample);
  await falsify(property, { runs: 1, examples: [counterexample] });
});

Deno.test("a pass says which operations and statuses were reached", async () => {
  const document = api({
    ...counter.paths,
    "/locked": { get: {} },
    "/xml": { put: body(count, "application/xml") },
  });
  const handler = (request) =>
    request.url.endsWith("locked") ? status(401) : serving(() => status(404))(request);
  const { report } = await check(conforms(document, handler));
  assert.deepEqual(report.split("\n").slice(1), [
    "Reached 2 of 3 operations:",
    "  GET /x       200 404 422",
    "  GET /locked  401 (never succeeded)",
    "  PUT /xml     left out: its body is not JSON, a form, multipart or text",
  ]);
});

Deno.test("a default run reaches each of 250 operations", async () => {
  const paths = Object.fromEntries(Array.from({ length: 250 }, (_, i) => [`/r${i}`, { get: {} }]));
  const property = conforms(api(paths), () => status(200));
  assert.match((await check(property)).report, /Reached 250 of 250/);
  assert.match((await check(property, { runs: 1 })).report, /Reached 1 of 250[^]*not reached/);
});

Deno.test("only the chosen operations are called", async () => {
  const id = [parameter("path", "id", { const: 1 })];
  const document = api({
    "/pets": { post: { operationId: "addPet" }, get: { tags: ["safe"] } },
    "/pets/{id}": { parameters: id, get: { tags: ["safe"] }, delete: {} },
  });
  const called = async (operations) =>
    [
      ...new Set(
        (await requestsOf(document, { operations, invalid: false })).map(({ method, url }) =>
          `${method} ${new URL(url).pathname}`
        ),
      ),
    ].sort();
  assert.deepEqual(await called(["addPet", "GET /pets/{id}"]), ["GET /pets/1", "POST /pets"]);
  assert.deepEqual(await called(({ tags }) => tags.includes("safe")), ["GET /pets", "GET /pets/1"]);
  assertRefuses(
    () => conforms(document, status, { operations: ["addpet"] }),
    /\("addPet", .*got "addpet"/,
  );
  assertRefuses(
    () => conforms(document, status, { operations: () => false }),
    /at least one operation/,
  );
});

Deno.test("bad arguments are refused at the call", () => {
  const refuses = (options, message) =>
    assertRefuses(() => conforms(counter, status, options), message);
  assertRefuses(() => conforms(counter, {}), /the handler must be a function/);
  refuses({ check: {} }, /unknown option "check"/);
  refuses({ checks: { bodies: false } }, /checks: unknown option "bodies"/);
  refuses({ checks: { body: "no" } }, /checks\.body must be a boolean/);
  refuses({ baseUrl: "localhost:80" }, /baseUrl must be an http or https URL, or a path/);
  refuses({ baseUrl: "http://a:hidden@api.invalid" }, /^(?!.*hidden).*use credentials/);
  refuses({ headers: { key: undefined } }, /headers\["key"\] must be a string/);
  refuses({ headers: { key: "hidden\n" } }, /^(?!.*hidden).*control characters/);
  refuses({ credentials: { key: "hidden" } }, /a key of credentials must be a scheme .*got "key"/);
});
