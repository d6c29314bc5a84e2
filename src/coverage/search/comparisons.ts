/** Scores how close a case came to turning each comparison round, until that has happened. @module */
import type { Literal, Site } from "../outline.ts";
import { grown, type Trace } from "../trace.ts";
import { follow, hasMember, isInspectable, isKeyed, literalOf } from "./operands.ts";

/** These two are above the distance of any two values of one type. */
const [OTHER_TYPE, MISSING] = [2 ** 40, 2 ** 41];

/** How many of the states that one site sees are goals, and the greatest length of a state's name. */
const [MAX_STATES, MAX_STATE_LENGTH] = [12, 24];

/** Each site has a goal for coming closest, and then one for each of those states. */
export const GOALS_PER_SITE: number = 1 + MAX_STATES;

/** The results that a site has had, as bits. */
const [HELD, FAILED, BOTH] = [1, 2, 3];

/** Whether the operation compares two values, and does not search for one in the other. */
export const isComparison = (operation: string): boolean => "=!<>".includes(operation[0]);

/** Whether the site looks for a key in a table. */
const isLookUp = ({ operation }: Site): boolean =>
  operation === "in" || operation === "get" || operation === "has";

/** How many look-ups at one site are examined. Most tables have too few keys to fill its states. */
const MAX_LOOK_UPS = 20_000;

const isName = (value: unknown): boolean =>
  typeof value === "string" && value.length > 1 && value.length <= MAX_STATE_LENGTH;

/** The result of a comparison. An operator and its negation give the same. */
function outcomeOf(operator: string, a: Literal, b: Literal): boolean {
  if (operator === "<" || operator === ">=") return a < b;
  return operator === ">" || operator === "<=" ? a > b : a === b;
}

/**
 * Lower is closer. It is about the number of binary digits in the difference of two numbers, and
 * for two texts the number of characters after their common prefix. `raw` is `a` as the code had it.
 */
function distance(a: Literal | undefined, b: Literal, raw: unknown): number {
  if (typeof a !== typeof b || a !== a) return raw === undefined ? MISSING : OTHER_TYPE;
  if (typeof a !== "string") {
    const difference = Math.abs(Number((a as number) - (b as number)));
    // Small differences count in full, since a counter comes closer by one at a time.
    if (difference <= 64) return difference < 1 ? difference ** (1 / 16) : difference;
    return difference < Infinity ? 58 + Math.ceil(Math.log2(difference)) : OTHER_TYPE - 1;
  }
  const other = b as string;
  let common = 0;
  while (common < a.length && a.charCodeAt(common) === other.charCodeAt(common)) common++;
  return other.length - common + Math.abs(a.length - other.length) / 1024;
}

/** How many characters of `sought` the search has yet to find in `text`. */
function unmatched(method: string, text: string, sought: string): number {
  const isFound = (length: number): boolean =>
    method === "endsWith"
      ? text.endsWith(sought.slice(-length))
      : text[method === "startsWith" ? method : "includes"](sought.slice(0, length));
  let length = 0;
  while (length < sought.length && length < 64 && isFound(length + 1)) length++;
  return sought.length - length;
}

/** What one check has seen at each site. */
export class Comparisons {
  /** For {@link Trace.missing}. */
  missing: Int32Array = new Int32Array(0);
  private outcomes: Int32Array = new Int32Array(0);
  /** 1 for each site that can earn no higher score. */
  finished: Int32Array = new Int32Array(0);
  private lookUps: Int32Array = new Int32Array(0);
  private readonly states = new Map<number, Array<unknown>>();

  constructor(private readonly trace: Trace) {}

  /** Whether the comparison has yet to go both ways, or the search to find anything. */
  isOpen(site: number): boolean {
    return this.outcomes[site] !== BOTH;
  }

  /** Notes that a search has found what it looked for. */
  close(site: number): void {
    this.outcomes[site] = BOTH;
  }

  /** Enters the case that has just ended for each of its goals, with a score from 0 to 1. */
  judge(goals: { contest(goal: number, score: number, cost: number): void }, cost: number): void {
    const { logSites, logValues, logOthers, logCount, sites } = this.trace;
    this.missing = grown(this.missing, sites.length);
    this.outcomes = grown(this.outcomes, sites.length);
    this.lookUps = grown(this.lookUps, sites.length);
    const finished = this.finished = grown(this.finished, sites.length);
    for (let i = 0; i < logCount; i++) {
      const site = logSites[i];
      if (finished[site] === 1) continue;
      const gap = this.gapAt(site, logValues[i], logOthers[i]);
      if (gap < 0) finished[site] = 1;
      if (gap < Infinity) goals.contest(GOALS_PER_SITE * site, 1 / (2 + gap), cost);
      const state = gap < 0 ? -1 : this.stateAt(site, logValues[i], logOthers[i]);
      if (state >= 0) goals.contest(GOALS_PER_SITE * site + 1 + state, 1, cost);
    }
  }

  /**
   * The number of the state that a site has seen, or -1. A text that is compared with a constant,
   * or a key that a table has, may stand for a state, and a new one is progress that no branch shows.
   */
  private stateAt(site: number, value: unknown, other: unknown): number {
    const described = this.trace.sites[site];
    if (isLookUp(described)) {
      const [key, table] = [literalOf(value), follow(other, described.path).value];
      if (key === undefined || !isInspectable(table) || !hasMember(table, key)) return -1;
      value = key;
    } else if (!described.constants || !isName(value)) return -1;
    let states = this.states.get(site);
    if (states === undefined) this.states.set(site, states = []);
    const index = states.indexOf(value);
    return index >= 0 || states.length === MAX_STATES ? index : states.push(value) - 1;
  }

  /** -1 once the site has done all that it can. */
  private gapAt(site: number, value: unknown, other: unknown): number {
    const { operation, constants, path } = this.trace.sites[site];
    if (operation === "read") {
      this.missing[site] = value === undefined ? 1 : 0;
      if (value !== undefined) return this.close(site), -1;
      // A value that is an object already lacks only the key.
      const { depth, value: holder } = follow(other, path);
      return path!.length - depth + (isKeyed(holder) ? 0 : 0.5);
    }
    if (isLookUp(this.trace.sites[site])) {
      const isFull = this.states.get(site)?.length === MAX_STATES;
      return isFull || ++this.lookUps[site] > MAX_LOOK_UPS ? -1 : 1;
    }
    if (!isComparison(operation)) {
      const isText = typeof value === "string" && typeof other === "string";
      return isText && unmatched(operation, other, value) || -1;
    }
    const [a, b] = [literalOf(value), constants === undefined ? literalOf(other) : constants[0]];
    if (b === undefined) return Infinity;
    if (a !== undefined) this.outcomes[site] |= outcomeOf(operation, a, b) ? HELD : FAILED;
    return this.outcomes[site] === BOTH ? -1 : distance(a, b, value);
  }
}
