/**
 * Tells where in its code a fiber is, so that a loop's thousandth round is not taken for something
 * new. A tracer sees each primitive Effect on its way to being run. Only the search and the
 * shrinker gain by this: if all places looked alike, steps would still be told apart by counting.
 * @module
 */
import * as Effect from "effect/Effect";
import * as Exit from "effect/Exit";
import type * as Fiber from "effect/Fiber";
import { constVoid } from "effect/Function";
import * as Tracer from "effect/Tracer";
import { mix, mixKey } from "../picking/dice.ts";

export type AnyFiber = Fiber.Fiber<unknown, unknown>;

/**
 * Places lie between these. They depend on how the code was formatted or bundled, so a tree that
 * may become a token has {@link NO_PLACE} and a count of steps instead.
 */
export const [NO_PLACE, LAST_PLACE] = [0, 2 ** 30];

/** Beyond so many places, a fiber's trail begins anew. Span names may well be unique. */
const MAX_PLACES = 10_000;

const syncKind = Object.getPrototypeOf(Effect.sync(constVoid));

/** A hash of the code in a primitive. Its length and two characters tell nearly all apart. */
export function codeOf(primitive: unknown): number {
  let hash = 0;
  for (const part of Object.values(primitive ?? 0)) {
    if (typeof part !== "function") continue;
    const text = Function.prototype.toString.call(part);
    const { length } = text;
    hash = mix(hash + length, text.charCodeAt(length >> 1) << 16 | text.charCodeAt(length - 4));
  }
  return hash;
}

/** Tells the same code apart by the span that it runs in. */
export const inSpan = (span: Tracer.AnySpan | undefined, code: number): number =>
  span?._tag === "Span" ? mixKey(code, String(span.name)) : code;

/** Where one fiber has been. A place is the gap between two primitives, within a span. */
export class Trail {
  /** How often Effect has asked whether the fiber should yield. */
  steps = 0;
  /** Where it was last asked, and how often it had been there before. */
  place: number = LAST_PLACE;
  visit = 0;
  /** How many steps in a row have come to a new place. */
  fresh = 0;
  /** Whether it has just paused, or run an `Effect.sync`, as each use of a Ref does. */
  hasActed = false;
  /** The primitive that it runs next. */
  private ahead: unknown = undefined;
  private behind = 0;
  private readonly visits = new Map<number, number>();

  constructor(readonly fiber: AnyFiber) {}

  /** Notes that the fiber is about to take a step. */
  step(): void {
    if (this.steps++ > 0) this.place = this.locate();
    if (this.visits.size === MAX_PLACES) this.visits.clear();
    this.visit = this.visits.get(this.place) ?? 0;
    this.visits.set(this.place, this.visit + 1);
    this.fresh = this.visit === 0 ? this.fresh + 1 : 0;
  }

  /** Notes that the fiber has run one primitive, which gave the `next`. */
  ran(primitive: object, next: unknown): void {
    this.hasActed = Object.getPrototypeOf(primitive) === syncKind || !Effect.isEffect(next);
    this.ahead = next;
  }

  private locate(): number {
    const { ahead, behind, fiber: { cache: { span } } } = this;
    // Whether a bare result takes a step depends on how long the fiber has run without a pause.
    const code = Exit.isExit(ahead) ? -1 : this.behind = codeOf(ahead);
    return 1 + (inSpan(span, mix(behind, code)) >>> 2);
  }
}

/** The tracer of `fiber`, made to keep up the trails that `trailOf` gives. */
export function tracerFor(
  fiber: AnyFiber,
  trailOf: (fiber: AnyFiber) => Trail | undefined,
): Tracer.Tracer {
  const outer = fiber.getRef(Tracer.Tracer);
  return {
    span: (options) => outer.span(options),
    context(primitive, running) {
      const next = outer.context
        ? outer.context(primitive, running)
        : primitive["~effect/Effect/evaluate"](running);
      trailOf(running)?.ran(primitive, next);
      return next;
    },
  };
}
