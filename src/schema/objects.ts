/** Structs and records, built from their checks. @module */
import { all, lengthRange, repeatUnique, struct } from "../gen/collections/collections.ts";
import { type Gen, map } from "../gen/core.ts";
import { type Checks, type Count, countOf, lengthsOf, listed, unsatisfiable } from "./checks.ts";
import type { Site } from "./site.ts";
import { perhaps, union } from "./unions.ts";

/** A property with a declared name. */
interface Field {
  readonly key: PropertyKey;
  readonly gen: Gen<unknown>;
  readonly optional: boolean;
}

/** A key and its value. */
export type Entry = readonly [key: PropertyKey, value: unknown];

/** Beside declared fields, other keys are a side show. */
const FEW = 3;

const absent = Symbol("absent");

/** Objects with these fields and any number of `others`, whose keys must be no field's. */
export function objects(
  fields: ReadonlyArray<Field>,
  others: ReadonlyArray<Gen<Entry>>,
  checks: Checks,
  site: Site,
): Gen<object> {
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
    const named = optional.map(({ key, gen }) => map(gen, (value): Entry => [key, value]));
    return extended(declared(required), entries([...named, ...others], { min, max }));
  }
  const room = max - optional.length;
  if (room === 0) return declared(fields);
  if (fields.length === 0) return map(entries(others, { min, max }), Object.fromEntries);
  const few = entries(others, { min: 1, max: Math.min(room, FEW) });
  return extended(declared(fields), perhaps([], few));
}

const extended = (base: Gen<object>, more: Gen<Array<Entry>>): Gen<object> =>
  map(
    all<object>([base, more]),
    ([object, entries]) => ({ ...object, ...Object.fromEntries(entries as Array<Entry>) }),
  );

function declared(fields: ReadonlyArray<Field>): Gen<object> {
  if (!fields.some(({ optional }) => optional)) {
    return struct(Object.fromEntries(fields.map(({ key, gen }) => [key, gen])));
  }
  const keys = fields.map(({ key }) => key);
  const gens = fields.map(({ gen, optional }) => optional ? perhaps<unknown>(absent, gen) : gen);
  return map(all(gens), (values) => {
    let object: Record<PropertyKey, unknown> = {};
    for (let i = 0; i < keys.length; i++) {
      if (values[i] === absent) continue;
      // Assigning is much faster, but would make `__proto__` the prototype.
      if (keys[i] === "__proto__") object = { ...object, [keys[i]]: values[i] };
      else object[keys[i]] = values[i];
    }
    return object;
  });
}
