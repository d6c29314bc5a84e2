import assert from "node:assert/strict";
import { instrument, orLeaveAlone } from "../../src/coverage/instrument/instrument.ts";
import { packageNames, selection } from "../../src/coverage/instrument/selection.ts";
import { Comparisons } from "../../src/coverage/search/comparisons.ts";
import { hintsOf } from "../../src/coverage/search/hints.ts";
import { instrumented, load, trace } from "./load.ts";

/** Bodies of functions. Each calls `log`, and `spy` logs every operation on an object. */
const programs = {
  "the order of evaluation": `const f = (x) => (log(x), x);
    log(f(1) < f(2) && f(0) || f(3) === f(4) ? f(5) : f(6));
    switch (f(7)) { case f(8): log("a"); case f(7): log("b"); default: log("c") }`,
  "getters and proxies": `const o = { get a() { log("a"); return { get b() { log("b") } } } };
    const p = spy({ list: [1], map: {} }), k = "map";
    log(o.a.b, o.a?.b?.c, p.missing, p[k], p[k][k], k in p, p.list.includes(2), Object.hasOwn(p, k));
    log(p.hasOwnProperty(k), Object.prototype.hasOwnProperty.call(p, k));`,
  "conversions":
    `const o = { valueOf() { log("v"); return 1 }, toString() { log("s"); return "k" } };
    log(o < 2, o == 1, ({ k: 1 })[o], "k".includes(o), /k/.test(o), o in {});`,
  "this": `const o = { f() { return this === o }, k: "f" }, k = "f", all = { o };
    log(o.f(), o[k](), (o.f)(), o?.f(), (0, o.f)(), (true && o.f)(), all["o"][k](), o.f\`\`);`,
  "directives": `function strict() { "a"; 'use strict'
      return this }
    function sloppy() { if (true) "use strict"; return this }
    log(strict() === undefined, sloppy() === undefined);`,
  "the names of functions": `const a = () => {}, b = true ? function () {} : 0, o = { c: class {} };
    let d; d ||= () => {}; const { e = () => {} } = {};
    log(a.name, b.name, o.c.name, d.name, e.name);`,
  "the text of functions": `log(String((x) => x > 1 ? x.a : 2), String((x) => x.a),
      String(function (x) { if (x) return 1 }), String(class { m(a = b ? 1 : 2) { for (;;) x } }));`,
  "lines in stack traces": `function f(x) {
      if (x === 1)
        throw new Error("here")
    }
    try { f(1) } catch (error) { log(error.stack.match(/anonymous>:\\d+/g).slice(0, 2)) }`,
  "the messages of errors": `const o = { a: {} }, k = "a";
    for (const f of [() => o.a.b(), () => o[k].c(), () => o.b.c, () => [...o.a], () => new o.a.b(),
      () => { const { x } = o.z }, () => o[k][k][k], () => { for (const x of o.z); }, () => nope === 1]) {
      try { f() } catch (error) { log(error.message) }
    }`,
  "lines without semicolons": `let a = 1, o = { b: 2 }
    if (a) a = o.c
    ;[a].forEach(log)
    a = a === 1 ? 2 : 3
    o.b === 2 && log("next line")
    do a++; while (a < 5) log(a)
    if (a) if (!a) log("inner"); else log("dangling")
    out: for (const x of [1, 2]) for (;;) continue out`,
  "references": `const o = { a: { b: 1 }, n: 1 }, k = "a", b = "b";
    o.n++; o[k][b] += 2; [o.x, o[k].y = 4] = [3]; ({ z: o.z } = { z: 5 }); delete o.a.b;
    for (o.key in { p: 1 }); log(o, typeof nope, delete o?.n);`,
  "destructuring":
    `function f({ a, b: { c } = {} }, [d] = []) { const { e, g: { h } } = spy({ g: {} })
      let o = spy({}), { i, [log("key")]: j, ...rest } = o ?? {}
      return [a, c, d, e, h, i, j, rest] }
    for (const { k } of [{}]) log(k, f(spy({})), (({ l }) => l)({}), !(3 % 3), 1 - 1 || 2 & 2);`,
  "optional chains": `const o = null, k = "k", f = () => log("called");
    log(o?.a.b.c, o?.[f()][f()], o?.a[k][k], o?.a.includes(f()), o?.());`,
  "generators and classes": `function* g(x) { if ((yield 1) === (yield 2)) return x ?? 3 }
    const it = g(); log(it.next(), it.next(7), it.next(7));
    class A { #p = 1; static s = A.name === "A" ? 1 : 0; has(o) { return #p in o } }
    class C { #m = new Map(); get #g() { return log("g"), this.#m } f(k) { return [this.#m.has(k), this.#g.has(k)] } }
    log(new C().f(1));
    class B extends A { constructor(x = 1 < 2) { super(); log(super.has(this), x, A.s) } } new B();`,
  "with, and names like the probes'": `const $w = 1, globalThis = 2;
    with (spy({ a: 1 })) { if (a === 1) log($w, globalThis) }`,
};

function logOf(source) {
  const logged = [];
  const log = (...values) => void logged.push(values);
  const traps = new Proxy({}, {
    get: (_, trap) => (...args) => (log(trap, String(args[1])), Reflect[trap](...args)),
  });
  trace.begin(new Int32Array());
  new Function("log", "spy", source)(log, (object) => new Proxy(object, traps));
  trace.end();
  // Reading the operands afterwards must run none of the program's code either.
  hintsOf(trace, () => {});
  new Comparisons(trace).judge({ contest() {} }, 1);
  return logged;
}

for (const [name, source] of Object.entries(programs)) {
  Deno.test(`instrumented code keeps ${name}`, () => {
    const [text, expected] = [instrumented(source), logOf(source)];
    assert.notEqual(text, source);
    assert.notDeepEqual(expected, []);
    assert.deepEqual(logOf(text), expected);
  });
}

Deno.test("each kind of comparison gives a hint", () => {
  const cases = [
    ["x === 42", 1, ["equal", 1, [42]]],
    ["10n < x", 1n, ["across", 1n, [10n]]],
    ["x > new Date(5)", new Date(1), ["across", 1, [5]]],
    ["{ switch (x) { case 'a': case 'b': } }", "c", ["equal", "c", ["a", "b"]]],
    ["x.startsWith('ab')", "c", ["prefix", "c", ["ab"]]],
    ["x.endsWith('ab')", "c", ["suffix", "c", ["ab"]]],
    ["x.indexOf('ab')", "c", ["contains", "c", ["ab"]]],
    ["/^a+$/i.test(x)", "c", ["matches", "c", ["^a+$", "i"]]],
    ["new RegExp('a' + 'b').test(x)", "c", ["matches", "c", ["ab", ""]]],
    ["{ const all = [/a/], i = 0; all[i].test(x) }", "c", ["matches", "c", ["a", ""]]],
    ["new class { #s = new Set([7]); f() { this.#s.has(x) } }().f()", 1, ["equal", 1, [7]]],
    ["x.match(/b/)", "c", ["matches", "c", ["b", ""]]],
    ["{ const m = new Map([['k', 1]]); m.get(x) }", "c", ["equal", "c", ["k"]]],
    ["{ const s = new Set([7]); s.has(x) }", 1, ["equal", 1, [7]]],
    ["{ const t = { a: { k: 1 } }, a = 'a'; t[a][x] }", "c", ["equal", "c", ["k"]]],
    ["{ const { user } = x }", { id: 1 }, ["member", "id", ["user"]]],
    ["!(x % 7)", 9, ["equal", 2, [0]]],
    ["x.user?.name", { id: 1 }, ["member", "id", ["user"]]],
  ];
  for (const [body, input, expected] of cases) {
    const run = load(`(x) => ${body}`);
    trace.begin(new Int32Array());
    run(input);
    trace.end();
    const hints = hintsOf(trace, () => {}).map((hint) => [hint.relation, hint.seen, hint.wanted]);
    assert.ok(hints.some((hint) => String(hint) === String(expected)), `${body}: ${hints}`);
  }
});

Deno.test("TypeScript keeps its types, and they are not taken for code", () => {
  const source =
    "function f<T>(x: T extends 1 ? 2 : 3): <const U>(u: U) => 2 { return (x as number)! > 1 }";
  const text = instrumented(source, "ts");
  assert.match(text, /\.operand\(/);
  assert.ok(text.replace(/ \/\*w<\*\/.*?\/\*>w\*\//g, "").startsWith(source));
});

Deno.test("a file that cannot be parsed is left alone, with one note", () => {
  const [notes, noted, { warn }] = [[], new Set(), console];
  console.warn = (text) => notes.push(text);
  try {
    const attempt = () => orLeaveAlone("a.js", noted, () => instrument("if (", "a.js", "js"));
    assert.deepEqual([attempt(), attempt()], [undefined, undefined]);
  } finally {
    console.warn = warn;
  }
  assert.deepEqual(notes, ["whittle: a.js is not instrumented: Unexpected token (1:4)"]);
});

Deno.test("the project and the named packages are selected, and never whittle or Effect", () => {
  const isSelected = selection("/lib/src/coverage/register.ts", ["yaml", "@a/*", "@effect/*"]);
  const selected = [
    "/app/src/a.ts",
    "/app/node_modules/yaml/a.js",
    "C:\\app\\node_modules\\@a\\b\\c.js",
    "/app/node_modules/.pnpm/yaml@2/node_modules/yaml/a.js",
  ];
  const others = [
    "/lib/mod.ts",
    "/lib/src/gen/core.ts",
    "/app/node_modules/yaml/node_modules/other/a.js",
    "/app/node_modules/effect/a.js",
    "/app/node_modules/@effect/vitest/a.js",
  ];
  assert.deepEqual([...selected, ...others].filter(isSelected), selected);
  assert.throws(() => packageNames("instrument", ["effect"]), /without whittle, Effect.*"effect"/);
  assert.throws(() => packageNames("instrument", ["./src"]), /package names.*"\.\/src"/);
});
