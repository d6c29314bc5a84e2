import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import { Fault, Property } from "../../mod.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { assertRefuses, check } from "../outcomes.ts";

const Bank = Context.Service("app/Bank");

class Account {
  #charged = 0;
  currency = "EUR";
  ping = Effect.void;
  charge(amount) {
    return Effect.sync(() => this.#charged += amount);
  }
  total() {
    return this.#charged;
  }
}

const faulty = (...args) =>
  Layer.provide(Fault.layer(Bank, ...args), Layer.sync(Bank, () => new Account()));

const using = (use) => Property.forAll(() => Bank.use(use));

const chargesOnce = (send) =>
  using((bank) => Effect.map(Effect.eventually(send(bank)), () => bank.total() === 5));

Deno.test("a failure after the effect finds a double charge", async () => {
  const says = /1 fault in 2 calls\ncall 1, in Bank.charge, failed after its effect, with "lost"/;
  for (const errors of [{ charge: "lost" }, { charge: ["lost", "down"] }, ["lost"]]) {
    await assertFinds(chargesOnce((bank) => bank.charge(5)), {
      layer: faulty(errors),
      says,
      count: 5,
    });
  }
});

Deno.test("a member that is an Effect fails with each of its errors", () =>
  assertFinds(
    using((bank) => Effect.match(bank.ping, { onSuccess: () => true, onFailure: (e) => e !== 2 })),
    {
      layer: faulty({ ping: [1, 2] }),
      says: /failed \w+ its effect, with 2/,
      count: 5,
    },
  ));

Deno.test("delays come under simulate, or up to maxDelay, and shrink to the shortest", async () => {
  const impatient = chargesOnce((bank) => Effect.timeout(bank.charge(5), 1000.5));
  const says = /call 1, in Bank.charge, was delayed by 1001 ms after its effect/;
  await assertFinds(impatient, { layer: faulty({ charge: [] }), simulate: true, says, count: 5 });
  await assertHolds(impatient, { layer: faulty({ charge: [] }), runs: 100 });
  for (const maxDelay of [0, "1 second"]) {
    await assertHolds(impatient, { layer: faulty([], { maxDelay }), simulate: true, runs: 100 });
  }
});

Deno.test("members that are not named stay as they are", () =>
  assertHolds(using((bank) => Effect.map(bank.charge(1), () => bank.currency === "EUR")), {
    layer: faulty({ ping: "down" }),
    runs: 100,
  }));

Deno.test("bad arguments name what is wrong", async () => {
  assertRefuses(() => Fault.layer({}, []), /must be a service/);
  assertRefuses(
    () => Fault.layer(Bank, new Error("down")),
    /errors must be an array, or an object/,
  );
  assertRefuses(() => Fault.layer(Bank, [], { maxDelay: -1 }), /maxDelay must be/);
  const total = using((bank) => Effect.sync(() => bank.total()));
  await assert.rejects(
    check(total, { layer: faulty({ chrage: 1 }) }),
    /Bank has no method "chrage"/,
  );
  await assert.rejects(
    check(total, { layer: faulty({ total: 1 }) }),
    /"total" of Bank gives no Effect/,
  );
});
