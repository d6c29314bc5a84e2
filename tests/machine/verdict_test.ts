import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Ref from "effect/Ref";
import * as Result from "effect/Result";
import { Gen, Machine, Property } from "../../mod.ts";
import { serviceRaces } from "../../scripts/bench/problems/services.ts";
import { assertUsuallyFinds } from "../decisions/findings.ts";
import { check, falsify, seeds } from "../outcomes.ts";

const empty = Machine.make({ initial: 0, setup: () => ({}) });
const withStep = (parts = {}) => Machine.command(empty, "step", { run() {}, ...parts });

const failures = {
  "Result.fail": () => Result.fail("no"),
  "a false property": () => Property.forAll(Gen.int(), () => false),
};

for (const kind of ["sequential", "parallel"]) {
  for (const [name, fail] of Object.entries(failures)) {
    Deno.test(`a check or an invariant fails by returning ${name}: ${kind}`, async () => {
      await falsify(Machine[kind](withStep({ check: fail })));
      for (const holds of [fail, () => Effect.sync(fail), () => Promise.resolve(fail())]) {
        await falsify(Machine[kind](Machine.invariant(withStep(), "holds", holds)));
      }
    });
  }

  Deno.test(`a command that never runs gets a warning: ${kind}`, async () => {
    const machine = withStep().pipe(
      Machine.command("never", { when: () => false, run() {} }),
      Machine.command("later", { when: (steps) => steps > 0, run() {} }),
      Machine.command("count", { run() {}, next: (steps) => steps + 1 }),
      Machine.command("picky", { input: Gen.filter(Gen.int(), () => false), run() {} }),
    );
    const { _tag, report } = await check(Machine[kind](machine), { runs: 30 });
    assert.equal(_tag, "Passed");
    assert.match(report, /The command "never" .* `when` was false/);
    assert.match(report, /The input of the command "picky"/);
    assert.doesNotMatch(report, /"later"/);
  });
}

Deno.test("a check passes with Result.succeed or a true property, and [false] gets a warning", async () => {
  const reportOf = async (answer) => {
    const { _tag, report } = await check(Machine.sequential(withStep({ check: () => answer })), {
      runs: 3,
    });
    assert.equal(_tag, "Passed");
    return report;
  };
  await reportOf(Result.succeed(1));
  await reportOf(Property.forAll(() => Effect.succeed(true)));
  assert.match(await reportOf([false]), /The check of "step" returned an array that holds false/);
});

Deno.test("a service's class from setup stands for the service", async () => {
  class Counter extends Context.Service()("Counter") {}
  const machine = Machine.make({ initial: 0, setup: () => Counter }).pipe(
    Machine.command("read", { run: ({ value }) => value, check: (_, __, value) => value === 7 }),
  );
  const layer = Layer.succeed(Counter, { value: 7 });
  await Property.assert(Machine.sequential(machine), { layer, runs: 3, seed: 1 });
});

/** Closing the second of several files fails. The files are equal but for their identity. */
const files = Machine.make({ initial: [], setup: () => [] }).pipe(
  Machine.command("open", {
    run: (system) => system[system.length] = { isOpen: true },
    next: (model, _, file) => [...model, file],
  }),
  Machine.command("close", {
    when: (model) => model.length > 0,
    input: (model) => Gen.elements(model),
    run: (system, file) => system.indexOf(file),
    check: (_, __, index) => index === 0 || index > 1,
  }),
);

Deno.test("a counterexample in examples runs those steps, handles included", async () => {
  const property = Machine.sequential(files);
  const { counterexample } = await falsify(property);
  const again = await falsify(property, { examples: [counterexample], runs: 1 });
  assert.match(again.report, /by examples\[0\][^]*3\. close\(the output of step 2\) -> 1/);
  const open = { command: "open" };
  await falsify(property, { examples: [[[open, open, { command: "close", outputOf: 2 }]]] });
  const byValue = [[open, { command: "close", input: { isOpen: true } }]];
  const once = Machine.sequential(files, { maxLength: 1 });
  assert.equal((await check(once, { examples: [byValue], runs: 1 }))._tag, "Passed");
});

Deno.test("an example that does not fit the machine says why", async () => {
  const run = (example, kind = "sequential") =>
    check(Machine[kind](files, { maxLength: 1 }), { examples: [[example]], runs: 1 });
  await assert.rejects(
    run([{ command: "shut" }]),
    /commands \["open", "close"\], but it has .*shut/,
  );
  await assert.rejects(run(3), /an array of steps, but it has 3/);
  await assert.rejects(run([], "parallel"), /the form \{ prefix, branches \}/);
  assert.match((await run([{ command: "close" }])).report, /discarded: the `when` of step 1/);
});

Deno.test("a parallel counterexample in examples runs those steps, under many schedules", async () => {
  const property = Machine.parallel(
    Machine.command(Machine.make({ initial: 0, setup: () => Ref.make(0) }), "take", {
      input: Gen.int(),
      run: (ref) => Effect.tap(Ref.get(ref), (n) => Ref.set(ref, n + 1)),
      check: (model, _, output) => output === model,
      next: (model) => model + 1,
    }),
  );
  const example = [{ prefix: [], branches: [5, 6].map((input) => [{ command: "take", input }]) }];
  for (const seed of seeds(5)) {
    const { counterexample, replay } = await falsify(property, { seed, examples: [example] });
    assert.deepEqual(counterexample, example);
    await falsify(property, { replay, examples: [example] });
  }
});

Deno.test("async commands meet at any await, with nothing wrapped", async () => {
  const ticks = async (count) => {
    for (let i = 0; i < count; i++) await undefined;
  };
  const machine = Machine.make({ initial: 0, setup: () => ({ stored: 0, cached: undefined }) })
    .pipe(
      Machine.command("get", {
        async run(system) {
          if (system.cached !== undefined) return system.cached;
          await ticks(9);
          const value = system.stored;
          await ticks(2);
          return system.cached = value;
        },
        check: (model, _, value) => value === model,
      }),
      Machine.command("set", {
        input: Gen.int(),
        async run(system, value) {
          await ticks(1);
          Object.assign(system, { stored: value, cached: undefined });
        },
        next: (_, value) => value,
      }),
    );
  for (const seed of seeds(2)) {
    const { replay } = await falsify(Machine.parallel(machine), { seed, shrink: "none" });
    await falsify(Machine.parallel(machine), { replay });
  }
});

Deno.test("a race that shows only in later reads is found", async () => {
  const propertyOf = (start) => serviceRaces.find(({ name }) => name.startsWith(start)).property;
  await assertUsuallyFinds(propertyOf("buffered write"), { runs: 150 });
  await falsify(propertyOf("write-through cache"), { runs: 5000, shrink: "none" });
});

Deno.test("branches meet on one of a thousand keys, and the report has only what is needed", async () => {
  const { property } = serviceRaces.find(({ name }) => name === "lost increment");
  const { counterexample: [{ prefix, branches }], report, others } = await falsify(property);
  assert.deepEqual([[...prefix, ...branches.flat()].length, others], [3, []]);
  assert.match(
    report,
    /^Switch 1: branch \d was held in like.* \(problems\/services.ts:\d+:\d+\)$/m,
  );
});
