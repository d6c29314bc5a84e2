/**
 * A payment service, tested end to end: orders from a schema, a SQLite repository, workers and
 * retries. One property finds each of three bugs, and passes once they are gone.
 *
 * It needs `node:sqlite`, which Deno and Node 22.13 and later have.
 */
import assert from "node:assert/strict";
import { DatabaseSync } from "node:sqlite";
import * as Context from "effect/Context";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Queue from "effect/Queue";
import * as Schedule from "effect/Schedule";
import * as Schema from "effect/Schema";
import { Fault, Gen, Property } from "@whittle/check";
import { fromSchema } from "@whittle/check/schema";

type Bug = "race" | "leak" | "double charge" | "none";

const Order = Schema.Struct({
  id: Schema.Literals(["a", "b", "c"]),
  cents: Schema.Int.check(Schema.isBetween({ minimum: 1, maximum: 10_000 })),
});
type Order = typeof Order.Type;

/** The bank. It ignores a charge whose key it has seen. */
class Gateway extends Context.Service<Gateway, {
  charge(order: Order, key: string): Effect.Effect<void, "timeout">;
  readonly charged: ReadonlyMap<string, Order>;
}>()("Gateway") {}

const fakeGateway = Layer.sync(Gateway, () => {
  const charged = new Map<string, Order>();
  return { charged, charge: (order, key) => Effect.sync(() => void charged.set(key, order)) };
});

class Repository extends Context.Service<Repository, {
  has(id: string): Effect.Effect<boolean>;
  /** Whether the order is new. */
  insert(order: Order): Effect.Effect<boolean>;
  connectionsInUse(): number;
}>()("Repository") {}

const repository = (bug: Bug) =>
  Layer.effect(
    Repository,
    Effect.gen(function* () {
      const db = yield* Effect.acquireRelease(
        Effect.sync(() => new DatabaseSync(":memory:")),
        (db) => Effect.sync(() => db.close()),
      );
      db.exec("create table orders (id text primary key, cents integer)");
      let inUse = 0;
      const [connect, release] = [Effect.sync(() => inUse++), Effect.sync(() => inUse--)];
      const query = (sql: string, ...values: Array<string | number>) => {
        const hasRow = Effect.sync(() => db.prepare(sql).get(...values) !== undefined);
        return bug === "leak"
          // An interruption just after `connect` comes before `release` is in place.
          ? Effect.andThen(connect, Effect.ensuring(hasRow, release))
          : Effect.acquireUseRelease(connect, () => hasRow, () => release);
      };
      return {
        has: (id) => query("select id from orders where id = ?", id),
        insert: ({ id, cents }) =>
          query("insert or ignore into orders values (?, ?) returning id", id, cents),
        connectionsInUse: () => inUse,
      };
    }),
  );

class Payments extends Context.Service<Payments, {
  pay(order: Order): Effect.Effect<void>;
}>()("Payments") {}

const payments = (bug: Bug) =>
  Layer.effect(
    Payments,
    Effect.gen(function* () {
      const [gateway, orders] = [yield* Gateway, yield* Repository];
      const jobs = yield* Queue.unbounded<[Order, Deferred.Deferred<void>]>();
      let keys = 0;

      const claim = Effect.fn("claim")(function* (order: Order) {
        if (bug !== "race") return yield* orders.insert(order);
        // Another worker may insert the order between the two queries.
        return !(yield* orders.has(order.id)) && (yield* Effect.as(orders.insert(order), true));
      });

      const charge = Effect.fn("charge")(function* (order: Order) {
        const key = `${keys++}`;
        // With a new key for each attempt, the bank cannot tell a retry from a new charge.
        yield* Effect.suspend(() =>
          gateway.charge(order, bug === "double charge" ? `${keys++}` : key)
        )
          .pipe(Effect.retry(Schedule.spaced("10 seconds")));
      }, Effect.orDie);

      const worker = Effect.gen(function* () {
        const [order, done] = yield* Queue.take(jobs);
        if (yield* claim(order)) yield* charge(order);
        yield* Deferred.succeed(done, undefined);
      });
      for (let i = 0; i < 2; i++) yield* Effect.forkScoped(Effect.forever(worker));

      const pay = Effect.fn("pay")(function* (order: Order) {
        if (yield* orders.has(order.id)) return;
        const done = yield* Deferred.make<void>();
        yield* Queue.offer(jobs, [order, done]);
        yield* Deferred.await(done);
      });
      return { pay };
    }),
  );

const chargesEachOrderOnce = Property.forAll(
  Gen.array(fromSchema(Order), { maxLength: 4 }),
  Effect.fnUntraced(function* (orders) {
    const [{ pay }, repository] = [yield* Payments, yield* Repository];
    yield* Effect.forEach(orders, pay, { concurrency: "unbounded" });
    const charged = [...(yield* Gateway).charged.values()].map(({ id }) => id);
    assert.deepEqual(charged.sort(), [...new Set(orders.map(({ id }) => id))].sort());

    // A client asks about an order, and hangs up.
    yield* Effect.exit(Fault.interrupt(repository.has("a")));
    assert.equal(repository.connectionsInUse(), 0, "a connection was not released");
  }),
);

for (const bug of ["race", "leak", "double charge", "none"] as const) {
  const gateway = Layer.provide(Fault.layer(Gateway, { charge: "timeout" }), fakeGateway);
  const layer = Layer.provideMerge(payments(bug), Layer.merge(gateway, repository(bug)));
  // A search ends at its first failure, so a high limit costs nothing where there is a bug.
  const runs = bug === "none" ? 100 : 5000;
  const check = Property.check(chargesEachOrderOnce, { layer, simulate: true, runs, seed: 1 });
  const { _tag, report } = await Effect.runPromise(check);
  console.log(`# Bug: ${bug}\n\n${report}\n`);
  assert.equal(_tag, bug === "none" ? "Passed" : "Falsified");
}
