import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { make } from "../../src/gen/core.ts";
import { invert } from "../../src/gen/invert.ts";
import { Picker } from "../../src/picking/picker.ts";
import { read } from "./laws.ts";

const digit = Gen.int({ min: 0, max: 9 });

function roundTrip(gen, value) {
  const inversion = invert(gen, value);
  assert.equal(inversion._tag, "Inverted", inversion.reason);
  return read(gen, new Picker(3), { children: [inversion.tree] }).value;
}

function assertNotInverted(gen, value, path, reason) {
  const inversion = invert(gen, value);
  assert.deepEqual([inversion._tag, inversion.path], ["NotInverted", path]);
  assert.match(inversion.reason, reason);
}

Deno.test("any composition of invertible generators inverts its own values", () => {
  const few = { maxLength: 3 };
  const gens = Gen.recursive(
    Gen.elements([digit, Gen.boolean(), Gen.constant(null), Gen.elements([{ a: 1 }, [], NaN])]),
    (self) =>
      Gen.flatMap(Gen.tuple(self, self), ([a, b]) =>
        Gen.elements([
          Gen.array(a, few),
          Gen.uniqueArray(a, few),
          Gen.sparseArray(a, few),
          Gen.setOf(a, few),
          Gen.mapOf(a, b, few),
          Gen.record(digit, a, few),
          Gen.tuple(a, b),
          Gen.struct({ a, b }),
          Gen.partial({ a, b }),
          Gen.oneOf(a, b),
          Gen.optional(a),
          Gen.toNothing(a),
          Gen.recursive(a, (inner) => Gen.tuple(inner, b), { maxDepth: 2 }),
          Gen.noShrink(a),
          Gen.uniform(a),
          Gen.shrinkWith(a, () => []),
          Gen.filter(Gen.oneOf(digit, a), (value) => value !== 3),
          Gen.recursive(a, (inner) => Gen.array(inner, few)),
        ])),
  );
  Property.assertSync(
    Property.gen(function* () {
      const gen = yield* gens;
      const value = yield* gen;
      assert.deepEqual(roundTrip(gen, value), value);
    }),
    { seed: 1, runs: 200 },
  );
});

Deno.test("a value that cannot be given is reported with its path and a reason", () => {
  const rows = Gen.struct({ rows: Gen.array(Gen.struct({ a: digit, b: Gen.nullable(digit) })) });
  const at = (row) => ({ rows: [{ a: 1, b: 1 }, row] });
  assertNotInverted(
    rows,
    at({ a: 1, b: 17 }),
    ["rows", 1, "b"],
    /^17 is not an integer from 0 to 9/,
  );
  assertNotInverted(rows, at({ a: 1, b: "x" }), ["rows", 1, "b"], /^"x" is not a value/);
  assertNotInverted(rows, at({ a: 1 }), ["rows", 1], /lacks the key "b"/);
  assertNotInverted(rows, at({ a: 1, b: 1, c: 1 }), ["rows", 1], /unknown key "c"/);
  assertNotInverted(rows, { rows: 1 }, ["rows"], /is not an array/);
  assertNotInverted(Gen.array(digit, { maxLength: 1 }), [1, 2], [], /length of 2, not 0 to 1/);
  assertNotInverted(Gen.uniqueArray(digit), [1, 1], [], /same element twice/);
  assertNotInverted(Gen.filter(digit, (n) => n > 5), 1, [], /rejected by a filter/);
  assertNotInverted(Gen.record(Gen.elements(["k"]), digit), { k: 17 }, ["k"], /^17 /);
  assertNotInverted(Gen.setOf(digit), [1], [], /is not a value/);
  assertNotInverted(digit, -0, [], /^-0 /);
});

Deno.test("subsets and permutations invert, also with equal values and at their least length", () => {
  const lists = Gen.array(Gen.elements([1, 2, 3, "1", NaN, { a: 1 }, { a: 1 }]), { maxLength: 9 });
  Property.assertSync(
    Property.gen(function* () {
      const values = yield* lists;
      const minLength = yield* Gen.int({ min: 0, max: values.length });
      const maxLength = yield* Gen.int({ min: minLength, max: 9 });
      for (const gen of [Gen.permutation(values), Gen.subset(values, { minLength, maxLength })]) {
        const value = yield* gen;
        assert.deepEqual(roundTrip(gen, value), value);
      }
    }),
    { seed: 1, runs: 300 },
  );
  assertNotInverted(Gen.subset([1, 2]), [2, 1], [], /in their order/);
  assertNotInverted(Gen.subset([1, 2], { minLength: 2 }), [2], [], /is not a value/);
  assertNotInverted(Gen.permutation([1, 2]), [1, 1], [], /is not an order of the values/);
  assertNotInverted(Gen.array(Gen.optional(digit)), Array(1), [], /has a hole/);
});

Deno.test("the branch of a union that came closest is the one reported", () => {
  const shape = (type) => Gen.struct({ type: Gen.constant(type), size: Gen.tuple(digit) });
  const shapes = Gen.oneOf(shape("a"), shape("b"), shape("c"));
  assertNotInverted(shapes, { type: "b", size: [17] }, ["size", 0], /^17 /);
});

Deno.test("the part behind a map, a flatMap or an Effect is named", () => {
  const opaque = [Gen.map(digit, (n) => n), Gen.flatMap(digit, () => digit), Effect.succeed(1)];
  for (const gen of opaque) {
    const user = Gen.struct({ id: digit, tags: Gen.array(Gen.nullable(gen)) });
    assertNotInverted(
      user,
      { id: 1, tags: [null, 1] },
      ["tags", 1],
      /cannot be inverted.*Gen\.map/,
    );
    assert.equal(roundTrip(Gen.oneOf(gen, digit), 1), 1);
  }
});

Deno.test("a wrong inverse never gives a wrong value", () => {
  const wrong = make(() => 1, () => ({ children: [] }));
  const throwing = make(() => 1, () => assert.fail());
  assertNotInverted(wrong, 2, [], /is not a value/);
  assert.equal(roundTrip(Gen.oneOf(wrong, throwing, digit), 2), 2);
});

Deno.test("deep, ambiguous, cyclic and endless values end", () => {
  const list = Gen.suspend(() =>
    Gen.oneOf(link(Gen.tuple(digit)), link(Gen.tuple()), Gen.constant(null))
  );
  const link = (tag) => Gen.struct({ next: list, tag });
  let value = null;
  for (let i = 0; i < 3000; i++) value = { next: value, tag: [] };
  assert.equal(invert(list, value)._tag, "Inverted");

  const cycle = { next: null, tag: [] };
  cycle.next = cycle;
  assert.equal(invert(list, cycle)._tag, "NotInverted");
  assert.equal(
    roundTrip(Gen.recursive(digit, (self) => Gen.oneOf(self, Gen.boolean())), true),
    true,
  );
  assertNotInverted(Gen.setOf(digit), Gen.sample(Gen.infinite(digit))[0], [], /is not a value/);
});
