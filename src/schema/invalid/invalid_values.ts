/** Generators of values that break one rule of a shape. @module */
import * as Effect from "effect/Effect";
import { choose } from "../../gen/choice.ts";
import { type Gen, make } from "../../gen/core.ts";
import { filterWithRetry } from "../../gen/filter.ts";
import { parse } from "../../gen/runtime/parse.ts";
import { andThen, GaveUp, Paused, type Step } from "../../gen/runtime/step.ts";
import { UsageError } from "../../usage.ts";
import type { Compiler } from "../compiler/compile.ts";
import { hasValue } from "../compiler/probe.ts";
import { withoutWarnings } from "../compiler/unions.ts";
import type { Shape } from "../shape.ts";
import { describe, type Violation } from "../violation.ts";
import { breachesOf } from "./breaches.ts";

/** A value, and the one rule that it breaks. */
export interface Invalid<A = unknown> extends Violation {
  readonly value: A;
}

/** The rule that a value breaks. Undefined if the value is valid, or breaks more than one. */
export type Judge = (value: unknown) => Violation | undefined | Promise<Violation | undefined>;

/** How many values one case tries for its rule, before it goes on to the next rule. */
const ATTEMPTS = 40;

/** Up to this many rules are all tried at once, so that no case is spent on one that cannot be broken. */
const FEW_RULES = 300;

/** The ways to break one schema. */
export class InvalidValues {
  private readonly rules: ReadonlyArray<Rule>;
  private readonly gens: ReadonlyArray<Gen<Invalid>>;

  constructor(shape: Shape, compiler: Compiler, judge: Judge) {
    compiler.root(shape); // A schema that cannot be served is refused now, with its own paths.
    const none = new GaveUp(`${compiler.where}: no value was found that breaks exactly one rule`);
    this.rules = breachesOf(shape)
      .map((breach) => new Rule(() => compiler.root(breach()), judge, none));
    this.gens = this.rules.map(({ gen }) => gen);
  }

  /** Successive cases break successive rules. */
  inTurn(): Gen<Invalid> {
    let indexes: Array<number> | undefined;
    return this.choosing(({ place }) => (indexes ??= this.indexes())[place % indexes.length] ?? 0);
  }

  /** A generator for each rule. It is empty if no rule can be broken. */
  byRule(): Array<Gen<Invalid>> {
    if (!this.rules.some((rule) => rule.isBreakable())) return [];
    return this.indexes().map((index) => this.choosing(() => index));
  }

  private indexes(): Array<number> {
    const { rules } = this;
    return [...rules.keys()].filter((i) => rules.length > FEW_RULES || rules[i].isBreakable());
  }

  /** If the rule that is picked gives up, the choice goes on to the next. */
  private choosing(pick: (picker: { readonly place: number }) => number): Gen<Invalid> {
    return withoutWarnings(choose(this.gens, { pick: (_, picker) => pick(picker) }));
  }
}

/** The values that break one rule. They are compiled when they are first needed. */
class Rule {
  private candidates: Gen<Invalid> | undefined;
  private accepted: Gen<Invalid> | undefined;
  private verdict: boolean | undefined;

  /** A tree is read even if sampling found no value, so that a token does not depend on picking. */
  readonly gen: Gen<Invalid> = make((cursor) =>
    cursor.supply === "tree" || this.isBreakable() ? parse(this.values(), cursor) : this.none
  );

  constructor(
    private readonly compile: () => Gen<unknown>,
    private readonly judge: Judge,
    private readonly none: GaveUp,
  ) {}

  isBreakable(): boolean {
    return this.verdict ??= hasValue(this.tried(), ({ rule }) => rule !== undefined);
  }

  private values(): Gen<Invalid> {
    return this.accepted ??= filterWithRetry(this.tried(), {
      keep: ({ rule }) => rule !== undefined,
      reason: () => this.none.reason,
      attempts: ATTEMPTS,
    });
  }

  /** Values with the judge's verdict, in which `rule` is missing if they are of no use. */
  private tried(): Gen<Invalid> {
    const judged = (value: unknown): Step<Invalid> => {
      const verdict = this.judge(value);
      const join = (violation?: Violation) => ({ ...violation, value }) as Invalid;
      if (!(verdict instanceof Promise)) return join(verdict);
      return new Paused(Effect.promise(() => verdict.then(join)));
    };
    if (this.candidates !== undefined) return this.candidates;
    try {
      const values = this.compile();
      return this.candidates = make((cursor) => andThen(parse(values, cursor), judged));
    } catch (error) {
      // Just past a very high maximum, a value is larger than any that may be built.
      if (error instanceof UsageError) return this.candidates = make<never>(() => this.none);
      throw error;
    }
  }
}

/** The values alone. The report of a failure says which rule its value breaks. */
export const reported = <A>(gen: Gen<Invalid<A>>): Gen<A> =>
  make((cursor) =>
    andThen(parse(gen, cursor), (invalid) => (cursor.note(describe(invalid)), invalid.value))
  );
