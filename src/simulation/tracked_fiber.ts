/** What an exploration knows of one fiber. @module */
import type * as Context from "effect/Context";
import { FiberPosition } from "../decisions/position.ts";
import type { AnyFiber } from "../effect_runtime/scheduling/fibers.ts";
import { mix } from "../picking/rng.ts";

/** A fiber under exploration. It is mutable because every step updates it. */
export class TrackedFiber extends FiberPosition {
  /** Which of its parent's forks it is, from 1. Unlike `number`, no schedule changes this. */
  readonly forkIndex: number;
  /** A hash, from 1 to 2^32, of the fork indexes of all its ancestors. */
  readonly ancestry: number;
  /** Its context at its last step. */
  context: Context.Context<never> | undefined = undefined;
  /** Set while it is blocked. `on` is undefined for outside work: a promise or a real timer. */
  wait: { readonly on: object | undefined } | undefined = undefined;
  isHeld = false;
  /** A name such as "branch 1", which its forks inherit. */
  givenName: string | undefined;
  private forks = 0;

  constructor(
    fiber: AnyFiber,
    parent: TrackedFiber | undefined,
    /** Its place in the order of starting, from 0. */
    readonly number: number,
  ) {
    super(fiber);
    this.givenName = parent?.givenName;
    this.forkIndex = parent === undefined ? 1 : ++parent.forks;
    this.ancestry = 1 + (parent === undefined ? 0 : mix(parent.ancestry, parent.forkIndex) >>> 0);
  }

  get name(): string {
    return this.givenName ?? (this.number === 0 ? "main" : `fiber ${this.number}`);
  }
}
