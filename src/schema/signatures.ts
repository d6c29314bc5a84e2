/** Objects as TypeScript types them: properties, and index signatures that may overlap. @module */
import { oneOf } from "../gen/choice.ts";
import { all } from "../gen/collections/collections.ts";
import { type Gen, map } from "../gen/core.ts";
import { type Checks, demand, passing } from "./checks.ts";
import { type Entry, objects } from "./objects.ts";
import type { Site } from "./site.ts";

/** How the nodes of one version of Schema are read. */
export interface Dialect<Node> {
  readonly generate: (node: Node, site: Site) => Gen<unknown>;
  readonly guard: (node: Node) => (value: unknown) => boolean;
}

/** The members of an object type. */
interface Members<Node> {
  readonly properties: ReadonlyArray<{ name: PropertyKey; type: Node; isOptional: boolean }>;
  readonly indexes: ReadonlyArray<{ readonly parameter: Node; readonly type: Node }>;
}

/** Objects in which each value meets its own type and that of every signature over its key. */
export function objectsWith<Node>(
  { generate, guard }: Dialect<Node>,
  { properties, indexes }: Members<Node>,
  checks: Checks,
  site: Site,
): Gen<object> {
  const signatures = indexes.map(({ parameter, type }) => {
    const keys = map(generate(parameter, site.at("[key]")), toKey);
    const values = generate(type, site.at("[*]"));
    const isKey = guard(parameter);
    const covers = (key: PropertyKey) => isKey(key) || (isNumeric(key) && isKey(Number(key)));
    return { keys, values, covers, accepts: guard(type) };
  });

  const fields = properties.map(({ name, type, isOptional }) => {
    const [at, key] = [site.field(name, isOptional), toKey(name)];
    const own = generate(type, at);
    const over = signatures.filter(({ covers }) => covers(key));
    if (over.length === 0) return { key, gen: own, optional: isOptional };
    const tests = [guard(type), ...over.map(({ accepts }) => accepts)];
    const fitsAll = demand("its index signatures", (value) => tests.every((test) => test(value)));
    const gen = passing(oneOf(own, ...over.map(({ values }) => values)), [fitsAll], at);
    return { key, gen, optional: isOptional };
  });

  const names = new Set(fields.map(({ key }) => key));
  const others = signatures.map((own) => {
    const fits = demand("the other members of the object", (entry) => {
      const [key, value] = entry as Entry;
      return !names.has(key) &&
        signatures.every((other) => other === own || !other.covers(key) || other.accepts(value));
    });
    return passing(all([own.keys, own.values]) as Gen<unknown> as Gen<Entry>, [fits], site);
  });
  return objects(fields, others, checks, site);
}

const toKey = (key: unknown): PropertyKey => typeof key === "symbol" ? key : String(key);

const isNumeric = (key: PropertyKey): boolean =>
  typeof key === "string" && /^(?:[+-]?(?:\d*\.?\d+(?:e[+-]?\d+)?|Infinity)|NaN)$/i.test(key);
