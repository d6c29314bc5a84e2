/** Arrays and tuples, built from their checks. @module */
import { all, lengthRange, repeat, repeatUnique } from "../../gen/collections/collections.ts";
import { constant, type Gen, reversibleMap } from "../../gen/core.ts";
import { type Checks, type Count, countOf, lengthsOf, listed, unsatisfiable } from "../checks.ts";
import type { ArrayShape, Compile } from "../shape.ts";
import type { Site } from "../site.ts";
import { perhaps } from "./unions.ts";

/** Arrays of the shape, with the lengths and uniqueness that the checks ask for. */
export function arrays(
  shape: ArrayShape,
  checks: Checks,
  site: Site,
  compile: Compile,
): Gen<unknown> {
  const gen = elementsOf(shape, checks, site, compile) as Gen<Array<never>>;
  if (shape.into === undefined) return gen;
  return reversibleMap(gen, shape.into, (collection) => [...collection as Iterable<unknown>]);
}

function elementsOf(
  { leading = [], required = 0, rest, trailing = [] }: ArrayShape,
  checks: Checks,
  site: Site,
  compile: Compile,
): Gen<Array<unknown>> {
  const count = countOf(checks, "Length", "Size");
  const min = Math.max(count.min - trailing.length, trailing.length ? leading.length : required);
  const max = Math.min(count.max - trailing.length, rest === undefined ? leading.length : Infinity);
  if (min > max) return unsatisfiable(checks, site);

  const repeated = (count: Count) =>
    rest === undefined || count.max === 0
      ? reversibleMap(constant(null), (): Array<unknown> => [], () => null)
      : lists(compile(rest, site.at("[*]", count.min)), count, checks, site);
  // A non-empty array is one list too, so that its first element can be dropped like any other.
  const isList = trailing.length === 0 && leading.every((node) => node === rest);
  if (isList) return repeated({ min, max });

  const first = leading.slice(0, max).map((node, i) =>
    compile(node, site.at(`[${i}]`, i < min ? 1 : 0))
  );
  const last = trailing.map((node, i) => compile(node, site.at(`[${i - trailing.length}]`, 1)));
  if (first.length === min && min === max) return all([...first, ...last]);
  const middle = first.slice(min).reduceRight<Gen<Array<unknown>>>(
    (after, element) => perhaps([], joined([all([element]), after], [1])),
    repeated({ min: Math.max(min - first.length, 0), max: max - first.length }),
  );
  return joined([all(first.slice(0, min)), middle, all(last)], [
    Math.min(min, first.length),
    -last.length || Infinity,
  ]);
}

/** The pieces as one array. `cuts` are the places where they meet, as `slice` counts them. */
const joined = (pieces: Array<Gen<Array<unknown>>>, cuts: Array<number>): Gen<Array<unknown>> =>
  reversibleMap(
    all(pieces),
    (lists) => lists.flat(),
    (list) => pieces.map((_, i) => list.slice(cuts[i - 1], cuts[i])),
  );

/** Arrays of `count` elements, which are distinct if a check asks for that. */
export function lists<A>(element: Gen<A>, count: Count, checks: Checks, site: Site): Gen<Array<A>> {
  const lengths = lengthRange(site.path, lengthsOf(count, site));
  const unique = checks.find(({ hints }) => hints.uniqueBy !== undefined);
  if (unique === undefined) return repeat(element, lengths);
  const reason = site.say(`too few distinct elements were found for ${listed(checks)}`);
  return repeatUnique(element as Gen<never>, lengths, unique.hints.uniqueBy!, reason);
}
