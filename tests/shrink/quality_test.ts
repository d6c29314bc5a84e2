/** A seeded part of the benchmarks, so that their figures cannot slip. */
import assert from "node:assert/strict";
import { shareFound } from "../../scripts/bench/finding.ts";
import { library } from "../../scripts/bench/libraries/whittle.ts";
import { challenge } from "../../scripts/bench/problems/challenge.ts";
import { further } from "../../scripts/bench/problems/further.ts";
import { idioms } from "../../scripts/bench/problems/idioms.ts";
import { planted } from "../../scripts/bench/problems/planted.ts";
import { overall, score } from "../../scripts/bench/shrinking.ts";
import { mean } from "../../scripts/bench/statistics.ts";
import { firstSeeds } from "../../scripts/bench/suite.ts";

for (const [name, problems] of Object.entries({ challenge, further, idioms })) {
  Deno.test(`the ${name} problems end at their smallest, in few calls`, async () => {
    const scores = [];
    for (const problem of problems) scores.push(await score(library, problem, firstSeeds(10)));
    const endings = scores.flatMap(({ misses }, i) =>
      [...misses.keys()].map((ending) => `${problems[i].name}: ${ending}`)
    );
    assert.deepEqual(endings.filter((text) => !text.endsWith("no failure found")), []);
    const { smallest, calls } = overall(scores);
    assert.ok(smallest >= 0.99 && calls <= 40, `${smallest} in ${calls} calls`);
  });
}

for (const name of ["lengthlist", "calculator", "length: grid"]) {
  Deno.test(`${name} ends at its smallest on 100 seeds`, async () => {
    const problem = [...challenge, ...further].find((problem) => problem.name === name);
    assert.deepEqual((await score(library, problem, firstSeeds(100))).misses, new Map());
  });
}

Deno.test("100 cases find most planted bugs, of every kind", async () => {
  const kinds = new Map();
  for (const bug of planted) {
    const [kind] = bug.name.split(":");
    kinds.set(kind, [...kinds.get(kind) ?? [], await shareFound(library, bug, firstSeeds(10))]);
  }
  for (const [kind, shares] of kinds) assert.ok(mean(shares) >= 0.6, `${kind}: ${shares}`);
  assert.ok(mean([...kinds.values()].flat()) >= 0.85);
});
