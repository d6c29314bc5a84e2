/** What all entries share, under a runner that only keeps what it is told. */
import assert from "node:assert/strict";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import { Gen, Property } from "../../mod.ts";
import { makeTest } from "../../src/runners/declare/test.ts";
import { memory } from "../../src/store/mod.ts";
import { assertRefuses } from "../outcomes.ts";

let last;
const test = makeTest((declared) => last = declared).withOptions({ seed: 1 });

/** Runs the test that was declared last, and gives what it said. */
async function runLast(running) {
  const said = [];
  await last.run({ file: import.meta.url, say: (text) => said.push(text), ...running });
  return said;
}

const failureOfLast = (running) => runLast(running).then(assert.fail, (error) => error);
const filesIn = ({ stack }) => [...new Set(stack.match(/\w+\.[jt]s(?=:\d+:\d+\)?$)/gm))];

Deno.test("both forms take a layer, and a service is a generator, not the body", async () => {
  class Limit extends Context.Service<Limit, number>()("Limit") {}
  const options = { layer: Layer.succeed(Limit, 9), store: memory() };
  test("body", Gen.int(), Limit, (n, limit) => n < limit, options);
  assert.deepEqual((await failureOfLast()).result.counterexample, [9, 9]);
  test("property", Property.forAll(Gen.int(), (n) => Effect.map(Limit, (max) => n < max)), options);
  assert.deepEqual((await failureOfLast()).result.counterexample, [9]);
});

Deno.test("a bad call throws at once, names the fault and points at the caller", () => {
  const holds = () => true;
  const calls = [
    [["", Gen.int(), holds], /name must be a string that is not empty/],
    [[Gen.int(), holds], /name must be a string that is not empty/],
    [["a"], /the body must be a function, but got undefined/],
    [["a", Gen.int()], /the body must be a function/],
    [["a", Gen.int, holds], /argument 2 must be a generator/],
    [["a", Gen.int(), { runs: 1 }, holds], /argument 3 must be a generator/],
    [["a", Gen.int(), holds, 5000], /options must be an object, but got 5000/],
    [["a", Gen.int(), holds, {}, 5000], /what follows the options must be nothing/],
    [["a", Gen.int(), holds, { numRuns: 1 }], /unknown option "numRuns".*testTimeout/],
    [["a", Property.forAll(holds), { runs: 0 }], /runs must be at least 1/],
    [["a", holds, { skip: "later" }], /skip must be a boolean/],
    [["a", holds, { testTimeout: "soon" }], /testTimeout must be a duration above 0/],
  ];
  for (const [args, message] of calls) {
    assertRefuses(() => test(...args), message);
    assert.throws(() => test(...args), (error) => filesIn(error)[0] === "declare_test.ts");
  }
});

Deno.test("the cause is the very error, with the user's frames alone, even if frozen", async () => {
  for (const seal of [(error) => error, Object.freeze]) {
    let thrown;
    test("throws", () => {
      throw thrown = seal(new RangeError("first\n    at generated (text.js:1:1)"));
    }, { store: memory() });
    const { cause } = await failureOfLast();
    assert.equal(cause, thrown);
    if (!Object.isFrozen(cause)) assert.deepEqual(filesIn(cause), ["text.js", "declare_test.ts"]);
  }
});

Deno.test("each declares a test for every row, and fills in its name", async () => {
  const [declared, seen] = [[], []];
  const each = makeTest((one) => declared.push(last = one)).each;
  each([[1, "a\nb"], [2, "c"]])("%# %d %s %s 100%%", Gen.constant(0), (...args) => {
    seen.push(args.slice(0, -1));
  }, { runs: 1, store: memory() });
  await runLast();
  each([{ user: { id: 7 } }])("user $user.id $other", () => true);
  assert.deepEqual(declared.map(({ name }) => name), [
    "0 1 a\\nb %s 100%",
    "1 2 c %s 100%",
    "user 7 $other",
  ]);
  assert.deepEqual(seen, [[2, "c", 0]]);
  assertRefuses(() => each([]), /rows must be an array that is not empty/);
});

Deno.test("withOptions gives defaults, under a test's own options and its own layer", async () => {
  class Limit extends Context.Service<Limit, number>()("Limit") {}
  const limits = [];
  const limited = test.withOptions({ runs: 3, store: memory() }).withOptions({
    layer: Layer.succeed(Limit, 9),
  });
  limited("defaults", Limit, (limit) => void limits.push(limit), { runs: undefined });
  await runLast();
  const layer = Layer.effect(Limit, Effect.map(Limit, (limit) => limit + 1));
  limited("own", Limit, (limit) => void limits.push(limit), { runs: 1, layer });
  await runLast();
  assert.deepEqual(limits, [9, 9, 9, 10]);
  assertRefuses(() => test.withOptions({ name: "one" }), /name must be left out/);
  assertRefuses(() => test.withOptions({ numRuns: 1 }), /unknown option "numRuns"/);
});

Deno.test("a body that returns work that would never run does not pass", async () => {
  test("lazy", Gen.int(), function* () {
    yield* Effect.fail("unseen");
  }, { store: memory() });
  const error = await failureOfLast();
  assert.match(error.message, /would never run/);
  assert.equal(filesIn(error)[0], "declare_test.ts");
});

Deno.test("a pass says nothing, unless it has more than a headline", async () => {
  test("quiet", Gen.boolean(), () => true, { store: memory() });
  assert.deepEqual(await runLast(), []);
  test("labelled", Gen.boolean(), (_, t) => t.label("seen"), { store: memory() });
  assert.match((await runLast()).join(), /100.*% +seen/);
});

Deno.test("a check stops when its runner gives it up", async () => {
  const runner = new AbortController();
  let signal;
  test("stuck", (t) => {
    signal = t.signal;
    runner.abort(new Error("too late"));
    return new Promise(() => {});
  }, { store: memory() });
  await assert.rejects(runLast({ signal: runner.signal }), { message: "too late" });
  assert.equal(signal.aborted, true);
});

Deno.test("testTimeout reaches the runner a second later, or as none if it is endless", () => {
  for (const [testTimeout, millis] of [["2 seconds", 3000], [0.5, 1001], [Infinity, undefined]]) {
    test("limited", () => true, { testTimeout });
    assert.equal(last.timeout, millis);
  }
});

Deno.test("shrinking ends in time for its report to be seen before the runner's limit", async () => {
  const slow = (list) => new Promise((done) => setTimeout(done, 20, new Set(list).size < 20));
  const long = Gen.array(Gen.int(), { minLength: 200, maxLength: 200 });
  test("slow", long, slow, { store: memory() });
  const { message } = await failureOfLast({ timeLeft: 1000 });
  assert.match(message, /cut short by (shrinkTimeLimit \(500 ms\)|the test's time limit)/);
});
