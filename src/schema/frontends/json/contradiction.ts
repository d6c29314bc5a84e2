/** Quick tests that find most of the combinations of subschemas which no value meets. @module */
import {
  atKey,
  closure,
  kindOf,
  KINDS,
  omittedBy,
  type Schemas,
  type Subschema,
} from "./subschema.ts";
import { Validator } from "./validator.ts";

/** The test of whether a value meets all of the schemas. */
export function acceptedBy(all: Schemas): (value: unknown) => boolean {
  const validator = new Validator();
  return (value) => all.every((schema) => validator.accepts(schema, value));
}

/** A test by types and checks alone. Unlike {@link acceptedBy}, it takes no `not` for granted. */
const toleratedBy = (all: Schemas) => (value: unknown): boolean =>
  all.every(({ kinds, checks }) =>
    kinds.includes(kindOf(value)) &&
    checks.every(({ kind = kindOf(value), passes, mayPass = passes }) =>
      kind !== kindOf(value) || mayPass(value)
    )
  );

/** Whether the types or the listed values leave nothing. */
function isEmpty(all: Schemas, testOf: typeof acceptedBy): boolean {
  const values = all.find(({ values }) => values !== undefined)?.values;
  if (values !== undefined) return !values.some(testOf(all));
  return !KINDS.some((kind) => all.every(({ kinds }) => kinds.includes(kind)));
}

/**
 * Whether the value, or a property that it requires, has no type or listed value left. The options
 * of a choice are numbered by this test, so replay tokens depend on it and it must not change.
 */
export function isContradictory(all: Schemas, testOf = acceptedBy): boolean {
  const required = new Set(all.flatMap((schema) => schema.required));
  const isImpossible = (parts: Schemas) => isEmpty(closure(parts), testOf) && !omittedBy(parts);
  return isEmpty(all, testOf) || [...required].some((key) => isImpossible(atKey(all, key)));
}

/** Those of `schemas` that an object which meets `all` may meet too. A tag rules most out. */
export const overlapping = (schemas: Schemas, all: Schemas): Schemas =>
  schemas.filter((schema) => !isContradictory(closure([...all, schema]), toleratedBy));

/** How many levels of properties the tests below look into. */
const DEPTH = 3;

const allowedKinds = (all: Schemas) =>
  KINDS.filter((kind) => all.every(({ kinds }) => kinds.includes(kind)));

/**
 * Whether `all` implies one of the `excluded` schemas, or a property that it requires implies what
 * that property negates.
 */
export function isHopeless(all: Schemas, excluded: Schemas, depth = DEPTH): boolean {
  if (excluded.some((schema) => implies(all, schema, DEPTH))) return true;
  if (depth === 0 || allowedKinds(all).join() !== "object") return false;
  return [...new Set(all.flatMap(({ required }) => required))].some((key) => {
    const parts = closure(atKey(all, key));
    const negated = parts.flatMap(({ not }) => not ?? []);
    return !omittedBy(parts) &&
      (isEmpty(parts, acceptedBy) || isHopeless(parts, negated, depth - 1));
  });
}

/** True only if every value that meets `all` meets `schema`. It knows types and properties. */
function implies(all: Schemas, schema: Subschema, depth: number): boolean {
  const kinds = allowedKinds(all);
  const values = all.find(({ values }) => values !== undefined)?.values?.filter(toleratedBy(all));
  if (values !== undefined) return values.every(acceptedBy([schema]));
  return closure([schema]).every((part) => {
    if (all.includes(part)) return true;
    const { checks, choices, not, patterns, additional, names, unevaluatedProperties } = part;
    const isSimple = checks.length + choices.length + patterns.length === 0 &&
      !(not ?? additional ?? names ?? unevaluatedProperties) && !part.subjects.includes("array");
    return isSimple && depth > 0 && kinds.every((kind) => part.kinds.includes(kind)) &&
      part.required.every((key) => all.some(({ required }) => required.includes(key))) &&
      [...part.properties].every(([key, one]) => implies(closure(atKey(all, key)), one, depth - 1));
  });
}
