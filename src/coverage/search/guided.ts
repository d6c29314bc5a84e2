/** The strategy that follows coverage. docs/coverage.md describes it. @module */
import { mixKey, Rng } from "../../picking/rng.ts";
import type { CaseReport } from "../../property/run/plan.ts";
import type { Progress, Proposal, Strategy } from "../../property/search/strategy.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import { Agenda } from "./agenda.ts";
import { Corpus, type Entry } from "./corpus.ts";
import { Fields } from "./fields.ts";
import { Mutator } from "./mutator.ts";
import { Rewrites } from "./rewrites.ts";
import { Vocabulary } from "./vocabulary.ts";

/** Until this many cases have run, most are fresh, since a short run needs their variety. */
const SHORT_RUN = 200;

/**
 * Until this many cases have run, every comparison is logged. Later, few cases are kept, so it is
 * quicker to log only the sites that can still earn a score, and to run a kept case a second time.
 */
const FULLY_LOGGED = 1000;

/** After this many cases that got no further, more of the cases are fresh. */
const STALE = 2000;

/**
 * The share of cases of each kind, and how many mutants are made from an entry before another is
 * picked. Of the mutants, `hinted` write a compared value, and `scored` have their comparisons logged.
 */
const EARLY = { fresh: 0.06, stale: 0.4, agenda: 0.3, hinted: 0.15, scored: 1, burst: 6 };

/** The shares in code of many branches. There, random mutants gain as much, and are quicker. */
const LATE = { fresh: 0.01, stale: 0.03, agenda: 0.08, hinted: 0.04, scored: 0.125, burst: 24 };
const MANY_BRANCHES = 100;

/** A comparison that has missed at most this often is worked on at the early rate in any code. */
const FEW_MISSES = 8;

/** The guided search of one check. */
export class Guided implements Strategy {
  readonly readsTrees = true;
  readonly corpus: Corpus;
  private readonly rng: Rng;
  private readonly vocabulary: Vocabulary;
  private readonly agenda: Agenda;
  private readonly mutator: Mutator;
  /** Trees to run as they are, the next one last. */
  private readonly queue: Array<Tree> = [];
  /** The user's seeds that have yet to run. */
  private readonly seeds = new Set<Tree>();
  private parent: { readonly entry: Entry; readonly fields: Fields; left: number } | undefined;
  /** An entry that is run again in order to learn its hints, and whether it goes on the agenda. */
  private unexplained: { readonly entry: Entry; readonly isNew: boolean } | undefined;
  /** Which sites the next case logs. */
  private logs: "all" | "unfinished" | "none" = "all";
  /**
   * A second search that starts from nothing, and proposes the cases for a while when this one is
   * stuck. The case that came closest may be a dead end, such as a number at its bound.
   */
  private restart: Guided | undefined;
  private lastRestart = 0;
  private cases = 0;
  private lastGain = 0;
  /** The cases since the last gain, or since the corpus began to take larger ones. */
  private idle = 0;
  private knownBranches = 0;
  private wasGuided = false;
  /** Whether the property has called `t.cover`, whose shares are those of the generators alone. */
  private isCounting = false;

  /** Unless `respectsShares` is false, a property that calls `t.cover` gets only fresh cases. */
  constructor(
    private readonly trace: Trace,
    seed: number,
    private readonly respectsShares = true,
  ) {
    const rng = this.rng = new Rng(mixKey(1, seed));
    this.corpus = new Corpus(trace);
    this.vocabulary = new Vocabulary(trace, rng);
    this.agenda = new Agenda(trace, this.corpus, this.vocabulary, rng);
    this.mutator = new Mutator(this.corpus, this.vocabulary, rng);
  }

  /** The trees of the corpus, and those that wait to be run. */
  get trees(): Array<Tree> {
    return [...Array.from(this.corpus.entries, ({ tree }) => tree), ...this.queue];
  }

  /** Has saved trees run soon. Each is kept if it still wins a goal. */
  adopt(trees: ReadonlyArray<Tree>): void {
    for (const tree of trees.toReversed()) this.queue.push(tree);
  }

  /** Has the user's trees run soon. They are kept whatever they cover. */
  addSeeds(trees: ReadonlyArray<Tree>): this {
    this.adopt(trees);
    for (const tree of trees) this.seeds.add(tree);
    return this;
  }

  propose(progress: Progress): Proposal | undefined {
    if (this.isCounting) return undefined;
    const isStuck = this.cases - Math.max(this.lastGain, this.lastRestart) > STALE;
    // In code of many branches, a new search would need too long to catch up.
    if (isStuck && this.corpus.branches.length < MANY_BRANCHES) {
      this.restart ??= new Guided(this.trace, this.rng.bits(), false);
    }
    if (this.restart !== undefined) return this.restart.propose(progress);
    this.logs = "unfinished";
    // A fresh case follows a guided one that was discarded, so guidance cannot stall the search.
    const tree = progress.attempt > 0 && this.wasGuided ? undefined : this.nextTree();
    return { phase: tree ? "guided" : "search", tree, dictionary: this.vocabulary.dictionary };
  }

  begin(proposal: Proposal): void {
    const { phase, tree } = proposal;
    this.wasGuided = phase === "guided";
    if (this.restart !== undefined) {
      this.logs = "all";
      return this.restart.begin(proposal);
    }
    if (this.cases < FULLY_LOGGED || this.explains(tree) || this.agenda.readsLog) {
      this.logs = "all";
    }
    const { missing, finished } = this.corpus.comparisons;
    this.trace.begin(missing, this.logs === "unfinished" ? finished : undefined);
    if (this.logs === "none") this.trace.end();
  }

  observe(report: CaseReport, proposal: Proposal): void {
    const { corpus, vocabulary, agenda, restart } = this;
    const { outcome, recording, readings } = report;
    const { tree } = proposal;
    restart?.observe(report, proposal);
    if (restart?.cases === FULLY_LOGGED) [this.restart, this.lastRestart] = [undefined, this.cases];
    this.trace.end();
    this.cases++;
    if (readings?.required.length) this.isCounting = this.respectsShares;
    if (outcome._tag !== "Passed" && outcome._tag !== "Discarded") return;
    if (this.explains(tree)) {
      const { entry, isNew } = this.unexplained!;
      this.unexplained = undefined;
      return this.explain(entry, isNew);
    }
    // The holder of a goal may be a dead end, so a search that is stuck lets others take over.
    const winsTies = this.cases - this.lastGain > STALE / 4 && this.cases % 32 === 0;
    const isSeed = this.seeds.size > 0 && this.seeds.delete(tree!);
    const entry = corpus.offer(recording!.tree, isSeed, winsTies);
    agenda.observe(recording!.tree, corpus.gotFurther);
    if (entry !== undefined && this.logs === "all") this.explain(entry, corpus.gotFurther);
    else if (corpus.gotFurther) this.unexplained = { entry: entry!, isNew: true };
    if (!corpus.gotFurther) {
      // Once the small cases have had their turn and led nowhere, the corpus takes larger ones.
      if (++this.idle < 40 + 2 * corpus.entries.size) return;
      this.idle = 0;
      corpus.allowance *= 1.2;
      return;
    }
    this.lastGain = this.cases;
    this.idle = 0;
    while (this.knownBranches < corpus.branches.length) {
      vocabulary.addBranch(corpus.branches[this.knownBranches++]);
    }
  }

  /** Whether `tree` is that of the entry which is to be run again. */
  private explains(tree: Tree | undefined): boolean {
    return this.unexplained !== undefined && this.unexplained.entry.tree === tree;
  }

  private explain(entry: Entry, isNew: boolean): void {
    const hints = this.corpus.explain(entry);
    if (!isNew) return;
    this.agenda.add(entry);
    for (const hint of hints) this.vocabulary.addHint(hint);
  }

  /** Undefined for a fresh case. */
  private nextTree(): Tree | undefined {
    const { rng, cases, agenda, corpus } = this;
    if (this.unexplained !== undefined) return this.unexplained.entry.tree;
    // Many seeds must leave some of a short run to other cases.
    if (this.queue.length > 0 && (cases >= SHORT_RUN || cases % 2 === 0)) return this.queue.pop();
    if (corpus.entries.size === 0) return undefined;
    if (cases < SHORT_RUN) {
      if (rng.chance(0.4)) return undefined;
      return agenda.propose(16) ?? (rng.chance(cases / SHORT_RUN) ? this.mutant(EARLY) : undefined);
    }
    const shares = cases < FULLY_LOGGED || corpus.branches.length < MANY_BRANCHES ? EARLY : LATE;
    if (rng.chance(cases - this.lastGain > STALE ? shares.stale : shares.fresh)) return undefined;
    if (agenda.isEmpty && rng.chance(0.01)) agenda.add(corpus.pick(rng));
    const turn = rng.fraction();
    const maxMisses = turn < shares.agenda ? Infinity : turn < EARLY.agenda ? FEW_MISSES : -1;
    return agenda.propose(maxMisses) ?? this.mutant(shares);
  }

  private mutant({ burst, hinted, scored }: typeof EARLY): Tree {
    const { rng } = this;
    if (this.parent === undefined || this.parent.left-- === 0) {
      const entry = this.corpus.pick(rng);
      this.parent = { entry, fields: new Fields(entry.tree), left: burst - 1 };
      if (entry.hints === undefined) {
        this.unexplained = { entry, isNew: false };
        return entry.tree;
      }
    }
    const { entry, fields } = this.parent;
    if (!rng.chance(scored)) this.logs = "none";
    const { hints = [] } = entry;
    const rewritten = hints.length > 0 && rng.chance(hinted)
      ? new Rewrites(fields, hints, this.vocabulary, rng).direct(rng.among(hints)).next().value
      : undefined;
    return rewritten ?? this.mutator.mutate(entry, fields);
  }
}
