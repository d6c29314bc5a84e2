/** Entities that refer to each other. @module */
import { gen } from "../../../gen/do_notation.ts";
import { expectOneOf, refuse } from "../../../usage.ts";
import { type Arbitrary, arbitrary, type Sources } from "../arbitrary.ts";
import { array, type ArrayConstraints, record, uniqueArray } from "./collections.ts";
import { boolean, nat } from "./numbers.ts";

type Relationship<Names> =
  | { type: Names; arity: "0-1" | "1" | "many"; strategy?: "any" | "exclusive" | "successor" }
  | { type: Names; arity: "inverse"; forwardRelationship: string };

/** The fields of each type of entity. */
export type EntityGraphArbitraries<Fields> = { [Name in keyof Fields]: Sources<Fields[Name]> };

/** The links of each type of entity. */
export type EntityGraphRelations<Fields> = {
  [Name in keyof Fields]: Record<string, Relationship<keyof Fields>>;
};

type Linked<Arity, Target> = Arity extends "1" ? Target
  : Arity extends "0-1" ? Target | undefined
  : Array<Target>;

type Entity<Fields, Relations extends EntityGraphRelations<Fields>, Name extends keyof Fields> =
  & Fields[Name]
  & {
    [Link in keyof Relations[Name]]: Linked<
      Relations[Name][Link]["arity"],
      Entity<Fields, Relations, Relations[Name][Link]["type"]>
    >;
  };

/** The entities of each type. */
export type EntityGraphValue<Fields, Relations extends EntityGraphRelations<Fields>> = {
  [Name in keyof Fields]: Array<Entity<Fields, Relations, Name>>;
};

/** The constraints of `entityGraph`. */
export type EntityGraphConstraints<Fields> = {
  initialPoolConstraints?: { [Name in keyof Fields]?: ArrayConstraints };
  unicityConstraints?: { [Name in keyof Fields]?: (entity: Fields[Name]) => unknown };
  noNullPrototype?: boolean;
};

type Item = Record<string, unknown>;
type Relations = EntityGraphRelations<Record<string, Item>>;
type Link = Exclude<Relationship<string>, { arity: "inverse" }>;

/** Once links have added this many entities, only a link that must have one adds another. */
const MAX_ADDED = 30;

/** Refuses links that could be met only by adding entities without end. */
function expectFinite(relations: Relations, name: string, path: Array<string> = []): void {
  if (path.includes(name)) {
    refuse("fc.entityGraph", "a cycle of required links", 'of the strategy "any"', [...path, name]);
  }
  for (const link of Object.values(relations[name] ?? {})) {
    expectOneOf("fc.entityGraph", "a link's type", link.type, Object.keys(relations));
    const adds = link.arity === "1" && (link.strategy ?? "any") !== "any";
    if (adds) expectFinite(relations, link.type, [...path, name]);
  }
}

/** Entities of several types, with links among them. There is at least one. */
export function entityGraph<Fields, Relations extends EntityGraphRelations<Fields>>(
  arbitraries: EntityGraphArbitraries<Fields>,
  relations: Relations,
  constraints?: EntityGraphConstraints<Fields>,
): Arbitrary<EntityGraphValue<Fields, Relations>>;
export function entityGraph(
  arbitraries: EntityGraphArbitraries<Record<string, Item>>,
  given: Relations,
  constraints: EntityGraphConstraints<Record<string, Item>> = {},
): Arbitrary<unknown> {
  const { initialPoolConstraints, unicityConstraints, noNullPrototype } = constraints;
  const each = <T>(make: (name: string) => T): Record<string, T> =>
    Object.fromEntries(Object.keys(arbitraries).map((name) => [name, make(name)]));
  const relations = each((name) => given[name] ?? {});
  for (const name in relations) expectFinite(relations, name);
  const pools = record(
    each((name) => array(boolean().map((): Item => ({})), initialPoolConstraints?.[name])),
  )
    .filter((pools) => Object.values(pools).some((pool) => pool.length > 0));
  return arbitrary(gen(function* () {
    const graph = yield* pools;
    yield* addLinks(graph, relations);
    addInverses(graph, relations);
    for (const [name, pool] of Object.entries(graph)) {
      const selector = unicityConstraints?.[name];
      const lengths = { minLength: pool.length, maxLength: pool.length };
      const fields = record(arbitraries[name], { noNullPrototype });
      const all = yield* uniqueArray(fields, { ...lengths, selector });
      pool.forEach((entity, i) =>
        Object.assign(Object.setPrototypeOf(entity, Object.getPrototypeOf(all[i])), all[i])
      );
    }
    return graph;
  }));
}

function* addLinks(graph: Record<string, Array<Item>>, relations: Relations) {
  const queue = Object.entries(graph).flatMap(([name, pool]) => pool.map((one) => ({ name, one })));
  const limit = queue.length + MAX_ADDED;

  /** An entity that the link allows and that is not `taken`, or a new one. */
  function* target({ type, arity, strategy }: Link, from: Item, taken: Array<Item>) {
    const pool = graph[type];
    const first = strategy === "successor" ? pool.indexOf(from) + 1 : 0;
    const known = strategy === "exclusive" ? [] : pool.slice(first);
    const free = known.filter((entity) => !taken.includes(entity));
    const mayAdd = queue.length < limit || (arity === "1" && free.length === 0);
    if (free.length === 0 && !mayAdd) return [];
    const index = yield* nat(free.length - (mayAdd ? 0 : 1));
    if (index < free.length) return [free[index]];
    const one = {};
    pool.push(one);
    queue.push({ name: type, one });
    return [one];
  }

  for (const { name, one } of queue) {
    for (const [key, link] of Object.entries(relations[name])) {
      if (link.arity === "inverse") continue;
      const count = link.arity === "1" ? 1 : yield* nat(link.arity === "many" ? 4 : 1);
      const targets: Array<Item> = [];
      for (let i = 0; i < count; i++) targets.push(...yield* target(link, one, targets));
      one[key] = link.arity === "many" ? targets : targets[0];
    }
  }
}

function addInverses(graph: Record<string, Array<Item>>, relations: Relations): void {
  for (const [name, pool] of Object.entries(graph)) {
    for (const [key, link] of Object.entries(relations[name])) {
      if (link.arity !== "inverse") continue;
      for (const entity of pool) {
        entity[key] = graph[link.type]
          .filter((source) => [source[link.forwardRelationship]].flat().includes(entity));
      }
    }
  }
}
