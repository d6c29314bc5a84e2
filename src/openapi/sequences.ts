/**
 * Generates the calls of one case. The tree holds a plain list, in which any call may be to any
 * operation, so shrinking can drop each call that a failure does not need. Only the picking follows
 * a plan: it takes the operations in turn, creates what each needs first, and then uses the result.
 * @module
 */
import { choose } from "../gen/choice.ts";
import { repeat, tuple } from "../gen/collections/collections.ts";
import { branch, constant, type Gen, make, map, within } from "../gen/core.ts";
import { parse } from "../gen/runtime/parse.ts";
import { makeRange, type Picking, type PickingState } from "../picking/range.ts";
import { breachesOf, type Call, unchanged, validCalls } from "./calls.ts";
import { type Id, idsOf, leadsTo, patternOf, patternUpTo, resourceOf } from "./links.ts";
import type { Operation } from "./operations.ts";

/** A run of this many cases, the default, reaches every operation. */
const DEFAULT_RUNS = 100;

/** For the operation whose turn it is: the most invalid calls, later calls, and calls in all. */
const [MAX_INVALID, MAX_LATER, MAX_CALLS] = [6, 6, 24];

/** One call of a plan. */
interface Step {
  readonly operation: Operation;
  readonly follow: number;
  /** The index of the rule that an invalid call breaks. */
  readonly rule: number | undefined;
}

function memoize<A>(compute: (operation: Operation) => A): (operation: Operation) => A {
  const known = new Map<Operation, A>();
  return (operation) =>
    known.get(operation) ?? known.set(operation, compute(operation)).get(operation)!;
}

/** Which operations give the ids that an operation needs, and which use the ids that it gives. */
function relate(operations: ReadonlyArray<Operation>) {
  const ids = memoize(idsOf);
  const links = memoize(({ responses }) => [...responses.values()].flatMap(({ links }) => links));
  const isLinked = (from: Operation, to: Operation) =>
    links(from).some((link) => leadsTo(link, to));
  const paths = memoize(({ path }) => ({ pattern: patternOf(path), resource: resourceOf(path) }));

  /** It prefers to create the resource where its path says, and lists existing ones as a last resort. */
  function sourceOf(operation: Operation, id: Id): Operation | undefined {
    if (id.resource === "") return undefined;
    const about = operations.filter((one) =>
      one !== operation && paths(one).resource === id.resource
    );
    const item = id.location === "path" ? patternUpTo(operation, id) : undefined;
    const collection = item?.replace(/\/[^/]*$/, "");
    const at = (method: string, pattern?: string) =>
      about.find((one) => one.method === method && paths(one).pattern === pattern);
    const anywhere = (method: string) =>
      about.find((one) => one.method === method && !paths(one).pattern.endsWith("}"));
    return at("POST", collection) ?? at("PUT", item) ?? anywhere("POST") ?? at("GET", collection) ??
      anywhere("GET");
  }

  return {
    sources: memoize((operation) => [
      ...ids(operation).flatMap((id) => sourceOf(operation, id) ?? []),
      ...operations.filter((one) => one !== operation && isLinked(one, operation)).slice(0, 1),
    ]),
    /** The operations that delete something which the operation refers to, other than its own resource. */
    removers: memoize((operation) => {
      const needed = ids(operation).map(({ resource }) => resource)
        .filter((resource) => resource !== "" && resource !== paths(operation).resource);
      return operations.filter((one) =>
        one.method === "DELETE" && needed.includes(paths(one).resource)
      );
    }),
    users: memoize((operation) => {
      const { resource } = paths(operation);
      return operations.filter((one) =>
        isLinked(operation, one) || paths(one).resource === resource ||
        ids(one).findLast(({ location }) => location === "path")?.resource === resource
      );
    }),
  };
}

/** Lists of calls to the operations, with invalid ones among them if `withInvalid` is set. */
export function sequences(
  operations: ReadonlyArray<Operation>,
  withInvalid: boolean,
): Gen<Array<Call>> {
  const valid = memoize(validCalls);
  const breaches = memoize((operation) => withInvalid ? breachesOf(operation) : []);
  const { sources, removers, users } = relate(operations);
  const indices = new Map(operations.map((operation, index) => [operation, index]));
  // The first case has one turn, so that few schemas are compiled before the first request.
  const turnsPerCase = Math.max(1, Math.ceil((operations.length - 1) / (DEFAULT_RUNS - 1)));
  // A case with several turns makes fewer calls in each, so that it stays within its timeout.
  const share = (count: number) => Math.ceil(count / turnsPerCase);

  function planTurn(turn: number, { rng }: PickingState): Array<Step> {
    const target = operations[turn % operations.length];
    const steps: Array<Step> = [];
    const seen = new Set([target]);
    const addSources = (operation: Operation): void => {
      for (const source of sources(operation)) {
        if (seen.has(source) || seen.size >= MAX_CALLS / 3) continue;
        seen.add(source);
        addSources(source);
        add(source, 1);
      }
    };
    const add = (operation: Operation, follow: number, rule?: number) =>
      steps.push({ operation, follow, rule });

    addSources(target);
    // The invalid calls come first, since a valid one may delete what they refer to.
    const rules = breaches(target).length;
    const count = Math.min(rules, share(MAX_INVALID));
    const done = Math.floor(turn / operations.length) * count;
    for (let i = 0; i < count; i++) add(target, 1, (done + i) % rules);
    add(target, 1);
    add(target, 0);
    for (let left = rng.int(1, share(MAX_LATER)); left > 0; left--) {
      const user = users(target)[rng.below(users(target).length)];
      addSources(user);
      add(user, rng.chance(0.85) ? 1 : 2);
    }
    // What a resource belongs to may be deleted before it, which handlers often overlook.
    if (removers(target).length > 0 && rng.chance(0.5)) {
      add(removers(target)[rng.below(removers(target).length)], 1);
      add(target, 1);
    }
    return steps.slice(0, MAX_CALLS);
  }

  return make((cursor) => {
    // The plan is made at the first pick. A case that is read from a tree needs none.
    let plan: Array<Step> | undefined;
    let position = 0;
    const planOf = (picker: PickingState) =>
      plan ??= Array.from(
        { length: picker.index === 0 ? 1 : turnsPerCase },
        (_, i) => planTurn((picker.place + 1) * turnsPerCase - 1 - i, picker),
      ).flat();
    const planned = (kind: string, at: () => number, read: (step: Step) => number): Picking => ({
      kind,
      pick: ({ max }, picker) => Math.min(max, read(planOf(picker)[at() % planOf(picker).length])),
    });
    const index = planned("operation", () => position, ({ operation }) => indices.get(operation)!);
    const call = branch(within(makeRange(0, operations.length - 1, index)), (index) => {
      const [operation, at] = [operations[index], position++];
      const isInvalid = planned("validity", () => at, ({ rule }) => Number(rule !== undefined));
      const breach = (isInvalid: number) =>
        isInvalid && breaches(operation).length > 0
          ? choose(breaches(operation), planned("rule", () => at, ({ rule = 0 }) => rule))
          : constant(unchanged);
      const parts = tuple(
        valid(operation),
        branch(within(makeRange(0, 1, isInvalid)), breach),
        within(makeRange(0, 2, planned("follow", () => at, ({ follow }) => follow))),
      );
      return map(
        parts,
        ([call, breach, follow]) => ({ ...breach(call), ...follow > 0 && { follow } }),
      );
    });
    const lengths: Picking = { kind: "calls", pick: (_, picker) => planOf(picker).length };
    return parse(repeat(call, makeRange(1, MAX_CALLS * turnsPerCase, lengths)), cursor);
  });
}
