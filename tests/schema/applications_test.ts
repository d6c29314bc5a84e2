/** Schemas as applications write them: refinements across fields, coercion and asynchronous steps. */
import assert from "node:assert/strict";
import { type } from "arktype";
import * as v from "valibot";
import { z } from "zod";
import { z as z3 } from "zod-3";
import { Property } from "../../mod.ts";
import { fromStandardSchema, invalidFromSchema } from "../../src/schema/mod.ts";
import { assertRefuses, check } from "../outcomes.ts";
import { assertShrinksTo, assertValid } from "./expectations.ts";

const accepts = (schema) => (value) => !schema["~standard"].validate(value).issues;

/** The values of a check that passes with no discard and no warning, and the schema's issues with each. */
async function judged(gen, schema, runs = 30) {
  const all = [];
  const property = Property.forAll(gen, async (value) => {
    all.push({ value, issues: (await schema["~standard"].validate(value)).issues ?? [] });
  });
  const result = await check(property, { runs });
  assert.ok(result._tag === "Passed" && result.discards === 0, result.report);
  assert.doesNotMatch(result.report, /never gave a value/);
  return all;
}

/** The rules that invalid values break, each as its path and its message. */
async function brokenRules(schema, runs) {
  const all = await judged(invalidFromSchema(schema), schema, runs);
  assert.deepEqual(all.filter(({ issues }) => issues.length !== 1), []);
  return all.map(({ issues: [{ path = [], message }] }) =>
    `${Array.from(path, (step) => step.key ?? step).join(".")}: ${message}`
  ).join("\n");
}

const agree = ({ password, confirm }) => password === confirm;
const signUp = (z) =>
  z.object({ password: z.string().min(20), confirm: z.string(), name: z.string() })
    .refine(agree, "differ");
const signUps = {
  "Zod 4": signUp(z),
  "Zod 3": signUp(z3),
  Valibot: v.pipe(
    v.object({
      password: v.pipe(v.string(), v.minLength(20)),
      confirm: v.string(),
      name: v.string(),
    }),
    v.check(agree, "differ"),
  ),
  ArkType: type({ password: "string >= 20", confirm: "string", name: "string" })
    .narrow((form, context) => agree(form) || context.mustBe("no different")),
};

for (const [name, schema] of Object.entries(signUps)) {
  Deno.test(`a password and its confirmation agree in ${name}, and each rule can be broken`, async () => {
    const all = await judged(fromStandardSchema(schema), schema);
    assert.ok(all.every(({ issues }) => issues.length === 0));
    const rules = await brokenRules(schema);
    assert.match(rules, /^password: .*20/m);
    assert.match(rules, /differ/);
  });
}

Deno.test("two fields that must agree shrink together, whatever their names", async () => {
  const schema = z.object({ a: z.string().regex(/^x{9,}$/), b: z.string() }).refine((o) =>
    o.a === o.b
  );
  const text = "x".repeat(9);
  await assertShrinksTo(
    fromStandardSchema(schema),
    accepts(schema),
    { a: text, b: text },
    undefined,
    3,
  );
});

Deno.test("a refinement that parses its string is met", async () => {
  for (const test of [URL.canParse, (text) => z.uuid().safeParse(text).success]) {
    const schema = z.string().refine((text) => test(text));
    assertValid(fromStandardSchema(schema), accepts(schema), { count: 20, distinct: 10 });
  }
  const image = z3.instanceof(File).refine(({ type }) => type === "image/png");
  await judged(fromStandardSchema(image), image, 5);
});

Deno.test("a coerced number of Zod 4 comes as a number and as text", () => {
  const schema = z.coerce.number().int().min(1).max(100);
  const values = assertValid(fromStandardSchema(schema), accepts(schema));
  assert.deepEqual(new Set(values.map((value) => typeof value)), new Set(["number", "string"]));
});

Deno.test("an asynchronous transformation inside an object has valid and invalid values", async () => {
  for (const { object, string, number } of [z, z3]) {
    const schema = object({
      name: string().min(3),
      n: number().transform((n) => Promise.resolve(n)),
    });
    const all = await judged(fromStandardSchema(schema), schema, 10);
    assert.ok(all.every(({ issues }) => issues.length === 0));
    assert.match(await brokenRules(schema, 12), /^name: .*3/m);
  }
});

Deno.test("rules behind a parser of text are broken, and so is the type of a file", async () => {
  const settings = v.pipe(
    v.string(),
    v.parseJson(),
    v.object({ n: v.pipe(v.number(), v.minValue(3)) }),
  );
  assert.match(await brokenRules(settings, 12), /^n: .*>=3/m);
  assert.match(await brokenRules(z.file().min(2).mime(["image/png"]), 8), /image\/png/);
  assert.match(await brokenRules(type("FormData.parse"), 4), /FormData/);
});

Deno.test("Valibot's bounds on text are met, and a lazy getter may look at its input", () => {
  const day = v.pipe(v.string(), v.isoDate(), v.minValue("2020-03-01"), v.maxValue("2020-11-30"));
  assertValid(fromStandardSchema(day), accepts(day), { distinct: 15 });
  const either = v.lazy((input) => input.length === undefined ? v.number() : v.array(v.null()));
  const values = assertValid(fromStandardSchema(either), accepts(either));
  assert.deepEqual(new Set(values.map(Array.isArray)), new Set([true, false]));
  const picky = v.object({ part: v.lazy((input) => input.a.b.c) });
  assertRefuses(() => fromStandardSchema(picky), /at \$\.part, the getter/);
});
