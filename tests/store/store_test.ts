import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import * as Effect from "effect/Effect";
import * as KeyValueStore from "effect/persistence/KeyValueStore";
import { Gen, Property } from "../../mod.ts";
import { decodeToken, encodeToken } from "../../src/tree/token.ts";
import { Minimal } from "../../src/tree/tree.ts";
import { directory, fromKeyValueStore, memory } from "../../src/store/mod.ts";
import { assertRefuses } from "../outcomes.ts";
import { inFolder, namesIn, root, run } from "../scratch.ts";

const tokenOf = (seed) => encodeToken({ seed, tree: Minimal });
const load = (store, name) => Effect.runSync(store.load(name));
const save = (store, name, token) => Effect.runSync(store.save(name, token));
const holds = (...args) => Property.assertSync(Property.forAll(...args), { seed: 1, runs: 50 });
const keyValueStore = () =>
  Effect.runSync(Effect.provide(KeyValueStore.KeyValueStore, KeyValueStore.layerMemory));

const fixtures = `${root}tests/fixtures`;
const [fixtureFile] = namesIn(`${fixtures}/store`);
const fixture = Deno.readTextFileSync(`${fixtures}/store/${fixtureFile}`);
const fixtureToken = Deno.readTextFileSync(`${fixtures}/token_v1.txt`).trim();
const fixtureName = "cart_test.ts > totals";

const stores = {
  memory,
  directory: (folder) => directory(`${folder}/${crypto.randomUUID()}/nested`),
  fromKeyValueStore: () => fromKeyValueStore(keyValueStore()),
};

for (const [title, makeStore] of Object.entries(stores)) {
  Deno.test(
    `${title} keeps a set of tokens for each name`,
    inFolder((folder) => {
      const step = Gen.tuple(
        Gen.elements(["save", "remove"]),
        Gen.elements(["a", "A", "a b"]),
        Gen.elements([1, 2, 3].map(tokenOf)),
      );
      holds(Gen.array(step, { maxLength: 8 }), (steps) => {
        const store = makeStore(folder);
        const model = { a: new Set(), A: new Set(), "a b": new Set() };
        for (const [method, name, token] of steps) {
          Effect.runSync(store[method](name, token));
          model[name][method === "save" ? "add" : "delete"](token);
        }
        for (const name in model) {
          assert.deepEqual(load(store, name).sort(), [...model[name]].sort());
        }
      });
    }),
  );
}

Deno.test(
  "an entry is read and written as in the fixture",
  inFolder((folder) => {
    assert.deepEqual(load(directory(`${fixtures}/store`), fixtureName), [fixtureToken]);
    save(directory(folder), fixtureName, fixtureToken);
    assert.deepEqual(namesIn(folder), [fixtureFile]);
    assert.equal(Deno.readTextFileSync(`${folder}/${fixtureFile}`), fixture);
  }),
);

Deno.test(
  "any name is a safe key",
  inFolder((folder) => {
    const odd = [
      "",
      ".",
      "..",
      "../../x",
      "/",
      "C:\\x",
      "CON",
      "a\0",
      "a\nb",
      "-rf",
      "\ud800",
      "\ud801",
    ];
    const random = Gen.sample(Gen.string({ charset: "utf16" }), { count: 30, seed: 1 });
    const names = [...new Set([...odd, ...random, "x".repeat(9000), "x".repeat(9001)])];
    const store = directory(folder);
    names.forEach((name, i) => save(store, name, tokenOf(i)));
    names.forEach((name, i) => assert.deepEqual(load(store, name), [tokenOf(i)]));
    assert.equal(namesIn(folder).length, names.length);
    for (const file of namesIn(folder)) assert.match(file, /^(?!-)[a-z0-9_-]{1,100}\.txt$/);
  }),
);

Deno.test(
  "an entry that an editor has saved again is read, and can be removed",
  inFolder((folder) => {
    const wide = () => Buffer.from(`\ufeff${fixture}`, "utf16le");
    const texts = [`\ufeff${fixture}`, `\n ${fixture}\n\n`, fixture.trim(), fixtureToken];
    const endings = ["\r\n", "\r"].map((ending) => fixture.replaceAll("\n", ending));
    const store = directory(folder);
    for (const content of [...texts, ...endings, wide(), wide().swap16()]) {
      Deno.writeFileSync(`${folder}/${fixtureFile}`, Buffer.from(content));
      assert.deepEqual(load(store, fixtureName), [fixtureToken]);
      Effect.runSync(store.remove(fixtureName, fixtureToken));
      assert.deepEqual(namesIn(folder), []);
    }
  }),
);

Deno.test(
  "an entry whose name was put in capitals is read",
  inFolder((folder) => {
    Deno.writeTextFileSync(`${folder}/${fixtureFile.toUpperCase()}`, fixture);
    assert.deepEqual(load(directory(folder), fixtureName), [fixtureToken]);
  }),
);

Deno.test(
  "an entry with any bytes spliced in gives its token or a problem, and is never overwritten",
  inFolder((folder) => {
    const [file, store] = [`${folder}/${fixtureFile}`, directory(folder)];
    const place = Gen.int({ min: 0, max: fixture.length });
    holds(place, place, Gen.array(Gen.int({ min: 0, max: 255 })), (at, count, bytes) => {
      const damaged = Uint8Array.from([...Buffer.from(fixture)].toSpliced(at, count, ...bytes));
      for (const name of namesIn(folder)) Deno.removeSync(`${folder}/${name}`);
      Deno.writeFileSync(file, damaged);
      const [entry] = load(store, fixtureName);
      if (entry !== fixtureToken) assert.match(entry.problem, /\.txt": the token \P{C}+$/u);
      save(store, fixtureName, fixtureToken);
      assert.equal(load(store, fixtureName).filter((found) => found === fixtureToken).length, 1);
      assert.deepEqual(Deno.readFileSync(file), damaged);
    });
  }),
);

Deno.test(
  "a huge entry, a folder and a newer version are named, and hide nothing",
  inFolder((folder) => {
    const placeOf = (stem) => `${folder}/${fixtureFile.replace(/[^_]+$/, stem)}.txt`;
    Deno.writeTextFileSync(placeOf("a"), "");
    Deno.truncateSync(placeOf("a"), 2 ** 25);
    Deno.mkdirSync(placeOf("b"));
    Deno.writeTextFileSync(placeOf("c"), "w2_abc");
    Deno.writeTextFileSync(placeOf("d"), fixture);
    const problem = (stem, text) => ({ problem: `${JSON.stringify(placeOf(stem))}: ${text}` });
    assert.deepEqual(load(directory(folder), fixtureName), [
      problem("a", "it has over 12000000 bytes"),
      problem("b", "it is not a file"),
      problem("c", 'the token "w2_abc" is of version 2, which needs a newer @whittle/check'),
      fixtureToken,
    ]);
  }),
);

const write = (...args) =>
  run([Deno.execPath(), "run", "-A", `${fixtures}/store_writer.ts`, ...args.map(String)], root);
const seedsIn = (folder) =>
  load(directory(folder), "shared").map((token) => decodeToken(token).seed).sort((a, b) => a - b);

Deno.test(
  "eight processes that write at once lose nothing",
  inFolder(async (folder) => {
    const writers = Array.from(
      { length: 8 },
      (_, i) => write(`${folder}/new`, 10 * i, 10 * i + 10),
    );
    for (const { code, output } of await Promise.all(writers)) assert.equal(code, 0, output);
    assert.deepEqual(seedsIn(`${folder}/new`), Array.from({ length: 40 }, (_, i) => 2 * i + 1));
  }),
);

Deno.test(
  "a process that is killed in a write leaves no damaged entry",
  inFolder(async (folder) => {
    save(directory(folder), "shared", tokenOf(1));
    assert.notEqual((await write(folder, 3, 4, "crash")).code, 0);
    assert.equal(namesIn(folder).length, 2);
    assert.deepEqual(seedsIn(folder), [1]);
  }),
);

Deno.test("other keys of a KeyValueStore are left alone", () => {
  const shared = keyValueStore();
  Effect.runSync(shared.set("session", tokenOf(1)));
  save(fromKeyValueStore(shared), "session", tokenOf(1));
  Effect.runSync(fromKeyValueStore(shared).remove("session", tokenOf(1)));
  assert.deepEqual(Effect.runSync(shared.keys), ["session"]);
});

Deno.test("a bad argument is refused", () => {
  assertRefuses(() => directory(""), /^directory: path must be a string that .* but got ""$/);
  assertRefuses(() => directory(), /but got undefined$/);
  assertRefuses(() => fromKeyValueStore(KeyValueStore.layerMemory), /not its tag or its layer/);
  assertRefuses(() => fromKeyValueStore(KeyValueStore.KeyValueStore), /not its tag or its layer/);
});
