/** Translates the input side of a Zod 3 schema to a shape. @module */
import type { Check, Hints } from "../../checks.ts";
import { anyOf, literal, mapOf, refined, setOf, type Shape, translator } from "../../shape.ts";
import { OVERRIDE } from "../override.ts";
import {
  functionsTo,
  intersection,
  literals,
  objectOf,
  orElse,
  promisesOf,
  recursive,
  simple,
} from "./common_shapes.ts";
import { atLeast, atMost, holding, matching, multiplesOf, named, tokens, urls } from "./hints.ts";
import { ofPredicate } from "./instances.ts";
import { refinedBy, transformed } from "./refinements.ts";
import { type StandardSchema, unlessOverridden, validated } from "./validation.ts";

/** A schema. */
export interface Zod3 extends StandardSchema {
  readonly _def: Definition;
  safeParse(value: unknown): { readonly success: boolean };
}

type Part = "type" | "innerType" | "keyType" | "valueType" | "left" | "right" | "in" | "out";
type Limit = "minLength" | "maxLength" | "exactLength" | "minSize" | "maxSize";

/** The fields of all kinds together. Each kind has only some. */
type Definition =
  & Readonly<Record<Part | "schema" | "catchall" | "returns", Zod3>>
  & Readonly<Partial<Record<Limit, { readonly value: number } | null>>>
  & {
    readonly [OVERRIDE]?: unknown;
    readonly typeName: string;
    readonly checks?: ReadonlyArray<Rule>;
    readonly shape: () => Readonly<Record<string, Zod3>>;
    readonly unknownKeys: string;
    readonly options: ReadonlyArray<Zod3>;
    readonly items: ReadonlyArray<Zod3>;
    readonly rest: Zod3 | null;
    readonly value: unknown;
    readonly values: Readonly<Record<string, unknown>>;
    readonly getter: () => Zod3;
    readonly effect: { readonly type: string };
  };

/** One check of a string, a number, a bigint or a date. */
interface Rule {
  readonly kind: string;
  readonly value: never;
  readonly inclusive?: boolean;
  readonly regex: RegExp;
  readonly position?: number;
  readonly precision: number | null;
  readonly offset?: boolean;
  readonly local?: boolean;
  readonly version?: string;
  readonly alg?: string;
}

const copyOf = (schema: Zod3, changes: object): Zod3 =>
  new (schema.constructor as new (def: object) => Zod3)({ ...schema._def, ...changes });

/** A copy of the schema that carries the generator. */
export const zod3WithGen = (schema: Zod3, gen: unknown): Zod3 =>
  copyOf(schema, { [OVERRIDE]: gen });

/** The shape of the inputs that a schema accepts. */
export function zod3Shape(root: Zod3): Shape {
  const shapeOf: (schema: Zod3) => Shape = translator((schema: Zod3) =>
    unlessOverridden(schema._def[OVERRIDE], schema, () => {
      const { checks = [] } = schema._def;
      const all = [...checks.map((rule) => checkOf(rule, schema)), ...limitsOf(schema._def)];
      const shape = refined(unchecked(schema, shapeOf), all);
      const rewrites = checks.some(({ kind }) => kind === "trim" || kind.endsWith("Case"));
      return rewrites ? validated(shape, schema) : shape;
    })
  );
  return shapeOf(root);
}

/** Zod 3 cannot tell an absent key from one that is undefined. */
function accepts(schema: Zod3, value: unknown): boolean {
  try {
    return schema.safeParse(value).success;
  } catch {
    return false;
  }
}

function unchecked(schema: Zod3, shapeOf: (schema: Zod3) => Shape): Shape {
  const def = schema._def;
  const name = def.typeName.slice("Zod".length).toLowerCase();
  switch (name) {
    case "literal":
      return literal(def.value);
    case "enum":
    case "nativeenum":
      // A numeric enum also maps each number back to its name.
      return literals(Object.values(def.values).filter((value) => accepts(schema, value)));
    case "array":
      return { kind: "array", rest: shapeOf(def.type) };
    case "tuple": {
      const rest = def.rest ? shapeOf(def.rest) : undefined;
      return { kind: "array", leading: def.items.map(shapeOf), required: def.items.length, rest };
    }
    case "object": {
      const fields = Object.entries(def.shape()).map(([key, part]) => (
        { key, shape: shapeOf(part), isOptional: accepts(part, undefined) }
      ));
      if (def.catchall._def.typeName !== "ZodNever") {
        return objectOf(fields, [{ kind: "string" }, shapeOf(def.catchall)]);
      }
      if (def.unknownKeys !== "passthrough") return objectOf(fields);
      return objectOf(fields, [{ kind: "string" }, { kind: "unknown" }]);
    }
    case "record":
      return objectOf([], [shapeOf(def.keyType), shapeOf(def.valueType)]);
    case "map":
      return mapOf(shapeOf(def.keyType), shapeOf(def.valueType));
    case "set":
      return setOf(shapeOf(def.valueType));
    case "union":
    case "discriminatedunion":
      return anyOf(def.options.map(shapeOf));
    case "intersection":
      return validated(intersection(shapeOf(def.left), shapeOf(def.right)), schema);
    case "optional":
      return orElse(shapeOf(def.innerType), undefined);
    case "default":
      return validated(orElse(shapeOf(def.innerType), undefined), schema);
    case "nullable":
      return orElse(shapeOf(def.innerType), null);
    case "catch":
    case "readonly":
      return shapeOf(def.innerType);
    case "branded":
      return shapeOf(def.type);
    case "lazy":
      return recursive(() => shapeOf(def.getter()));
    case "promise":
      return promisesOf(shapeOf(def.type));
    case "function":
      return functionsTo(shapeOf(def.returns));
    case "pipeline":
      return transformed(schema, shapeOf(def.in), shapeOf(def.out));
    case "effects":
      return ofEffect(schema, shapeOf(def.schema));
    default:
      return simple(name);
  }
}

function ofEffect(schema: Zod3, inner: Shape): Shape {
  const { effect, schema: { _def: { typeName } } } = schema._def;
  if (effect.type === "preprocess") return transformed(schema, { kind: "unknown" }, inner);
  if (effect.type === "transform") return transformed(schema, inner);
  if (typeName !== "ZodAny") return refinedBy(schema, inner);
  // `z.custom` and `z.instanceof` are refinements of `z.any()`, and do not say which class.
  return ofPredicate((value) => accepts(schema, value), schema);
}

/** The limits on the length of an array and the size of a set. */
const limitsOf = (def: Definition): Array<Check> =>
  (["minLength", "maxLength", "exactLength", "minSize", "maxSize"] as const).flatMap((name) => {
    const limit = def[name]?.value;
    if (limit === undefined) return [];
    const minLength = name.startsWith("max") ? undefined : limit;
    const maxLength = name.startsWith("min") ? undefined : limit;
    const passes = (value: unknown) => {
      const { length, size = length } = Object(value);
      return size >= (minLength ?? 0) && size <= (maxLength ?? Infinity);
    };
    return [{ name: `${name} ${limit}`, hints: { minLength, maxLength }, passes }];
  });

function checkOf(rule: Rule, schema: Zod3): Check {
  const alone = copyOf(schema, { checks: [rule] });
  const hints = schema._def.typeName === "ZodString" ? stringHints(rule) : orderHints(rule, schema);
  return { name: `the check "${rule.kind}"`, hints, passes: (value) => accepts(alone, value) };
}

function orderHints({ kind, value, inclusive }: Rule, { _def: { typeName } }: Zod3): Hints {
  const bound = typeName === "ZodDate" ? new Date(value) : value;
  if (kind === "min" || kind === "max") {
    return (kind === "min" ? atLeast : atMost)(bound, inclusive);
  }
  if (kind === "multipleOf") return multiplesOf(value);
  return { number: kind === "int" ? "integer" : "finite" };
}

const DAY = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`;
const OCTET = String.raw`(?:\d|[1-9]\d|1\d\d|2[0-4]\d|25[0-5])`;
const IPV4 = String.raw`${OCTET}(?:\.${OCTET}){3}`;
const IPV6 = "[0-9a-f]{1,4}(?::[0-9a-f]{1,4}){7}";

const clock = (precision: number | null): string =>
  String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d` +
  (precision === null ? String.raw`(?:\.\d{1,9})?` : precision > 0 ? `\\.\\d{${precision}}` : "");

/** Zod 3 keeps its patterns to itself. These describe what it accepts, and it filters the rest. */
const PATTERNS: Readonly<Record<string, string | ((rule: Rule) => string)>> = {
  email: String.raw`(?:[\w'+-]+\.)*[\w'+-]*[\w+-]@(?:[a-zA-Z0-9][a-zA-Z0-9-]*\.)+[a-zA-Z]{2,}`,
  emoji: String.raw`\p{Extended_Pictographic}+`,
  uuid: "[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}",
  nanoid: String.raw`[\w-]{21}`,
  cuid: "c[a-z0-9]{8,}",
  cuid2: "[a-z0-9]+",
  ulid: "[0-9A-HJKMNP-TV-Z]{26}",
  base64: "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?",
  base64url: String.raw`(?:[\w-]{4})*(?:[\w-]{2,3})?`,
  duration: String.raw`P(?:\d+Y)?(?:\d+M)?(?:\d+D(?:T\d+H)?|T(?:\d+H)?(?:\d+M)?\d+S)|P\d+W`,
  date: DAY,
  time: ({ precision }) => clock(precision),
  datetime: ({ precision, offset, local }) =>
    `${DAY}T${clock(precision)}(?:Z${local ? "?" : ""}${offset ? "|[+-][01]\\d:[0-5]\\d" : ""})`,
  ip: ({ version }) => version === "v4" ? IPV4 : `${IPV4}|${IPV6}`,
  cidr: ({ version }) => version === "v6" ? `${IPV6}/[1-9]?\\d` : `${IPV4}/(?:[12]?\\d|3[0-2])`,
};

function stringHints(rule: Rule): Hints {
  const { kind, value } = rule;
  switch (kind) {
    case "min":
      return { minLength: value };
    case "max":
      return { maxLength: value };
    case "length":
      return { minLength: value, maxLength: value };
    case "regex":
      return matching(rule.regex);
    case "startsWith":
      return holding("^", value, "");
    case "endsWith":
      return holding("", value, "$");
    case "includes":
      return holding(rule.position ? `[^]{${rule.position}}` : "", value, "");
    case "url":
      return urls();
    case "jwt":
      return tokens(rule.alg);
  }
  if (kind === "ip" && rule.version === "v6") return named("ipv6");
  const pattern = PATTERNS[kind];
  if (pattern === undefined) return {};
  const source = `^(?:${typeof pattern === "string" ? pattern : pattern(rule)})$`;
  return matching({ source, flags: "u" });
}
