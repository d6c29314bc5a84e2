/**
 * Finds the filters that never gave a value in a whole check. A list or a choice around such a
 * filter carries on without it, so the check would pass and not say what it left out.
 * @module
 */
import type { Budget } from "../../picking/budget.ts";
import type { GaveUp } from "../../picking/halt.ts";
import { quote } from "../../value/escape.ts";

/** How many filters that gave up are remembered. A `flatMap` may make a new one in every case. */
const MAX_SUSPECTS = 256;

/** The most warnings that one check gets, and the most characters quoted from a predicate. */
const [MAX_WARNINGS, MAX_QUOTED] = [10, 80];

/** A generator that may give up, which tells the log of the running check how it fared. */
export class WatchedFilter {
  /** The last log that was told of a value. Telling it only once keeps a draw cheap. */
  private knownTo: FilterLog | undefined = undefined;

  /** The source text of `rule` identifies a filter that is made anew in each case. */
  constructor(readonly rule: unknown, readonly quotesRule = false) {}

  gaveValue(budget: Budget): void {
    const log = logOf(budget);
    if (log === this.knownTo || log === undefined) return;
    (this.knownTo = log).addValue(this);
  }

  gaveUp(budget: Budget, gaveUp: GaveUp): GaveUp {
    const log = logOf(budget);
    if (log !== this.knownTo) log?.addGivingUp(this, budget.first ?? budget, gaveUp);
    return gaveUp;
  }
}

const logOf = (budget: Budget): FilterLog | undefined =>
  (budget.first ?? budget).filterLog as FilterLog | undefined;

/** Tells the log which part of a value was left out because of `gaveUp`. */
export const noteLeftOut = (budget: Budget, gaveUp: GaveUp, part: string): void =>
  logOf(budget)?.addPart(gaveUp, part);

/** A filter that has given up, and has given no value so far. */
interface Suspect {
  gaveUp: GaveUp;
  lastCase: Budget;
  /** Whether it gave up in several cases, which shows that it is not made anew in each. */
  isLongLived: boolean;
  part?: string;
}

/** What the filters did in one check. Each case of the search has it as `budget.filterLog`. */
export class FilterLog {
  private readonly rulesWithValues = new Set<string>();
  private readonly suspects = new Map<WatchedFilter, Suspect>();
  private latest: Suspect | undefined = undefined;

  addValue(filter: WatchedFilter): void {
    this.rulesWithValues.add(String(filter.rule));
    if (this.suspects.size > 0) this.suspects.delete(filter);
  }

  addGivingUp(filter: WatchedFilter, inCase: Budget, gaveUp: GaveUp): void {
    const { suspects } = this;
    const suspect = suspects.get(filter) ?? { gaveUp, lastCase: inCase, isLongLived: false };
    suspect.isLongLived ||= suspect.lastCase !== inCase;
    suspects.set(filter, this.latest = Object.assign(suspect, { gaveUp, lastCase: inCase }));
    if (suspects.size <= MAX_SUSPECTS) return;
    const [oldest] = [...suspects].find(([, { isLongLived }]) => !isLongLived) ?? [filter];
    suspects.delete(oldest);
  }

  addPart(gaveUp: GaveUp, part: string): void {
    if (this.latest?.gaveUp === gaveUp) this.latest.part ??= part;
  }

  /** A sentence for each filter that was tried and never gave a value. */
  warnings(): Array<string> {
    const texts = [...this.suspects].flatMap(([{ rule, quotesRule }, suspect]) => {
      if (!suspect.isLongLived && this.rulesWithValues.has(String(rule))) return [];
      const { part = "A generator", gaveUp } = suspect;
      const predicate = quotesRule ? ` (its predicate is ${quote(nameOf(rule))})` : "";
      return [`${part} never gave a value, so no case tested it: ${gaveUp.reason}${predicate}`];
    });
    return [...new Set(texts)].slice(0, MAX_WARNINGS);
  }
}

function nameOf(rule: unknown): string {
  const text = (rule as () => void).name || String(rule).replace(/\s+/g, " ");
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
}
