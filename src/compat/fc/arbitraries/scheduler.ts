/** A scheduler of promises that the predicate steps. It draws its order as `Race.promises` does. @module */
import { TaskOrder } from "../../../decisions/task_order.ts";
import { UsageError } from "../../../usage.ts";
import { escapeLine } from "../../../value/escape.ts";
import { cloneMethod } from "../../shrink_paths.ts";
import type { Arbitrary } from "../arbitrary.ts";
import { stringify } from "../stringify.ts";
import { described, perRun } from "./stateful.ts";

/** Wraps the release of a task, as React's `act` does. */
export type SchedulerAct = (release: () => Promise<void>) => Promise<void>;

/** The constraints of `scheduler`. */
export type SchedulerConstraints = { act?: (release: () => Promise<void>) => Promise<unknown> };

/** A step of `scheduleSequence`. */
export type SchedulerSequenceItem<Meta = unknown> =
  | { builder: () => Promise<unknown>; label: string; metadata?: Meta }
  | (() => Promise<unknown>);

/** A task, and what has become of it. */
export interface SchedulerReportItem<Meta = unknown> {
  status: "resolved" | "rejected" | "pending";
  schedulingType: "promise" | "function" | "sequence";
  taskId: number;
  label: string;
  metadata?: Meta;
  outputValue?: string;
}

type Progress = { done: boolean; faulty: boolean };

/** Holds promises back until it is asked to release them, in an order that it chooses. */
export interface Scheduler<Meta = unknown> {
  schedule<T>(task: Promise<T>, label?: string, metadata?: Meta, act?: SchedulerAct): Promise<T>;
  scheduleFunction<Args extends Array<unknown>, T>(
    call: (...args: Args) => Promise<T>,
    act?: SchedulerAct,
  ): (...args: Args) => Promise<T>;
  /** Each item starts after the one before it, and no other task is released while it runs. */
  scheduleSequence(
    items: ReadonlyArray<SchedulerSequenceItem<Meta>>,
    act?: SchedulerAct,
  ): Progress & { task: Promise<Progress> };
  count(): number;
  waitOne(act?: SchedulerAct): Promise<void>;
  waitNext(count: number, act?: SchedulerAct): Promise<void>;
  waitAll(act?: SchedulerAct): Promise<void>;
  waitIdle(act?: SchedulerAct): Promise<void>;
  waitFor<T>(task: Promise<T>, act?: SchedulerAct): Promise<T>;
  report(): Array<SchedulerReportItem<Meta>>;
}

interface Task<Meta> {
  readonly item: SchedulerReportItem<Meta>;
  readonly release: () => Promise<void>;
}

type Order<Meta> = Pick<TaskOrder<Task<Meta>>, "add" | "take" | "size">;

/** Lets the code that a release woke run on to its next task. Timers may be fake, so it uses none. */
async function drainMicrotasks(): Promise<void> {
  for (let tick = 0; tick < 50; tick++) await undefined;
}

const MANY_TASKS = 8;

const direct: SchedulerAct = (release) => release();

function makeScheduler<Meta>(order: Order<Meta>, outerAct: SchedulerConstraints["act"] = direct) {
  const pending = new Set<SchedulerReportItem<Meta>>();
  const released: Array<SchedulerReportItem<Meta>> = [];
  /** Those who wait for a task to be added. */
  const sleepers: Array<() => void> = [];
  let count = 0;

  function add<T>(
    about: Pick<SchedulerReportItem<Meta>, "schedulingType" | "label" | "metadata">,
    start: () => PromiseLike<T>,
    settle: (isRejected: boolean, output: unknown) => void,
    act = direct,
  ): void {
    const item: SchedulerReportItem<Meta> = { status: "pending", taskId: ++count, ...about };
    const end = (status: "resolved" | "rejected") => (output: unknown): void => {
      item.status = status;
      if (output !== undefined) item.outputValue = stringify(output);
      settle(status === "rejected", output);
    };
    const run = (): Promise<void> =>
      Promise.resolve(start()).then(end("resolved"), end("rejected"));
    pending.add(item);
    order.add({ item, release: () => act(run) });
    for (const wake of sleepers.splice(0)) wake();
  }

  function hold<T>(about: Parameters<typeof add>[0], task: Promise<T>, act?: SchedulerAct) {
    // A rejection that comes before the release is not unhandled: it is only held back.
    if (task instanceof Promise) task.catch(() => {});
    return new Promise<T>((resolve, reject) =>
      add(
        about,
        () => task,
        (isRejected, output) => (isRejected ? reject : resolve)(output as T),
        act,
      )
    );
  }

  async function releaseOne(act = direct): Promise<void> {
    const task = order.take();
    if (task === undefined) throw new UsageError("No task scheduled");
    pending.delete(task.item);
    released.push(task.item);
    await outerAct(() => act(task.release));
  }

  async function releaseUntil(isDone: () => boolean, act?: SchedulerAct): Promise<void> {
    for (await drainMicrotasks(); !isDone();) {
      await (order.size > 0 ? releaseOne(act) : new Promise<void>((wake) => sleepers.push(wake)));
      // Draining is most of the cost of a task, and adds little while there are many to choose from.
      if (order.size <= MANY_TASKS || isDone()) await drainMicrotasks();
    }
  }

  const waitIdle = (act?: SchedulerAct): Promise<void> => releaseUntil(() => order.size === 0, act);

  const scheduler: Scheduler<Meta> = {
    schedule: (task, label = "", metadata, act) =>
      hold({ schedulingType: "promise", label, metadata }, task, act),
    scheduleFunction: (call, act) => (...args) => {
      const label = `${call.name}(${args.map(stringify).join(",")})`;
      return hold({ schedulingType: "function", label }, call(...args), act);
    },
    scheduleSequence(items, act) {
      const progress = { done: false, faulty: false };
      const task = new Promise<Progress>((resolve) => {
        function from(index: number, faulty: boolean): void {
          const item = items[index];
          if (faulty || item === undefined) {
            Object.assign(progress, { done: !faulty, faulty });
            return resolve({ done: !faulty, faulty });
          }
          const { builder, label, metadata } = typeof item === "function"
            ? { builder: item, label: item.name, metadata: undefined }
            : item;
          const next = (isRejected: boolean): void => from(index + 1, isRejected);
          add(
            { schedulingType: "sequence", label, metadata },
            async () => await builder(),
            next,
            act,
          );
        }
        from(0, false);
      });
      return Object.assign(progress, { task });
    },
    count: () => order.size,
    waitOne: (act) => releaseOne(act).then(drainMicrotasks),
    waitIdle,
    waitAll: waitIdle,
    waitNext(count, act) {
      const goal = released.length + count;
      return releaseUntil(() => released.length >= goal, act);
    },
    async waitFor(task, act) {
      let isSettled = false;
      // `then` is called once, since some clients send their request each time.
      const result = Promise.resolve(task);
      const end = (): void => {
        isSettled = true;
        for (const wake of sleepers.splice(0)) wake();
      };
      result.then(end, end);
      await releaseUntil(() => isSettled, act);
      return result;
    },
    report: () => [...released, ...pending].map((item) => ({ ...item })),
  };
  return described(
    scheduler,
    () => `schedulerFor()\`\n${scheduler.report().map(lineOf).join("\n")}\``,
  );
}

/** A line of the template that `schedulerFor` reads. */
function lineOf(
  { taskId, schedulingType, label, status, outputValue }: SchedulerReportItem,
): string {
  const output = outputValue === undefined ? "" : ` with value ${outputValue}`;
  const text = escapeLine(`${schedulingType}${label && `::${label}`} ${status}${output}`);
  return `-> [task\${${taskId}}] ${text.replace(/[`\\]|\$\{/g, "\\$&")}`;
}

/** A scheduler. It shrinks towards releasing tasks in the order in which they were scheduled. */
export const scheduler = <Meta = unknown>(
  constraints?: SchedulerConstraints,
): Arbitrary<Scheduler<Meta>> =>
  perRun((cursor) => makeScheduler<Meta>(new TaskOrder(cursor), constraints?.act));

function fixedOrder<Meta>(taskIds: ReadonlyArray<number>): Order<Meta> {
  const [tasks, left] = [new Map<number, Task<Meta>>(), [...taskIds]];
  return {
    get size() {
      return tasks.size;
    },
    add: (task) => void tasks.set(task.item.taskId, task),
    take() {
      if (tasks.size === 0) return undefined;
      const id = left.shift();
      const task = tasks.get(id!);
      if (tasks.delete(id!)) return task;
      const problem = id === undefined
        ? "has too few tasks"
        : `names task ${id}, which is not pending`;
      throw new UsageError(`fc.schedulerFor: the order ${problem}`);
    },
  };
}

/** A scheduler with a fixed order: a list of task numbers, or the template that a report shows. */
export function schedulerFor<Meta = unknown>(
  constraints?: SchedulerConstraints,
): (template: TemplateStringsArray, ...taskIds: Array<number>) => Scheduler<Meta>;
export function schedulerFor<Meta = unknown>(
  taskIds: ReadonlyArray<number>,
  constraints?: SchedulerConstraints,
): Scheduler<Meta>;
export function schedulerFor(first?: unknown, constraints?: SchedulerConstraints): unknown {
  if (!Array.isArray(first)) {
    return (_: unknown, ...taskIds: Array<number>) => schedulerFor(taskIds, first ?? undefined);
  }
  const fixed = makeScheduler(fixedOrder(first), constraints?.act);
  return Object.assign(fixed, { [cloneMethod]: () => schedulerFor(first, constraints) });
}
