/**
 * The shape of values that meet several subschemas at once. One option of each choice is taken
 * first, so that what remains is a plain list of demands.
 * @module
 */
import { filter, json } from "../../../gen/mod.ts";
import { print } from "../../../value/print.ts";
import { type Checks, demand } from "../../checks.ts";
import { filtered, generated, type Shape } from "../../shape.ts";
import { acceptedBy, isContradictory, isHopeless, overlapping } from "./contradiction.ts";
import { HARMFUL_KEYS, ofKinds } from "./kinds.ts";
import { Negations } from "./negation.ts";
import {
  type Choice,
  closure,
  kindOf,
  type MakeSubschema,
  type Schemas,
  type Subschema,
} from "./subschema.ts";
import { Validator } from "./validator.ts";

/** Combinations of choices can be exponentially many, so only this many are built in advance. */
const EAGER_COMBINATIONS = 64;

/** How many choices one value may have to make. */
const MAX_CHOICES = 500;

/** A `oneOf` is one rule, so a few of the ways to meet two of its options are enough. */
const MAX_BREACHES = 8;

/** What has been decided about a value so far. */
interface Decisions {
  /** The option that was taken in each choice. */
  readonly taken: ReadonlyMap<Choice, Subschema | undefined>;
  /** The schemas that the value is already being built to fail. */
  readonly negated: ReadonlySet<Subschema>;
  /** In how many ways those choices could have been made. */
  readonly ways: number;
  /** Called if a choice is put off until a value is drawn. */
  readonly onLate?: () => void;
  /** Whether the value is to be invalid, by meeting a schema that it must not. */
  readonly isBreach?: boolean;
}

const UNDECIDED: Decisions = { taken: new Map(), negated: new Set(), ways: 1 };

/** Translates the subschemas of one document. */
export class Conjunctions {
  private readonly shapes = new Map<string, Shape>();
  private readonly negations: Negations;

  constructor(private readonly make: MakeSubschema) {
    this.negations = new Negations(make);
  }

  /** The shape of the values that meet all of `schemas`. */
  readonly shapeOf = (schemas: Schemas): Shape => {
    const all = closure(schemas);
    if (!all.some(({ isDemanding }) => isDemanding)) return anyJson;
    // Many schemas are no more than a `$ref`, and all those to one target share a shape.
    const key = all.filter((one) =>
      one.isDemanding || one.unevaluatedItems || one.unevaluatedProperties
    )
      .map(({ id }) => id).sort().join();
    if (!this.shapes.has(key)) {
      let shape: Shape | undefined;
      const get = () => shape ??= this.whole(all);
      this.shapes.set(key, { kind: "shared", get, canWait: true });
    }
    return this.shapes.get(key)!;
  };

  /** What is built late cannot tell whether it lies inside itself, so it counts as recursive. */
  private whole(all: Schemas): Shape {
    let isLate = false;
    const shape = this.choosing(all, { ...UNDECIDED, onLate: () => isLate = true });
    return isLate ? { kind: "recursive", get: () => shape } : shape;
  }

  /** Makes the next choice that is open. */
  private choosing(all: Schemas, decided: Decisions): Shape {
    if (decided.taken.size > 0 && !decided.isBreach && isHopeless(all, excludedBy(all, decided))) {
      const reason = `the options taken at ${print(all[0].pointer)} contradict each other, ` +
        "a negation, or the need to meet exactly one schema of oneOf";
      return { kind: "never", reason };
    }
    const [open, ...later] = all.flatMap(({ choices }) => choices)
      .filter((choice) => !decided.taken.has(choice));
    if (open === undefined) return this.chosen(all, decided);
    if (decided.taken.size + later.length >= MAX_CHOICES) {
      const reason = `a value has more than ${MAX_CHOICES} of anyOf, oneOf, if and dependencies`;
      return decided.negated.size > 0 ? { kind: "never", reason } : { kind: "unsupported", reason };
    }
    const options = open.options.map((option, i) => ({
      option,
      schemas: closure([...all, option, ...open.tags?.[i] ?? []]),
    }));
    const viable = options.filter(({ schemas }) => !isContradictory(schemas));
    const take = (option?: Subschema) => new Map(decided.taken).set(open, option);
    if (options.length === 0) return { kind: "never" };
    if (viable.length < 2) {
      // With no viable option, building one gives the message that says what is wrong.
      const { option, schemas } = viable[0] ?? options[0];
      return this.choosing(schemas, { ...decided, taken: take(option) });
    }
    const ways = decided.ways * viable.length;
    const isLate = decided.ways > 1 && ways > EAGER_COMBINATIONS;
    if (isLate) decided.onLate?.();
    const members = viable.map(({ option, schemas }): Shape => {
      const get = () => this.choosing(schemas, { ...decided, taken: take(option), ways });
      return isLate ? { kind: "onDemand", get } : get();
    });
    if (open.keyword !== "if") return { kind: "union", members };
    // Conditions often exclude each other, and at even odds the last ones would never get a turn.
    const rivals = later.filter(({ keyword }) => keyword === "if").length;
    return { kind: "union", members, weights: [1, 1 + rivals] };
  }

  /** The shape once every choice has been made. */
  private chosen(all: Schemas, decided: Decisions): Shape {
    const listed = all.find(({ values }) => values !== undefined);
    const excluded = excludedBy(all, decided).filter((schema) => !decided.negated.has(schema));
    const breaches = () =>
      excluded.slice(0, MAX_BREACHES).map((one) => this.meeting(one, all, decided));
    if (listed !== undefined) {
      const accepts = decided.isBreach ? () => true : acceptedBy(all);
      const reason = `no value listed at ${print(listed.pointer)} meets the other keywords`;
      const some = (values: Array<unknown>): Shape =>
        values.length > 0 ? { kind: "listed", values } : { kind: "never", reason };
      const rejected = () => listed.values!.filter((value) => !accepts(value));
      return {
        ...some(listed.values!.filter(accepts)),
        breaches: () => rejected().length > 0 ? [some(rejected()), ...breaches()] : breaches(),
      };
    }
    const first = ofKinds(all, this.shapeOf, (choice) => decided.taken.get(choice));
    if (decided.isBreach) return first;
    const tests = exclusions(all, decided);
    if (excluded.length === 0) return filtered(first, tests);
    const otherwise = () => this.avoiding(excluded, all, decided);
    return { kind: "fallback", first, tests, attempts: 1, otherwise, breaches };
  }

  /** Invalid values: they meet `all`, and also a schema that they must not. */
  private meeting(excluded: Subschema, all: Schemas, decided: Decisions): Shape {
    const schemas = closure([...all, excluded]);
    return { kind: "onDemand", get: () => this.choosing(schemas, { ...decided, isBreach: true }) };
  }

  /** Values that meet `all`, and are built to fail each of the `excluded` schemas. */
  private avoiding(excluded: Schemas, all: Schemas, decided: Decisions): Shape {
    const choices = overlapping(excluded, all).map((schema) => this.negations.of(schema, all));
    const negated = new Set([...decided.negated, ...excluded]);
    const avoiding = this.make(excluded[0].pointer, { choices });
    // With this many ways, every choice from here on is built only when it is drawn from.
    const ways = EAGER_COMBINATIONS;
    return {
      kind: "recursive",
      get: () => this.choosing([...all, avoiding], { ...decided, negated, ways }),
    };
  }
}

const anyJson: Shape = generated(() =>
  filter(json(), (value) => {
    const text = JSON.stringify(value);
    return !HARMFUL_KEYS.some((key) => text.includes(`"${key}":`));
  })
);

/** A schema may be listed twice, and is then its own rival. */
const without = (options: Schemas, option: Subschema | undefined): Schemas =>
  options.toSpliced(options.indexOf(option!), 1);

/** The schemas that the value must not meet: those under `not`, and the other options of a `oneOf`. */
const excludedBy = (all: Schemas, { taken }: Decisions): Schemas => [
  ...all.flatMap(({ not }) => not ?? []),
  ...[...taken].flatMap(([{ keyword, options }, option]) =>
    keyword === "oneOf" ? without(options, option) : []
  ),
];

/** The tests that a value which meets `all` meets none of the schemas that it must not. */
function exclusions(all: Schemas, { taken }: Decisions): Checks {
  const meetsNone = (name: string, schemas: Schemas) => {
    let rivals: Schemas | undefined;
    return demand(name, (value) => {
      const validator = new Validator(true);
      const tested = kindOf(value) === "object" ? rivals ??= overlapping(schemas, all) : schemas;
      return !tested.some((one) => validator.accepts(one, value));
    });
  };
  return [
    ...all.flatMap(({ not, pointer }) =>
      not ? [meetsNone(`the negation at ${print(pointer)}`, [not])] : []
    ),
    ...[...taken].filter(([{ keyword }]) => keyword === "oneOf").map(([{ options }, option]) =>
      meetsNone("exactly one schema of oneOf", without(options, option))
    ),
  ];
}
