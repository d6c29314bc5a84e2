/** The fibers that wait for all others to stop. @module */
import type { Strand } from "./strand.ts";

/** How many steps the others may take, at first and at the least, before the held go on anyway. */
const [FULL_PATIENCE, LEAST_PATIENCE] = [2 ** 15, 2 ** 7];

/** A queue of fibers, each with the task that resumes it. */
export class Held {
  private readonly switched: Array<{ readonly strand: Strand; readonly resume: () => void }> = [];
  /** These go on only after all the others. */
  private readonly last: Array<() => void> = [];
  private patience = FULL_PATIENCE;
  private waited = 0;

  /** How many a switch holds. */
  get size(): number {
    return this.switched.length;
  }

  get isEmpty(): boolean {
    return this.size + this.last.length === 0;
  }

  add(strand: Strand, resume: () => void, overtakes: number): void {
    this.switched.splice(Math.max(0, this.size - overtakes), 0, { strand, resume });
    strand.isHeld = true;
  }

  addLast(resume: () => void): void {
    this.last.push(resume);
  }

  /** Notes a step. A held fiber that takes one was interrupted, and so is held no longer. */
  noteStep(strand: Strand): void {
    if (strand.isHeld) this.remove(this.switched.findIndex((held) => held.strand === strand));
    if (!this.isEmpty) this.waited++;
  }

  /** Takes out the next to go on, of which there must be one. */
  next(): () => void {
    this.waited = 0;
    return this.size > 0 ? this.remove(0) : this.last.shift()!;
  }

  /** Takes out all. */
  all(): Array<() => void> {
    return Array.from({ length: this.size + this.last.length }, () => this.next());
  }

  /**
   * Whether the others have run for so long that they may be polling for what a held fiber is
   * about to do. Such a program would do so again, so the next wait is shorter.
   */
  losesPatience(): boolean {
    if (this.waited < this.patience) return false;
    this.patience = Math.max(this.patience / 16, LEAST_PATIENCE);
    return true;
  }

  private remove(index: number): () => void {
    const [{ strand, resume }] = this.switched.splice(index, 1);
    strand.isHeld = false;
    return resume;
  }
}
