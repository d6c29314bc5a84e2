/**
 * Runs fast-check's arbitraries as generators, so that a suite can move over one at a time.
 *
 * @example
 * ```ts
 * import * as fc from "fast-check";
 * import { Property } from "@whittle/check";
 * import { fromArbitrary } from "@whittle/check/fast-check";
 *
 * Property.assertSync(Property.forAll(fromArbitrary(fc.nat()), (n) => n >= 0));
 * ```
 *
 * @module
 */
import * as Iterables from "effect/Iterable";
import { uniformBigInt } from "pure-rand/distribution/uniformBigInt";
import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";
import { make, parse, within } from "../gen/core.ts";
import { along } from "../gen/manual/shrinking.ts";
import { andThen } from "../gen/runtime/step.ts";
import { Trail } from "../gen/manual/trail.ts";
import { seeds } from "../gen/numbers/wide.ts";
import { Misuse } from "../property/run/verdict.ts";
import type { Cursor } from "../tree/cursor.ts";
import { mix } from "../picking/dice.ts";
import type { ShrinkTree } from "../shrink_tree/shrink_tree.ts";
import { refuse } from "../usage.ts";
import { escapeText } from "../value/escape.ts";
import { printAs } from "../value/properties.ts";
import { snapshot } from "../value/snapshot.ts";

/**
 * An alias, because `deno doc --lint` takes the types of a namespace for private.
 * @ignore
 */
type Gen<A> = import("../gen/core.ts").Gen<A>;

/**
 * A value, with what its arbitrary needs to shrink it.
 * @ignore
 */
interface Generated<A> {
  /** The value itself, never a clone. */
  readonly value_: A;
  /** What the arbitrary has noted about it. */
  readonly context: unknown;
}

/**
 * What is used of an `Arbitrary`. Those of fast-check 3, 4 and 5 all fit.
 * @ignore
 */
interface Arbitrary<A> {
  /** Makes a value, with an edge case for one pick in `biasFactor`. */
  generate(random: never, biasFactor: number | undefined): Generated<A>;
  /** The values to try in its place. */
  shrink(value: A, context: unknown): Iterable<Generated<A>>;
}

/** An arbitrary's filter tries for ever. Its random source is the one place to stop it from. */
const MAX_DRAWS = 10_000_000;

/** How fast-check 3 writes a wide integer: in 32-bit words, the highest first. */
interface Words {
  readonly sign: number;
  readonly data: ReadonlyArray<number>;
}

const fromWords = ({ sign, data }: Words): bigint =>
  BigInt(sign) * data.reduce((high, word) => high << 32n | BigInt(word), 0n);

function toWords(value: bigint): Words {
  const [sign, data] = [value < 0n ? -1 : 1, [] as Array<number>];
  for (let rest = BigInt(sign) * value; rest > 0n || data.length === 0; rest >>= 32n) {
    data.unshift(Number(BigInt.asUintN(32, rest)));
  }
  return { sign, data };
}

/** Stands in for fast-check's `Random`, so that an arbitrary of any installed version can run. */
class Random {
  private draws = 0;

  constructor(private readonly source: RandomGenerator) {}

  clone(): Random {
    return new Random(this.source.clone());
  }
  getState(): ReadonlyArray<number> {
    return this.source.getState();
  }
  nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    return uniformInt(this.counted(), min, max);
  }
  nextBigInt(min: bigint, max: bigint): bigint {
    return uniformBigInt(this.counted(), min, max);
  }
  nextArrayInt(min: Words, max: Words): Words {
    return toWords(this.nextBigInt(fromWords(min), fromWords(max)));
  }
  next(bits: number): number {
    return this.nextInt(0, 2 ** bits - 1);
  }
  nextBoolean(): boolean {
    return this.next(1) === 1;
  }
  nextDouble(): number {
    return this.next(53) / 2 ** 53;
  }

  private counted(): RandomGenerator {
    if (++this.draws <= MAX_DRAWS) return this.source;
    throw new Misuse(
      `fromArbitrary: the arbitrary drew ${MAX_DRAWS} random numbers for one value; ` +
        "a filter in it may reject everything",
    );
  }
}

/** fast-check marks the values that have state, such as its functions and streams, with this. */
const CLONE = Symbol.for("fast-check/cloneMethod");

const hasState = (value: unknown): value is object => CLONE in Object(value);

/**
 * `node` and its shrinks. A value with state is made anew by `remake` for each run: the clone that
 * fast-check 4.11 and 5.0 make of a shrunk tuple lacks its last elements.
 */
function treeOf<A>(
  arbitrary: Arbitrary<A>,
  node: Generated<A>,
  remake: () => Generated<A>,
): ShrinkTree<A> {
  const shrinks = (): Iterable<Generated<A>> => arbitrary.shrink(node.value_, node.context);
  return {
    get value() {
      return hasState(node.value_) ? remake().value_ : node.value_;
    },
    children: Iterables.map(
      { [Symbol.iterator]: () => shrinks()[Symbol.iterator]() },
      (child, index) =>
        treeOf(arbitrary, child, () => Iterables.headUnsafe(Iterables.drop(shrinks(), index))),
    ),
  };
}

/** Has a value with state tell, in a report, what happened to it, as it does in fast-check's. */
function reportAsUsed(value: object, cursor: Cursor): void {
  if (Array.isArray(value) || value.toString === Object.prototype.toString) return;
  Reflect.defineProperty(value, printAs, { value: () => escapeText(String(value)) });
  // A value with a fork in its tree is reported as the run left it, and not parsed afresh.
  cursor.fork();
}

/**
 * The values of a fast-check arbitrary, which shrink by its own shrinker. The generators around it
 * shrink as they always do, and its failures can be replayed and stored.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import * as fc from "fast-check";
 * import { Gen, Property } from "@whittle/check";
 * import { fromArbitrary } from "@whittle/check/fast-check";
 *
 * const lists = Gen.array(fromArbitrary(fc.nat()));
 * const small = Property.forAll(lists, (list) => list.every((n) => n < 100));
 * assert.throws(() => Property.assertSync(small), /\[100\]/);
 * ```
 */
export function fromArbitrary<A>(arbitrary: Arbitrary<A>): Gen<A> {
  if (typeof arbitrary?.generate !== "function" || typeof arbitrary.shrink !== "function") {
    refuse("fromArbitrary", "the argument", "an arbitrary of fast-check", arbitrary);
  }
  const generate = (seed: number): Generated<A> => {
    const source = xoroshiro128plusFromState([0, 1, 2, 3].map((word) => mix(seed, word)));
    // One pick in 2, 3 or 4 is an edge case, as in fast-check's own first thousand runs.
    return arbitrary.generate(new Random(source) as never, 2 + seed % 3);
  };
  const values = along(within(seeds), (seed) => generate(seed).value_, (seed) => {
    const root = (): Generated<A> => generate(seed);
    return new Trail(treeOf(arbitrary, root(), root), { copy: snapshot });
  });
  return make((cursor) =>
    andThen(parse(values, cursor), (value) => {
      if (hasState(value)) reportAsUsed(value, cursor);
      return value;
    })
  );
}
