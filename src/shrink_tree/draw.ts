/** The picture of a shrink tree. @module */
import { dual } from "effect/Function";
import { expectFunction, expectInteger, expectOptions, expectTree } from "../usage.ts";
import { escapeLine } from "../value/escape.ts";
import { makeKeyOf } from "../value/key.ts";
import { print } from "../value/print.ts";
import { RunawayShrinkerError } from "./runaway.ts";
import type { ShrinkTree } from "./node.ts";

/**
 * How much of a tree `draw` shows, and how.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const tree = ShrinkTree.unfold(255, Shrink.dichotomy);
 * const picture = ShrinkTree.draw(tree, { maxDepth: 0, show: (n) => n.toString(16) });
 * assert.equal(picture, "ff\n└─ … (deeper than maxDepth)");
 * ```
 */
export interface DrawOptions<A> {
  /** Levels below the root: 32 by default. */
  readonly maxDepth?: number | undefined;
  /** Children of one value: 32 by default. */
  readonly maxWidth?: number | undefined;
  /** Lines in all: 1,000 by default. */
  readonly maxLines?: number | undefined;
  /** The text of a value: by default, the value as JavaScript. */
  readonly show?: ((value: A) => string) | undefined;
}

/**
 * A picture of the tree, a value a line. Where it is cut short, by a limit or by a shrinker that
 * cycles or throws, a line that starts with `…` says why.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { Shrink, ShrinkTree } from "@whittle/check";
 *
 * const picture = ShrinkTree.draw(ShrinkTree.unfold(2, Shrink.dichotomy));
 * assert.deepEqual(picture.split("\n"), ["2", "├─ 0", "└─ 1", "   └─ 0"]);
 * ```
 */
export const draw: {
  <A>(tree: ShrinkTree<A>, options?: DrawOptions<A>): string;
  <A>(options?: DrawOptions<A>): (tree: ShrinkTree<A>) => string;
} = dual((args) => args.length > 1 || (args.length === 1 && !isOptions(args[0])), picture);

function isOptions(argument: unknown): boolean {
  return typeof argument === "object" && argument !== null && !("value" in argument);
}

const where = "ShrinkTree.draw";

/** A tree, or the reason why one is left out. */
type Entry<A> = ShrinkTree<A> | string;

/** A line that is yet to be drawn. */
interface Line<A> {
  readonly entry: Entry<A>;
  /** What stands before this line, and before the lines below it. */
  readonly branch: string;
  readonly indent: string;
  readonly depth: number;
}

function picture<A>(tree: ShrinkTree<A>, options: DrawOptions<A> = {}): string {
  expectOptions(where, options, ["maxDepth", "maxWidth", "maxLines", "show"]);
  const { maxDepth = 32, maxWidth = 32, maxLines = 1_000, show = printOnOneLine } = options;
  expectTree(where, "tree", tree);
  expectInteger(where, "maxDepth", maxDepth, 0);
  expectInteger(where, "maxWidth", maxWidth, 0);
  expectInteger(where, "maxLines", maxLines, 1);
  expectFunction(where, "show", show);

  const lines: Array<string> = [];
  const path: Array<A> = [];
  const pending: Array<Line<A>> = [{ entry: tree, branch: "", indent: "", depth: 0 }];
  while (pending.length > 0) {
    if (lines.length >= maxLines) return [...lines, "… (more than maxLines)"].join("\n");
    const { entry, branch, indent, depth } = pending.pop()!;
    if (typeof entry === "string") {
      lines.push(`${branch}… (${entry})`);
      continue;
    }
    lines.push(branch + escapeLine(show(entry.value)));
    path.splice(depth, Infinity, entry.value);
    const { entries, ranAway } = depth < maxDepth
      ? readChildren(entry, Math.min(maxWidth, maxLines), () => "more than maxWidth")
      : readChildren(entry, 0, () => whyTooDeep(path));
    // Every other branch might take as long to give up.
    if (ranAway) pending.length = 0;
    entries.reverse().forEach((child, fromLast) =>
      pending.push({
        entry: ranAway && typeof child !== "string" ? { value: child.value, children: [] } : child,
        branch: indent + (fromLast === 0 ? "└─ " : "├─ "),
        indent: indent + (fromLast === 0 ? "   " : "│  "),
        depth: depth + 1,
      })
    );
  }
  return lines.join("\n");
}

/** Up to `limit` children, and then the reason if there are more or reading them failed. */
function readChildren<A>(tree: ShrinkTree<A>, limit: number, whyCut: () => string) {
  const entries: Array<Entry<A>> = [];
  try {
    for (const child of tree.children) {
      expectTree(where, "a child", child);
      entries.push(entries.length < limit ? child : whyCut());
      if (entries.length > limit) break;
    }
    return { entries, ranAway: false };
  } catch (error) {
    const ranAway = error instanceof RunawayShrinkerError;
    entries.push(ranAway ? oneLine(error.message) : `the shrinker threw ${printOnOneLine(error)}`);
    return { entries, ranAway };
  }
}

function whyTooDeep(path: ReadonlyArray<unknown>): string {
  const repeats = new Set(path.map(makeKeyOf())).size < path.length;
  return `deeper than maxDepth${repeats ? "; values repeat, so the shrinker may cycle" : ""}`;
}

function printOnOneLine(value: unknown): string {
  return oneLine(print(value));
}

function oneLine(text: string): string {
  return text.replace(/\n */g, " ");
}
