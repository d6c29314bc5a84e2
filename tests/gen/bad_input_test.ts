import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Property } from "../../mod.ts";
import { assertRefuses, check } from "../outcomes.ts";

Deno.test("a bad argument throws at the call, with its name and value", () => {
  const calls = [
    [() => Gen.int({ min: 2, max: 2.75 }), /max .*2\.75/],
    [() => Gen.int({ min: 5, max: 1 }), /min .*max \(1\).* 5/],
    [() => Gen.int({ min: NaN }), /min .*NaN/],
    [() => Gen.int({ max: 2 ** 53 }), /max .*9007199254740992/],
    [() => Gen.int({ min: 0, max: 9, origin: 10 }), /origin .*10/],
    [() => Gen.int({ maximum: 3 }), /"maximum", set to 3/],
    [() => Gen.int(7), /options .*7/],
    [() => Gen.array(Gen.int(), { minLength: -1 }), /minLength .*-1/],
    [() => Gen.array(Gen.int(), { minLength: 3, maxLength: 2 }), /minLength .*maxLength \(2\)/],
    [() => Gen.array(Gen.int(), { maxLength: 1e9 }), /maxLength .*1000000000/],
    [() => Gen.array([1, 2]), /element .*\[1, 2\]/],
    [() => Gen.array(Gen.int), /element .*Function/],
    [() => Gen.string({ charset: "latin" }), /charset .*"latin"/],
    [() => Gen.oneOf(), /at least one/],
    [() => Gen.oneOf(Gen.int(), "x"), /branch 2 .*"x"/],
    [() => Gen.weighted([-1, Gen.int()]), /branch 1 .*-1/],
    [() => Gen.elements([]), /values .*\[\]/],
    [() => Gen.tuple(Gen.int(), null), /argument 2 .*null/],
    [() => Gen.struct({ id: 4 }), /field id .*4/],
    [() => Gen.map(Gen.int(), 4), /f .*4/],
    [() => Gen.recursive(Gen.int(), () => 4), /extend .*4/],
    [() => Gen.fromShrinkTree({ value: 1, children: 2 }), /ShrinkTree.*children: 2/],
    [() => Gen.sample(Gen.int(), { count: -1 }), /count .*-1/],
  ];
  for (const [call, message] of calls) assertRefuses(call, message);
});

const impossible = Gen.filter(Gen.int({ min: 0, max: 9 }), (n) => n > 100);

Deno.test("an impossible filter gives up, and counts its discards", async () => {
  const { _tag, report } = await check(Property.forAll(impossible, () => true));
  assert.equal(_tag, "Exhausted");
  assert.match(report, /\d+ discarded cases.*Gen\.filter/);
  assert.throws(() => Gen.sample(impossible), /gave up after \d+ discarded/);
});

Deno.test("a choice takes another branch than an impossible one", () => {
  const choice = Gen.oneOf(impossible, Gen.constant(7));
  assert.deepEqual(Gen.sample(choice, { count: 5 }), [7, 7, 7, 7, 7]);
});

Deno.test("impossible filters inside each other, and a recursion with no end, give up", async () => {
  const nested = Array(20).fill().reduce((gen) => Gen.oneOf(gen, Gen.tuple(gen)), impossible);
  const endless = Gen.suspend(() => Gen.tuple(endless));
  const twoWays = Gen.suspend(() => Gen.oneOf(Gen.tuple(twoWays), Gen.tuple(twoWays, twoWays)));
  for (const gen of [nested, twoWays, endless]) {
    assert.equal((await check(Property.forAll(gen, () => true)))._tag, "Exhausted");
  }
});

Deno.test("a generator that never stops drawing gives up at its first such case", async () => {
  for (const gen of [Gen.gen, Effect.gen]) {
    const endless = gen(function* () {
      while ((yield* Gen.int({ min: 0, max: 3 })) < 4);
    });
    const { _tag, report } = await check(Property.forAll(endless, () => true));
    assert.equal(_tag, "Exhausted");
    assert.match(report, /1 discarded case.*yielded more than 1000000 times/);
  }
});

Deno.test("a body cannot pass by catching the giving up of an infinite list", async () => {
  const catching = Property.forAll(Gen.infinite(impossible), (list) => {
    assert.throws(() => list.at(0));
  });
  assert.equal((await check(catching))._tag, "Exhausted");
});

Deno.test("nor by catching it where a forked fiber drew the list", async () => {
  const catching = Property.gen(function* () {
    const [list] = yield* Effect.all([Gen.infinite(impossible), Effect.void], { concurrency: 2 });
    assert.throws(() => list.at(0));
  });
  assert.equal((await check(catching))._tag, "Exhausted");
});
