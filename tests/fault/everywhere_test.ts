import assert from "node:assert/strict";
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Semaphore from "effect/Semaphore";
import * as TestClock from "effect/testing/TestClock";
import { Fault, Property, Race } from "../../mod.ts";
import { assertFinds, assertHolds } from "../decisions/findings.ts";
import { check, seeds } from "../outcomes.ts";
import { borrowing, busy, together } from "../race/programs.ts";

Deno.test("a leak at one round of a loop is found in the first case", () =>
  assertFinds(
    Property.gen(function* () {
      const pools = Array.from({ length: 12 }, (_, round) => borrowing(round !== 9));
      yield* Effect.exit(Fault.interruptEverywhere(Effect.forEach(pools, ({ use }) => use)));
      return pools.every(({ pool }) => pool.open === 0);
    }),
    { runs: 1, says: /call 1 was interrupted/, count: 3 },
  ));

Deno.test("one case is interrupted at every point of every call, and once at none", async () => {
  const seen = new Set();
  const counting = (counts, i) => Effect.replicateEffect(Effect.sync(() => counts[i]++), 2);
  const property = Property.gen(function* () {
    const [counts, ends] = [[0, 0], []];
    for (const i of [0, 1]) {
      ends.push(Exit.isSuccess(yield* Effect.exit(Fault.interruptEverywhere(counting(counts, i)))));
    }
    seen.add(ends.every(Boolean) ? "none" : counts.join());
  });
  await assertHolds(property, { runs: 1 });
  for (const end of ["0,2", "1,2", "2,0", "2,1", "none"]) assert.ok(seen.has(end), end);
});

Deno.test("a permit that leaks under switches, faults and timeouts is never flaky", async () => {
  const property = Property.gen(function* () {
    const lock = yield* Semaphore.make(3);
    const work = Effect.ensuring(Fault.delay(busy(1), 100), lock.release(1));
    const attempt = Effect.timeout(Effect.andThen(lock.take(1), work), 50);
    const client = Effect.exit(Fault.interrupt(Effect.retry(attempt, { times: 2 })));
    yield* Race.explore(together(client, client));
    return (yield* lock.release(0)) === 3;
  });
  const options = { layer: TestClock.layer(), shrink: "none", runs: 10_000 };
  for (const seed of seeds(20)) {
    const { _tag, report } = await check(property, { ...options, seed });
    assert.equal(_tag, "Falsified", report);
  }
});
