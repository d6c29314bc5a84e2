/** Interrupts a fiber from outside, at a moment that the tree gives. @module */
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Scheduler from "effect/Scheduler";
import { afterPause, type AnyFiber, spanOf } from "../effect_runtime/scheduling/fibers.ts";
import { type FiberObserver, observedBy } from "../effect_runtime/scheduling/observers.ts";
import type { Cursor } from "../tree/cursor.ts";
import type { RunningCase } from "../property/run/case.ts";
import { Decision, DecisionRecord } from "../decisions/decisions.ts";
import { afterLoops, byLength, byNovelty, byRarity } from "../decisions/step_pickers.ts";
import { activityOf } from "../decisions/code_names.ts";
import { FiberPosition, LAST_PLACE, NO_PLACE } from "../decisions/position.ts";
import { faultListOf, type FaultSlot, hasFault } from "./fault_list.ts";

const LAST_STEP = 100_000_000;

/**
 * A moment is a visit to a place in the code, or a step if that comes first. Unlike the step, the
 * place keeps its meaning when the shrinker deletes the work before it.
 */
const parts = {
  place: new Decision(LAST_PLACE),
  visit: new Decision(LAST_STEP),
  step: new Decision(LAST_STEP),
};

/** Whether the time has come, given a fiber's position and the steps of all fibers together. */
type Moment = (position: FiberPosition, step: number) => boolean;

/** Picks the moment for an entry that the tree does not have, or else picks no interruption. */
type MomentPicker = (slot: FaultSlot) => Moment | undefined;

/** Picks a moment at random, as the steps happen. */
export const randomMoment: MomentPicker = ({ rng }) =>
  rng?.among([byRarity, byRarity, byNovelty, afterLoops, byLength])(rng);

/** The most steps that one check spends on trying points in turn. It takes a few seconds. */
const MAX_STEPS_IN_TURN = 3_000_000;

const makeStepCount = () => ({ steps: 0 });

/**
 * Variant `n` of a case is interrupted at its `n`th point, and asks for the next variant. Variant 0
 * picks at random, and so does a run that has no variants.
 */
export function momentInTurn(slot: FaultSlot, t: RunningCase): Moment | undefined {
  const [{ variant }, list, spent] = [t, faultListOf(t), t.shared(makeStepCount)];
  const askForNext = (): void => {
    t.wantsVariant = spent.steps < MAX_STEPS_IN_TURN;
    if (t.wantsVariant) return;
    t.warn(
      `Fault.interruptEverywhere stopped trying every point after ${MAX_STEPS_IN_TURN} steps, ` +
        "and picked points at random from then on",
    );
  };
  if (variant === 0) askForNext();
  if (!variant) return randomMoment(slot);
  return list.points >= variant ? undefined : () => {
    spent.steps++;
    return ++list.points === variant && (askForNext(), true);
  };
}

/** Writes the fault to the tree when its moment comes, and not before. */
function recording(cursor: Cursor, hasCome: Moment): Moment {
  /** How many visits to each place have been made, by the fiber that has made the most. */
  const visits = new Map<number, number>();
  return (position, step) => {
    const { place, visit } = position;
    // A replay stops at the first fiber that makes this visit. If that was another, the step must do.
    const isFirst = visit >= (visits.get(place) ?? 0);
    if (isFirst) visits.set(place, visit + 1);
    if (step > LAST_STEP || !hasCome(position, step)) return false;
    hasFault.at(cursor, 1);
    new DecisionRecord(cursor, parts, { place: isFirst ? place : NO_PLACE, visit, step });
    return true;
  };
}

function readMoment(cursor: Cursor, isFinal: boolean): Moment {
  const moment = new DecisionRecord(cursor, parts);
  const { values } = moment;
  if (isFinal) moment.amend({ place: NO_PLACE, visit: 0 });
  return ({ place, visit }, step) => {
    const hasCome = step === values.step || (place === values.place && visit === values.visit);
    if (hasCome && isFinal) moment.amend({ step });
    return hasCome;
  };
}

function momentOf(slot: FaultSlot, pick: MomentPicker): Moment | undefined {
  const { cursor, isFinal } = slot;
  if (hasFault.at(cursor) === 1) return readMoment(cursor, isFinal);
  const picked = cursor.supply === "picked" ? pick(slot) : undefined;
  return picked && recording(cursor, picked);
}

/**
 * Counts the steps and waits of a fiber and its forks, and interrupts that fiber at one of them.
 */
class Interruption implements FiberObserver {
  private readonly positions = new Map<AnyFiber, FiberPosition>();
  private target: AnyFiber | undefined = undefined;
  private steps = 0;
  private isOver = false;

  constructor(private readonly hasCome: Moment, private readonly note: FaultSlot["note"]) {}

  /** The first fiber that `caller` forks with these services is the one to interrupt. */
  servicesFor(caller: AnyFiber): Context.Context<never> {
    const outer = caller.getRef(Scheduler.Scheduler);
    return Context.add(observedBy(this, caller), Scheduler.Scheduler, {
      executionMode: outer.executionMode,
      shouldYield: (fiber) => this.interruptsAt(fiber, "before") || outer.shouldYield(fiber),
      makeDispatcher: () => outer.makeDispatcher(),
    });
  }

  onStart(fiber: AnyFiber): void {
    this.target ??= fiber;
    if (!this.isOver) this.positions.set(fiber, new FiberPosition(fiber));
  }

  onEnd(fiber: AnyFiber): void {
    if (fiber === this.target) this.end();
    else this.positions.delete(fiber);
  }

  onBlock(fiber: AnyFiber): void {
    const position = this.positions.get(fiber);
    if (position !== undefined) position.hasActed = true;
    this.interruptsAt(fiber, "while it waited, at");
  }

  onUnblock(): void {}

  onPrimitive(fiber: AnyFiber, primitive: object, next: unknown): void {
    this.positions.get(fiber)?.ran(primitive, next);
  }

  /**
   * The interruption waits until the fiber has paused, as one from another fiber must. In the
   * middle of a step it could get into an uninterruptible region, and make correct code fail.
   */
  private interruptsAt(fiber: AnyFiber, when: string): boolean {
    const position = this.positions.get(fiber);
    if (position === undefined) return false;
    position.step();
    if (!this.hasCome(position, ++this.steps)) return false;
    this.end();
    const activity = activityOf(spanOf(fiber));
    afterPause(fiber, () => {
      if (this.target!.pollUnsafe() !== undefined) return;
      this.note(() =>
        `was interrupted ${when} step ${this.steps}${activity && `, in ${activity}`}`
      );
      this.target!.interruptUnsafe();
    });
    return true;
  }

  private end(): void {
    this.isOver = true;
    this.positions.clear();
  }
}

/** Runs `effect` on a fiber of its own, with or without a fault, so that only the fault differs. */
export function runInterruptibly<A, E, R>(
  caller: AnyFiber,
  effect: Effect.Effect<A, E, R>,
  slot: FaultSlot | undefined,
  pick: MomentPicker,
): Effect.Effect<A, E, R> {
  const moment = slot && momentOf(slot, pick);
  const services = moment
    ? new Interruption(moment, slot.note).servicesFor(caller)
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
