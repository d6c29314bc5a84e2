import assert from "node:assert/strict";
import * as BigDecimal from "effect/BigDecimal";
import * as Context from "effect/Context";
import * as DateTime from "effect/DateTime";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Option from "effect/Option";
import * as Order from "effect/Order";
import * as S from "effect/Schema";
import * as Getter from "effect/SchemaGetter";
import { Gen, Property } from "../../mod.ts";
import { encodedFromSchema, fromSchema, roundTrips, withGen } from "../../src/schema/mod.ts";
import { obeysLaws } from "../gen/laws.ts";
import { assertRefuses, check, falsify } from "../outcomes.ts";
import { assertGivesUp, assertShrinksTo, assertValid } from "./expectations.ts";

const between = (minimum, maximum) => S.isBetween({ minimum, maximum });
const valid = (schema, options) => assertValid(fromSchema(schema), S.is(schema), options);
const shrinks = (schema, ...rest) => assertShrinksTo(fromSchema(schema), S.is(schema), ...rest);
const decimal = BigDecimal.fromStringUnsafe;

const Folder = S.Struct({ name: S.String, folders: S.Array(S.suspend(() => Folder)) });

class Point extends S.Class("Point")({ x: S.Int, label: S.optionalKey(S.NonEmptyString) }) {}

const Mixed = S.Struct({
  at: Point,
  price: S.Finite.check(S.isGreaterThan(0), S.isMultipleOf(0.01)),
  tags: S.UniqueArray(S.Literals(["a", "b", "c"])),
  note: S.Option(S.Trimmed),
  pair: S.TupleWithRest(S.Tuple([S.Boolean]), [S.Int, S.Null]),
  counts: S.Record(S.String, S.Natural.pipe(S.brand("Count"))),
  folder: Folder,
});

obeysLaws("fromSchema", fromSchema(Mixed), {
  valid: S.is(Mixed),
  count: 16,
  simplest: {
    at: new Point({ x: 0 }),
    price: 0.01,
    tags: [],
    note: Option.none(),
    pair: [false, null],
    counts: {},
    folder: { name: "", folders: [] },
  },
});

// A filter alone would find none of these, or only a few.
const narrow = {
  "integer in a far range": [S.Int.check(between(1e12 + 0.5, 1e12 + 99)), 1e12 + 1],
  "open bounds": [S.Int.check(S.isGreaterThan(-90), S.isLessThan(-7)), -8],
  "two divisors": [
    S.Number.check(S.isMultipleOf(1009), S.isMultipleOf(2.5), S.isGreaterThan(0)),
    5045,
  ],
  "decimal divisor": [S.Number.check(S.isMultipleOf(0.01), between(0.065, 0.9)), 0.07],
  "tiny divisor": [S.Number.check(S.isMultipleOf(3e-30), S.isGreaterThan(0)), 3e-30],
  "group of checks": [S.Number.check(S.isUint32(), S.isGreaterThan(4294967000)), 4294967001],
  "reversed order": [
    S.Int.check(S.makeIsGreaterThan({ order: Order.flip(Order.Number) })(0), S.isLessThan(0)),
    -1,
  ],
  bigint: [S.BigInt.check(S.isGreaterThanBigInt(10n ** 90n)), 10n ** 90n + 1n],
  date: [
    S.Date.check(S.isBetweenDate({ minimum: new Date(5e11), maximum: new Date(5e11 + 99) })),
    new Date(5e11),
  ],
  "start and end": [
    S.String.check(S.isEndingWith(".txt"), S.isStartingWith("file://")),
    "file://.txt",
  ],
  "pattern and start": [S.String.check(S.isPattern(/^[a-z_]+$/), S.isStartingWith("id_")), "id_"],
  "long upper case": [S.String.check(S.isUppercased(), S.isMinLength(60)), "A".repeat(60)],
  "code points": [S.String.check(S.isBetweenCodePoints(70, 70)), "a".repeat(70)],
  "checks on a union": [
    S.Union([S.String, S.Array(S.Null)]).check(S.isMinLength(120)),
    "a".repeat(120),
  ],
  "unique and not empty": [
    S.NonEmptyArray(S.Int.check(between(0, 5))).check(S.isUnique(), S.isMinLength(6)),
    [0, 1, 2, 3, 4, 5],
  ],
  "property names": [
    S.Record(S.String, S.Null).check(
      S.isMinProperties(1),
      S.isPropertyNames(S.String.check(S.isStartingWith("data-"))),
    ),
    { "data-": null },
  ],
  "size of a set": [S.ReadonlySet(S.Natural).check(S.isBetweenSize(3, 3)), new Set([0, 1, 2])],
  "size of bytes": [S.Uint8Array.check(S.isBetweenLength(200, 200)), new Uint8Array(200)],
};

for (const [name, [schema, smallest]] of Object.entries(narrow)) {
  Deno.test(`fromSchema builds from the checks: ${name}`, async () => {
    valid(schema, { distinct: 10 });
    await shrinks(schema, smallest, undefined, 4);
  });
}

Deno.test("the bounds of Effect's ordered types are built from", () => {
  const within = (order, minimum, maximum) => S.makeIsBetween({ order })({ minimum, maximum });
  const at = DateTime.makeUnsafe;
  for (
    const schema of [
      S.BigDecimal.check(
        S.isGreaterThanBigDecimal(decimal("1.001")),
        S.isLessThanBigDecimal(decimal("1.002")),
      ),
      S.Duration.check(within(Duration.Order, Duration.seconds(-9), Duration.seconds(-8))),
      S.DateTimeUtc.check(
        within(DateTime.Order, at(1e12), at(2e12)),
        within(DateTime.Order, at(0), at(1e12 + 99)),
      ),
      S.HashMap(S.Int, S.Null).check(S.makeFilter(() => true)),
      S.Chunk(S.Int).check(S.isMinLength(150)),
      S.Number.check(S.isMultipleOf(4), S.isGreaterThan(1e20)),
    ]
  ) valid(schema, { distinct: 10 });
});

Deno.test("any bounds and divisor give every multiple between them, and no other number", () => {
  const hundredths = Gen.int({ min: -300, max: 300 });
  const step = Gen.int({ min: 20, max: 150 });
  const property = Property.forAll(
    hundredths,
    hundredths,
    step,
    Gen.boolean(),
    (a, b, step, open) => {
      const bounds = { minimum: a / 100, maximum: b / 100, exclusiveMinimum: open };
      const schema = S.Number.check(S.isBetween(bounds), S.isMultipleOf(step / 100));
      const all = Array.from({ length: 601 }, (_, i) => i - 300)
        .filter((n) => n % step === 0 && n <= b && (open ? n > a : n >= a)).map((n) => n / 100);
      if (all.length === 0) return assertGivesUp(fromSchema(schema), /no value meets/);
      assert.deepEqual(new Set(valid(schema, { count: 400 })), new Set(all));
    },
  );
  Property.assertSync(property, { seed: 1, runs: 40 });
});

Deno.test("a length and a pattern are both met, in either order", async () => {
  const checks = [S.isMinLength(3), S.isPattern(/^[a-f]*$/)];
  for (const schema of [S.String.check(...checks), S.String.check(...checks.toReversed())]) {
    valid(schema, { count: 300, distinct: 100 });
    await shrinks(schema, "aaa", undefined, 30);
  }
  valid(S.String.check(S.isMinLength(8), S.isPattern(/^(?=.*\d)(?!ab)[a-f\d]+$/i)), {
    distinct: 20,
  });
  valid(S.String.check(S.isPattern(/[A-Z]/), S.isPattern(/\d/), S.isPattern(/^\w{8,}$/)), {
    distinct: 20,
  });
  assertGivesUp(
    fromSchema(S.Struct({ a: S.String.check(S.isPattern(/^(?=b)a$/)) })),
    /\$\.a.*\(\?=b\)a/,
  );
});

Deno.test("a recursive schema is finite, nests, and shrinks to a leaf", async () => {
  const depth = ({ folders }) => Math.max(0, ...folders.map((folder) => 1 + depth(folder)));
  assert.ok(valid(Folder, { count: 1000 }).some((folder) => depth(folder) >= 2));
  const leaf = { name: "", folders: [] };
  await shrinks(Folder, leaf);
  await shrinks(Folder, { name: "", folders: [leaf] }, (folder) => depth(folder) < 1);
});

Deno.test("recursion ends through unions, options, optional keys, classes and functions", () => {
  const Sum = S.Union([S.Tuple([S.suspend(() => Sum), S.suspend(() => Sum)]), S.Int]);
  const List = S.Struct({
    next: S.Option(S.suspend(() => List)),
    up: S.optionalKey(S.suspend(() => List)),
  });
  class Tree extends S.Class("Tree")({ kids: S.HashMap(S.Int, S.suspend(() => Tree)) }) {}
  const fresh = () => S.NullOr(S.Array(S.suspend(fresh)));
  for (const schema of [Sum, List, Tree, fresh()]) valid(schema, { distinct: 8 });
});

Deno.test("dates are valid, numbers finite, and both shrink to zero", async () => {
  const dates = Gen.sample(fromSchema(S.Date), { count: 10_000, seed: 1 });
  assert.ok(dates.every((date) => date.toISOString().endsWith("Z")));
  assertValid(fromSchema(S.Number), Number.isFinite, { count: 1000 });
  await shrinks(S.DateFromString, new Date("1970-01-01T00:00:00.000Z"));
});

Deno.test("objects have their optional, symbol and awkward keys", () => {
  const key = Symbol.for("key");
  const schema = S.Struct({ ["__proto__"]: S.Int, [key]: S.Int, maybe: S.optional(S.Int) });
  const values = valid(schema, { count: 100 });
  assert.ok(values.every((value) => Object.hasOwn(value, "__proto__") && key in value));
  const states = values.map((value) => "maybe" in value && typeof value.maybe);
  assert.deepEqual(new Set(states), new Set([false, "undefined", "number"]));
  valid(S.Record(S.TemplateLiteral(["a", S.Int]), S.Int).check(S.isMinProperties(3)), {
    distinct: 20,
  });
  valid(S.Record(S.Int, S.Boolean), { distinct: 20 });
  valid(S.Record(S.Symbol, S.Boolean), { distinct: 20 });
});

Deno.test("a oneOf union gives no value that two members accept", () => {
  const members = [S.Int.check(between(0, 2)), S.Int.check(between(1, 3))];
  assert.deepEqual(new Set(valid(S.Union(members, { mode: "oneOf" }))), new Set([0, 3]));
});

Deno.test("an annotation overrides any node, before or after its checks", () => {
  const twelve = Gen.constant(12);
  for (
    const schema of [
      withGen(S.Number, twelve).check(S.isGreaterThan(10)),
      S.Int.check(S.isGreaterThan(10)).pipe(withGen(twelve), S.brand("Big")),
      withGen(withGen(S.Number, Gen.constant(1)).check(S.isInt32()), twelve),
      S.FiniteFromString.annotate({ "@whittle/check/gen": twelve }),
      withGen(S.suspend(() => S.Int), twelve),
      withGen(S.Union([S.String, S.Int]), twelve),
      withGen(S.declare((value) => value === 12), twelve),
    ]
  ) {
    assert.deepEqual(Gen.sample(fromSchema(S.Tuple([schema])), { count: 2, seed: 1 }), [[12], [
      12,
    ]]);
  }
  const origin = new Point({ x: 7 });
  assert.equal(
    Gen.sample(fromSchema(withGen(Point, Gen.constant(origin))), { seed: 1 })[0],
    origin,
  );
});

Deno.test("an override that fails a check is exhausted, and names the check", async () => {
  const schema = S.Struct({ n: withGen(S.Int.check(S.isGreaterThan(10)), Gen.constant(3)) });
  const seen = [];
  const result = await check(Property.forAll(fromSchema(schema), (value) => void seen.push(value)));
  assert.equal(result._tag, "Exhausted");
  assert.match(result.report, /at \$\.n, .*greater than 10/);
  assert.deepEqual(seen, []);
});

Deno.test("a declaration is built by its own recipe, and its checks still hold", () => {
  const toCodecArbitrary = () =>
    S.link()(S.Literal(3), { decode: Getter.passthrough(), encode: Getter.passthrough() });
  const three = S.declare(Number.isInteger, { toCodecArbitrary });
  assert.deepEqual(Gen.sample(fromSchema(three), { count: 1, seed: 1 }), [3]);
  assertGivesUp(fromSchema(three.check(S.isGreaterThan(10))), /greater than 10/);
});

Deno.test("a schema that nothing satisfies gives up, naming the path and the check", () => {
  const Endless = S.Struct({ next: S.suspend(() => Endless) });
  const Loop = S.suspend(() => Loop);
  for (
    const [schema, reason] of [
      [S.Int.check(S.isGreaterThan(1), S.isLessThan(2)), /greater than 1.*less than 2/],
      [S.Finite.check(S.isGreaterThan(1), S.isLessThan(1)), /greater than 1/],
      [S.String.check(S.isMaxLength(2), S.isPattern(/^\d{3}$/)), /at most 2/],
      [S.UniqueArray(S.Boolean).check(S.isMinLength(3)), /unique items.*at least 3/],
      [S.Tuple([S.Int]).check(S.isMinLength(2)), /at least 2/],
      [S.Record(S.String.check(S.isMaxLength(0)), S.Int).check(S.isMinProperties(2)), /2 entries/],
      [S.Int.check(S.makeFilter(() => false, { expected: "a miracle" })), /a miracle/],
      [Endless, /recurs without end|no branch that ends/],
      [Loop, /recurs without end|no branch that ends/],
    ]
  ) {
    const path = /at \$\.rows\[\*\]\["a b"\]/.source;
    const rows = S.Struct({ rows: S.NonEmptyArray(S.Struct({ "a b": schema })) });
    assertGivesUp(fromSchema(rows), new RegExp(`${path}.*(${reason.source})`));
  }
});

Deno.test("a part that nothing satisfies is left out where it may be", () => {
  const none = S.Int.check(between(0.1, 0.9));
  const schema = S.Struct({ a: S.optionalKey(none), b: S.Array(none), c: S.NullOr(none) });
  assert.deepEqual(valid(schema, { count: 3 }), Array(3).fill({ b: [], c: null }));
});

Deno.test("schemas past the limits, and things that are not schemas, are refused", () => {
  const nest = (depth, wrap) => Array(depth).fill().reduce(wrap, S.Int);
  valid(nest(250, (a) => S.Struct({ a })), { count: 3 });
  for (const depth of [300, 20_000]) {
    assertRefuses(() => fromSchema(nest(depth, (a) => S.Struct({ a }))), /nests more than 256/);
  }
  assertRefuses(() => fromSchema(S.String.check(S.isMinLength(1e9))), /minimum length/);
  assertRefuses(
    () => fromSchema(nest(3, (a) => S.Array(a).check(S.isMinLength(999)))),
    /smallest value has more than 2000000 parts/,
  );
  assertRefuses(() => fromSchema(nest(60, (a) => S.Tuple([a, a]))), /smallest value/);
  valid(nest(60, (a) => S.NullOr(S.Tuple([a, a]))), { count: 5 });
  assertRefuses(() => fromSchema(S.instanceOf(WeakMap)), /no way to build/);
  assertRefuses(() => fromSchema({ type: "string" }), /schema must be an Effect schema/);
  assertRefuses(() => withGen(S.Int, 3), /gen must be a generator, but got 3/);
  assertRefuses(
    () => fromSchema(S.Int.annotate({ "@whittle/check/gen": 3 })),
    /must be a generator/,
  );
});

Deno.test("encoded values decode, also where the schema cannot encode", () => {
  const oneWay = S.String.pipe(S.decodeTo(S.Int, {
    decode: Getter.transform((text) => text.length),
    encode: Getter.forbidden(() => "one way"),
  }));
  const wire = S.Struct({
    at: S.DateFromString,
    id: S.BigIntFromString,
    point: S.fromJsonString(Point),
  });
  const opaque = S.String.pipe(S.decodeTo(S.instanceOf(String), {
    decode: Getter.transform(Object),
    encode: Getter.transform(String),
  }));
  for (const schema of [wire, oneWay, opaque]) {
    const decodes = (input) => Option.isSome(S.decodeUnknownOption(schema)(input));
    assertValid(encodedFromSchema(schema), decodes, { distinct: 15 });
  }
});

const lossy = (decode) =>
  S.Int.pipe(S.decodeTo(S.Natural, { decode, encode: Getter.transform((n) => n) }));

Deno.test("roundTrips passes a codec, and finds the smallest value that one loses", async () => {
  Property.assertSync(roundTrips(S.fromJsonString(S.toCodecJson(Mixed))), { seed: 1, runs: 30 });
  const result = await falsify(roundTrips(lossy(Getter.transform((n) => n % 256))));
  assert.deepEqual(result.counterexample, [256]);
  assert.deepEqual([result.error.actual, result.error.expected], [0, 256]);
  assert.match(result.report, /encoded: 256/);
});

Deno.test("roundTrips and encodedFromSchema use the schema's services, and wait", async () => {
  const Limit = Context.Service("Limit");
  const capped = (n) =>
    Limit.use((limit) => Effect.promise(() => Promise.resolve(Math.min(n, limit))));
  const schema = lossy(Getter.transformEffect(capped));
  const layer = Layer.succeed(Limit, 9);
  assert.deepEqual((await falsify(roundTrips(schema), { layer })).counterexample, [10]);
  await Property.assert(Property.forAll(encodedFromSchema(schema), (n) => n >= 0), {
    layer,
    runs: 10,
    seed: 1,
  });
});
