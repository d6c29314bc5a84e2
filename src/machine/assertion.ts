/** Judges what a check or an invariant returned, and the error when it does not hold. @module */
import { idleWork, Misuse } from "../property/run/verdict.ts";

/** A system did not do what its model says. Each `_tag` counts as a different bug. */
export class MachineError extends Error {
  override readonly name = "MachineError";

  constructor(readonly _tag: string, message: string) {
    super(message);
  }
}

/** Ends the check if `subject`, whose answer is needed at once, returned work to be done. */
export function expectNoWork(subject: string, result: unknown): void {
  const work = idleWork(result);
  if (work) throw new Misuse(`The ${subject} returned work that would never run: ${work}`);
}

/** One check or invariant. */
export class Assertion {
  /** Where it was declared. When it returns `false`, no code of the user's is on the stack. */
  private readonly site = new Error();

  constructor(private readonly subject: string) {}

  /** Whether `result`, which the claim returned, means that it holds. */
  holds(result: unknown): boolean {
    expectNoWork(this.subject, result);
    return result !== false;
  }

  /** Throws unless it {@link holds}. */
  readonly expect = (result: unknown): void => {
    if (this.holds(result)) return;
    const error = new MachineError(this.subject, `The ${this.subject} returned false`);
    error.stack = `${error}${this.site.stack?.replace(/^Error/, "") ?? ""}`;
    throw error;
  };
}
