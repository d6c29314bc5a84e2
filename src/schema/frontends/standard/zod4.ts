/** Translates the input side of a Zod 4 schema, or of a Zod Mini one, to a shape. @module */
import type { Check, Hints } from "../../checks.ts";
import { anyOf, mapOf, refined, setOf, type Shape, translator } from "../../shape.ts";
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
import { atLeast, atMost, matching, multiplesOf, named, tokens, urls } from "./hints.ts";
import { filesOf, instancesOf, ofPredicate } from "./instances.ts";
import { coerced, refinedBy, transformed } from "./refinements.ts";
import { type StandardSchema, unlessOverridden, validated } from "./validation.ts";

/** A schema or a check. A string format, such as `z.email()`, is both. */
export interface Zod4 extends StandardSchema {
  readonly _zod: {
    readonly def: Definition;
    readonly check?: (payload: { value: unknown; issues: Array<unknown> }) => unknown;
    readonly values?: Set<unknown>;
    readonly pattern?: RegExp;
    readonly optin?: string;
    readonly bag: { Class?: new () => unknown; truthy?: Array<string>; falsy?: Array<string> };
  };
  clone(def: object, options: { parent: boolean }): Zod4;
}

type Part = "element" | "innerType" | "keyType" | "valueType" | "left" | "right" | "in" | "out";

/** The fields of all kinds together. Each kind has only some. */
type Definition =
  & Readonly<Record<Part, Zod4> & Record<"minimum" | "maximum" | "length" | "size", number>>
  & Readonly<Partial<Record<"rest" | "catchall" | "output", Zod4>>>
  & Readonly<Partial<Record<"pattern" | "protocol" | "hostname", RegExp>>>
  & {
    readonly [OVERRIDE]?: unknown;
    readonly type: string;
    readonly checks?: ReadonlyArray<Zod4>;
    readonly shape: Readonly<Record<PropertyKey, Zod4>>;
    readonly options: ReadonlyArray<Zod4>;
    readonly items: ReadonlyArray<Zod4>;
    readonly getter: () => Zod4;
    readonly fn: (value: unknown) => unknown;
    readonly reverseTransform?: (value: unknown, payload: object) => unknown;
    readonly inclusive?: boolean;
    readonly coerce?: boolean;
    readonly partial?: boolean;
    readonly check?: string;
    readonly format: string;
    readonly value: unknown;
    readonly alg?: string;
    readonly mime?: ReadonlyArray<string>;
  };

/** A copy of the schema that carries the generator. The getter of an object's shape stays one. */
export function zod4WithGen(schema: Zod4, gen: unknown): Zod4 {
  const def = Object.defineProperties({}, Object.getOwnPropertyDescriptors(schema._zod.def));
  return schema.clone(Object.assign(def, { [OVERRIDE]: gen }), { parent: true });
}

/** The shape of the inputs that a schema accepts. */
export function zod4Shape(root: Zod4): Shape {
  const shapeOf: (schema: Zod4) => Shape = translator((schema: Zod4) =>
    unlessOverridden(schema._zod.def[OVERRIDE], schema, () => {
      const { def } = schema._zod;
      const all = [...def.check && def.type !== "custom" ? [schema] : [], ...def.checks ?? []];
      // The checks of a pipe are about its output.
      const checks = def.type === "pipe" ? [] : all.flatMap((check) => checkOf(check) ?? []);
      const shape = refined(unchecked(schema, shapeOf), checks);
      if (def.coerce && PARSED.includes(def.type)) return coerced(schema, shape);
      if (checks.length === all.length) return shape;
      const isRefined = def.type !== "pipe" && all.some(({ _zod }) => _zod.def.check === "custom");
      return isRefined ? refinedBy(schema, shape) : validated(shape, schema);
    })
  );
  return shapeOf(root);
}

/** The types that `z.coerce` commonly reads from text. */
const PARSED = ["number", "bigint", "date"];

const isOptional = (schema: Zod4): boolean => schema._zod.optin !== undefined;

function unchecked(schema: Zod4, shapeOf: (schema: Zod4) => Shape): Shape {
  const { def, values, pattern, bag } = schema._zod;
  switch (def.type) {
    case "transform":
      return validated({ kind: "unknown" }, schema);
    case "literal":
    case "enum":
      return literals(values!);
    case "template_literal": {
      const passes = (text: unknown) => pattern!.test(text as string);
      return {
        kind: "string",
        checks: [{ name: "the template", hints: matching(pattern!), passes }],
      };
    }
    case "file":
      return filesOf("File", def.checks?.findLast(({ _zod }) => _zod.def.mime)?._zod.def.mime);
    case "array":
      return { kind: "array", rest: shapeOf(def.element) };
    case "tuple": {
      const required = def.items.findLastIndex((item) => !isOptional(item)) + 1;
      const rest = def.rest ? shapeOf(def.rest) : undefined;
      return { kind: "array", leading: def.items.map(shapeOf), required, rest };
    }
    case "object": {
      const fields = Reflect.ownKeys(def.shape).map((key) => ({
        key,
        shape: shapeOf(def.shape[key]),
        isOptional: isOptional(def.shape[key]),
      }));
      if (def.catchall === undefined || def.catchall._zod.def.type === "never") {
        return objectOf(fields);
      }
      return objectOf(fields, [{ kind: "string" }, shapeOf(def.catchall)]);
    }
    case "record": {
      const [keys, shape] = [def.keyType._zod.values, shapeOf(def.valueType)];
      if (keys === undefined || def.partial) {
        return validated(objectOf([], [shapeOf(def.keyType), shape]), schema);
      }
      const toKey = (key: unknown) => typeof key === "symbol" ? key : String(key);
      return objectOf([...keys].map((key) => ({ key: toKey(key), shape, isOptional: false })));
    }
    case "map":
      return mapOf(shapeOf(def.keyType), shapeOf(def.valueType));
    case "set":
      return setOf(shapeOf(def.valueType));
    case "union": {
      const union = anyOf(def.options.map(shapeOf));
      return def.inclusive === false && !("discriminator" in def)
        ? validated(union, schema)
        : union;
    }
    case "intersection":
      return validated(intersection(shapeOf(def.left), shapeOf(def.right)), schema);
    case "optional":
    case "default":
    case "prefault": {
      // An exact optional may be absent, but not undefined; and a prefault is itself validated.
      const shape = orElse(shapeOf(def.innerType), undefined);
      return def.type === "default" ? shape : validated(shape, schema);
    }
    case "nullable":
      return orElse(shapeOf(def.innerType), null);
    case "nonoptional":
      return validated(shapeOf(def.innerType), schema);
    case "catch":
    case "success":
    case "readonly":
      return shapeOf(def.innerType);
    case "lazy":
      return recursive(() => shapeOf(def.getter()));
    case "promise":
      return promisesOf(shapeOf(def.innerType));
    case "function":
      return functionsTo(def.output ? shapeOf(def.output) : { kind: "unknown" });
    case "pipe": {
      if (bag.truthy && bag.falsy) return literals([...bag.falsy, ...bag.truthy]);
      const { reverseTransform: back } = def;
      const inverse = back && ((value: unknown) => back(value, { value, issues: [] }));
      return transformed(schema, shapeOf(def.in), shapeOf(def.out), inverse);
    }
    case "custom":
      return bag.Class ? instancesOf(bag.Class) : ofPredicate(def.fn, schema);
    default:
      return simple(def.type);
  }
}

/** Undefined for a refinement or a rewrite, which only the whole schema can run. */
function checkOf({ _zod: { def, check } }: Zod4): Check | undefined {
  const hints = hintsOf(def);
  return hints && {
    name: `the check "${def.format ?? def.check}"`,
    hints,
    passes(value) {
      const payload = { value, issues: [] };
      check!(payload);
      return payload.issues.length === 0;
    },
  };
}

const RANGES: Readonly<Record<string, Hints>> = {
  safeint: { number: "integer" },
  int32: { number: "integer", minimum: -(2 ** 31), maximum: 2 ** 31 - 1 },
  uint32: { number: "integer", minimum: 0, maximum: 2 ** 32 - 1 },
  float32: { minimum: -3.4028234663852886e38, maximum: 3.4028234663852886e38 },
  int64: { minimum: -(2n ** 63n), maximum: 2n ** 63n - 1n },
  uint64: { minimum: 0n, maximum: 2n ** 64n - 1n },
};

function hintsOf(def: Definition): Hints | undefined {
  switch (def.check) {
    case "greater_than":
      return atLeast(def.value, def.inclusive);
    case "less_than":
      return atMost(def.value, def.inclusive);
    case "multiple_of":
      return multiplesOf(def.value);
    case "number_format":
    case "bigint_format":
      return RANGES[def.format] ?? {};
    case "min_length":
    case "min_size":
      return { minLength: def.minimum };
    case "max_length":
    case "max_size":
      return { maxLength: def.maximum };
    case "length_equals":
    case "size_equals":
      return { minLength: def.length ?? def.size, maxLength: def.length ?? def.size };
    case "string_format":
      return formatHints(def);
  }
}

function formatHints({ format, pattern, protocol, hostname, alg }: Definition): Hints {
  if (format === "url") return urls(protocol, hostname);
  if (format === "jwt") return tokens(alg);
  if (format === "credit_card") return named("creditCard");
  if (format === "iban" || format === "ipv6" || format === "cidrv6") return named(format);
  return pattern === undefined ? {} : matching(pattern);
}
