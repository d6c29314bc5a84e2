/**
 * The cases that a guided search keeps. Each goal, such as "this branch ran twice", is held by the
 * one best case that met it, and a case is dropped when it holds no goal. So the corpus is always
 * minimal, and its size is bounded by the size of the code.
 * @module
 */
import type { Rng } from "../../picking/rng.ts";
import type { Tree } from "../../tree/tree.ts";
import { grown, type Trace } from "../trace.ts";
import { Comparisons, GOALS_PER_SITE } from "./comparisons.ts";
import { type Hint, hintsOf } from "./hints.ts";

/** A case that is kept. */
export interface Entry {
  readonly tree: Tree;
  readonly nodes: number;
  /** Undefined until it has run with all its comparisons logged. */
  hints: ReadonlyArray<Hint> | undefined;
  /** Its strings, once another case has borrowed one. */
  texts: ReadonlyArray<string> | undefined;
  /** How many goals it holds. */
  holds: number;
}

/** The goals of a branch: to run at all, at least 2, 4 and 8 times, and as often as possible. */
const [MOST_TIMES, GOALS_PER_BRANCH] = [4, 5];

/** Running a branch more often than this earns nothing, so that cases do not grow for ever. */
const MAX_COUNT = 32;

/** The most nodes in one entry, and the most nodes and hints in all. The latter is about 150 MB. */
const [MAX_NODES, MAX_SIZE] = [200_000, 1_000_000];

/** Goals by number. They are in typed arrays because every case is compared with hundreds. */
class Goals {
  /** The goals that have been met. */
  readonly met: Array<number> = [];
  readonly holders: Map<number, Entry> = new Map();
  /** Higher is better, and 0 is a goal that has not been met. */
  scores: Float64Array = new Float64Array(0);
  /** The holder's nodes and the branches it ran. Time would make a search differ between runs. */
  costs: Float64Array = new Float64Array(0);
  /** How many cases met the goal or were made from its holder. A goal with few is a rare one. */
  uses: Float64Array = new Float64Array(0);
  /** The goals that the current case wins, each followed by its score. */
  readonly wins: Array<number> = [];
  /** Whether it has a better score for one of them, and is not merely cheaper. */
  isFurther = false;

  /** Starts to judge a case. */
  reset(count: number): void {
    if (this.wins.length > 0) this.wins.length = 0;
    this.isFurther = false;
    if (count <= this.scores.length) return;
    [this.scores, this.costs, this.uses] = [this.scores, this.costs, this.uses]
      .map((array) => grown(array, count));
  }

  contest(goal: number, score: number, cost: number): void {
    const best = this.scores[goal];
    if (score > best) this.isFurther = true;
    else if (score < best || cost >= this.costs[goal]) return;
    this.wins.push(goal, score);
  }

  /** Gives the goals that were won to `entry`, and calls `release` with each earlier holder. */
  award(entry: Entry, cost: number, release: (entry: Entry) => void): void {
    const { wins, scores, holders } = this;
    for (let i = 0; i < wins.length; i += 2) {
      const [goal, score] = [wins[i], wins[i + 1]];
      // A case can win one goal twice, and the better score must stand.
      if (score < scores[goal]) continue;
      entry.holds++;
      if (scores[goal] === 0) this.met.push(goal);
      else release(holders.get(goal)!);
      if (score > scores[goal]) this.uses[goal] = 0;
      holders.set(goal, entry);
      scores[goal] = score;
      this.costs[goal] = cost;
    }
  }

  /** The holder of the rarest and cheapest of a few random goals. */
  pick(rng: Rng): Entry {
    const { met, uses, costs } = this;
    let [best, least] = [0, Infinity];
    for (let i = 0; i < 4; i++) {
      const goal = rng.among(met);
      const weight = (uses[goal] + 20) * costs[goal];
      if (weight < least) [best, least] = [goal, weight];
    }
    uses[best]++;
    return this.holders.get(best)!;
  }
}

function countNodes(root: Tree): number {
  let count = 1;
  for (const stack = [root]; stack.length > 0;) {
    const { children } = stack.pop()!;
    count += children.length;
    for (const child of children) if (child.children.length > 0) stack.push(child);
  }
  return count;
}

/** The corpus of one check. */
export class Corpus {
  readonly entries: Set<Entry> = new Set();
  /** The branches that have run, in the order in which they first did. */
  readonly branches: Array<number> = [];
  /**
   * A case with this many more nodes than the smallest one is kept only for a new branch or a closer
   * comparison. Small cases are quicker, and a random change to one is likelier to matter.
   */
  allowance = 8;
  /** How many entries have been added. */
  changes = 0;
  /** Whether the last case was kept for getting further than any before, not for being cheaper. */
  gotFurther = false;
  private smallest = Infinity;
  private size = 0;
  private readonly branchGoals = new Goals();
  private readonly siteGoals = new Goals();
  private readonly seeds: Array<Entry> = [];
  readonly comparisons: Comparisons;

  constructor(private readonly trace: Trace) {
    this.comparisons = new Comparisons(trace);
  }

  isLarge(nodes: number): boolean {
    return nodes > this.smallest + this.allowance;
  }

  /** An entry to mutate. There must be one. */
  pick(rng: Rng): Entry {
    const { branchGoals, siteGoals, seeds } = this;
    if (seeds.length > 0 && (branchGoals.met.length === 0 || rng.chance(0.1))) {
      return rng.among(seeds);
    }
    const isSite = siteGoals.met.length > 0 && (branchGoals.met.length === 0 || rng.chance(0.3));
    return (isSite ? siteGoals : branchGoals).pick(rng);
  }

  /** Keeps the case that has just ended, if it wins a goal or is a seed of the user's. */
  offer(tree: Tree, isSeed: boolean, winsTies: boolean): Entry | undefined {
    const { trace, branchGoals, siteGoals } = this;
    this.gotFurther = false;
    const nodes = countNodes(tree);
    if (nodes < this.smallest) this.smallest = nodes;
    let steps = 0;
    for (let i = 0; i < trace.takenCount; i++) steps += trace.counts[trace.taken[i]];
    // Rounding keeps out the many cases that are only a little cheaper.
    const cost = nodes + Math.floor(steps / 256);
    const bid = winsTies ? cost - 0.5 : cost;
    this.judgeBranches(bid, this.isLarge(nodes));
    siteGoals.reset(GOALS_PER_SITE * trace.sites.length);
    this.comparisons.judge(siteGoals, bid);
    if (!isSeed && branchGoals.wins.length + siteGoals.wins.length === 0) return undefined;
    const isFurther = isSeed || branchGoals.isFurther || siteGoals.isFurther;
    // A full corpus still takes a cheaper case, which soon frees more than it takes.
    const room = (isSeed ? 0.5 : isFurther ? 1 : 1.2) * MAX_SIZE - this.size;
    if (nodes > Math.min(room, MAX_NODES)) return undefined;

    const entry = { tree, nodes, hints: undefined, texts: undefined, holds: isSeed ? 1 : 0 };
    if (isSeed) this.seeds.push(entry);
    this.entries.add(entry);
    this.changes++;
    this.size += nodes;
    const known = branchGoals.met.length;
    for (const goals of [branchGoals, siteGoals]) goals.award(entry, cost, this.release);
    for (const goal of branchGoals.met.slice(known)) {
      if (goal % GOALS_PER_BRANCH === 0) this.branches.push(goal / GOALS_PER_BRANCH);
    }
    this.gotFurther = isFurther;
    return entry;
  }

  /** Gives `entry` its hints. It must be the case that has just ended, with every site logged. */
  explain(entry: Entry): ReadonlyArray<Hint> {
    const hints = hintsOf(this.trace, (site) => this.comparisons.close(site));
    if (entry.holds > 0) this.size += hints.length - (entry.hints?.length ?? 0);
    return entry.hints = hints;
  }

  private readonly release = (entry: Entry): void => {
    if (--entry.holds > 0) return;
    this.entries.delete(entry);
    this.size -= entry.nodes + (entry.hints?.length ?? 0);
  };

  private judgeBranches(cost: number, isLarge: boolean): void {
    const { trace: { taken, takenCount, counts, fileOf }, branchGoals: goals } = this;
    goals.reset(GOALS_PER_BRANCH * fileOf.length);
    const { uses, costs, scores } = goals;
    // This loop runs for every branch of every case, so it asks `contest` only about likely wins.
    for (let i = 0; i < takenCount; i++) {
      const first = GOALS_PER_BRANCH * taken[i];
      const count = counts[taken[i]];
      uses[first]++;
      if (cost < costs[first] || costs[first] === 0) goals.contest(first, 1, cost);
      if (count === 1 || isLarge) continue;
      const goal = first + (count < 4 ? 1 : count < 8 ? 2 : 3);
      uses[goal]++;
      if (cost < costs[goal] || costs[goal] === 0) goals.contest(goal, 1, cost);
      if (count > 2 && count >= scores[first + MOST_TIMES]) {
        goals.contest(first + MOST_TIMES, Math.min(count, MAX_COUNT), cost);
      }
    }
  }
}
