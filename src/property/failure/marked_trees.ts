/**
 * Tokens that hold something else than a shrunk case. No generator gives the root of a tree a key,
 * so a key there says which. docs/replay.md lists them.
 * @module
 */
import { chainOf, textOf } from "../../report/thrown.ts";
import { checksum } from "../../tree/token.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Failed } from "../run/outcome.ts";

/** The options that list argument arrays, by the key of their tokens. */
export const givenOptions = { example: "examples", from: "from" } as const;

/** The token of one argument array of an option. */
export const givenCase = (key: keyof typeof givenOptions, index: number): Tree => ({
  key,
  sample: index,
  children: [],
});

/** Which fresh case of a seed is meant. */
export interface CaseNumber {
  readonly index: number;
  readonly attempt: number;
  readonly variant: number;
}

/** The token of a fresh case whose tree is not known: not yet, or because it is too large. */
export const numberedCase = ({ index, attempt, variant }: CaseNumber): Tree => ({
  key: "case",
  sample: index,
  children: [attempt, variant].map((sample) => ({ sample, children: [] })),
});

/** The inverse of {@link numberedCase}. */
export function caseNumberOf({ key, sample = 0, children }: Tree): CaseNumber | undefined {
  const [attempt = 0, variant = 0] = children.map((child) => child.sample);
  return key === "case" ? { index: sample, attempt, variant } : undefined;
}

const UNFINISHED = "unfinished";

/** Tells kinds of error apart from run to run. It leaves out lines, which any edit moves. */
function kindOf({ how, error }: Failed): string {
  const root = chainOf(error).at(-1)!;
  return checksum(
    [how, root.name, ...["_tag", "code"].map((key) => textOf(root.value, key))].join(),
  );
}

/** A case that could shrink further, and how it failed. The next check goes on shrinking it. */
export const unfinished = (tree: Tree, failed: Failed): Tree => ({
  ...tree,
  key: `${UNFINISHED} ${kindOf(failed)}`,
});

/** Whether the tree is known to have failed in another way when it was stored. */
export const failedOtherwise = ({ key }: Tree, failed: Failed): boolean =>
  String(key).startsWith(`${UNFINISHED} `) && key !== `${UNFINISHED} ${kindOf(failed)}`;

/** The most times that a case which only sometimes fails is run, to see it fail. */
export const MAX_TRIES = 1000;

/** A case that only sometimes fails. It has passed only when it has done so `tries` times. */
export const flaky = (tree: Tree, tries: number): Tree => ({ ...tree, key: `flaky ${tries}` });

/** Whether the case was stored before it was run often enough to know if it is flaky. */
export const isUnconfirmed = ({ key }: Tree): boolean =>
  key === "case" || String(key).startsWith(UNFINISHED);

/** The `tries` of a {@link flaky} tree. */
export function triesOf({ key }: Tree): number | undefined {
  const [, tries] = /^flaky ([1-9]\d*)$/.exec(String(key)) ?? [];
  return tries === undefined ? undefined : Math.min(Number(tries), MAX_TRIES);
}
