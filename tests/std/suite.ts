/** Needs JSR, so only `deno task test:std` runs it: its name keeps `deno test` from finding it. */
import {
  assert,
  assertEquals,
  assertInstanceOf,
  AssertionError,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { expect } from "@std/expect";
import { afterEach, beforeEach, describe, it } from "@std/testing/bdd";
import { FakeTime } from "@std/testing/time";
import { Gen, Property } from "../../mod.ts";
import { test } from "../../src/runners/deno.ts";

const nested = (d: number) => ({ a: { b: { c: { d } } } });
const percent = Gen.int({ min: 0, max: 100 });
const failureOf = (property: Property.Property, options: Property.Options = {}) =>
  assertRejects(() => Property.assert(property, { seed: 1, ...options }), Property.PropertyError);

const comparisons: Record<string, (actual: unknown, expected: unknown) => void> = {
  assertEquals,
  "expect().toEqual": (actual, expected) => expect(actual).toEqual(expected),
};

for (const [name, compare] of Object.entries(comparisons)) {
  Deno.test(`the diff of ${name} reaches the report, and its error is the cause`, async () => {
    const { message, cause } = await failureOf(
      Property.forAll(percent, (n) => compare(nested(n), nested(Math.min(n, 4)))),
    );
    assertMatch(message, /Counterexample: 5\b/);
    assertMatch(message, /^ *- +d: 5,\n *\+ +d: 4,$/m);
    assertMatch(message, /suite\.ts:\d+:\d+/);
    // Unless NO_COLOR is set, the diff comes with colours, which must not turn into text.
    assert(!message.includes("\\u001b"), message);
    assertInstanceOf(cause, AssertionError);
  });
}

Deno.test("two assertions of one class are two bugs", async () => {
  const { result } = await failureOf(
    Property.forAll(percent, (n) => {
      assertEquals(n < 50, true);
      assertEquals(n < 10, true);
    }),
    { seed: 2 },
  );
  assert(result._tag === "Falsified");
  assertEquals([result, ...result.others].map((bug) => bug.counterexample).sort(), [[10], [50]]);
});

describe("inside describe", () => {
  let hooks = 0;
  beforeEach(() => void hooks++);

  it("a property passes, and hooks run once for all its cases", async () => {
    let cases = 0;
    await Property.assert(Property.forAll(percent, (n) => {
      cases++;
      expect(n).toBeLessThanOrEqual(100);
    }));
    assertEquals({ hooks, cases }, { hooks: 1, cases: 100 });
  });

  it("a property fails with its smallest counterexample", async () => {
    const { message } = await failureOf(
      Property.forAll(percent, (n) => expect(Promise.resolve(n)).resolves.toBeLessThan(12)),
    );
    assertMatch(message, /Counterexample: 12\b/);
  });
});

describe("under FakeTime", () => {
  let time: FakeTime;
  beforeEach(() => void (time = new FakeTime()));
  afterEach(() => time.restore());

  it("a case that waits for a fake timer is cut by its timeout", async () => {
    const waiting = Property.forAll(percent, () => new Promise((done) => setTimeout(done, 1)));
    const { message } = await failureOf(waiting, { timeout: 100 });
    assertMatch(message, /Counterexample: 0\b/);
    assertStringIncludes(message, "seed 1");
    assertStringIncludes(message, "100 ms");
  });

  it("an hour of fake time is no timeout", () =>
    Property.assert(Property.forAll(percent, () => time.tickAsync(3_600_000)), { timeout: 5000 }));
});

test("hours of FakeTime do not use up a testTimeout", percent, (n) => {
  using time = new FakeTime(0);
  time.tick(n * 60_000);
  assertEquals(Date.now(), n * 60_000);
}, { testTimeout: "1 minute" });
