/** The running case, which a body knows as `t`. @module */
import * as Context from "effect/Context";
import type * as Fiber from "effect/Fiber";
import { isPromiseLike } from "effect/Predicate";
import { isEffect } from "effect/Effect";
import type { Section } from "../../report/failure.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { GaveUp } from "../../picking/halt.ts";
import { type Place, Sampler } from "../../gen/runtime/sampler.ts";
import { snapshot } from "../../value/snapshot.ts";
import type { CaseFiber, FibersOfCase } from "./fibers_of_case.ts";
import type { Draws } from "./draws.ts";
import { type Outcome, passed } from "./outcome.ts";
import type { CasePlan, CaseReport } from "./plan.ts";
import type { Recording } from "../../tree/recording.ts";
import { Readings } from "./readings.ts";

/**
 * The running case. Its members are plain calls, the same in every kind of body.
 *
 * @example
 * ```ts
 * import { Gen, Property } from "@whittle/check";
 *
 * Property.assertSync(Property.forAll(Gen.int(), (n, t: Property.Case) => {
 *   t.assume(n !== 0);
 *   t.note(1 / n);
 *   return Number.isFinite(1 / n);
 * }));
 * ```
 */
export interface Case {
  /** Discards the case unless `condition` holds. */
  readonly assume: (condition: boolean) => void;
  /** Counts the case under `text`. The report gives each label's share of the cases. */
  readonly label: (text: string) => void;
  /** Labels the case if `condition` holds, and requires that of `share` of the cases, from 0 to 1. */
  readonly cover: (text: string, condition: boolean, share: number) => void;
  /** Steers the search towards a higher score. Of several calls, the highest counts. */
  readonly target: (score: number) => void;
  /** Shows `value` in the report, should this case be the counterexample. */
  readonly note: (value: unknown) => void;
  /** Aborted when the case times out, or the check is interrupted. */
  readonly signal: AbortSignal;
}

const assumptionFailed = new GaveUp("t.assume was false");

/**
 * A case, with what the runner needs to know of it. Once it has ended, it is its own report. The
 * members of {@link Case} are getters so that they can be destructured, and cost nothing in a case
 * that does not use them.
 */
export class RunningCase implements Case, Place, CaseReport {
  outcome: Outcome = passed;
  readings: Readings | undefined = undefined;
  /** Set when the case reads a schedule, an order of promises or a list of faults. */
  hasDecisions = false;
  /** Set by a case that has more variants than the one that it ran. */
  wantsVariant = false;
  /** Failures that have the same name here count as one bug, whatever their errors. */
  bugName: string | undefined = undefined;
  /** Whether it has ended or was cut off. Work that it left running should stop. */
  isOver = false;
  fibers: FibersOfCase<RunningCase> | undefined = undefined;
  private mayBeSkipped = true;
  private controller: AbortController | undefined = undefined;

  constructor(
    readonly plan: CasePlan,
    readonly cursor: Cursor,
    readonly witness: Draws | undefined,
    private readonly ofCheck: Map<() => unknown, unknown>,
  ) {}

  get recording(): Recording | undefined {
    return this.plan.recording;
  }

  get layerFibers(): ReadonlyArray<CaseFiber> | undefined {
    return this.fibers?.ofLayer;
  }

  get draws(): Draws | undefined {
    return this.witness;
  }

  /** Whether the shrinker or the explainer runs it, so that no token is made of its tree. */
  get isShrinking(): boolean {
    return this.plan.shouldSkip !== undefined;
  }

  /** Whether schedules and faults are to be picked afresh, whatever the tree holds of them. */
  get redrawsDecisions(): boolean {
    return this.plan.redrawsDecisions === true;
  }

  get variant(): number | undefined {
    return this.plan.variant;
  }

  get assume(): Case["assume"] {
    return (condition) => {
      if (!condition) throw this.cursor.budget.gaveUp = assumptionFailed;
      if (condition !== true && isUnevaluated(condition)) {
        this.warn("t.assume got a promise, an Effect or a function, and so discarded nothing");
      }
    };
  }

  get label(): Case["label"] {
    return (text) => this.read().label(text);
  }

  get cover(): Case["cover"] {
    return (text, condition, share) => this.read().cover(text, condition, share);
  }

  get target(): Case["target"] {
    return (score) => this.read().target(score);
  }

  get note(): Case["note"] {
    return (value) => void this.read().notes.push(this.witness?.copies ? snapshot(value) : value);
  }

  get signal(): AbortSignal {
    return (this.controller ??= new AbortController()).signal;
  }

  abort(reason: unknown): void {
    (this.controller ??= new AbortController()).abort(reason);
  }

  /** Asked just before the user's code is called. A nested property is never skipped. */
  shouldSkip(): boolean {
    const { shouldSkip } = this.plan;
    if (shouldSkip === undefined || !this.mayBeSkipped) return false;
    this.mayBeSkipped = false;
    return shouldSkip();
  }

  /** Adds a line to the report of the check, whatever its result. Repeats are dropped. */
  warn(text: string): void {
    this.read().warnings.push(text);
  }

  /** What `make` gave when a case of this check first asked for it. */
  shared<A>(make: () => A): A {
    if (!this.ofCheck.has(make)) this.ofCheck.set(make, make());
    return this.ofCheck.get(make) as A;
  }

  end(outcome: Outcome): this {
    this.outcome = outcome;
    this.isOver = true;
    return this;
  }

  /** Keeps the arguments of a call to the console, if this case could be reported. */
  log(args: ReadonlyArray<unknown>): void {
    if (this.witness?.copies) this.read().output.push(snapshot(args));
  }

  attach(section: Section): void {
    this.read().sections.push(section);
  }

  private read(): Readings {
    return this.readings ??= new Readings();
  }
}

const isUnevaluated = (value: unknown): boolean =>
  typeof value === "function" || isPromiseLike(value) || isEffect(value);

/** The case that a fiber runs in, if any. */
export function caseOf(
  { context }: Pick<Fiber.Fiber<unknown, unknown>, "context">,
): RunningCase | undefined {
  const owner = Context.getOrUndefined(context, Sampler)?.owner;
  return owner instanceof RunningCase ? owner : undefined;
}
