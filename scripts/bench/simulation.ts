/** What the option `simulate` costs, on a queue with workers. */

import * as Context from "effect/Context";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Queue from "effect/Queue";
import * as Ref from "effect/Ref";
import { Gen, Property } from "../../mod.ts";
import { printRaces } from "./race.ts";
import { chosen, type Settings } from "./suite.ts";

class Jobs extends Context.Service<Jobs, {
  submit(amount: number): Effect.Effect<number>;
}>()("Jobs") {}

const workers = (count: number) =>
  Layer.effect(
    Jobs,
    Effect.gen(function* () {
      const total = yield* Ref.make(0);
      const queue = yield* Queue.bounded<[number, Deferred.Deferred<number>]>(16);
      const work = Effect.gen(function* () {
        const [amount, done] = yield* Queue.take(queue);
        yield* Effect.yieldNow;
        yield* Deferred.succeed(done, yield* Ref.updateAndGet(total, (sum) => sum + amount));
      });
      for (let i = 0; i < count; i++) yield* Effect.forkScoped(Effect.forever(work));
      const submit = Effect.fnUntraced(function* (amount: number) {
        const done = yield* Deferred.make<number>();
        yield* Queue.offer(queue, [amount, done]);
        return yield* Deferred.await(done);
      });
      return { submit };
    }),
  );

const workloads = [[2, 5], [4, 20], [8, 200]].map(([workerCount, jobs]) => {
  const amounts = Gen.array(Gen.int({ min: 0, max: 9 }), { minLength: jobs, maxLength: jobs });
  const property = Property.forAll(
    amounts,
    (all) =>
      Jobs.use(({ submit }) => Effect.forEach(all, submit, { concurrency: "unbounded" })).pipe(
        Effect.map((totals) => Math.max(...totals) === all.reduce((a, b) => a + b)),
      ),
  );
  const rival = (simulate: boolean) => async (runs: number) =>
    void await Property.assert(property, { runs, simulate, layer: workers(workerCount) });
  const name = `${workerCount} workers, ${jobs} jobs`;
  return { name, rivals: { whittle: rival(true), unsimulated: rival(false) } };
});

export const run = (settings: Settings): Promise<void> =>
  printRaces("Cases a second, with simulate and without", chosen(workloads, settings));
