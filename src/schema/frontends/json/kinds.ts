/** The shape of each JSON type, for subschemas whose choices have all been made. @module */
import { print } from "../../../value/print.ts";
import { type Check, type Checks, demand, hinted } from "../../checks.ts";
import { anyOf, type Entries, literal, type Shape } from "../../shape.ts";
import { Judge, type Kind, KINDS, Subschema } from "./subschema.ts";

type Schemas = ReadonlyArray<Subschema>;

/** The shape of the values that meet all of the schemas. */
type ShapeOf = (schemas: Schemas) => Shape;

/** Values that meet `all`, their negations aside. */
export function ofKinds(all: Schemas, shapeOf: ShapeOf): Shape {
  const typed = all.filter(({ kinds }) => kinds !== KINDS);
  const allowed = (typed[0]?.kinds ?? KINDS)
    .filter((kind) => typed.every(({ kinds }) => kinds.includes(kind)));
  if (allowed.length === 0) {
    const places = typed.map(({ pointer }) => print(pointer)).join(" and ");
    return { kind: "never", reason: `no type is allowed by ${places}` };
  }
  const checks = all.flatMap(({ checks }) => checks);
  const union = (kinds: ReadonlyArray<Kind>) =>
    anyOf(kinds.map((kind) => ofKind(kind, all, checks.filter((c) => c.kind === kind), shapeOf)));
  // With no `type`, a schema that speaks of properties still allows null, but is meant for objects.
  const meant = allowed.filter((kind) => all.some(({ subjects }) => subjects.includes(kind)));
  const others = allowed.filter((kind) => !meant.includes(kind));
  if (typed.length > 0 || meant.length === 0 || others.length === 0) return union(allowed);
  return { kind: "union", members: [union(meant), union(others)], weights: [9, 1] };
}

function ofKind(kind: Kind, all: Schemas, checks: Checks, shapeOf: ShapeOf): Shape {
  switch (kind) {
    case "null":
      return literal(null);
    case "boolean":
    case "string":
      return { kind, checks };
    case "number": {
      const portable = hinted(checks, "multipleOf").map((divisor) =>
        demand(`multipleOf ${divisor} in floating point`, (x) => {
          const count = x as number / divisor;
          return Number.isInteger(count) && Math.abs(count) < 1e21;
        })
      );
      return { kind, checks: [...checks, ...portable], noNegativeZero: true };
    }
    case "array":
      return arrayShape(all, checks, shapeOf);
    case "object":
      return objectShape(all, checks, shapeOf);
  }
}

function arrayShape(all: Schemas, checks: Checks, shapeOf: ShapeOf): Shape {
  const containing = all.filter(({ contains }) => contains !== undefined);
  const length = all.reduce((most, { prefix }) => Math.max(most, prefix.length), 0);
  const element = (index: number): Shape => {
    const own = all.flatMap((schema) => schema.atIndex(index) ?? []);
    const wanted = containing.map(({ contains }) => shapeOf([...own, contains!.schema]));
    // Each position has a shape of its own. Equal ones would be read as one list, another tree.
    return { kind: "filtered", from: anyOf([...wanted, shapeOf(own)]) };
  };
  const counts = containing.map((schema): Check => ({
    name: `contains at ${print(schema.pointer)}`,
    hints: { minLength: schema.contains!.min },
    passes: (array) => new Judge().isContained(schema, array as Array<unknown>),
  }));
  const leading = Array.from({ length }, (_, index) => element(index));
  return { kind: "array", leading, rest: element(length), checks: [...checks, ...counts] };
}

const ANY_STRING: Subschema = Object.assign(new Subschema(-1, "#"), { kinds: ["string"] });

function objectShape(all: Schemas, checks: Checks, shapeOf: ShapeOf): Shape {
  const names = all.flatMap((schema) => schema.names ?? []);
  const atKey = (key: string) => all.flatMap((schema) => schema.atKey(key));
  const isName = (key: string) => names.every((schema) => new Judge().accepts(schema, key));
  const required = new Set(all.flatMap((schema) => schema.required));
  const declared = new Set([
    ...all.flatMap(({ properties }) => [...properties.keys()]),
    ...required,
  ]);
  const fields = [...declared].map((key) => {
    const shape: Shape = isName(key)
      ? shapeOf(atKey(key))
      : { kind: "never", reason: "propertyNames rules this out" };
    return { key, shape, isOptional: !required.has(key) };
  });

  // A value is built for a typical key, so the schemas of the key that was drawn have to agree.
  const entries = (key: Shape, typical: Schemas): Array<Entries> => {
    if (typical.some(({ kinds }) => kinds.length === 0)) return [];
    const fits = demand("the object's other keywords", (entry) => {
      const [key, value] = entry as [string, unknown];
      return !declared.has(key) && isName(key) &&
        atKey(key).every((one) => typical.includes(one) || new Judge().accepts(one, value));
    });
    return [{ key, value: shapeOf(typical), fits }];
  };
  const additional = (schemas: Schemas) => schemas.flatMap((schema) => schema.additional ?? []);
  const patternless = all.filter(({ patterns }) => patterns.length === 0);
  const nameChecks = names.flatMap(({ checks }) => checks).filter(({ kind }) => kind === "string");
  const patterned = all.flatMap(({ patterns }) => patterns).flatMap(([regex, schema]) => {
    const named: Check = {
      name: `pattern ${print(regex)}`,
      hints: { patterns: [regex] },
      passes: (key) => regex.test(key as string),
    };
    const keys: Shape = { kind: "string", checks: [named, ...nameChecks] };
    return entries(keys, [schema, ...additional(patternless)]);
  });
  const free = entries(shapeOf([ANY_STRING, ...names]), additional(all));
  return { kind: "object", fields, others: [...patterned, ...free], checks };
}
