import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { SavedCorpus } from "../../src/coverage/fuzz/saved_corpus.ts";
import { directory, memory } from "../../src/store/mod.ts";
import { encodeToken } from "../../src/tree/token.ts";
import { inFolder, namesIn, root } from "../scratch.ts";

const leaf = (sample) => ({ sample, children: [] });

const open = (store, name = "p", warnings = []) =>
  new SavedCorpus(store, name, (text) => warnings.push(text));

const samplesIn = (store) => new Set(Effect.runSync(open(store).read).map(({ sample }) => sample));

Deno.test(
  "a corpus of format 1 gives the cases that were saved",
  inFolder((folder) => {
    cpSync(`${root}tests/coverage/corpus_1`, folder, { recursive: true });
    const property = Property.forAll(Gen.string(), () => false);
    const texts = Effect.runSync(open(directory(folder), "a_test.ts > header").read).map((tree) => {
      const replay = encodeToken({ seed: 0, tree });
      return Effect.runSync(Property.check(property, { replay })).counterexample[0];
    });
    assert.deepEqual(texts, ["", "X-Retry:", "X-Retry: é 7"]);
  }),
);

Deno.test("no saved case is lost, however writers take turns and wherever one is killed", () => {
  // Each step lets one of three writers make one call of the store. The end of the list is a kill.
  const turns = Gen.array(Gen.int({ min: 0, max: 2 }), { maxLength: 80 });
  return Property.assert(
    Property.forAll(turns, async (order) => {
      const [shared, saved, waiting] = [memory(), new Set(), []];
      const writers = [0, 1, 2].map((id) => {
        const inTurn = (method) => (...args) =>
          Effect.andThen(
            Effect.callback((resume) => void (waiting[id] = () => resume(Effect.void))),
            shared[method](...args),
          );
        const corpus = open({
          load: inTurn("load"),
          save: inTurn("save"),
          remove: inTurn("remove"),
        });
        return Effect.runFork(Effect.gen(function* () {
          const trees = [];
          for (let sample = id;; sample += 3) {
            trees.push(leaf(sample), ...yield* corpus.read);
            yield* corpus.write(trees);
            saved.add(sample);
          }
        }));
      });
      for (const id of order) await waiting[id]();
      for (const writer of writers) writer.interruptUnsafe();
      assert.ok(saved.isSubsetOf(samplesIn(shared)));
      assert.ok(order.length < 20 || saved.size > 0);
    }),
    { runs: 40 },
  );
});

Deno.test(
  "a damaged or newer entry is skipped with a warning, and is left where it is",
  inFolder((folder) => {
    const [store, warnings] = [directory(folder), []];
    Effect.runSync(open(store).write([leaf(1)]));
    const [name] = namesIn(folder);
    Deno.writeTextFileSync(`${folder}/${name.replace(".txt", "x.txt")}`, "w1_cut");
    const newer = encodeToken({ seed: 0, tree: { key: "corpus 2", children: [leaf(2)] } });
    Effect.runSync(store.save("corpus of p", newer));
    const corpus = open(store, "p", warnings);
    Effect.runSync(Effect.flatMap(corpus.read, (trees) => corpus.write([...trees, leaf(3)])));
    assert.deepEqual(samplesIn(store), new Set([1, 3]));
    assert.equal(namesIn(folder).length, 3);
    assert.match(warnings.sort().join("\n"), /checksum is wrong\n.*needs a newer/);
  }),
);
