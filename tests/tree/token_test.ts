import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { checksum, decodeToken, encodeToken, isForAnotherTest } from "../../src/tree/token.ts";

const node = (sample, children = [], key = undefined) => ({ sample, children, key });
const sealed = (body) => `w1_${body}${checksum(`w1_${body}`)}`;
const holds = (...args) => Property.assertSync(Property.forAll(...args), { seed: 1, runs: 300 });

const safe = Gen.int({ min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER });
const absent = Gen.constant(undefined);
const nodeOf = (children) =>
  Gen.struct({
    sample: Gen.oneOf(absent, Gen.int({ min: 0, max: 1 }), safe),
    children,
    key: Gen.oneOf(absent, safe, Gen.string({ charset: "utf16", maxLength: 4 })),
  });
const trees = Gen.recursive(
  nodeOf(Gen.constant([])),
  (self) => nodeOf(Gen.array(self, { maxLength: 5 })),
);
const replays = Gen.struct({ seed: safe, tree: trees });
const tokens = Gen.map(replays, encodeToken);

const fixture = Deno.readTextFileSync(new URL("../fixtures/token_v1.txt", import.meta.url)).trim();
const inFixture = {
  seed: -42,
  tree: node(undefined, [
    node(4, [node(0), node(0), node(0), node(-900)]),
    node(1, [
      node(undefined, [], 1),
      node(Number.MAX_SAFE_INTEGER, [], "\ud800é"),
      node(undefined, [], -0.5),
    ]),
  ]),
};

Deno.test("a token of version 1 is read and written as in the fixture", () => {
  assert.deepEqual(decodeToken(fixture), inFixture);
  assert.equal(encodeToken({ ...inFixture, name: "cart_test.ts > totals" }), fixture);
});

Deno.test("a token is one plain word that gives its seed and tree back", () => {
  holds(replays, (replay) => {
    const token = encodeToken(replay);
    assert.match(token, /^w1_[0-9a-zA-Z]+$/);
    assert.deepEqual(decodeToken(token), replay);
  });
});

Deno.test("runs of equal siblings take a few characters", () => {
  const zeros = (count) => Array.from({ length: count }, () => node(undefined, [node(0)]));
  const replay = {
    seed: 2 ** 31,
    tree: node(20_001, [...zeros(9000), node(900), ...zeros(11_000)]),
  };
  const token = encodeToken(replay);
  assert.ok(token.length < 48, token);
  assert.deepEqual(decodeToken(token), replay);
});

Deno.test("a tree 100,000 deep goes there and back", () => {
  let tree = node(7);
  for (let i = 0; i < 100_000; i++) tree = node(1, [node(2), tree]);
  let [depth, back] = [0, decodeToken(encodeToken({ seed: 0, tree })).tree];
  for (; back.children.length > 0; back = back.children[1]) depth++;
  assert.deepEqual([depth, back.sample], [100_000, 7]);
});

Deno.test("spaces, quotes and line breaks from pasting do no harm", () => {
  const litter = Gen.elements([" ", "\t", "\n", "\r\n", '"', "'", "`", "“", "\ufeff", "\u200b"]);
  holds(Gen.array(Gen.tuple(Gen.int({ min: 0, max: fixture.length }), litter)), (insertions) => {
    const characters = [...fixture];
    for (const [at, text] of insertions) characters.splice(at, 0, text);
    assert.deepEqual(decodeToken(characters.join("")), inFixture);
  });
});

Deno.test("a token that was cut or edited anywhere is refused", () => {
  holds(tokens, Gen.prim(), Gen.string({ maxLength: 2, charset: "ascii" }), (token, n, text, t) => {
    const at = n % token.length;
    assert.match(decodeToken(token.slice(0, at)).problem, /^the token /);
    const edited = token.slice(0, at) + text.replace(/[ "'`]/g, "") + token.slice(at + 1);
    t.assume(edited !== token);
    assert.match(decodeToken(edited).problem, /^the token /);
  });
});

Deno.test("any text gets a short problem that is safe to print", () => {
  holds(Gen.elements(["", "w1_", "w2_"]), Gen.string({ charset: "utf16" }), (start, text) => {
    assert.match(decodeToken(start + text).problem, /^the token \P{C}{1,500}$/u);
  });
});

Deno.test("a forged token with a right checksum is refused, or read as what it says", () => {
  const digit = Gen.elements([..."0126cdiouvZ"]);
  let read = 0;
  holds(Gen.array(digit, { maxLength: 8 }), (digits) => {
    const decoded = decodeToken(sealed(`00${digits.join("")}`));
    if ("problem" in decoded) return assert.match(decoded.problem, /is (malformed|too large)/);
    read++;
    assert.deepEqual(decodeToken(encodeToken(decoded)), decoded);
  });
  assert.ok(read > 0);
});

Deno.test("each kind of bad token is named", () => {
  const cases = [
    [' "" ', "the token is empty"],
    ["12345", 'the token "12345" does not start with "w1_"'],
    ["w12_ab", 'the token "w12_ab" is of version 12, which needs a newer @whittle/check'],
    ["w1_ab,", 'the token "w1_ab," has a stray ","'],
    ["w1_ab", 'the token "w1_ab" was cut short or edited: its checksum is wrong'],
    ["w".repeat(50_000_000), "the token is too long: it has over 4000000 characters"],
    [sealed("00c"), "the token is malformed: it ends too soon"],
    [sealed("0000"), "the token is malformed: it runs past its tree"],
    [sealed("0060"), "the token is malformed: it has several roots"],
    [sealed(`001${"v".repeat(300)}0`), "the token is malformed: a number is too large"],
    [sealed("0030ZZZZZZZZu"), "the token is malformed: it ends too soon"],
    [sealed("00c6ZZZZZZZZu"), "the token is too large: its tree has over 4000000 nodes"],
    [sealed(`00c${"iu".repeat(40)}0`), "the token is too large: its tree has over 4000000 nodes"],
  ];
  for (const [token, problem] of cases) assert.deepEqual(decodeToken(token), { problem });
});

Deno.test("only a sound token from a test of another name is for another test", () => {
  assert.equal(isForAnotherTest(fixture, "cart_test.ts > taxes"), true);
  assert.equal(isForAnotherTest(fixture, "cart_test.ts > totals"), false);
  assert.equal(isForAnotherTest(encodeToken(inFixture), "cart_test.ts > taxes"), false);
  assert.equal(isForAnotherTest(fixture.slice(0, -1), "cart_test.ts > taxes"), false);
});
