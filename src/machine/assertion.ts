/** Judges what a check or an invariant returned, by the rules for a property's body. @module */
import { Paused } from "../gen/runtime/step.ts";
import { definitionOf, drawAndCall } from "../property/api/property.ts";
import type { RunningCase } from "../property/run/case.ts";
import { isWork } from "../property/run/case_fibers.ts";
import { idleWork, judgeResult } from "../property/run/verdict.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Misuse } from "../usage.ts";
import type { Coroutine } from "./coroutine.ts";
import { perform } from "./results.ts";

/** A system did not do what its model says. Each `_tag` counts as a different bug. */
export class MachineError extends Error {
  override readonly name = "MachineError";

  constructor(readonly _tag: string, message: string) {
    super(message);
  }
}

/** Ends the check if `subject`, whose answer is needed at once, returned work to be done. */
export function expectNoWork(subject: string, result: unknown): void {
  const work = idleWork(result instanceof Paused ? result.rest : result);
  if (work) throw new Misuse(`The ${subject} returned work that would never run: ${work}`);
}

/** One check or invariant. */
export class Assertion {
  /** Where it was declared. When it returns `false`, no code of the user's is on the stack. */
  readonly site: Error = new Error();

  constructor(private readonly subject: string) {}

  /** Throws unless `result` passes. It must need no waiting. */
  expectNow(result: unknown, t: RunningCase): void {
    if (result === true || result === undefined) return;
    for (let inner = definitionOf(result); inner; inner = definitionOf(result)) {
      result = drawAndCall(inner, t);
    }
    expectNoWork(this.subject, result);
    const outcome = judgeResult(result);
    if (outcome._tag === "Passed" && outcome.warning !== undefined) {
      t.warn(outcome.warning.replace(/^The property/, () => `The ${this.subject}`));
    } else if (outcome._tag === "Failed") {
      throw outcome.how === "false" ? this.returnedFalse() : outcome.error;
    } else if (outcome._tag === "Discarded") throw result;
  }

  /** Runs the promises, Effects and properties that `result` stands for, and judges the end. */
  *expect(result: unknown, t: RunningCase, cursor: Cursor): Coroutine {
    for (;;) {
      const inner = definitionOf(result);
      if (inner !== undefined) result = drawAndCall(inner, t);
      else if (result instanceof Paused) result = yield result.rest;
      else result = yield* perform(result, cursor);
      // A tagged error is an Effect too, but one that an Effect has given is only a value.
      if (result instanceof Error && inner === undefined && isWork(result)) return;
      if (!isWork(result)) return this.expectNow(result, t);
    }
  }

  private returnedFalse(): MachineError {
    const error = new MachineError(this.subject, `The ${this.subject} returned false`);
    error.stack = `${error}${this.site.stack?.replace(/^Error/, "") ?? ""}`;
    return error;
  }
}
