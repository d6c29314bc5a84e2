/** Prints, for each seed, after how many cases a deep bug was reached, or null if it was not. */

import * as Effect from "effect/Effect";
import { Property } from "../../../mod.ts";
import type { DeepBug } from "../deep/bug.ts";

const { set, name, seeds, runs, guided } = JSON.parse(Deno.args[0]);
const bugs: DeepBug[] = (await import(`../deep/${set}.ts`))[set];
const { input, reaches } = bugs.find((bug) => bug.name === name)!;
const property = Property.forAll(input, (value) => !reaches(value));
const counts = seeds.map((seed: number) => {
  const options = { seed, runs, guided, shrink: "none", explain: false } as const;
  const result = Effect.runSync(Property.check(property, options));
  if (result._tag === "Passed") return null;
  if (result._tag === "Falsified" && reaches(result.counterexample[0])) return result.runs;
  throw new Error(result.report);
});
console.log(JSON.stringify(counts));
