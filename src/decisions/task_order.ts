/**
 * The order in which pending tasks run, for code that has no fibers. The default is first in, first
 * out. As with fibers, the tree holds a list of switches: each holds one task back while a number
 * of others run. Any order can be written that way, and the shortest list is the fewest
 * reorderings.
 * @module
 */
import type { Rng } from "../picking/rng.ts";
import type { Cursor } from "../tree/cursor.ts";
import { Decision, DecisionList, DecisionRecord } from "./decisions.ts";

/** The most switches in one order. */
const MAX_SWITCHES = 4096;

/** The most tasks that a held task waits for. The limit lets a program that polls for it end. */
const LONGEST_HOLD = 1000;

const lengths = new Decision(MAX_SWITCHES);

/** The samples of a switch. */
const parts = {
  chain: new Decision(2 ** 32),
  step: new Decision(2 ** 32),
  /** How far the hold falls short of the longest. A longer one often makes others unnecessary. */
  earliness: new Decision(LONGEST_HOLD - 1),
};

/** Picks how many tasks run before the next one of `chain`, given how many others could run now. */
type Tactic = (others: number, chain: number) => number;

/** The geometric holds come close to picking any pending task with equal chance. */
const evenly = (rng: Rng): Tactic => (others) =>
  Math.floor(Math.log(1 - rng.fraction()) / Math.log(1 - 1 / (others + 1)));

/** Holds half of all tasks, long enough for another chain to make a few calls. */
const longHolds = (rng: Rng): Tactic => (others) =>
  others > 0 && rng.chance(0.5) ? rng.int(1, 6 * others) : 0;

/** Makes a few tasks slow, and leaves the rest in order. */
function fewSlow(rng: Rng): Tactic {
  const chance = 2 ** -(1 + 2.5 * rng.fraction());
  let left = rng.among([1, 1, 2, 3, Infinity]);
  return () =>
    rng.chance(chance) && left-- > 0 ? rng.among([LONGEST_HOLD, LONGEST_HOLD, rng.int(1, 16)]) : 0;
}

/**
 * Makes every task of one chain slow, as a bad connection does. Its calls then fall at several
 * points within the work of the others, which independent holds seldom bring about.
 */
function slowChain(rng: Rng): Tactic {
  const slowness = rng.int(2, 6);
  let slow: number | undefined;
  return (others, chain) => {
    if (slow === undefined && rng.chance(0.4)) slow = chain;
    return chain === slow ? rng.int(0, slowness * Math.max(others, 1)) : 0;
  };
}

/** Each tactic is listed as often as it is to be used. */
const tactics = [evenly, longHolds, longHolds, fewSlow, fewSlow, slowChain, slowChain];

interface Pending<Task> {
  readonly task: Task;
  readonly chain: number;
  readonly step: number;
  /** For a held task: how many tasks will have been taken when its hold ends. */
  until: number;
}

/** A queue whose next task is drawn from the sample tree, when it is asked for. */
export class TaskOrder<Task> {
  /** Called for a held task when another is first taken before it. */
  onOvertaken: ((task: Task) => void) | undefined = undefined;
  private readonly list: DecisionList;
  private readonly tactic: Tactic | undefined;
  /** The holds that the tree gives, by chain and step. */
  private readonly holds = new Map<string, number>();
  /** The tasks that were never held, from `head` on. */
  private waiting: Array<Pending<Task>> = [];
  private head = 0;
  /** Sorted by `until`. */
  private readonly held: Array<Pending<Task>> = [];
  private notOvertaken: Array<Pending<Task>> = [];
  private chains = 0;
  /** The task that was taken last, until another has been added. */
  private cause: Pending<Task> | undefined = undefined;
  private taken = 0;

  constructor(cursor: Cursor) {
    const list = this.list = new DecisionList(cursor.next(), lengths);
    const { rng } = cursor.picker;
    this.tactic = list.fresh ? rng.among(tactics)(rng) : undefined;
    while (!list.fresh && list.hasNext) {
      const { chain, step, earliness } = new DecisionRecord(list.next(), parts).values;
      this.holds.set(`${chain} ${step}`, LONGEST_HOLD - earliness);
    }
  }

  get size(): number {
    return this.waiting.length - this.head + this.held.length;
  }

  /**
   * A switch names its task by `chain` and `step`, which must be unique together. Tasks that follow
   * from one another share a chain, so that a switch keeps its meaning when others are deleted. By
   * default, the first task that is added after one was taken continues the chain of that one.
   */
  add(
    task: Task,
    chain: number = this.cause?.chain ?? this.chains++,
    step: number = (this.cause?.step ?? -1) + 1,
  ): void {
    this.cause = undefined;
    this.waiting.push({ task, chain, step, until: 0 });
  }

  /**
   * Removes the task that runs next. Without `mayWait` there is one unless the queue is empty. With
   * it, the caller has something else to do, and gets undefined while every task is held.
   */
  take(mayWait = false): Task | undefined {
    const next = this.cause = this.next(mayWait);
    if (next === undefined) return undefined;
    this.taken++;
    for (const held of this.notOvertaken) if (held !== next) this.onOvertaken?.(held.task);
    this.notOvertaken = [];
    return next.task;
  }

  /** Removes all tasks, and draws nothing. */
  takeAll(): Array<Task> {
    const all = [...this.held.splice(0), ...this.waiting.splice(this.head)];
    return all.map(({ task }) => task);
  }

  private next(mayWait: boolean): Pending<Task> | undefined {
    const { held } = this;
    if (held[0]?.until <= this.taken) return held.shift();
    while (this.head < this.waiting.length) {
      const first = this.waiting[this.head++];
      if (this.head === this.waiting.length) [this.waiting, this.head] = [[], 0];
      const hold = mayWait || this.size > 0 ? this.holdOf(first, mayWait) : 0;
      if (hold === 0) return first;
      first.until = this.taken + hold;
      held.splice(held.findLastIndex(({ until }) => until <= first.until) + 1, 0, first);
      this.notOvertaken.push(first);
    }
    return mayWait ? undefined : held.shift();
  }

  private holdOf({ chain, step }: Pending<Task>, mayWait: boolean): number {
    const { list, tactic } = this;
    if (tactic === undefined) return this.holds.get(`${chain} ${step}`) ?? 0;
    const others = this.waiting.length - this.head + Number(mayWait);
    const hold = list.hasNext ? Math.min(tactic(others, chain), LONGEST_HOLD) : 0;
    if (hold === 0) return 0;
    new DecisionRecord(list.next(), parts, { chain, step, earliness: LONGEST_HOLD - hold });
    return hold;
  }
}
