/** Each candidate costs a parse, so time is linear if the number of parses does not grow with size. */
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
  Deno.test(`${job.name}: the large size takes under 3,000 parses`, async () => {
    const parses = await parsesToShrink(job.at(job.sizes[1]));
    assert.ok(parses < 3000, `${parses} parses`);
  });
}
