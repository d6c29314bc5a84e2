/** What a generator holds, and how it is run: directly, or as an Effect. @module */
import * as Cause from "effect/Cause";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Effectable from "effect/Effectable";
import * as Ref from "effect/Ref";
import { type Budget, MAX_DEPTH, MAX_WASTE, MAX_YIELDS } from "../../picking/budget.ts";
import type { Range } from "../../picking/range.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { refuse, UsageError } from "../../usage.ts";
import { printAs } from "../../value/properties.ts";
import type { Inverse } from "./inverse.ts";
import { type Place, placeOf, Sampler } from "./sampler.ts";
import { again, andThen, GaveUp, loop, Paused, type Step } from "./step.ts";

type AnyEffect<A = unknown> = Effect.Effect<A, unknown, unknown>;

/** Reads one node of the tree. */
export type Parser<A> = (cursor: Cursor) => Step<A>;

/** A generator. It is a class because a `flatMap` makes generators in every case. */
export class GenObject<A = unknown> {
  readonly "~whittle/Gen": Parser<A>;
  /** Set if the generator is just one sample, so that it can be read without a call. */
  readonly "~whittle/Range": Range | undefined;
  readonly "~whittle/Inverse": Inverse | undefined;
  /** How many elements of collections every value has, at least. */
  readonly "~whittle/MinSize": number;

  constructor(parser: Parser<A>, inverse: Inverse | undefined, minSize: number, range?: Range) {
    this["~whittle/Gen"] = parser;
    this["~whittle/Range"] = range;
    this["~whittle/Inverse"] = inverse;
    this["~whittle/MinSize"] = minSize;
  }

  [printAs](): string {
    return "[Gen]";
  }
}

Object.setPrototypeOf(
  GenObject.prototype,
  Effectable.Prototype<AnyEffect>({
    label: "Gen",
    evaluate(fiber) {
      const place = placeOf(fiber);
      if (place === undefined) {
        throw new UsageError("A generator ran outside a check; use Property.check or Gen.sample");
      }
      return toEffect(countYield(place.cursor) ?? take(this, place), place.cursor.budget);
    },
  }),
);

/** A plain Effect has none of these fields. */
const fieldsOf = <A>(gen: AnyEffect<A>): Partial<GenObject<A>> => gen as Partial<GenObject<A>>;

/** The range of a generator that is just one sample, so that many can be drawn at a time. */
export const rangeOf = (gen: AnyEffect): Range | undefined => fieldsOf(gen)["~whittle/Range"];

/** What {@link parse} does for `gen`, without the cost of another level where it has a parser. */
export const parserOf = <A>(gen: AnyEffect<A>): Parser<A> =>
  fieldsOf(gen)["~whittle/Gen"] ?? ((cursor) => parse(gen, cursor));

/** The inverse that a generator has declared, if any. */
export const inverseOf = (gen: AnyEffect): Inverse | undefined => fieldsOf(gen)["~whittle/Inverse"];

/** How many elements of collections every value of `gen` is known to have. */
export const minSizeOf = (gen: AnyEffect): number => fieldsOf(gen)["~whittle/MinSize"] ?? 0;

/** Whether an Effect has a parser. */
export const isGen = (effect: AnyEffect): boolean => "~whittle/Gen" in effect;

/** Refuses anything that is not a generator. */
export function expectGen(where: string, name: string, value: unknown): void {
  if (value instanceof GenObject || Effect.isEffect(value)) return;
  // A schema cannot be turned into a generator here, since the main entry loads no schema library.
  const convert = "~effect/Schema/Schema" in Object(value)
    ? "fromSchema"
    : "~standard" in Object(value) && "fromStandardSchema";
  if (!convert) refuse(where, name, "a generator", value);
  throw new UsageError(
    `${where}: ${name} must be a generator, but got a schema; ` +
      `write ${convert}(schema), with ${convert} from "@whittle/check/schema"`,
  );
}

/** After this many nested generators the parse pauses, which moves its stack to the heap. */
const STACK_LEVELS = 256;

/** Runs a generator on the cursor's own node. */
export function parse<A>(gen: AnyEffect<A>, cursor: Cursor): Step<A> {
  const { "~whittle/Gen": parser, "~whittle/Range": range } = gen as Partial<GenObject<A>>;
  if (range !== undefined) return cursor.sample(range) as A;
  const { budget } = cursor;
  const unwind = ++budget.depth % STACK_LEVELS === 0;
  const step = unwind || parser === undefined ? pause(gen, parser, cursor) : parser(cursor);
  if (step instanceof Paused) return step.within(budget.closing.depth);
  budget.depth--;
  return step;
}

/** Runs a generator on the cursor's next child. */
export const draw = <A>(gen: AnyEffect<A>, cursor: Cursor): Step<A> => parse(gen, cursor.next());

/** A {@link draw} that, outside any other generator, becomes an entry of the counterexample. */
export const take = <A>(gen: AnyEffect<A>, { cursor, witness }: Place): Step<A> =>
  witness === undefined
    ? draw(gen, cursor)
    : witness.draw(cursor, (child) => parse(gen, child), gen) as Step<A>;

function pause<A>(gen: AnyEffect<A>, parser: Parser<A> | undefined, cursor: Cursor): Step<A> {
  if (cursor.budget.depth > MAX_DEPTH) return endless(cursor, `nested more than ${MAX_DEPTH} deep`);
  return parser ? new Paused(Effect.void).within(() => parser(cursor)) : runAt(gen, cursor);
}

/** Gives up. It also counts as very many rejections, to end the search: another case would be as slow. */
function endless({ budget }: Cursor, how: string): GaveUp {
  budget.waste = 10_000 * MAX_WASTE;
  return new GaveUp(`generators ${how}; one that refers to itself needs Gen.suspend`);
}

/** Counts a yield, and gives up if there have been too many. */
const countYield = (cursor: Cursor): GaveUp | undefined =>
  ++cursor.budget.yields > MAX_YIELDS
    ? endless(cursor, `were yielded more than ${MAX_YIELDS} times in one case`)
    : undefined;

/** Runs a plain Effect, whose draws become the cursor's next children. */
export function runAt<A>(effect: AnyEffect<A>, cursor: Cursor): Paused<A> {
  const moved = Effect.withFiber((fiber) => {
    const place = Context.getUnsafe(fiber.context, Sampler).of(fiber);
    return Effect.acquireUseRelease(
      Ref.getAndSet(place, { cursor }),
      () => effect,
      (outer) => Ref.set(place, outer),
    );
  });
  return new Paused(Effect.catchCause(moved, (cause) => {
    const error = Cause.squash(cause);
    if (!(error instanceof GaveUp)) return Effect.failCause(cause);
    // It has reached a parser again, which may recover from it.
    const ofCase = cursor.budget.first ?? cursor.budget;
    if (ofCase.gaveUp === error && cursor.budget.depth > 0) ofCase.gaveUp = undefined;
    return Effect.succeed(error);
  }));
}

/**
 * Inside a plain Effect, giving up is a defect. If that Effect is the body and not a generator, the
 * case is told too, so that catching the defect cannot turn a discard into a pass.
 */
function toEffect<A>(step: Step<A>, budget: Budget): AnyEffect<A> {
  if (step instanceof Paused) return Effect.flatMap(step.rest, (done) => toEffect(done, budget));
  if (!(step instanceof GaveUp)) return Effect.succeed(step);
  if (budget.depth === 0) (budget.first ?? budget).gaveUp = step;
  return Effect.die(step);
}

/** Runs a `function*`: each Effect that it yields is passed to `run`, and gets that result. */
export function drive<A>(
  where: string,
  cursor: Cursor,
  iterator: Iterator<AnyEffect, A, never>,
  run: (yielded: AnyEffect) => Step<unknown>,
): Step<A> {
  if (!(Symbol.iterator in Object(iterator)) || typeof iterator.next !== "function") {
    refuse(where, "the body", "a function*, not async, whose result is an iterator", iterator);
  }
  let last: unknown;
  const keep = (value: unknown): typeof again => (last = value, again);
  return loop(() => {
    const { done, value } = iterator.next(last as never);
    if (done) return value;
    expectGen(where, "what is yielded", value);
    return countYield(cursor) ?? andThen(run(value), keep);
  });
}
