import assert from "node:assert/strict";
import { conforms } from "../../src/openapi/mod.ts";
import { check, falsify } from "../outcomes.ts";
import {
  api,
  body,
  content,
  object,
  parameter,
  requestFor,
  requestsOf,
  single,
  status,
} from "./documents.ts";

const text = { type: "string" };
const digit = { type: "integer", minimum: 1, maximum: 9 };
const FORM = "application/x-www-form-urlencoded";
const MULTIPART = "multipart/form-data";

Deno.test("each style writes a string, an array and an object", async () => {
  const table = [
    ["path", "simple", false, "a", "a,b", "k,1,l,2"],
    ["path", "simple", true, "a", "a,b", "k=1,l=2"],
    ["path", "label", false, ".a", ".a,b", ".k,1,l,2"],
    ["path", "label", true, ".a", ".a.b", ".k=1.l=2"],
    ["path", "matrix", false, ";p=a", ";p=a,b", ";p=k,1,l,2"],
    ["path", "matrix", true, ";p=a", ";p=a;p=b", ";k=1;l=2"],
    ["query", undefined, undefined, "p=a", "p=a&p=b", "k=1&l=2"],
    ["query", "form", false, "p=a", "p=a,b", "p=k,1,l,2"],
    ["query", "spaceDelimited", undefined, "p=a", "p=a%20b", "p=k%201%20l%202"],
    ["query", "pipeDelimited", undefined, "p=a", "p=a%7Cb", "p=k%7C1%7Cl%7C2"],
    ["query", "deepObject", true, "p=a", "p%5B0%5D=a&p%5B1%5D=b", "p%5Bk%5D=1&p%5Bl%5D=2"],
    ["header", undefined, undefined, "a", "a,b", "k,1,l,2"],
    ["header", "simple", true, "a", "a,b", "k=1,l=2"],
    ["cookie", undefined, undefined, "p=a", "p=a; p=b", "k=1; l=2"],
    ["cookie", "form", false, "p=a", "p=a,b", "p=k,1,l,2"],
  ];
  for (const [location, style, explode, ...expected] of table) {
    const path = location === "path" ? "/{p}" : "/";
    const document = single({ parameters: [parameter(location, "p", text, { style, explode })] }, {
      path,
    });
    const written = [];
    for (const p of ["a", ["a", "b"], { k: 1, l: 2 }]) {
      const { url, headers } = await requestFor(document, {
        operation: `POST ${path}`,
        [location]: { p },
      });
      written.push(
        headers.get("p") ?? headers.get("cookie") ?? url.replace(/^http:\/\/api.invalid\/\??/, ""),
      );
    }
    assert.deepEqual(written, expected, `${location} ${style} ${explode}`);
  }
});

Deno.test("a parameter with a content is written as JSON", async () => {
  const document = single({
    parameters: [{ in: "query", name: "p", required: true, ...content(object({ n: digit })) }],
  });
  for (const { url } of await requestsOf(document, { invalid: false })) {
    assert.match(String(JSON.parse(new URL(url).searchParams.get("p")).n), /^[1-9]$/);
  }
});

Deno.test("values stay data in the URL, the headers and the cookies", async () => {
  const tricky = [
    "",
    ".",
    "..",
    "%2e%2e",
    "../b",
    "//b",
    "a?b#c",
    "a&b=c",
    "a\r\nb: c",
    " a",
    "a; b=c",
    "\\",
    "é",
    "\ud800",
  ];
  const parameters = ["path", "query", "header", "cookie"].map((at) =>
    parameter(at, "p", { anyOf: [{ enum: tricky }, text] })
  );
  const document = single({ parameters }, { path: "/a/{p}/z" });
  const seen = new Set();
  for (
    const { url, headers } of await requestsOf(document, { invalid: false, baseUrl: "/v1/" }, {
      runs: 100,
    })
  ) {
    assert.match(url, /^http:\/\/api\.invalid\/v1\/a\/[\w.~%-]+\/z\?p=[\w.~%-]*$/);
    assert.deepEqual([...headers.keys()], ["cookie", "p"]);
    assert.match(headers.get("cookie"), /^p=[\w.~%-]*$/);
    seen.add(new URL(url).searchParams.get("p"));
  }
  assert.ok(seen.has("a&b=c") && seen.has("a\r\nb: c"));
});

Deno.test("a header that is fitted to ASCII keeps to its schema", async () => {
  const document = single({
    parameters: [parameter("header", "key", { ...text, minLength: 40, maxLength: 40 })],
  });
  for (const { headers } of await requestsOf(document, { invalid: false })) {
    assert.match(headers.get("key"), /^[ -~]{40}$/);
  }
});

Deno.test("a path parameter has over 100 characters only if its schema asks for that", async () => {
  const longest = async (lengths) => {
    const document = single({
      parameters: [parameter("path", "p", { ...text, pattern: "^a+$", ...lengths })],
    }, { path: "/{p}" });
    return Math.max(
      ...(await requestsOf(document, { invalid: false }, { runs: 5 })).map(({ url }) =>
        url.split("/")[3].length
      ),
    );
  };
  assert.ok(await longest({ minLength: 50, maxLength: 500 }) <= 100);
  assert.equal(await longest({ minLength: 120, maxLength: 120 }), 120);
});

Deno.test("a call is never sent to a fixed path that its value spells", async () => {
  const document = api({
    "/users/me": { delete: {} },
    "/users/{id}": { delete: { parameters: [parameter("path", "id", { enum: ["me", "you"] })] } },
  });
  const requests = await requestsOf(document, {
    operations: ["DELETE /users/{id}"],
    invalid: false,
  });
  assert.deepEqual([...new Set(requests.map(({ url }) => url))], ["http://api.invalid/users/you"]);
});

Deno.test("a request has no readOnly property, and does have a required writeOnly one", async () => {
  const user = object({ id: { ...digit, readOnly: true }, password: { ...text, writeOnly: true } });
  for (const openapi of ["3.0.3", "3.1.0"]) {
    for (const request of await requestsOf(single(body(user), { openapi }), { invalid: false })) {
      const sent = await request.json();
      assert.deepEqual([Object.hasOwn(sent, "id"), typeof sent.password], [false, "string"]);
    }
  }
});

Deno.test("the platform reads a form and a multipart body back", async () => {
  const schema = object({
    name: text,
    tags: { type: "array", items: text },
    meta: object({ n: digit }),
    file: { ...text, format: "binary" },
  });
  const value = { name: "a\n--whittle&=é", tags: ["x", "y"], meta: { n: 1 }, file: "\0\n" };
  for (const type of [FORM, MULTIPART]) {
    const request = await requestFor(single(body(schema, type), { openapi: "3.0.3" }), {
      operation: "POST /x",
      body: value,
    });
    const form = await request.formData();
    const file = type === FORM ? form.get("file") : await form.get("file").text();
    assert.deepEqual({
      name: form.get("name"),
      tags: form.getAll("tags"),
      meta: JSON.parse(form.get("meta")),
      file,
    }, value);
  }
});

Deno.test("a form's encoding sets the style of a field", async () => {
  const encoding = { tags: { explode: false }, meta: { style: "deepObject", explode: true } };
  const document = single({
    requestBody: { content: { [FORM]: { schema: { type: "object" }, encoding } } },
  });
  const request = await requestFor(document, {
    operation: "POST /x",
    body: { tags: [1, 2], meta: { a: { b: 1 } } },
  });
  assert.equal(await request.text(), "tags=1,2&meta%5Ba%5D%5Bb%5D=1");
});

Deno.test("every media type is sent, and an optional body is sometimes left out", async () => {
  const types = ["application/problem+json", FORM, MULTIPART, "application/xml"];
  const media = Object.fromEntries(types.map((type) => [type, { schema: object({ n: digit }) }]));
  const requests = await requestsOf(
    single({ requestBody: { content: { ...media, "text/plain": { schema: text } } } }),
  );
  const sent = new Set(requests.map(({ headers }) => headers.get("content-type")?.split(";")[0]));
  assert.deepEqual(sent, new Set([undefined, ...types.slice(0, 3), "text/plain"]));
});

/** Each place has the same three fields. The server below checks them by hand, but for one rule. */
const fields = {
  n: digit,
  word: { ...text, minLength: 2, maxLength: 4 },
  list: { type: "array", items: digit, minItems: 1, maxItems: 2 },
};
const isDigit = (text) => /^[1-9]$/.test(text);
const rules = {
  "n is there": ({ n }) => n != null,
  "n is a number": ({ n }) => n == null || !Number.isNaN(Number(n)),
  "n is at least 1": ({ n }) => n == null || !(Number(n) < 1),
  "n is at most 9": ({ n }) => !(Number(n) > 9),
  "n is whole": ({ n }) => !(Number(n) % 1),
  "word is long enough": ({ word }) => [...word ?? ""].length >= 2,
  "word is short enough": ({ word }) => [...word ?? ""].length <= 4,
  "list is short enough": ({ list }) => list.length <= 2,
  "list has digits": ({ list }) => list.length > 0 && list.every(isDigit),
};
const fromPairs = (pairs) => ({
  n: pairs.get("n"),
  word: pairs.get("word"),
  list: pairs.getAll("list"),
});
const at = (location) => ({
  parameters: Object.entries(fields).map(([name, schema]) => parameter(location, name, schema)),
});
const fromForm = (request) => request.formData().catch(() => new FormData()).then(fromPairs);
const places = {
  query: [at("query"), ({ url }) => fromPairs(new URL(url).searchParams)],
  cookie: [
    at("cookie"),
    ({ headers }) => fromPairs(new URLSearchParams(headers.get("cookie").replaceAll("; ", "&"))),
  ],
  header: [
    at("header"),
    ({ headers }) => ({
      n: headers.get("n"),
      word: headers.get("word"),
      list: headers.get("list")?.split(",") ?? [],
    }),
  ],
  form: [body(object(fields), FORM), fromForm],
  multipart: [body(object(fields), MULTIPART), fromForm],
};

for (const [place, [operation, read]] of Object.entries(places)) {
  const serverWithout = (forgotten) => async (request) => {
    const values = await read(request);
    return status(
      Object.entries(rules).every(([name, holds]) => name === forgotten || holds(values))
        ? 200
        : 400,
    );
  };

  Deno.test(`in a ${place}, valid values arrive valid, and invalid ones invalid`, async () => {
    const document = single(operation);
    const onlyValid = await check(conforms(document, serverWithout(), { invalid: false }), {
      runs: 30,
    });
    assert.deepEqual(onlyValid.labels, { "POST /x 200": 30 }, onlyValid.report);
    const result = await check(conforms(document, serverWithout()), { runs: 40 });
    assert.equal(result._tag, "Passed", result.report);
  });

  Deno.test(`in a ${place}, each rule that the server forgets is found`, async () => {
    for (const rule of Object.keys(rules)) {
      const { error } = await falsify(conforms(single(operation), serverWithout(rule)), {
        runs: 100,
        shrink: "none",
      });
      assert.match(error.message, /accepted an invalid request/);
      assert.match(error.message.split("\n")[1], new RegExp(`\\b${rule.split(" ")[0]}\\b`));
    }
  });
}

Deno.test("a text does not start with a byte order mark, which the server would drop", async () => {
  const document = single(body({ ...text, pattern: "^[\\ufeffa]b$" }, "text/plain"));
  const requests = await requestsOf(document, { invalid: false }, { runs: 10 });
  assert.deepEqual(new Set(await Promise.all(requests.map((one) => one.text()))), new Set(["ab"]));
});

Deno.test("a required object whose keys are all optional is not called missing", async () => {
  const document = single({ parameters: [parameter("query", "page", object({ q: text }, []))] });
  const result = await check(conforms(document, () => status(200)), { runs: 20 });
  assert.equal(result._tag, "Passed", result.report);
});

Deno.test("a parameter that takes any text is never called invalid", async () => {
  const parameters = [text, { type: "array", items: text }, { type: "object" }, {}]
    .map((schema, i) => parameter("query", `p${i}`, schema, { required: false }));
  const result = await check(conforms(single({ parameters }), () => status(200)), { runs: 30 });
  assert.equal(result._tag, "Passed", result.report);
});
