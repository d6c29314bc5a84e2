/** Arbitraries: generators with fast-check's methods. @module */
import * as Effect from "effect/Effect";
import { flatMap, type Gen, make, map, reversibleMap } from "../../gen/core.ts";
import { filterWithRetry } from "../../gen/filter.ts";
import { invert } from "../../gen/invert.ts";
import { noShrink } from "../../gen/manual/shrinking.ts";
import { suspend } from "../../gen/recursion.ts";
import { sameAs } from "../../gen/runtime/inverse.ts";
import { GenObject, minSizeOf, parse, parserOf, rangeOf } from "../../gen/runtime/parse.ts";
import { finishNow, type Pure } from "../../gen/runtime/pure.ts";
import { GaveUp } from "../../gen/runtime/step.ts";
import { uniform } from "../../gen/sample.ts";
import { Picker } from "../../picking/picker.ts";
import { stepsFromSync } from "../../shrink/steps.ts";
import { Recording } from "../../tree/recording.ts";
import type { Tree } from "../../tree/tree.ts";
import { expectFunction, refuse, UsageError } from "../../usage.ts";
import { fromArbitrary } from "../fast_check.ts";
import type { Random } from "../random.ts";
import { type Arbitrary as Foreign, cloneMethod, hasCloneMethod } from "../shrink_paths.ts";
import { Stream, stream } from "./stream.ts";

/** What may stand where an arbitrary is expected: also a generator, or one of fast-check itself. */
export type Source<T> = Arbitrary<T> | Pure<T> | Foreign<T>;

/** A source for each field or element of `T`. */
export type Sources<T> = { [K in keyof T]: Source<T[K]> };

/** The value itself, or a copy if it has a `cloneMethod`. */
export const cloneIfNeeded = <T>(value: T): T =>
  hasCloneMethod<T>(value) ? value[cloneMethod]() : value;

/** What `generate` and `shrink` give: a value, and what is needed to shrink it. */
export class Value<T> {
  readonly hasToBeCloned: boolean;
  private wasRead = false;

  constructor(readonly value_: T, readonly context: unknown, private readonly copy?: () => T) {
    this.hasToBeCloned = copy !== undefined || hasCloneMethod(value_);
  }

  /** From the second reading on, a value with state is a copy. */
  get value(): T {
    if (this.copy !== undefined) return this.copy();
    if (this.wasRead) return cloneIfNeeded(this.value_);
    this.wasRead = true;
    return this.value_;
  }
}

/** Chains that nest deeper than this many generators are taken to be a recursion. */
const DEEP_CHAIN = 100;

const AsGen = GenObject as unknown as abstract new <T>(
  ...parts: ConstructorParameters<typeof GenObject<T>>
) => Gen<T>;

/**
 * A generator with fast-check's methods. A subclass defines `generate`, `shrink` and
 * `canShrinkWithoutContext`, and shrinks only as those say.
 */
export abstract class Arbitrary<T> extends AsGen<T> {
  constructor() {
    let bridged: Gen<T> | undefined;
    // A subclass may make identifiers, which must not repeat, so its seeds are picked without bias.
    super((cursor) => parse(bridged ??= uniform(fromArbitrary(this)), cursor), undefined, 0);
  }

  abstract generate(random: Random, biasFactor: number | undefined): Value<T>;
  abstract canShrinkWithoutContext(value: unknown): value is T;
  /**
   * A caller gets a `Stream`, and a subclass may give any iterator, as in fast-check 5. The compiler
   * allows both because it erases the type parameters of a method that has two signatures.
   */
  abstract shrink<S extends Iterable<Value<T>> = Stream<Value<T>>>(value: T, context: unknown): S;
  abstract shrink<S extends Iterable<Value<T>> = Stream<Value<T>>>(value: T, context: undefined): S;

  filter<U extends T>(refinement: (value: T) => value is U): Arbitrary<U>;
  filter(predicate: (value: T) => boolean): Arbitrary<T>;
  filter(keep: (value: T) => boolean): Arbitrary<T> {
    expectFunction("filter", "the predicate", keep);
    const reason = (): string => "a filter rejected every value that it tried";
    // fast-check's filter never gives up, so only the limit on a whole case applies.
    const demand = { keep: (value: T) => !!keep(value), reason, attempts: Infinity };
    return arbitrary(filterWithRetry(this, demand));
  }

  map<U>(mapper: (value: T) => U, unmapper?: (value: unknown) => T): Arbitrary<U> {
    expectFunction("map", "the mapper", mapper);
    return arbitrary(unmapper ? reversibleMap(this, mapper, unmapper) : map(this, mapper));
  }

  chain<U>(chainer: (value: T) => Source<U>): Arbitrary<U> {
    expectFunction("chain", "the chainer", chainer);
    const chained = flatMap(this as Gen<T>, (value) => toGen("chain", chainer(value)));
    // Suites recurse through `chain`, and count on chance to end it. Biased picking could go on for
    // thousands of levels, unless `suspend` tells the engine to look for a way out.
    const bounded = suspend(() => chained);
    return arbitrary(
      make((cursor) => parse(cursor.budget.depth > DEEP_CHAIN ? bounded : chained, cursor)),
    );
  }

  noShrink(): Arbitrary<T> {
    return arbitrary(noShrink(this));
  }

  noBias(): Arbitrary<T> {
    return arbitrary(uniform(this));
  }
}

/** The `context` of a built-in arbitrary's value. */
class Reading {
  constructor(readonly tree: Tree, readonly seed: number) {}
}

/**
 * A built-in arbitrary. A check runs its generator directly. `generate` and `shrink` are for
 * subclasses that delegate to it, and for fast-check's own runner.
 */
class BuiltIn<T> extends Arbitrary<T> {
  constructor(gen: Pure<T>) {
    super();
    Object.assign(this, new GenObject(parserOf(gen), sameAs(gen), minSizeOf(gen), rangeOf(gen)));
  }

  generate(random: Random, biasFactor: number | undefined): Value<T> {
    const seed = random.nextInt(0, 2 ** 31 - 1);
    const gen = biasFactor === undefined ? uniform(this) : this;
    // The first cases of a run are short, so the index is drawn too.
    const recording = new Recording(Picker.forCase(seed, seed % 1000));
    const value = read(gen, recording);
    if (value instanceof GaveUp) throw new UsageError(`generate gave up: ${value.reason}`);
    return new Value(value, new Reading(recording.tree, seed));
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return invert(this, value)._tag === "Inverted";
  }

  shrink(value: T, context: unknown): Stream<Value<T>> {
    const known = context instanceof Reading ? context : { seed: 0, ...invert(this, value) };
    if (!("tree" in known)) return Stream.nil();
    const steps = stepsFromSync(
      known.tree,
      known.seed,
      "local",
      (recording) => read(this, recording),
    );
    return stream(steps).map(({ value, tree }) => new Value(value, new Reading(tree, known.seed)));
  }
}

const read = <T>(gen: Pure<T>, { cursor }: Recording): T | GaveUp =>
  finishNow("generate", parse(gen, cursor), cursor);

/** The arbitrary of a generator. */
export const arbitrary = <T>(gen: Pure<T>): Arbitrary<T> => new BuiltIn(gen);

/** Whether the value is a {@link Source}. */
export const isSource = (value: unknown): value is Source<unknown> =>
  Effect.isEffect(value) || typeof (value as Partial<Foreign<unknown>>)?.generate === "function";

/** The generator of an argument of `where`. */
export function toGen<T>(where: string, source: Source<T>): Pure<T> {
  if (Effect.isEffect(source)) return source as Pure<T>;
  if (!isSource(source)) refuse(where, "the value given", "an arbitrary", source);
  return uniform(fromArbitrary(source as Foreign<T>));
}
