/** The tasks of a check's fibers under `Effect.runSync`, where no timer can cut a case off. @module */
import type * as Scheduler from "effect/Scheduler";
import { now } from "./real_time.ts";

/** A scheduler whose fibers all share one queue, which runs only until a deadline. */
export class SyncQueue implements Scheduler.Scheduler {
  readonly executionMode = "sync";
  private readonly queue: Scheduler.SchedulerDispatcher;
  private deadline = Infinity;
  private overdue: Array<() => void> = [];

  constructor(private readonly outer: Scheduler.Scheduler) {
    this.queue = outer.makeDispatcher();
  }

  readonly shouldYield: Scheduler.Scheduler["shouldYield"] = (fiber) =>
    this.outer.shouldYield(fiber);

  readonly makeDispatcher = (): Scheduler.SchedulerDispatcher => ({
    scheduleTask: (task, priority) => {
      if (now() < this.deadline) this.queue.scheduleTask(task, priority);
      else this.overdue.push(() => this.queue.scheduleTask(task, priority));
    },
    flush: () => this.queue.flush(),
  });

  /** Runs tasks until none is left, or for `millis`. True if none is left. */
  drain(millis: number): boolean {
    this.deadline = now() + millis;
    for (const schedule of this.overdue.splice(0)) schedule();
    this.queue.flush();
    this.deadline = Infinity;
    return this.overdue.length === 0;
  }
}
