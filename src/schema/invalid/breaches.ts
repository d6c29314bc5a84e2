/**
 * Lists the rules of a shape, and for each the shape of whole values in which only that rule is
 * broken. That is an aim, not a promise: a union may accept such a value through another member, so
 * the schema's validator must still judge each one.
 * @module
 */
import * as Effect from "effect/Effect";
import type { Checks } from "../checks.ts";
import {
  anyOf,
  type ArrayShape,
  literal,
  type ObjectShape,
  refined,
  type Shape,
} from "../shape.ts";
import { stepTo } from "../violation.ts";
import { nearMisses, nearValues } from "./near_misses.ts";

/** Puts a part into a whole value that is otherwise valid. */
type Embed = (part: Shape) => Shape;

/** A shape at one path. Several members of a union may lead to it, each with its own `Embed`. */
interface Position {
  readonly shape: Shape;
  readonly path: string;
  readonly parent: Position | undefined;
  readonly embeds: Array<Embed>;
}

/** From this many positions on, a shape that was seen at another path is not gone into again. */
const MANY_POSITIONS = 1000;

/** The most rules that are listed. Those nearest the root come first. */
const MAX_RULES = 20_000;

/** How deep in a value rules are broken. A function can make new schemas without end. */
const MAX_DEPTH = 32;

/** How many ways to break one rule, or to reach one position, are kept. */
const MAX_WAYS = 16;

/** For each rule of `root`, a function that gives the shape that breaks it. */
export function breachesOf(root: Shape): Array<() => Shape> {
  const walk = new Walk();
  walk.enter(root, "$", undefined, (part) => part);
  for (const position of walk.positions) {
    if (walk.rules.size < MAX_RULES) walk.visit(position);
  }
  return [...walk.rules.values()].map((ways) => () => anyOf(ways.map((way) => way())));
}

/** A value of each type that JSON has. */
const OF_EACH_TYPE: ReadonlyArray<readonly [string, unknown]> = [
  ["null", null],
  ["boolean", false],
  ["number", 0],
  ["string", ""],
  ["string", "0"],
  ["array", []],
  ["object", {}],
];

const typeOf = (value: unknown): string =>
  value === null ? "null" : Array.isArray(value) ? "array" : typeof value;

/** Checks that guide as before, but reject nothing: a test may not expect an invalid part. */
const hintsOnly = (checks: Checks): Checks => checks.map((one) => ({ ...one, passes: () => true }));

/** Where the walk is within one position. */
interface Step {
  readonly position: Position;
  readonly embed: Embed;
  /** The checks of the unions around it. */
  readonly checks: Checks;
  /** The types that are valid at the position, as far as they have been seen. */
  readonly types: Set<string>;
  /** The shared shapes that lead here, to stop at one that contains itself directly. */
  readonly open: ReadonlyArray<Shape>;
  /** Whether an unusual option was taken among the combinations that are made on demand. */
  readonly hasDeviated: boolean;
}

class Walk {
  readonly positions: Array<Position> = [];
  readonly rules = new Map<string, Array<() => Shape>>();
  private readonly known = new Map<Shape, Map<string, Position>>();

  /** Queues a part of a value. */
  enter(shape: Shape, path: string, parent: Position | undefined, embed: Embed): void {
    const paths = this.known.get(shape) ?? new Map<string, Position>();
    this.known.set(shape, paths);
    const { embeds } = paths.get(path) ?? {};
    if (embeds !== undefined) return void (embeds.length < MAX_WAYS && embeds.push(embed));
    if (paths.size > 0 && this.positions.length > MANY_POSITIONS) return;
    // A recursive shape is gone into twice, so that its rules are also broken below the top level.
    let [times, depth] = [0, 0];
    for (let at = parent; at !== undefined; at = at.parent, depth++) {
      if (at.shape === shape) times++;
    }
    if (times >= (this.positions.length < 50 ? 2 : 1) || depth > MAX_DEPTH) return;
    const position = { shape, path, parent, embeds: [embed] };
    paths.set(path, position);
    this.positions.push(position);
  }

  visit(position: Position): void {
    const embed: Embed = (part) => anyOf(position.embeds.map((one) => one(part)));
    const types = new Set<string>();
    const step = { position, embed, checks: [], types, open: [], hasDeviated: false };
    if (!position.path.endsWith("[key]")) {
      this.add(step, "type", () => {
        const values = OF_EACH_TYPE.flatMap(([type, value]) => types.has(type) ? [] : [value]);
        return values.length === 0 ? { kind: "never" } : { kind: "listed", values };
      });
    }
    this.descend(position.shape, step);
  }

  private add({ position, embed }: Step, rule: string, part: () => Shape): void {
    const key = `${position.path} ${rule}`;
    const ways = this.rules.get(key) ?? [];
    if (ways.length < MAX_WAYS) this.rules.set(key, [...ways, () => embed(part())]);
  }

  private descend(shape: Shape, outer: Step): void {
    const step = { ...outer, checks: [...shape.checks ?? [], ...outer.checks] };
    shape.breaches?.().forEach((breach, i) =>
      this.add(step, `breach ${i}`, () => refined(breach, outer.checks))
    );
    switch (shape.kind) {
      case "shared":
      case "recursive":
      case "onDemand":
        if (step.open.includes(shape) || step.open.length > 1000) return;
        return this.descend(shape.get(), { ...step, open: [...step.open, shape] });
      case "union":
        return shape.members.forEach((member, i) => {
          // Of exponentially many combinations, take those that differ from the usual one in one choice.
          const deviates = member.kind === "onDemand" && i !== (shape.weights ? 1 : 0);
          if (deviates && step.hasDeviated) return;
          this.descend(member, { ...step, hasDeviated: step.hasDeviated || deviates });
        });
      case "fallback":
        return this.descend(shape.first, step);
      case "custom":
        if (shape.rules !== undefined) return this.descend(shape.rules(), step);
        break;
      case "filtered":
        this.descend(shape.from, { ...step, checks: [] });
        break;
      case "mapped":
      case "converted": {
        // A function may throw on an invalid part, and a conversion then rejects that value.
        const { convert, reason } = shape.kind === "converted" ? shape : {
          convert: (value: unknown) => Effect.succeed(shape.map(value as never)),
          reason: String,
        };
        const embed: Embed = (from) => step.embed({ kind: "converted", from, convert, reason });
        this.descend(shape.from, { ...step, embed, checks: [], types: new Set() });
        break;
      }
      case "literal":
      case "listed": {
        const values = shape.kind === "listed" ? shape.values : [shape.value];
        for (const value of values) step.types.add(typeOf(value));
        return this.add(step, "value", () => nearValues(values));
      }
      case "array":
        this.array(shape, step);
        break;
      case "object":
        this.object(shape, step);
        break;
      case "never":
      case "unsupported":
        return;
    }
    step.types.add(shape.kind === "template" ? "string" : shape.kind);
    const bare: Shape = { ...shape, checks: undefined };
    step.checks.forEach((check, i) => {
      const twins = step.checks.slice(0, i).filter(({ name }) => name === check.name).length;
      nearMisses(bare, check, step.checks).forEach((miss, side) =>
        this.add(step, `${shape.kind} ${check.name} ${twins} ${side}`, () => miss)
      );
    });
  }

  private array(shape: ArrayShape, step: Step): void {
    const { leading = [], required = 0, rest, trailing = [], into } = shape;
    const { position } = step;
    /** Changes a valid array of at least `minLength` elements. */
    const edited =
      (minLength: number, edit: (all: Array<unknown>, part: unknown) => Array<unknown>) =>
      (part: Shape): Shape => {
        const long = { name: "its length", hints: { minLength }, passes: () => true };
        const valid = { ...shape, into: undefined, checks: [...hintsOnly(step.checks), long] };
        return pairs(valid, part, (all: Array<unknown>, part) => {
          const elements = edit(all, part) as Array<never>;
          try {
            return into ? into(elements) : elements;
          } catch {
            return elements; // A map's entry that is no pair cannot be put into it.
          }
        });
      };
    const enter = (part: Shape, name: string, whole: Embed) =>
      this.enter(part, `${position.path}[${name}]`, position, (bad) => step.embed(whole(bad)));
    const fixed = leading.length + trailing.length;
    leading.forEach((part, i) =>
      enter(part, `${i}`, edited(i, (all, bad) => all.toSpliced(i, 1, bad)))
    );
    trailing.forEach((part, i) => {
      const index = i - trailing.length;
      enter(part, `${index}`, edited(fixed, (all, bad) => all.with(index, bad)));
    });
    const amongRest = edited(fixed, (all, bad) => {
      const replaced = all.length > fixed ? 1 : 0;
      return all.toSpliced(all.length - trailing.length - replaced, replaced, bad);
    });
    if (rest !== undefined) enter(rest, "*", amongRest);
    else this.add(step, "too long", () => amongRest(literal(null)));
    const least = required + trailing.length;
    if (least === 0) return;
    this.add(
      step,
      "too short",
      () => edited(least, (all) => all.slice(0, least - 1))(literal(null)),
    );
  }

  private object(shape: ObjectShape, step: Step): void {
    const { position } = step;
    const valid: Shape = { ...shape, checks: hintsOnly(step.checks) };
    const enter = (part: Shape, path: string, whole: Embed) =>
      this.enter(part, position.path + path, position, (bad) => step.embed(whole(bad)));
    for (const field of shape.fields) {
      const replaced = (...by: ObjectShape["fields"]): Shape => ({
        ...valid,
        fields: shape.fields.flatMap((one) => one === field ? by : [one]),
      });
      const path = stepTo(field.key);
      if (!field.isOptional) this.add(step, `required ${path}`, replaced);
      enter(field.shape, path, (bad) => replaced({ ...field, shape: bad, isOptional: false }));
    }
    const withEntry = (key: Shape, value: Shape) =>
      pairs(valid, pairs(key, value, (key: PropertyKey, value) => ({ [key]: value })), merged);
    shape.others.forEach(({ key, value }, i) => {
      enter(value, `[*${i}]`, (bad) => withEntry(key, bad));
      enter(key, "[key]", (bad) => withEntry(bad, value));
    });
    const unknownKeys: Shape = { kind: "listed", values: ["unexpected", "0", "-", ""] };
    const values = anyOf([literal(null), ...shape.others.map(({ value }) => value)]);
    this.add(step, "unknown key", () => withEntry(unknownKeys, values));
    shape.forbiddenKeys?.forEach((key, i) =>
      this.add(step, `forbidden key ${i}`, () => withEntry(key, values))
    );
  }
}

const merged = (object: object, more: unknown): object => ({ ...object, ...more as object });

/** What `join` makes of a value of each shape. */
const pairs = <A>(a: Shape, b: Shape, join: (a: A, b: unknown) => unknown): Shape => ({
  kind: "mapped",
  from: { kind: "array", leading: [a, b], required: 2 },
  map: ([first, second]: [A, unknown]) => join(first, second),
});
