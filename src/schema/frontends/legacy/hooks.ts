/**
 * All that a legacy declaration says about its values is its `arbitrary` annotation, a function of
 * the fast-check module. It is called with a stand-in for that module, whose arbitraries are our
 * generators, so `Option`, `Chunk` and classes are built by the package that the schema comes from.
 * @module
 */
import * as Duration from "effect/Duration";
import { type Gen, make } from "../../../gen/core.ts";
import { draw } from "../../../gen/runtime/parse.ts";
import * as Gens from "../../../gen/mod.ts";
import { finishNow } from "../../../gen/runtime/pure.ts";
import { GaveUp } from "../../../gen/runtime/step.ts";
import type { Cursor } from "../../../tree/cursor.ts";
import { expectOptions } from "../../../usage.ts";
import { lists } from "../../compiler/arrays.ts";
import { type Checks, countOf } from "../../checks.ts";
import { dates, decimals, durations } from "../../compiler/quantities.ts";
import type { Site } from "../../site.ts";
import { annotation, type Node } from "./ast.ts";

/** As much of fast-check's `Random` as its arrays use. */
interface Source {
  readonly cursor: Cursor;
  readonly nextInt: (min: number, max: number) => number;
}

/** As much of fast-check's `Arbitrary` as annotations use. */
class StandIn {
  constructor(readonly gen: Gen<unknown>) {}

  map(f: (value: unknown) => unknown): StandIn {
    return new StandIn(Gens.map(this.gen, f));
  }

  filter(keep: (value: unknown) => boolean): StandIn {
    return new StandIn(Gens.filter(this.gen, keep));
  }

  chain(f: (value: unknown) => unknown): StandIn {
    return new StandIn(Gens.flatMap(this.gen, (value) => genOf(f(value))));
  }

  generate({ cursor }: Source): object {
    const value = drawNow(this.gen, cursor);
    return { value, value_: value };
  }
}

/** The other package's code cannot pass on a result that gave up, so that is thrown. */
function drawNow<A>(gen: Gen<A>, cursor: Cursor): A {
  const value = finishNow("fromSchema", draw(gen, cursor), cursor);
  if (value instanceof GaveUp) throw value;
  return value;
}

function genOf(arbitrary: unknown): Gen<unknown> {
  if (arbitrary instanceof StandIn) return arbitrary.gen;
  throw new TypeError("it uses an arbitrary that is not from the module that it is given");
}

/** `NonEmptyChunk` hands its elements to the real fast-check, which is then run on our samples. */
const foreign = (arbitrary: { generate(source: Source): { value: unknown } }): Gen<unknown> =>
  make((cursor) => {
    const nextInt = (min: number, max: number) => drawNow(Gens.int({ min, max }), cursor);
    try {
      return arbitrary.generate({ cursor, nextInt }).value;
    } catch (error) {
      if (error instanceof GaveUp) return error;
      throw error;
    }
  });

type Module = Record<string, (...args: Array<never>) => unknown>;

const nat = (max: number): Gen<number> => Gens.int({ min: 0, max });

/** fast-check takes bounds as two arguments, or as options. */
const bounds = <A>(min?: A | object, max?: A): object =>
  typeof min === "object" ? min as object : { min, max };

/** The functions that give a generator. Collections and dates keep to the node's checks. */
function sources(
  checks: Checks,
  site: Site,
): Record<string, (...args: Array<never>) => Gen<unknown>> {
  const list = (element: Gen<unknown>, lengths?: Gens.LengthOptions) =>
    lengths ? Gens.array(element, lengths) : lists(element, countOf(checks, "Length"), [], site);
  return {
    constant: Gens.constant,
    constantFrom: (...values) => Gens.elements(values),
    boolean: Gens.boolean,
    integer: (options) => Gens.int(options),
    nat: (max: number | { max?: number } = {}) =>
      nat(typeof max === "number" ? max : max.max ?? 2 ** 31 - 1),
    maxSafeNat: () => nat(Number.MAX_SAFE_INTEGER),
    bigInt: (min, max) => Gens.bigint(bounds(min, max)),
    string: (lengths: object = {}) => Gens.string({ ...lengths, charset: "ascii" }),
    stringMatching: (regex) => Gens.stringMatching(regex),
    uuid: () => Gens.uuid(),
    emailAddress: () => Gens.email(),
    webUrl: () => Gens.url(),
    date({ noInvalidDate: _, ...range }: Record<string, Date> = {}) {
      return Object.keys(range).length > 0 ? Gens.date(range) : dates(checks, site);
    },
    uint8Array: (lengths) =>
      Gens.map(list(nat(255), lengths), (bytes) => Uint8Array.from(bytes as Array<number>)),
    array: (element, lengths) => list(genOf(element), lengths),
    tuple: (...parts) => Gens.tuple(...parts.map(genOf)),
    record(fields: object, options = {}) {
      expectOptions("fc.record", options, []);
      const gens = Object.entries(fields).map(([key, field]) => [key, genOf(field)]);
      return Gens.struct(Object.fromEntries(gens) as Record<string, Gen<unknown>>);
    },
    // The first argument may be options, which bound a depth that we bound ourselves.
    oneof: (...args: Array<object>) =>
      Gens.oneOf(
        ...args.filter((arg, i) => i > 0 || "generate" in arg || "weight" in arg).map(genOf),
      ),
  };
}

/** Replaces the arbitraries that some annotations use with ones that keep to the bounds. */
function boundedSources(node: Node, checks: Checks, site: Site): ReturnType<typeof sources> {
  switch (node._tag === "Declaration" && annotation(node, "Identifier")) {
    case "DurationFromSelf": {
      const nanos = () => Gens.map(durations(checks, site), Duration.toNanosUnsafe);
      return { oneof: (_infinite, fromNanos) => genOf(fromNanos), bigInt: nanos, bigUint: nanos };
    }
    case "DateTimeZonedFromSelf":
      // At the ends of `Date`'s range, the time in the zone may lie outside it.
      return { date: () => Gens.date({ min: new Date(-8e15), max: new Date(8e15) }) };
    case "BigDecimalFromSelf":
      return {
        tuple: () => Gens.map(decimals(checks, site), ({ value, scale }) => [value, scale]),
      };
    default:
      return {};
  }
}

function letrec(define: (tie: (name: string) => StandIn) => Record<string, unknown>): object {
  const defined = define((name) => new StandIn(Gens.suspend(() => genOf(defined[name]))));
  return defined;
}

/**
 * The generator of a node's `arbitrary` annotation, given those of its parameters. Throws if the
 * annotation needs more of fast-check than the stand-in has.
 */
export function fromHook(
  node: Node,
  parameters: ReadonlyArray<() => Gen<unknown>>,
  checks: Checks,
  site: Site,
): Gen<unknown> {
  const module: Module = { letrec };
  const all = { ...sources(checks, site), ...boundedSources(node, checks, site) };
  for (const [name, source] of Object.entries(all)) {
    module[name] = (...args) => new StandIn(source(...args));
  }
  const hook = annotation(node, "Arbitrary") as (...args: Array<unknown>) => (fc: Module) => never;
  const lazy = parameters.map((parameter) => () => new StandIn(parameter()));
  const arbitrary = hook(...lazy, { maxDepth: 2 })(module);
  const isChunk = String(annotation(node, "Description")).startsWith("NonEmptyChunk<");
  return isChunk ? foreign(arbitrary) : genOf(arbitrary);
}
