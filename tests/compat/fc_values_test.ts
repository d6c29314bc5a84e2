import assert from "node:assert/strict";
import * as version4 from "fast-check";
import * as version5 from "fast-check-5";
import * as version3 from "../schema/legacy_packages/node_modules/fast-check/lib/esm/fast-check.js";
import fc from "../../src/compat/fc/mod.ts";
import { UsageError } from "../../src/usage.ts";

Deno.test.beforeEach(() => fc.configureGlobal({ seed: 1 }));

const sample = (arbitrary, numRuns = 200) => fc.sample(arbitrary, { numRuns, seed: 1 });
const longest = (arbitrary) => Math.max(...sample(arbitrary).map(({ length }) => length));
const depthOf = (value) =>
  Object(value) === value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
const deepest = (arbitrary) => Math.max(...sample(arbitrary).map(depthOf));

Deno.test("it has every name of fast-check 3, 4 and 5", () => {
  const names = [version3, version4, version5].flatMap(Object.keys);
  assert.deepEqual(names.filter((name) => name !== "default" && !(name in fc)), []);
});

// fast-check's `canShrinkWithoutContext` tells whether an arbitrary could have made a value.
const inBothVersions = [
  ..."boolean integer nat maxSafeInteger maxSafeNat bigInt double float date string base64String falsy ipV4 ipV4Extended ipV6 domain emailAddress webSegment webPath webQueryParameters webFragments webAuthority webUrl ulid uuid lorem json jsonValue anything object int8Array uint8Array uint8ClampedArray int16Array uint16Array int32Array uint32Array float32Array float64Array bigInt64Array bigUint64Array"
    .split(" ").map((name) => new Function("fc", `return fc.${name}()`)),
  (fc) => fc.double({ min: 0, max: 1, minExcluded: true, maxExcluded: true, noNaN: true }),
  (fc) => fc.double({ noInteger: true, noDefaultInfinity: true }),
  (fc) => fc.float({ min: -1, noDefaultInfinity: true }),
  (fc) => fc.bigInt({ min: 2n ** 300n }),
  (fc) => fc.date({ min: new Date(0), max: new Date(9), noInvalidDate: false }),
  (fc) => fc.string({ unit: "binary", minLength: 3 }),
  (fc) => fc.string({ unit: "binary-ascii" }),
  (fc) => fc.string({ unit: "grapheme" }),
  (fc) => fc.string({ unit: "grapheme-composite" }),
  (fc) => fc.base64String({ minLength: 5, maxLength: 15 }),
  (fc) => fc.lorem({ mode: "sentences", maxCount: 2 }),
  (fc) => fc.uuid({ version: [7, 15] }),
  (fc) => fc.option(fc.nat(3), { nil: undefined }),
  (fc) => fc.record({ a: fc.nat(), b: fc.nat() }, { requiredKeys: ["a"], noNullPrototype: false }),
  (fc) => fc.dictionary(fc.string(), fc.nat(), { minKeys: 2, maxKeys: 3 }),
  (fc) => fc.uniqueArray(fc.nat(5), { selector: (n) => n % 3, minLength: 2 }),
  (fc) => fc.uniqueArray(fc.nat(9), { comparator: (a, b) => a >> 1 === b >> 1 }),
  (fc) => fc.subarray([1, 2, 3, 4], { minLength: 1, maxLength: 3 }),
  (fc) => fc.sparseArray(fc.nat(), { minNumElements: 2, maxLength: 5, noTrailingHole: true }),
  (fc) => fc.uint8Array({ min: 3, max: 9, minLength: 1 }),
];

const inVersion3 =
  "char ascii unicode fullUnicode char16bits hexa base64 asciiString unicodeString fullUnicodeString hexaString bigUint unicodeJsonValue"
    .split(" ").map((name) => new Function("fc", `return fc.${name}()`));

for (const [peer, makers] of [[version4, inBothVersions], [version3, inVersion3]]) {
  Deno.test(`every value is one that fast-check ${peer.__version} could give`, () => {
    const strays = makers.flatMap((make) => {
      const theirs = make(peer);
      return sample(make(fc), 100).filter((value) => !theirs.canShrinkWithoutContext(value))
        .slice(0, 1).map((value) => `${make}: ${fc.stringify(value)}`);
    });
    assert.deepEqual(strays, []);
  });
}

Deno.test("by default, values are those that versions 3 and 4 both give", () => {
  assert.ok(sample(fc.date()).every((date) => !Number.isNaN(date.getTime())));
  assert.ok(sample(fc.record({ a: fc.nat() })).every((one) => one instanceof Object));
  assert.ok(sample(fc.uuid()).every((id) => "12345".includes(id[14])));
  assert.ok(
    sample(fc.record({}, { noNullPrototype: false })).some((one) => !(one instanceof Object)),
  );
});

Deno.test("size bounds a length below maxLength", () => {
  const lists = (constraints) => fc.array(fc.constant(0), constraints);
  const cases = [{}, { maxLength: 500 }, { minLength: 5 }, { size: "xsmall" }, { size: "+1" }];
  assert.deepEqual(cases.map(lists).map(longest), [10, 10, 20, 1, 100]);
  assert.equal(longest(lists({ maxLength: 50, size: "max" })), 50);
  try {
    fc.configureGlobal({ baseSize: "xsmall", defaultSizeToMaxWhenMaxSpecified: true });
    assert.deepEqual([fc.string(), fc.string({ maxLength: 30 })].map(longest), [1, 30]);
  } finally {
    fc.resetConfigureGlobal();
  }
});

Deno.test("a pattern gives short ASCII text, unless it names other characters", () => {
  const patterns = [
    /a/,
    /^.+$/,
    /^\W\S\D[^a]$/,
    /^[\s\S]{3}$/,
    /^(a|b+)\1$|x/m,
    /^[\w^-]+$/u,
    /(^a|^b)c/,
  ];
  for (const pattern of patterns) {
    for (const text of sample(fc.stringMatching(pattern), 50)) {
      assert.match(text, pattern);
      assert.match(text, /^[\t-\r -~]{1,24}$/);
    }
  }
  assert.deepEqual(new Set(sample(fc.stringMatching(/^[é😀]$/u))), new Set("é😀"));
  assert.equal(longest(fc.stringMatching(/^a+$/, { maxLength: 4 })), 4);
});

Deno.test("identifiers never repeat in a case, even when it is shrunk", () => {
  for (const ids of [fc.uuid(), fc.ulid(), fc.emailAddress()]) {
    const { counterexample: [list] } = fc.check(
      fc.property(fc.array(ids), (all) => all.length < 3),
    );
    assert.equal(new Set(list).size, 3);
    fc.assert(
      fc.property(fc.array(ids), ids, (all, id) => new Set([...all, id]).size > all.length),
    );
  }
});

Deno.test("recursion keeps to its depth", () => {
  const nested = (constraints) =>
    fc.letrec((tie) => ({ list: fc.option(fc.tuple(tie("list")), constraints) })).list;
  assert.equal(deepest(nested({ maxDepth: 2 })), 2);
  assert.ok(deepest(nested({ depthSize: "xsmall" })) < deepest(nested({ depthSize: "xlarge" })));
  assert.deepEqual(
    [fc.anything, fc.object, fc.jsonValue].map((of) => deepest(of({ maxDepth: 1 }))),
    [1, 2, 1],
  );
  const { a } = fc.letrec((tie) => ({
    a: fc.oneof({ maxDepth: 3, depthIdentifier: "shared" }, fc.nat(), fc.tuple(tie("b"))),
    b: fc.oneof({ maxDepth: 3, depthIdentifier: "shared" }, fc.nat(), fc.tuple(tie("a"))),
  }));
  assert.equal(deepest(a), 3);
  const levels = fc.memo((n) => n <= 1 ? fc.constant(n) : fc.tuple(fc.constant(n), levels()));
  assert.deepEqual([sample(levels(3), 1), deepest(levels())], [[[3, [2, 1]]], 9]);
});

Deno.test("a recursion through chain stays shallow", () => {
  const tree = () =>
    fc.oneof(fc.nat(), fc.nat(), fc.constant(0).chain(() => fc.tuple(tree(), tree())));
  assert.ok(deepest(tree()) < 100);
});

Deno.test("a function gives one result for arguments with one text", () => {
  fc.assert(fc.property(fc.func(fc.nat()), (f) => f([() => 1]) === f([() => 1])));
  assert.throws(() => fc.assert(fc.property(fc.func(fc.nat()), (f) => f(1) < 3)), /-> 3/);
});

Deno.test("clones are equal, and share only constants", () => {
  class Box {
    constructor(content) {
      this.content = content;
    }
  }
  const shared = {};
  const boxes = fc.tuple(fc.anything(), fc.uuid(), fc.constant(shared)).map((all) => new Box(all));
  fc.assert(fc.property(fc.clone(boxes, 2), ([a, b]) => {
    assert.deepEqual(a, b);
    return a.content !== b.content && b.content[2] === shared;
  }));
  fc.assert(fc.property(fc.clone(fc.infiniteStream(fc.nat()), 2), ([a, b]) => {
    assert.deepEqual([...a.take(3)], [...b.take(3)]);
  }));
});

Deno.test("a filter may keep one value in thousands", () => {
  assert.equal(sample(fc.noBias(fc.nat()).filter((n) => n % 3001 === 1234), 30).length, 30);
});

Deno.test("an entity graph meets its relations", () => {
  const graphs = fc.entityGraph({ team: { id: fc.nat() }, person: { name: fc.string() } }, {
    team: {
      lead: { arity: "1", type: "person", strategy: "exclusive" },
      members: { arity: "inverse", type: "person", forwardRelationship: "team" },
    },
    person: {
      team: { arity: "0-1", type: "team" },
      reports: { arity: "many", type: "person", strategy: "successor" },
    },
  }, { unicityConstraints: { team: ({ id }) => id } });
  fc.assert(fc.property(graphs, ({ team, person }) => {
    const differ = (values) => new Set(values).size === values.length;
    assert.ok(differ(team.map(({ id }) => id)) && differ(team.map(({ lead }) => lead)));
    for (const one of team) {
      assert.equal(
        one.members.length,
        person.filter((p) => p.team === one).length,
      );
    }
    return person.every(({ reports }, i) =>
      differ(reports) && reports.every((p) => person.indexOf(p) > i)
    );
  }));
  const endless = { a: { next: { arity: "1", type: "a", strategy: "successor" } } };
  assert.throws(() => fc.entityGraph({ a: {} }, endless), /a cycle of required links/);
});

Deno.test("stringify writes what fast-check writes", () => {
  const kinds = "BigInt BoxedValues Date Map NullPrototype Set TypedArray ObjectString".split(" ");
  const values = fc.anything(Object.fromEntries(kinds.map((kind) => [`with${kind}`, true])));
  const same = (value) => assert.equal(fc.stringify(value), version4.stringify(value));
  sample(values).filter((value) => !fc.stringify(value).includes('"toString":')).forEach(same);
  const cyclic = [];
  cyclic.push(cyclic);
  [cyclic, [, 1, ,], Symbol("a"), new Error("x"), { [fc.toStringMethod]: () => "own" }].forEach(
    same,
  );
});

Deno.test("bad constraints are refused at the call", () => {
  for (
    const make of [
      () => fc.integer({ min: 2, max: 1 }),
      () => fc.array(fc.nat(), { minLength: 2, maxLength: 1 }),
      () => fc.array(fc.nat),
      () => fc.string({ size: "huge" }),
      () => fc.oneof(),
      () => fc.oneof(fc.nat(), undefined),
      () => fc.constantFrom(),
      () => fc.uint8Array({ max: 256 }),
      () => fc.base64String({ minLength: 2, maxLength: 3 }),
      () => fc.record({}, { requiredKeys: ["a"] }),
      () => fc.commands([fc.nat()], { replayPath: "AAA:V" }),
    ]
  ) assert.throws(make, UsageError, String(make));
});
