/**
 * The part of `@std/assert` that the samples and examples use, on `node:assert`. The messages are
 * Node's, so output shown in the manual must not depend on them.
 * @module
 */
import nodeAssert from "node:assert/strict";

export { AssertionError } from "node:assert";

type ErrorClass = abstract new (...args: never) => Error;

export function assert(value: unknown, message?: string): asserts value {
  nodeAssert.ok(value, message ?? "Expected a truthy value");
}

export function assertEquals<T>(actual: T, expected: T, message?: string): void {
  nodeAssert.deepEqual(actual, expected, message);
}

export function assertInstanceOf(actual: unknown, kind: ErrorClass): void {
  expectError(actual, kind);
}

export function assertMatch(actual: string, expected: RegExp): void {
  nodeAssert.match(actual, expected);
}

export function assertStringIncludes(actual: string, expected: string): void {
  assert(actual.includes(expected), `Expected "${actual}" to contain "${expected}"`);
}

export function assertThrows(action: () => unknown, kind?: ErrorClass, text?: string): unknown {
  try {
    action();
  } catch (error) {
    return expectError(error, kind, text);
  }
  nodeAssert.fail("Expected the function to throw");
}

export function assertRejects(
  action: () => PromiseLike<unknown>,
  kind?: ErrorClass,
  text?: string,
): Promise<unknown> {
  return Promise.resolve(action()).then(
    () => nodeAssert.fail("Expected the function to reject"),
    (error) => expectError(error, kind, text),
  );
}

function expectError(error: unknown, kind?: ErrorClass, text = ""): unknown {
  if (kind === undefined) return error;
  assert(error instanceof kind, `Expected an instance of ${kind.name}, and got ${error}`);
  assertStringIncludes(error.message, text);
  return error;
}
