/**
 * Small services, each with one race, and the machine that a user would write for each without
 * knowing of it. They keep their state in a store whose calls take a few steps, as a driver's do.
 */

import * as Effect from "effect/Effect";
import { Gen, Machine, type Property } from "../../../mod.ts";

export interface ServiceRace {
  readonly name: string;
  /** Whether picking was tuned on it. The others were scored once, afterwards. */
  readonly isTuned: boolean;
  readonly property: Property.Property;
}

type Table = Readonly<Record<string, number>>;

class Store {
  private readonly rows = new Map<string, number>();
  readonly cache = new Map<string, number>();
  readonly get = (key: string) => this.query("select", () => this.rows.get(key) ?? 0);
  readonly set = (key: string, value: number) =>
    this.query("update", () => void this.rows.set(key, value));
  /** Atomic. Gives the new value. */
  readonly add = (key: string, amount: number) =>
    this.query("update", () => this.rows.set(key, (this.rows.get(key) ?? 0) + amount).get(key)!);

  private query<A>(name: string, run: () => A): Effect.Effect<A> {
    const steps = Effect.andThen(Effect.sync(() => name), Effect.sync(run));
    return Effect.withSpan(steps, name, { captureStackTrace: false });
  }
}

const service = Machine.make({ initial: {} as Table, setup: () => new Store() });

const at = (table: Table, key: string): number => Object.hasOwn(table, key) ? table[key] : 0;
const plus = (table: Table, key: string, amount: number): Table => ({
  ...table,
  [key]: at(table, key) + amount,
});

const accounts = Gen.elements(["ann", "bob", "cy", "di", "ed"]);
const ids = Gen.map(Gen.int({ min: 1, max: 1000 }), String);
const words = Gen.string({ minLength: 1, maxLength: 8 });
const amounts = Gen.int({ min: 1, max: 100 });

type Keys = Gen.Gen<string>;
type Part = (self: typeof service) => typeof service;
type Run<Input, Output> = (db: Store, input: Input) => Effect.fn.Return<Output>;

const run = <Input, Output>(body: Run<Input, Output>) => (db: Store, input: Input) =>
  Effect.gen(() => body(db, input));

const read = (keys: Keys, body: Run<string, number> = function* (db, key) {
  return yield* db.get(key);
}): Part =>
  Machine.command("read", {
    input: keys,
    run: run(body),
    check: (model, key, value) => value === at(model, key),
  });

const write = (keys: Keys, body: Run<{ key: string; value: number }, void>): Part =>
  Machine.command("write", {
    input: Gen.struct({ key: keys, value: amounts }),
    run: run(body),
    next: (model, { key, value }) => ({ ...model, [key]: value }),
  });

const deposit = (keys: Keys): Part =>
  Machine.command("deposit", {
    input: Gen.struct({ key: keys, amount: amounts }),
    run: (db, { key, amount }) => db.add(key, amount),
    next: (model, { key, amount }) => plus(model, key, amount),
  });

const withdraw = (keys: Keys, body: Run<{ key: string; amount: number }, boolean>): Part =>
  Machine.command("withdraw", {
    input: Gen.struct({ key: keys, amount: amounts }),
    run: run(body),
    check: (model, { key, amount }, ok) => ok === amount <= at(model, key),
    next: (model, { key, amount }, ok) => ok ? plus(model, key, -amount) : model,
  });

/** A command that succeeds only on a key whose value is `from`, and sets it to `to`. */
const move = (name: string, keys: Keys, from: number, to: number, isAtomic = true): Part =>
  Machine.command(name, {
    input: keys,
    run: run(function* (db, key: string) {
      const update = Effect.gen(function* () {
        if ((yield* db.get(key)) !== from) return false;
        return yield* Effect.as(db.set(key, to), true);
      });
      return isAtomic ? Effect.runSync(update) : yield* update;
    }),
    check: (model, key, ok) => ok === (at(model, key) === from),
    next: (model, key, ok) => ok ? { ...model, [key]: to } : model,
  });

/** Commands that do not touch the race, as most commands of a real service do not. */
const others: Part[] = [
  Machine.command("ping", { run: (db) => db.get("ping") }),
  Machine.command("search", {
    input: words,
    run: (db, word) => db.get(`index ${word}`),
    check: (_model, _word, hits) => hits === 0,
  }),
  Machine.command("log", {
    input: words,
    run: (db) => db.add("log lines", 1),
    next: (model) => plus(model, "log lines", 1),
  }),
];

const race = (name: string, isTuned: boolean, ...parts: Part[]): ServiceRace => ({
  name,
  isTuned,
  property: Machine.parallel([...parts, ...others].reduce((self, part) => part(self), service)),
});

function* readThroughCache(db: Store, key: string): Effect.fn.Return<number> {
  if (!db.cache.has(key)) db.cache.set(key, yield* db.get(key));
  return db.cache.get(key)!;
}

export const serviceRaces: readonly ServiceRace[] = [
  race(
    "overdraft",
    true,
    deposit(accounts),
    read(accounts),
    withdraw(accounts, function* (db, { key, amount }) {
      if ((yield* db.get(key)) < amount) return false;
      return yield* Effect.as(db.add(key, -amount), true);
    }),
  ),
  race(
    "stale cache",
    true,
    read(ids, readThroughCache),
    write(ids, function* (db, { key, value }) {
      yield* db.set(key, value);
      db.cache.delete(key);
    }),
  ),
  race(
    "cache cleared before the write",
    true,
    read(words, readThroughCache),
    write(words, function* (db, { key, value }) {
      db.cache.delete(key);
      yield* db.set(key, value);
    }),
  ),
  race("user name taken twice", true, move("register", words, 0, 1, false), read(words)),
  race(
    "lost increment",
    true,
    read(ids),
    Machine.command("like", {
      input: ids,
      run: (db, key) => Effect.flatMap(db.get(key), (likes) => db.set(key, likes + 1)),
      next: (model, key) => plus(model, key, 1),
    }),
  ),
  race(
    "order both shipped and cancelled",
    true,
    move("place", ids, 0, 1),
    move("ship", ids, 1, 2),
    move("cancel", ids, 1, 3, false),
    read(ids),
  ),
  race(
    "rollback seen by a reader",
    true,
    deposit(accounts),
    read(accounts),
    withdraw(accounts, function* (db, { key, amount }) {
      if ((yield* db.add(key, -amount)) >= 0) return true;
      return yield* Effect.as(db.add(key, amount), false);
    }),
  ),
  race(
    "rate limit passed",
    true,
    read(words),
    Machine.command("request", {
      input: words,
      run: run(function* (db, key: string) {
        return (yield* db.get(key)) < 3 && (yield* Effect.as(db.add(key, 1), true));
      }),
      check: (model, key, ok) => ok === at(model, key) < 3,
      next: (model, key, ok) => ok ? plus(model, key, 1) : model,
    }),
  ),
  race(
    "write-through cache out of order",
    true,
    read(ids, function* (db, key) {
      return db.cache.get(key) ?? (yield* db.get(key));
    }),
    write(ids, function* (db, { key, value }) {
      yield* db.set(key, value);
      db.cache.set(key, value);
    }),
    Machine.command("evict", { input: ids, run: (db, key) => db.cache.delete(key) }),
  ),
  race(
    "job claimed twice",
    true,
    move("submit", words, 0, 1),
    move("claim", words, 1, 2, false),
    move("finish", words, 2, 0),
  ),
  race(
    "deposit lost by a sweep",
    true,
    deposit(ids),
    Machine.command("sweep", {
      input: ids,
      run: (db, key) => Effect.tap(db.get(key), () => db.set(key, 0)),
      check: (model, key, swept) => swept === at(model, key),
      next: (model, key) => ({ ...model, [key]: 0 }),
    }),
  ),
  race(
    "highest bid overwritten",
    true,
    read(accounts),
    Machine.command("bid", {
      input: Gen.struct({ amount: amounts, key: accounts }),
      run: run(function* (db, { key, amount }: { key: string; amount: number }) {
        if ((yield* db.get(key)) < amount) yield* db.set(key, amount);
      }),
      next: (model, { key, amount }) => ({ ...model, [key]: Math.max(at(model, key), amount) }),
    }),
  ),
  race(
    "coupon redeemed after it is revoked",
    true,
    move("issue", words, 0, 1),
    move("redeem", words, 1, 2, false),
    move("revoke", words, 1, 0),
  ),
  race(
    "value missing while it is replaced",
    true,
    read(ids),
    write(ids, function* (db, { key, value }) {
      yield* db.set(key, 0);
      yield* db.set(key, value);
    }),
  ),
  race(
    "restock lost by a sale",
    true,
    deposit(ids),
    read(ids),
    withdraw(ids, function* (db, { key, amount }) {
      const stock = yield* db.get(key);
      return stock >= amount && (yield* Effect.as(db.set(key, stock - amount), true));
    }),
  ),
  race(
    "write lost by a compaction",
    true,
    read(words),
    write(words, function* (db, { key, value }) {
      yield* db.set(key, value);
    }),
    Machine.command("compact", {
      input: words,
      run: (db, key) => Effect.flatMap(db.get(key), (value) => db.set(key, value)),
    }),
  ),
  race(
    "cached miss hides a new row",
    true,
    read(words, readThroughCache),
    write(words, function* (db, { key, value }) {
      const wasCached = db.cache.has(key);
      yield* db.set(key, value);
      if (wasCached) db.cache.set(key, value);
    }),
  ),
  race(
    "replica behind after a failover",
    true,
    read(accounts, function* (db, key) {
      return yield* db.get(db.cache.has("failed over") ? `replica ${key}` : key);
    }),
    write(accounts, function* (db, { key, value }) {
      yield* db.set(key, value);
      yield* db.set(`replica ${key}`, value);
    }),
    Machine.command("fail over", { run: (db) => void db.cache.set("failed over", 1) }),
  ),
  race(
    "buffered write dropped by a flush",
    true,
    read(ids, function* (db, key) {
      return db.cache.get(key) ?? (yield* db.get(key));
    }),
    write(ids, function* (db, { key, value }) {
      yield* Effect.sync(() => db.cache.set(key, value));
    }),
    Machine.command("flush", {
      run: run(function* (db) {
        for (const [key, value] of [...db.cache]) {
          yield* db.set(key, value);
          db.cache.delete(key);
        }
      }),
    }),
  ),
  race(
    "snapshot misses a write, which a restart shows",
    true,
    read(words, function* (db, key) {
      return yield* Effect.sync(() => db.cache.get(key) ?? 0);
    }),
    write(words, function* (db, { key, value }) {
      yield* Effect.sync(() => db.cache.set(key, value));
      yield* db.set(key, value);
    }),
    Machine.command("restart", {
      run: (db) => db.cache.forEach((_, key) => db.cache.set(key, Effect.runSync(db.get(key)))),
    }),
  ),
  race(
    "memoized total kept after a deposit",
    false,
    read(accounts, function* (db, key) {
      if (db.cache.has(key)) return db.cache.get(key)!;
      const total = (yield* db.get(key)) + (yield* db.get(`archived ${key}`));
      return db.cache.set(key, total).get(key)!;
    }),
    Machine.command("deposit", {
      input: Gen.struct({ key: accounts, amount: amounts }),
      run: (db, { key, amount }) => Effect.map(db.add(key, amount), () => db.cache.delete(key)),
      next: (model, { key, amount }) => plus(model, key, amount),
    }),
  ),
  race(
    "row missing while it is archived",
    false,
    deposit(ids),
    // deno-lint-ignore require-yield -- both rows are read in one step, so the reader has no race
    read(ids, function* (db, key) {
      return Effect.runSync(db.get(key)) + Effect.runSync(db.get(`archived ${key}`));
    }),
    Machine.command("archive", {
      input: ids,
      run: run(function* (db, key: string) {
        const amount = Effect.runSync(Effect.tap(db.get(key), () => db.set(key, 0)));
        yield* db.add(`archived ${key}`, amount);
      }),
    }),
  ),
  race(
    "deleted row restored by a cache refresh",
    false,
    read(words, function* (db, key) {
      return yield* Effect.sync(() => db.cache.get(key) ?? Effect.runSync(db.get(key)));
    }),
    Machine.command("create", {
      input: words,
      run: (db, key) => (db.cache.delete(key), Effect.runSync(db.set(key, 1))),
      next: (model, key) => ({ ...model, [key]: 1 }),
    }),
    Machine.command("delete", {
      input: words,
      run: (db, key) => (db.cache.delete(key), Effect.runSync(db.set(key, 0))),
      next: (model, key) => ({ ...model, [key]: 0 }),
    }),
    Machine.command("refresh", {
      input: words,
      run: (db, key) => Effect.flatMap(db.get(key), (n) => Effect.sync(() => db.cache.set(key, n))),
    }),
  ),
  race(
    "invoice refunded twice",
    false,
    move("send", ids, 0, 1),
    move("pay", ids, 1, 2),
    move("refund", ids, 2, 3, false),
    read(ids),
  ),
];
