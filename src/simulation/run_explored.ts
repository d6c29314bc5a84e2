/** Starts an exploration, waits for its Effect, and cleans up. @module */
import * as Effect from "effect/Effect";
import type * as Fiber from "effect/Fiber";
import { type DecidingCase, decisionsAt, mayBeReported } from "../decisions/decisions.ts";
import { type AnyFiber, waitOn } from "../effect_runtime/scheduling/fibers.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Exploration } from "./exploration.ts";
import { FiberReport } from "./fiber_report.ts";
import { scheduleAt } from "./schedule.ts";

/** An exploration of the next fork of `caller`, by the schedule that the tree has at `cursor`. */
export function explorationAt(
  cursor: Cursor,
  caller: AnyFiber,
  t: DecidingCase | undefined,
  deadlockAfter: number | undefined,
): Exploration {
  const report = mayBeReported(t) ? new FiberReport() : undefined;
  if (report) t!.attach({ title: "Schedule", text: () => report.draw() });
  const schedule = scheduleAt(decisionsAt(cursor, t), !t?.isShrinking);
  return new Exploration(caller, schedule, report, deadlockAfter);
}

/** Runs `effect` on a fiber of its own, under the exploration. */
export function runExplored<A, E, R>(
  effect: Effect.Effect<A, E, R>,
  exploration: Exploration,
): Effect.Effect<A, E, R> {
  return Effect.uninterruptibleMask((restore) =>
    Effect.forkDetach(restore(effect), { startImmediately: true, uninterruptible: "inherit" }).pipe(
      Effect.provideContext(exploration.services),
      Effect.flatMap((main) =>
        Effect.ensuring(restore(outcomeOf(main, exploration)), cleanUp(main, exploration))
      ),
    )
  );
}

/** Ends as `main` does, or dies in a deadlock. */
const outcomeOf = <A, E>(main: Fiber.Fiber<A, E>, exploration: Exploration): Effect.Effect<A, E> =>
  waitOn<A, E>(main, (resume) => {
    exploration.onDeadlock = (error) => resume(Effect.die(error));
    main.addObserver(resume);
  });

/** Interrupts `main` if it still runs, and waits for its finalizers unless they deadlock too. */
const cleanUp = <A, E>(main: Fiber.Fiber<A, E>, exploration: Exploration): Effect.Effect<void> =>
  Effect.suspend(() => {
    exploration.stopSwitching();
    main.interruptUnsafe();
    return Effect.map(Effect.exit(outcomeOf(main, exploration)), () => exploration.end());
  });
