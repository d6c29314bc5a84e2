/**
 * Runs one case at a time, for every phase: a plan in, a report out. From the outside in, a case has
 * its observer, the wait for late errors, the draws, the hooks, and the call of the body.
 * @module
 */
import type * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import { now, soon } from "../../effect_runtime/real_time.ts";
import { GaveUp, Paused } from "../../gen/runtime/step.ts";
import { cut } from "../../host/time_limit.ts";
import type { Picker } from "../../picking/picker.ts";
import { Unrecorded } from "../../tree/cursor.ts";
import { callWhenDrawn, type Definition, definitionOf, type Property } from "../api/property.ts";
import { LateErrors } from "../guard/late_errors.ts";
import { LoopGuard } from "../guard/loop_guard.ts";
import { Caller, type CallerSettings, callHook, type Ending } from "./caller.ts";
import { RunningCase } from "./case.ts";
import { Draws } from "./draws.ts";
import { type Environment, needsFiber } from "./environment.ts";
import { passed, skipped } from "./outcome.ts";
import type { CasePlan, CaseReport } from "./plan.ts";
import { conclude, failureAside, judgeError } from "./verdict.ts";

/** How long the event loop may be kept waiting, in milliseconds. */
const TIME_SLICE = 50;

/** What the runner needs of a check's options. */
export interface RunnerSettings extends Environment, CallerSettings {
  readonly beforeEach?: (() => unknown) | undefined;
  readonly afterEach?: (() => unknown) | undefined;
}

/** Gets each case that has ended. What it throws ends the check. */
export type Observer = (report: CaseReport, duration: number) => void;

const FRESH: CasePlan = { phase: "search", recording: undefined, variant: 0 };

const andThen = (ending: Ending, next: (t: RunningCase) => Ending): Ending =>
  ending instanceof Promise ? ending.then(next) : next(ending);

/** The runner of one check. */
export class Runner {
  readonly definition: Definition;
  readonly late: LateErrors = new LateErrors();
  readonly loops: LoopGuard;
  readonly caller: Caller;
  /** The case that is running, or that ran last. */
  current: RunningCase | undefined = undefined;
  /** Called after each outermost draw of a recorded case. */
  onDraw: (() => void) | undefined = undefined;
  private readonly shared = new Map<() => unknown, unknown>();
  private sliceEnd = now() + TIME_SLICE;
  private turn: Promise<void> | undefined = undefined;

  constructor(
    private readonly property: Property<unknown>,
    private readonly settings: RunnerSettings,
    outer: Context.Context<never>,
    private readonly observer: Observer | undefined,
  ) {
    this.definition = definitionOf(property)!;
    this.loops = new LoopGuard(settings.timeout, () => this.current);
    this.caller = new Caller(settings, outer, this.loops, this.late);
  }

  /** Runs a case. The promise never rejects. */
  run(plan: CasePlan): CaseReport | Promise<CaseReport> {
    const t = this.current = this.newCase(plan);
    return this.observer === undefined ? this.runFollowed(t) : this.runObserved(t, this.observer);
  }

  /**
   * {@link run} for the commonest plan: a fresh case of the search that nobody records, observes or
   * waits for. It skips the questions whose answers are known.
   */
  runFresh(picker: Picker): CaseReport | Promise<CaseReport> {
    const t = this.current = new RunningCase(FRESH, new Unrecorded(picker), undefined, this.shared);
    return this.loops.guardsEachCase ? this.runAlone(t) : this.runCase(t);
  }

  /** {@link run} as an Effect, which now and then lets the event loop turn. */
  runEffect(plan: CasePlan): Effect.Effect<CaseReport> {
    const run = Effect.suspend(() => {
      const report = this.run(plan);
      return report instanceof Promise ? Effect.promise(() => report) : Effect.succeed(report);
    });
    return Effect.suspend(() => {
      const pause = this.pause();
      return pause === undefined ? run : Effect.andThen(Effect.promise(() => pause), run);
    });
  }

  /** The case with only the draws that come before its body, which is not called. */
  drawOnly(plan: CasePlan): CaseReport {
    const t = this.newCase(plan);
    try {
      this.loops.wholeCase(() => this.definition.draw(t));
    } catch {
      // The case keeps the values that were drawn before the error.
    }
    return t.end(skipped);
  }

  /** The case that ran when a batch was stopped. Nothing, if its body did not have all its time. */
  endOfCutBatch(): CaseReport | Promise<CaseReport> | undefined {
    const { current: t, caller } = this;
    if (t?.isOver === false && caller.isOverdue(t)) {
      return andThen(caller.unlessCut(t, cut), () => this.runAfterEach(t));
    }
    this.loops.guardsEachCase = true;
    t?.fibers?.root?.interruptUnsafe();
  }

  /** Waits for the late errors of all cases so far. */
  drain(lateWait: number): Effect.Effect<void> {
    if (!this.caller.canWait) return Effect.void;
    return Effect.promise(() => (this.caller.stopTimer(), this.late.drain(lateWait)));
  }

  /** Whether {@link pause} is due at `time`. */
  isPauseDue(time: number): boolean {
    return time >= this.sliceEnd;
  }

  /** A turn of the event loop, if one is due. Timers and interruption depend on it. */
  pause(): Promise<void> | undefined {
    if (!this.isPauseDue(now())) return undefined;
    const renew = (): void => void (this.sliceEnd = now() + TIME_SLICE);
    if (!this.caller.canWait) return void renew();
    return this.turn = new Promise((resolve) => soon(() => resolve(renew())));
  }

  /** Cuts off the case that is running, and waits until no fiber or timer is left. */
  readonly close: Effect.Effect<void> = Effect.suspend(() => {
    const finalized = this.caller.close();
    if (finalized === undefined && !this.caller.canWait) return Effect.void;
    // Waiting also renews the fiber's budget of operations. If that were spent, it would next yield
    // to the scheduler of whoever ran the check, which fake timers stop.
    return Effect.promise(async () => {
      await this.turn;
      await finalized;
    });
  });

  private newCase(plan: CasePlan): RunningCase {
    const cursor = plan.recording?.cursor ?? new Unrecorded(plan.picker!);
    return new RunningCase(plan, cursor, this.drawsFor(plan), this.shared);
  }

  private drawsFor({ values, example }: CasePlan): Draws | undefined {
    const copies = values === "copied" || this.observer !== undefined;
    if (!copies && values === undefined && this.onDraw === undefined) return undefined;
    return new Draws(copies, [...example ?? []], this.onDraw);
  }

  private runObserved(t: RunningCase, observer: Observer): Ending {
    const started = now();
    return andThen(this.runFollowed(t), () => {
      try {
        observer(t, now() - started);
        return t;
      } catch (error) {
        return t.end({ _tag: "Misused", error: error as Error });
      }
    });
  }

  /**
   * A function that holds a closure allocates for it on every call, also where it is not made. So
   * this one and the next leave their rare paths to other methods.
   */
  private runFollowed(t: RunningCase): Ending {
    const { lateWait } = t.plan;
    return lateWait !== undefined && this.caller.canWait
      ? this.runAndWait(t, lateWait)
      : this.runLimited(t);
  }

  /** The search and the shrinker run too many cases to limit the draws of each. */
  private runLimited(t: RunningCase): Ending {
    const { values, shouldSkip } = t.plan;
    const isOneOfMany = values === undefined || shouldSkip !== undefined;
    return isOneOfMany && !this.loops.guardsEachCase ? this.runCase(t) : this.runAlone(t);
  }

  private async runAndWait(t: RunningCase, lateWait: number): Promise<RunningCase> {
    const late = await this.late.follow(
      t,
      lateWait,
      () => this.runLimited(t),
      this.caller.stopTimer,
    );
    return t.outcome === passed ? t.end(failureAside(t, true, late) ?? passed) : t;
  }

  private runAlone(t: RunningCase): Ending {
    return this.caller.unlessCut(t, this.loops.wholeCase(() => this.runCase(t)));
  }

  /** Draws first if it can, so that no hook runs for a case that is skipped or has no values. */
  private runCase(t: RunningCase): Ending {
    const { definition, settings } = this;
    if (needsFiber(settings)) return this.withHooks(t, this.callInEnvironment, undefined);
    let drawn: unknown;
    try {
      drawn = definition.draw(t);
      if (drawn instanceof GaveUp) return t.end(judgeError(drawn));
      if (drawn instanceof Paused) return this.withHooks(t, this.finishDrawing, drawn);
      if (t.shouldSkip()) return t.end(skipped);
    } catch (error) {
      return t.end(conclude(t, judgeError(error), undefined, Infinity));
    }
    return settings.beforeEach === undefined && settings.afterEach === undefined
      ? this.caller.call(t, definition.call, drawn)
      : this.withHooks(t, this.callBody, drawn);
  }

  private withHooks<A>(
    t: RunningCase,
    run: (t: RunningCase, value: A) => Ending,
    value: A,
  ): Ending {
    const before = this.runHook(t, this.settings.beforeEach);
    const ran = andThen(before, () => t.outcome === passed ? run(t, value) : t);
    return andThen(ran, () => this.runAfterEach(t));
  }

  /** `afterEach` runs however the case ended, and an earlier failure comes before its own. */
  private runAfterEach(t: RunningCase): Ending {
    const { outcome } = t;
    return andThen(
      this.runHook(t, this.settings.afterEach),
      () => outcome._tag === "Failed" || t.outcome === passed ? t.end(outcome) : t,
    );
  }

  private runHook(t: RunningCase, hook: (() => unknown) | undefined): Ending {
    return hook === undefined ? t : this.caller.call(t, callHook, hook);
  }

  private readonly callBody = (t: RunningCase, drawn: unknown): Ending =>
    this.caller.call(t, this.definition.call, drawn);

  private readonly finishDrawing = (t: RunningCase, paused: Paused<unknown>): Ending =>
    this.caller.call(t, () => callWhenDrawn(this.definition, paused, t), undefined);

  private readonly callInEnvironment = (t: RunningCase): Ending =>
    this.caller.callWithin(t, this.property, this.settings);
}
