/** The shrink loop. @module */
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import type { Tree } from "../tree/tree.ts";
import type { Best } from "./best.ts";
import { Gate, type Problem } from "./gate.ts";
import type { Attempts, Candidate, Verdict } from "./pass.ts";
import { type Mode, type Plan, plans } from "./passes.ts";

/** Goes round until no pass changes the tree. */
function* rounds(best: Best, { main, fallback }: Plan): Attempts {
  let before: Tree | undefined;
  // A round starts with the fallback after the one that helped last. If it always started with the
  // first, a fallback that gains a little in every round would keep the others from running.
  const fallbacks = Object.values(fallback);
  let turn = 0;
  while (best.tree !== before) {
    before = best.tree;
    for (const pass of Object.values(main)) yield* pass(best);
    // A later sample that was lowered may have made room for an earlier one. A fallback could use
    // up that room for a small gain, and so again in every round.
    if (best.tree !== before && turn > 0) {
      for (const pass of Object.values(main)) yield* pass(best);
    }
    // The fallbacks run even if the main passes made progress, since that too may be very slow.
    const stuck = best.tree;
    for (let left = fallbacks.length; left > 0 && best.tree === stuck; left--) {
      yield* fallbacks[turn++ % fallbacks.length](best);
    }
  }
}

/** The rounds, then the last passes, and both again as long as those help. */
function* phases(best: Best, plan: Plan): Attempts {
  let before: Tree | undefined;
  while (best.tree !== before) {
    yield* rounds(best, plan);
    before = best.tree;
    best.prefersShortFloats = true;
    for (const pass of Object.values(plan.last)) yield* pass(best);
  }
}

/** The verdict on each candidate. One is made at a time, because it depends on the last verdict. */
export function judgeEach<V extends Verdict, E, R>(
  attempts: Attempts,
  judge: (candidate: Candidate) => Effect.Effect<V, E, R>,
  stop: () => boolean = () => false,
): Stream.Stream<V, E, R> {
  let last: V | undefined;
  const candidates = Stream.unfold(attempts, (rest) =>
    Effect.sync(() => {
      const next = last === undefined ? rest.next() : rest.next(last);
      return next.done || stop() ? undefined : [next.value, rest] as const;
    }));
  return Stream.mapEffect(candidates, (next) => Effect.map(judge(next), (one) => last = one));
}

/** Ever simpler trees that fail in the same way. It ends early once `stop` gives true. */
export const shrink = (problem: Problem, mode: Mode, stop: () => boolean): Stream.Stream<Tree> =>
  Stream.suspend(() => {
    const gate = new Gate(problem);
    const attempts = phases(gate.best, plans[mode]);
    return judgeEach(attempts, (next) => gate.judge(next), () => gate.isOutOfTries || stop()).pipe(
      Stream.filter(({ accepted }) => accepted),
      Stream.map(({ read }) => read),
    );
  });
