/** The shrink loop. @module */
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { Tree } from "../tree/tree.ts";
import { Gate, type Problem } from "./gate.ts";
import type { Attempts, Verdict } from "./pass.ts";
import { type Mode, type Plan, plans } from "./passes.ts";

/** Goes round until no pass changes the tree. */
function* rounds(gate: Gate, { main, rescue }: Plan): Attempts {
  let before: Tree | undefined;
  // Rescues go on in turn from the last that helped, so that one which creeps starves no other.
  const rescues = Object.values(rescue);
  let turn = 0;
  while (gate.tree !== before) {
    before = gate.tree;
    for (const pass of Object.values(main)) yield* pass(gate);
    // A rescue gets its turn even if the main passes moved: they may be creeping, a unit a round.
    const stuck = gate.tree;
    for (let left = rescues.length; left > 0 && gate.tree === stuck; left--) {
      yield* rescues[turn++ % rescues.length](gate);
    }
  }
}

/** Ever simpler trees that fail in the same way. It ends early once `stop` gives true. */
export const shrink = (problem: Problem, mode: Mode, stop: () => boolean): Stream.Stream<Tree> =>
  Stream.suspend(() => {
    const gate = new Gate(problem);
    const attempts = rounds(gate, plans[mode]);
    let verdict: Verdict | undefined = undefined;
    // Unfolded one at a time, because each candidate is made from the verdict on the last.
    const candidates = Stream.unfold(attempts, (rest) =>
      Effect.sync(() => {
        const next = rest.next(verdict!);
        return next.done || stop() ? undefined : [next.value, rest] as const;
      }));
    return candidates.pipe(
      Stream.mapEffect((candidate) => Effect.map(gate.judge(candidate), (last) => verdict = last)),
      Stream.filter(({ accepted }) => accepted),
      Stream.map(({ read }) => read),
    );
  });
