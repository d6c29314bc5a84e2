/** Checks of arguments. Each error names the function, the option and the value given. @module */
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import { print } from "./value/print.ts";

/** The library was called in a way that cannot work. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The property cannot be run as it is written. Thrown in a case, this ends the whole check. */
export class Misuse extends UsageError {}

/** Throws "`where`: `name` must be `expected`, but got `value`". */
export function refuse(where: string, name: string, expected: string, value: unknown): never {
  throw new UsageError(`${where}: ${name} must be ${expected}, but got ${print(value)}`);
}

/** Refuses anything but an object whose keys are all `known`. */
export function expectOptions(where: string, options: unknown, known: ReadonlyArray<string>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    refuse(where, "options", "an object", options);
  }
  for (const name in options) {
    if (known.includes(name)) continue;
    const value = print((options as Record<string, unknown>)[name]);
    throw new UsageError(
      `${where}: unknown option ${print(name)}, set to ${value}; the options are ${
        known.join(", ")
      }`,
    );
  }
}

/** Refuses anything but a safe integer from `min` to `max`. */
export function expectInteger(
  where: string,
  name: string,
  value: unknown,
  min = Number.MIN_SAFE_INTEGER,
  max = Number.MAX_SAFE_INTEGER,
): asserts value is number {
  if (!Number.isSafeInteger(value)) refuse(where, name, "a safe integer", value);
  if ((value as number) < min) refuse(where, name, `at least ${min}`, value);
  if ((value as number) > max) refuse(where, name, `at most ${max}`, value);
}

/** Refuses a lower bound that lies above its upper bound. */
export function expectOrdered<A>(
  where: string,
  lowName: string,
  low: A,
  highName: string,
  high: A,
): void {
  if (low > high) refuse(where, lowName, `at most ${highName} (${print(high)})`, low);
}

/** Refuses anything but a function. */
export function expectFunction(where: string, name: string, value: unknown): void {
  if (typeof value !== "function") refuse(where, name, "a function", value);
}

/** Refuses anything but one of `allowed`. */
export function expectOneOf(
  where: string,
  name: string,
  value: unknown,
  allowed: ReadonlyArray<unknown>,
): void {
  if (allowed.includes(value)) return;
  refuse(where, name, `one of ${allowed.map((choice) => print(choice)).join(", ")}`, value);
}

/** Refuses anything but `true` and `false`. */
export function expectBoolean(where: string, name: string, value: unknown): void {
  if (typeof value !== "boolean") refuse(where, name, "a boolean", value);
}

/** Refuses anything but a string with something in it. */
export function expectName(where: string, name: unknown): void {
  if (typeof name === "string" && name !== "") return;
  refuse(where, "name", "a string that is not empty", name);
}

/** Refuses a first argument that is not an Effect. */
export function expectEffect(where: string, value: unknown): void {
  if (!Effect.isEffect(value)) refuse(where, "the first argument", "an Effect", value);
}

/** Refuses anything but an object with a value and iterable children. */
export function expectTree(where: string, name: string, tree: unknown): void {
  const parts = Object(tree);
  if ("value" in parts && Symbol.iterator in Object(parts.children)) return;
  refuse(where, name, "a ShrinkTree, { value, children }", tree);
}

/** The milliseconds in a duration. Refuses anything else, and a duration of nothing. */
export function toMillis(
  where: string,
  name: string,
  input: Duration.Input | undefined,
): number | undefined {
  if (input === undefined) return undefined;
  const duration = Duration.fromInput(input);
  const millis = duration._tag === "Some" ? Duration.toMillis(duration.value) : NaN;
  return millis > 0 ? millis : refuse(where, name, "a duration above 0", input);
}
