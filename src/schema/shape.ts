/**
 * The one description of values that every kind of schema is translated to. A front end makes a
 * `Shape`, and compiler/compile.ts turns it into a generator.
 * @module
 */
import type * as Effect from "effect/Effect";
import type { Gen } from "../gen/core.ts";
import { UsageError } from "../usage.ts";
import type { Check, Checks } from "./checks.ts";
import type { Site } from "./site.ts";

/** A set of values: those of one kind that pass all of the checks. */
export type Shape =
  & {
    readonly checks?: Checks | undefined;
    /** For each rule that the rest of the shape does not show, the values that break it. */
    readonly breaches?: () => ReadonlyArray<Shape>;
  }
  & (Scalar | ArrayShape | ObjectShape | Derived | Deferred);

type Scalar =
  | { readonly kind: "boolean" | "bigint" | "string" | "symbol" | "date" | "duration" }
  | { readonly kind: "number"; readonly noNegativeZero?: boolean }
  | { readonly kind: "literal"; readonly value: unknown }
  /** One of some JSON values, copied for each case. */
  | { readonly kind: "listed"; readonly values: ReadonlyArray<unknown> }
  /** Any value at all. */
  | { readonly kind: "unknown" }
  /** No value. It gives up, so that a union, an optional key or an array can do without it. */
  | { readonly kind: "never"; readonly reason?: string }
  /** Values that cannot be built. The whole schema is refused, with the path of this part. */
  | { readonly kind: "unsupported"; readonly reason: string };

/** The `leading` elements, then any number of `rest`, then the `trailing` ones. */
export interface ArrayShape {
  readonly kind: "array";
  readonly leading?: ReadonlyArray<Shape>;
  /** How many of the leading elements must be there. */
  readonly required?: number;
  readonly rest?: Shape | undefined;
  readonly trailing?: ReadonlyArray<Shape>;
  /** Makes a set, a map or the like from the array. The checks are about its result. */
  readonly into?: ((elements: Array<never>) => unknown) | undefined;
}

/** An object with `fields`, and any number of entries of the `others`. */
export interface ObjectShape {
  readonly kind: "object";
  readonly fields: ReadonlyArray<Field>;
  readonly others: ReadonlyArray<Entries>;
  /** Keys that the schema rules out by a pattern, from which invalid values are made. */
  readonly forbiddenKeys?: ReadonlyArray<Shape>;
}

/** A property with a declared name. */
export interface Field {
  readonly key: PropertyKey;
  readonly shape: Shape;
  readonly isOptional: boolean;
}

/** Properties without a declared name. */
export interface Entries {
  readonly key: Shape;
  readonly value: Shape;
  /** Whether a `[key, value]` suits the rest of the object. It must reject the keys of fields. */
  readonly fits: Check;
}

type Derived =
  /** The members are built to meet the union's checks. */
  | {
    readonly kind: "union";
    readonly members: ReadonlyArray<Shape>;
    readonly weights?: ReadonlyArray<number>;
    /** The other members are picked only after a filter around it has rejected several values. */
    readonly prefersFirst?: boolean;
  }
  /** The values of the parts, joined as in a template literal. */
  | { readonly kind: "template"; readonly parts: ReadonlyArray<Shape> }
  /** `from` is built without regard to the checks, which then reject some of its values. */
  | { readonly kind: "filtered"; readonly from: Shape }
  | { readonly kind: "mapped"; readonly from: Shape; readonly map: (value: never) => unknown }
  | ConvertedShape
  | FallbackShape
  /** A generator that the front end or the user supplies. */
  | {
    readonly kind: "custom";
    readonly build: (checks: Checks, site: Site, compile: Compile) => Gen<unknown>;
    /** A shape that says which rules those values follow, from which invalid values are made. */
    readonly rules?: () => Shape;
  };

/** Values of `first` that pass the tests, or after some `attempts` those of `otherwise`. */
export interface FallbackShape {
  readonly kind: "fallback";
  readonly first: Shape;
  readonly tests: Checks;
  readonly attempts: number;
  /** It is translated and compiled only if it is needed. Its values are not tested. */
  readonly otherwise: () => Shape;
}

/** What a decoder, an encoder or a validator makes of the values of `from` that it accepts. */
export interface ConvertedShape {
  readonly kind: "converted";
  readonly from: Shape;
  readonly convert: (value: unknown) => Effect.Effect<unknown, unknown, unknown>;
  /** The message for a run in which no value was accepted, given the last error. */
  readonly reason: (error: unknown) => string;
}

/** Shapes that are translated when the compiler asks, which is how a schema can contain itself. */
type Deferred =
  /**
   * Compiled once, however often it is used. With `canWait`, one that lies deep in the schema is
   * compiled later, so a long chain of references does not count as nesting.
   */
  | { readonly kind: "shared"; readonly get: () => Shape; readonly canWait?: boolean }
  /** Compiled after the shapes around it. Each use counts as one level of recursion. */
  | { readonly kind: "recursive"; readonly get: () => Shape }
  /** One of too many alternatives to compile in advance. It is compiled when it is drawn from. */
  | { readonly kind: "onDemand"; readonly get: () => Shape };

/** Makes the generator of a shape, which also meets the `outer` checks. */
export type Compile = (shape: Shape, site: Site, outer?: Checks) => Gen<unknown>;

/** Gives each node of a schema one shared shape, which `translate` fills in when it is needed. */
export function translator<Node>(translate: (node: Node) => Shape): (node: Node) => Shape {
  const shapes = new Map<Node, Shape>();
  return (node) => {
    let translated: Shape | undefined;
    if (!shapes.has(node)) {
      shapes.set(node, { kind: "shared", get: () => translated ??= translate(node) });
    }
    return shapes.get(node)!;
  };
}

/** Exactly `value`. */
export const literal = (value: unknown): Shape => ({ kind: "literal", value });

/** A value of any of the members. */
export const anyOf = (members: ReadonlyArray<Shape>): Shape =>
  members.length === 1 ? members[0] : { kind: "union", members };

/** `shape`, built to meet more checks. */
export const refined = (shape: Shape, checks: Checks): Shape =>
  checks.length === 0 ? shape : { kind: "union", members: [shape], checks };

/** The values of `from` that happen to pass the checks. */
export const filtered = (from: Shape, checks: Checks): Shape =>
  checks.length === 0 ? from : { kind: "filtered", from, checks };

/** The values of a generator. */
export const generated = (make: () => Gen<unknown>): Shape => ({
  kind: "custom",
  build: () => make(),
});

/** The values of `shape`. Invalid values are made from `rules` in its place. */
export const withRules = (shape: Shape, rules: () => Shape): Shape => ({
  kind: "custom",
  build: (checks, site, compile) => compile(shape, site, checks),
  rules,
});

/** The values of `shape`, or none if the compiler would refuse it. */
export const ifSupported = (shape: Shape): Shape => ({
  kind: "custom",
  build(checks, site, compile) {
    try {
      return compile(shape, site.at(""), checks);
    } catch (error) {
      if (error instanceof UsageError) return site.nothing(error.message);
      throw error;
    }
  },
  rules: () => shape,
});

/** The hint that makes the elements of a set, or the keys of a map, differ. It rejects nothing. */
const distinct = (uniqueBy: (element: never) => unknown): Check => ({
  name: "distinct keys",
  hints: { uniqueBy },
  passes: () => true,
});

/** A `Set` of values of `member`. */
export const setOf = (member: Shape): Shape => ({
  kind: "array",
  rest: member,
  into: (members) => new Set(members),
  checks: [distinct((value) => value)],
});

/** A `Map` from values of `key` to values of `value`. */
export const mapOf = (key: Shape, value: Shape): Shape => ({
  kind: "array",
  rest: { kind: "array", leading: [key, value], required: 2 },
  into: (entries) => new Map(entries),
  checks: [distinct((entry: [unknown]) => entry[0])],
});
