/** Translates the input side of a Valibot schema to a shape. @module */
import { json } from "../../../gen/values.ts";
import type { Check, Hints } from "../../checks.ts";
import {
  anyOf,
  generated,
  literal,
  mapOf,
  refined,
  setOf,
  type Shape,
  translator,
} from "../../shape.ts";
import { OVERRIDE } from "../override.ts";
import { intersection, literals, objectOf, orElse, recursive, simple } from "./common_shapes.ts";
import { atLeast, atMost, holding, matching, multiplesOf, named, urls } from "./hints.ts";
import { filesOf, instancesOf, ofPredicate } from "./instances.ts";
import { refinedBy, transformed } from "./refinements.ts";
import { type StandardSchema, unlessOverridden, validated } from "./validation.ts";

/** A schema, or an action in a pipe. It has the fields of all kinds, and each kind has only some. */
export interface Valibot
  extends StandardSchema, Readonly<Record<"item" | "wrapped" | "key" | "value" | "rest", Valibot>> {
  readonly [OVERRIDE]?: unknown;
  readonly kind: "schema" | "validation" | "transformation" | "metadata";
  readonly type: string;
  readonly async: boolean;
  readonly pipe?: Pipe;
  readonly entries: Readonly<Record<string, Valibot>>;
  readonly items: Pipe;
  readonly options: Pipe;
  readonly literal: unknown;
  readonly class: new () => unknown;
  readonly check: (value: unknown) => unknown;
  readonly getter: (input: unknown) => Valibot;
  readonly requirement: never;
  readonly config?: { truthy?: Array<unknown>; falsy?: Array<unknown> };
  "~run"(dataset: object, config: object): { readonly issues?: unknown };
}

type Pipe = ReadonlyArray<Valibot>;

/** A copy of the schema that carries the generator. */
export const valibotWithGen = (schema: Valibot, gen: unknown): Valibot => ({
  ...schema,
  [OVERRIDE]: gen,
});

/** The shape of the inputs that a schema accepts. */
export const valibotShape = (schema: Valibot): Shape => new Reader().shapeOf(schema);

const flatten = (item: Valibot): Pipe => item.pipe?.flatMap(flatten) ?? [item];

/** Transformations after which the value is still close enough to the input for hints to hold. */
const MILD = /^(?:trim|to_(?:lower|upper)_case|to_m.._value|normalize|brand|flavor|readonly|sort_)/;

const endsStage = ({ kind, type }: Valibot): boolean =>
  kind === "schema" || (kind === "transformation" && !MILD.test(type));

const isRefinement = ({ type }: Valibot): boolean => /^(?:partial_|raw_)?check$/.test(type);

const TEXT: Shape = { kind: "string" };
const ANYTHING: Shape = { kind: "unknown" };

class Reader {
  readonly shapeOf: (schema: Valibot) => Shape = translator((schema: Valibot) =>
    unlessOverridden(schema[OVERRIDE], schema, () => {
      const [first, ...items] = flatten(schema).filter(({ kind }) => kind !== "metadata");
      if (items.length === 0) return this.unchecked(first, []);
      const end = items.findIndex(endsStage);
      const own = end < 0 ? items : items.slice(0, end);
      const input = constrained(this.unchecked(first, own), own);
      if (end < 0) {
        return own.some(isRefinement) ? refinedBy(schema, input) : validated(input, schema);
      }
      return transformed(schema, this.parsedBy(items[end]) ?? input, this.outputOf(items));
    })
  );

  /** The inputs that one of Valibot's parsers accepts, where they are too rare to be guessed. */
  private parsedBy({ type, config }: Valibot): Shape | undefined {
    if (type !== "parse_boolean") return undefined;
    const [falsy, truthy] = [config?.falsy ?? [false, 0], config?.truthy ?? [true, 1]];
    return literals([...falsy, ...truthy].flatMap((value) => [value, String(value)]));
  }

  /** What the last stage of a pipe demands, as far as that can be told. */
  private outputOf(items: Pipe): Shape | undefined {
    const start = items.findLastIndex(endsStage);
    const [first, ...rest] = items.slice(start);
    if (first.kind === "schema") return constrained(this.shapeOf(first), rest);
    if (first.type === "parse_json") return generated(json);
    const bound: unknown = rest.find(({ type }) => type.endsWith("_value"))?.requirement;
    const type = /^to_(number|bigint|date)$/.exec(first.type)?.[1] ??
      (bound instanceof Date ? "date" : typeof bound);
    const isKnown = type === "number" || type === "bigint" || type === "date";
    return isKnown ? constrained({ kind: type }, rest) : undefined;
  }

  private unchecked(schema: Valibot, actions: Pipe): Shape {
    const { shapeOf } = this;
    const { type } = schema;
    switch (type) {
      case "literal":
        return literal(schema.literal);
      case "enum":
      case "picklist":
        return literals(schema.options);
      case "blob":
      case "file": {
        const types = actions.find(({ type }) => type === "mime_type")?.requirement;
        return filesOf(type === "file" ? "File" : "Blob", types);
      }
      case "function":
        return instancesOf(Function);
      case "promise":
        return instancesOf(Promise);
      case "instance":
        return instancesOf(schema.class);
      case "custom":
        return ofPredicate(schema.check, schema);
      case "array": {
        const rest = shapeOf(schema.item);
        const wanted = actions.filter(({ type }) => type === "includes");
        const members = [rest, ...wanted.map(({ requirement }) => literal(requirement))];
        return { kind: "array", rest: anyOf(members) };
      }
      case "tuple":
      case "strict_tuple":
      case "loose_tuple":
      case "tuple_with_rest": {
        const leading = schema.items.map(shapeOf);
        return { kind: "array", leading, required: leading.length, rest: this.restOf(schema) };
      }
      case "object":
      case "strict_object":
      case "loose_object":
      case "object_with_rest": {
        const fields = Object.entries(schema.entries).map(([key, part]) => {
          const isOptional = ["optional", "exact_optional", "nullish"].includes(part.type);
          return { key, shape: shapeOf(part), isOptional };
        });
        const rest = this.restOf(schema);
        return rest ? objectOf(fields, [TEXT, rest]) : objectOf(fields);
      }
      case "record":
        return objectOf([], [shapeOf(schema.key), shapeOf(schema.value)]);
      case "map":
        return mapOf(shapeOf(schema.key), shapeOf(schema.value));
      case "set":
        return setOf(shapeOf(schema.value));
      case "union":
      case "variant":
        return anyOf(schema.options.map(shapeOf));
      case "intersect":
        return validated(schema.options.map(shapeOf).reduce(intersection, ANYTHING), schema);
      case "optional":
      case "undefinedable":
        return orElse(shapeOf(schema.wrapped), undefined);
      case "nullable":
        return orElse(shapeOf(schema.wrapped), null);
      case "nullish":
        return orElse(shapeOf(schema.wrapped), undefined, null);
      case "exact_optional":
        return shapeOf(schema.wrapped);
      case "non_optional":
      case "non_nullable":
      case "non_nullish":
        return validated(shapeOf(schema.wrapped), schema);
      case "lazy":
        return recursive(() => this.lazy(schema));
      default:
        return simple(type);
    }
  }

  /** The getter is given the input, so it may choose another schema for each type of value. */
  private lazy(schema: Valibot): Shape {
    const byType = new Map<string, Valibot>();
    for (const input of [undefined, null, false, 0, "", [], {}]) {
      try {
        const part = schema.getter(input);
        // An asynchronous getter gives a promise, which cannot be waited for here.
        if (part instanceof Promise) part.catch(() => {});
        else if (!byType.has(part.type)) byType.set(part.type, part);
      } catch {
        continue; // The getter expects another type.
      }
    }
    if (byType.size > 0) return validated(anyOf([...byType.values()].map(this.shapeOf)), schema);
    const reason = "the getter of a lazy schema gave no schema; give it a generator with withGen";
    return { kind: "unsupported", reason };
  }

  private restOf({ type, rest }: Valibot): Shape | undefined {
    if (type.endsWith("_with_rest")) return this.shapeOf(rest);
    return type.startsWith("loose_") ? ANYTHING : undefined;
  }
}

/** The shape, built to pass those of the actions that give hints. */
function constrained(shape: Shape, actions: Pipe): Shape {
  const listed = actions.find(({ type }) => type === "value" || type === "values");
  if (listed !== undefined) return literals([listed.requirement].flat());
  return refined(shape, actions.flatMap((action) => checkOf(action) ?? []));
}

function checkOf(action: Valibot): Check | undefined {
  const hints = action.kind === "validation" && !action.async ? hintsOf(action) : undefined;
  return hints && {
    name: `the check "${action.type}"`,
    hints,
    passes: (value) => action["~run"]({ typed: true, value }, {}).issues === undefined,
  };
}

/** Moves a text to the right side of a bound, by giving it as little of the bound's start as it needs. */
const towards = (bound: string, isMin: boolean) => (text: string): string => {
  for (let i = 0; i < bound.length; i++) {
    const moved = bound.slice(0, i) + text.slice(i);
    if (isMin ? moved >= bound : moved <= bound) return moved;
  }
  return bound;
};

function hintsOf({ type, requirement }: Valibot): Hints | undefined {
  if (Object(requirement).source !== undefined) return matching(requirement);
  const [, end, unit] = /^(?:(min|max)_)?(.*)$/.exec(type)!;
  const min = end === "max" ? undefined : requirement as number;
  const max = end === "min" ? undefined : requirement as number;
  switch (unit) {
    case "length":
    case "size":
      return { minLength: min, maxLength: max };
    case "entries":
      return { minProperties: min, maxProperties: max };
    case "code_points":
      return { minCodePoints: min, maxCodePoints: max };
    case "bytes":
    case "graphemes":
      // In printable ASCII, each of these is one character.
      return { minLength: min, maxLength: max, lastResort: /^[ -~]*$/ };
    case "words":
      return matching(
        new RegExp(`^[a-z]{1,8}(?: [a-z]{1,8}){${(min || 1) - 1},${max ? max - 1 : ""}}$`),
      );
    case "value":
      if (typeof requirement === "string") return { mend: towards(requirement, end === "min") };
      return { ...min !== undefined && atLeast(min), ...max !== undefined && atMost(max) };
    case "gt_value":
      return atLeast(requirement, false);
    case "lt_value":
      return atMost(requirement, false);
    case "multiple_of":
      return multiplesOf(requirement);
    case "integer":
    case "safe_integer":
      return { number: "integer" };
    case "finite":
      return { number: "finite" };
    case "empty":
      return { maxLength: 0 };
    case "non_empty":
      return { minLength: 1 };
    case "starts_with":
      return holding("^", requirement, "");
    case "ends_with":
      return holding("", requirement, "$");
    case "includes":
      return typeof requirement === "string" ? holding("", requirement, "") : {};
    case "trimmed":
      return { mend: (text) => text.trim() };
    case "non_trimmed":
      return matching(/^\s|\s$/);
    case "url":
      return urls();
    case "credit_card":
      return named("creditCard");
    case "imei":
    case "isbn":
      return named(unit);
  }
}
