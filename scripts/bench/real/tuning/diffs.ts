/** Differences and patches. */

import { isDeepStrictEqual as same } from "node:util";
import { array, int, tuple } from "../../shape.ts";
import { bug, law, type Untyped } from "../bug.ts";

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

export const diffs = [
  bug("diff: a patch of the empty string throws", ["2.1.2", "2.1.3"], patchApplies, ["", "\n"]),
  bug("diff: diffArrays drops falsy items", ["3.3.1", "3.4.0"], changesGiveBothArrays, [[], [0]]),
  bug("diff: a patch takes control characters for line ends", ["5.2.2", "6.0.0"], patchApplies, [
    "",
    "\r",
  ]),
];
