/** What the tests of `@std` share. */
import { assert, assertInstanceOf, AssertionError, assertMatch, assertRejects } from "@std/assert";
import { Gen, Property } from "../../mod.ts";

export const percent = Gen.int({ min: 0, max: 100 });

/** The search starts from 100, so that no result depends on what a seed picks. */
export async function failureOf(property: Property.Property, options: Property.Options = {}) {
  const check = () => Property.assert(property, { from: [[100]], seed: 1, ...options });
  return await assertRejects(check, Property.PropertyError) as Property.PropertyError;
}

const nested = (d: number) => ({ a: { b: { c: { d } } } });

/** Asserts that the diff of `compare` reaches the report, and that its error is the cause. */
export async function assertShowsDiff(compare: (actual: unknown, expected: unknown) => void) {
  const { message, cause } = await failureOf(
    Property.forAll(percent, (n) => compare(nested(n), nested(Math.min(n, 4)))),
  );
  assertMatch(message, /Counterexample: 5\b/);
  assertMatch(message, /^ *[-+] +d: 5,?\n *[-+] +d: 4,?$/m);
  assertMatch(message, /tests\/std\/\w+\.ts:\d+:\d+/);
  // Unless NO_COLOR is set, the diff comes with colours, which must not turn into text.
  assert(!message.includes("\\u001b"), message);
  assertInstanceOf(cause, AssertionError);
}
