/** Constants, choices and recursion. @module */
import { choose, elements } from "../../../gen/choice.ts";
import { constant as always, make } from "../../../gen/core.ts";
import { parse } from "../../../gen/runtime/parse.ts";
import { suspend } from "../../../gen/recursion.ts";
import { sameAs } from "../../../gen/runtime/inverse.ts";
import type { Pure } from "../../../gen/runtime/pure.ts";
import { ensuring } from "../../../gen/runtime/step.ts";
import { branches, byWeight } from "../../../picking/picking.ts";
import type { Picking } from "../../../picking/range.ts";
import { expectInteger, refuse } from "../../../usage.ts";
import { hasCloneMethod } from "../../shrink_paths.ts";
import {
  type Arbitrary,
  arbitrary,
  cloneIfNeeded,
  isSource,
  type Source,
  toGen,
} from "../arbitrary.ts";
import { depthBias, type DepthSize } from "../sizes.ts";
import { nat } from "./numbers.ts";

/** Always `value`, or a copy if it has a `cloneMethod`. */
export function constant<const T>(value: T): Arbitrary<T> {
  const shared = arbitrary<T>(always(value));
  return hasCloneMethod(value) ? shared.map(cloneIfNeeded) : shared;
}

/** One of `values`, or a copy if it has a `cloneMethod`. */
export function constantFrom<const T = never>(...values: Array<T>): Arbitrary<T>;
export function constantFrom<Ts extends Array<unknown>>(...values: Ts): Arbitrary<Ts[number]>;
export function constantFrom(...values: Array<unknown>): Arbitrary<unknown> {
  if (values.length === 0) refuse("fc.constantFrom", "the values", "at least one", values);
  const shared = arbitrary(elements(values));
  return values.some(hasCloneMethod) ? shared.map(cloneIfNeeded) : shared;
}

/** The constraints of `falsy`, spelled as fast-check spells them. */
export type FalsyContraints = { withBigInt?: boolean };

/** A value of `falsy`. */
export type FalsyValue<C extends FalsyContraints = object> =
  | (false | null | 0 | "" | typeof NaN | undefined)
  | (C extends { withBigInt: true } ? 0n : never);

/** A falsy value. */
export const falsy = <C extends FalsyContraints>(constraints?: C): Arbitrary<FalsyValue<C>> =>
  constantFrom(false, null, undefined, 0, "", NaN, ...constraints?.withBigInt ? [0n] : []) as never;

/** One of the values that each group builds from an index below its `num`. */
export function mapToConstant<T>(
  ...groups: Array<{ num: number; build: (index: number) => T }>
): Arbitrary<T> {
  for (const { num } of groups) expectInteger("fc.mapToConstant", "num", num, 0);
  const total = groups.reduce((sum, { num }) => sum + num, 0);
  expectInteger("fc.mapToConstant", "the sum of all num", total, 1);
  return nat(total - 1).map((index) => {
    const group = groups.find(({ num }) => (index -= num) < 0)!;
    return group.build(index + group.num);
  });
}

/** How many choices that share it are open. It is 0 whenever no value is being made. */
export type DepthContext = { depth: number };

/** Lets several choices count their depth together. */
export type DepthIdentifier = DepthContext;

/** A new {@link DepthIdentifier}. */
export const createDepthIdentifier = (): DepthIdentifier => ({ depth: 0 });

/** fast-check's API makes these names global. */
const namedDepths = new Map<string, DepthContext>();

/** The depth that an identifier stands for. */
export function getDepthContextFor(identifier: DepthIdentifier | string | undefined): DepthContext {
  if (typeof identifier !== "string") return identifier ?? createDepthIdentifier();
  if (!namedDepths.has(identifier)) namedDepths.set(identifier, createDepthIdentifier());
  return namedDepths.get(identifier)!;
}

/** A branch of `oneof`, picked in proportion to its weight. */
export type WeightedArbitrary<T> = { weight: number; arbitrary: Source<T> };

/** A branch of `oneof`. */
export type MaybeWeightedArbitrary<T> = Source<T> | WeightedArbitrary<T>;

/** A value of any of the branches. */
export type OneOfValue<Ts extends ReadonlyArray<MaybeWeightedArbitrary<unknown>>> = {
  [K in keyof Ts]: Ts[K] extends { arbitrary: infer S } ? ValueOf<S> : ValueOf<Ts[K]>;
}[number];

type ValueOf<S> = S extends Arbitrary<infer T> ? T : S extends Source<infer T> ? T : never;

/** The constraints of `oneof`. Every choice shrinks as if `withCrossShrink` were set. */
export type OneOfConstraints = {
  withCrossShrink?: boolean;
  depthSize?: DepthSize;
  maxDepth?: number;
  depthIdentifier?: DepthIdentifier | string;
};

type Branches = Array<MaybeWeightedArbitrary<unknown>>;

/** A value of one branch. The first grows likelier with depth, and is the only one at `maxDepth`. */
export function oneof<Ts extends Branches>(...branches: Ts): Arbitrary<OneOfValue<Ts>>;
export function oneof<Ts extends Branches>(
  constraints: OneOfConstraints,
  ...branches: Ts
): Arbitrary<OneOfValue<Ts>>;
export function oneof(...args: Array<unknown>): Arbitrary<unknown> {
  const hasConstraints = args.length > 0 && !isSource(args[0]) && !("arbitrary" in Object(args[0]));
  const constraints = (hasConstraints ? args.shift() : undefined) as OneOfConstraints | undefined;
  const all = (args as Branches).map((branch) => {
    const { weight, arbitrary } = isSource(branch)
      ? { weight: 1, arbitrary: branch }
      : branch ?? {};
    const gen = toGen("fc.oneof", arbitrary ?? branch);
    expectInteger("fc.oneof", "weight", weight, 0);
    return { weight, gen };
  });
  const used = all.filter(({ weight }) => weight > 0);
  if (used.length === 0) refuse("fc.oneof", "the branches", "some with a weight above 0", args);
  return choiceByDepth(used, all[0].gen, constraints ?? {});
}

function choiceByDepth<T>(
  weighted: ReadonlyArray<{ weight: number; gen: Pure<T> }>,
  deepest: Pure<T>,
  { depthSize, maxDepth, depthIdentifier }: OneOfConstraints,
): Arbitrary<T> {
  const [context, bias] = [getDepthContextFor(depthIdentifier), depthBias(depthSize, maxDepth)];
  const weights = weighted.map(({ weight }) => weight);
  const base = new Set(weights).size === 1 ? branches : byWeight(weights);
  const byDepth: Picking = {
    ...base,
    // A repeat of an earlier branch would ignore the depth.
    repeats: undefined,
    // The depth already counts this choice.
    pick: (range, picker) =>
      picker.rng.chance(1 - (1 + bias) ** (1 - context.depth)) ? 0 : base.pick(range, picker),
  };
  const gens = weighted.map(({ gen }) => gen);
  const [any, inner, last] = [choose(gens, base), choose(gens, byDepth), choose([deepest], base)];
  const leave = { close: () => context.depth-- };
  return arbitrary(make((cursor) => {
    const depth = context.depth++;
    const gen = depth >= (maxDepth ?? Infinity) ? last : depth > 0 ? inner : any;
    return ensuring(() => parse(gen, cursor), leave);
  }, sameAs(any)));
}

/** The constraints of `option`. */
export interface OptionConstraints<Nil = null> extends Omit<OneOfConstraints, "withCrossShrink"> {
  freq?: number;
  nil?: Nil;
}

/** A value of `source`, or one time in `freq` the value `nil`. */
export function option<T, Nil = null>(
  source: Source<T>,
  constraints: OptionConstraints<Nil> = {},
): Arbitrary<T | Nil> {
  const nil = constant("nil" in constraints ? constraints.nil : null);
  const weight = (constraints.freq ?? 6) - 1;
  return oneof(constraints, nil, { weight, arbitrary: source }) as Arbitrary<T | Nil>;
}

/** An arbitrary for each key. */
export type LetrecValue<T> = { [K in keyof T]: Arbitrary<T[K]> };

/** Refers to an arbitrary of a `letrec` whose types are named. */
export interface LetrecTypedTie<T> {
  <K extends keyof T>(key: K): Arbitrary<T[K]>;
  (key: string): Arbitrary<unknown>;
}

/** Builds the arbitraries of a `letrec` whose types are named. */
export type LetrecTypedBuilder<T> = (tie: LetrecTypedTie<T>) => LetrecValue<T>;

/** Refers to an arbitrary of a `letrec`. */
export type LetrecLooselyTypedTie = (key: string) => Arbitrary<unknown>;

/** Builds the arbitraries of a `letrec`. */
export type LetrecLooselyTypedBuilder<T> = (tie: LetrecLooselyTypedTie) => LetrecValue<T>;

/** Arbitraries that refer to each other by `tie(key)`. */
export function letrec<T>(
  builder: T extends Record<string, unknown> ? LetrecTypedBuilder<T> : never,
): LetrecValue<T>;
export function letrec<T>(builder: LetrecLooselyTypedBuilder<T>): LetrecValue<T>;
export function letrec(
  builder: LetrecLooselyTypedBuilder<Record<string, unknown>>,
): LetrecValue<Record<string, unknown>> {
  const tie = (key: string): Arbitrary<unknown> =>
    arbitrary(suspend(() => toGen(`fc.letrec: tie("${key}")`, built[key])));
  const built = builder(tie);
  // The root is tied too, so that the shrinker can replace it with one of its parts.
  return Object.fromEntries(Object.keys(built).map((key) => [key, tie(key)]));
}

/** Makes an arbitrary of at most `maxDepth` levels. */
export type Memo<T> = (maxDepth?: number) => Arbitrary<T>;

/** The depth of a `Memo` that is called without one: one less than that of the builder that runs. */
let defaultDepth = 10;

/** A recursive arbitrary whose builder is told how many levels are left. */
export function memo<T>(builder: (maxDepth: number) => Source<T>): Memo<T> {
  const built = new Map<number, Arbitrary<T>>();
  return (depth = defaultDepth) => {
    if (built.has(depth)) return built.get(depth)!;
    const outer = defaultDepth;
    defaultDepth = depth - 1;
    try {
      const gen = toGen("fc.memo", builder(depth));
      return built.set(depth, arbitrary(suspend(() => gen))).get(depth)!;
    } finally {
      defaultDepth = outer;
    }
  };
}
