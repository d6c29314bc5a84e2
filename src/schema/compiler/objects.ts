/** Structs and records, built from their checks. @module */
import { all, lengthRange, repeatUnique, struct } from "../../gen/collections/collections.ts";
import { type Gen, make, reversibleMap } from "../../gen/core.ts";
import { sameAs } from "../../gen/runtime/inverse.ts";
import { minSizeOf, parse } from "../../gen/runtime/parse.ts";
import {
  type Checks,
  type Count,
  countOf,
  lengthsOf,
  listed,
  passing,
  unsatisfiable,
} from "../checks.ts";
import type { Compile, ObjectShape } from "../shape.ts";
import type { Site } from "../site.ts";
import { perhaps, union } from "./unions.ts";

/** A field with its generator. */
interface CompiledField {
  readonly key: PropertyKey;
  readonly gen: Gen<unknown>;
  readonly optional: boolean;
}

/** A key and its value. */
type Entry = readonly [key: PropertyKey, value: unknown];

/** An object with declared fields gets at most this many other keys, which matter less. */
const FEW = 3;

const absent = Symbol("absent");

/** A field costs about as much to make as this many characters of a string. */
const FIELD_COST = 4;

/** An object with so few fields is cheap, and counting them would slow it noticeably. */
const FEW_FIELDS = 4;

/** Objects of the shape, with as many properties as the checks ask for. */
export function objects(
  shape: ObjectShape,
  checks: Checks,
  site: Site,
  compile: Compile,
): Gen<object> {
  const gen = unweighted(shape, checks, site, compile);
  const cost = FIELD_COST * (shape.fields.length + shape.others.length);
  if (shape.others.length === 0 && shape.fields.length <= FEW_FIELDS) return gen;
  // Counting the fields keeps the collections short in a value that has many objects.
  return make(
    (cursor) => (cursor.budget.elements += cost, parse(gen, cursor)),
    sameAs(gen),
    minSizeOf(gen),
  );
}

function unweighted(shape: ObjectShape, checks: Checks, site: Site, compile: Compile): Gen<object> {
  const fields = shape.fields.map(({ key, shape, isOptional }) => ({
    key,
    gen: compile(shape, site.field(key, isOptional)),
    optional: isOptional,
  }));
  const others = shape.others.map(({ key, value, fits }) => {
    const pairs = all([compile(key, site.at("[key]")), compile(value, site.at("[*]"))]);
    return passing(pairs, [fits], site) as Gen<unknown> as Gen<Entry>;
  });
  const count = countOf(checks, "Properties");
  const required = fields.filter(({ optional }) => !optional);
  const optional = fields.filter(({ optional }) => optional);
  const min = Math.max(count.min - required.length, 0);
  const max = Math.min(count.max - required.length, others.length ? Infinity : optional.length);
  if (min > max) return unsatisfiable(checks, site);

  const entries = (sources: ReadonlyArray<Gen<Entry>>, { min, max }: Count) =>
    repeatUnique(
      union(sources, site),
      lengthRange(site.path, lengthsOf({ min, max }, site)),
      ([key]) => key,
      site.say(`fewer than ${count.min} distinct keys were found for ${listed(checks)}`),
    );
  if (min > 0 || max < optional.length) {
    // The count ties the optional fields together, so they are drawn as a record's entries are.
    const named = optional.map(({ key, gen }) =>
      reversibleMap(gen, (value): Entry => [key, value], ([, value]) => value)
    );
    return extended(required, entries([...named, ...others], { min, max }));
  }
  const room = max - optional.length;
  if (room === 0) return declared(fields);
  if (fields.length === 0) {
    return reversibleMap(entries(others, { min, max }), Object.fromEntries, Object.entries);
  }
  const few = entries(others, { min: 1, max: Math.min(room, FEW) });
  return extended(fields, perhaps([], few));
}

function extended(fields: ReadonlyArray<CompiledField>, more: Gen<Array<Entry>>): Gen<object> {
  const isDeclared = ([name]: Entry) => fields.some(({ key }) => String(key) === name);
  return reversibleMap(
    all<object>([declared(fields), more]),
    ([object, entries]) => ({ ...object, ...Object.fromEntries(entries as Array<Entry>) }),
    (object) => [
      Object.fromEntries(Object.entries(object).filter(isDeclared)),
      Object.entries(object).filter((entry) => !isDeclared(entry)),
    ],
  );
}

function declared(fields: ReadonlyArray<CompiledField>): Gen<object> {
  if (!fields.some(({ optional }) => optional)) {
    return struct(Object.fromEntries(fields.map(({ key, gen }) => [key, gen])));
  }
  const keys = fields.map(({ key }) => key);
  const gens = fields.map(({ gen, optional }) => optional ? perhaps<unknown>(absent, gen) : gen);
  return reversibleMap(all(gens), (values) => {
    let object: Record<PropertyKey, unknown> = {};
    for (let i = 0; i < keys.length; i++) {
      if (values[i] === absent) continue;
      // Assigning is much faster, but would make `__proto__` the prototype.
      if (keys[i] === "__proto__") object = { ...object, [keys[i]]: values[i] };
      else object[keys[i]] = values[i];
    }
    return object;
  }, (object) => keys.map((key) => Object.hasOwn(object, key) ? object[key] : absent));
}
