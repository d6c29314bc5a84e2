import assert from "node:assert/strict";
import * as version4 from "fast-check";
import { Gen, Property } from "../../mod.ts";
import fc from "../../src/compat/fc/mod.ts";
import { falsify } from "../outcomes.ts";

Deno.test.beforeEach(() => fc.configureGlobal({ seed: 1 }));

const SEEDS = [1, 2, 3, 4, 5];

/** Asserts that every seed shrinks to `expected`, as `view` shows a counterexample. */
async function assertMinimum(property, expected, view = (values) => values) {
  for (const seed of SEEDS) {
    const { counterexample } = await fc.check(property, { seed, numRuns: 1000 });
    assert.deepEqual(view(counterexample), expected);
  }
}

const small = fc.property(fc.nat(), (n) => n < 1000);

Deno.test("assert is synchronous for a synchronous property, and throws at its caller", () => {
  assert.equal(fc.assert(fc.property(fc.nat(), () => {})), undefined);
  assert.throws(() => fc.assert(small), (error) => {
    assert.match(error.stack.split("\n").findLast((line) => /fc_runs/.test(line)), /^ +at /);
    assert.doesNotMatch(error.stack, /src\/compat/);
    return error instanceof Property.PropertyError && /\b1000\b/.test(error.message);
  });
});

Deno.test("only true and undefined pass, and the predicate gets no extra argument", () => {
  const fails = (result) => fc.check(fc.property(fc.nat(), () => result), { numRuns: 1 }).failed;
  assert.deepEqual([true, undefined, false, 0, null, "", NaN, 1].filter((one) => !fails(one)), [
    true,
    undefined,
  ]);
  fc.assert(fc.property(fc.nat(), fc.nat(), (...args) => args.length === 2));
  fc.assert(fc.property(fc.nat(), (_, extra) => extra === undefined));
});

Deno.test("a predicate that asks for fast-check 5's signal gets it, aborted by a timeout", async () => {
  let aborts = 0;
  const waits = fc.property(fc.constant(0), async (_, { signal }) => {
    await new Promise(() => signal.addEventListener("abort", () => aborts++));
  });
  await assert.rejects(fc.assert(waits, { plugins: [fc.timeout(200)] }), /timed out/);
  assert.ok(aborts > 0);
});

Deno.test("a stream has the iterator helpers of fast-check 5", () => {
  assert.deepEqual(fc.Stream.of(5, 6).map((n, i) => n * i).toArray(), [0, 6]);
});

Deno.test("a predicate that returns a promise is waited for, and runs numRuns times", async () => {
  for (const make of [fc.asyncProperty, fc.property]) {
    await assert.rejects(fc.assert(make(fc.nat(), (n) => Promise.resolve(n < 1000))), /\b1000\b/);
    let calls = 0;
    await fc.assert(make(fc.nat(), () => Promise.resolve(void calls++)), { numRuns: 7 });
    assert.equal(calls, 7);
  }
});

Deno.test("check tells what was found, and its path replays", () => {
  const error = new Error("too big");
  const property = fc.property(fc.nat(), (n) => {
    if (n >= 1000) throw error;
  });
  const found = fc.check(property, { verbose: true });
  assert.deepEqual([found.failed, found.counterexample, found.error], [
    true,
    [1000],
    "Error: too big",
  ]);
  assert.ok(found.errorInstance === error && found.failures.length > 0);
  assert.match(fc.defaultReportMessage(found), /too big/);
  const again = fc.check(property, { seed: found.seed, path: found.counterexamplePath });
  assert.deepEqual([again.counterexample, again.numRuns], [[1000], 1]);
  assert.throws(
    () => fc.assert(property, { seed: 1, path: "3:0:1" }),
    /the path "3:0:1" is fast-check's/,
  );
});

Deno.test("examples run first, count towards numRuns, and shrink", () => {
  for (const numRuns of [0, 1, 2, 5]) {
    const seen = [];
    const details = fc.check(fc.property(fc.constant(0), (n) => void seen.push(n)), {
      numRuns,
      examples: [[7], [8]],
    });
    assert.deepEqual([seen, details.numRuns], [[7, 8, 0, 0, 0].slice(0, numRuns), numRuns]);
  }
  const rare = fc.property(fc.array(fc.string()), (all) => !all.includes("q7#z"));
  assert.deepEqual(fc.check(rare, { examples: [[["a", "q7#z", "b"]]] }).counterexample, [["q7#z"]]);
  assert.deepEqual(fc.check(small, { examples: [[Infinity]] }).counterexample, [Infinity]);
});

Deno.test("pre may discard up to maxSkipsPerRun cases for each run", () => {
  let calls = 0;
  const picky = fc.property(fc.nat(), () => fc.pre(++calls % 60 === 0));
  assert.equal(fc.check(picky).numSkips, 5900);
  const { failed, counterexample } = fc.check(picky, { maxSkipsPerRun: 2 });
  assert.deepEqual([failed, counterexample], [true, null]);
});

Deno.test("hooks and plugins run around each case, in fast-check's order", async () => {
  const log = [];
  const note = (text) => () => void log.push(text);
  try {
    fc.configureGlobal({ numRuns: 1, beforeEach: note("global") });
    const property = fc.property(fc.nat(), note("body"))
      .beforeEach((previous) => (previous(), log.push("before"))).afterEach(note("after"));
    const whole = () => ({
      beforeAll: note("all"),
      onAllRunsComplete: note("done"),
      afterAll: note("end"),
    });
    fc.assert(property, {
      plugins: [
        whole,
        fc.beforeEach(() => (log.push("1"), note("undo 1"))),
        fc.afterEach(note("2")),
      ],
    });
    assert.equal(log.join(), "all,global,before,1,body,2,undo 1,after,done,end");
  } finally {
    fc.resetConfigureGlobal();
  }
  const slowHook = fc.beforeEach(() => Promise.resolve());
  await assert.rejects(fc.assert(small, { plugins: [slowHook] }), /\b1000\b/);
  const generating = () => ({ decorateGenerate: (generate) => generate });
  assert.throws(() => fc.assert(small, { plugins: [generating] }), /cannot decorate generate/);
});

Deno.test("a reporter replaces the throw", () => {
  const seen = [];
  fc.assert(small, { reporter: (details) => seen.push(details.counterexample) });
  assert.deepEqual(seen, [[1000]]);
});

Deno.test("time limits end a case, and a run", async () => {
  const stuck = fc.asyncProperty(fc.constant(0), () => new Promise(() => {}));
  await assert.rejects(fc.assert(stuck, { timeout: 5 }), /timed out/);
  const cut = await fc.check(stuck, { interruptAfterTimeLimit: 5 });
  assert.deepEqual([cut.failed, cut.interrupted, cut.counterexample], [true, true, null]);
  const [fine, endless] = [fc.property(fc.nat(), () => true), { numRuns: Infinity }];
  const passed = fc.check(fine, { ...endless, interruptAfterTimeLimit: 5 });
  assert.deepEqual([passed.failed, passed.interrupted], [false, true]);
  const plugins = [fc.interruptAfterTimeLimit(5, { failOnInterrupt: true })];
  assert.throws(() => fc.assert(fine, { ...endless, plugins }), /Interrupted by the time limit/);
});

Deno.test("equal values can be left out", () => {
  let calls = 0;
  const property = fc.property(fc.boolean(), () => void calls++);
  fc.assert(property, { ignoreEqualValues: true });
  assert.equal(calls, 2);
  assert.ok(fc.check(property, { skipEqualValues: true, numRuns: 3 }).failed);
});

Deno.test("chain, gen and letrec shrink to the minimum", async () => {
  const pairs = fc.nat(99).chain((n) => fc.tuple(fc.constant(n), fc.nat(n)));
  await assertMinimum(fc.property(pairs, ([, m]) => m < 10), [[10, 10]]);
  const drawing = fc.property(fc.gen(), (g) => g(fc.nat, g(fc.nat, 99)) < 10);
  await assertMinimum(drawing, [10, 10], ([g]) => g.values());
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(fc.nat(), fc.tuple(tie("tree"), tie("tree"))),
  }));
  await assertMinimum(fc.property(tree, (one) => [one].flat(99).every((n) => n < 5)), [5]);
});

Deno.test("a report shows what the predicate did with a context and a stream", () => {
  const property = fc.property(fc.context(), fc.infiniteStream(fc.nat()), (log, numbers) => {
    log.log(`line ${log.size()}`);
    return numbers.next().value < 5;
  });
  assert.throws(() => fc.assert(property), /logs: \["line 0"\][^]*\[0: 5, \.\.\.\]/);
});

Deno.test("commands shrink to those that matter, under each model runner", async () => {
  const add = (n) => ({
    check: () => true,
    run: (m) => void (m.sum = n),
    toString: () => `set(${n})`,
  });
  const read = {
    check: (m) => m.sum > 0,
    run: (m) => assert.ok(m.sum < 9),
    toString: () => "read",
  };
  const commands = fc.commands([fc.nat().map(add), fc.constant(read)]);
  const setup = () => ({ model: { sum: 0 }, real: {} });
  for (
    const property of [
      fc.property(commands, (all) => fc.modelRun(setup, all)),
      fc.asyncProperty(commands, (all) => fc.asyncModelRun(setup, all)),
      fc.asyncProperty(commands, fc.scheduler(), (all, s) => fc.scheduledModelRun(s, setup, all)),
    ]
  ) await assertMinimum(property, "set(9),read", ([all]) => String(all));
});

Deno.test("a scheduler finds a race, and shrinks to one reordering that schedulerFor repeats", async () => {
  const race = async (s) => {
    const order = [];
    const load = s.scheduleFunction((n) => Promise.resolve(n));
    for (const n of [1, 2, 3, 4]) load(n).then(() => order.push(n));
    await s.waitAll();
    return order.indexOf(3) < order.indexOf(4);
  };
  const ids = ([s]) => s.report().map(({ taskId }) => taskId);
  await assertMinimum(fc.asyncProperty(fc.scheduler(), race), [1, 2, 4, 3], ids);
  await assert.rejects(
    fc.assert(fc.asyncProperty(fc.scheduler(), race)),
    /-> \[task\$\{4\}\] function::\(4\) resolved/,
  );
  assert.equal(await race(fc.schedulerFor()`${1} ${2} ${4} ${3}`), false);
  await assert.rejects(race(fc.schedulerFor([1, 1])), /names task 1, which is not pending/);
});

Deno.test("a scheduler steps through sequences, late tasks and rejections", () =>
  fc.assert(
    fc.asyncProperty(fc.scheduler(), async (s) => {
      const steps = [];
      const step = (n) => () => n > 2 ? Promise.reject(n) : Promise.resolve(steps.push(n));
      const sequence = s.scheduleSequence([1, 2, 3, 0].map(step));
      await s.waitOne();
      assert.deepEqual([steps, s.count()], [[1], 1]);
      assert.deepEqual(await s.waitFor(sequence.task), { done: false, faulty: true });
      const late = new Promise((resolve) => setTimeout(() => resolve(s.schedule(step(4)()))));
      await assert.rejects(s.waitFor(late), (error) => error === 4);
      await assert.rejects(s.waitOne(), /No task scheduled/);
    }),
    { numRuns: 5 },
  ));

Deno.test("a subclass of Arbitrary shrinks as it says, and may delegate to a built-in one", async () => {
  class Tens extends fc.Arbitrary {
    generate = (random) => new fc.Value(random.nextInt(5, 9) * 10 + 3, undefined);
    shrink = (n) => fc.Stream.of(n - 10).map((lower) => new fc.Value(lower, undefined));
  }
  await assertMinimum(
    fc.property(fc.array(new Tens().map(String)), (all) => all.every((n) => n < 20)),
    [["23"]],
  );
  class Wrapped extends fc.Arbitrary {
    generate = (random, bias) => fc.nat().generate(random, bias);
    shrink = (n) => fc.nat().shrink(n, undefined);
  }
  await assertMinimum(fc.property(new Wrapped(), (n) => n < 70), [70]);
});

Deno.test("arbitraries mix with generators, and with fast-check's own", async () => {
  const native = Property.forAll(
    Gen.array(fc.nat()),
    fc.string(),
    (all, s) => all.every((n) => n < 5) || !s,
  );
  assert.deepEqual((await falsify(native)).counterexample, [[5], "a"]);
  const mixed = fc.record({ ours: Gen.int({ min: 0 }), theirs: version4.nat() });
  await assertMinimum(fc.property(mixed, (r) => r.ours < 3 || r.theirs < 4), [{
    ours: 3,
    theirs: 4,
  }]);
  const theirs = version4.check(
    version4.property(version4.array(fc.nat()), (all) => all.every((n) => n < 70)),
    { seed: 1 },
  );
  assert.deepEqual(theirs.counterexample, [[70]]);
});

Deno.test("statistics logs each label's share", () => {
  const lines = [];
  const examples = [1, 2, 3, 5];
  fc.statistics(fc.nat(), (n) => n % 2 ? "odd" : ["even"], {
    examples,
    numRuns: 4,
    logger: (line) => lines.push(line),
  });
  assert.deepEqual(lines, ["odd...75.00%", "even..25.00%"]);
});
