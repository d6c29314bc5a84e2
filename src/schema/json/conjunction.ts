/** Values that meet several subschemas at once. Choices are made first, so the rest is plain. @module */
import { type Gen, make, map, parse } from "../../gen/core.ts";
import { elements, filter, json, weighted } from "../../gen/mod.ts";
import { GaveUp, whenDone } from "../../gen/runtime/step.ts";
import { print } from "../../value/print.ts";
import { type Checks, demand, passing } from "../checks.ts";
import type { Memo, Site } from "../site.ts";
import { union } from "../unions.ts";
import { ofKinds } from "./kinds.ts";
import { type Choice, Judge, KINDS, type Subschema } from "./subschema.ts";

/** A chain of references is followed this deep at once; the rest is built when it is drawn from. */
const EAGER_DEPTH = 64;

/** Combinations of choices can be exponentially many, so few are built at once, and not all kept. */
const [EAGER_COMBINATIONS, KEPT_COMBINATIONS] = [64, 4096];

/** How many choices one value may have to make. */
const MAX_CHOICES = 500;

/** A combination that was built in vain costs about as much as this many rejected values. */
const WASTED_BUILD = 100;

/** The choices that have been made for the value, and how many ways there were to make them. */
interface Made {
  readonly choices: ReadonlySet<Choice>;
  readonly ways: number;
  /** Whether the last was put off until a value was drawn. */
  readonly isLate: boolean;
}

/** Builds the generators of one document. */
export class Conjunctions {
  private readonly memo: Memo<string> = new Map();
  private kept = 0;

  /** Values that meet all of `schemas`. */
  readonly generate = (schemas: ReadonlyArray<Subschema>, site: Site): Gen<unknown> => {
    const all = closure(schemas);
    const build = (at: Site) =>
      this.choosing(all, { choices: new Set(), ways: 1, isLate: false }, at);
    // Many schemas are no more than a `$ref`, and all those to one target share a generator.
    const key = all.filter(({ isDemanding }) => isDemanding).map(({ id }) => id).sort().join();
    if (key === "") return anyJson();
    return site.shared(
      this.memo,
      key,
      () => site.depth > EAGER_DEPTH ? site.suspended(build) : build(site),
    );
  };

  private choosing(all: ReadonlyArray<Subschema>, made: Made, site: Site): Gen<unknown> {
    const [open, ...later] = all.flatMap(({ choices }) => choices)
      .filter((choice) => !made.choices.has(choice));
    if (open === undefined) {
      const build = (at: Site) => this.plain(all, made, at);
      // What is built late cannot tell whether it lies inside itself, so it counts as recursive.
      return made.isLate ? site.suspended(build) : build(site);
    }
    if (made.choices.size + later.length >= MAX_CHOICES) {
      site.refuse(`a value has more than ${MAX_CHOICES} of anyOf, oneOf, if and dependencies`);
    }
    const choices = new Set(made.choices).add(open);
    const options = open.options.map((option) => closure([...all, option]));
    const viable = options.filter((option) => !isContradictory(option));
    // With no viable option, building one finds the words for what is wrong.
    if (viable.length < 2 && options.length > 0) {
      return this.choosing(viable[0] ?? options[0], { ...made, choices }, site);
    }
    const ways = made.ways * viable.length;
    const isLate = made.ways > 1 && ways > EAGER_COMBINATIONS;
    const branches = viable.map((option) => {
      const build = (at: Site) => this.choosing(option, { choices, ways, isLate }, at);
      return isLate ? this.late(() => site.anew(build)) : build(site.at(""));
    });
    if (!open.isCondition) return union(branches, site);
    // Conditions often exclude each other, and at even odds the last ones would never get a turn.
    const rivals = later.filter(({ isCondition }) => isCondition).length;
    return weighted([1, branches[0]], [1 + rivals, branches[1]]);
  }

  private late(build: () => Gen<unknown>): Gen<unknown> {
    let kept: Gen<unknown> | undefined;
    return make((cursor) => {
      const gen = kept ?? build();
      if (kept === undefined && this.kept++ < KEPT_COMBINATIONS) kept = gen;
      return whenDone(parse(gen, cursor), (done) => {
        if (done instanceof GaveUp) cursor.budget.waste += WASTED_BUILD;
        return done;
      });
    });
  }

  private plain(all: ReadonlyArray<Subschema>, made: Made, site: Site): Gen<unknown> {
    const listed = all.find(({ values }) => values !== undefined);
    if (listed === undefined) {
      return passing(ofKinds(all, this.generate, site), exclusions(all, made), site);
    }
    const values = listed.values!.filter(acceptedBy(all));
    if (values.length === 0) {
      return site.nothing(`no value listed at ${print(listed.pointer)} meets the other keywords`);
    }
    return map(
      elements(values),
      (value) => typeof value === "object" ? structuredClone(value) : value,
    );
  }
}

/** Ajv throws when it compares objects that have these keys. */
const anyJson = (): Gen<unknown> =>
  filter(json(), (value) => !/"(?:toString|valueOf)":/.test(JSON.stringify(value)));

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
