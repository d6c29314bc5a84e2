import assert from "node:assert/strict";
import { withEnvironment } from "../../src/runners/declare/environment.ts";
import { memoryOf } from "../../src/runners/declare/memory.ts";
import { encodeToken } from "../../src/tree/token.ts";
import { Minimal } from "../../src/tree/tree.ts";
import { assertRefuses } from "../outcomes.ts";

function read(variables, given = {}, names = ["a"]) {
  const said = [];
  return { options: withEnvironment(given, variables, names, (text) => said.push(text)), said };
}

let files = 0;
const namesOf = (title, file, home) =>
  memoryOf(title, `file ${files++}`, undefined).checkNames({ home, file, suites: [] });

const tokenFor = (name) => encodeToken({ seed: 1, tree: Minimal, name });

Deno.test("variables set the seed, the runs and the shard, as shells leave them", () => {
  const options = { seed: -7, runs: 10_000, shard: { index: 3, count: 4 } };
  for (const dress of [(x) => x, (x) => `"${x}"`, (x) => `'${x}' `, (x) => ` ${x}\r\n`]) {
    const variables = {
      WHITTLE_SEED: dress("-7"),
      WHITTLE_RUNS: dress("10_000"),
      WHITTLE_SHARD: dress("3/4"),
    };
    assert.deepEqual(read(variables), { options, said: [] });
  }
  assert.deepEqual(read({ WHITTLE_SEED: "0" }).options, { seed: 0 });
});

Deno.test("a blank variable counts as not set", () => {
  const blank = { WHITTLE_SEED: "", WHITTLE_RUNS: " ", WHITTLE_SHARD: '""', WHITTLE_REPLAY: "" };
  assert.deepEqual(read(blank), { options: {}, said: [] });
});

Deno.test("a bad variable is refused by name", () => {
  const bad = {
    WHITTLE_SEED: ["abc", "1.5", "0x10", "9007199254740993"],
    WHITTLE_RUNS: ["0", "-1", "1,000", "1e3"],
    WHITTLE_SHARD: ["4/4", "1", "1/", "0/0", "-1/4", "1/2/3"],
  };
  for (const [name, texts] of Object.entries(bad)) {
    for (const text of texts) {
      assertRefuses(() => read({ [name]: text }), RegExp(`^test: ${name} must be .* "${text}"$`));
    }
  }
});

Deno.test("a test's own option wins over a variable, and says so", () => {
  assert.deepEqual(read({ WHITTLE_RUNS: "9" }, { runs: 2 }), {
    options: { runs: 2 },
    said: ["WHITTLE_RUNS is not used: this test sets runs itself"],
  });
});

Deno.test("a token is replayed only by its own test, from whichever folder it was run", () => {
  const names = namesOf("totals", "file:///home/shop/tests/cart_test.ts", "/home/shop");
  assert.equal(names[0], "tests/cart_test.ts > totals");
  for (const file of ["tests/cart_test.ts", "cart_test.ts", "shop/tests/cart_test.ts"]) {
    const replay = tokenFor(`${file} > totals`);
    assert.deepEqual(read({ WHITTLE_REPLAY: replay }, {}, names).options, { replay });
  }
  assert.deepEqual(read({ WHITTLE_REPLAY: tokenFor("tests/tax_test.ts > totals") }, {}, names), {
    options: {},
    said: ["WHITTLE_REPLAY is for another test: this one ran as usual"],
  });
});

Deno.test("a damaged token goes to every test, so that none passes by mistake", () => {
  const replay = tokenFor("b").slice(0, -1);
  assert.deepEqual(read({ WHITTLE_REPLAY: replay }).options, { replay });
});

Deno.test("a name is the same for a path and its URL, and in every checkout", () => {
  const name = "my tests/é.ts > totals";
  assert.equal(namesOf("totals", "/a/my tests/e\u0301.ts", "/a")[0], name);
  assert.equal(namesOf("totals", "file:///b/c/my%20tests/%C3%A9.ts", "/b/c")[0], name);
});

Deno.test("tests of one title in one file are numbered", () => {
  const names = ["/a.ts", "/b.ts", "/a.ts"].map((file) =>
    memoryOf("totals", file, undefined).checkNames({ home: "/", file, suites: [] })[0]
  );
  assert.deepEqual(names, ["a.ts > totals", "b.ts > totals", "a.ts > totals #2"]);
});
