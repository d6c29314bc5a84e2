/** What an exploration knows of one fiber. @module */
import type * as Context from "effect/Context";
import { mix } from "../picking/dice.ts";
import { type AnyFiber, Trail } from "../decisions/trail.ts";

/** A fiber under exploration. Mutable, because it is touched at every step. */
export class Strand extends Trail {
  /** Which of its parent's forks it is, from 1. No schedule changes that, unlike its number. */
  readonly birth: number;
  /** A hash, from 1 to 2^32, of the births of all its ancestors. */
  readonly family: number;
  /** Its context at its last step. */
  context: Context.Context<never> | undefined = undefined;
  /** While it is blocked: the primitive that it waits on, or nothing for a promise or a timer. */
  wait: { readonly on: object | undefined } | undefined = undefined;
  isHeld = false;
  givenName: string | undefined = undefined;
  private forks = 0;

  constructor(
    fiber: AnyFiber,
    parent: Strand | undefined,
    /** In the order of starting, from 0. */
    readonly number: number,
  ) {
    super(fiber);
    this.birth = parent === undefined ? 1 : ++parent.forks;
    this.family = 1 + (parent === undefined ? 0 : mix(parent.family, parent.birth) >>> 0);
  }

  get name(): string {
    return this.givenName ?? (this.number === 0 ? "main" : `fiber ${this.number}`);
  }
}
