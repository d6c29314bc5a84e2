/** The fibers that are held until no other fiber can run. @module */
import type { TrackedFiber } from "./tracked_fiber.ts";

/** How many steps other fibers may take before the held ones resume anyway: at first, and at least. */
const [FIRST_STEP_LIMIT, LEAST_STEP_LIMIT] = [2 ** 15, 2 ** 7];

/** A queue of fibers, each with the task that resumes it. */
export class HeldFibers {
  private readonly switched: Array<
    { readonly tracked: TrackedFiber; readonly resume: () => void }
  > = [];
  /** These resume only after all the switched ones. */
  private readonly last: Array<() => void> = [];
  private stepLimit = FIRST_STEP_LIMIT;
  private waited = 0;

  /** How many fibers are held by a switch. */
  get size(): number {
    return this.switched.length;
  }

  get isEmpty(): boolean {
    return this.size + this.last.length === 0;
  }

  add(tracked: TrackedFiber, resume: () => void, overtakes: number): void {
    this.switched.splice(Math.max(0, this.size - overtakes), 0, { tracked, resume });
    tracked.isHeld = true;
  }

  addLast(resume: () => void): void {
    this.last.push(resume);
  }

  /** Notes a step. A held fiber that takes one was interrupted, and so is held no longer. */
  noteStep(tracked: TrackedFiber): void {
    if (tracked.isHeld) this.remove(this.switched.findIndex((held) => held.tracked === tracked));
    if (!this.isEmpty) this.waited++;
  }

  /** Removes the next task. The queue must not be empty. */
  next(): () => void {
    this.waited = 0;
    return this.size > 0 ? this.remove(0) : this.last.shift()!;
  }

  /** Removes all tasks. */
  all(): Array<() => void> {
    return Array.from({ length: this.size + this.last.length }, () => this.next());
  }

  /**
   * Whether the others have run for so long that they may be polling for what a held fiber is
   * about to do. Such a program is likely to poll again, so the next limit is lower.
   */
  haveWaitedTooLong(): boolean {
    if (this.waited < this.stepLimit) return false;
    this.stepLimit = Math.max(this.stepLimit / 16, LEAST_STEP_LIMIT);
    return true;
  }

  private remove(index: number): () => void {
    const [{ tracked, resume }] = this.switched.splice(index, 1);
    tracked.isHeld = false;
    return resume;
  }
}
