/** The low-level members of a fiber that scheduling needs. @module */
import type * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type * as Fiber from "effect/Fiber";
import type * as Tracer from "effect/Tracer";

/** A fiber of any type. */
export type AnyFiber = Fiber.Fiber<unknown, unknown>;

/** The innermost span that the fiber runs in. */
export const spanOf = (fiber: AnyFiber): Tracer.AnySpan | undefined => fiber.cache.span;

/**
 * Stack trace lines for the spans that the fiber runs in, innermost first. For an `Effect.fn`, the
 * line of its definition comes before the line of its call.
 */
export function spanTraceOf(fiber: AnyFiber): string {
  const lines: Array<string> = [];
  for (let frame = fiber.cache.stackFrame; frame && lines.length < 8; frame = frame.parent) {
    const isDefinition = frame.name.endsWith(" (definition)");
    lines.splice(lines.length - Number(isDefinition), 0, `    ${frame.stack() ?? ""}`);
  }
  return lines.join("\n");
}

/** Whether the fiber has been told to stop. It may not have ended yet. */
export const isInterrupted = (fiber: AnyFiber): boolean =>
  (fiber as { _interruptedCause?: unknown })._interruptedCause !== undefined;

/** Replaces the services of a running fiber. Unlike `Effect.provide`, this takes no step. */
export const replaceContext = (fiber: AnyFiber, context: Context.Context<never>): void =>
  fiber.setContext(context);

/** Runs `task` on the fiber's scheduler, and so after the fiber has paused. */
export const afterPause = (fiber: AnyFiber, task: () => void): void =>
  fiber.currentDispatcher.scheduleTask(task, 0);

/**
 * `Effect.callback` for a wait that only the program itself can end. Observers are told that the
 * fiber is blocked on `blockedOn`, and not on outside work such as a promise.
 */
export const waitOn = <A, E = never>(
  blockedOn: object,
  register: (resume: (result: Effect.Effect<A, E>) => void) => void | Effect.Effect<void>,
): Effect.Effect<A, E> => Effect.callback<A, E>(register, { blockedOn });
