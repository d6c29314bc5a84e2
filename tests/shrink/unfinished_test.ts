/** Cases that end while a list is being read, so that it has fewer children than its length. */
import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { drawLength, lengthRange } from "../../src/gen/collections/collections.ts";
import { make } from "../../src/gen/core.ts";
import { falsify, seeds } from "../outcomes.ts";

function stop() {
  throw new RangeError("stopped");
}

Deno.test("a case that ends between a list's length and its first element is shrunk", async () => {
  for (const least of [1, 5, 30]) {
    const lengths = lengthRange("test", {});
    let last = 0;
    const list = make((cursor) => (last = drawLength(cursor, lengths)) >= least ? stop() : []);
    for (const seed of seeds(5)) {
      const property = Property.forAll(Gen.array(Gen.int()), list, () => true);
      const { replay } = await falsify(property, { seed });
      await falsify(property, { replay });
      assert.equal(last, least);
    }
  }
});

Deno.test("a case that ends at an element of a list is shrunk", async () => {
  const elements = [[Gen.int(), 0], [Gen.float(), 0], [Gen.string(), ""], [Gen.json(), null]];
  for (const [element, simplest] of elements) {
    for (const needed of [2, 7, 26]) {
      let read = [];
      const counted = Gen.map(element, (value) => read.push(value) === needed ? stop() : value);
      const list = Gen.flatMap(Gen.constant(0), () => (read = [], Gen.array(counted)));
      const property = Property.forAll(list, () => true);
      const { replay } = await falsify(property, { seed: needed });
      await falsify(property, { replay });
      assert.deepEqual(read, Array(needed).fill(simplest));
    }
  }
});
