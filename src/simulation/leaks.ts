/** Finds the fibers and scopes that outlive a simulated case. @module */
import * as Effect from "effect/Effect";
import type { Scope } from "effect/Scope";
import { activityOf, locationIn } from "../decisions/code_names.ts";
import { type AnyFiber, spanOf, spanTraceOf } from "../effect_runtime/scheduling/fibers.ts";
import { pendingFinalizers } from "../effect_runtime/scheduling/scopes.ts";
import { counted, lines } from "../report/text.ts";
import type { Exploration } from "./exploration.ts";
import { describeWaits } from "./waits.ts";

/** The most scopes that are listed. */
const MAX_LISTED = 10;

/** A fiber or a scope outlived its case. */
export class LeakError extends Error {
  override readonly name = "LeakError";
}

/** The leaks of one case. */
export class Leaks {
  /** Set by {@link find}, if anything leaked. */
  error: LeakError | undefined = undefined;
  /** The scopes from `Scope.make`, each with the span that it was made in. */
  private readonly scopes = new Map<Scope, string>();

  readonly onScope = (scope: Scope, fiber: AnyFiber): void => {
    const where = [activityOf(spanOf(fiber)), locationIn(spanTraceOf(fiber))];
    this.scopes.set(scope, where[0] && `, made in ${where[0]}${where[1] && ` (${where[1]})`},`);
  };

  /** Lets the remaining fibers run as far as they can now, notes what is left, and interrupts it. */
  find(exploration: Exploration): Effect.Effect<void> {
    const { fibers, untilIdle } = exploration;
    const letFibersRun = Effect.suspend(() => fibers.size > 0 ? untilIdle : Effect.void);
    return Effect.flatMap(letFibersRun, () => {
      const scopes = [...this.scopes].filter(([scope]) => pendingFinalizers(scope) > 0);
      if (fibers.size + scopes.length === 0) return Effect.void;
      const counts = [[fibers.size, "fiber"], [scopes.length, "scope"]] as const;
      const what = counts.filter(([count]) => count > 0).map(([n, thing]) => counted(n, thing));
      this.error = new LeakError(lines(
        `${what.join(" and ")} outlived the case:`,
        describeWaits(fibers),
        ...scopes.slice(0, MAX_LISTED).map(([scope, where]) =>
          `a scope${where} is open, with ${counted(pendingFinalizers(scope), "finalizer")}`
        ),
      ));
      for (const fiber of [...fibers.keys()]) fiber.interruptUnsafe();
      return letFibersRun;
    });
  }
}
