/** Turns a value back into a sample tree, with the inverses that generators declare. @module */
import { Picker } from "../picking/picker.ts";
import type { Range } from "../picking/range.ts";
import { Recording } from "../tree/recording.ts";
import { Minimal, type Tree } from "../tree/tree.ts";
import { print } from "../value/print.ts";
import type { AnyGen } from "./core.ts";
import { type Guess, type Inverting, isSameValue, type Part } from "./runtime/inverse.ts";
import { inverseOf, parse, rangeOf } from "./runtime/parse.ts";
import { finishNow } from "./runtime/pure.ts";
import { GaveUp } from "./runtime/step.ts";

/** The tree of a value, or the part of it that has none. */
export type Inversion =
  | { readonly _tag: "Inverted"; readonly tree: Tree }
  | {
    readonly _tag: "NotInverted";
    /** The indexes and properties that lead to the part. It stops at a `Set` or a `Map`. */
    readonly path: ReadonlyArray<PropertyKey>;
    /** A sentence that begins with the part's value. */
    readonly reason: string;
  };

/** How many parts are tried for one value. Branches that look alike can multiply the tries. */
const MAX_PARTS = 5_000_000;

/** How many generators may be open at once. */
const MAX_OPEN = 500_000;

const NO_VALUE = "is not a value that its generator gives";
const NO_INVERSE = "comes from a generator that cannot be inverted, such as Gen.map, " +
  "Gen.flatMap, Gen.gen or Gen.fn";

/** A part that has no tree, and the part inside it that is to blame, if any. */
class Mismatch {
  constructor(
    readonly part: Part,
    readonly reason: string,
    /** How many parts did have a tree. Of several branches, the closest one is reported. */
    readonly closeness = reason === NO_INVERSE ? 1 : 0,
    readonly inner?: Mismatch,
  ) {}
}

/** An inverse that waits for the tree of one of its parts. */
interface Frame {
  readonly part: Part;
  readonly inverting: Inverting;
  matched: number;
  closest?: Mismatch | undefined;
}

/** The tree, as `gen` records it, that `gen` reads as `value`. It does not throw. */
export function invert(gen: AnyGen, value: unknown): Inversion {
  const part = { gen, value };
  const guess = search(part);
  const result = guess instanceof Mismatch ? guess : confirm(part, guess);
  return result instanceof Mismatch ? describe(result) : { _tag: "Inverted", tree: result };
}

/** Runs the inverses depth first, on a stack of its own. */
function search(root: Part): Tree | Mismatch {
  const stack: Array<Frame> = [];
  // Without this, branches that share a recursive part would take exponential time.
  const known = new Map<AnyGen, Map<unknown, Tree | Mismatch>>();
  const keyOf = (value: unknown): unknown => Object.is(value, -0) ? known : value;
  function remember({ gen, value }: Part, result: Tree | Mismatch): Tree | Mismatch {
    known.set(gen, (known.get(gen) ?? new Map()).set(keyOf(value), result));
    return result;
  }

  function open(part: Part): Tree | Mismatch | undefined {
    const earlier = known.get(part.gen)?.get(keyOf(part.value));
    if (earlier instanceof Mismatch) {
      return new Mismatch(part, earlier.reason, earlier.closeness, earlier.inner);
    }
    if (earlier !== undefined) return earlier;
    const range = rangeOf(part.gen);
    if (range !== undefined) return leafOf(part, range);
    const guess = orNothing(() => (inverseOf(part.gen) ?? (() => NO_INVERSE))(part.value));
    if (typeof guess !== "object") return new Mismatch(part, guess ?? NO_VALUE);
    if (!("next" in guess)) return remember(part, confirm(part, guess));
    // A part that is met again while it is still open is a cycle, in the value or the generator.
    remember(part, new Mismatch(part, "contains itself"));
    stack.push({ part, inverting: guess, matched: 0 });
  }

  function close(guess: Guess): Tree | Mismatch {
    const { part, matched, closest } = stack.pop()!;
    if (typeof guess === "object") return remember(part, guess);
    const inner = guess === undefined ? closest : undefined;
    const closeness = matched + (inner?.closeness ?? 0);
    return remember(part, new Mismatch(part, guess ?? NO_VALUE, closeness, inner));
  }

  let result = open(root);
  for (let parts = 0; stack.length > 0;) {
    if (parts > MAX_PARTS || stack.length > MAX_OPEN) {
      return new Mismatch(root, `has more than ${MAX_PARTS} parts to try, or ${MAX_OPEN} levels`);
    }
    const frame = stack[stack.length - 1];
    if (result instanceof Mismatch) {
      const isOnly = !result.part.isOptional;
      // A branch that matched nothing says no more than that the choice has no such value.
      if (isOnly || result.closeness > (frame.closest?.closeness ?? 0)) frame.closest = result;
      result = isOnly ? close(undefined) : undefined;
      if (isOnly) continue;
    } else if (result !== undefined) frame.matched++;
    const next = orNothing(() => frame.inverting.next(result as Tree));
    result = next?.done === false ? (parts++, open(next.value)) : close(next?.value as Guess);
  }
  return result!;
}

/** An inverse is given values of any type, and may throw on those that it does not expect. */
function orNothing<A>(run: () => A): A | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}

function leafOf(part: Part, range: Range): Tree | Mismatch {
  const { min, max } = range;
  const sample = part.value as number;
  return Number.isInteger(sample) && !Object.is(sample, -0) && sample >= min && sample <= max
    ? { sample, children: [] }
    : new Mismatch(
      part,
      `is not an integer from ${min} to ${max}`,
      Number(Number.isFinite(sample)),
    );
}

/** Parses the tree, and gives it as it was recorded if the value is the one that was asked for. */
function confirm(part: Part, tree: Tree): Tree | Mismatch {
  const recording = new Recording(new Picker(0), tree, Minimal);
  const { cursor } = recording;
  try {
    const read = finishNow("from", parse(part.gen, cursor), cursor);
    const isSame = !(read instanceof GaveUp) && isSameValue(read, part.value);
    return isSame ? recording.tree : new Mismatch(part, NO_VALUE);
  } catch (error) {
    return new Mismatch(part, `made its generator throw ${print(error)}`);
  }
}

/** Follows the mismatch inwards, through those parts that are properties of the given value. */
function describe(mismatch: Mismatch): Inversion {
  const path: Array<PropertyKey> = [];
  let outer = mismatch.part.value;
  while (mismatch.inner !== undefined) {
    mismatch = mismatch.inner;
    const { at, value } = mismatch.part;
    if (typeof outer !== "object" || outer === null) continue;
    const holds = (key: PropertyKey | undefined): boolean =>
      key !== undefined && Object.hasOwn(outer!, key) &&
      Object.is(Object.getOwnPropertyDescriptor(outer, key)!.value, value);
    const key = holds(at) ? at : value === outer ? undefined : Reflect.ownKeys(outer).find(holds);
    if (key === undefined) continue;
    path.push(key);
    outer = value;
  }
  return { _tag: "NotInverted", path, reason: `${print(mismatch.part.value)} ${mismatch.reason}` };
}
