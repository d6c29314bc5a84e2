/** Shapes whose values fail one check, by as little as possible, and pass the others. @module */
import { type Check, type Checks, hinted, type Hints, MEASURES, opposites } from "../checks.ts";
import { anyOf, filtered, literal, type Shape } from "../shape.ts";

/** `shape` has no checks of its own. Each result fails `check` in another way. */
export function nearMisses(shape: Shape, check: Check, checks: Checks): Array<Shape> {
  const others = checks.filter((other) => other !== check);
  const [fails] = opposites({ ...check, hints: {} });
  const bounds = opposites(check).filter(({ hints }) => Object.keys(hints).length > 0);
  const misses = bounds.map((bound) => justPast(shape, bound, others));
  const { patterns, number, uniqueBy, multipleOf } = check.hints;
  if (misses.length > 0 && (patterns ?? number ?? uniqueBy ?? multipleOf) === undefined) {
    return misses;
  }
  const unchecked: Shape = { ...shape, checks: [...others, fails] };
  const edits = editsOf(shape, check);
  if (edits.length === 0) return [...misses, unchecked];
  const valid: Shape = { ...shape, checks };
  const from: Shape = { kind: "shared", get: () => valid };
  // One filter serves all the edits, so that an edit which never works costs one attempt.
  const edited = anyOf(edits.map((map): Shape => ({ kind: "mapped", from, map })));
  const members = [filtered(edited, [...others, fails]), unchecked];
  return [...misses, { kind: "union", members, weights: [edits.length, 1] }];
}

/** The values nearest to a bound on its far side. `beyond` is the check for that side. */
function justPast(shape: Shape, beyond: Check, others: Checks): Shape {
  const measure = MEASURES.find((name) =>
    `min${name}` in beyond.hints || `max${name}` in beyond.hints
  );
  if (measure !== undefined) {
    const size = beyond.hints[`min${measure}`] ?? beyond.hints[`max${measure}`];
    const hints: Hints = { [`min${measure}`]: size, [`max${measure}`]: size };
    // A group of checks repeats the hints of its members.
    const free = { [`min${measure}`]: undefined, [`max${measure}`]: undefined };
    const rest = others.map((other) => ({ ...other, hints: { ...other.hints, ...free } }));
    return { ...shape, checks: [...rest, { ...beyond, hints }] };
  }
  const { minimum, maximum } = beyond.hints;
  const candidates = neighbours(minimum ?? maximum, minimum === undefined ? -1 : 1, others);
  const nearest = candidates.find((value) =>
    [beyond, ...others].every(({ passes }) => passes(value))
  );
  if (nearest === undefined) return { ...shape, checks: [...others, beyond] };
  return nearest instanceof Date
    ? { kind: "mapped", from: literal(nearest.getTime()), map: (time) => new Date(time) }
    : literal(nearest);
}

/** `bound` and the values next to it in one direction, nearest first. */
function neighbours(bound: unknown, direction: 1 | -1, checks: Checks): Array<unknown> {
  if (typeof bound === "bigint") return [bound, bound + BigInt(direction)];
  if (bound instanceof Date) return [bound, new Date(bound.getTime() + direction)];
  if (typeof bound !== "number") return [];
  const multiples = [1, ...hinted(checks, "multipleOf")].flatMap((step) =>
    Array.from(
      { length: 16 },
      (_, i) => Number(((Math.round(bound / step) + i * direction) * step).toPrecision(16)) + 0,
    )
  );
  return [bound, nextFloat(bound, direction), ...multiples].filter(Number.isFinite)
    .sort((a, b) => Math.abs(a - bound) - Math.abs(b - bound));
}

function nextFloat(x: number, direction: 1 | -1): number {
  if (x === 0) return direction * Number.MIN_VALUE;
  const floats = Float64Array.of(x);
  new BigInt64Array(floats.buffer)[0] += BigInt(Math.sign(x) * direction);
  return floats[0];
}

/** Small changes to a valid value that may make it fail the check. */
function editsOf(shape: Shape, { hints }: Check): Array<(value: never) => unknown> {
  if (shape.kind === "string" || shape.kind === "template") return STRING_EDITS;
  if (shape.kind === "number") {
    if (hints.number === "finite") return [() => Infinity, () => NaN];
    const steps = hints.multipleOf ? [1, hints.multipleOf / 2] : [0.5];
    return steps.flatMap((step) => [(x: number) => x + step, (x: number) => x - step]);
  }
  if (shape.kind !== "array" || shape.into || hints.uniqueBy === undefined) return [];
  return [
    (all: Array<unknown>) => [...all, ...all.slice(0, 1)],
    (all: Array<unknown>) => [...all.slice(0, -1), ...all.slice(0, 1)],
  ];
}

const STRING_EDITS: Array<(text: string) => string> = [
  (text) => `${text} `,
  (text) => text.replace(/.$/su, ""),
  (text) => text.replace(/^./su, ""),
  (text) => text.replace(/.$/su, "!"),
  (text) => text.replace(/^./su, " "),
  (text) => text.replace(/[^\p{L}\d]/u, "x"),
  (text) => text.toUpperCase(),
];

/** Values that are close to one of the listed ones, and of its type. */
export function nearValues(values: ReadonlyArray<unknown>): Shape {
  const listed = new Set(values);
  const near = [...values.slice(0, 4), ...values.slice(-4)].flatMap((value): Array<unknown> => {
    if (typeof value === "string") {
      return [
        `${value}x`,
        value.toUpperCase(),
        value.replace(/.$/su, ""),
        value.replace(/.$/su, "x"),
      ];
    }
    if (typeof value === "number") return [value + 1, value - 1];
    if (typeof value === "bigint") return [value + 1n, value - 1n];
    if (typeof value === "boolean") return [!value];
    if (typeof value !== "object" || value === null) return [];
    return Array.isArray(value) ? [[...value, null], value.slice(1)] : [{ ...value, x: null }, {}];
  }).filter((value) => !listed.has(value));
  return near.length === 0 ? { kind: "never" } : { kind: "listed", values: [...new Set(near)] };
}
