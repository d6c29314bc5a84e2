/**
 * The event loop of one `Race.promises`. It releases one task at a time, and lets the code that was
 * waiting for it run until it waits again.
 * @module
 */
import { constVoid } from "effect/Function";
import { locationIn } from "../decisions/code_names.ts";
import { decisionsAt, mayBeReported } from "../decisions/decisions.ts";
import { type Actor, ScheduleReport } from "../decisions/schedule_report.ts";
import { TaskOrder } from "../decisions/task_order.ts";
import { after, now, soon, soonInCase } from "../effect_runtime/real_time.ts";
import type { RunningCase } from "../property/run/case.ts";
import { DEADLOCK_AFTER, type Exploration } from "../simulation/exploration.ts";
import { DeadlockError } from "../simulation/waits.ts";

/**
 * How many milliseconds the loop waits for the real promise of a call, before it runs other tasks.
 * The wait keeps the order the same from run to run when the call does real I/O.
 */
const WAIT_FOR_REAL_WORK = 50;

/** How many calls still run after the end. A loop that polls in the background must stop. */
const CALLS_AFTER_END = 1000;

/** Calls that follow one another, as the awaits of one async function do. */
class Chain implements Actor {
  steps = 0;

  constructor(readonly number: number) {}

  get name(): string {
    return `chain ${this.number + 1}`;
  }
}

/** A wrapped call, a scheduled promise or a sleep. */
export interface Operation {
  readonly name: string;
  readonly chain: Chain;
  /** Such as `get("a")`. The arguments are there only if the case may be reported. */
  readonly text: string;
  readonly site: Error | undefined;
}

/** One event of an operation, whose moment the schedule decides. */
interface Task {
  readonly operation: Operation;
  readonly event: "starts" | "resolves" | "rejects" | "wakes";
  readonly run: () => void;
}

/** How many timers, sockets and requests keep the process alive. 0 if the runtime does not tell. */
function countActiveResources(): number {
  const { process } = globalThis as { process?: { getActiveResourcesInfo?(): Array<string> } };
  return process?.getActiveResourcesInfo?.().filter((kind) => kind !== "Immediate").length ?? 0;
}

/** The names of calls that were seen to wait for other tasks. Waiting for them only costs time. */
const makeDependentNames = (): Set<string> => new Set();

/** Runs the tasks of one case in the order that the tree gives. */
export class PromiseLoop {
  onDeadlock: (error: DeadlockError) => void = constVoid;
  /** The virtual time, in milliseconds. */
  time = 0;
  /** Explorations of fibers in the same case. Their fibers run before the next task does. */
  readonly explorations: Set<Exploration> = new Set();
  private readonly order: TaskOrder<Task>;
  private readonly report: ScheduleReport | undefined;
  private readonly dependentNames: Set<string>;
  /** Sorted so that the next to wake is last. */
  private readonly sleeps: Array<{ readonly time: number; readonly task: Task }> = [];
  /** Sleeps that are due but have not woken. Time stands still for them, to keep sleeps in order. */
  private dueSleeps = 0;
  private readonly idleWaiters: Array<() => void> = [];
  /**
   * The operations whose real promise is pending, and the real time until which to wait for it.
   * That is Infinity until the next turn, so that a process that stalls does not use up the wait.
   */
  private readonly running = new Map<Operation, number>();
  private latest: Task | undefined = undefined;
  /** The chain that the next operation continues: that of the task which has just run. */
  private openChain: Chain | undefined = undefined;
  private chains = 0;
  private isTurnDue = false;
  private cancelTimer: (() => void) | undefined = undefined;
  private resourcesAtStart = 0;
  private callsAfterEnd: number | undefined = undefined;

  constructor(private readonly t: RunningCase, private readonly deadlockAfter = DEADLOCK_AFTER) {
    this.order = new TaskOrder(decisionsAt(t.cursor.fork(), t));
    this.dependentNames = t.shared(makeDependentNames);
    const report = this.report = mayBeReported(t)
      ? new ScheduleReport("the order of calling")
      : undefined;
    if (report === undefined) return;
    t.attach({ title: "Schedule", text: () => report.draw() });
    this.order.onOvertaken = ({ operation: { chain, text, site }, event }) =>
      report.markSwitch(
        report.add(chain, text),
        `before ${text} ${event}`,
        locationIn(site?.stack),
      );
  }

  get isOver(): boolean {
    return this.callsAfterEnd !== undefined;
  }

  /** Call this just before the user's function. */
  start(): void {
    this.resourcesAtStart = countActiveResources();
    this.turnSoon();
  }

  /** Lets the pending calls finish in their order, so that they release what they hold. */
  end(): void {
    if (this.isOver) return;
    this.callsAfterEnd = 0;
    this.cancelTimer?.();
    for (const task of this.order.takeAll()) if (task.event !== "wakes") task.run();
  }

  /** A new operation. `describe` is called only if the case may be reported. */
  begin(name: string, describe: () => string): Operation {
    const chain = this.openChain ?? new Chain(this.chains++);
    this.openChain = undefined;
    const site = this.report && new Error();
    return { name, chain, site, text: this.report ? describe() : name };
  }

  /** Calls `run` when the schedule says so. */
  enqueue(operation: Operation, event: Task["event"], run: () => void): void {
    if (this.callsAfterEnd !== undefined) {
      if (event !== "starts" || this.callsAfterEnd++ < CALLS_AFTER_END) run();
      return;
    }
    this.order.add({ operation, event, run }, operation.chain.number, operation.chain.steps++);
    this.turnSoon();
  }

  /** Settles as `real` does, at a moment after that which the schedule decides. */
  deliver<A>(operation: Operation, real: PromiseLike<A> | A): Promise<A> {
    this.running.set(operation, Infinity);
    return new Promise((resolve, reject) => {
      const settle = (event: Task["event"], run: () => void): void => {
        const isCausedByAnother = this.isTurnDue && this.latest !== undefined &&
          this.latest.operation !== operation && now() > this.running.get(operation)!;
        if (isCausedByAnother) this.dependentNames.add(operation.name);
        this.running.delete(operation);
        this.enqueue(operation, event, run);
      };
      Promise.resolve(real).then(
        (value) => settle("resolves", () => resolve(value)),
        (error) => settle("rejects", () => reject(error)),
      );
    });
  }

  sleep(operation: Operation, millis: number): Promise<void> {
    return new Promise((resolve) => {
      if (millis === Infinity) return;
      const time = this.time + millis;
      const run = (): void => (this.dueSleeps--, resolve());
      const index = this.sleeps.findLastIndex((other) => other.time > time) + 1;
      this.sleeps.splice(index, 0, { time, task: { operation, event: "wakes", run } });
      this.turnSoon();
    });
  }

  /** Resolves when no call or sleep is pending. */
  idle(): Promise<void> {
    if (this.isOver) return Promise.resolve();
    return new Promise((resolve) => (this.idleWaiters.push(resolve), this.turnSoon()));
  }

  /** A turn waits for the real event loop, so that all microtasks have run before it. */
  private turnSoon(): void {
    if (this.isTurnDue || this.isOver) return;
    this.isTurnDue = true;
    soonInCase(this.turn);
  }

  private readonly turn = (): void => {
    this.isTurnDue = false;
    this.cancelTimer?.();
    if (this.t.isOver) this.end();
    if (this.isOver) return;
    if ([...this.explorations].some(({ isBusy }) => isBusy)) return this.turnSoon();
    this.openChain = undefined;
    const wait = this.waitForRealWork();
    if (wait > 0) return void (this.cancelTimer = after(wait, () => this.turnSoon()));
    const task = this.nextTask();
    if (task !== undefined) return this.release(task);
    if (this.idleWaiters.length === 0 || this.running.size > 0) return this.watchForDeadlock();
    this.idleWaiters.shift()!();
    this.turnSoon();
  };

  private waitForRealWork(): number {
    let wait = 0;
    const time = now();
    for (const [operation, known] of this.running) {
      const until = Math.min(known, time + WAIT_FOR_REAL_WORK);
      this.running.set(operation, until);
      if (!this.dependentNames.has(operation.name)) wait = until - time;
    }
    return wait;
  }

  /** Time moves only when every pending call is held, so a slow call can lose to a timeout. */
  private nextTask(): Task | undefined {
    const { order, sleeps } = this;
    for (;;) {
      while (sleeps.at(-1)?.time === this.time) {
        const { operation, run } = sleeps.pop()!.task;
        this.dueSleeps++;
        this.enqueue(operation, "wakes", run);
      }
      const mayMoveTime = sleeps.length > 0 && this.dueSleeps === 0;
      const task = order.take(mayMoveTime);
      if (task !== undefined || !mayMoveTime) return task;
      this.time = sleeps.at(-1)!.time;
    }
  }

  private release(task: Task): void {
    const { report, latest } = this;
    const { operation, event } = task;
    // A call that ends right after it starts takes one row.
    if (report?.last?.ending === "starts" && latest?.operation === operation) {
      report.last.ending = event;
    } else report?.add(operation.chain, operation.text, event);
    this.latest = task;
    this.openChain = operation.chain;
    this.turnSoon();
    task.run();
  }

  /** Real work that the code has started may still wake it, so the wait goes on while there is any. */
  private watchForDeadlock(quietSince?: number): void {
    const look = (): void => {
      if (this.t.isOver) return this.end();
      if (this.isTurnDue) return;
      if (countActiveResources() > this.resourcesAtStart) return this.watchForDeadlock();
      quietSince ??= now();
      if (now() < quietSince + this.deadlockAfter) return this.watchForDeadlock(quietSince);
      const waiting = [...this.running.keys()].slice(0, 20)
        .map(({ chain, text }) => `\n${chain.name} waits in ${text}`);
      const message = "Deadlock: the function is waiting, but no call or sleep is left to wake it";
      this.onDeadlock(new DeadlockError(message + waiting.join("")));
    };
    // The count is taken a turn after the timer, which some runtimes count while it is firing.
    this.cancelTimer = after(Math.min(this.deadlockAfter, 10), () => this.cancelTimer = soon(look));
  }
}

const loops = new WeakMap<RunningCase, PromiseLoop>();

/** Makes a loop, and notes that it belongs to the case. */
export const makeLoop = (t: RunningCase, deadlockAfter: number | undefined): PromiseLoop =>
  loops.set(t, new PromiseLoop(t, deadlockAfter)).get(t)!;

/** The loop of the `Race.promises` that the case is in, if any. */
export const loopOf = (t: RunningCase | undefined): PromiseLoop | undefined => t && loops.get(t);
