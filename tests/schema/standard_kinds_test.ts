/** Every kind of schema and check that Zod, Valibot and ArkType export. */
import assert from "node:assert/strict";
import { keywords, scope, type } from "arktype";
import * as v from "valibot";
import * as z from "zod";
import * as z3 from "zod-3";
import * as mini from "zod/mini";
import { Property } from "../../mod.ts";
import { fromStandardSchema } from "../../src/schema/mod.ts";
import { print } from "../../src/value/print.ts";
import { check } from "../outcomes.ts";

/** Each schema gives valid values without a discard, and more than one unless it is in `single`. */
async function assertServes(schemas, single = "") {
  const problems = [];
  for (const [name, list] of Object.entries(schemas)) {
    for (const schema of [list].flat()) {
      const seen = new Set();
      try {
        const property = Property.forAll(fromStandardSchema(schema), async (value) => {
          seen.add(print(value));
          assert.equal((await schema["~standard"].validate(value)).issues, undefined);
        });
        const result = await check(property, { runs: 12, seed: 1 });
        assert.ok(result._tag === "Passed" && result.discards === 0, result.report);
        assert.ok(seen.size > 1 || single.split(" ").includes(name), "it gave only one value");
      } catch (error) {
        problems.push(`${name}: ${error.message}`);
      }
    }
  }
  assert.deepEqual(problems, []);
}

const lowerCase = (module) => Object.keys(module).filter((name) => /^[a-z]/.test(name));
const called = (module, names) => Object.fromEntries(names.split(" ").map((n) => [n, module[n]()]));

function assertCovers(names, schemas, others) {
  const known = [...Object.keys(schemas), ...others.split(" ")];
  assert.deepEqual(names.filter((name) => !known.includes(name)), []);
}

const Numeric = { A: 0, B: 1, 0: "A", 1: "B" };

/** What Zod 3 and Zod 4 write in the same way. */
function common(z) {
  const [text, n] = [z.string().min(2).max(5), z.number().int().min(1e6).max(1e6 + 99)];
  const tree = z.lazy(() => z.object({ n, children: z.array(tree) }));
  return {
    ...called(z, "any bigint boolean date nan null number string symbol undefined unknown void"),
    array: [z.array(n).min(3).max(4), z.array(n).length(40), z.array(n).nonempty()],
    catch: n.catch(0),
    coerce: [z.coerce.number().gt(5), z.string().pipe(z.coerce.number().int().min(500).max(600))],
    custom: z.custom((value) => typeof value === "string"),
    default: [n.default(1e6), z.object({ n: n.default(1e6) })],
    discriminatedUnion: z.discriminatedUnion("is", [
      z.object({ is: z.literal("a"), n }),
      z.object({ is: z.literal("b"), text }),
    ]),
    enum: z.enum(["a", "b"]),
    instanceof: [Date, URL, Uint8Array, Map, RegExp].map((type) => z.instanceof(type)),
    intersection: [
      z.intersection(
        z.object({ n, text: text.optional() }),
        z.object({ text: z.string().email().or(text) }),
      ),
      z.intersection(z.number().min(1e6), z.number().int().max(1e6 + 9)),
      z.intersection(z.object({ n }), z.union([z.object({ text }), z.object({ m: n })])),
    ],
    lazy: tree,
    literal: z.literal(1n),
    map: z.map(text, n),
    nativeEnum: z.nativeEnum(Numeric),
    nullable: n.nullable(),
    nullish: n.nullish(),
    object: [
      z.object({ n, text }).partial(),
      z.object({ n }).catchall(text),
      z.object({ n }).passthrough(),
    ],
    optional: n.optional(),
    pipe: [
      z.string().transform((s) => s.split(",")).pipe(z.array(text.regex(/^a+$/)).min(2)),
      z.string().transform(Number).pipe(n),
      z.string().trim().pipe(z.string().uuid()),
    ],
    preprocess: z.preprocess((value) => JSON.parse(value), z.object({ n })),
    promise: z.promise(n),
    function: z.function(),
    readonly: z.array(n).readonly(),
    brand: n.brand("N"),
    record: [z.record(text, n), z.record(z.enum(["a", "b"]), n)],
    refine: [n.refine((x) => x % 3 === 0), n.refine((x) => Promise.resolve(x % 3 === 0))],
    superRefine: n.superRefine((x, at) => x % 2 && at.addIssue({ code: "custom", message: "odd" })),
    set: z.set(n).min(3).max(5),
    strictObject: z.object({ n }).strict(),
    transform: [text.transform((s) => s.length), z.string().transform((s) => new URL(s))],
    tuple: [z.tuple([n, text]), z.tuple([n]).rest(text)],
    union: z.union([n, text]),
    bounds: [
      z.number().gt(0).lt(1e-9),
      z.number().multipleOf(0.01).nonnegative().lte(5).finite().safe(),
      z.bigint().gt(10n ** 30n).lt(10n ** 30n + 9000n).multipleOf(997n),
      z.date().min(new Date(1e12)).max(new Date(1e12 + 50)),
    ],
    methods: [
      ..."email url emoji uuid nanoid cuid cuid2 ulid jwt date time duration base64 base64url datetime"
        .split(" ").map((name) => z.string()[name]()),
      z.string().email().max(12),
      z.string().email().min(80),
      z.string().email().endsWith("@example.com"),
      z.string().url().startsWith("https://"),
      z.string().url().endsWith(".json").max(60),
      z.string().jwt({ alg: "RS256" }),
      z.string().datetime({ offset: true, precision: 2 }),
      z.string().startsWith("a.").endsWith("$").includes("(", { position: 4 }).length(12),
      z.string().trim().toLowerCase().min(3).regex(/^\w+$/g),
    ],
  };
}

const SINGLE = "nan null undefined void literal promise function";

Deno.test("every kind of Zod 3 schema gives valid values", async () => {
  const versions = [undefined, "v4", "v6"];
  const schemas = {
    ...common(z3),
    ip: versions.flatMap((version) => [z3.string().ip({ version }), z3.string().cidr({ version })]),
  };
  const kinds = Object.values(schemas).flat().map(({ _def }) => [_def.typeName, true]);
  assertCovers(Object.keys(z3.ZodFirstPartyTypeKind), Object.fromEntries(kinds), "ZodNever");
  await assertServes(schemas, SINGLE);
});

Deno.test("every kind of Zod 4 schema gives valid values", async () => {
  const n = z.int().min(1e6).max(1e6 + 99);
  const Node = z.object({
    n,
    get next() {
      return Node.optional();
    },
  });
  const schemas = {
    ...common(z),
    ...called(
      z,
      "base64 base64url cidrv4 cidrv6 creditCard cuid cuid2 currencyCode e164 email emoji float32 " +
        "float64 guid hex hostname httpUrl iban int int32 int64 ipv4 ipv6 json jwt ksuid mac " +
        "nanoid stringbool uint32 uint64 ulid url uuid uuidv4 uuidv6 uuidv7 xid",
    ),
    iso: Object.values(called(z.iso, "date datetime duration time")),
    codec: z.codec(z.string(), n, {
      decode: (s) => parseInt(s, 36),
      encode: (x) => x.toString(36),
    }),
    exactOptional: z.object({ n: z.exactOptional(n) }),
    file: z.file().min(3).max(9).mime(["image/png", "text/plain"]),
    hash: z.hash("sha256"),
    keyof: z.keyof(Node),
    looseObject: z.looseObject({ n }),
    looseRecord: z.looseRecord(z.string().regex(/^a/), n),
    partialRecord: z.partialRecord(z.enum(["a", "b"]), n),
    nonoptional: n.optional().nonoptional(),
    prefault: n.prefault(1e6),
    stringFormat: z.stringFormat("code", /^[A-Z]{3}$/),
    success: z.success(n),
    templateLiteral: z.templateLiteral([z.int(), z.enum(["px", "em"])]),
    xor: z.xor([z.int().min(0).max(9), z.int().min(5).max(14)]),
    check: [
      z.string().lowercase().normalize().min(4),
      z.string().uppercase().slugify(),
      z.email({ pattern: z.regexes.html5Email }),
      z.url({ protocol: /^wss?$/, hostname: /^example\.com$/ }),
      z.map(n, n).min(2).max(3),
      z.set(n).size(4),
      z.record(z.int().min(1).max(9), n),
      z.tuple([n, n.optional()]),
      z.instanceof(URL).check(z.property("protocol", z.literal("https:"))),
    ],
    mini: mini.object({ a: mini.optional(mini.string().check(mini.minLength(9), mini.trim())) }),
    getter: Node,
  };
  const makesSchema = (name) => {
    try {
      return !name.endsWith("Async") && z[name](z.string(), z.string()) instanceof z.ZodType;
    } catch {
      return false;
    }
  };
  const rewriters =
    "never clone compile deepPartial input output invertCodec withParser fromJSONSchema";
  assertCovers(lowerCase(z).filter(makesSchema), schemas, rewriters);
  await assertServes(schemas, SINGLE);
});

Deno.test("every kind of Valibot schema and action gives valid values", async () => {
  const on = (schema) => (...actions) => v.pipe(schema, ...actions);
  const [string, number] = [on(v.string()), on(v.number())];
  const n = number(v.integer(), v.minValue(1e6), v.maxValue(1e6 + 99));
  const [text, list] = [string(v.minLength(2), v.maxLength(5)), on(v.array(n))];
  const each = (names, make) => Object.fromEntries(names.split(" ").map((a) => [a, make(v[a])]));
  const tree = v.object({ n, children: v.array(v.lazy(() => tree)) });
  const isEven = (x) => x % 2 === 0;
  const schemas = {
    ...called(v, "any bigint blob boolean date file function nan null number promise string"),
    ...called(v, "symbol undefined unknown void"),
    ...each("array nullable nullish optional undefinedable set", (make) => make(n)),
    ...each("nonNullable nonNullish nonOptional", (make) => make(v.nullish(n))),
    ...each("object looseObject strictObject objectWithRest", (make) => make({ n }, text)),
    ...each("tuple looseTuple strictTuple tupleWithRest", (make) => make([n], text)),
    ...each("map record", (make) => make(text, n)),
    custom: v.custom((value) => typeof value === "number"),
    enum: v.enum(Numeric),
    exactOptional: v.object({ n: v.exactOptional(n) }),
    instance: v.instance(URL),
    intersect: v.intersect([v.object({ n }), v.object({ text })]),
    lazy: tree,
    literal: v.literal("a"),
    picklist: v.picklist(["a", 1]),
    union: v.union([n, text]),
    variant: v.variant("is", [v.object({ is: v.literal(1), n }), v.object({ is: v.literal(2) })]),
    methods: [v.partial(tree), v.required(v.partial(tree)), v.keyof(tree), v.fallback(n, 0)],
    async: v.objectAsync({ n: v.pipeAsync(n, v.checkAsync((x) => Promise.resolve(isEven(x)))) }),

    ...each(
      "base64 bic creditCard cuid2 decimal digits domain email emoji empty hexColor hexadecimal " +
        "imei ip ipv4 ipv6 isbn isoDate isoDateTime isoDateTimeSecond isoTime isoTimeSecond " +
        "isoTimestamp isoWeek isrc jwsCompact ksuid mac mac48 mac64 nanoid nonEmpty nonTrimmed " +
        "octal rfcEmail slug trimmed ulid url uuid normalize parseBoolean parseJson readonly " +
        "stringifyJson toBigint toBoolean toCamelCase toDate toKebabCase toLowerCase toNumber " +
        "toPascalCase toSnakeCase toString toUpperCase trim trimEnd trimStart",
      (action) => string(action()),
    ),
    ...each(
      "bytes codePoints graphemes length maxBytes maxCodePoints maxGraphemes maxLength minBytes " +
        "minCodePoints minGraphemes minLength notBytes notCodePoints notGraphemes notLength",
      (action) => string(action(150)),
    ),
    ...each("words maxWords minWords notWords", (action) => string(action("en", 20))),
    ...each("startsWith endsWith excludes brand flavor", (action) => string(action("a.("))),
    ...each(
      "gtValue ltValue maxValue minValue multipleOf notValue value toMaxValue toMinValue",
      (action) => number(action(1e9)),
    ),
    ...each("finite integer safeInteger", (action) => number(action())),
    ...each("values notValues", (action) => number(action([7, 1e9]))),
    ...each("size maxSize minSize notSize", (action) => v.pipe(v.set(n), action(30))),
    ...each(
      "entries maxEntries minEntries notEntries",
      (action) => v.pipe(v.record(text, n), action(30)),
    ),
    ...each(
      "checkItems everyItem someItem filterItems findItem mapItems reduceItems sortItems",
      (action) => list(action(isEven)),
    ),
    ...each("check guard", (action) => v.pipe(n, action(isEven))),
    ...each("args returns", (action) => v.pipe(v.function(), action(v.tuple([])))),
    hash: string(v.hash(["md5", "sha1"])),
    includes: [string(v.includes("a.(")), list(v.includes(1e6 + 7))],
    mimeType: v.pipe(v.file(), v.mimeType(["image/png"]), v.minSize(4)),
    partialCheck: v.pipe(v.object({ n }), v.partialCheck([["n"]], ({ n }) => isEven(n))),
    rawCheck: v.pipe(n, v.rawCheck(({ dataset, addIssue }) => dataset.value % 2 && addIssue())),
    rawTransform: v.pipe(n, v.rawTransform(({ dataset }) => dataset.value)),
    regex: string(v.regex(/^[a-f]{30}$/)),
    transform: [
      string(v.transform(Number), n),
      string(v.toNumber(), v.minValue(500), v.maxValue(501)),
      string(v.parseJson(), v.object({ n })),
      v.pipe(v.date(), v.minValue(new Date(1e12)), v.maxValue(new Date(1e12 + 50))),
    ],
  };
  const isKind = (name) => {
    try {
      return v[name].name === v[name]([], []).reference.name && v[name]([], []).kind !== "metadata";
    } catch {
      return false;
    }
  };
  const kinds = lowerCase(v).filter((name) => !/(Async|_|Message|Config)$/.test(name));
  assertCovers(kinds.filter(isKind), schemas, "never");
  await assertServes(schemas, `${SINGLE} empty value args returns`);
});

Deno.test("every ArkType keyword and kind of node gives valid values", async () => {
  const leaves = (module, path) =>
    Object.entries(module).flatMap(([name, one]) =>
      one["~standard"]
        ? [[path + name, one]]
        : typeof one === "object"
        ? leaves(one, `${path}${name}.`)
        : []
    );
  const n = "1000000 <= number.integer < 1000100";
  const schemas = {
    ...Object.fromEntries(leaves(keywords, "").filter(([name]) => name !== "never")),
    objects: [
      type({ n, "text?": "2 <= string <= 5", flag: "boolean = false", "+": "reject" }),
      type({ a: "1 | 2", "[/^x-/]": n, "[symbol]": "bigint" }),
      type({ is: "'a'", n }).or({ is: "'b'", at: "Date > d'2020-01-01'" }),
      type({ n }).and({ m: "number % 997" }),
      type(`Record<string, 'a' | 'b'>`),
    ],
    arrays: [
      type("string[] == 30"),
      type(["string", "number = 1", "boolean?"]),
      type(["string", "...", "number[]", "null"]),
    ],
    recursion: scope({ tree: { n, children: "tree[]" } }).export().tree,
    narrow: type(n).narrow((x) => x % 3 === 0),
    morphs: [type("string").pipe(Number, type(n)), type("string.json.parse").to({ n })],
    patterns: type(/^a/i).and(/\d$/).atLeastLength(9),
  };
  assert.ok(Object.keys(schemas).length > 90);
  const single = "true false null undefined number.NaN number.Infinity number.NegativeInfinity " +
    "Function Promise WeakMap WeakSet Response";
  await assertServes(schemas, single);
});
