/** Differences and patches. */

import { isDeepStrictEqual as same } from "node:util";
import { array, int, type Shape, tuple } from "../../shape.ts";
import { bug, law, type Untyped } from "../bug.ts";
import type { Defaults } from "../defaults.ts";

const patchApplies = law(
  ({ text }) => tuple(text, text),
  (diff, [before, after]) =>
    diff.applyPatch(before, diff.createPatch("file", before, after)) === after,
);

const changesGiveBothArrays = law(
  () => tuple(array(int()), array(int())),
  (diff, [before, after]) => {
    const changes: Untyped[] = diff.diffArrays(before, after);
    const without = (side: string) => changes.flatMap((change) => change[side] ? [] : change.value);
    return same(without("added"), before) && same(without("removed"), after);
  },
);

const jsonPatchApplies = <A>(document: (defaults: Defaults) => Shape<A>) =>
  law(
    (defaults) => tuple(document(defaults), document(defaults)),
    ({ applyPatch, createPatch }, [before, after]) => {
      const patched = structuredClone(before);
      applyPatch(patched, createPatch(before, after));
      return same(patched, after);
    },
  );

function editDistance(a: number[], b: number[]): number {
  let row = [0, ...b.map((_, j) => j + 1)];
  for (const [i, x] of a.entries()) {
    const next = [i + 1];
    b.forEach((y, j) =>
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (x === y ? 0 : 1)))
    );
    row = next;
  }
  return row[b.length];
}

const patchIsShortest = law(
  () => tuple(array(int()), array(int())),
  ({ createPatch }, [before, after]) =>
    createPatch(before, after).length === editDistance(before, after),
);

const partsAreWellFormed = law(
  ({ text }) => tuple(text, text),
  (diff, [before, after]) =>
    diff(before, after).every(([, part]: [number, string]) => part.isWellFormed()),
);

export const diffs = [
  bug("diff: a patch of the empty string throws", ["2.1.2", "2.1.3"], patchApplies, ["", "\n"]),
  bug("diff: diffArrays drops falsy items", ["3.3.1", "3.4.0"], changesGiveBothArrays, [[], [0]]),
  bug("diff: a patch takes control characters for line ends", ["5.2.2", "6.0.0"], patchApplies, [
    "",
    "\r",
  ]),
  bug(
    "rfc6902: items added to an array land at its end",
    ["1.2.0", "1.3.0"],
    jsonPatchApplies(() => array(int())),
    [[0], [1, 1, 0]],
  ),
  bug(
    "rfc6902: an empty array and an empty object compare equal",
    ["2.4.0", "3.0.1"],
    jsonPatchApplies(({ jsonRecord }) => jsonRecord),
    [{ "": [] }, { "": {} }],
  ),
  bug("rfc6902: a patch of an array is not the shortest", ["5.2.0", "5.3.0"], patchIsShortest, [[
    0,
    1,
    0,
  ], [1, 0, 2]]),
  bug("fast-diff: a surrogate pair is split", ["1.1.2", "1.2.0"], partsAreWellFormed, [
    "\u{10000}",
    "\u{10400}",
  ]),
];
