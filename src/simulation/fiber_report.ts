/** Turns what the fibers of an exploration do into the rows of its report. @module */
import type * as Exit from "effect/Exit";
import { activityOf, locationIn } from "../decisions/code_names.ts";
import { type Row, ScheduleReport } from "../decisions/schedule_report.ts";
import { spanOf, spanTraceOf } from "../effect_runtime/scheduling/fibers.ts";
import type { TrackedFiber } from "./tracked_fiber.ts";

/** A row holds the steps that one fiber took in a row, in one span. */
export class FiberReport extends ScheduleReport {
  /** Where a fiber was last held. It becomes a switch only if another fiber runs next. */
  private held: { row: Row; where: string; location: string } | undefined = undefined;

  constructor() {
    super("Effect's default order");
  }

  stepped(tracked: TrackedFiber): void {
    const row = this.rowOf(tracked);
    row.steps++;
    row.isHidden = false;
  }

  switched(tracked: TrackedFiber): void {
    const { fiber, steps } = tracked;
    const activity = activityOf(spanOf(fiber));
    const where = activity ? `in ${activity}` : `before its step ${steps}`;
    this.held = { row: this.rowOf(tracked), where, location: locationIn(spanTraceOf(fiber)) };
  }

  blocked(tracked: TrackedFiber): void {
    this.rowOf(tracked).ending = "waits";
  }

  ended(tracked: TrackedFiber, exit: Exit.Exit<unknown, unknown>): void {
    const isInterrupted = exit._tag === "Failure" &&
      exit.cause.reasons.every(({ _tag }) => _tag === "Interrupt");
    const row = this.rowOf(tracked);
    row.ending = exit._tag === "Success" ? "done" : isInterrupted ? "interrupted" : "fails";
  }

  private rowOf(tracked: TrackedFiber): Row {
    const { last, held } = this;
    const activity = activityOf(spanOf(tracked.fiber));
    this.held = undefined;
    if (held !== undefined && held.row.actor !== tracked) {
      held.row.isHidden = false;
      this.markSwitch(held.row, held.where, held.location);
    }
    // Steps outside any span are folded into the row of the span before or after them.
    const isSameRow = last?.actor === tracked && last.ending === undefined &&
      (last.activity === activity || last.activity === "" || activity === "");
    const row = isSameRow ? last : this.add(tracked, activity);
    row.activity ||= activity;
    // Fibers that share a name hand over to each other without a step, which is not worth a row.
    row.isHidden ??= tracked.givenName !== undefined;
    return row;
  }
}
