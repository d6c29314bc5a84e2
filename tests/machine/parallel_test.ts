import assert from "node:assert/strict";
import * as Chunk from "effect/Chunk";
import * as Deferred from "effect/Deferred";
import * as Effect from "effect/Effect";
import * as HashMap from "effect/HashMap";
import * as Option from "effect/Option";
import * as Queue from "effect/Queue";
import * as Ref from "effect/Ref";
import * as Semaphore from "effect/Semaphore";
import { Gen, Machine, Property } from "../../mod.ts";
import { unhurried } from "../decisions/findings.ts";
import { assertRefuses, check, falsify, seeds } from "../outcomes.ts";
import { brief, counter, linearizable, racyIncrement, semaphore, stack } from "./models.ts";

/** The prefix, then the branches in alphabetical order. */
const outline = ({ counterexample: [{ prefix, branches }] }) =>
  [brief(prefix), ...branches.map(brief).sort()].map((steps) => steps.join(", "));

async function assertOutline(property, smallest, count) {
  for (const seed of seeds(count)) {
    const result = await falsify(property, { seed, ...unhurried });
    assert.deepEqual(outline(result), smallest, `seed ${seed}`);
    const replayed = await falsify(property, { replay: result.replay });
    assert.deepEqual([replayed.runs, outline(replayed)], [1, smallest]);
  }
}

const short = { maxLength: 2, maxPrefixLength: 2 };

Deno.test("a lost update is found, shrunk to two steps and one switch, and replayed", async () => {
  const property = Machine.parallel(counter(racyIncrement));
  await assertOutline(property, ["", "increment", "increment"], 3);
  const { report } = await falsify(property);
  assert.match(
    report,
    /Branch 1:\n +1\. increment\(\) -> 0\n +Branch 2:\n +1\. increment\(\) -> 0/,
  );
  assert.match(report, /\n1 switch.*\nmain +│ branch 1 +│ branch 2\n/);
  assert.match(report, /No order of the concurrent steps explains their outputs/);
});

const silentIncrement = (ref) => Effect.asVoid(racyIncrement(ref));

Deno.test("a step that returned before another began must come before it", async () => {
  // But for that, the order get, get, increment would explain the stale second get.
  const machine = Machine.make({ initial: 0, setup: () => ({ value: 0, cached: undefined }) }).pipe(
    Machine.command("increment", { run: (cell) => void cell.value++, next: (n) => n + 1 }),
    Machine.command("get", {
      run: (cell) => cell.cached ??= cell.value,
      check: (model, _, output) => output === model,
    }),
  );
  const result = await falsify(
    Machine.parallel(machine, { maxLength: 1, maxPrefixLength: 0, branches: 3 }),
  );
  assert.deepEqual(outline(result), ["", "get", "get", "increment"]);
  await assertOutline(Machine.parallel(counter(silentIncrement), short), [
    "",
    "increment",
    "increment, get",
  ], 2);
});

Deno.test("invariants are checked against the model in which an order ends", async () => {
  const agrees = Machine.invariant("agrees", (model, ref) => Ref.getUnsafe(ref) === model);
  const { counterexample, error } = await falsify(
    Machine.parallel(agrees(counter(silentIncrement)), short),
  );
  assert.deepEqual(outline({ counterexample }), ["", "increment", "increment"]);
  assert.match(error.message, /The invariant "agrees" returned false/);

  // No output tells the orders of two pushes apart, so it is enough that one keeps the invariant.
  const same = Machine.invariant("same", (model, items) => assert.deepEqual(items, model));
  const slow = stack({ wrap: (run) => Effect.map(Effect.yieldNow, run) });
  await Property.assert(Machine.parallel(same(slow)), { seed: 1, runs: 50 });
});

Deno.test("commands that return promises race too", async () => {
  const increment = async (ref) => {
    const before = await Ref.getUnsafe(ref);
    return Effect.as(Ref.set(ref, before + 1), before);
  };
  await assertOutline(
    Machine.parallel(counter(increment), short),
    ["", "increment", "increment"],
    2,
  );
});

Deno.test("a promise that rejects while its branch is held is a failure, and is not left unhandled", async () => {
  const error = new Error("failed");
  const property = Machine.parallel(counter(() => Promise.reject(error)), { maxPrefixLength: 0 });
  for (const seed of seeds(20)) {
    assert.equal((await falsify(property, { seed, shrink: "none" })).error, error);
  }
});

/** The cases of each seed. Raise it to 1,000 for a longer look. */
const runs = Number(Deno.env.get("PARALLEL_RUNS") ?? 50);

for (const [name, machine] of Object.entries(linearizable)) {
  Deno.test(`a correct ${name} raises no false alarm`, async () => {
    for (const seed of seeds(8)) await Property.assert(Machine.parallel(machine), { seed, runs });
  });
}

Deno.test("two pops of one element are discarded, also if one throws or waits for ever", async () => {
  const whenEmpty = [
    () => undefined,
    () => null.field,
    () => Effect.never,
    () => new Promise(() => {}),
  ];
  for (const fail of whenEmpty) {
    const machine = stack({ pop: (items) => items.length > 0 ? items.pop() : fail() });
    const property = Machine.parallel(
      Machine.command(machine, "peek", { run: (items) => items.at(-1) }),
      short,
    );
    const { _tag, discards, report } = await check(property);
    assert.equal(_tag, "Passed", report);
    assert.ok(discards > 0);
  }
});

Deno.test("a machine whose steps always cut each other off still passes, unless none can run", async () => {
  await Property.assert(Machine.parallel(semaphore(1)), { seed: 1, runs: 50 });
  assert.equal((await check(Machine.parallel(semaphore(0))))._tag, "Exhausted");
});

Deno.test("fibers that setup forks are explored, and end with the case", async () => {
  let workers = 0;
  const setup = Effect.fnUntraced(function* () {
    const [requests, ref] = [yield* Queue.unbounded(), yield* Ref.make(0)];
    const serve = Effect.flatMap(
      Queue.take(requests),
      (reply) => Deferred.complete(reply, racyIncrement(ref)),
    );
    const worker = Effect.acquireUseRelease(
      Effect.sync(() => workers++),
      () => Effect.forever(serve),
      () => Effect.sync(() => workers--),
    );
    yield* Effect.all([Effect.forkScoped(worker), Effect.forkScoped(worker)]);
    return requests;
  });
  const machine = Machine.make({ initial: 0, setup }).pipe(Machine.command("ask", {
    run: (requests) =>
      Effect.flatMap(
        Deferred.make(),
        (reply) => Effect.andThen(Queue.offer(requests, reply), Deferred.await(reply)),
      ),
    check: (model, _, output) => output === model,
    next: (model) => model + 1,
  }));
  await assertOutline(Machine.parallel(machine, short), ["", "ask", "ask"], 1);
  assert.equal(workers, 0);
});

const locks = Machine.make({
  initial: 0,
  setup: () => Effect.all([Semaphore.make(1), Semaphore.make(1)]),
});

Deno.test("a deadlock between branches is a failure", async () => {
  const machine = locks.pipe(
    Machine.command("ab", { run: ([a, b]) => a.withPermit(b.withPermit(Effect.void)) }),
    Machine.command("ba", { run: ([a, b]) => b.withPermit(a.withPermit(Effect.void)) }),
  );
  const result = await falsify(Machine.parallel(machine, short));
  assert.deepEqual(outline(result), ["", "ab", "ba"]);
  assert.match(result.report, /ab\(\) gave no output[^]*branch 2.* waits/);
});

Deno.test("a step that fails holding a lock is reported, not the deadlock that follows", async () => {
  const error = new Error("failed");
  const machine = Machine.command(locks, "leak", {
    run: ([a]) => Effect.andThen(a.take(1), Effect.fail(error)),
  });
  const property = Machine.parallel(machine, { maxPrefixLength: 0 });
  for (const seed of seeds(5)) {
    assert.equal((await falsify(property, { seed, shrink: "none" })).error, error);
  }
});

Deno.test("only the prefix's outputs serve as handles, and equal handles are told apart", async () => {
  const machine = Machine.make({ initial: [], setup: () => new Set() }).pipe(
    Machine.command("open", {
      run: (open) => [...open.add({})].at(-1),
      next: (model, _, file) => [...model, file],
    }),
    Machine.command("close", {
      when: (model) => model.length > 0,
      input: (model) => Gen.elements(model),
      run: (open, file) => Effect.sync(() => open.delete(file)),
      check: (model, file, wasOpen) => wasOpen === model.includes(file),
      next: (model, file) => model.filter((other) => other !== file),
    }),
  );
  await Property.assert(Machine.parallel(machine, { branches: 3 }), { seed: 1 });
});

Deno.test("models that differ are never taken for the same, whatever they are made of", async () => {
  const kinds = [
    [Option.some, Option.getOrThrow],
    [(n) => Chunk.append(Chunk.make(0, 0), n), (chunk) => Chunk.toReadonlyArray(chunk)[2]],
    [(n) => HashMap.make(["n", n]), (map) => HashMap.getUnsafe(map, "n")],
    [(n) => new Map([[n, 0], [1 - n, 0]]), (map) => [...map.keys()][0]],
    [(n) => ({ at: new Date(n) }), ({ at }) => at.getTime()],
    [(n) => [n ? -0 : 0], ([zero]) => Number(Object.is(zero, -0))],
    [(n) => () => n, (get) => get()],
  ];
  const slowly = (act) => Effect.tap(Effect.andThen(Effect.yieldNow, act), Effect.yieldNow);
  for (const [wrap, unwrap] of kinds) {
    const register = Machine.make({ initial: wrap(0), setup: () => Ref.make(0) }).pipe(
      Machine.command("set", {
        input: Gen.int({ min: 0, max: 1 }),
        run: (ref, n) => slowly(Ref.set(ref, n)),
        next: (_, n) => wrap(n),
      }),
      Machine.invariant("agrees", (model, ref) => unwrap(model) === Ref.getUnsafe(ref)),
    );
    await Property.assert(Machine.parallel(register, { ...short, branches: 3 }), {
      seed: 1,
      runs: 40,
    });
  }
});

/** Steps that all overlap, and that no order explains once the last of them is reached. */
const unexplained = (next, options) => {
  const size = options.branches;
  const machine = Machine.make({ initial: [], setup: () => 0 }).pipe(Machine.command("step", {
    input: Gen.noShrink(Gen.uuid()),
    run: () => Effect.yieldNow,
    check: (model) => model.length < size - 1,
    next,
  }));
  return Machine.parallel(machine, { ...options, maxLength: 1, maxPrefixLength: 0 });
};

Deno.test("orders that lead to the same model are searched once", async () => {
  let calls = 0;
  const property = unexplained((model) => (calls++, [...model, 0]), { branches: 9 });
  const { error } = await falsify(property, { shrink: "none" });
  assert.match(error.message, /No order/);
  assert.ok(calls < 3 * 9 * 2 ** 9, `${calls} calls, where there are 362,880 orders`);
});

Deno.test("past its bound, the search for an order says so and does not pass", async () => {
  let count = 0;
  const property = unexplained((model) => [...model, count++], { branches: 12 });
  // Under some schedules few calls overlap, and then the search is short.
  const tryEach = async () => {
    for (const seed of seeds(20)) await falsify(property, { seed, shrink: "none" });
  };
  await assert.rejects(tryEach, {
    name: "UsageError",
    message: /gave up its search for an order after 100000 states/,
  });
});

Deno.test("a model that is changed in place is a usage error, not a false alarm", async () => {
  const machine = Machine.make({ initial: [], setup: () => 0 }).pipe(
    Machine.command("push", { run: () => {}, next: (model) => (model.push(0), model) }),
  );
  await assert.rejects(Property.assert(Machine.parallel(machine), { seed: 1 }), {
    name: "UsageError",
    message: /must make a new model/,
  });
});

Deno.test("bad options are refused at the call", () => {
  assertRefuses(
    () => Machine.parallel(stack(), { branches: 1 }),
    /branches must be at least 2, but got 1/,
  );
  assertRefuses(
    () => Machine.parallel(stack(), { maxLength: 101 }),
    /maxLength must be at most 100/,
  );
  assertRefuses(() => Machine.parallel(stack(), { minLength: 1 }), /unknown option "minLength"/);
});
