/**
 * Interrupts a fiber from outside, at a moment that the tree gives. Of the faults, only this file
 * uses Effect's experimental `Supervisor`.
 * @module
 */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Scheduler from "effect/Scheduler";
import * as Supervisor from "effect/Supervisor";
import * as Tracer from "effect/Tracer";
import type { Cursor } from "../tree/cursor.ts";
import type { Dice } from "../picking/dice.ts";
import { Decision, DecisionRecord } from "../decisions/decisions.ts";
import { afterLoops, byLength, byNovelty, byRarity } from "../decisions/odds.ts";
import { activityOf } from "../decisions/spans.ts";
import { type AnyFiber, LAST_PLACE, NO_PLACE, tracerFor, Trail } from "../decisions/trail.ts";
import { type Chance, strikes } from "./plan.ts";

const LAST_STEP = 100_000_000;

/**
 * A moment is a visit to a place in the code, or a step if that comes first. The place holds while
 * the shrinker deletes the work before it.
 */
const parts = {
  place: new Decision(LAST_PLACE),
  visit: new Decision(LAST_STEP),
  step: new Decision(LAST_STEP),
};

/** Whether the time has come, given a fiber's trail and the steps of all fibers together. */
type Moment = (trail: Trail, step: number) => boolean;

/** Picks a moment as the steps come, and only then writes the fault to the tree. */
function improvise(cursor: Cursor, dice: Dice): Moment {
  const odds = dice.among([byRarity, byRarity, byNovelty, afterLoops, byLength])(dice);
  return (trail, step) => {
    if (step > LAST_STEP || !odds(trail)) return false;
    strikes.at(cursor, 1);
    new DecisionRecord(cursor, parts, { place: trail.place, visit: trail.visit, step });
    return true;
  };
}

function follow(cursor: Cursor, isFinal: boolean): Moment {
  const moment = new DecisionRecord(cursor, parts);
  const { values } = moment;
  if (isFinal) moment.amend({ place: NO_PLACE, visit: 0 });
  return ({ place, visit }, step) => {
    const hasCome = step === values.step || (place === values.place && visit === values.visit);
    if (hasCome && isFinal) moment.amend({ step });
    return hasCome;
  };
}

function momentOf({ cursor, dice, isFinal }: Chance): Moment | undefined {
  if (strikes.at(cursor) === 1) return follow(cursor, isFinal);
  return dice && improvise(cursor, dice);
}

/**
 * Counts the steps and waits of a fiber and its forks, and interrupts that fiber at one of them.
 */
class Interruption implements Supervisor.Supervisor {
  private readonly trails = new Map<AnyFiber, Trail>();
  private target: AnyFiber | undefined = undefined;
  private steps = 0;
  private isOver = false;

  constructor(private readonly hasCome: Moment, private readonly note: Chance["note"]) {}

  /** What makes the next fiber that `caller` forks the target. */
  servicesFor(caller: AnyFiber): Context.Context<never> {
    const supervisor = caller.getRef(Supervisor.Supervisor);
    const outer = caller.getRef(Scheduler.Scheduler);
    return Context.make(Scheduler.Scheduler, {
      executionMode: outer.executionMode,
      shouldYield: (fiber) => this.interruptsAt(fiber, "before") || outer.shouldYield(fiber),
      makeDispatcher: () => outer.makeDispatcher(),
    }).pipe(
      Context.add(Supervisor.Supervisor, supervisor ? Supervisor.combine(supervisor, this) : this),
      Context.add(Tracer.Tracer, tracerFor(caller, (fiber) => this.trails.get(fiber))),
    );
  }

  onStart(fiber: AnyFiber): void {
    this.target ??= fiber;
    if (!this.isOver) this.trails.set(fiber, new Trail(fiber));
  }

  onEnd(fiber: AnyFiber): void {
    if (fiber === this.target) this.end();
    else this.trails.delete(fiber);
  }

  onBlock(fiber: AnyFiber): void {
    const trail = this.trails.get(fiber);
    if (trail !== undefined) trail.hasActed = true;
    this.interruptsAt(fiber, "while it waited, at");
  }

  onUnblock(): void {}

  /**
   * The interruption waits until the fiber has paused, as one from another fiber must. In the
   * middle of a step it could get into an uninterruptible region, and blame sound code.
   */
  private interruptsAt(fiber: AnyFiber, when: string): boolean {
    const trail = this.trails.get(fiber);
    if (trail === undefined) return false;
    trail.step();
    if (!this.hasCome(trail, ++this.steps)) return false;
    this.end();
    const activity = activityOf(fiber.cache.span);
    fiber.currentDispatcher.scheduleTask(() => {
      if (this.target!.pollUnsafe() !== undefined) return;
      this.note(() =>
        `was interrupted ${when} step ${this.steps}${activity && `, in ${activity}`}`
      );
      this.target!.interruptUnsafe();
    }, 0);
    return true;
  }

  private end(): void {
    this.isOver = true;
    this.trails.clear();
  }
}

/** Runs `effect` on a fiber of its own, with or without a fault, so that only the fault differs. */
export function runAtRisk<A, E, R>(
  caller: AnyFiber,
  effect: Effect.Effect<A, E, R>,
  chance: Chance | undefined,
): Effect.Effect<A, E, R> {
  const moment = chance && momentOf(chance);
  const services = moment
    ? new Interruption(moment, chance.note).servicesFor(caller)
    : Context.empty();
  return Effect.uninterruptibleMask((restore) =>
    Effect.forkChild(restore(effect), { startImmediately: true, uninterruptible: "inherit" }).pipe(
      Effect.provideContext(services),
      Effect.flatMap((fiber) =>
        Effect.ensuring(restore(Fiber.join(fiber)), Fiber.interrupt(fiber))
      ),
    )
  );
}
