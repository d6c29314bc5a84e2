/**
 * Meets a comparison of numbers that were computed from the input, such as `3 * a + b === 1000`.
 * It moves one value at a time, and reads from the next case how far that moved the comparison.
 * @module
 */
import type { Rng } from "../../picking/rng.ts";
import { type Change, edit } from "../../tree/edits.ts";
import { holds } from "../../tree/layout.ts";
import { resize } from "../../tree/mutations.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Trace } from "../trace.ts";
import type { Fields, NumberField } from "./fields.ts";
import { type Hint, numbersAt } from "./hints.ts";
import { numberOf } from "./operands.ts";
import { some } from "./rewrites.ts";
import { spliced } from "./text_edits.ts";

/** One value of a case, as the case that has it moved by a step. */
type Variable = (step: number | bigint) => Tree | undefined;

/** How many values are tried for one comparison, and how many steps each gets. */
const [MAX_VARIABLES, MAX_STEPS] = [6, 12];

const plus = (a: number | bigint, b: number | bigint): number | bigint =>
  typeof a === "bigint" && typeof b === "bigint" ? a + b : Number(a) + Number(b);

function variablesOf({ numbers, texts, lists }: Fields, rng: Rng): Array<Variable> {
  const made = (change: Change | undefined): Tree | undefined => change && edit([change]);
  const chosen = some(numbers, MAX_VARIABLES, rng);
  // Another comparison may need equal values to stay equal.
  const groups = [...new Set(chosen.map(({ value }) => value))]
    .map((value) => numbers.filter((other) => other.value === value))
    .filter(({ length }) => length > 1);
  const values = [...chosen.map((one) => [one]), ...groups].map((group): Variable => (step) => {
    const moved = plus(group[0].value, step);
    const changes = group.map(({ write }) => write(moved) ?? write(Math.round(Number(moved))));
    return changes.every((change) => change !== undefined) ? edit(changes) : undefined;
  });
  const filled = texts.filter(({ value, isBytes }) => value !== "" && !isBytes);
  const characters = some(filled, 2, rng).map(({ value, write }): Variable => {
    const at = rng.chance(0.5) ? value.length - 1 : rng.below(value.length);
    return (step) => {
      const code = value.charCodeAt(at) + Math.round(Number(step));
      if (!(code >= 0 && code <= 0xffff)) return undefined;
      return made(write(spliced(value, at, at + 1, String.fromCharCode(code))));
    };
  });
  const runs = filled.flatMap((field) =>
    [...field.value.matchAll(/\d{1,15}/g)].map((run) => ({ field, run }))
  );
  const digits = some(runs, 3, rng).map(
    ({ field, run: { 0: text, index } }): Variable => (step) => {
      const moved = Number(text) + Math.round(Number(step));
      if (!Number.isSafeInteger(moved) || moved < 0) return undefined;
      const padded = String(moved).padStart(text.length, "0");
      return made(field.write(spliced(field.value, index, index + text.length, padded)));
    },
  );
  const lengths = some(lists, 1, rng).map((list): Variable => (step) => {
    const length = list.sample + Math.round(Number(step));
    return holds(list, length) && length < 10_000 ? edit(resize(list, length, rng)) : undefined;
  });
  return [...values, ...digits, ...characters, ...lengths];
}

/**
 * Yields cases. Each time that it is resumed, `trace` must hold the case that it last yielded.
 * `scales` are numbers that the code may have divided a value by.
 */
export function* solve(
  hint: Hint,
  fields: Fields,
  trace: Trace,
  scales: ReadonlyArray<number>,
  rng: Rng,
): Generator<Tree> {
  const [{ relation }, seen, wanted] = [hint, numberOf(hint.seen), numberOf(hint.wanted[0])];
  // Digits that are compared as text can be written into a text directly.
  if (typeof hint.seen === "string" && fields.numbers.length === 0) return;
  if (seen === undefined || wanted === undefined) return;
  const gap = Number(plus(seen, -wanted));
  if (!Number.isFinite(gap) || hint.wanted.length > 1 || relation === "member") return;
  // An inequality must be crossed, so the aim lies a little beyond its bound.
  const margin = relation !== "across" ? 0 : Number.isInteger(gap) ? 1 : Math.abs(gap) * 1e-9;
  const aim = gap > 0 ? -margin : margin;
  const error = (): number | undefined => {
    const pair = numbersAt(trace, hint);
    return pair && Number(plus(pair[0], -pair[1])) - aim;
  };
  const variables = variablesOf(fields, rng);
  for (const variable of variables) yield* secant(variable, gap - aim, error);
  for (const variable of yield* pairsOf(fields, hint, trace, rng)) {
    yield* secant(variable, gap - aim, error);
  }
  // A whole multiple of the divisor leaves the remainder as it is, which an earlier test may need.
  for (const variable of variables.slice(0, Math.min(3, fields.numbers.length))) {
    for (const scale of some(scales, 6, rng)) {
      // A remainder can also be reached from the other side.
      for (const step of [(aim - gap) * scale, aim - gap + Math.sign(gap) * scale]) {
        const tree = variable(step);
        if (tree !== undefined) yield tree;
      }
    }
  }
  if (!Number.isInteger(seen) || !Number.isInteger(wanted) || relation !== "equal") return;
  // The bits that differ may be those of one value, under a mask or an exclusive or.
  for (const { value, write } of some(fields.numbers, 3, rng)) {
    const change = write(Number(value) ^ Number(seen) ^ Number(wanted));
    if (change !== undefined) yield edit([change]);
  }
}

/**
 * Finds pairs of numbers that an earlier equation ties together, so that one cannot move alone.
 * Each pair moves along the line on which that equation still holds.
 */
function* pairsOf(
  { numbers }: Fields,
  hint: Hint,
  trace: Trace,
  rng: Rng,
): Generator<Tree, Array<Variable>> {
  const tied: Array<{ field: NumberField; site: number; slope: number }> = [];
  for (const field of numbers.length > 1 ? some(numbers, 4, rng) : []) {
    const change = field.write(Number(field.value) + 1);
    if (change === undefined) continue;
    yield edit([change]);
    if (numbersAt(trace, hint) !== undefined || trace.logCount === 0) continue;
    // The case ended early, so its last comparison is probably the equation.
    const site = trace.logSites[trace.logCount - 1];
    const pair = numbersAt(trace, { site, occurrence: Infinity });
    if (pair !== undefined) tied.push({ field, site, slope: Number(plus(pair[0], -pair[1])) });
  }
  return tied.flatMap((a, i) =>
    tied.slice(i + 1).filter(({ site }) => site === a.site).map((b): Variable => (step) => {
      const move = (by: number): Tree | undefined => {
        const first = a.field.write(Number(a.field.value) + by * b.slope);
        const second = b.field.write(Number(b.field.value) - by * a.slope);
        return first && second && edit([first, second]);
      };
      return move(Number(step)) ?? move(Math.round(Number(step)));
    })
  );
}

/**
 * Small steps changed nothing, and the step `far` took another path. The comparison may still turn
 * just before that, as it does when two tests of one value overlap only at their edges.
 */
function* bisect(
  variable: Variable,
  far: number,
  start: number,
  readError: () => number | undefined,
): Generator<Tree> {
  for (let near = 0; Math.abs(far - near) > 1;) {
    const step = Math.round(near + (far - near) / 2);
    const tree = step === near || step === far ? undefined : variable(step);
    if (tree === undefined) return;
    yield tree;
    const error = readError();
    if (error === 0) return;
    if (error !== undefined && error * start > 0) near = step;
    else far = step;
  }
}

/** The secant method, from a step of 0 that has the error `start`. */
function* secant(
  variable: Variable,
  start: number,
  readError: () => number | undefined,
): Generator<Tree> {
  let [last, lastError] = [0, start];
  // The first step is right at once if the value is only added to something.
  let step = -start;
  for (let i = 0, flat = 0; i < MAX_STEPS && Number.isFinite(step) && step !== last; i++) {
    let tree = variable(step) ?? (last === 0 ? variable(step = -step) : undefined);
    // The step leaves the value's range. Part of the way is progress too.
    for (let cuts = 0; tree === undefined && cuts < 40; cuts++) {
      tree = variable(step = last + (step - last) / 2);
    }
    if (tree === undefined) return;
    yield tree;
    const error = readError();
    if (error === 0) return;
    if (error === undefined || !Number.isFinite(error)) {
      // The case took another path. A small step may stay on this one.
      if (flat > 0 && last === 0) return yield* bisect(variable, step, start, readError);
      if (Math.abs(step - last) <= 1) return;
      step = last + Math.sign(step - last);
    } else if (error === lastError) {
      // The value may be divided or rounded on its way to the comparison.
      if (last !== 0 || ++flat > 3) return;
      step *= 10_000;
    } else {
      const next = step - error * (step - last) / (error - lastError);
      [last, lastError, step] = [step, error, next];
    }
  }
}
