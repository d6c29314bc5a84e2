/** The comparisons that the search has yet to work on, and which of them comes next. @module */
import type { Rng } from "../../picking/rng.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import type { Corpus, Entry } from "./corpus.ts";
import { Fields } from "./fields.ts";
import type { Hint } from "./hints.ts";
import { Neighbours } from "./neighbours.ts";
import { type Cases, Rewrites, some } from "./rewrites.ts";
import { solve } from "./solve.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The work on one site, starting from one entry. */
interface Task {
  readonly entry: Entry;
  cases?: Cases;
  /** Whether it will read the comparisons of its next case. */
  readsLog?: boolean;
  /** Its next case, which may depend on how the last one went. */
  next?: Tree | undefined;
}

interface Queue {
  readonly site: number;
  /** The newest is last, and is worked on first. */
  readonly tasks: Array<Task>;
  /** How many of its cases have run since one of them got further. */
  misses: number;
}

/** How many entries wait at one site. */
const MAX_TASKS = 2;

/** A site that has gone both ways before it is first worked on starts with this many misses. */
const HANDICAP = 12;

/** Stands for a site in the queue whose work is to try an entry's neighbours. */
const NEIGHBOURS = -1;

/** The agenda of one check. */
export class Agenda {
  private readonly queues = new Map<number, Queue>();
  /** The queues that have a task. */
  private readonly waiting = new Set<Queue>();
  /** No waiting queue has fewer misses than this, which saves looking at them for most cases. */
  private fewestMisses = 0;
  private running: { readonly queue: Queue; readonly task: Task } | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly corpus: Corpus,
    private readonly vocabulary: Vocabulary,
    private readonly rng: Rng,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  /** Whether the case that it has just proposed is one whose comparisons it will read. */
  get readsLog(): boolean {
    return this.running?.task.readsLog === true;
  }

  /** Plans to work on each comparison of `entry`. */
  add(entry: Entry): void {
    const isLarge = this.corpus.isLarge(entry.nodes);
    if (entry.hints === undefined) return;
    for (const { site } of [{ site: NEIGHBOURS }, ...entry.hints]) {
      const isOpen = this.corpus.comparisons.isOpen(site);
      if (isLarge && !isOpen && !(this.queues.get(site)?.misses! < HANDICAP)) continue;
      const queue = this.queues.get(site) ?? { site, tasks: [], misses: isOpen ? 0 : HANDICAP };
      if (queue.tasks.at(-1)?.entry === entry) continue;
      if (queue.tasks.push({ entry }) > MAX_TASKS) queue.tasks.shift();
      this.queues.set(site, queue);
      this.waiting.add(queue);
      this.fewestMisses = 0;
    }
  }

  /** The next case of the site that has missed least, if that is at most `maxMisses` times. */
  propose(maxMisses: number): Tree | undefined {
    while (this.fewestMisses <= maxMisses) {
      let best: Queue | undefined;
      for (const queue of this.waiting) if (!best || queue.misses <= best.misses) best = queue;
      this.fewestMisses = best?.misses ?? Infinity;
      if (best === undefined || best.misses > maxMisses) return undefined;
      const task = best.tasks[best.tasks.length - 1];
      if (task.cases === undefined) {
        task.cases = this.casesFor(task, best.site);
        task.next = task.cases.next().value;
      }
      if (task.next !== undefined) {
        this.running = { queue: best, task };
        return task.next;
      }
      best.tasks.pop();
      best.misses++;
      if (best.tasks.length === 0) this.waiting.delete(best);
    }
  }

  /** Called after every case, while the trace still holds it. `read` is its tree. */
  observe(read: Tree, gotFurther: boolean): void {
    if (this.running === undefined) return;
    const { queue, task } = this.running;
    this.running = undefined;
    const weight = this.corpus.isLarge(task.entry.nodes) ? 2 : 1;
    queue.misses = gotFurther ? Math.floor(queue.misses / 2) : queue.misses + weight;
    this.fewestMisses = Math.min(this.fewestMisses, queue.misses);
    task.next = task.cases!.next(read).value;
  }

  /** The likeliest changes come first, and so does the last comparison, where the case ended. */
  private *casesFor(task: Task, site: number): Cases {
    const [{ trace, rng }, { entry }] = [this, task];
    const hints = entry.hints!.filter((hint) => hint.site === site).reverse();
    const fields = new Fields(entry.tree);
    if (site === NEIGHBOURS) {
      task.readsLog = true;
      return yield* new Neighbours(trace, this.vocabulary, rng).of(fields);
    }
    const rewrites = new Rewrites(fields, entry.hints!, this.vocabulary, rng);
    const isOpen = (): boolean => this.corpus.comparisons.isOpen(site);
    for (const hint of hints) yield* rewrites.direct(hint);
    for (const hint of hints.slice(0, 2)) {
      const solved = solve(hint, fields, trace, this.vocabulary.scalesAt(site), rng);
      for (const cases of [solved, rewrites.guessed(hint), rewrites.grown(hint)]) {
        task.readsLog = cases === solved;
        if (isOpen() || rng.chance(0.2)) yield* cases;
      }
      if (hint.seen !== undefined || hint.relation === "member") continue;
      // The value may be a missing property that no probe saw, such as that of a call's result.
      for (const name of some(this.vocabulary.wordsAt(site).names, 4, rng)) {
        const member: Hint = { ...hint, relation: "member", wanted: [name] };
        yield* rewrites.grown(member);
        yield* rewrites.guessed(member);
      }
    }
  }
}
