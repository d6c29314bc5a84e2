/** Tokens and stores as a check uses them. */
import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as KeyValueStore from "effect/persistence/KeyValueStore";
import { Gen, Property } from "../../mod.ts";
import { checksum, decodeToken, encodeToken } from "../../src/tree/token.ts";
import { directory, fromKeyValueStore, memory } from "../../src/store/mod.ts";
import { check, falsify } from "../outcomes.ts";
import { inFolder, namesIn } from "../scratch.ts";

const name = "below 500";
const numbers = Gen.int({ min: 0, max: 10_000 });
const below = (limit, seen = []) => Property.forAll(numbers, (n) => seen.push(n) && n < limit);
const fixed = below(Infinity);
const tokensIn = (store) => Effect.runPromise(store.load(name));
const { replay: token } = await falsify(below(500));

/** Effect's own store, which answers in a later turn of the event loop, as a database would. */
function remoteStore() {
  const local = Effect.runSync(
    Effect.provide(KeyValueStore.KeyValueStore, KeyValueStore.layerMemory),
  );
  const later = (effect) => Effect.delay(effect, 1);
  return KeyValueStore.prefix(
    KeyValueStore.makeStringOnly({
      ...local,
      keys: later(local.keys),
      get: (key) => later(local.get(key)),
      set: (key, text) => later(local.set(key, text)),
    }),
    "failures/",
  );
}

const stores = { memory, directory, fromKeyValueStore: () => fromKeyValueStore(remoteStore()) };

for (const [title, makeStore] of Object.entries(stores)) {
  Deno.test(
    `a failure in ${title} is tried first, and dropped once it passes`,
    inFolder(async (folder) => {
      const [store, seen] = [makeStore(folder), []];
      const { replay } = await falsify(below(500), { store, name });
      assert.deepEqual(await tokensIn(store), [replay]);

      const again = await falsify(below(500, seen), { store, name, seed: 2 });
      assert.deepEqual([again.counterexample, again.runs, seen[0]], [[500], 1, 500]);
      assert.deepEqual(await tokensIn(store), [replay]);

      assert.equal((await check(fixed, { store, name }))._tag, "Passed");
      assert.deepEqual(await tokensIn(store), []);
    }),
  );
}

Deno.test("a stored failure of other generators is dropped, and fresh cases run", async () => {
  const store = memory();
  await falsify(below(500), { store, name });
  const changed = Property.forAll(Gen.string(), Gen.int(), Gen.int(), () => true);
  const result = await check(changed, { store, name });
  assert.ok(result._tag === "Passed" && result.runs >= 100, result.report);
  assert.deepEqual(await tokensIn(store), []);
});

Deno.test("each of two bugs stays stored until it is fixed", async () => {
  const store = memory();
  const withBugs = (low, high) =>
    Property.forAll(numbers, (n) => {
      if (high && n >= 500) throw new RangeError("high");
      if (low && n >= 10 && n < 500) throw new TypeError("low");
    });
  await falsify(withBugs(false, true), { store, name });
  const low = await falsify(withBugs(true, false), { name });
  await Effect.runPromise(store.save(name, low.replay));

  await falsify(withBugs(true, true), { store, name });
  assert.equal((await tokensIn(store)).length, 2);
  const left = await falsify(withBugs(true, false), { store, name, runs: 1 });
  assert.deepEqual(left.counterexample, [10]);
  assert.ok((await tokensIn(store)).includes(low.replay));
});

Deno.test("a property that cannot be run loses no stored failure", async () => {
  const store = memory();
  const { replay } = await falsify(below(500), { store, name });
  const misused = Property.forAll(numbers, () => Promise.resolve(false));
  assert.throws(() => Property.assertSync(misused, { store, name }), { name: "UsageError" });
  assert.throws(() => Property.assertSync(misused, { replay }), { name: "UsageError" });
  assert.deepEqual(await tokensIn(store), [replay]);
});

Deno.test(
  "a store that cannot be used costs one note, and not the result",
  inFolder(async (folder) => {
    Deno.writeTextFileSync(`${folder}/file`, "");
    const broken = (work) => ({ load: work, save: work, remove: work });
    const faults = [
      [directory(`${folder}/file/below`), /ENOTDIR/g],
      [broken(() => Effect.fail(new Error("offline"))), /offline/g],
      [broken(() => Effect.die(new Error("a defect"))), /a defect/g],
      [broken(() => assert.fail("thrown")), /thrown/g],
    ];
    for (const [store, note] of faults) {
      const { counterexample, report, replay } = await falsify(below(5), { store, name });
      assert.deepEqual(counterexample, [5]);
      assert.ok(report.includes(replay), report);
      assert.equal(report.match(note)?.length, 1, report);
      assert.equal((await check(fixed, { store, name }))._tag, "Passed");
    }
  }),
);

const badTokens = [
  [token.slice(0, -3), "cut short or edited"],
  [token.replace(/_./, "_00"), "cut short or edited"],
  [token.replace("w1", "w2"), "needs a newer @whittle/check"],
  [token + "0".repeat(5_000_000), "too long"],
  ["", "is empty"],
];

Deno.test("a bad token is Stale, says why, and runs nothing", async () => {
  for (const [replay, why] of badTokens) {
    const seen = [];
    const { _tag, report } = await check(below(Infinity, seen), { replay });
    assert.deepEqual([_tag, seen], ["Stale", []]);
    assert.ok(report.includes(why) && report.length < 500, report);
  }
});

Deno.test(
  "a bad entry is named in the report and left in place, on a pass and on a failure",
  inFolder(async (folder) => {
    const store = directory(folder);
    await falsify(below(500), { store, name });
    const [file] = namesIn(folder);
    for (const [text, why] of badTokens) {
      Deno.writeTextFileSync(`${folder}/${file}`, text);
      for (const [property, tag] of [[below(500), "Falsified"], [fixed, "Passed"]]) {
        const { _tag, report } = await check(property, { store, name });
        assert.equal(_tag, tag);
        assert.ok(report.includes(file) && report.includes(why), report);
      }
      assert.deepEqual(namesIn(folder), [file]);
      assert.equal(Deno.readTextFileSync(`${folder}/${file}`), text);
    }
  }),
);

Deno.test("a pasted token goes straight to its case", async () => {
  const wrapped = `${token.slice(0, 9)}\r\n    ${token.slice(9)}`;
  for (const replay of [` ${token}\n`, `"${token}"`, `'${token}'`, `\ufeff${token}`, wrapped]) {
    const seen = [];
    const { counterexample } = await falsify(below(500, seen), { replay });
    assert.deepEqual([counterexample, seen[0]], [[500], 500]);
  }
});

Deno.test("a forged token never passes, and never shows the body a value out of bounds", () => {
  const lists = Gen.array(
    Gen.oneOf(Gen.filter(numbers, (n) => n % 2 === 0), Gen.string({ maxLength: 2 })),
    { minLength: 1, maxLength: 4 },
  );
  const isValid = (item) => item.length <= 2 || (item % 2 === 0 && item >= 0 && item <= 10_000);
  const sound = Gen.map(Gen.prim(), (seed) => {
    const options = { seed, shrink: "none", explain: false };
    return Effect.runSync(Property.check(Property.forAll(lists, () => false), options)).replay;
  });
  const digit = Gen.elements([..."0123456789abcuvZ"]);
  const tags = new Set();
  const forgery = Property.forAll(sound, Gen.prim(), digit, (original, n, digit) => {
    const body = [...original.slice(0, -6)];
    body[3 + n % (body.length - 3)] = digit;
    const replay = body.join("") + checksum(body.join(""));
    const seen = [];
    const failing = Property.forAll(lists, (list) => seen.push(list) < 0);
    const { _tag } = Effect.runSync(Property.check(failing, { replay, explain: false }));
    tags.add(_tag);
    return seen.every((list) => list.length >= 1 && list.length <= 4 && list.every(isValid));
  });
  Property.assertSync(forgery, { seed: 1, runs: 300 });
  assert.deepEqual([...tags].sort(), ["Falsified", "Stale"]);
});

Deno.test("a token that was edited to ask for a huge array is Stale", async () => {
  const short = Property.forAll(Gen.array(Gen.array(numbers)), (lists) => lists.length < 1);
  const { seed, tree } = decodeToken((await falsify(short)).replay);
  const [list] = tree.children;
  const huge = { children: [{ ...list, sample: Number.MAX_SAFE_INTEGER }] };
  assert.equal((await check(short, { replay: encodeToken({ seed, tree: huge }) }))._tag, "Stale");
});
