/** Turns the comparisons of a case into hints: "the code saw this, and looked for that". @module */
import type { Literal } from "../outline.ts";
import type { Trace } from "../trace.ts";
import { isComparison } from "./comparisons.ts";
import {
  follow,
  isInspectable,
  isKeyed,
  literalOf,
  membersOf,
  numberOf,
  patternOf,
} from "./operands.ts";

/** How the value that was seen should relate to a wanted one. */
export type Relation =
  | "equal"
  /** It should be on the other side of the wanted value. */
  | "across"
  | "prefix"
  | "suffix"
  | "contains"
  /** The wanted value should be a key or a member beside it. */
  | "member"
  /** It should match the regular expression whose source and flags are the two wanted values. */
  | "matches";

/** A change to the input that might turn one comparison round. */
export interface Hint {
  readonly site: number;
  /** Which of the site's comparisons in the log this is. */
  readonly occurrence: number;
  readonly relation: Relation;
  /** The operand that may have come from the input. Undefined if it is no text or number. */
  readonly seen: Literal | undefined;
  /** Any one of these would do. */
  readonly wanted: ReadonlyArray<Literal>;
}

/** The most hints of one case. Those of its last comparisons are kept. */
const MAX_HINTS = 256;

const TEXT_SEARCHES = new Map<string, Relation>([
  ["startsWith", "prefix"],
  ["endsWith", "suffix"],
  ["localeCompare", "equal"],
  ["equals", "equal"],
]);

type Add = (relation: Relation, seen: Literal | undefined, wanted: ReadonlyArray<Literal>) => void;

/** The hints of the case that has just ended. `onMatch` gets each site that found what it sought. */
export function hintsOf(trace: Trace, onMatch: (site: number) => void): Array<Hint> {
  const hints: Array<Hint> = [];
  const counts = new Map<number, number>();
  for (let i = 0; i < trace.logCount; i++) {
    const site = trace.logSites[i];
    const occurrence = counts.get(site) ?? 0;
    counts.set(site, occurrence + 1);
    const add: Add = (relation, seen, wanted) => {
      if (wanted.length > 0) hints.push({ site, occurrence, relation, seen, wanted });
    };
    if (read(trace, site, trace.logValues[i], trace.logOthers[i], add)) onMatch(site);
  }
  return hints.slice(-MAX_HINTS);
}

/** Adds the hints of one comparison, and says whether it found a match. */
function read(trace: Trace, site: number, value: unknown, other: unknown, add: Add): boolean {
  const { operation, constants, pattern, path } = trace.sites[site];
  const operand = literalOf(value);
  if (operation === "switch") {
    add("equal", operand, constants!);
    return false;
  }
  if (isComparison(operation)) {
    const second = constants?.[0] ?? literalOf(other);
    const relation = operation[0] === "<" || operation[0] === ">" ? "across" : "equal";
    if (relation === "equal" && operand === second) return false;
    if (second !== undefined) add(relation, operand, [second]);
    if (operand !== undefined && !constants) add(relation, second, [operand]);
    return false;
  }
  const { value: target, missing } = follow(other, path);
  if (operation === "read") {
    if (typeof missing !== "string") return false;
    const sibling = isKeyed(target) ? Object.getOwnPropertyNames(target).at(-1) : undefined;
    add("member", sibling, [missing]);
    return false;
  }
  const searched = missing === undefined ? target : undefined;
  const text = literalOf(searched);
  const [sought, searching] = [patternOf(value), pattern ?? patternOf(searched)];
  if (sought ?? searching) {
    add("matches", sought ? text : operand, (sought ?? searching)!);
    return false;
  }
  if (operation === "test" || operation === "exec") {
    // The expression came from a call or a table, so any that the file has may be the one.
    for (const guess of trace.outlineAt(site).patterns) add("matches", operand, guess);
    return false;
  }
  if (operand === undefined) {
    add("equal", undefined, membersOf(searched));
    return false;
  }
  if (isInspectable(searched) && text === undefined) {
    // Either the key or the collection may have come from the input.
    const members = membersOf(searched);
    add("equal", operand, members);
    if (!members.includes(operand)) add("member", members.at(-1), [operand]);
    return members.includes(operand);
  }
  const relation = TEXT_SEARCHES.get(operation) ?? "contains";
  add(relation, text, [operand]);
  if (typeof text !== "string" || typeof operand !== "string") return false;
  // The text may be a constant, such as a set of digits, and the operand part of the input.
  if (relation !== "contains") add("equal", operand, [text]);
  else if (operand.length <= 1 && text.length <= 128) add("equal", operand, [...text]);
  return relation === "contains" ? text.includes(operand) : text.startsWith(operand);
}

/** The two numbers of one of a site's comparisons in the last case, if it was made. */
export function numbersAt(
  trace: Trace,
  { site, occurrence }: Pick<Hint, "site" | "occurrence">,
): [number | bigint, number | bigint] | undefined {
  let place = -1;
  for (let i = 0, seen = 0; i < trace.logCount && seen <= occurrence; i++) {
    if (trace.logSites[i] === site) [place, seen] = [i, seen + 1];
  }
  if (place < 0) return undefined;
  const a = numberOf(literalOf(trace.logValues[place]));
  const b = numberOf(trace.sites[site].constants?.[0] ?? literalOf(trace.logOthers[place]));
  return a === undefined || b === undefined ? undefined : [a, b];
}
