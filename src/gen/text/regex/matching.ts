/**
 * Finds the choices and counts with which the pieces of a pattern would write a given text. It keeps
 * one way to reach each position, so no pattern makes it take exponential time.
 * @module
 */

/** Choices and counts, in the order in which they are read. Nesting makes them cheap to join. */
export type Decisions = number | ReadonlyArray<Decisions>;

/** Each position at which a match can end, with the decisions that lead there. */
export type Ends = Map<number, Decisions>;

/** The text that is matched, and how many more steps may be spent on it. */
export interface Subject {
  readonly text: string;
  steps: number;
}

/** The matches of a piece that begin at `start`. */
export type Matcher = (subject: Subject, start: number) => Ends;

/** One match, which takes no decision. */
export const endingAt = (end: number): Ends => new Map([[end, []]]);

/** The matches of `matcher` that go on from any of `starts`. */
export function continuing(starts: Ends, matcher: Matcher, subject: Subject): Ends {
  const ends: Ends = new Map();
  for (const [start, before] of starts) {
    if (--subject.steps < 0) break;
    for (const [end, decisions] of matcher(subject, start)) {
      subject.steps--;
      if (!ends.has(end)) ends.set(end, [before, decisions]);
    }
  }
  return ends;
}

/** A match of any of `matchers`, the earliest one where several have the same end. */
export const matchAny = (matchers: ReadonlyArray<Matcher>): Matcher => (subject, start) => {
  const ends: Ends = new Map();
  matchers.forEach((matcher, index) => {
    for (const [end, decisions] of matcher(subject, start)) {
      if (!ends.has(end)) ends.set(end, [index, decisions]);
    }
  });
  return ends;
};

/** From `least` to `most` matches, as few as will do. `later` matches all but the first. */
export const matchRepeats =
  (first: Matcher, later: Matcher, least: number, most: number): Matcher => (subject, start) => {
    const ends: Ends = new Map();
    let reached = endingAt(start);
    for (let count = 0; reached.size > 0 && count <= most; count++) {
      for (const [end, decisions] of count >= least ? reached : []) {
        if (ends.has(end)) reached.delete(end);
        else ends.set(end, [count, decisions]);
      }
      if (count < most) reached = continuing(reached, count === 0 ? first : later, subject);
    }
    return ends;
  };

/** The decisions as one list, last first. */
export function lastFirst(decisions: Decisions): Array<number> {
  const [flat, stack] = [[] as Array<number>, [decisions]];
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    if (typeof top === "number") flat.push(top);
    else stack.push(...top);
  }
  return flat;
}
