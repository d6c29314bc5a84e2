/**
 * Tracks where in its code a fiber is, so that the thousandth round of a loop is not taken for new
 * code. This only helps picking and shrinking: steps can always be told apart by counting them.
 * @module
 */
import * as Exit from "effect/Exit";
import { type AnyFiber, spanOf } from "../effect_runtime/scheduling/fibers.ts";
import { isPause, isSync, sourceHashOf } from "../effect_runtime/scheduling/primitives.ts";
import { mix, mixKey } from "../picking/rng.ts";

/**
 * The range of places. A place is a hash that depends on how the code was formatted or bundled, so
 * a tree that may become a token holds {@link NO_PLACE} and a count of steps instead.
 */
export const [NO_PLACE, LAST_PLACE] = [0, 2 ** 30];

/** The most places that are remembered for one fiber. Span names may all be different. */
const MAX_PLACES = 10_000;

/** Mixes the name of the fiber's span into `hash`, to tell the callers of shared code apart. */
export function withSpanName(hash: number, fiber: AnyFiber): number {
  const span = spanOf(fiber);
  return span?._tag === "Span" ? mixKey(hash, String(span.name)) : hash;
}

/** The position of one fiber. A place is the gap between two primitive Effects, within a span. */
export class FiberPosition {
  /** How often Effect has asked whether the fiber should yield. Each time is one step. */
  steps = 0;
  /** The place of the latest step. */
  place: number = LAST_PLACE;
  /** How often the fiber had been at that place before. */
  visit = 0;
  /** How many steps in a row have been at a new place. */
  newPlaces = 0;
  /** Whether the fiber has just paused or run an `Effect.sync`, so that shared state may matter. */
  hasActed = false;
  private nextPrimitive: unknown = undefined;
  private previousHash = 0;
  private readonly visits = new Map<number, number>();

  constructor(readonly fiber: AnyFiber) {}

  /** Notes that the fiber is about to take a step. */
  step(): void {
    if (this.steps++ > 0) this.place = this.locate();
    if (this.visits.size === MAX_PLACES) this.visits.clear();
    this.visit = this.visits.get(this.place) ?? 0;
    this.visits.set(this.place, this.visit + 1);
    this.newPlaces = this.visit === 0 ? this.newPlaces + 1 : 0;
  }

  /** Notes that the fiber has run one primitive, which gave the `next`. */
  ran(primitive: object, next: unknown): void {
    this.hasActed = isSync(primitive) || isPause(next);
    this.nextPrimitive = next;
  }

  private locate(): number {
    const { nextPrimitive, previousHash } = this;
    // Effect makes a step of a bare result only now and then, so it must not change later places.
    const hash = Exit.isExit(nextPrimitive) ? -1 : this.previousHash = sourceHashOf(nextPrimitive);
    return 1 + (withSpanName(mix(previousHash, hash), this.fiber) >>> 2);
  }
}
