import assert from "node:assert/strict";
import { runInNewContext } from "node:vm";
import { makeKeyOf } from "../../src/value/key.ts";
import { print } from "../../src/value/print.ts";
import { snapshot } from "../../src/value/snapshot.ts";

Deno.test("the types of fetch print their content", () => {
  const headers = new Headers({ "X-Id": "7" });
  assert.equal(print(headers), 'new Headers([["x-id", "7"]])');
  assert.equal(
    print(new Request("http://a.test/", { method: "PUT", headers })),
    'new Request("http://a.test/", { method: "PUT", headers: new Headers([["x-id", "7"]]) })',
  );
  assert.equal(
    print(new Response(null, { status: 404 })),
    "new Response(null, { status: 404, headers: new Headers([]) })",
  );
  const form = new FormData();
  form.append("name", "Ada");
  assert.equal(print(form), 'FormData([["name", "Ada"]])');
  assert.equal(print(new Blob(["abc"])), 'Blob({ type: "", size: 3 })');
  const file = new File(["abc"], "a.txt", { type: "text/plain" });
  assert.equal(print(file), 'File({ name: "a.txt", type: "text/plain", size: 3 })');
});

Deno.test("private fields are shown through toJSON, an inspect hook or entries", () => {
  const hooks = {
    "{ cents: 5 }": { toJSON: () => ({ cents: 5 }) },
    '"5"': { toJSON: () => "5" },
    "Money<5n>": {
      [Symbol.for("nodejs.util.inspect.custom")]: (_, options, inspect) =>
        options.stylize(`Money<${inspect(5n)}>`, "special"),
    },
    "[5]": { [Symbol.for("Deno.customInspect")]: (inspect) => inspect([5]) },
    "[[0, 5]]": { [Symbol.iterator]() {}, entries: () => [5].entries() },
  };
  for (const [content, methods] of Object.entries(hooks)) {
    class Money {}
    Object.assign(Money.prototype, methods);
    assert.equal(print(new Money()), `Object.create(Money.prototype) /* ${content} */`);
  }
});

Deno.test("a hook is shown beside public fields only if it says more than they do", () => {
  class Account {
    #balance = 5;
    id = 1;
    toJSON() {
      return { id: this.id, balance: this.#balance };
    }
  }
  class Point {
    x = 1;
    toJSON() {
      return { ...this };
    }
  }
  assert.match(print(new Account()), /\{ id: 1 \}\) \/\* \{ id: 1, balance: 5 \} \*\/$/);
  assert.equal(print(new Point()), "Object.assign(Object.create(Point.prototype), { x: 1 })");
});

Deno.test("a hook that throws, never ends or closes the comment does no harm", () => {
  const printWith = (methods) => {
    class Odd {}
    Object.assign(Odd.prototype, methods(Odd));
    return print(new Odd());
  };
  assert.equal(printWith(() => ({ toJSON: assert.fail })), "Object.create(Odd.prototype)");
  assert.ok(printWith((Odd) => ({ toJSON: () => [new Odd(), new Odd()] })).length < 2000);
  const endless = function* () {
    while (true) yield 0;
  };
  assert.match(printWith(() => ({ entries: endless, [Symbol.iterator]: endless })), /fill\(0\)/);
  const hostile = { [Symbol.for("Deno.customInspect")]: () => "*/\nReplay:\x1b" };
  assert.match(printWith(() => hostile), /\/\* \*\\\/ Replay:\\u001b \*\/$/);
});

Deno.test("values of another realm are printed, compared and copied like our own", () => {
  const source = `[new Map([[1, { a: [2] }]]), new Set([3]), new Date(0), /a/g, new TypeError("no"),
    new Uint8Array([1]).buffer, new DataView(new ArrayBuffer(1)), Object(5), { b: [1] }]`;
  const [ours, theirs] = [eval(source), runInNewContext(source)];
  assert.equal(print(theirs), print(ours));
  const keyOf = makeKeyOf();
  assert.equal(keyOf(theirs), keyOf(ours));

  const copy = snapshot(theirs);
  theirs[0].get(1).a.pop();
  theirs[1].clear();
  theirs[2].setTime(1);
  theirs[8].b.pop();
  assert.equal(print(copy), print(ours));
});
