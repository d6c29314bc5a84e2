/** Each candidate costs a parse, so time is linear only if parses hardly grow with size. */
import assert from "node:assert/strict";
import { Gen, Property } from "../../mod.ts";
import { sizedJobs } from "../../scripts/bench/problems/sized.ts";
import { falsify } from "../outcomes.ts";

async function parsesToShrink({ gen, holds, isSmallest }) {
  let parses = 0;
  const counted = Gen.map(gen, (value) => (parses++, value));
  const { counterexample, runs } = await falsify(
    Property.forAll(counted, (value) => holds(value)),
    {
      shrinkTimeLimit: "2 minutes",
    },
  );
  assert.ok(isSmallest(counterexample[0]));
  return parses - runs;
}

for (
  const job of sizedJobs.filter(({ name }) => /^(unique|history|document|permutation)/.test(name))
) {
  Deno.test(`${job.name}: ten times the size takes under three times the parses`, async () => {
    const [small, large] = await Promise.all(job.sizes.map((size) => parsesToShrink(job.at(size))));
    assert.ok(large < 3 * small, `${small} parses, and then ${large}`);
  });
}
