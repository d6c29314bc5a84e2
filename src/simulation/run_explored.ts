/** Starts an exploration, waits for its Effect, and cleans up. @module */
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import { type DecidingCase, decisionsAt, mayBeReported } from "../decisions/decisions.ts";
import { type AnyFiber, waitOn } from "../effect_runtime/scheduling/fibers.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Exploration, type ExplorationSettings } from "./exploration.ts";
import { FiberReport } from "./fiber_report.ts";
import { scheduleAt } from "./schedule.ts";
import { describeWaits } from "./waits.ts";

/** An exploration of the next fork of `caller`, by the schedule that the tree has at `cursor`. */
export function explorationAt(
  cursor: Cursor,
  caller: AnyFiber,
  t: DecidingCase | undefined,
  settings: ExplorationSettings,
): Exploration {
  const report = mayBeReported(t) ? new FiberReport() : undefined;
  const text = (): string => settings.isQuiet && !report!.switches ? "" : report!.draw();
  if (report) t!.attach({ title: "Schedule", text });
  const schedule = scheduleAt(decisionsAt(cursor, t), !t?.isShrinking);
  return new Exploration(caller, schedule, report, settings);
}

/** Runs `effect` on a fiber of its own. `beforeEnd` runs after that fiber has ended in any way. */
export function runExplored<A, E, R>(
  effect: Effect.Effect<A, E, R>,
  exploration: Exploration,
  beforeEnd?: Effect.Effect<void>,
): Effect.Effect<A, E, R> {
  return Effect.uninterruptibleMask((restore) =>
    Effect.forkDetach(restore(effect), { startImmediately: true, uninterruptible: "inherit" }).pipe(
      Effect.provideContext(exploration.services),
      Effect.flatMap((main) =>
        Effect.onExit(restore(outcomeOf(main, exploration)), (exit) => {
          if (Exit.hasInterrupts(exit) && !main.pollUnsafe()) {
            exploration.waitsWhenStopped = describeWaits(exploration.fibers);
          }
          return cleanUp(main, exploration, beforeEnd);
        })
      ),
    )
  );
}

/** Runs `effect` in an exploration that has begun already. A deadlock meanwhile is its defect. */
export const runNested = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  exploration: Exploration,
): Effect.Effect<A, E, R> =>
  Effect.flatMap(
    Effect.forkChild(effect, { startImmediately: true }),
    (fiber) => Effect.ensuring(outcomeOf(fiber, exploration), Fiber.interrupt(fiber)),
  );

/** Ends as `main` does, or dies in a deadlock. */
const outcomeOf = <A, E>(main: Fiber.Fiber<A, E>, exploration: Exploration): Effect.Effect<A, E> =>
  waitOn<A, E>(main, (resume) => {
    exploration.deadlockHandlers.set(main, (error) => resume(Effect.die(error)));
    main.addObserver((exit) => (exploration.deadlockHandlers.delete(main), resume(exit)));
  });

/** Interrupts `main` if it still runs, and waits for its finalizers unless they deadlock too. */
const cleanUp = (
  main: AnyFiber,
  exploration: Exploration,
  beforeEnd?: Effect.Effect<void>,
): Effect.Effect<void> =>
  Effect.suspend(() => {
    exploration.stopSwitching();
    main.interruptUnsafe();
    const ended = Effect.exit(outcomeOf(main, exploration));
    return Effect.map(
      beforeEnd ? Effect.andThen(ended, beforeEnd) : ended,
      () => exploration.end(),
    );
  });
