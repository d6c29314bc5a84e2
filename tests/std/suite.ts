/** Needs JSR, so only `deno task test:std` runs it: its name keeps `deno test` from finding it. */
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { expect } from "@std/expect";
import { afterEach, beforeEach, describe, it } from "@std/testing/bdd";
import { FakeTime } from "@std/testing/time";
import { Property } from "../../mod.ts";
import { test } from "../../src/runners/deno.ts";
import { assertShowsDiff, failureOf, percent } from "./failures.ts";

Deno.test("the diff of expect reaches the report", () =>
  assertShowsDiff((actual, expected) => expect(actual).toEqual(expected)));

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
