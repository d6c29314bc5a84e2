/** Values that meet several subschemas at once. Choices are made first, so the rest is plain. @module */
import { filter, json } from "../../../gen/mod.ts";
import { print } from "../../../value/print.ts";
import { type Checks, demand } from "../../checks.ts";
import { filtered, generated, type Shape } from "../../shape.ts";
import { ofKinds } from "./kinds.ts";
import { type Choice, Judge, KINDS, type Subschema } from "./subschema.ts";

/** Combinations of choices can be exponentially many, so only this many are built in advance. */
const EAGER_COMBINATIONS = 64;

/** How many choices one value may have to make. */
const MAX_CHOICES = 500;

/** The choices that have been made for the value, and how many ways there were to make them. */
interface Made {
  readonly choices: ReadonlySet<Choice>;
  readonly ways: number;
  /** Whether the last was put off until a value was drawn. */
  readonly isLate: boolean;
}

/** Translates the subschemas of one document. */
export class Conjunctions {
  private readonly shapes = new Map<string, Shape>([["", anyJson]]);

  /** The shape of the values that meet all of `schemas`. */
  readonly shapeOf = (schemas: ReadonlyArray<Subschema>): Shape => {
    const all = closure(schemas);
    // Many schemas are no more than a `$ref`, and all those to one target share a shape.
    const key = all.filter(({ isDemanding }) => isDemanding).map(({ id }) => id).sort().join();
    if (!this.shapes.has(key)) {
      const get = () => this.choosing(all, { choices: new Set(), ways: 1, isLate: false });
      this.shapes.set(key, { kind: "shared", get, canWait: true });
    }
    return this.shapes.get(key)!;
  };

  private choosing(all: ReadonlyArray<Subschema>, made: Made): Shape {
    const [open, ...later] = all.flatMap(({ choices }) => choices)
      .filter((choice) => !made.choices.has(choice));
    if (open === undefined) {
      const get = () => this.plain(all, made);
      // What is built late cannot tell whether it lies inside itself, so it counts as recursive.
      return made.isLate ? { kind: "recursive", get } : get();
    }
    if (made.choices.size + later.length >= MAX_CHOICES) {
      const reason = `a value has more than ${MAX_CHOICES} of anyOf, oneOf, if and dependencies`;
      return { kind: "unsupported", reason };
    }
    const choices = new Set(made.choices).add(open);
    const options = open.options.map((option) => closure([...all, option]));
    const viable = options.filter((option) => !isContradictory(option));
    // With no viable option, building one gives the message that says what is wrong.
    if (viable.length < 2 && options.length > 0) {
      return this.choosing(viable[0] ?? options[0], { ...made, choices });
    }
    const ways = made.ways * viable.length;
    const isLate = made.ways > 1 && ways > EAGER_COMBINATIONS;
    const members = viable.map((option): Shape => {
      const get = () => this.choosing(option, { choices, ways, isLate });
      return isLate ? { kind: "onDemand", get } : get();
    });
    if (!open.isCondition) return { kind: "union", members };
    // Conditions often exclude each other, and at even odds the last ones would never get a turn.
    const rivals = later.filter(({ isCondition }) => isCondition).length;
    return { kind: "union", members, weights: [1, 1 + rivals] };
  }

  private plain(all: ReadonlyArray<Subschema>, made: Made): Shape {
    const listed = all.find(({ values }) => values !== undefined);
    if (listed === undefined) return filtered(ofKinds(all, this.shapeOf), exclusions(all, made));
    const values = listed.values!.filter(acceptedBy(all));
    if (values.length > 0) return { kind: "listed", values };
    const reason = `no value listed at ${print(listed.pointer)} meets the other keywords`;
    return { kind: "never", reason };
  }
}

/** Any JSON value, but for objects with keys that make Ajv throw when it compares them. */
const anyJson: Shape = generated(() =>
  filter(json(), (value) => !/"(?:toString|valueOf)":/.test(JSON.stringify(value)))
);

/** The schemas, with all that they refer to by `$ref` and `allOf`. */
function closure(schemas: ReadonlyArray<Subschema>): Array<Subschema> {
  const all = new Set(schemas);
  for (const schema of all) for (const part of schema.all) all.add(part);
  return [...all];
}

function acceptedBy(all: ReadonlyArray<Subschema>): (value: unknown) => boolean {
  const judge = new Judge();
  return (value) => all.every((schema) => judge.accepts(schema, value));
}

/** Whether the types or the listed values leave nothing. */
function isEmpty(all: ReadonlyArray<Subschema>): boolean {
  const values = all.find(({ values }) => values !== undefined)?.values;
  if (values !== undefined) return !values.some(acceptedBy(all));
  return !KINDS.some((kind) => all.every(({ kinds }) => kinds.includes(kind)));
}

/** A quick look at a value and its required properties, which spares most hopeless combinations. */
function isContradictory(all: ReadonlyArray<Subschema>): boolean {
  const required = new Set(all.flatMap((schema) => schema.required));
  const isImpossible = (key: string) => isEmpty(closure(all.flatMap((one) => one.atKey(key))));
  return isEmpty(all) || [...required].some(isImpossible);
}

/** What building cannot bring about: that some other schema does not hold. */
function exclusions(all: ReadonlyArray<Subschema>, made: Made): Checks {
  const nots = all.flatMap(({ not, pointer }) =>
    not
      ? [demand(`the negation at ${print(pointer)}`, (value) => !new Judge().accepts(not, value))]
      : []
  );
  const oneOfs = [...made.choices].filter(({ isExclusive }) => isExclusive)
    .map((choice) =>
      demand("exactly one schema of oneOf", (value) => new Judge().allows(choice, value))
    );
  return [...nots, ...oneOfs];
}
