import assert from "node:assert/strict";
import { Type } from "@sinclair/typebox";
import { Value } from "@sinclair/typebox/value";
import { type } from "arktype";
import * as S from "effect/Schema";
import * as v from "valibot";
import * as z from "zod";
import * as z3 from "zod-3";
import { Gen } from "../../mod.ts";
import { fromJsonSchema, fromStandardSchema, withGen } from "../../src/schema/mod.ts";
import { obeysLaws } from "../gen/laws.ts";
import { assertRefuses } from "../outcomes.ts";
import { assertGivesUp, assertShrinksTo, assertValid } from "./expectations.ts";

const acceptedBy = (schema) => (value) => !schema["~standard"].validate(value).issues;

class Money {}
const isOdd = (n) => n % 2 === 1;

const zod = (z) => ({
  object: z.object,
  word: z.string().min(3).regex(/^[a-f]*$/),
  odds: z.array(z.number().int().min(1).refine(isOdd)),
  optional: (schema) => schema.optional(),
  money: z.instanceof(Money),
  impossible: z.string().refine(() => false, "Never right"),
});

const libraries = {
  "Zod 3": zod(z3),
  "Zod 4": zod(z),
  Valibot: {
    object: v.object,
    word: v.pipe(v.string(), v.minLength(3), v.regex(/^[a-f]*$/)),
    odds: v.array(v.pipe(v.number(), v.integer(), v.minValue(1), v.check(isOdd))),
    optional: v.optional,
    money: v.instance(Money),
    impossible: v.pipe(v.string(), v.check(() => false, "Never right")),
  },
  ArkType: {
    object: type,
    word: type(/^[a-f]*$/).atLeastLength(3),
    odds: type("number.integer >= 1").narrow(isOdd).array(),
    optional: (schema) => schema.optional(),
    money: type.instanceOf(Money),
    impossible: type("string").narrow((_, context) => context.reject({ message: "Never right" })),
  },
};

for (
  const [name, { object, word, odds, optional, money, impossible }] of Object.entries(libraries)
) {
  const schema = object({ code: word, odds, other: optional(word) });

  obeysLaws(`fromStandardSchema of ${name}`, fromStandardSchema(schema), {
    valid: acceptedBy(schema),
    count: 8,
    simplest: { code: "aaa", odds: [] },
  });

  Deno.test(`values of ${name} shrink to the smallest valid one`, async () => {
    const holds = ({ odds }) => odds.every((n) => n < 10);
    const smallest = { code: "aaa", odds: [11] };
    await assertShrinksTo(fromStandardSchema(schema), acceptedBy(schema), smallest, holds, 5);
  });

  Deno.test(`a part of ${name} that cannot be served is named by its path`, () => {
    assertRefuses(
      () => fromStandardSchema(object({ cart: object({ total: money }) })),
      /at \$\.cart\.total, there is no way to build .*withGen/,
    );
    assertGivesUp(
      fromStandardSchema(object({ id: impossible })),
      /at \$\.id, .*Never right.*withGen/,
    );
  });

  Deno.test(`withGen overrides a part of ${name}, whose values are still validated`, () => {
    const code = withGen(word, Gen.elements(["abc", "xyz", "fed"]));
    const cart = object({ code, plain: word, total: withGen(money, Gen.constant(new Money())) });
    const carts = assertValid(fromStandardSchema(cart), acceptedBy(cart));
    assert.deepEqual(new Set(carts.map(({ code }) => code)), new Set(["abc", "fed"]));
    assert.ok(new Set(carts.map(({ plain }) => plain)).size > 10);
    assert.ok(!acceptedBy(code)("xyz") && acceptedBy(code)("cab"));
  });
}

Deno.test("a custom schema that accepts everything is refused, since its type is unknown", () => {
  assertRefuses(() => fromStandardSchema(z.array(z.custom())), /at \$\[\*\], .*custom schema/);
});

Deno.test("a function that makes a recursive schema anew at each level ends", () => {
  const folder = () => z.object({ folders: z.array(z.lazy(folder)) });
  assertValid(fromStandardSchema(folder()), acceptedBy(folder()), { distinct: 5 });
});

Deno.test("another Standard Schema is read through its JSON Schema, and has the last word", () => {
  const standard = {
    version: 1,
    vendor: "other",
    validate: (value) => isOdd(value) ? { value } : { issues: [{ message: "even" }] },
  };
  const input = ({ target }) => {
    if (target !== "draft-07") throw new Error("unsupported target");
    return { type: "integer", minimum: 1000, maximum: 1099 };
  };
  const gen = fromStandardSchema({ "~standard": { ...standard, jsonSchema: { input } } });
  assertValid(gen, (n) => isOdd(n) && n > 1000 && n < 1100, { distinct: 10 });
  assertRefuses(
    () => fromStandardSchema({ "~standard": standard }),
    /"other" gives no JSON Schema/,
  );
  assertRefuses(() => fromStandardSchema({ type: "string" }), /must be a Standard Schema/);
});

Deno.test("an Effect schema as a Standard Schema gives its encoded side", () => {
  const schema = S.toStandardSchemaV1(S.Struct({ at: S.DateFromString }));
  assertValid(fromStandardSchema(schema), acceptedBy(schema), { distinct: 10 });
});

Deno.test("a TypeBox schema gives values that TypeBox accepts", () => {
  const name = Type.String({ minLength: 2, maxLength: 3 });
  const schema = Type.Object({
    tree: Type.Recursive((self) => Type.Object({ name, children: Type.Array(self) })),
    pair: Type.Tuple([
      Type.Integer({ multipleOf: 5 }),
      Type.Union([Type.Literal("a"), Type.Null()]),
    ]),
    counts: Type.Optional(Type.Record(Type.Number(), Type.Boolean())),
    both: Type.Intersect([Type.Object({ a: name }), Type.Object({ b: name })], {
      unevaluatedProperties: false,
    }),
  });
  assertValid(fromJsonSchema(schema), (value) => Value.Check(schema, value), { distinct: 20 });
});
