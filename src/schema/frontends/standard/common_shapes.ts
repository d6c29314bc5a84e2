/** The shapes that Zod, Valibot and ArkType have in common. @module */
import { fn } from "../../../gen/functions.ts";
import { type Checks, demand } from "../../checks.ts";
import { anyOf, type Field, literal, type ObjectShape, refined, type Shape } from "../../shape.ts";
import type { Validated } from "./validation.ts";

/** An object with `fields`, and for each of `records` any number of other keys. */
export function objectOf(
  fields: ReadonlyArray<Field>,
  ...records: Array<readonly [key: Shape, value: Shape]>
): ObjectShape {
  const names = new Set(fields.map(({ key }) => key));
  const fits = demand("the object's own keys", (entry) => !names.has((entry as [string])[0]));
  const others = records.map(([from, value]) => ({ key: keysOf(from), value, fits }));
  return { kind: "object", fields, others };
}

const keysOf = (from: Shape): Shape => ({
  kind: "mapped",
  from,
  map: (key) => typeof key === "symbol" ? key : String(key),
});

/** The shape, or one of some constants, which are simpler. */
export const orElse = (shape: Shape, ...constants: Array<unknown>): Shape =>
  anyOf([...constants.map(literal), shape]);

/** One of the values. */
export const literals = (values: Iterable<unknown>): Shape =>
  anyOf([...new Set(values)].map(literal));

/** A shape that may contain itself. `get` is called once. */
export function recursive(get: () => Shape): Shape {
  let shape: Shape | undefined;
  return { kind: "recursive", get: () => shape ??= get() };
}

/** Functions that return values of `result`. */
export const functionsTo = (result: Shape): Shape => ({
  kind: "custom",
  build: (_, site, compile) => fn(compile(result, site.at("()"))),
});

/** Promises of values of `from`. */
export const promisesOf = (from: Shape): Shape => ({
  kind: "mapped",
  from,
  map: (value) => Promise.resolve(value),
});

/** A kind of schema that has no parts, by the name that Zod and Valibot give it. */
export function simple(kind: string): Shape {
  switch (kind) {
    case "string":
    case "number":
    case "bigint":
    case "boolean":
    case "symbol":
    case "date":
    case "never":
    case "unknown":
      return { kind };
    case "any":
      return { kind: "unknown" };
    case "null":
      return literal(null);
    case "undefined":
    case "void":
      return literal(undefined);
    case "nan":
      return literal(NaN);
    default:
      return unknownKind(kind);
  }
}

/** A kind of schema that this version does not know. */
export const unknownKind = (kind: unknown): Shape => ({
  kind: "unsupported",
  reason: `the kind of schema "${String(kind)}" is not known; give it a generator with withGen`,
});

/** The shape without the layers that only share it, validate it or add checks. */
export function unwrapped(shape: Validated, outer: Checks = []): Shape {
  const checks = [...shape.checks ?? [], ...outer];
  if (shape.kind === "shared") return unwrapped(shape.get(), checks);
  if (shape.kind === "union" && shape.members.length === 1) {
    return unwrapped(shape.members[0], checks);
  }
  return shape.unvalidated ? unwrapped(shape.unvalidated, checks) : { ...shape, checks };
}

/** Values that are likely to have both shapes. They must still be validated. */
export function intersection(left: Shape, right: Shape): Shape {
  if (left === right) return left;
  const [a, b] = [unwrapped(left), unwrapped(right)];
  if (a.kind === "unknown" || b.kind === "unknown") return a.kind === "unknown" ? right : left;
  for (const [one, other] of [[a, right], [b, left]] as const) {
    if (one.kind === "union") {
      return { ...one, members: one.members.map((member) => intersection(member, other)) };
    }
    if (one.kind === "recursive") return recursive(() => intersection(one.get(), other));
  }
  const checks = [...a.checks!, ...b.checks!];
  if (a.kind === "object" && b.kind === "object") return { ...merged(a, b), checks };
  if (a.kind === "array" && b.kind === "array" && !a.leading && !b.leading && !a.into) {
    return { kind: "array", rest: deferred(a.rest!, b.rest!), checks };
  }
  if (a.kind === "literal" || b.kind === "literal") return a.kind === "literal" ? left : right;
  const isScalar = ["string", "number", "bigint", "date", "boolean"].includes(a.kind);
  return isScalar && a.kind === b.kind ? refined(left, b.checks!) : anyOf([left, right]);
}

/** The intersection of two parts, which may both contain the whole. */
const deferred = (a: Shape, b: Shape): Shape => a === b ? a : recursive(() => intersection(a, b));

function merged(a: ObjectShape, b: ObjectShape): ObjectShape {
  const fields = new Map<PropertyKey, Field>();
  for (const [own, other] of [[a, b], [b, a]]) {
    for (const field of own.fields) {
      if (fields.has(field.key)) continue;
      const twin = other.fields.find(({ key }) => key === field.key);
      const also = twin?.shape ?? other.others[0]?.value ?? field.shape;
      const isOptional = field.isOptional && (twin?.isOptional ?? true);
      fields.set(field.key, { ...field, shape: deferred(field.shape, also), isOptional });
    }
  }
  const [first, second = first] = [...a.others.slice(0, 1), ...b.others.slice(0, 1)];
  if (first === undefined) return objectOf([...fields.values()]);
  return objectOf([...fields.values()], [first.key, deferred(first.value, second.value)]);
}
