/** The running case, which a body knows as `t`. @module */
import * as Context from "effect/Context";
import type * as Fiber from "effect/Fiber";
import type { Section } from "../../report/failure.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { GaveUp } from "../../picking/halt.ts";
import { type Place, Sampler } from "../../gen/runtime/sampler.ts";
import { snapshot } from "../../value/snapshot.ts";
import type { Draws } from "./draws.ts";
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
 * A case, with what the runner needs to know of it. Members are getters so that they can be
 * destructured, and cost nothing in a case that does not use them.
 */
export class RunningCase implements Case, Place {
  readings: Readings | undefined = undefined;
  /** Whether the shrinker or the explainer runs it, so that no token is made of its tree. */
  readonly isShrinking: boolean;
  private controller: AbortController | undefined = undefined;

  constructor(
    readonly cursor: Cursor,
    readonly witness?: Draws | undefined,
    private skip?: (() => boolean) | undefined,
  ) {
    this.isShrinking = skip !== undefined;
  }

  get assume(): Case["assume"] {
    return (condition) => {
      if (!condition) throw this.cursor.budget.gaveUp = assumptionFailed;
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

  /** A property asks this just before it calls the user's code. Only the first asking counts. */
  shouldSkip(): boolean {
    const { skip } = this;
    this.skip = undefined;
    return skip !== undefined && skip();
  }

  attach(section: Section): void {
    this.read().sections.push(section);
  }

  private read(): Readings {
    return this.readings ??= new Readings();
  }
}

/** The case that a fiber runs in, if any. */
export function caseOf(fiber: Fiber.Fiber<unknown, unknown>): RunningCase | undefined {
  const owner = Context.getOrUndefined(fiber.context, Sampler)?.owner;
  return owner instanceof RunningCase ? owner : undefined;
}
