/** Strings from a regular expression. @module */
import { type AST, RegExpParser } from "@eslint-community/regexpp";
import type { Cursor } from "../../../tree/cursor.ts";
import { refuse } from "../../../usage.ts";
import { print } from "../../../value/print.ts";
import { type LengthOptions, lengthsFrom, MAX_LENGTH } from "../../collections/collections.ts";
import { type Gen, make } from "../../core.ts";
import { filterWithRetry } from "../../filter.ts";
import { treeReadBy } from "../../numbers/scalar.ts";
import { recorded } from "../recorded.ts";
import { Compiler } from "./compiler.ts";
import { Draft } from "./draft.ts";
import { lastFirst } from "./matching.ts";

const [MAX_SOURCE, MAX_NESTING, MAX_STEPS] = [100_000, 200, 4 * MAX_LENGTH];

/** The limit on turning one string back into a tree, which then takes about a second. */
const MAX_MATCHING_STEPS = 4_000_000;

const refusePattern = (regex: unknown, expected: string): never =>
  refuse("Gen.stringMatching", "the pattern", expected, regex);

/** How deep groups and classes nest. Found before parsing, which would overflow the stack. */
function nesting({ source, flags }: RegExp): number {
  const inert = flags.includes("v") ? /\\[^]/g : /\\[^]|\[(?:\\[^]|[^\]\\])*\]/g;
  let [depth, deepest] = [0, 0];
  for (const char of source.replace(inert, "")) {
    if ("([".includes(char)) deepest = Math.max(deepest, ++depth);
    else if (")]".includes(char)) depth = Math.max(depth - 1, 0);
  }
  return deepest;
}

function parsePattern(regex: RegExp): AST.Pattern {
  if (Object.prototype.toString.call(regex) !== "[object RegExp]") refusePattern(regex, "a RegExp");
  const { source, flags } = regex;
  if (source.length > MAX_SOURCE) refusePattern(regex, `at most ${MAX_SOURCE} characters long`);
  if (nesting(regex) > MAX_NESTING) refusePattern(regex, `nested at most ${MAX_NESTING} deep`);
  const mode = { unicode: flags.includes("u"), unicodeSets: flags.includes("v") };
  try {
    return new RegExpParser().parsePattern(source, 0, source.length, mode);
  } catch {
    return refusePattern(regex, "in the syntax of ECMAScript 2025");
  }
}

/**
 * A string that `regex` matches, with a `.length` within the bounds. Where the pattern is not
 * anchored, other text may stand beside the match. Shrinks to fewer repeats, earlier alternatives
 * and simpler characters.
 *
 * A pattern that plainly matches nothing is refused. One whose lookarounds cannot be met gives up,
 * and the report names it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Gen } from "@whittle/check";
 *
 * const rule = /^(?=.*[A-Z])(?=.*\d)\w+$/;
 * for (const password of Gen.sample(Gen.stringMatching(rule, { minLength: 12 }))) {
 *   assert.ok(rule.test(password) && password.length >= 12);
 * }
 * ```
 */
export function stringMatching(regex: RegExp, options: LengthOptions = {}): Gen<string> {
  const pattern = parsePattern(regex);
  const { min } = lengthsFrom("Gen.stringMatching", options);
  const { maxLength: max = MAX_LENGTH } = options;
  const lengths = `with a length from ${min} to ${max}`;

  const compiler = new Compiler(false);
  let root = compiler.pattern(pattern, regex.flags);
  if (root.max < min) root = new Compiler(true).pattern(pattern, regex.flags);
  if (root.min > max || root.max < min) {
    refusePattern(regex, `one for which a string ${lengths} can be made`);
  }
  if (root.steps > MAX_STEPS) refusePattern(regex, `one of at most ${MAX_STEPS} repeated parts`);

  function write(cursor: Cursor, target?: Draft["target"]): string {
    const draft = new Draft(min, max, options.maxLength !== undefined);
    draft.target = target;
    root.write(draft, cursor, 0, 0);
    return draft.text;
  }
  const drafts = make<string>(write, (text) => {
    if (typeof text !== "string") return "is not a string";
    const subject = { text, steps: MAX_MATCHING_STEPS };
    const decisions = root.match(subject, 0).get(text.length);
    if (decisions === undefined) {
      return subject.steps < 0 ? "is too long to match" : `does not match ${print(regex)}`;
    }
    return treeReadBy((cursor) => write(cursor, { text, decisions: lastFirst(decisions) }));
  }, Math.max(min, root.min));
  // Running the pattern can take exponential time, so that is done only where it is needed.
  const judge = compiler.isExact ? undefined : new RegExp(regex);
  return recorded(filterWithRetry(drafts, {
    keep: (text) => text.length >= min && text.length <= max && (!judge || text.search(judge) >= 0),
    reason: () => `Gen.stringMatching found no string ${lengths} that matches ${print(regex)}`,
  }));
}
