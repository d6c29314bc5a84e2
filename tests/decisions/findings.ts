/** What tests of races and faults ask of a check. */
import assert from "node:assert/strict";
import { check, falsify, seeds } from "../outcomes.ts";

/** On a busy machine, the default limit could stop shrinking before the minimum. */
export const unhurried = { shrinkTimeLimit: "10 minutes" };

/** The lines of a report that tell of the schedule and the faults. */
const storyOf = ({ report }) => report.match(/.*(│|\bcall \d).*/g).join("\n");

/**
 * On each seed, the bug is found, shrinks to `counterexample` with a report that matches each of
 * `says`, and comes back from its token. There are so many cases that no seed misses it.
 */
export async function assertFinds(property, { counterexample = [], says, count = 3, ...options }) {
  for (const seed of seeds(count)) {
    const found = await falsify(property, { seed, runs: 5000, ...unhurried, ...options });
    assert.deepEqual(found.counterexample, counterexample, found.report);
    for (const pattern of [says].flat()) assert.match(found.report, pattern);
    const again = await falsify(property, { ...options, replay: found.replay, seed: undefined });
    assert.equal(again.runs, 1);
    assert.deepEqual(again.counterexample, counterexample);
    assert.equal(storyOf(again), storyOf(found));
  }
}

/** The default number of cases finds the bug on at least 12 seeds of 20. */
export async function assertUsuallyFinds(property, options = {}) {
  let finds = 0;
  for (const seed of seeds(20)) {
    const { _tag } = await check(property, { seed, shrink: "none", explain: false, ...options });
    if (_tag === "Falsified") finds++;
  }
  assert.ok(finds >= 12, `${finds} seeds of 20`);
}

export async function assertHolds(property, { runs = 300, ...options } = {}) {
  const result = await check(property, { runs, ...options });
  assert.deepEqual([result._tag, result.runs], ["Passed", runs], result.report);
}
