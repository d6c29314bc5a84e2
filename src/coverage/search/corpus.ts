/**
 * The cases that a guided search keeps. Each goal, such as "this branch ran twice", is held by the
 * one best case that met it, and a case is dropped when it holds no goal. So the corpus is always
 * minimal, and its size is bounded by the size of the code.
 * @module
 */
import type { Rng } from "../../picking/rng.ts";
import { type Tree, walk } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import { distance, outcomeOf } from "./distance.ts";
import { type Hint, hintsOf, isComparison } from "./hints.ts";
import { literalOf } from "./operands.ts";

/** A case that is kept. */
export interface Entry {
  readonly tree: Tree;
  readonly hints: ReadonlyArray<Hint>;
  /** Its nodes and its hints, as a measure of the memory that it takes. */
  readonly size: number;
  /** Its nodes and the branches it ran. Time would make a search differ from run to run. */
  readonly cost: number;
  /** How many goals it holds. */
  holds: number;
}

interface Goal {
  holder: Entry;
  /** Lower is better. Of two cases with one score, the cheaper is better. */
  score: number;
  /** How many cases met it or were made from its holder. A goal with few is a rare one. */
  uses: number;
}

/** A branch has a goal for running 1, 2, 3, 4 to 7, 8 to 31 and more times, and for most times. */
const [MOST_TIMES, GOALS_PER_BRANCH] = [6, 7];

const bucketOf = (count: number): number =>
  count < 4 ? count - 1 : count < 8 ? 3 : count < 32 ? 4 : 5;

/** Running a branch more often than this earns nothing, so that cases do not grow for ever. */
const MAX_COUNT = 32;

/** The greatest size of one entry, and of all together. The latter is about 150 MB. */
const [MAX_ENTRY_SIZE, MAX_SIZE] = [200_000, 1_000_000];

/** The value in `outcomes` of a site that has gone both ways. */
const BOTH = 3;

/** How many goals are drawn, of which the rarest is taken. */
const TOURNAMENT = 4;

/** The corpus of one check. */
export class Corpus {
  readonly entries: Set<Entry> = new Set();
  /** The branches that have run, in the order in which they first did. */
  readonly branches: Array<number> = [];
  private size = 0;
  private readonly goals: Array<Goal> = [];
  private readonly branchGoals: Array<Goal | undefined> = [];
  private readonly siteGoals: Array<Goal | undefined> = [];
  /** For each site, a bit for each result that it has had. */
  private readonly outcomes: Array<number> = [];
  /** The goals that the current case wins: the list, the place in it, and the score. */
  private readonly wins: Array<readonly [Array<Goal | undefined>, number, number]> = [];

  constructor(private readonly trace: Trace) {}

  /** Whether the comparison or search at `site` has yet to go both ways. */
  isOpen(site: number): boolean {
    return this.outcomes[site] !== BOTH;
  }

  /** An entry to mutate, with a bias towards the rare goals. There must be one. */
  pick(rng: Rng): Entry {
    let rarest = rng.among(this.goals);
    for (let i = 1; i < TOURNAMENT; i++) {
      const goal = rng.among(this.goals);
      if (goal.uses < rarest.uses) rarest = goal;
    }
    rarest.uses++;
    return rarest.holder;
  }

  /**
   * Keeps the case that has just ended, if it wins a goal. Gives its entry if it got further than
   * any case before, and was not merely cheaper.
   */
  offer(tree: Tree): Entry | undefined {
    const { trace, wins } = this;
    let [nodes, steps] = [0, 0];
    walk(tree, () => ++nodes <= MAX_ENTRY_SIZE);
    for (let i = 0; i < trace.takenCount; i++) steps += trace.counts[trace.taken[i]];
    const cost = nodes + steps / 64;
    this.makeRoom();
    wins.length = 0;
    const isFurther = [this.judgeBranches(cost), this.judgeComparisons(cost)].includes(true);
    if (wins.length === 0 || nodes > MAX_ENTRY_SIZE) return undefined;
    // A full corpus still takes a cheaper case, which soon frees more than it takes.
    if (this.size + nodes > (isFurther ? MAX_SIZE : 1.2 * MAX_SIZE)) return undefined;

    const hints = hintsOf(trace, (site) => this.outcomes[site] = BOTH);
    const entry = { tree, hints, size: nodes + hints.length, cost, holds: 0 };
    this.entries.add(entry);
    this.size += entry.size;
    for (const [goals, place, score] of wins) this.award(goals, place, score, entry);
    return isFurther ? entry : undefined;
  }

  /** Keeps a seed that the user gave, whatever it covers. */
  pin(tree: Tree): void {
    let nodes = 0;
    walk(tree, () => ++nodes <= MAX_ENTRY_SIZE);
    if (nodes > MAX_ENTRY_SIZE || this.size + nodes > MAX_SIZE / 2) return;
    const holder = { tree, hints: hintsOf(this.trace, () => {}), size: nodes, cost: 0, holds: 1 };
    this.entries.add(holder);
    this.size += nodes;
    this.goals.push({ holder, score: 0, uses: 0 });
  }

  /** More files may have been loaded. Lists without gaps are faster to read. */
  private makeRoom(): void {
    const { trace, branchGoals, siteGoals, outcomes } = this;
    while (branchGoals.length < GOALS_PER_BRANCH * trace.fileOf.length) branchGoals.push(undefined);
    while (siteGoals.length < trace.sites.length) siteGoals.push(undefined), outcomes.push(0);
  }

  private judgeBranches(cost: number): boolean {
    const { trace: { taken, takenCount, counts }, branchGoals } = this;
    let isFurther = false;
    for (let i = 0; i < takenCount; i++) {
      const [first, count] = [GOALS_PER_BRANCH * taken[i], counts[taken[i]]];
      const place = first + bucketOf(count);
      const goal = branchGoals[place];
      if (goal !== undefined) goal.uses++;
      if (this.contest(branchGoals, place, 0, cost)) isFurther = true;
      if (count <= 4) continue;
      const score = -Math.min(count, MAX_COUNT);
      if (this.contest(branchGoals, first + MOST_TIMES, score, cost)) isFurther = true;
    }
    return isFurther;
  }

  private judgeComparisons(cost: number): boolean {
    const { trace, outcomes } = this;
    let isFurther = false;
    for (let i = 0; i < trace.logCount; i++) {
      const site = trace.logSites[i];
      if (outcomes[site] === BOTH) continue;
      const { operation, constants } = trace.sites[site];
      if (!isComparison(operation)) continue;
      const a = literalOf(trace.logValues[i]);
      const b = constants === undefined ? literalOf(trace.logOthers[i]) : constants[0];
      if (b === undefined) continue;
      if (a !== undefined) outcomes[site] |= outcomeOf(operation, a, b) ? 1 : 2;
      const score = outcomes[site] === BOTH ? -1 : distance(a, b, trace.logValues[i]);
      if (this.contest(this.siteGoals, site, score, cost)) isFurther = true;
    }
    return isFurther;
  }

  /** Notes a win, if it is one, and says whether the score is the best so far. */
  private contest(
    goals: Array<Goal | undefined>,
    at: number,
    score: number,
    cost: number,
  ): boolean {
    const goal = goals[at];
    const isBest = goal === undefined || score < goal.score;
    if (isBest || (score === goal.score && cost < goal.holder.cost)) {
      this.wins.push([goals, at, score]);
    }
    return isBest;
  }

  private award(goals: Array<Goal | undefined>, place: number, score: number, entry: Entry): void {
    const goal = goals[place];
    // One site can be won twice by a case, and the better score must stand.
    if (goal !== undefined && score > goal.score) return;
    entry.holds++;
    if (goal === undefined) {
      if (goals === this.branchGoals) this.noteBranch(Math.floor(place / GOALS_PER_BRANCH));
      this.goals.push(goals[place] = { holder: entry, score, uses: 0 });
      return;
    }
    if (--goal.holder.holds === 0) {
      this.entries.delete(goal.holder);
      this.size -= goal.holder.size;
    }
    if (score < goal.score) goal.uses = 0;
    [goal.holder, goal.score] = [entry, score];
  }

  private noteBranch(branch: number): void {
    const goals = this.branchGoals.slice(
      GOALS_PER_BRANCH * branch,
      GOALS_PER_BRANCH * (branch + 1),
    );
    if (goals.every((goal) => goal === undefined)) this.branches.push(branch);
  }
}
