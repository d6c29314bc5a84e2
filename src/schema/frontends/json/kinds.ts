/** The shape of each JSON type, for subschemas whose choices have all been made. @module */
import { print } from "../../../value/print.ts";
import { type Check, type Checks, demand } from "../../checks.ts";
import { anyOf, type Entries, filtered, literal, type Shape, withRules } from "../../shape.ts";
import { overridden } from "../override.ts";
import { evaluatedByAjv, maxItemsAfter, type UnevaluatedKeyword } from "./evaluation.ts";
import {
  atKey,
  type Choice,
  type Kind,
  KINDS,
  omittedBy,
  type Schemas,
  Subschema,
} from "./subschema.ts";
import { Validator } from "./validator.ts";

/** The shape of the values that meet all of the schemas. */
type ShapeOf = (schemas: Schemas) => Shape;

/** The option that was taken in a choice. */
type Taken = (choice: Choice) => Subschema | undefined;

/** Values that meet `all`, their negations aside. */
export function ofKinds(all: Schemas, shapeOf: ShapeOf, taken: Taken): Shape {
  const typed = all.filter(({ kinds }) => kinds !== KINDS);
  const allowed = (typed[0]?.kinds ?? KINDS)
    .filter((kind) => typed.every(({ kinds }) => kinds.includes(kind)));
  if (allowed.length === 0) {
    const places = typed.map(({ pointer }) => print(pointer)).join(" and ");
    return { kind: "never", reason: `no type is allowed by ${places}` };
  }
  const generator = all.find(({ generator }) => generator)?.generator;
  const formatted = allowed.includes("string") ? "string" : allowed.find((kind) => kind !== "null");
  const shapeOfKind = (kind: Kind) => {
    const shape = ofKind(kind, all, shapeOf, taken);
    if (generator === undefined || kind !== formatted) return shape;
    const fits = demand(
      "the keywords beside its format",
      (value) => all.every((schema) => new Validator(true).accepts(schema, value)),
    );
    return withRules(filtered(overridden(generator), [fits]), () => shape);
  };
  const union = (kinds: ReadonlyArray<Kind>) => anyOf(kinds.map(shapeOfKind));
  // With no `type`, a schema that speaks of properties still allows null, but is meant for objects.
  const subjects = all.flatMap((one) => one.generator ? ["string"] : one.subjects);
  const meant = allowed.filter((kind) => subjects.includes(kind));
  const others = allowed.filter((kind) => !meant.includes(kind));
  if (typed.length > 0 || meant.length === 0 || others.length === 0) return union(allowed);
  return { kind: "union", members: [union(meant), union(others)], weights: [9, 1] };
}

function ofKind(kind: Kind, all: Schemas, shapeOf: ShapeOf, taken: Taken): Shape {
  const checks = all.flatMap(({ checks }) => checks).filter((one) => (one.kind ?? kind) === kind);
  switch (kind) {
    case "null":
      return { ...literal(null), checks };
    case "boolean":
    case "string":
      return { kind, checks };
    case "number":
      return { kind, checks, noNegativeZero: true };
    case "array":
      return arrayShape(all, checks, shapeOf, unevaluated(all, "unevaluatedItems", taken));
    case "object":
      return objectShape(all, checks, shapeOf, unevaluated(all, "unevaluatedProperties", taken));
  }
}

/** What the `unevaluated*` keywords demand of an array or an object. */
interface Unevaluated {
  /** The schemas of a part, given which schemas name it, and which one's `contains` it meets. */
  readonly of: (names: (schema: Subschema) => boolean, foundBy?: Subschema) => Schemas;
  readonly checks: Checks;
}

/**
 * An `unevaluated*` keyword sees only the schemas inside its own. Options that were not taken may
 * hold too. By the specification that only makes more values valid, but not for Ajv, hence a check.
 */
function unevaluated(all: Schemas, keyword: UnevaluatedKeyword, taken: Taken): Unevaluated {
  const owners = all.filter((schema) => schema[keyword]?.isTrue === false).map((owner) => {
    const inside = new Set([owner]);
    for (const { all, choices } of inside) {
      for (const part of [...all, ...choices.flatMap((one) => taken(one) ?? [])]) inside.add(part);
    }
    const byAjv = owner.followsAjv
      ? evaluatedByAjv(owner, keyword, (option, choice) => taken(choice) === option)
      : undefined;
    return { owner, inside: [...inside], byAjv };
  });
  return {
    of: (names, foundBy) =>
      owners.flatMap(({ owner, inside, byAjv }) => {
        const byDraft = inside.some((one) =>
          (one !== owner && one[keyword]) || names(one) ||
          (one === foundBy && one.contains!.evaluates)
        );
        const isEvaluated = byDraft && (!byAjv || byAjv.isComplete || byAjv.schemas.some(names));
        return isEvaluated ? [] : [owner[keyword]!];
      }),
    checks: owners.flatMap(({ owner, byAjv }): Checks => {
      if (byAjv === undefined) return [];
      const maxLength = keyword === "unevaluatedItems" ? maxItemsAfter(byAjv) : Infinity;
      return [{
        name: `${keyword} at ${print(owner.pointer)}, as Ajv applies it`,
        hints: maxLength < Infinity ? { maxLength } : {},
        passes: (value) => !!new Validator().unevaluatedFailures(owner, value).next().done,
      }];
    }),
  };
}

function arrayShape(all: Schemas, checks: Checks, shapeOf: ShapeOf, rest: Unevaluated): Shape {
  const containing = all.filter(({ contains }) => contains !== undefined);
  const length = all.reduce((most, { prefix }) => Math.max(most, prefix.length), 0);
  const element = (index: number): Shape => {
    const own = all.flatMap((schema) => schema.atIndex(index) ?? []);
    const schemas = (by?: Subschema) => [
      ...own,
      ...by ? [by.contains!.schema] : [],
      ...rest.of((one) => one.atIndex(index) !== undefined, by),
    ];
    // Each position has a shape of its own. Equal ones would be read as one list, another tree.
    const members = [...containing, undefined].map((by) => shapeOf(schemas(by)));
    return { kind: "filtered", from: anyOf(members) };
  };
  const counts = containing.flatMap((schema): Checks => {
    const { min, max } = schema.contains!;
    const count = (array: unknown, isLenient: boolean) =>
      new Validator(isLenient).countContained(schema, array as Array<unknown>);
    const name = `contains at ${print(schema.pointer)}`;
    const least = { ...demand(name, (all) => count(all, false) >= min), hints: { minLength: min } };
    return max === Infinity ? [least] : [least, demand(name, (all) => count(all, true) <= max)];
  });
  const leading = Array.from({ length }, (_, index) => element(index));
  return {
    kind: "array",
    leading,
    rest: element(length),
    checks: [...checks, ...counts, ...rest.checks],
  };
}

/** Ajv throws when it compares objects that have these keys, so they come only if declared. */
export const HARMFUL_KEYS: ReadonlyArray<string> = ["toString", "valueOf"];

const ANY_STRING: Subschema = Object.assign(new Subschema(-1, "#"), { kinds: ["string"] });

function objectShape(all: Schemas, checks: Checks, shapeOf: ShapeOf, rest: Unevaluated): Shape {
  const names = all.flatMap((schema) => schema.names ?? []);
  const schemasAt = (key: string) => [
    ...atKey(all, key),
    ...rest.of((schema) => schema.atKey(key).length > 0),
  ];
  const isName = (key: string) => names.every((schema) => new Validator().accepts(schema, key));
  const required = new Set(all.flatMap((schema) => schema.required));
  const declared = new Set([
    ...all.flatMap(({ properties }) => [...properties.keys()]),
    ...required,
  ]);
  const fields = [...declared].flatMap((key) => {
    const schemas = schemasAt(key);
    if (omittedBy(schemas)) return [];
    const shape: Shape = isName(key)
      ? shapeOf(schemas)
      : { kind: "never", reason: "propertyNames rules this out" };
    return [{ key, shape, isOptional: !required.has(key) }];
  });

  // A value is built for a typical key, so the schemas of the key that was drawn have to agree.
  const entries = (key: Shape, typical: Schemas): Array<Entries> => {
    if (typical.some(({ kinds }) => kinds.length === 0)) return [];
    const fits = demand("the object's other keywords", (entry) => {
      const [key, value] = entry as [string, unknown];
      return !declared.has(key) && !HARMFUL_KEYS.includes(key) && isName(key) &&
        schemasAt(key).every((one) => typical.includes(one) || new Validator().accepts(one, value));
    });
    return [{ key, value: shapeOf(typical), fits }];
  };
  const additional = (schemas: Schemas) => schemas.flatMap((schema) => schema.additional ?? []);
  const patternless = all.filter(({ patterns }) => patterns.length === 0);
  const nameChecks = names.flatMap(({ checks }) => checks).filter(({ kind }) => kind === "string");
  const patterned = all.flatMap((owner) =>
    owner.patterns.flatMap(([regex, schema]) => {
      const others = rest.of((one) => one === owner || one.additional !== undefined);
      const keys: Shape = { kind: "string", checks: [matches(regex), ...nameChecks] };
      return entries(keys, [schema, ...additional(patternless), ...others]);
    })
  );
  const free = entries(shapeOf([ANY_STRING, ...names]), [
    ...additional(all),
    ...rest.of((schema) => schema.additional !== undefined),
  ]);
  const forbiddenKeys = all.flatMap(({ patterns }) => patterns)
    .filter(([, { kinds }]) => kinds.length === 0)
    .map(([regex]): Shape => ({ kind: "string", checks: [matches(regex)] }));
  return {
    kind: "object",
    fields,
    others: [...patterned, ...free],
    forbiddenKeys,
    checks: [...checks, ...rest.checks],
  };
}

const matches = (regex: RegExp): Check => ({
  name: `pattern ${print(regex)}`,
  hints: { patterns: [regex] },
  passes: (key) => regex.test(key as string),
});
