/** What a body's result, or its error, means for the case. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import type * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import * as Layer from "effect/Layer";
import { hasProperty, isPromiseLike, isTagged } from "effect/Predicate";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { GaveUp } from "../../picking/halt.ts";
import type { Uncaught } from "../../host/events.ts";
import { fieldOf } from "../../report/thrown.ts";
import { Misuse } from "../../usage.ts";
import { hasSleeperOnTestClock } from "../../effect_runtime/scheduling/test_clock.ts";
import type { RunningCase } from "./case.ts";
import type { CaseFiber } from "./fibers_of_case.ts";
import { type Failed, type Outcome, passed, skipped } from "./outcome.ts";
import { definitionOf } from "../api/property.ts";
import { now } from "../../effect_runtime/real_time.ts";

/** The outcome of a {@link Misuse}. */
const misused = (message: string): Outcome => judgeError(new Misuse(message));

/** A check that cannot wait met something to wait for. */
export const refusedBySync = (what: string): Outcome =>
  misused(
    `Property.assertSync cannot wait for ${what}; use Property.assert or Property.assertEffect`,
  );

/** Whether the value is an Effect of Effect 3, which this runtime cannot run. */
export const isLegacyEffect = (value: object): boolean => Symbol.for("effect/Effect") in value;

/** What `Property.check` gives. A body that returns it would otherwise always pass. */
const isUnpassedCheck = (value: unknown): value is { readonly report: string } =>
  ["_tag", "seed", "runs", "report"].every((key) => hasProperty(value, key)) &&
  !isTagged(value, "Passed");

const isPending = (value: unknown): boolean => Effect.isEffect(value) || isPromiseLike(value);

/** What a final result is, if it is work whose assertions would pass unseen. */
export function idleWork(result: unknown): string | undefined {
  if (typeof result === "function") return "a function; call it";
  if (typeof result !== "object" || result === null) return undefined;
  if (isLegacyEffect(result)) return "an Effect 3 value; run it with Effect.runPromise";
  if (isPending(result)) return "a promise or an Effect, where the answer is needed at once";
  if (Stream.isStream(result)) return "a Stream; run it with Stream.runDrain";
  if (Layer.isLayer(result)) return "a Layer; build it with Layer.build";
  if (Fiber.isFiber(result)) return "a Fiber; wait for it with Fiber.join";
  if (Array.isArray(result) && result.some((item) => definitionOf(item) !== undefined)) {
    return "an array of properties; return one, or check each on its own";
  }
  if (Array.isArray(result) && result.some(isPending)) {
    return "an array of promises or Effects; wrap it in Promise.all or Effect.all";
  }
  const tag = (result as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  if (tag !== "Generator" && tag !== "AsyncGenerator") return undefined;
  return "a generator object; use Property.gen, or wrap the function* in Effect.gen";
}

/** The outcome of a result that is not itself a property, a promise or an Effect. */
export function judgeResult(result: unknown): Outcome {
  if (result === true || result === undefined) return passed;
  if (result === false) {
    return { _tag: "Failed", how: "false", error: new Error("The property returned false") };
  }
  if (result === skipped) return skipped;
  if (result instanceof GaveUp) return judgeError(result);
  if (Result.isResult(result) && Result.isFailure(result)) return judgeError(result.failure);
  if (isUnpassedCheck(result)) return judgeError(new Error(result.report));
  const work = idleWork(result);
  if (work) return misused(`The property returned work that would never run: ${work}`);
  const warning = doubtAbout(result);
  return warning === undefined ? passed : { _tag: "Passed", warning };
}

function doubtAbout(result: unknown): string | undefined {
  if (result instanceof Error) {
    return "The property returned an Error, which passes; throw it to fail";
  }
  const isFailure = (item: unknown): boolean =>
    item === false || item instanceof Error || (Result.isResult(item) && Result.isFailure(item)) ||
    // What `Promise.allSettled` gives.
    (hasProperty(item, "reason") && fieldOf(item, "status") === "rejected");
  const holdsFailure = (item: unknown): boolean => Array.isArray(item) && item.some(isFailure);
  return holdsFailure(result) || (Array.isArray(result) && result.some(holdsFailure))
    ? "The property returned an array that holds false or a failure, which passes; use every"
    : undefined;
}

/** What marks the error that fast-check's `pre` throws. */
const FAST_CHECK_DISCARD = Symbol.for("fast-check/PreconditionFailure");

/** The outcome of something thrown. */
export function judgeError(error: unknown, cause?: Cause.Cause<unknown>): Outcome {
  if (error instanceof GaveUp) return { _tag: "Discarded", reason: error.reason };
  if (fieldOf(error, "footprint") === FAST_CHECK_DISCARD) {
    return { _tag: "Discarded", reason: "fc.pre was false" };
  }
  if (error instanceof Misuse) return { _tag: "Misused", error };
  return { _tag: "Failed", how: "error", error, cause };
}

/** The outcome of a case's fiber, which may have failed, died or interrupted itself. */
export const judgeExit = (exit: Exit.Exit<Outcome, unknown>): Outcome =>
  exit._tag === "Success" ? exit.value : judgeError(Cause.squash(exit.cause), exit.cause);

/** The outcome of a case that took longer than `limit` milliseconds. */
export function timedOut(limit: number, fiber?: CaseFiber): Failed {
  const hint = fiber !== undefined && hasSleeperOnTestClock(fiber)
    ? ". A fiber sleeps on a TestClock, which moves only by TestClock.adjust, " +
      "under Race.explore, or with the option simulate"
    : "";
  const error = new Error(`The case timed out after ${limit} ms; the option is timeout${hint}`);
  return { _tag: "Failed", how: "timeout", error };
}

const sources = {
  rejection: "A promise that nobody awaited was rejected",
  exception: "A timer or another callback threw",
  defect: "A fiber that nobody joined died",
} as const;

/** The failure of something that the case started: a fiber, or else what raised `uncaught`. */
export function failureAside(
  { fibers }: RunningCase,
  isLate: boolean,
  uncaught?: Uncaught,
): Outcome | undefined {
  const defect = fibers?.defects?.find(({ isSeen }) => !isSeen);
  const found = defect ?? uncaught;
  if (found === undefined) return undefined;
  const outcome = judgeError(found.error, defect?.cause);
  const source = sources["kind" in found ? found.kind : "defect"];
  return outcome._tag === "Failed" ? { ...outcome, source, isLate } : outcome;
}

/**
 * The outcome of a case whose body has ended with `outcome`. A false assumption counts even if it
 * was caught, a defect even if nobody joined its fiber, and a pass after the timeout is a failure.
 */
export function conclude(
  t: RunningCase,
  outcome: Outcome,
  started: number | undefined,
  limit: number,
): Outcome {
  const { gaveUp } = t.cursor.budget;
  if (gaveUp !== undefined) return judgeError(gaveUp);
  if (outcome === passed && started === undefined && t.fibers === undefined) return passed;
  if (t.fibers?.misuse !== undefined) return judgeError(t.fibers.misuse);
  if (outcome !== passed && outcome._tag === "Passed") {
    t.warn(outcome.warning!);
    outcome = passed;
  }
  if (outcome === passed) outcome = failureAside(t, false) ?? passed;
  const isLate = started !== undefined && outcome === passed && now() - started > limit;
  return isLate ? timedOut(limit) : outcome;
}
