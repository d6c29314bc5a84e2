/**
 * The scheduler and the observer of one Effect that runs under a schedule. Every task is passed on
 * to the scheduler that was in force, so the order is Effect's own, except for the fibers that a
 * switch holds.
 * @module
 */
import * as Clock from "effect/Clock";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Exit from "effect/Exit";
import * as Scheduler from "effect/Scheduler";
import { after, now } from "../effect_runtime/real_time.ts";
import { type AnyFiber, replaceContext, waitOn } from "../effect_runtime/scheduling/fibers.ts";
import { type FiberObserver, observedBy } from "../effect_runtime/scheduling/observers.ts";
import { areFibers } from "../effect_runtime/scheduling/primitives.ts";
import { Sampler } from "../gen/runtime/sampler.ts";
import type { FiberReport } from "./fiber_report.ts";
import { HeldFibers } from "./held_fibers.ts";
import { IdleTimer } from "./idle_timer.ts";
import { OutsideWork, WAIT_FOR_ONE, type WaitsInVain } from "./outside_work.ts";
import type { Schedule } from "./schedule.ts";
import type { Tactic } from "./tactics.ts";
import { TestTime } from "./test_time.ts";
import { TrackedFiber } from "./tracked_fiber.ts";
import { DeadlockError, describeWaits, waitOnEachOther } from "./waits.ts";

/**
 * How many milliseconds all fibers must be blocked before that is a deadlock. A plain callback,
 * which nothing here can see, may complete a Deferred or fill a Queue, but seldom frees a lock.
 */
export const [DEADLOCK_AFTER, DEADLOCK_ON_LOCKS_AFTER] = [250, 4];

/** How often to look again at what gives no notice when it changes, in milliseconds. */
const POLL = 2;

/**
 * In a simulation, how many milliseconds a held fiber waits for the outside work of another. The
 * order is then the same in every run, however long a quick query takes.
 */
const HOLD_FOR_WORK = 25;

/** What differs between `Race.explore` and a simulation. */
export interface ExplorationSettings {
  readonly deadlockAfter?: number | undefined;
  readonly isSimulation?: boolean | undefined;
  readonly onScope?: FiberObserver["onScope"];
  readonly around?: FiberObserver["around"];
  readonly waitsInVain?: WaitsInVain | undefined;
  /** Whether to leave a schedule without a switch out of the report. */
  readonly isQuiet?: boolean | undefined;
}

/** The exploration that a fiber runs in. */
export const Current: Context.Reference<Exploration | undefined> = Context.Reference(
  "@whittle/check/Exploration",
  { defaultValue: (): Exploration | undefined => undefined },
);

/** Runs the fibers of one Effect by a schedule. */
export class Exploration implements FiberObserver {
  /** By the fiber that is waited for. A deadlock is told to the handler of the youngest fiber. */
  readonly deadlockHandlers: Map<AnyFiber, (error: DeadlockError) => void> = new Map();
  isOver = false;
  /** What the fibers were waiting on, if the Effect was interrupted from outside. */
  waitsWhenStopped: string | undefined = undefined;
  /** If set, a fresh schedule picks its further switches by this. */
  tactic: Tactic | undefined = undefined;
  deadlockAfter: number | undefined;
  readonly isSimulation: boolean;
  readonly onScope: FiberObserver["onScope"];
  readonly around: FiberObserver["around"];
  /** Waits until no other fiber can run. */
  readonly untilIdle: Effect.Effect<void>;
  /** The fibers that have not ended. */
  readonly fibers = new Map<AnyFiber, TrackedFiber>();
  /** The fibers that wait on a latch, a queue or the like. One step may wake several of them. */
  private readonly parked = new Set<AnyFiber>();
  private readonly work: OutsideWork;
  private main: TrackedFiber | undefined = undefined;
  private started = 0;
  private steps = 0;
  /** How many tasks the outer scheduler has yet to run. */
  private queued = 0;
  private readonly held = new HeldFibers();
  /** Set from the moment a fiber is told to yield until it hands in the task that resumes it. */
  private switching: { readonly tracked: TrackedFiber; readonly overtakes: number } | undefined;
  /** The fibers of the whole case that are running, or wait on a promise or a real timer. */
  private readonly awake: ReadonlySet<AnyFiber>;
  private readonly outer: Scheduler.Scheduler;
  private readonly dispatcher: Scheduler.SchedulerDispatcher;
  private readonly schedulers = new Set<Scheduler.Scheduler>();
  private readonly idleTimer: IdleTimer;
  /** Since when a fiber outside the exploration has been awake, if one is. */
  private outsiderWoke: number | undefined = undefined;
  private readonly time: TestTime;
  private isAsking = false;
  private reviewIsDue = false;
  private cancelPoll: (() => void) | undefined = undefined;

  constructor(
    private readonly caller: AnyFiber,
    private schedule: Schedule | undefined,
    private report: FiberReport | undefined,
    { deadlockAfter, isSimulation = false, onScope, around, waitsInVain }: ExplorationSettings,
  ) {
    this.deadlockAfter = deadlockAfter;
    this.isSimulation = isSimulation;
    this.onScope = onScope;
    this.around = around;
    this.work = new OutsideWork(waitsInVain);
    this.idleTimer = new IdleTimer(isSimulation);
    this.awake = Context.getUnsafe(caller.context, Sampler).awake;
    this.outer = caller.getRef(Scheduler.Scheduler);
    this.dispatcher = this.outer.makeDispatcher();
    this.untilIdle = waitOn<void>(this, (resume) => {
      if (this.isOver) resume(Effect.void);
      else this.held.addLast(() => resume(Effect.void));
    });
    this.time = new TestTime(this.untilIdle, this.reviewSoon, isSimulation);
  }

  /** A fiber that is forked with these services is explored, and so are all its forks. */
  get services(): Context.Context<never> {
    return observedBy(this, this.caller).pipe(
      Context.add(Current, this),
      Context.add(Scheduler.Scheduler, this.schedulerOver(this.outer)),
    );
  }

  /** Whether a fiber is about to run, or is held. */
  get isBusy(): boolean {
    return !this.isOver && (this.queued > 0 || !this.held.isEmpty || this.time.isMoving);
  }

  /** Names a fiber in reports. Fibers of one name are shown as one. */
  name(fiber: AnyFiber, name: string): void {
    const tracked = this.fibers.get(fiber);
    if (tracked !== undefined) tracked.givenName = name;
  }

  /** From now on, fibers run in Effect's own order, and are left out of the report. */
  stopSwitching(): void {
    this.schedule = this.report = undefined;
    this.releaseAll();
  }

  /** Leaves the fibers that outlive the Effect to the outer scheduler. */
  end(): void {
    this.isOver = true;
    this.stopSwitching();
    this.cancelPoll?.();
    this.fibers.clear();
  }

  onStart(fiber: AnyFiber, parentFiber: AnyFiber | undefined): void {
    if (this.isOver) return;
    const parent = (parentFiber && this.fibers.get(parentFiber)) ?? this.main;
    const tracked = new TrackedFiber(fiber, parent, this.started++);
    this.main ??= tracked;
    this.fibers.set(fiber, tracked);
  }

  onEnd(fiber: AnyFiber, exit: Exit.Exit<unknown, unknown>): void {
    const tracked = this.fibers.get(fiber);
    if (tracked === undefined) return;
    this.fibers.delete(fiber);
    this.report?.ended(tracked, exit);
    this.reviewSoon();
  }

  onBlock(fiber: AnyFiber, on: object | undefined): void {
    const tracked = this.fibers.get(fiber);
    if (tracked === undefined) return;
    tracked.wait = { on };
    if (on !== undefined && !areFibers(on)) this.parked.add(fiber);
    if (on === undefined) this.work.begin(tracked);
    this.report?.blocked(tracked);
    this.reviewSoon();
  }

  onUnblock(fiber: AnyFiber): void {
    const tracked = this.fibers.get(fiber);
    if (tracked !== undefined) tracked.wait = undefined;
    this.parked.delete(fiber);
    this.work.end(fiber);
  }

  onPrimitive(fiber: AnyFiber, primitive: object, next: unknown): void {
    this.fibers.get(fiber)?.ran(primitive, next);
  }

  private schedulerOver(outer: Scheduler.Scheduler): Scheduler.Scheduler {
    const scheduler: Scheduler.Scheduler = {
      executionMode: outer.executionMode,
      shouldYield: (fiber) => this.shouldYield(fiber, outer),
      makeDispatcher: () => {
        const dispatcher = outer.makeDispatcher();
        return {
          scheduleTask: (task, priority) => this.dispatch(dispatcher, task, priority),
          flush: () => dispatcher.flush(),
        };
      },
    };
    this.schedulers.add(scheduler);
    return scheduler;
  }

  /** `outer` may wrap another scheduler of this exploration, which must not count the step again. */
  private shouldYield(fiber: AnyFiber, outer: Scheduler.Scheduler): boolean {
    if (this.isAsking) return outer.shouldYield(fiber);
    if (this.switchesAt(fiber)) return true;
    this.isAsking = true;
    const answer = outer.shouldYield(fiber);
    this.isAsking = false;
    return answer;
  }

  /** Counts a step, and says whether the fiber is to be held before it. */
  private switchesAt(fiber: AnyFiber): boolean {
    const tracked = this.fibers.get(fiber);
    if (tracked === undefined) return false;
    if (tracked.context !== fiber.context) this.adoptClock(tracked);
    this.steps++;
    tracked.step();
    this.held.noteStep(tracked);
    const overtakes = this.schedule?.(tracked, this.held.size, this.othersMayRun, this.tactic);
    if (overtakes === undefined) this.report?.stepped(tracked);
    else this.switching = { tracked, overtakes };
    return overtakes !== undefined;
  }

  /** Whether anything might happen while the running fiber is held. */
  private get othersMayRun(): boolean {
    const { awake } = this;
    return this.queued > 0 || this.parked.size > 0 || awake.size > (awake.has(this.caller) ? 2 : 1);
  }

  /** A TestClock may be provided anywhere. Its scheduler must not see the tasks that are held. */
  private adoptClock(tracked: TrackedFiber): void {
    const { fiber } = tracked;
    const clock = this.time.wrapperFor(fiber.getRef(Clock.Clock));
    if (clock !== undefined) {
      const given = fiber.getRef(Scheduler.Scheduler);
      const scheduler = this.schedulers.has(given) ? given : this.schedulerOver(given);
      const context = Context.add(fiber.context, Clock.Clock, clock);
      replaceContext(fiber, Context.add(context, Scheduler.Scheduler, scheduler));
    }
    tracked.context = fiber.context;
  }

  private dispatch(to: Scheduler.SchedulerDispatcher, task: () => void, priority: number): void {
    const { switching } = this;
    if (switching !== undefined) {
      this.switching = undefined;
      const { tracked, overtakes } = switching;
      this.held.add(tracked, () => (this.report?.stepped(tracked), task()), overtakes);
      this.report?.switched(tracked);
      return this.reviewSoon();
    }
    this.queued++;
    to.scheduleTask(() => {
      this.queued--;
      task();
      if (this.held.haveWaitedTooLong()) this.releaseAll();
      if (this.isSimulation && this.mayReleaseAtOnce) this.releaseInTurn();
      else this.reviewSoon();
    }, priority);
  }

  private releaseAll(): void {
    for (const resume of this.held.all()) this.dispatch(this.dispatcher, resume, 0);
  }

  /** The review waits for a turn of the event loop, so that settled promises wake fibers first. */
  private readonly reviewSoon = (): void => {
    if (this.reviewIsDue || this.isOver || this.queued > 0) return;
    this.reviewIsDue = true;
    this.dispatcher.scheduleTask(this.review, 0);
  };

  /** Once no fiber can run: resumes a held one, moves a test clock, waits, or finds a deadlock. */
  private readonly review = (): void => {
    this.reviewIsDue = false;
    this.cancelPoll?.();
    if (this.isOver || this.queued > 0 || this.time.isMoving) return;
    if (!this.held.isEmpty) {
      const isEarly = this.isSimulation && now() < this.work.newest + HOLD_FOR_WORK;
      return isEarly ? this.poll() : this.releaseInTurn();
    }
    const [{ nextWake }, outsiderWoke] = [this.time, this.findOutsider()];
    const heldUntil = this.work.holdsClockUntil(nextWake?.distance ?? 0);
    // There is no need to poll for a fiber's own work: when that ends, the fiber causes a review.
    if (!nextWake && heldUntil > -Infinity && outsiderWoke === undefined) return;
    const action = this.idleTimer.decide({
      steps: this.steps,
      heldUntil: Math.max(heldUntil, (outsiderWoke ?? -Infinity) + WAIT_FOR_ONE),
      distance: nextWake?.distance,
      deadlockAfter: () =>
        this.deadlockAfter ??
          (waitOnEachOther(this.fibers) ? DEADLOCK_ON_LOCKS_AFTER : DEADLOCK_AFTER),
    });
    if (action === "wait") return this.poll();
    if (action === "deadlock") return this.reportDeadlock();
    this.work.noteSkip(nextWake!.distance);
    Effect.runFork(nextWake!.wake, { scheduler: this.outer });
  };

  private reportDeadlock(): void {
    const { deadlockHandlers: handlers } = this;
    const [fiber, handler] = [...handlers].sort(([a], [b]) => b.id - a.id)[0] ?? [];
    handlers.delete(fiber);
    // The handler interrupts the fibers. Uninterruptible ones stay deadlocked, so look again.
    this.poll();
    handler?.(new DeadlockError(`No fiber can go on:\n${describeWaits(this.fibers)}`));
  }

  /** A turn of the event loop is costly, so it is skipped while only held fibers are awake. */
  private get mayReleaseAtOnce(): boolean {
    const { held, awake, time } = this;
    return !held.isEmpty && this.queued === 0 && awake.size <= held.size && !time.isMoving;
  }

  private releaseInTurn(): void {
    do this.held.next()(); while (this.mayReleaseAtOnce);
    this.reviewSoon();
  }

  private poll(): void {
    this.cancelPoll = after(POLL, this.reviewSoon);
  }

  /** Since when a fiber that is not explored has been awake. It counts as outside work. */
  private findOutsider(): number | undefined {
    let hasOutsider = false;
    for (const fiber of this.awake) {
      hasOutsider ||= !this.work.has(fiber) && !this.fibers.get(fiber)?.isHeld;
    }
    return this.outsiderWoke = hasOutsider ? this.outsiderWoke ?? now() : undefined;
  }
}
