/** Runs lists of calls on concurrent fibers, and judges what they returned. @module */
import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import { PreventSchedulerYield } from "effect/Scheduler";
import type { AnyGen } from "../../gen/core.ts";
import { finish, GaveUp } from "../../gen/runtime/step.ts";
import { Misuse } from "../../usage.ts";
import { Decision } from "../../decisions/decisions.ts";
import { isAwaitable } from "../../property/run/case_fibers.ts";
import { loopOf } from "../../race/promise_loop.ts";
import { framesOf, printFrame } from "../../report/stack.ts";
import { afterActions, never, type Tactic } from "../../simulation/tactics.ts";
import type { Cursor } from "../../tree/cursor.ts";
import { Current, type Exploration } from "../../simulation/exploration.ts";
import { DeadlockError } from "../../simulation/waits.ts";
import type { Call } from "../call.ts";
import { MachineError } from "../assertion.ts";
import { OrderSearch, type TimedCall } from "./order_search.ts";
import { start } from "../coroutine.ts";
import type { SystemRun } from "../system_run.ts";
import { CallLog } from "../call_log.ts";
import { moveBelow, perform } from "../results.ts";

/** How many states the search for an order may visit: at the end, and while calls still run. */
const [MAX_STATES, MAX_STATES_MIDWAY] = [100_000, 2000];

/** Discards a case in which an order reaches a disabled call, since the model cannot judge that. */
const undecidable = new GaveUp("concurrent commands made the `when` of one of them false");

const microtasks = new Decision(1000);

/** The line at which the call's command was declared, as a line of a stack trace. */
function declarationOf({ command }: Call): string | undefined {
  const stack = command.assertion.site.stack ?? "";
  const frame = framesOf({ stack, message: "" }).find(({ isUsers }) => isUsers);
  return frame && printFrame(frame).trim();
}

/** The concurrent part of one case. */
export class Branches {
  /** One for each branch, if the case is recorded. */
  readonly logs: ReadonlyArray<CallLog>;
  /** The calls that have begun, by branch. */
  private readonly begun: ReadonlyArray<Array<TimedCall>>;
  /** Why the first call that failed did so. */
  private failure: Cause.Cause<unknown> | undefined = undefined;
  private clock = 0;
  private exploration: Exploration | undefined = undefined;
  private hasAsyncCall = false;
  /** How many branches are between two calls: they have not ended, and wait for no call. */
  private between: number;

  constructor(private readonly run: SystemRun, width: number) {
    this.begun = Array.from({ length: width }, () => []);
    this.logs = run.log ? this.begun.map(() => new CallLog(run.log)) : [];
    this.between = width;
  }

  /** Fails unless some order explains the outputs and keeps the invariants. */
  check(lists: ReadonlyArray<ReadonlyArray<Call>>): AnyGen {
    const branches = lists.map((calls, index) => this.branch(calls, index));
    return Effect.all(branches, { concurrency: "unbounded", discard: true }).pipe(
      // Only the steps inside the calls are worth a switch.
      Effect.provideService(PreventSchedulerYield, true),
      Effect.andThen(Effect.gen(() => this.judge())),
    );
  }

  /** How a case ends that failed with `cause`. */
  conclude(cause: Cause.Cause<unknown>): Effect.Effect<void, unknown> {
    const error = Cause.squash(cause);
    const isStuck = error instanceof DeadlockError;
    if (error === undecidable || (isStuck && this.isUndecidable(MAX_STATES))) {
      // While shrinking, the case passes. A discard would look like the rejection of a filter, and
      // the shrinker would try every value nearby.
      return this.run.t.cursor.supply === "picked" ? Effect.die(undecidable) : Effect.void;
    }
    // One fault in the system shows as a failed check in the prefix, as a missing order, or as a
    // broken invariant. Counting these as one bug lets it shrink fully and be reported once.
    if (this.run.isJudging) this.run.t.bugName = "the system disagrees with its model";
    // A call that fails may leave a lock held. Its error then says more than the deadlock does.
    return Effect.failCause(isStuck ? this.failure ?? cause : cause);
  }

  private branch(calls: ReadonlyArray<Call>, index: number): AnyGen {
    // With a fiber for each call, a switch stays with its call when those before it are deleted.
    const each = (call: Call): AnyGen =>
      this.failure ? Effect.void : Effect.flatMap(
        Effect.forkChild(this.time(call, index), { startImmediately: true }),
        (fiber) => fiber.pollUnsafe() ?? this.waitFor(fiber),
      );
    return Effect.withFiber((fiber) => {
      // The fiber and all its forks share one column of the report.
      fiber.getRef(Current)?.name(fiber, `branch ${index + 1}`);
      return Effect.map(
        Effect.forEach(calls, each, { discard: true }),
        () => this.noteBranchStopped(),
      );
    });
  }

  /** Runs one call. A failure is kept until the end, when the case may turn out undecidable. */
  private time(call: Call, branch: number): AnyGen {
    let timed: TimedCall;
    const begin = Effect.suspend(() => {
      this.begun[branch].push(timed = { call, began: this.clock++, ended: Infinity });
      this.logs[branch]?.add(call);
      this.stopIfUndecidable();
      call.microtasks = this.microtasksBefore(call);
      const result = call.microtasks > 0 ? this.beginLate(timed) : call.begin(this.run.system);
      if (isAwaitable(result)) this.noteAsync(call.cursor);
      // Any Effect around the command's own would be one more step to switch at.
      return Effect.isEffect(result) ? result : finish(start(perform(result, call.cursor)));
    });
    return Effect.withFiber((fiber) => {
      moveBelow(fiber, call.cursor);
      if (this.exploration === undefined) this.pickTactic(fiber, call.cursor);
      return Effect.provideService(begin, PreventSchedulerYield, false);
    }).pipe(
      Effect.withSpan(call.command.name, undefined, {
        captureStackTrace: () => declarationOf(call),
      }),
      Effect.matchCause({
        onSuccess: (output) => (call.end(output), timed.ended = this.clock++),
        onFailure: (cause) => this.failure ??= cause,
      }),
    );
  }

  /**
   * Plain promises that nobody has wrapped run in a fixed order, but their overlap depends on when
   * each call begins. The sample is read only where the tree has it, so older trees read as before.
   */
  private microtasksBefore({ cursor, t }: Call): number {
    const { rng } = cursor.picker;
    const isPicked = cursor.supply === "picked" && this.run.isAsync && !loopOf(t) &&
      rng.chance(0.5);
    if (!isPicked && !cursor.has("microtasks")) return 0;
    return microtasks.at(
      cursor.entry("microtasks"),
      isPicked ? Math.ceil(24 ** rng.fraction()) - 1 : 0,
    );
  }

  private async beginLate(timed: TimedCall): Promise<unknown> {
    for (let i = 0; i < timed.call.microtasks; i++) await undefined;
    timed.began = this.clock++;
    return timed.call.begin(this.run.system);
  }

  /** A fiber switch lets an async call run to its end alone, so most cases pick no more of them. */
  private noteAsync({ picker }: Cursor): void {
    if (!this.hasAsyncCall && picker.rng.chance(0.75)) this.pickBy(never);
    this.hasAsyncCall = this.run.isAsync = true;
  }

  private pickTactic(fiber: Fiber.Fiber<unknown, unknown>, { picker: { rng } }: Cursor): void {
    this.exploration = fiber.getRef(Current);
    if (rng.chance(0.9)) this.pickBy(afterActions(rng));
  }

  private pickBy(tactic: Tactic): void {
    if (this.exploration !== undefined) this.exploration.tactic = tactic;
  }

  private waitFor(fiber: Fiber.Fiber<unknown, unknown>): AnyGen {
    this.noteBranchStopped();
    return Effect.map(Fiber.join(fiber), () => this.between++);
  }

  private noteBranchStopped(): void {
    this.between--;
    this.stopIfUndecidable();
  }

  /**
   * A call whose `when` is false may block for ever, as a take from an empty queue does. An
   * undecidable case can no longer fail, so it ends as soon as every branch may be blocked.
   */
  private stopIfUndecidable(): void {
    const isGuarded = ({ call }: TimedCall): boolean => !call.hasReturned && !!call.command.when;
    if (this.between > 0 || !this.begun.some((calls) => calls.some(isGuarded))) return;
    if (this.isUndecidable(MAX_STATES_MIDWAY)) throw undecidable;
  }

  private isUndecidable(maxStates: number): boolean {
    const orders = new OrderSearch(this.run.model, this.begun, maxStates);
    return orders.finalModels().next().done === true && orders.metDisabledCall;
  }

  private *judge(): Effect.fn.Return<unknown, unknown, unknown> {
    const orders = new OrderSearch(this.run.model, this.begun, MAX_STATES);
    let { failure } = this;
    this.run.isJudging = failure === undefined;
    for (const model of orders.finalModels()) {
      const exit = yield* Effect.exit(
        Effect.suspend(() => finish(start(this.run.expectInvariants(model)))),
      );
      if (exit._tag === "Success") return void (this.run.isJudging = false);
      failure ??= exit.cause;
    }
    if (orders.metDisabledCall) throw undecidable;
    if (orders.wasTooLong) {
      throw new Misuse(
        `Machine.parallel gave up its search for an order after ${MAX_STATES} states; ` +
          "lower the option branches or maxLength",
      );
    }
    if (failure !== undefined) return yield* Effect.failCause(failure);
    throw new MachineError(
      "order",
      "No order of the concurrent steps explains their outputs.\n" +
        "A step that returned before another began must come before it.",
    );
  }
}
