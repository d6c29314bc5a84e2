/**
 * The scheduler and the supervisor of one run of `Race.explore`. Every task goes on to the
 * scheduler that was in place, so the order is Effect's own, but for the fibers that a switch
 * holds. Of the races, only this file uses Effect's experimental `Supervisor`.
 * @module
 */
import * as Clock from "effect/Clock";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import { constVoid } from "effect/Function";
import * as Scheduler from "effect/Scheduler";
import * as Supervisor from "effect/Supervisor";
import * as Tracer from "effect/Tracer";
import { after } from "../effect_runtime/real_time.ts";
import { Sampler } from "../gen/runtime/sampler.ts";
import { type AnyFiber, tracerFor } from "../decisions/trail.ts";
import { Held } from "./held.ts";
import type { Interleaving } from "./interleaving.ts";
import type { Schedule } from "./schedule.ts";
import { Standstill } from "./standstill.ts";
import { Strand } from "./strand.ts";
import { TestTime } from "./test_time.ts";
import { areFibers, areHopeless, DeadlockError, describeWaits } from "./waits.ts";

/**
 * How long a standstill lasts before it is a deadlock, in milliseconds. A plain callback, which
 * nothing here can see, may well complete a Deferred or fill a Queue, but seldom frees a lock.
 */
const [QUIET, QUIET_IF_HOPELESS] = [250, 4];

/** The exploration that a fiber runs in. */
export const Current: Context.Reference<Exploration | undefined> = Context.Reference(
  "@whittle/check/Exploration",
  { defaultValue: (): Exploration | undefined => undefined },
);

/** Runs the fibers of one Effect by a schedule. */
export class Exploration implements Supervisor.Supervisor {
  /** Told each time that no fiber can go on. */
  onDeadlock: (error: DeadlockError) => void = constVoid;
  isOver = false;
  /** The fibers that have not ended. */
  private readonly strands = new Map<AnyFiber, Strand>();
  /** Those that wait on a latch, a queue or the like. Several may be woken at one stroke. */
  private readonly parked = new Set<AnyFiber>();
  private main: Strand | undefined = undefined;
  private started = 0;
  private steps = 0;
  /** How many tasks the outer scheduler has yet to run. */
  private queued = 0;
  private readonly held = new Held();
  /** Set from the moment a fiber is told to yield until it hands in the task that resumes it. */
  private switching: { readonly strand: Strand; readonly overtakes: number } | undefined;
  /** Those fibers of the whole case that run, or wait on a promise or a live timer. */
  private readonly awake: ReadonlySet<AnyFiber>;
  private readonly outer: Scheduler.Scheduler;
  private readonly dispatcher: Scheduler.SchedulerDispatcher;
  private readonly schedulers = new Set<Scheduler.Scheduler>();
  private readonly standstill = new Standstill();
  private readonly time: TestTime;
  private isAsking = false;
  private reviewIsDue = false;
  private cancelPoll: (() => void) | undefined = undefined;

  constructor(
    private readonly caller: AnyFiber,
    private schedule: Schedule | undefined,
    private interleaving: Interleaving | undefined,
    private readonly deadlockAfter: number | undefined,
  ) {
    this.awake = Context.getUnsafe(caller.context, Sampler).awake;
    this.outer = caller.getRef(Scheduler.Scheduler);
    this.dispatcher = this.outer.makeDispatcher();
    const settle = Effect.callback<void>((resume) => {
      if (this.isOver) resume(Effect.void);
      else this.held.addLast(() => resume(Effect.void));
    }, { blockedOn: this });
    // A clock's own work is no part of the program: it is neither watched nor preempted.
    const backstage = Context.make(Supervisor.Supervisor, undefined).pipe(
      Context.add(Scheduler.PreventSchedulerYield, true),
    );
    this.time = new TestTime(settle, backstage, this.reviewSoon);
  }

  /** What puts a fiber that is forked under it, and all that fiber's forks, under exploration. */
  get services(): Context.Context<never> {
    const outer = this.caller.getRef(Supervisor.Supervisor);
    return Context.make(Current, this).pipe(
      Context.add(Supervisor.Supervisor, outer ? Supervisor.combine(outer, this) : this),
      Context.add(Scheduler.Scheduler, this.schedulerOver(this.outer)),
      Context.add(Tracer.Tracer, tracerFor(this.caller, (fiber) => this.strands.get(fiber))),
    );
  }

  /** Names a fiber in reports. Fibers of one name are shown as one. */
  name(fiber: AnyFiber, name: string): void {
    const strand = this.strands.get(fiber);
    if (strand !== undefined) strand.givenName = name;
  }

  /** From now on, fibers run in Effect's own order, and are left out of the report. */
  stopSwitching(): void {
    this.schedule = this.interleaving = undefined;
    this.releaseAll();
  }

  /** Leaves the fibers that outlive the Effect to the outer scheduler. */
  end(): void {
    this.isOver = true;
    this.stopSwitching();
    this.cancelPoll?.();
    this.strands.clear();
  }

  onStart(fiber: AnyFiber, parentFiber: AnyFiber | undefined): void {
    if (this.isOver) return;
    const parent = (parentFiber && this.strands.get(parentFiber)) ?? this.main;
    const strand = new Strand(fiber, parent, this.started++);
    this.main ??= strand;
    this.strands.set(fiber, strand);
  }

  onEnd(fiber: AnyFiber): void {
    const strand = this.strands.get(fiber);
    if (strand === undefined) return;
    this.strands.delete(fiber);
    this.interleaving?.ended(strand);
    this.reviewSoon();
  }

  onBlock(fiber: AnyFiber, on: object | undefined): void {
    const strand = this.strands.get(fiber);
    if (strand === undefined) return;
    strand.wait = { on };
    if (on !== undefined && !areFibers(on)) this.parked.add(fiber);
    if (on === undefined) this.standstill.expect();
    this.interleaving?.blocked(strand);
    this.reviewSoon();
  }

  onUnblock(fiber: AnyFiber): void {
    const strand = this.strands.get(fiber);
    if (strand !== undefined) strand.wait = undefined;
    this.parked.delete(fiber);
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

  /** `outer` may itself lie over a scheduler of this exploration, which must not count again. */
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
    const strand = this.strands.get(fiber);
    if (strand === undefined) return false;
    if (strand.context !== fiber.context) this.adoptClock(strand);
    this.steps++;
    strand.step();
    this.held.noteStep(strand);
    const overtakes = this.schedule?.(strand, this.held.size, this.hasCompany);
    if (overtakes === undefined) this.interleaving?.stepped(strand);
    else this.switching = { strand, overtakes };
    return overtakes !== undefined;
  }

  /** Whether anything might happen while the running fiber is held. */
  private get hasCompany(): boolean {
    const { awake } = this;
    return this.queued > 0 || this.parked.size > 0 || awake.size > (awake.has(this.caller) ? 2 : 1);
  }

  /** A TestClock may be provided anywhere, and brings a scheduler that must not see held tasks. */
  private adoptClock(strand: Strand): void {
    const { fiber } = strand;
    const standIn = this.time.standInFor(fiber.getRef(Clock.Clock));
    if (standIn !== undefined) {
      const given = fiber.getRef(Scheduler.Scheduler);
      const scheduler = this.schedulers.has(given) ? given : this.schedulerOver(given);
      fiber.setContext(fiber.context.pipe(
        Context.add(Clock.Clock, standIn),
        Context.add(Scheduler.Scheduler, scheduler),
      ));
    }
    strand.context = fiber.context;
  }

  private dispatch(to: Scheduler.SchedulerDispatcher, task: () => void, priority: number): void {
    const { switching } = this;
    if (switching !== undefined) {
      this.switching = undefined;
      const { strand, overtakes } = switching;
      this.held.add(strand, () => (this.interleaving?.stepped(strand), task()), overtakes);
      this.interleaving?.switched(strand);
      return this.reviewSoon();
    }
    this.queued++;
    to.scheduleTask(() => {
      this.queued--;
      task();
      if (this.held.losesPatience()) this.releaseAll();
      this.reviewSoon();
    }, priority);
  }

  private releaseAll(): void {
    for (const resume of this.held.all()) this.dispatch(this.dispatcher, resume, 0);
  }

  /** The review waits for a turn of the event loop, so that settled promises are heard of first. */
  private readonly reviewSoon = (): void => {
    if (this.reviewIsDue || this.isOver || this.queued > 0) return;
    this.reviewIsDue = true;
    this.dispatcher.scheduleTask(this.review, 0);
  };

  /** Once no other fiber can run, lets a held one go on, or else deals with the standstill. */
  private readonly review = (): void => {
    this.reviewIsDue = false;
    this.cancelPoll?.();
    if (this.isOver || this.queued > 0 || this.time.isMoving) return;
    if (!this.held.isEmpty) return this.releaseInTurn();
    const move = this.standstill.nextMove({
      steps: this.steps,
      expecting: this.isExpecting(),
      advance: this.time.advance,
      deadlockAfter: () =>
        this.deadlockAfter ?? (areHopeless(this.strands) ? QUIET_IF_HOPELESS : QUIET),
    });
    if (typeof move === "number") this.cancelPoll = after(move, this.reviewSoon);
    else if (move !== "deadlock") Effect.runFork(move, { scheduler: this.outer });
    else this.onDeadlock(new DeadlockError(`No fiber can go on:\n${describeWaits(this.strands)}`));
  };

  /**
   * A turn of the event loop costs more than a switch, and is spared while none but the held is
   * awake.
   */
  private releaseInTurn(): void {
    const { held, awake, time } = this;
    do held.next()(); while (
      !held.isEmpty && this.queued === 0 && awake.size <= held.size && !time.isMoving
    );
    this.reviewSoon();
  }

  private isExpecting(): boolean {
    if (this.awake.size > 0) return true;
    for (const { wait } of this.strands.values()) if (wait?.on === undefined) return true;
    return false;
  }
}
