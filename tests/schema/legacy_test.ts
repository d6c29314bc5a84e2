import assert from "node:assert/strict";
import * as Effect4 from "effect/Schema";
import { Effect3, Schema075 } from "legacy-packages";
import { Gen } from "../../mod.ts";
import { accepts } from "../../src/schema/frontends/legacy/guard.ts";
import { fromSchema, withGen } from "../../src/schema/legacy/mod.ts";
import * as current from "../../src/schema/mod.ts";
import { obeysLaws } from "../gen/laws.ts";
import { assertRefuses } from "../outcomes.ts";
import { assertGivesUp, assertShrinksTo, assertValid } from "./expectations.ts";

for (const [version, S] of Object.entries({ "Effect 3": Effect3, "@effect/schema": Schema075 })) {
  const test = (name, body) => Deno.test(`${version}: ${name}`, body);
  const is = (schema) => (value) => S.is(schema)(value);
  const valid = (schema, options) =>
    assertValid(fromSchema(schema), is(schema), { name: String(schema), ...options });
  const shrinks = (schema, smallest) =>
    assertShrinksTo(fromSchema(schema), is(schema), smallest, undefined, 4);

  const [text, number] = [S.NonEmptyString, S.NumberFromString.pipe(S.int())];
  const Folder = S.Struct({ name: S.String, folders: S.Array(S.suspend(() => Folder)) });
  class Point extends S.Class("Point")({ x: number, label: S.optional(text) }) {}

  const Mixed = S.Struct({ at: Point, when: S.Date, tags: S.ReadonlySet(text), folder: Folder });
  obeysLaws(`fromSchema for ${version}`, fromSchema(Mixed), {
    valid: is(Mixed),
    count: 16,
    simplest: {
      at: new Point({ x: 0 }),
      when: new Date(0),
      tags: new Set(),
      folder: { name: "", folders: [] },
    },
  });

  test("every exported schema gives valid values, but for Never", () => {
    const schemas = Object.entries(S).filter(([name, value]) =>
      S.isSchema(value) && name !== "Never"
    );
    assert.ok(schemas.length > 70);
    for (const [name, schema] of schemas) valid(schema, { name, count: 15 });
  });

  const composites = [
    ...[
      "Array",
      "NonEmptyArray",
      "Option",
      "Chunk",
      "NonEmptyChunk",
      "List",
      "HashSet",
      "Set",
      "Redacted",
      "NullishOr",
    ]
      .map((name) => S[name](number)),
    ...["Map", "HashMap"].map((name) => S[name]({ key: text, value: number })),
    S.Either({ left: text, right: number }),
    S.Exit({ success: number, failure: text, defect: S.Defect }),
    S.Data(S.Struct({ a: number })),
    S.Record({ key: text, value: number }),
    S.Struct({ a: S.Int }, { key: S.String, value: S.Number }),
    S.Tuple([text, S.optionalElement(number)], S.Boolean),
    S.Tuple([text], number, S.Boolean),
    S.TemplateLiteral("a", S.Number, "-", S.String, S.Literal("px", "em")),
    S.Union(S.Enums({ A: 0, B: "b" }), S.UniqueSymbolFromSelf(Symbol.iterator), S.BigInt),
    class extends S.TaggedError()("Oops", { at: Point }) {},
    S.parseJson(Mixed),
    text.pipe(S.brand("Name")),
  ];

  test("the constructors give valid values", () => {
    for (const schema of composites) valid(schema, { count: 30, distinct: 1 });
  });

  test("our guard agrees with the package's", () => {
    const values = composites.flatMap((schema) =>
      Gen.sample(fromSchema(schema), { count: 3, seed: 1 })
    );
    for (const schema of composites) {
      for (const value of values) {
        assert.equal(accepts(schema.ast, value), is(schema)(value), String(schema));
      }
    }
  });

  test("values are built from the refinements, and shrink within them", async () => {
    for (
      const [schema, smallest] of [
        [S.String.pipe(S.minLength(3), S.pattern(/^[a-f]*$/)), "aaa"],
        [S.String.pipe(S.pattern(/^[a-f]*$/), S.minLength(3)), "aaa"],
        [S.String.pipe(S.startsWith("(a."), S.endsWith("+)")), "(a.+)"],
        [S.Lowercase.pipe(S.length(50)), "a".repeat(50)],
        [number.pipe(S.greaterThan(1e9), S.lessThanOrEqualTo(1e9 + 900), S.multipleOf(7)), 1e9 + 1],
        [S.BigInt.pipe(S.greaterThanBigInt(10n ** 90n)), 10n ** 90n + 1n],
        [
          S.Date.pipe(S.greaterThanDate(new Date(5e11)), S.lessThanDate(new Date(5e11 + 99))),
          new Date(5e11 + 1),
        ],
        [S.Array(S.Boolean).pipe(S.itemsCount(120)), Array(120).fill(false)],
      ]
    ) {
      valid(schema, { distinct: 10 });
      await shrinks(schema, smallest);
    }
    const [low, high] = ["1.001", "1.002"].map((digits) => S.decodeSync(S.BigDecimal)(digits));
    valid(S.BigDecimal.pipe(S.betweenBigDecimal(low, high)), { distinct: 10 });
    const limit = S.decodeSync(S.DurationFromMillis)(6000);
    valid(S.Duration.pipe(S.greaterThanDuration("5 seconds"), S.lessThanOrEqualToDuration(limit)), {
      distinct: 10,
    });
    valid(S.String.pipe(S.pattern(/^(?=.*\d)[a-f\d]{8}$/i)), { distinct: 10 });
  });

  test("recursion nests and ends, also through a class and an Option", () => {
    assert.ok(valid(Folder, { count: 200 }).some(({ folders }) => folders[0]?.folders.length > 0));
    class Link extends S.Class("Link")({ n: S.Int, next: S.Option(S.suspend(() => Link)) }) {}
    valid(Link, { distinct: 10 });
  });

  test("a date is valid even where the schema allows an invalid one", async () => {
    assertValid(fromSchema(S.DateFromSelf), (date) => date.toISOString(), { count: 2000 });
    await shrinks(S.DateFromSelf, new Date(0));
  });

  test("an override or an arbitrary annotation is used, and checked", () => {
    const big = S.Int.pipe(S.greaterThan(10));
    const overrides = [
      (schema, n) => withGen(schema, Gen.constant(n)),
      (schema, n) => schema.annotations({ arbitrary: () => (fc) => fc.constant(n) }),
    ];
    for (const override of overrides) {
      for (const schema of [big, S.NumberFromString, S.Number]) {
        assert.deepEqual(Gen.sample(fromSchema(override(schema, 12)), { count: 1, seed: 1 }), [12]);
      }
      assertGivesUp(fromSchema(S.Struct({ n: override(big, 3) })), /at \$\.n, .*greater than 10/);
      assertGivesUp(fromSchema(override(S.Number, 3).pipe(S.greaterThan(10))), /greater than 10/);
      assertGivesUp(fromSchema(override(S.String, 3)), /the schema's type/);
    }
    valid(big.annotations({ arbitrary: () => (fc) => fc.mixedCase() }), { distinct: 10 });
  });

  test("what cannot be served gives up or is refused", () => {
    const none = S.Struct({ a: S.String.pipe(S.minLength(3), S.maxLength(2)) });
    assertGivesUp(fromSchema(none), /at \$\.a, .*at least 3.*at most 2/);
    assertRefuses(
      () => fromSchema(S.Tuple(S.instanceOf(WeakMap))),
      /at \$\[0\], .*WeakMap.*withGen/,
    );
    const deep = Array(300).fill().reduce((a) => S.Struct({ a }), S.Int);
    assertRefuses(() => fromSchema(deep), /nests more than 256 deep/);
    assertRefuses(() => current.fromSchema(S.Int), /use "@whittle\/check\/legacy-schema"/);
  });
}

Deno.test("the legacy entry refuses a schema of Effect 4", () => {
  assertRefuses(() => fromSchema(Effect4.Int), /use "@whittle\/check\/schema"/);
  assertRefuses(() => fromSchema(null), /must be an Effect schema, but got null/);
});
