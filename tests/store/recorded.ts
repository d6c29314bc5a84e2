/**
 * A failing property for each way of reading a tree, and its token as a release recorded it. Users
 * keep such tokens, so `deno task record` is for a new property, or for a break that is meant.
 */
import { inspect, isDeepStrictEqual } from "node:util";
import * as Effect from "effect/Effect";
import * as Random from "effect/Random";
import * as Schema from "effect/Schema";
import { Fault, Gen, Machine, Property, Race, ShrinkTree } from "../../mod.ts";
import * as Data from "../../src/gen/data.ts";
import { fromJsonSchema, fromSchema } from "../../src/schema/mod.ts";
import { falsify } from "../outcomes.ts";
import { counter, lruCache, racyIncrement } from "../machine/models.ts";

export const FIXTURE = new URL("../fixtures/replays.json", import.meta.url);

const digit = Gen.int({ min: 1, max: 9 });
const few = { maxLength: 3 };
const lower = (n) => n > 0 ? [0, n - 1] : [];

const withoutArguments = (module, names) => names.split(" ").map((name) => [name, module[name]()]);

const generators = {
  ...Object.fromEntries([
    ...withoutArguments(Gen, "int bigint float fraction signedFraction prim boolean date duration"),
    ...withoutArguments(Gen, "char grapheme word uuid ulid ipv4 ipv6 domain email url json"),
    ...withoutArguments(Data, "dateTime zonedDateTime bigDecimal"),
  ]),
  string: Gen.string(few),
  ascii: Gen.string({ ...few, charset: "ascii" }),
  utf16: Gen.string({ ...few, charset: "utf16" }),
  words: Gen.words({ maxLength: 12 }),
  hex: Gen.hex(few),
  base64: Gen.base64({ maxLength: 8 }),
  stringMatching: Gen.stringMatching(/^(ab|[c-f]{1,3})\d?$/),
  anything: Gen.anything({ without: ["symbol", "function"] }),
  elements: Gen.elements([..."abcdef"]),
  oneOf: Gen.oneOf(digit, Gen.boolean()),
  weighted: Gen.weighted([1, digit], [2, Gen.boolean()]),
  nullable: Gen.nullable(digit),
  optional: Gen.optional(digit),
  array: Gen.array(digit, few),
  uniqueArray: Gen.uniqueArray(digit, few),
  sparseArray: Gen.sparseArray(digit, few),
  typedArray: Gen.typedArray(Int8Array, few),
  setOf: Gen.setOf(digit, few),
  mapOf: Gen.mapOf(digit, digit, few),
  record: Gen.record(Gen.hex(few), digit, few),
  struct: Gen.struct({ b: digit, a: digit }),
  partial: Gen.partial({ b: digit, a: digit }),
  subset: Gen.subset([1, 2, 3, 4]),
  permutation: Gen.permutation([1, 2, 3, 4]),
  filter: Gen.filter(digit, (n) => n % 3 === 0),
  flatMap: Gen.flatMap(digit, (min) => Gen.int({ min, max: 99 })),
  gen: Gen.gen(function* () {
    return [yield* digit, yield* Effect.map(digit, String)];
  }),
  recursive: Gen.recursive(digit, (self) => Gen.array(self, { maxLength: 2 })),
  fn: Gen.map(Gen.fn(digit), (f) => [f(1), f("a", null), f({ list: [2] })]),
  comparator: Gen.map(Gen.comparator(), (compare) => [1, 2, 3].sort(compare)),
  infinite: Gen.map(Gen.infinite(digit), (digits) => [digits.at(0), digits.at(70)]),
  noShrink: Gen.noShrink(digit),
  option: Data.option(digit),
  result: Data.result(digit, digit),
  fromSchema: fromSchema(Schema.Struct({
    id: Schema.Int,
    tags: Schema.Array(Schema.Literals(["a", "b"])).check(Schema.isMaxLength(3)),
    note: Schema.optionalKey(Schema.NullOr(Schema.String.check(Schema.isMaxLength(3)))),
  })),
  fromJsonSchema: fromJsonSchema({
    type: "object",
    properties: { id: { type: "integer" }, done: { type: "boolean" } },
    required: ["id"],
    additionalProperties: false,
  }),
};

/** The shrinker's part of a tree is in a token only after it has run. */
const shrunk = {
  shrinkTo: Property.forAll(Gen.shrinkTo(9, [1, 5]), (n) => n < 5),
  shrinkWith: Property.forAll(Gen.shrinkWith(Gen.constant(9), lower), (n) => n < 5),
  fromShrinkTree: Property.forAll(Gen.fromShrinkTree(ShrinkTree.unfold(9, lower)), (n) => n < 5),
  sequential: Machine.sequential(lruCache({ hasBug: true })),
  parallel: Machine.parallel(counter(racyIncrement)),
  explore: Property.gen(function* () {
    let count = 0;
    const add = Effect.flatMap(Effect.sync(() => count), (n) => Effect.sync(() => count = n + 1));
    yield* Race.explore(Effect.all([add, add], { concurrency: 2 }));
    return count === 2;
  }),
  inject: Property.forAll(() => Effect.forEach([1, 2], (n) => Fault.inject(Effect.void, n))),
  Random: Property.forAll(() => Effect.filterOrFail(Random.next, (x) => x < 0.5, (x) => x)),
};

/** Late in a run, where the values are no longer the simplest. */
const unshrunk = { shrink: "none", runs: 10_000, shard: { index: 99, count: 101 } };

export const properties = Object.fromEntries([
  ...Object.entries(generators).map(([name, gen]) => [
    name,
    { property: Property.forAll(gen, gen, (a, b) => isDeepStrictEqual(a, b)), options: unshrunk },
  ]),
  ...Object.entries(shrunk).map(([name, property]) => [name, { property }]),
]);

/** What a failure shows of its case. */
export const caseOf = ({ counterexample, error }) =>
  inspect(error instanceof Error ? counterexample : error, {
    depth: Infinity,
    breakLength: Infinity,
    compact: true,
  });

if (import.meta.main) {
  const recorded = JSON.parse(Deno.readTextFileSync(FIXTURE));
  for (const [name, { property, options }] of Object.entries(properties)) {
    // Users hold tokens like those that are there, so none is ever replaced.
    if (name in recorded) continue;
    const result = await falsify(property, options);
    recorded[name] = { token: result.replay, case: caseOf(result) };
  }
  Deno.writeTextFileSync(FIXTURE, JSON.stringify(recorded, null, 2) + "\n");
}
