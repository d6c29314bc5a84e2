import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Ref from "effect/Ref";
import { Gen, Property, Race } from "../../mod.ts";
import { assertFinds, assertHolds, assertUsuallyFinds } from "../decisions/findings.ts";
import {
  after,
  atOnce,
  between,
  busy,
  cacheFill,
  cancelledBorrow,
  counting,
  increment,
  lateLostUpdate,
  lostUpdate,
  times,
  together,
  tornRead,
  twoLocks,
} from "./programs.ts";

const explored = (program) => Property.forAll(() => Race.explore(program));
const oneSwitch = /\b1 switch from/;

const bugs = {
  "a lost update": lostUpdate,
  "a lost update with a fiber that starts late": lateLostUpdate,
  "a lost update with the older fiber late": counting(after(times(9, Effect.yieldNow)), atOnce),
  "check-then-act on a cache": cacheFill,
  "a deadlock of two locks taken in opposite orders": twoLocks,
  "a resource leaked when its fiber is interrupted": cancelledBorrow,
};

for (const [name, program] of Object.entries(bugs)) {
  Deno.test(`${name} is found, shrunk to one switch and replayed`, async () => {
    await assertUsuallyFinds(explored(program()));
    await assertFinds(explored(program()), { says: oneSwitch });
  });

  Deno.test(`${name}, once corrected, passes`, () => assertHolds(explored(program(true))));
}

Deno.test("a race in the middle of long and unequal fibers is found as early", async () => {
  const long = counting(between(busy(300), busy(100)), between(busy(2100), busy(50)));
  await assertUsuallyFinds(explored(long()));
  await assertFinds(explored(long()), { says: oneSwitch, count: 2 });
  await assertHolds(explored(long(true)), { runs: 30 });
});

Deno.test("a race between two fibers in a crowd is found", () => {
  const crowd = together(...Array(20).fill(busy(3)), lostUpdate());
  return assertFinds(explored(Effect.map(crowd, (all) => all.at(-1))), {
    says: oneSwitch,
    count: 3,
  });
});

Deno.test("a race at the end of a long line of forks is found", () => {
  let program = lostUpdate();
  for (let i = 0; i < 30; i++) program = Effect.flatMap(Effect.forkChild(program), Fiber.join);
  return assertFinds(explored(program), { says: oneSwitch, count: 2 });
});

Deno.test("a bug that needs two switches shrinks to two", () =>
  assertFinds(explored(tornRead()), { says: /\b2 switches from/, count: 2 }));

Deno.test("the input shrinks with the schedule", async () => {
  const upTo = (max) => Gen.int({ min: 1, max });
  const crew = Property.forAll(upTo(8), upTo(6), (workers, rounds) =>
    Effect.gen(function* () {
      const ref = yield* Ref.make(0);
      yield* Race.explore(together(...Array(workers).fill(times(rounds, increment(ref)))));
      return (yield* Ref.get(ref)) === workers * rounds;
    }));
  await assertFinds(crew, { counterexample: [2, 1], says: oneSwitch });
});

Deno.test("work that comes before the switch shrinks away", () => {
  const steps = Gen.int({ min: 1, max: 60 });
  const padded = Property.forAll(
    steps,
    steps,
    (m, n) => Race.explore(counting(after(busy(m)), after(times(n, Effect.yieldNow)))()),
  );
  return assertFinds(padded, { counterexample: [1, 1], says: oneSwitch });
});
