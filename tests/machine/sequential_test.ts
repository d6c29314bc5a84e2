import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import * as Random from "effect/Random";
import { Gen, Machine, Property } from "../../mod.ts";
import { assertRefuses, check, falsify, seeds } from "../outcomes.ts";
import { brief, files, lruCache, stack } from "./models.ts";

/** On each seed the machine ends at `smallest`, and the token gives the same steps at once. */
async function assertSteps(property, smallest, { count = 20, ...options } = {}) {
  for (const seed of seeds(count)) {
    const { counterexample, replay, others } = await falsify(property, { seed, ...options });
    assert.deepEqual(brief(counterexample[0]), smallest, `seed ${seed}`);
    assert.deepEqual([counterexample.length, others], [1, []]);
    const replayed = await falsify(property, { replay, ...options });
    assert.deepEqual([replayed.runs, brief(replayed.counterexample[0])], [1, smallest]);
  }
}

const bare = Machine.make({ initial: 0, setup: () => ({}) });
const idle = { run: () => {} };
const wraps = {
  plain: (run) => run(),
  promise: (run) => Promise.resolve().then(run),
  Effect: Effect.sync,
};

Deno.test("an LRU cache that evicts the wrong key is found, shrunk and replayed", async () => {
  const set = (key) => `set {"key":${key},"value":0}`;
  const property = Machine.sequential(lruCache({ hasBug: true }));
  await assertSteps(property, [set(0), set(1), "get 0", set(2), "get 0"], { runs: 100 });
});

Deno.test("the corrected LRU cache passes 1,000 cases", () => {
  const property = Machine.sequential(lruCache({ hasBug: false }));
  for (const seed of seeds(20)) Property.assertSync(property, { seed, runs: 1000 });
});

for (const [kind, wrap] of Object.entries(wraps)) {
  Deno.test(`setup and run may return a ${kind} result`, async () => {
    await Property.assert(Machine.sequential(stack({ wrap })), { runs: 30, seed: 1 });
    const queue = stack({ wrap, pop: (items) => items.shift() });
    await assertSteps(Machine.sequential(queue), ["push 0", "push 1", "pop"], { count: 5 });
  });

  Deno.test(`a ${kind} invariant is checked after setup and after each step`, async () => {
    const below = (limit) =>
      Machine.sequential(
        stack().pipe(Machine.invariant("short", (_, items) => wrap(() => items.length < limit))),
      );
    await assertSteps(below(0), [], { count: 2 });
    await assertSteps(below(2), ["push 0", "push 0"], { count: 2 });
    assert.match((await falsify(below(2))).report, /The invariant "short" returned false/);
  });

  Deno.test(`a ${kind} teardown runs once for each system, however its case ends`, async () => {
    const endings = [
      () => true,
      () => false,
      () => null.field,
      (t) => t.assume(false),
      () => Effect.never,
    ];
    const tags = [];
    for (const end of endings) {
      const open = new Set();
      const machine = Machine.make({
        initial: 0,
        setup: () => wrap(() => (assert.equal(open.size, 0), open.add(open))),
        teardown: (system) => wrap(() => assert.ok(open.delete(system))),
      }).pipe(Machine.command("end", { run: (_, __, t) => end(t), check: (_, __, ok) => ok }));
      const timeout = end === endings.at(-1) ? 60 : undefined;
      const { _tag, others = [] } = await check(Machine.sequential(machine), { runs: 5, timeout });
      assert.deepEqual([open.size, others], [0, []]);
      tags.push(_tag);
    }
    assert.deepEqual(tags, ["Passed", "Falsified", "Falsified", "Exhausted", "Falsified"]);
  });
}

Deno.test("a system that is still being set up when the check is interrupted is torn down", async () => {
  const [made, ended] = [Promise.withResolvers(), []];
  const machine = Machine.make({
    initial: 0,
    setup: () => made.promise,
    teardown: (system) => ended.push(system),
  });
  const fiber = Effect.runFork(
    Property.check(Machine.sequential(Machine.command(machine, "idle", idle)), { seed: 1 }),
  );
  setTimeout(made.resolve, 5, "system");
  await Effect.runPromise(Fiber.interrupt(fiber));
  assert.deepEqual(ended, ["system"]);
});

Deno.test("no step runs after a timeout, though the step before it returns late", async () => {
  const [late, calls] = [[], []];
  const machine = Machine.make({ initial: 0, setup: () => calls.push(0) - 1 }).pipe(
    Machine.command("wait", {
      run: (id) => new Promise((resolve) => (calls[id]++, late.push(resolve))),
    }),
  );
  const options = { timeout: 500, shrink: "none" };
  const { report } = await falsify(Machine.sequential(machine, { minLength: 5 }), options);
  assert.match(report, /1 step\n +1\. wait\(\) gave no output/);
  for (const resolve of late) await resolve();
  assert.equal(Math.max(...calls), 1);
});

Deno.test("an endless loop before the first step is reported as a timeout", async () => {
  const spins = Machine.invariant(stack(), "spins", () => {
    for (;;);
  });
  const { error } = await falsify(Machine.sequential(spins, { minLength: 5 }), { timeout: 20 });
  assert.match(error.message, /timed out/);
});

Deno.test("a teardown that throws fails the case, but hides no earlier error", async () => {
  const [early, late] = [new RangeError("early"), new TypeError("late")];
  const errorOf = async (run) => {
    const machine = Machine.make({
      initial: 0,
      setup: () => 0,
      teardown: () => Promise.reject(late),
    });
    const property = Machine.sequential(Machine.command(machine, "step", { run }));
    return (await falsify(property, { shrink: "none" })).error;
  };
  assert.equal(await errorOf(() => {}), late);
  assert.equal(await errorOf(() => assert.fail(early)), early);
});

Deno.test("a machine's Effects may use services, and a scope that closes with the case", async () => {
  const Floor = Context.Service("Floor");
  let open = 0;
  const setup = () =>
    Effect.acquireRelease(Effect.sync(() => ++open), () => Effect.sync(() => open--));
  const machine = Machine.make({ initial: 0, setup }).pipe(
    Machine.command("guess", {
      input: Gen.flatMap(Floor, (min) => Gen.int({ min, max: 99 })),
      run: (_, input) => Effect.map(Floor, (floor) => input - floor),
      check: (_model, _input, above) => open === 1 && above < 5,
    }),
  );
  await assertSteps(Machine.sequential(machine), ["guess 45"], {
    count: 3,
    layer: Layer.succeed(Floor, 40),
  });
  assert.equal(open, 0);
});

Deno.test("random numbers stay with their step when others are deleted", async () => {
  const machine = bare.pipe(
    Machine.command("roll", {
      run: () => Random.nextIntBetween(0, 99),
      check: (_, __, n) => n < 98,
    }),
  );
  await assertSteps(Machine.sequential(machine), ["roll"], { count: 5 });
  assert.match((await falsify(Machine.sequential(machine))).report, /1\. roll\(\) -> 98/);
});

Deno.test("steps are drawn from the current model, so all 20 of them run", () => {
  const cases = [];
  const existing = { when: (names) => names.length > 0, input: (names) => Gen.elements(names) };
  const logging = (command) => (log, input) => void log.push([command, input]);
  const machine = Machine.make({ initial: [], setup: () => cases[cases.push([]) - 1] }).pipe(
    Machine.command("rename", {
      ...existing,
      run: logging("rename"),
      next: (names, name) => names.with(names.indexOf(name), name + 1),
    }),
    Machine.command("remove", {
      ...existing,
      run: logging("remove"),
      next: (names, name) => names.toSpliced(names.indexOf(name), 1),
    }),
    Machine.command("add", {
      input: Gen.int(),
      run: logging("add"),
      next: (names, name) => [...names, name],
    }),
  );
  const twenty = Machine.sequential(machine, { minLength: 20, maxLength: 20 });
  for (const seed of seeds(20)) Property.assertSync(twenty, { seed });
  assert.equal(cases.length, 2000);
  for (const log of cases) {
    assert.deepEqual([log.length, log[0][0]], [20, "add"]);
    const names = [];
    for (const [command, name] of log) {
      if (command !== "add") assert.equal(names.splice(names.indexOf(name), 1)[0], name);
      if (command !== "remove") names.push(command === "add" ? name : name + 1);
    }
  }
  assert.equal(new Set(cases.flat().map(([command]) => command)).size, 3);
});

Deno.test("handles stay valid while steps are deleted, and the report says where each came from", async () => {
  // A stale handle would throw, and so be among the other failures.
  const [write, close] = [(n) => `write {"writes":${n}}`, 'close {"writes":2}'];
  await assertSteps(Machine.sequential(files), ["open", write(0), write(1), close]);
  const { report } = await falsify(Machine.sequential(files));
  const expected = `Counterexample: 4 steps
  1. open() -> { writes: 0 }
  2. write(the output of step 1)
  3. write(the output of step 1)
  4. close(the output of step 1) -> false
Model:
  [{ writes: 2 }]`;
  assert.ok(report.includes(expected), report);
});

Deno.test("the report shows a step that threw, and escapes names and values", async () => {
  const machine = bare.pipe(
    Machine.command("a\n\x1b[2J", { input: Gen.constant("\x1b[2J"), run: () => null.field }),
  );
  const { report, error } = await falsify(Machine.sequential(machine));
  assert.ok(error instanceof TypeError);
  assert.match(report, /^ {2}1\. a.+\(".+"\) gave no output$/m);
  assert.ok(!report.includes("\x1b"));
});

Deno.test("a failure that needs most of its steps takes few more runs at ten times the length", async () => {
  const runsAt = async (length) => {
    let runs = 0;
    const machine = Machine.make({ initial: 0, setup: () => runs++ }).pipe(
      Machine.command("pop", { ...idle, when: (size) => size > 0, next: (size) => size - 1 }),
      Machine.command("peek", idle),
      Machine.command("push", { ...idle, weight: 8, input: Gen.int(), next: (size) => size + 1 }),
      Machine.invariant("fits", (size) => size < length),
    );
    const property = Machine.sequential(machine, { minLength: 2 * length, maxLength: 2 * length });
    const { counterexample: [steps], report } = await falsify(property);
    assert.deepEqual(brief(steps), Array(length).fill("push 0"));
    assert.ok(report.split("\n").length < 250);
    return runs;
  };
  assert.ok(await runsAt(1000) < 3 * await runsAt(100));
});

Deno.test("commands are picked by weight, and one of weight 0 never runs", () => {
  const counts = { never: 0, rare: 0, common: 0 };
  const counting = (name, weight) => Machine.command(name, { weight, run: () => counts[name]++ });
  const machine = bare.pipe(counting("never", 0), counting("rare", 1), counting("common", 9));
  Property.assertSync(Machine.sequential(machine), { seed: 1, runs: 500 });
  assert.equal(counts.never, 0);
  assert.ok(counts.rare > 0 && counts.common > 3 * counts.rare, JSON.stringify(counts));
});

Deno.test("a model that is changed in place is new in each case", () => {
  const machine = Machine.make({ initial: new Map(), setup: () => [] }).pipe(
    Machine.command("add", {
      run: (items) => items.push(0),
      check: (model, _, length) => length === model.size + 1,
      next: (model) => model.set(model.size, 0),
    }),
  );
  Property.assertSync(Machine.sequential(machine), { seed: 1 });
});

Deno.test("a machine may end early, but one that can never start does not pass", async () => {
  const upTo = (limit) =>
    Machine.sequential(
      Machine.command(bare, "step", { ...idle, when: (n) => n < limit, next: (n) => n + 1 }),
    );
  assert.equal((await check(upTo(2)))._tag, "Passed");
  const { _tag, report } = await check(upTo(0));
  assert.equal(_tag, "Exhausted");
  assert.match(report, /no command whose `when` was true/);
});

Deno.test("a command whose input gives up makes way for another", async () => {
  const machine = bare.pipe(
    Machine.command("none", { input: Gen.filter(Gen.int(), () => false), run: assert.fail }),
    Machine.command("idle", idle),
  );
  const { _tag, discards } = await check(Machine.sequential(machine, { maxLength: 3 }), {
    runs: 20,
  });
  assert.deepEqual([_tag, discards], ["Passed", 0]);
});

Deno.test("a machine may be made from drawn values, which shrink with its steps", async () => {
  const property = Property.forAll(
    Gen.int({ min: 2, max: 4 }),
    (capacity) => Machine.sequential(lruCache({ hasBug: true, capacity })),
  );
  const { counterexample: [capacity, steps] } = await falsify(property);
  assert.equal(steps.length, capacity + 3);
});

Deno.test("bad arguments are refused at the call", () => {
  const adding = (parts, name = "x") => () => Machine.command(stack(), name, { ...idle, ...parts });
  const refusals = [
    [() => Machine.make({ initial: 0 }), /setup must be a function, but got undefined/],
    [
      () => Machine.make({ initial: 0, setup: () => 0, tearDown() {} }),
      /unknown option "tearDown"/,
    ],
    [adding({}, "push"), /name must be a new one, but got "push"/],
    [adding({}, ""), /name must be a string that is not empty/],
    [adding({ run: undefined }), /"x": run must be a function/],
    [adding({ *run() {} }), /run must be a function that is not a function\*/],
    [adding({ weight: -1 }), /weight must be a number from 0, but got -1/],
    [adding({ input: 5 }), /input must be a generator, or a function that makes one, but got 5/],
    [adding({ chek: () => false }), /unknown option "chek"/],
    [() => Machine.invariant(bare, "x", true), /the claim must be a function, but got true/],
    [() => Machine.sequential({}), /must be a machine, but got \{\}/],
    [() => Machine.sequential(bare), /at least one with a weight above 0/],
    [
      () => Machine.sequential(stack(), { minLength: 3, maxLength: 2 }),
      /minLength must be at most/,
    ],
  ];
  for (const [call, message] of refusals) assertRefuses(call, message);
});

Deno.test("a part whose work would never run is a usage error", async () => {
  const misuses = [
    [{ check: () => Promise.resolve(false) }, /check of "x" returned work that would never run/],
    [{ check: () => Effect.succeed(false) }, /check of "x" returned work that would never run/],
    [{ when: () => Promise.resolve(false) }, /when of "x" returned work that would never run/],
    [{ next: () => Promise.resolve(0) }, /next of "x" returned a promise/],
    [{ run: () => ({ [Symbol.for("effect/Effect")]: {} }) }, /an Effect 3 value/],
  ];
  for (const [parts, message] of misuses) {
    const machine = Machine.command(bare, "x", { ...idle, ...parts });
    for (const property of [Machine.sequential(machine), Machine.parallel(machine)]) {
      await assert.rejects(Property.assert(property, { seed: 1 }), { name: "UsageError", message });
    }
  }
  const waiting = Machine.sequential(stack({ wrap: wraps.promise }));
  assertRefuses(() => Property.assertSync(waiting, { seed: 1 }), /assertSync cannot wait for/);
});

Deno.test("an instance in the initial model that a command changes is a usage error", async () => {
  const machine = Machine.make({
    initial: new (class Tally {
      count = 0;
    })(),
    setup: () => [],
  }).pipe(
    Machine.command("push", {
      run: (items) => items.push(0),
      check: (model, _, length) => length === model.count + 1,
      next: (model) => (model.count++, model),
    }),
  );
  await assert.rejects(Property.assert(Machine.sequential(machine), { seed: 1 }), {
    name: "UsageError",
    message: /changed an instance/,
  });
});
