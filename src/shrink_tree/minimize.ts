/** The greedy walk down a shrink tree. @module */
import type * as Duration from "effect/Duration";
import { dual } from "effect/Function";
import {
  expectFunction,
  expectInteger,
  expectOptions,
  expectTree,
  refuse,
  toMillis,
} from "../usage.ts";
import { makeKeyOf } from "../value/key.ts";
import { print } from "../value/print.ts";
import { type Limits, RunawayGuard, RunawayShrinkerError } from "./runaway.ts";
import type { ShrinkTree } from "./node.ts";

/**
 * The limits of `minimize`.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ShrinkTree } from "@whittle/check";
 *
 * const endless = ShrinkTree.unfold(0, (n) => [n + 1]);
 * assert.equal(ShrinkTree.minimize(endless, () => true, { maxCandidates: 3 }).value, 3);
 * ```
 */
export interface MinimizeOptions {
  /** How many values to try below the root: 100,000 by default. */
  readonly maxCandidates?: number | undefined;
  /** How long to walk: 10 seconds by default. */
  readonly timeLimit?: Duration.Input | undefined;
}

/**
 * Where a walk ended. `value` is the last failure found, and `path` every failure from the root to
 * it. At `"Minimal"` no child fails. At `"Stopped"` the walk could not go on, and `reason` says
 * why. At `"Passed"` the root itself does not fail, so `value` is the root and `path` is empty.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { ShrinkTree } from "@whittle/check";
 *
 * const result = ShrinkTree.minimize(ShrinkTree.unfold(5, (n) => [n]), (n) => n > 0);
 * assert.ok(result._tag === "Stopped");
 * assert.match(result.reason, /returns its input or cycles/);
 * ```
 */
export type Minimized<A> =
  & { readonly value: A; readonly path: ReadonlyArray<A> }
  & (
    | { readonly _tag: "Minimal" | "Passed" }
    | { readonly _tag: "Stopped"; readonly reason: string; readonly error: unknown }
  );

/**
 * The greedy walk: steps to the first child that fails, until none does. If the shrinker cycles,
 * does not end or throws, the walk stops and keeps the best failure so far.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = ShrinkTree.unfold(100, Shrink.dichotomy);
 * assert.deepEqual(ShrinkTree.minimize(tree, (n) => n >= 12).path, [100, 50, 25, 13, 12]);
 * ```
 */
export const minimize: {
  <A>(
    fails: (value: NoInfer<A>) => boolean,
    options?: MinimizeOptions,
  ): (tree: ShrinkTree<A>) => Minimized<A>;
  <A>(tree: ShrinkTree<A>, fails: (value: A) => boolean, options?: MinimizeOptions): Minimized<A>;
} = dual((args) => typeof args[0] !== "function", walk);

const where = "ShrinkTree.minimize";

function walk<A>(
  tree: ShrinkTree<A>,
  fails: (value: A) => boolean,
  options: MinimizeOptions = {},
): Minimized<A> {
  expectTree(where, "tree", tree);
  expectFunction(where, "fails", fails);
  expectOptions(where, options, ["maxCandidates", "timeLimit"]);
  const guard = new RunawayGuard("the walk", limitsOf(options));
  if (!verdict(fails, tree.value)) return { _tag: "Passed", value: tree.value, path: [] };

  const keyOf = makeKeyOf();
  const path: Array<A> = [];
  // The length of the path up to its last new value: going round a cycle gains nothing.
  let progress = 0;
  let culprit = "the shrinker";

  const firstFailing = ({ children }: ShrinkTree<A>) => {
    for (const child of children) {
      guard.count();
      culprit = "the test";
      const failed = verdict(fails, child.value);
      culprit = "the shrinker";
      if (failed) return child;
    }
  };

  try {
    for (let at: ShrinkTree<A> | undefined = tree; at; at = firstFailing(at)) {
      path.push(at.value);
      if (guard.descend(at.value, keyOf(at.value))) progress = path.length;
    }
    return { _tag: "Minimal", value: path[path.length - 1], path };
  } catch (error) {
    path.length = Math.max(progress, 1);
    const reason = error instanceof RunawayShrinkerError
      ? error.message
      : `${culprit} threw ${print(error)}`;
    return { _tag: "Stopped", value: path[path.length - 1], path, reason, error };
  }
}

/** A promise is truthy, and a body that only asserts is falsy: neither is an answer. */
function verdict<A>(fails: (value: A) => boolean, value: A): boolean {
  const answer = fails(value);
  if (typeof answer === "boolean") return answer;
  refuse(where, "the result of fails", "a boolean", answer);
}

function limitsOf({ maxCandidates = 100_000, timeLimit = 10_000 }: MinimizeOptions): Limits {
  expectInteger(where, "maxCandidates", maxCandidates, 0);
  return { maxCandidates, milliseconds: toMillis(where, "timeLimit", timeLimit)! };
}
