/** When a search has discarded so many cases that it should stop. @module */
import { type Budget, MAX_WASTE } from "../../picking/budget.ts";

/** The discarded cases of one search. */
export class Discards {
  count = 0;
  private weight = 0;
  private readonly reasons = new Map<string, number>();

  /** Counts a discard. True once there are over 200, and 20 more for each of the `kept` cases. */
  add(reason: string, budget: Budget, kept: number): boolean {
    this.count++;
    this.reasons.set(reason, (this.reasons.get(reason) ?? 0) + 1);
    // A case that made many attempts was slow, so it counts as up to 20 discards.
    this.weight += 1 + Math.floor(19 * budget.waste / MAX_WASTE);
    return this.weight > 200 + 20 * kept;
  }

  /** How many there were, and the commonest reasons. */
  get summary(): string {
    const commonest = [...this.reasons].sort((a, b) => b[1] - a[1]).slice(0, 3);
    const reasons = commonest.map(([reason, count]) => `${reason} (${count})`).join("; ");
    return `${this.count} discarded cases: ${reasons}`;
  }
}
