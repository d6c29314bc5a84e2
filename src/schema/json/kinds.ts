/** Values of each kind, for subschemas whose choices have been made. @module */
import { boolean, weighted } from "../../gen/choice.ts";
import { all as each } from "../../gen/collections/collections.ts";
import { constant, type Gen, map } from "../../gen/core.ts";
import { print } from "../../value/print.ts";
import { arrays } from "../arrays.ts";
import { type Check, type Checks, demand, hinted, passing } from "../checks.ts";
import { numbers } from "../numbers.ts";
import { type Entry, objects } from "../objects.ts";
import type { Site } from "../site.ts";
import { strings } from "../strings.ts";
import { union } from "../unions.ts";
import { Judge, type Kind, KINDS, Subschema } from "./subschema.ts";

type Schemas = ReadonlyArray<Subschema>;

/** Builds the values that meet all of the schemas. */
type Generate = (schemas: Schemas, site: Site) => Gen<unknown>;

/** Values that meet `all`, their negations aside. */
export function ofKinds(all: Schemas, generate: Generate, site: Site): Gen<unknown> {
  const typed = all.filter(({ kinds }) => kinds !== KINDS);
  const allowed = (typed[0]?.kinds ?? KINDS)
    .filter((kind) => typed.every(({ kinds }) => kinds.includes(kind)));
  if (allowed.length === 0) {
    const places = typed.map(({ pointer }) => print(pointer)).join(" and ");
    return site.nothing(`no type is allowed by ${places}`);
  }
  const anyOf = (kinds: ReadonlyArray<Kind>) =>
    union(
      kinds.map((kind) => {
        const checks = all.flatMap(({ checks }) => checks).filter((check) => check.kind === kind);
        return passing(ofKind(kind, all, checks, generate, site), checks, site);
      }),
      site,
    );
  // With no `type`, a schema that speaks of properties still allows null, but is meant for objects.
  const meant = allowed.filter((kind) => all.some(({ subjects }) => subjects.includes(kind)));
  const others = allowed.filter((kind) => !meant.includes(kind));
  if (typed.length > 0 || meant.length === 0 || others.length === 0) return anyOf(allowed);
  return weighted([9, anyOf(meant)], [1, anyOf(others)]);
}

function ofKind(
  kind: Kind,
  all: Schemas,
  checks: Checks,
  generate: Generate,
  site: Site,
): Gen<unknown> {
  switch (kind) {
    case "null":
      return constant(null);
    case "boolean":
      return boolean();
    case "number":
      return jsonNumbers(checks, site);
    case "string":
      return strings(checks, site);
    case "array":
      return jsonArrays(all, checks, generate, site);
    case "object":
      return jsonObjects(all, checks, generate, site);
  }
}

function jsonNumbers(checks: Checks, site: Site): Gen<number> {
  // Validators commonly divide in floating point, and then deny that 0.07 is a multiple of 0.01.
  const portable = hinted(checks, "multipleOf").map((divisor) =>
    demand(`multipleOf ${divisor} in floating point`, (x) => {
      const count = x as number / divisor;
      return Number.isInteger(count) && Math.abs(count) < 1e21;
    })
  );
  // JSON has no -0.
  return passing(map(numbers(checks, site), (x) => x + 0), portable, site);
}

function jsonArrays(all: Schemas, checks: Checks, generate: Generate, site: Site): Gen<unknown> {
  const containing = all.filter(({ contains }) => contains !== undefined);
  const length = all.reduce((most, { prefix }) => Math.max(most, prefix.length), 0);
  const element = (index: number, at: Site) => {
    const own = all.flatMap((schema) => schema.atIndex(index) ?? []);
    const wanted = containing.map(({ contains }) => generate([...own, contains!.schema], at));
    return union([...wanted, generate(own, at)], at);
  };
  const counts = containing.map((schema): Check => ({
    name: `contains at ${print(schema.pointer)}`,
    hints: { minLength: schema.contains!.min },
    passes: (array) => new Judge().isContained(schema, array as Array<unknown>),
  }));
  const positions = { leading: Array.from({ length }, (_, index) => index), rest: length };
  return passing(arrays(element, positions, [...checks, ...counts], site), counts, site);
}

const ANY_STRING: Subschema = Object.assign(new Subschema(-1, "#"), { kinds: ["string"] });

function jsonObjects(all: Schemas, checks: Checks, generate: Generate, site: Site): Gen<unknown> {
  const names = all.flatMap((schema) => schema.names ?? []);
  const atKey = (key: string) => all.flatMap((schema) => schema.atKey(key));
  const isName = (key: string) => names.every((schema) => new Judge().accepts(schema, key));
  const required = new Set(all.flatMap((schema) => schema.required));
  const declared = new Set([
    ...all.flatMap(({ properties }) => [...properties.keys()]),
    ...required,
  ]);
  const fields = [...declared].map((key) => {
    const at = site.field(key, !required.has(key));
    const gen = isName(key) ? generate(atKey(key), at) : at.nothing("propertyNames rules this out");
    return { key, gen, optional: !required.has(key) };
  });

  // A value is built for a typical key, so the schemas of the key that was drawn have to agree.
  const entries = (keys: Gen<unknown>, typical: Schemas): Array<Gen<Entry>> => {
    if (typical.some(({ kinds }) => kinds.length === 0)) return [];
    const fits = demand("the object's other keywords", (entry) => {
      const [key, value] = entry as [string, unknown];
      return !declared.has(key) && isName(key) &&
        atKey(key).every((one) => typical.includes(one) || new Judge().accepts(one, value));
    });
    const pairs = each([keys, generate(typical, site.at("[*]"))]);
    return [passing(pairs, [fits], site) as Gen<unknown> as Gen<Entry>];
  };
  const additional = (schemas: Schemas) => schemas.flatMap((schema) => schema.additional ?? []);
  const patternless = all.filter(({ patterns }) => patterns.length === 0);
  const patterned = all.flatMap(({ patterns }) => patterns).flatMap(([regex, schema]) => {
    const named: Check = {
      name: `pattern ${print(regex)}`,
      hints: { patterns: [regex] },
      passes: (key) => regex.test(key as string),
    };
    const nameChecks = names.flatMap(({ checks }) => checks).filter(({ kind }) =>
      kind === "string"
    );
    const keys = strings([named, ...nameChecks], site.at("[key]"));
    return entries(passing(keys, [named], site), [schema, ...additional(patternless)]);
  });
  const free = entries(generate([ANY_STRING, ...names], site.at("[key]")), additional(all));
  return objects(fields, [...patterned, ...free], checks, site);
}
