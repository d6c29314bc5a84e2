/** `npm test` runs this on the stand-in for `@std/assert`, and `deno task test:std` on the real one. */
import { assert, assertEquals } from "@std/assert";
import { Property } from "../../mod.ts";
import { assertShowsDiff, failureOf, percent } from "./failures.ts";

Deno.test("the diff of assertEquals reaches the report", () => assertShowsDiff(assertEquals));

Deno.test("two assertions of one class are two bugs", async () => {
  const { result } = await failureOf(Property.forAll(percent, (n) => {
    assertEquals(n < 50, true);
    assertEquals(n < 10, true);
  }));
  assert(result._tag === "Falsified");
  assertEquals([result, ...result.others].map((bug) => bug.counterexample).sort(), [[10], [50]]);
});
