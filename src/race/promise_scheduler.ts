/** What the function of `Race.promises` gets: the means to put its calls under the schedule. @module */
import * as Duration from "effect/Duration";
import { isPromiseLike } from "effect/Predicate";
import { Decision } from "../decisions/decisions.ts";
import { faultListOf, printOnOneLine } from "../fault/fault_list.ts";
import { replaceMembers } from "../fault/replace_members.ts";
import { mixKey } from "../picking/rng.ts";
import type { RunningCase } from "../property/run/case.ts";
import { expectOptions, Misuse, refuse } from "../usage.ts";
import { escapeLine } from "../value/escape.ts";
import type { PromiseLoop } from "./promise_loop.ts";

/** A function that returns a promise keeps its type, and any other comes to return one. */
type Delayed<F> = F extends (...args: never) => PromiseLike<unknown> ? F
  : F extends (...args: infer Args) => infer Result ? (...args: Args) => Promise<Awaited<Result>>
  : F;

type Wrapped<T> = T extends (...args: never) => unknown ? Delayed<T>
  : { [K in keyof T]: K extends symbol ? T[K] : Delayed<T[K]> } extends infer Methods
  // A class whose methods are all async keeps its own type, with its private members.
    ? T extends Methods ? T : Methods
  : never;

/**
 * Puts asynchronous calls under the drawn order. Its members can be destructured.
 *
 * @example
 * ```ts
 * import { Property, Race } from "@whittle/check";
 *
 * await Property.assert(Race.promises(async (s: Race.Scheduler) => {
 *   await s.sleep("1 hour");
 *   return s.now() === 3_600_000;
 * }));
 * ```
 */
export interface Scheduler {
  /**
   * The function, or the object with each of its methods, made so that a call starts and settles
   * when the schedule says. With `rejectWith`, a call sometimes rejects with that value, before or
   * after it has done its work.
   */
  readonly wrap: <T extends object>(
    target: T,
    options?: { readonly rejectWith?: unknown },
  ) => Wrapped<T>;
  /** Settles as `promise` does, when the schedule says. `label` names it in the report. */
  readonly schedule: <A>(promise: PromiseLike<A>, label?: string) => Promise<A>;
  /** Waits in virtual time. Sleeps end in the order of their times, and a call may outlast any. */
  readonly sleep: (duration: Duration.Input) => Promise<void>;
  /** The virtual time in milliseconds, from 0. */
  readonly now: () => number;
  /** Resolves when no call or sleep is pending. Use it to wait for work that nobody awaits. */
  readonly idle: () => Promise<void>;
}

const [BEFORE, AFTER] = [1, 2];

/** Whether a call rejects: not at all, {@link BEFORE} its work, or {@link AFTER} it. */
const rejections = new Decision(AFTER);

type AnyFunction = (...args: Array<unknown>) => unknown;
type WrapOptions = { readonly rejectWith?: unknown };

/** A mistake in the use of the scheduler ends the check. It must not be shrunk as a failure. */
function checkingUsage(check: () => void): void {
  try {
    check();
  } catch (error) {
    throw new Misuse((error as Error).message);
  }
}

/** The scheduler of one case. */
export function makeScheduler(loop: PromiseLoop, t: RunningCase): Scheduler {
  function drawRejection(name: string, error: unknown): number {
    const slot = loop.isOver ? undefined : faultListOf(t).next(mixKey(0, name), () => name);
    const when = slot ? rejections.at(slot.cursor, slot.rng?.int(BEFORE, AFTER)) : 0;
    const moment = when === BEFORE ? "before" : "after";
    if (when) slot!.note(() => `rejected ${moment} its work, with ${printOnOneLine(error)}`);
    return when;
  }

  function call(name: string, args: Array<unknown>, work: () => unknown, options: WrapOptions) {
    const operation = loop.begin(name, () => `${name}(${args.map(printOnOneLine).join(", ")})`);
    const { rejectWith } = options;
    const rejection = "rejectWith" in options ? drawRejection(name, rejectWith) : 0;
    const run = async (): Promise<unknown> => {
      const value = rejection === BEFORE ? undefined : await work();
      if (rejection) throw rejectWith;
      return value;
    };
    return new Promise((resolve) =>
      loop.enqueue(operation, "starts", () => resolve(loop.deliver(operation, run())))
    );
  }

  function wrapFunction(name: string, target: AnyFunction, options: WrapOptions): AnyFunction {
    return function (this: unknown, ...args) {
      return call(escapeLine(name), args, () => target.apply(this, args), options);
    };
  }

  function wrap(target: object, options: WrapOptions = {}): unknown {
    checkingUsage(() => {
      expectOptions("s.wrap", options, ["rejectWith"]);
      if (Object(target) === target && !isPromiseLike(target)) return;
      const expected = "a function or an object with methods (for a promise, use s.schedule)";
      refuse("s.wrap", "the first argument", expected, target);
    });
    if (typeof target === "function") {
      return wrapFunction(String(target.name || "call"), target as AnyFunction, options);
    }
    return replaceMembers(
      target,
      (name, member) =>
        typeof member === "function" ? wrapFunction(name, member as AnyFunction, options) : member,
    );
  }

  return {
    wrap: wrap as Scheduler["wrap"],
    schedule(promise, label = "promise") {
      checkingUsage(() => {
        if (typeof label !== "string") refuse("s.schedule", "label", "a string", label);
        if (isPromiseLike(promise)) return;
        refuse(
          "s.schedule",
          "the first argument",
          "a promise (for a function, use s.wrap)",
          promise,
        );
      });
      const name = escapeLine(label);
      return loop.deliver(loop.begin(name, () => name), promise);
    },
    sleep(duration) {
      const parsed = Duration.fromInput(duration);
      const isValid = parsed._tag === "Some" && !Number.isNaN(duration);
      const millis = isValid ? Duration.toMillis(parsed.value) : NaN;
      checkingUsage(() => millis >= 0 || refuse("s.sleep", "duration", "0 or more", duration));
      return loop.sleep(loop.begin("sleep", () => `sleep(${millis} ms)`), millis);
    },
    now: () => loop.time,
    idle: () => loop.idle(),
  };
}
