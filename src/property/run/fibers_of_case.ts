/** What the runner knows of the fibers of one case. @module */
import type * as Exit from "effect/Exit";
import * as Fiber from "effect/Fiber";
import type { AnyFiber } from "../../effect_runtime/scheduling/fibers.ts";
import { type Defect, defectOf } from "../../effect_runtime/unseen_defects.ts";
import type { FiberListener } from "../../gen/runtime/sampler.ts";
import type { Outcome } from "./outcome.ts";

/** The fiber of a case. */
export type CaseFiber = Fiber.Fiber<Outcome, unknown>;

/** What the check does with the fibers of its cases. */
export interface FiberPolicy<Case> {
  /** Limits the fiber's synchronous code. */
  readonly guard: ((t: Case, fiber: AnyFiber) => void) | undefined;
  /** Takes a defect that comes too late for its case. True if it did. */
  takesLate(t: Case, defect: Defect): boolean;
}

/** It is made with the first fiber, so that a plain case stays small. */
export class FibersOfCase<Case> implements FiberListener {
  /** The last fiber that the runner started. It is known at once, as its loop may need stopping. */
  root: CaseFiber | undefined = undefined;
  defects: Array<Defect> | undefined = undefined;
  /** Set if one cannot be supervised. It ends the check, whatever the body goes on to do. */
  misuse: Error | undefined = undefined;
  isBuildingLayer = false;
  /** Those that the layer forked. `Race.explore` cannot schedule them, and says so. */
  ofLayer: Array<CaseFiber> | undefined = undefined;
  private awaited: WeakSet<object> | undefined = undefined;

  constructor(private readonly t: Case, private readonly policy: FiberPolicy<Case>) {}

  onStart(fiber: AnyFiber): void {
    if (this.root === undefined) this.root = fiber as CaseFiber;
    else if (this.isBuildingLayer) (this.ofLayer ??= []).push(fiber as CaseFiber);
    this.policy.guard?.(this.t, fiber);
  }

  onWait(on: object): void {
    if (Fiber.isFiber(on)) (this.awaited ??= new WeakSet()).add(on);
  }

  onFailure(fiber: AnyFiber, exit: Exit.Failure<unknown, unknown>): void {
    const defect = fiber === this.root
      ? undefined
      : defectOf(fiber, exit, this.awaited?.has(fiber));
    if (defect && !this.policy.takesLate(this.t, defect)) this.addDefect(defect);
  }

  addDefect(defect: Defect): void {
    (this.defects ??= []).push(defect);
  }
}
