import assert from "node:assert/strict";
import * as version4 from "fast-check";
import * as version5 from "fast-check-5";
import * as version3 from "../schema/legacy_packages/node_modules/fast-check/lib/esm/fast-check.js";
import { Gen, Property } from "../../mod.ts";
import { fromArbitrary } from "../../src/compat/fast_check.ts";
import { obeysLaws } from "../gen/laws.ts";
import { assertPicks, assertShrinksTo, sample } from "../gen/picks.ts";
import { assertEndsAt, assertRefuses, falsify } from "../outcomes.ts";

for (const fc of [version3, version4, version5]) {
  const name = `fast-check ${fc.__version}`;

  obeysLaws(`an arbitrary of ${name}`, fromArbitrary(fc.array(fc.nat(9), { minLength: 1 })), {
    simplest: [0],
    valid: (list) => list.length > 0 && list.every((n) => n >= 0 && n <= 9),
  });

  Deno.test(`${name}: every built-in arbitrary that needs no argument runs`, () => {
    const names = "anything base64String bigInt bigInt64Array boolean compareFunc context date " +
      "domain double emailAddress falsy float float32Array gen integer ipV4 ipV6 json lorem " +
      "maxSafeInteger object scheduler string uint8Array ulid uuid webUrl";
    for (const one of names.split(" ")) assert.equal(sample(fromArbitrary(fc[one]()), 5).length, 5);
    assertPicks(fromArbitrary(fc.integer()), [0, 2 ** 31 - 1, (n) => n > 1e6 && n < 1e9]);
  });

  Deno.test(`${name}: a value shrinks by the arbitrary's own shrinker`, async () => {
    await assertShrinksTo(fromArbitrary(fc.integer()), (n) => n < 1234, 1234);
    const doubles = fromArbitrary(fc.double({ min: -9, max: 2, noNaN: true }));
    await assertShrinksTo(doubles, (x) => x > -1.5, -1.5, 2);
    const users = fc.record({ name: fc.string(), age: fc.nat(120) }, { noNullPrototype: true });
    await assertShrinksTo(fromArbitrary(users), ({ age }) => age < 18, { name: "", age: 18 });
    class Tens extends fc.Arbitrary {
      generate = (random) => new fc.Value(random.nextInt(5, 9) * 10 + 3, "context");
      shrink = (n, context) => context === "context" ? [new fc.Value(n - 10, context)] : [];
    }
    await assertShrinksTo(fromArbitrary(new Tens()), (n) => n < 20, 23);
  });

  Deno.test(`${name}: arbitraries and generators shrink side by side`, async () => {
    const lists = Gen.array(fromArbitrary(fc.nat()));
    const property = Property.forAll(
      lists,
      Gen.int(),
      (list, n) => n < 5 || Math.max(...list) < 70,
    );
    await assertEndsAt(property, [[[70], 5]], { count: 4 });
    await assertShrinksTo(Gen.filter(fromArbitrary(fc.nat()), (n) => n !== 0), (n) => n < 70, 70);
  });

  Deno.test(`${name}: a test that mutates its input does not mislead shrinking`, async () => {
    const lists = fromArbitrary(fc.array(fc.nat(99)));
    await assertShrinksTo(lists, (list) => list.splice(0).every((n) => n < 50), [50]);
    const logged = Property.forAll(fromArbitrary(fc.tuple(fc.context(), fc.nat())), ([log, n]) => {
      log.log("once");
      assert.equal(log.size(), 1);
      return n < 50;
    });
    const { counterexample, others } = await falsify(logged);
    assert.deepEqual([counterexample[0][1], others], [50, []]);
  });

  Deno.test(`${name}: constants keep their identity while shrinking`, async () => {
    const [guest, admin] = [{ role: [] }, { role: [] }];
    const users = fc.record({ who: fc.constantFrom(guest, admin), age: fc.nat() });
    const property = Property.forAll(fromArbitrary(users), (u) => u.who !== admin || u.age < 7);
    const [{ who, age }] = (await falsify(property)).counterexample;
    assert.ok(who === admin && age === 7);
  });

  Deno.test(`${name}: a context, or a constant with a clone method, is fresh in each case`, () => {
    const counter = () => ({ uses: 0, [fc.cloneMethod]: counter });
    const gens = [fc.context(), fc.constant(counter()), fc.constantFrom(counter(), counter())];
    Property.assertSync(Property.forAll(...gens.map(fromArbitrary), (log, a, b) => {
      log.log("once");
      return log.size() === 1 && a.uses++ === 0 && b.uses++ === 0;
    }));
  });

  Deno.test(`${name}: an instance that the body mutates is shrunk`, async () => {
    class Queue {
      #items;
      constructor(items) {
        this.#items = [...items];
        this.first = items[0];
      }
      drain = () => this.#items.splice(0);
    }
    const queues = fromArbitrary(fc.tuple(fc.array(fc.nat()).map((xs) => new Queue(xs)), fc.nat()));
    const property = Property.forAll(
      queues,
      ([queue, n]) => queue.drain().every((x) => x < 50) || n < 3,
    );
    const [[queue, n]] = (await falsify(property)).counterexample;
    assert.deepEqual([queue.drain(), n], [[50], 3]);
  });

  Deno.test(`${name}: fc.pre discards a case of a native property`, async () => {
    const property = Property.forAll(Gen.int(), (n) => (fc.pre(n > 5), n < 50));
    assert.deepEqual((await falsify(property)).counterexample, [50]);
  });

  Deno.test(`${name}: a value with state is reported as the run left it`, async () => {
    const property = Property.forAll(fromArbitrary(fc.func(fc.nat())), (f) => f("key") < 10);
    assert.match((await falsify(property)).report, /\["key"\] => 10\b/);
  });

  Deno.test(`${name}: a replay starts at the shrunk value`, async () => {
    const seen = [];
    const property = () => Property.forAll(fromArbitrary(fc.nat()), (n) => (seen.push(n), n < 500));
    const { replay } = await falsify(property());
    seen.length = 0;
    await falsify(property(), { replay });
    assert.equal(seen[0], 500);
  });
}

Deno.test("an arbitrary whose filter rejects everything is stopped", () => {
  const nothing = fromArbitrary(version4.nat().filter(() => false));
  const check = () => Property.assertSync(Property.forAll(nothing, () => true));
  assert.throws(check, /a filter in it may reject everything/);
});

Deno.test("what is not an arbitrary is refused at the call", () => {
  for (const wrong of [undefined, version4.nat, Gen.int()]) {
    assertRefuses(() => fromArbitrary(wrong), /must be an arbitrary of fast-check/);
  }
});
