import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import { Gen, Machine, Property, Race } from "../../mod.ts";
import { promiseRaces } from "../../scripts/bench/problems/promise_races.ts";
import { TaskOrder } from "../../src/decisions/task_order.ts";
import { Picker } from "../../src/picking/picker.ts";
import { Recording } from "../../src/tree/recording.ts";
import { assertFinds, assertHolds, assertUsuallyFinds } from "../decisions/findings.ts";
import { assertRefuses, check, falsify, seeds } from "../outcomes.ts";

const realSleep = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

class Store {
  #value = 0;
  get() {
    return Promise.resolve(this.#value);
  }
  set(value) {
    return Promise.resolve(void (this.#value = value));
  }
}

for (const { name, run } of promiseRaces.slice(0, 8)) {
  Deno.test(`a race among promises is found early, and ends at one switch: ${name}`, async () => {
    const property = Race.promises((s) => run(s.wrap));
    await assertUsuallyFinds(property, { runs: 30 });
    await assertFinds(property, { says: /^1 switch from/m });
  });
}

Deno.test("a race that needs one slow chain is found on most seeds, and needs two switches", async () => {
  const { run } = promiseRaces.find(({ name }) => name.includes("A-B-A"));
  const property = Race.promises((s) => run(s.wrap));
  await assertUsuallyFinds(property);
  assert.match((await falsify(property)).report, /^2 switches from/m);
});

Deno.test("every order of four tasks is picked, and its tree gives it again", () => {
  const orderOf = ({ cursor }) => {
    const order = new TaskOrder(cursor);
    for (const task of "abcd") order.add(task);
    return Array.from({ length: 4 }, () => order.take()).join("");
  };
  const orders = seeds(1000).map((seed) => {
    const fresh = new Recording(new Picker(seed));
    const order = orderOf(fresh);
    assert.equal(orderOf(new Recording(new Picker(0), fresh.tree)), order);
    return order;
  });
  assert.equal(new Set(orders).size, 24);
});

Deno.test("the report names the call that was held, with its arguments and line", async () => {
  const { report } = await falsify(Race.promises(async (s) => {
    const db = s.wrap(new Store());
    await Promise.all([db.set(1), db.set(2)]);
    return await db.get() === 2;
  }));
  assert.match(
    report,
    /^Switch 1: chain 1 was held before set\(1\) starts \(.*_test.ts:\d+:\d+\)/m,
  );
});

Deno.test("a body returns it, and its input shrinks with the order", () =>
  assertFinds(
    Property.forAll(Gen.array(Gen.int({ min: 0, max: 9 })), (values) =>
      Race.promises(async ({ wrap }) => {
        const db = wrap(new Store());
        await Promise.all(values.map((value) =>
          db.set(value)
        ));
        return await db.get() === (values.at(-1) ?? 0);
      })),
    { counterexample: [[0, 1]], says: /1 switch from/, count: 5 },
  ));

Deno.test("code that takes a lock holds in every order", () =>
  assertHolds(
    Race.promises(async (s) => {
      const db = s.wrap(new Store());
      let lock = Promise.resolve();
      const add = s.wrap(() => lock = lock.then(async () => db.set(await db.get() + 1)));
      await Promise.all([add(), add(), add()]);
      return await db.get() === 3;
    }),
    { runs: 200 },
  ));

Deno.test("sleeps take no real time, and end in the order of their times", () =>
  assertHolds(
    Race.promises(async (s) => {
      const woke = [];
      for (const hours of [3, 1, 2]) s.sleep(`${hours} hours`).then(() => woke.push(s.now()));
      await s.idle();
      assert.deepEqual(woke, [3_600_000, 7_200_000, 10_800_000]);
    }),
    { runs: 50 },
  ));

Deno.test("a call can lose to a timeout, and sleeps of one length race", async () => {
  const inTime = (s) => Promise.race([s.schedule(Promise.resolve(true)), s.sleep(9).then(Boolean)]);
  await assertFinds(Race.promises(inTime), { says: /before promise resolves/, count: 5 });
  const first = (s) => Promise.race([true, false].map((wins) => s.sleep(5).then(() => wins)));
  await assertFinds(Race.promises(first), { says: /before sleep\(5 ms\) wakes/, count: 5 });
});

Deno.test("a rejection after the work finds a double charge", () =>
  assertFinds(
    Race.promises(async (s) => {
      let charged = 0;
      const bank = s.wrap({ charge: () => charged++ }, { rejectWith: "offline" });
      await bank.charge().catch(() => bank.charge()).catch(() => {});
      return charged <= 1;
    }),
    { says: /1 fault in 2 calls\ncall 1, in charge, rejected after its work/, count: 5 },
  ));

Deno.test("a wait that nothing can end is a deadlock", async () => {
  const { error, report } = await falsify(Race.promises(
    (s) =>
      s.wrap(function acquire() {
        return new Promise(() => {});
      })(),
    { deadlockAfter: 5 },
  ));
  assert.equal(error.name, "DeadlockError");
  assert.match(report, /chain 1 waits in acquire\(\)/);
});

Deno.test("real work is no deadlock, in a call or outside one", () =>
  assertHolds(
    Race.promises(async (s) => {
      await s.wrap(realSleep)(80);
      await realSleep(40);
    }, { deadlockAfter: 5 }),
    { runs: 1 },
  ));

Deno.test("a race whose calls take real time replays", () =>
  assertFinds(
    Race.promises(async (s) => {
      let last;
      const write = s.wrap((value) => realSleep(value).then(() => last = value));
      await Promise.all([write(3), write(1)]);
      return last === 1;
    }),
    { says: /1 switch/, count: 2 },
  ));

Deno.test("loops in the background stop when the function ends", async () => {
  let polls = 0;
  const poll = async (wait) => {
    for (;; polls++) await wait();
  };
  const property = Race.promises(async (s) => {
    poll(s.wrap(() => {}));
    poll(() => s.sleep(1));
    await s.wrap(() => {})();
  });
  await assertHolds(property, { runs: 10 });
  await realSleep(1);
  const atEnd = polls;
  await realSleep(5);
  assert.equal(polls, atEnd);
});

Deno.test("a wrapped object keeps its fields, its class and its errors", () =>
  assertHolds(
    Race.promises(async (s) => {
      const frozen = s.wrap(Object.freeze({ size: 1, fail: () => assert.fail("no") }));
      assert.deepEqual([frozen.size, Object.keys(frozen)], [1, ["size", "fail"]]);
      await assert.rejects({ ...frozen }.fail(), /no/);
      const map = s.wrap(new Map([[1, 2]]));
      assert.deepEqual([map instanceof Map, await map.get(1), [...map]], [true, 2, [[1, 2]]]);
    }),
    { runs: 1 },
  ));

Deno.test("an Effect that the function returns runs under the same order", () =>
  assertFinds(
    Race.promises((s) => {
      const db = s.wrap(new Store());
      const writes = [1, 2].map((value) => Effect.promise(() => db.set(value)));
      const read = Effect.promise(async () => await db.get() === 2);
      return Effect.andThen(Effect.all(writes, { concurrency: 2 }), read);
    }),
    { says: /1 switch/, count: 3 },
  ));

Deno.test("a machine finds a cache that is filled by a read which began before a write", async () => {
  const cached = (db, cache = {}) => ({
    get: async () => cache.value ?? (cache.value = await db.get()),
    set: (value) => db.set(value).then(() => void delete cache.value),
  });
  const property = Race.promises((s) =>
    Machine.parallel(
      Machine.make({ initial: 0, setup: () => cached(s.wrap(new Store())) }).pipe(
        Machine.command("get", {
          run: (c) => c.get(),
          check: (model, _, value) => value === model,
        }),
        Machine.command("set", { input: Gen.int(), run: (c, n) => c.set(n), next: (_, n) => n }),
      ),
    )
  );
  for (const seed of seeds(3)) {
    const { replay, report } = await falsify(property, { seed, shrink: "none" });
    assert.match(report, /No order of the concurrent steps/);
    await falsify(property, { replay });
  }
});

Deno.test("bad arguments are usage errors, not counterexamples", async () => {
  assertRefuses(() => Race.promises(Promise.resolve()), /must be a function/);
  assertRefuses(() => Race.promises(function* () {}), /not a function\*/);
  const misuses = [
    [(s) => s.wrap(Promise.resolve()), /use s.schedule/],
    [(s) => s.wrap({}, { reject: 1 }), /unknown option "reject"/],
    [(s) => s.schedule(() => {}), /use s.wrap/],
    [(s) => s.sleep(-1), /s.sleep: duration must be 0 or more, but got -1/],
    [(s) => s.sleep("soon"), /s.sleep: duration/],
  ];
  for (const [body, message] of misuses) await assert.rejects(check(Race.promises(body)), message);
});

Deno.test("Race.promises that is awaited and not returned is a usage error", async () => {
  const never = () => Race.promises(() => false);
  const awaits = Property.forAll(async () => void await never());
  await assert.rejects(check(awaits), { name: "UsageError", message: /return it instead/ });
  const returns = Property.forAll(async () => await Promise.resolve().then(never));
  assert.equal((await check(returns))._tag, "Falsified");
  assert.equal((await check(await Race.promises(() => true)))._tag, "Passed");
});
