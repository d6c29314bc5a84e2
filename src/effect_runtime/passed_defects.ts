/**
 * Finds the defects that a fiber passes to another before it dies of them, as those of
 * `Stream.merge` do through a queue. Effect has no event for that, so this wraps the step that
 * raises a cause in a fiber.
 * @module
 */
import * as Cause from "effect/Cause";
import * as Exit from "effect/Exit";
import type { AnyFiber } from "./scheduling/fibers.ts";

const EVALUATE = "~effect/Effect/evaluate";

/** What has become of one defect. */
interface Tally {
  /** The fibers that have raised it, less those that died of it with nobody looking. */
  handlers: number;
  /** That number as it was before each fiber first raised it. */
  readonly before: WeakMap<AnyFiber, number>;
}

const tallies = new WeakMap<object, Tally>();

/** A reason is copied when it gets a stack frame, so an error is the better key. */
function keyOf({ reasons }: Cause.Cause<unknown>): object | undefined {
  const reason = reasons.find(Cause.isDieReason);
  return reason && (Object(reason.defect) === reason.defect ? reason.defect as object : reason);
}

/** Starts counting, for good. Call it once. */
export function countRaisedDefects(): void {
  const prototype = Object.getPrototypeOf(Exit.fail(undefined));
  const evaluate = prototype[EVALUATE];
  prototype[EVALUATE] = function (this: Exit.Failure<unknown, unknown>, fiber: AnyFiber) {
    const key = keyOf(this.cause);
    if (key !== undefined) {
      const tally = tallies.get(key) ?? { handlers: 0, before: new WeakMap() };
      if (!tally.before.has(fiber)) tally.before.set(fiber, tally.handlers++);
      tallies.set(key, tally);
    }
    return evaluate.call(this, fiber);
  };
}

/** A fiber that has died of a defect. */
export interface Death {
  /** Whether a fiber that raised the defect later has not died of it unseen. */
  isHandledElsewhere(): boolean;
  /** Says that the fiber's exit was read. Call it at most once. */
  markSeen(): void;
}

/** Notes that the fiber has just died. */
export function deathOf(fiber: AnyFiber, cause: Cause.Cause<unknown>): Death | undefined {
  const tally = tallies.get(keyOf(cause)!);
  const before = tally?.before.get(fiber);
  if (tally === undefined || before === undefined) return undefined;
  tally.handlers--;
  return {
    isHandledElsewhere: () => tally.handlers > before,
    markSeen: () => void tally.handlers++,
  };
}
