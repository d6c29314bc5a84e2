/** What tests of races and faults ask of a check. */
import assert from "node:assert/strict";
import { check, falsify, seeds } from "../outcomes.ts";

/** The lines of a report that tell of the schedule and the faults. */
const storyOf = ({ report }) => report.match(/.*(│|\bcall \d).*/g).join("\n");

/**
 * On each seed, the bug is found in the default number of cases, shrinks to `counterexample` with a
 * report that matches each of `says`, and comes back from its token.
 */
export async function assertFinds(property, { counterexample = [], says, count = 4, ...options }) {
  for (const seed of seeds(count)) {
    const found = await falsify(property, { seed, runs: 100, ...options });
    assert.deepEqual(found.counterexample, counterexample, found.report);
    for (const pattern of [says].flat()) assert.match(found.report, pattern);
    const again = await falsify(property, { ...options, replay: found.replay, seed: undefined });
    assert.equal(again.runs, 1);
    assert.deepEqual(again.counterexample, counterexample);
    assert.equal(storyOf(again), storyOf(found));
  }
}

export async function assertHolds(property, { runs = 1000, ...options } = {}) {
  const result = await check(property, { runs, ...options });
  assert.deepEqual([result._tag, result.runs], ["Passed", runs], result.report);
}
